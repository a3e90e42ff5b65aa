//! The clause store, the trail of assigned literals, and unit propagation with two watches.

use std::ops::{Not, Range};

use smallvec::SmallVec;

use super::conflict::Premise;
use crate::budget::{Budget, Limited};
use crate::logic::Label;
use crate::slice::LabelChain;

/// A boolean of this query and, in the lowest bit, whether it is negated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Literal(u32);

impl Literal {
    pub fn new(boolean: usize, negated: bool) -> Literal {
        Literal((boolean as u32) << 1 | u32::from(negated))
    }

    pub fn boolean(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

/// What a proof that uses a clause has to report.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Plain,
    Label(Label),
    Labels(LabelChain),
    Products,
    Bits,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct ClauseId(u32);

impl ClauseId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Clause {
    literals: Range<usize>,
    pub origin: Origin,
    /// For a learned clause, its part of [`Clauses::premises`].
    pub premises: Range<usize>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Boolean {
    truth: Option<bool>,
    pub level: u32,
    pub reason: Option<ClauseId>,
    /// Scratch for conflict analysis, and otherwise false.
    pub seen: bool,
}

#[derive(Default)]
pub(super) struct Clauses {
    pub booleans: Vec<Boolean>,
    pub clauses: Vec<Clause>,
    pub premises: Vec<Premise>,
    literals: Vec<Literal>,
    watchers: Vec<SmallVec<[ClauseId; 4]>>,
    /// Clauses from here on are not watched yet.
    attached: usize,
    trail: Vec<Literal>,
    level_starts: Vec<usize>,
    propagated: usize,
    unchanged_prefix: usize,
}

impl Clauses {
    pub fn clear(&mut self) {
        self.booleans.clear();
        self.clauses.clear();
        self.premises.clear();
        self.literals.clear();
        self.trail.clear();
        self.level_starts.clear();
        (self.attached, self.propagated, self.unchanged_prefix) = (0, 0, 0);
    }

    pub fn new_boolean(&mut self) -> usize {
        self.booleans.push(Boolean::default());
        // The lists of earlier queries are used again, with the room that they have.
        let literals = 2 * self.booleans.len();
        if self.watchers.len() < literals {
            self.watchers.resize_with(literals + 64, SmallVec::new);
        }
        self.watchers[literals - 2..literals].iter_mut().for_each(SmallVec::clear);
        self.booleans.len() - 1
    }

    /// Adds a clause of distinct literals. It takes effect at the next propagation.
    pub fn add(&mut self, literals: &[Literal], origin: Origin) -> ClauseId {
        let start = self.literals.len();
        self.literals.extend_from_slice(literals);
        self.clauses.push(Clause { literals: start..self.literals.len(), origin, premises: 0..0 });
        ClauseId(self.clauses.len() as u32 - 1)
    }

    pub fn literals(&self, clause: ClauseId) -> &[Literal] {
        &self.literals[self.clauses[clause.index()].literals.clone()]
    }

    #[inline]
    pub fn truth(&self, literal: Literal) -> Option<bool> {
        self.booleans[literal.boolean()].truth.map(|truth| truth != literal.is_negated())
    }

    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    pub fn level_of(&self, literal: Literal) -> usize {
        self.booleans[literal.boolean()].level as usize
    }

    pub fn trail(&self) -> &[Literal] {
        &self.trail
    }

    /// How much of the trail no backjump has touched since the last call.
    pub fn take_unchanged_prefix(&mut self) -> usize {
        std::mem::replace(&mut self.unchanged_prefix, usize::MAX)
    }

    pub fn decide(&mut self, literal: Literal) {
        self.level_starts.push(self.trail.len());
        self.assign(literal, None);
    }

    pub fn backjump(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else { return };
        for literal in self.trail.drain(start..) {
            self.booleans[literal.boolean()].truth = None;
        }
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(start);
        self.unchanged_prefix = self.unchanged_prefix.min(start);
    }

    /// Attaches the new clauses, which may backjump, and propagates. Returns a false clause.
    pub fn propagate(&mut self, budget: &mut Budget) -> Limited<Option<ClauseId>> {
        while self.attached < self.clauses.len() {
            let clause = ClauseId(self.attached as u32);
            self.attached += 1;
            budget.spend(1)?;
            if !self.attach(clause) {
                return Ok(Some(clause));
            }
        }
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            budget.spend(1 + self.watchers[(!literal).index()].len() / 4)?;
            if let Some(conflict) = self.visit_watchers(!literal) {
                return Ok(Some(conflict));
            }
        }
        Ok(None)
    }

    fn assign(&mut self, literal: Literal, reason: Option<ClauseId>) {
        let (truth, level) = (Some(!literal.is_negated()), self.level() as u32);
        self.booleans[literal.boolean()] = Boolean { truth, level, reason, seen: false };
        self.trail.push(literal);
    }

    /// The level at which the literal became false; above all levels if it is not false.
    fn falsified_at(&self, literal: Literal) -> usize {
        if self.truth(literal) == Some(false) { self.level_of(literal) } else { usize::MAX }
    }

    /// Watches a clause, and makes the trail what it would have been with the clause there from
    /// the start. Returns false if the clause is false.
    fn attach(&mut self, clause: ClauseId) -> bool {
        let Range { start, end } = self.clauses[clause.index()].literals;
        if start == end {
            return false;
        }
        for watch in start..end.min(start + 2) {
            let latest = (watch..end).rev().max_by_key(|&at| self.falsified_at(self.literals[at]));
            self.literals.swap(watch, latest.unwrap_or(watch));
        }
        let first = self.literals[start];
        let mut unit_at = 0;
        if end - start > 1 {
            let second = self.literals[start + 1];
            self.watchers[first.index()].push(clause);
            self.watchers[second.index()].push(clause);
            unit_at = self.falsified_at(second);
        }
        if unit_at == usize::MAX {
            return true;
        }
        if let Some(truth) = self.truth(first).filter(|_| self.level_of(first) <= unit_at) {
            return truth;
        }
        self.backjump(unit_at);
        self.assign(first, Some(clause));
        true
    }

    fn visit_watchers(&mut self, falsified: Literal) -> Option<ClauseId> {
        let mut position = 0;
        while let Some(&clause) = self.watchers[falsified.index()].get(position) {
            let Range { start, end } = self.clauses[clause.index()].literals;
            if self.literals[start] == falsified {
                self.literals.swap(start, start + 1);
            }
            let other = self.literals[start];
            if self.truth(other) == Some(true) {
                position += 1;
                continue;
            }
            if let Some(open) =
                (start + 2..end).find(|&at| self.truth(self.literals[at]) != Some(false))
            {
                self.literals.swap(start + 1, open);
                self.watchers[self.literals[start + 1].index()].push(clause);
                self.watchers[falsified.index()].swap_remove(position);
                continue;
            }
            if self.truth(other) == Some(false) {
                return Some(clause);
            }
            self.assign(other, Some(clause));
            position += 1;
        }
        None
    }
}
