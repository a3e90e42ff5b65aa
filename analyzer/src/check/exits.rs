//! `let/ec`: the form returns what its body returns, or what is passed to its continuation.

use super::call::Arguments;
use super::expr::At;
use super::facts::Arm;
use super::{Around, Obj, Run, Shape};
use crate::survey::Site;
use crate::types::Kinds;

#[derive(Clone, Copy)]
pub struct ExitId(u32);

pub struct Exit {
    /// The function that receives the continuation.
    body: Site,
    /// The calls of the continuation so far. `None` once the body has been evaluated.
    arrivals: Option<Vec<Arm>>,
}

impl<'p> Run<'p> {
    pub(super) fn with_exit(&mut self, body: Site, receiver: Obj, at: At<'p>) -> Option<Obj> {
        let (start, index) = (self.state.clone(), self.exits.len());
        self.exits.push(Exit { body, arrivals: Some(Vec::new()) });
        let exit = self.shaped(Kinds::PROCEDURE, Shape::Exit(ExitId(index as u32)));
        let call = |run: &mut Self| run.apply(receiver, &Arguments::of(&[exit]), at.operand());
        let returned = self.inside(Around::Exit, call);
        let mut arms = self.exits[index].arrivals.take().unwrap_or_default();
        arms.extend(returned.map(|value| (self.state.clone(), value)));
        if self.follows_exit(ExitId(index as u32)) {
            return self.join(arms);
        }
        arms.into_iter().for_each(|arm| self.escape(arm.1));
        self.state = start;
        self.forget_cells();
        Some(self.unknown_result())
    }

    /// Whether the run still hopes to see every call of the continuation while the body runs.
    pub(super) fn follows_exit(&self, exit: ExitId) -> bool {
        self.features.summaries && self.hopes.of_exit(self.exits[exit.0 as usize].body)
    }

    /// Unseen code may call the continuation with anything, at any point of the body:
    ///
    /// ```racket
    /// (let/ec k (for-each k indices) 0)
    /// ```
    pub(super) fn lose_exit(&mut self, exit: ExitId) {
        if self.follows_exit(exit) {
            self.hopes.dash_exit(self.exits[exit.0 as usize].body);
        }
    }

    pub(super) fn leave_through(&mut self, exit: ExitId, values: &[Obj]) {
        // A closure that leaves a loop this way can send it round again after it has ended.
        if values.iter().any(|&value| self.kinds(value).meets(Kinds::PROCEDURE)) {
            self.disturb();
        }
        let arrival = (self.state.clone(), self.values(values));
        match &mut self.exits[exit.0 as usize].arrivals {
            Some(arrivals) => arrivals.push(arrival),
            None => {
                self.escape(arrival.1);
                self.lose_exit(exit);
            }
        }
    }
}
