//! The step budget of one query, and the one way of giving up.

/// The budget ran out or a number overflowed, so the answer is "unknown".
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct GaveUp;

pub(crate) type Limited<T> = Result<T, GaveUp>;

#[derive(Default)]
pub(crate) struct Budget {
    steps: usize,
}

impl Budget {
    pub fn new(steps: u32) -> Self {
        Budget { steps: steps as usize }
    }

    pub fn spend(&mut self, steps: usize) -> Limited<()> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(GaveUp)
    }

    pub fn left(&self) -> usize {
        self.steps
    }
}
