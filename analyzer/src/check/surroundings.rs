//! The tests, loops and callbacks that an expression is evaluated inside. Only triage reads them:
//! no proof rests on them.

use super::{Obj, Path, Run};
use crate::survey::Site;

/// The primitives that call a function on each index below a count.
const TABULATING: [&str; 3] = ["build-vector", "build-string", "build-list"];

/// One arm of an `if`.
#[derive(Clone, Copy)]
pub struct Fork {
    /// What was known before its test was evaluated, and after.
    pub start: Path,
    pub tested: Path,
    pub test: Obj,
    pub is_then: bool,
}

#[derive(Clone, Copy)]
pub enum Around {
    Arm(Fork),
    /// The body of the loop with this invariant.
    Loop(usize),
    /// A call of `build-vector` or its kin, with the count.
    Tabulation(Obj),
    /// A function that unseen code calls, with its first argument and how many departures came
    /// before it.
    Unseen {
        lambda: Site,
        first: Option<Obj>,
        departures: usize,
    },
    /// Code that several failed tests lead to.
    JoinPoint,
    /// The body of a `let/ec`, any part of which an escape may skip.
    Exit,
}

/// One more than the index of the innermost surrounding.
#[derive(Clone, Copy, Default)]
pub struct Within(u32);

#[derive(Default)]
pub struct Surroundings(Vec<(Around, Within)>);

impl Surroundings {
    /// Innermost first.
    pub fn of(&self, within: Within) -> impl Iterator<Item = Around> {
        let entry = |within: Within| self.0.get((within.0 as usize).checked_sub(1)?);
        std::iter::successors(entry(within), move |it| entry(it.1)).map(|it| it.0)
    }

    /// How many departures came before the function that unseen code calls after this one.
    pub fn end_of_unseen(&self, function: Site, argument: Option<Obj>) -> Option<usize> {
        let mut entries = self.0.iter().filter_map(|it| match it.0 {
            Around::Unseen { lambda, first, departures } => Some(((lambda, first), departures)),
            _ => None,
        });
        entries.find(|entry| entry.0 == (function, argument))?;
        entries.next().map(|entry| entry.1)
    }
}

impl Run<'_> {
    /// Lasts until the stack is put back.
    pub(super) fn surround(&mut self, around: Around) {
        self.surroundings.0.push((around, self.calls.stack.within));
        self.calls.stack.within = Within(self.surroundings.0.len() as u32);
    }

    pub(super) fn inside<T>(&mut self, around: Around, work: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.calls.stack.within;
        self.surround(around);
        let result = work(self);
        self.calls.stack.within = outside;
        result
    }

    /// Runs the call of a primitive that has no rule.
    pub(super) fn calling<T>(
        &mut self,
        name: &str,
        values: &[Obj],
        call: impl FnOnce(&mut Self) -> T,
    ) -> T {
        match values {
            &[count, _] if TABULATING.contains(&name) => {
                self.departures.watched = true;
                self.inside(Around::Tabulation(count), call)
            }
            _ => call(self),
        }
    }

    /// On entering a function for unseen callers.
    pub(super) fn surround_unseen(&mut self, lambda: Site, first: Option<Obj>) {
        // No annotation can speak of the index that `build-vector` passes.
        let around = self.surroundings.of(self.calls.stack.within).next();
        if let (Some(Around::Tabulation(_)), Some(index)) = (around, first) {
            self.objects[index].name = None;
        }
        self.surround(Around::Unseen { lambda, first, departures: self.departures.count() });
    }
}
