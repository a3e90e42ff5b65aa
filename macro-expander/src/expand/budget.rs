//! The limits on the expansion of a form and of a file. They count work, never time.

use crate::context::Failure;
use crate::syntax::Syntax;

/// How many macro steps may follow one another in one place.
pub const MAX_STEPS_IN_PLACE: u32 = 2000;
pub const MAX_DEPTH: u32 = 2500;
const STEPS_PER_FORM: u64 = 300_000;
const STEPS_PER_FILE: u64 = 3_000_000;
/// What a form or a file is given besides, for each syntax object in it.
const STEPS_PER_OBJECT: u64 = 200;

/// Macros pay for their work and for the growth of their output, which bounds time and memory.
pub struct Budget {
    form: u64,
    file: u64,
    depth: u32,
    /// Whether the user has been told that it ran out.
    pub warned: bool,
}

impl Budget {
    pub fn for_file(forms: &[Syntax]) -> Self {
        let mut budget =
            Self { form: STEPS_PER_FORM, file: STEPS_PER_FILE, depth: 0, warned: false };
        budget.admit(forms);
        budget
    }

    /// Allows for more source code.
    pub fn admit(&mut self, forms: &[Syntax]) {
        let steps = STEPS_PER_OBJECT * forms.iter().map(|form| u64::from(form.size())).sum::<u64>();
        self.form += steps;
        self.file += steps;
    }

    pub fn start_form(&mut self, form: &Syntax) {
        self.form = STEPS_PER_FORM + STEPS_PER_OBJECT * u64::from(form.size());
        self.warned &= self.file == 0;
    }

    pub fn spend(&mut self, steps: u32) -> Result<(), Failure> {
        let steps = u64::from(steps).min(self.form);
        self.form -= steps;
        self.file = self.file.saturating_sub(steps);
        if self.form == 0 || self.file == 0 { Err(Failure::Budget) } else { Ok(()) }
    }

    /// Goes one level deeper, unless the stack could overflow.
    pub fn descend(&mut self) -> Option<()> {
        (self.depth < MAX_DEPTH).then(|| self.depth += 1)
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}
