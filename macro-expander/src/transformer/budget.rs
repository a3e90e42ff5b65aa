//! The limits on one use of a macro. They count work, never time.

use crate::context::Failure;
use crate::syntax::Syntax;

const MAX_STEPS: u32 = 500_000;
const MAX_OUTPUT_SIZE: u32 = 1_000_000;
const MAX_OUTPUT_DEPTH: u16 = 1_000;

/// The steps that one use has left.
pub struct Fuel(u32);

impl Fuel {
    pub fn full() -> Self {
        Self(MAX_STEPS)
    }

    pub fn burn(&mut self, steps: usize) -> Result<(), Failure> {
        let left = u32::try_from(steps).ok().and_then(|steps| self.0.checked_sub(steps));
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Failure::Budget)
    }

    pub fn burnt(&self) -> u32 {
        MAX_STEPS - self.0
    }
}

/// Rejects syntax too large to walk, or too deep to walk recursively.
pub fn within_limits(syntax: Syntax) -> Result<Syntax, Failure> {
    if syntax.size() > MAX_OUTPUT_SIZE || syntax.depth() > MAX_OUTPUT_DEPTH {
        return Err(Failure::Budget);
    }
    Ok(syntax)
}
