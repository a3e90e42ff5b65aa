//! The calls under way. Closures keep the stack at which they were made, so stacks share tails.

use super::Obj;
use super::closure::ClosureId;
use super::facts::Arm;
use super::recursion::Loop;

#[derive(Clone, Copy, Default)]
pub struct Stack {
    /// One more than the index of the innermost activation.
    top: u32,
    pub depth: u32,
    /// How many of the calls are of module-level functions that this run does not check.
    pub summaries: u32,
    /// Whether the code being evaluated belongs to such a function.
    pub in_summary: bool,
    /// Whether a handler or a test is waiting for the code to fail.
    pub attempted: bool,
    pub within: super::Within,
}

pub struct Activation {
    pub closure: ClosureId,
    pub depth: u32,
    pub purpose: Purpose,
    below: Stack,
}

pub enum Purpose {
    /// With its arguments, if the proofs inside rest on where it was called from.
    Call(Vec<Obj>),
    Loop(Loop),
    /// The states in which a thunk has been tail-called so far.
    JoinPoint(Vec<Arm>),
}

#[derive(Default)]
pub struct Calls {
    activations: Vec<Activation>,
    pub stack: Stack,
}

impl Calls {
    pub fn push(&mut self, closure: ClosureId, purpose: Purpose) -> usize {
        let (below, depth) = (self.stack, self.stack.depth + 1);
        self.activations.push(Activation { closure, depth, purpose, below });
        self.stack = Stack { top: self.activations.len() as u32, depth, ..below };
        self.activations.len() - 1
    }

    pub fn purpose_mut(&mut self, index: usize) -> &mut Purpose {
        &mut self.activations[index].purpose
    }

    /// Each activation with its index, innermost first.
    pub fn under_way(&self) -> impl Iterator<Item = (usize, &Activation)> {
        let top = |stack: Stack| {
            (stack.top as usize).checked_sub(1).map(|at| (at, &self.activations[at]))
        };
        std::iter::successors(top(self.stack), move |(_, activation)| top(activation.below))
    }
}
