//! The tests, loops and callbacks that an expression is evaluated inside. Triage reads them, and
//! `relevance.rs` lets no evaluation stop early inside a loop. No proof rests on them.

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
    /// A function that unseen code calls, with its first argument and the range of its departures.
    Unseen {
        lambda: Site,
        first: Option<Obj>,
        departures: (usize, usize),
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

    /// Runs a function for unseen callers.
    pub(super) fn as_unseen<T>(
        &mut self,
        lambda: Site,
        first: Option<Obj>,
        call: impl FnOnce(&mut Self) -> T,
    ) -> T {
        // No annotation can speak of the index that `build-vector` passes.
        let around = self.surroundings.of(self.calls.stack.within).next();
        if let (Some(Around::Tabulation(_)), Some(index)) = (around, first) {
            self.objects[index].name = None;
        }
        let (position, start) = (self.surroundings.0.len(), self.departures.count());
        let up_to = |end| Around::Unseen { lambda, first, departures: (start, end) };
        let result = self.inside(up_to(start), call);
        self.surroundings.0[position].0 = up_to(self.departures.count());
        result
    }
}
