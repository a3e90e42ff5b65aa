//! Choosing the next case split: a disjunction that the candidate model does not satisfy.

use super::Search;
use super::clauses::{ClauseId, Literal};
use crate::budget::Limited;
use crate::logic::{Logic, Node};

/// How many disjunctions from recent conflicts are looked at before the rest.
const MAX_URGENT: usize = 16;

/// A clause that the model must satisfy whenever its guard is true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Disjunction {
    pub clause: ClauseId,
    pub guard: Option<Literal>,
}

#[derive(Default)]
pub(super) struct Agenda {
    disjunctions: Vec<Disjunction>,
    /// Where the round-robin scan resumes.
    cursor: usize,
    /// The disjunction split at each decision level.
    split: Vec<Disjunction>,
    /// Splits that led to conflicts, latest last. Taking them first keeps irrelevant ones out.
    urgent: Vec<Disjunction>,
}

impl Agenda {
    pub fn clear(&mut self) {
        self.disjunctions.clear();
        self.split.clear();
        self.urgent.clear();
        self.cursor = 0;
    }

    pub fn add(&mut self, clause: ClauseId, guard: Option<Literal>) {
        self.disjunctions.push(Disjunction { clause, guard });
    }

    pub fn disjunctions(&self) -> &[Disjunction] {
        &self.disjunctions
    }

    pub fn note_conflict(&mut self, level: usize) {
        self.cursor = 0;
        let Some(&culprit) = level.checked_sub(1).and_then(|at| self.split.get(at)) else { return };
        self.urgent.retain(|&other| other != culprit);
        if self.urgent.len() == MAX_URGENT {
            self.urgent.remove(0);
        }
        self.urgent.push(culprit);
    }
}

impl Search {
    /// The literal to assume next, or `None` if the candidate model satisfies every disjunction.
    pub(super) fn choose(&mut self, logic: &Logic) -> Limited<Option<Literal>> {
        let (urgent, all) = (self.agenda.urgent.len(), self.agenda.disjunctions.len());
        for turn in 0..urgent + all {
            let disjunction = if turn < urgent {
                self.agenda.urgent[urgent - 1 - turn]
            } else {
                let at = if self.agenda.cursor < all { self.agenda.cursor } else { 0 };
                self.agenda.cursor = at + 1;
                self.agenda.disjunctions[at]
            };
            if let Some(literal) = self.case_to_try(logic, disjunction)? {
                self.shared.budget.spend(1 + turn / 4)?;
                self.agenda.split.truncate(self.clauses.level());
                self.agenda.split.push(disjunction);
                return Ok(Some(literal));
            }
        }
        self.shared.budget.spend(1 + all / 4)?;
        Ok(None)
    }

    fn case_to_try(&self, logic: &Logic, disjunction: Disjunction) -> Limited<Option<Literal>> {
        if disjunction.guard.is_some_and(|guard| self.clauses.truth(guard) != Some(true)) {
            return Ok(None);
        }
        let cases = self.clauses.literals(disjunction.clause);
        if cases.iter().any(|&case| self.clauses.truth(case) == Some(true)) {
            return Ok(None);
        }
        let open = || cases.iter().copied().filter(|&case| self.clauses.truth(case).is_none());
        for case in open() {
            if self.atom_holds(logic, case)? == Some(true) {
                return Ok(None);
            }
        }
        let mut best = None;
        for case in open() {
            let disruption = self.disruption(logic, case)?;
            if best.is_none_or(|(least, _)| disruption < least) {
                best = Some((disruption, case));
            }
        }
        Ok(best.map(|(_, case)| case))
    }

    /// A guess at how much of the model has to change to make the literal true.
    fn disruption(&self, logic: &Logic, literal: Literal) -> Limited<usize> {
        let prop = self.encoding.prop(literal);
        match logic.node(prop) {
            Node::Member(..) => Ok(0),
            Node::And(parts) if !prop.is_negated() => {
                let mut violated = 0;
                for part in parts.iter().filter_map(|&part| self.encoding.find(part)) {
                    let open = self.clauses.truth(part).is_none();
                    violated += usize::from(open && self.atom_holds(logic, part)? == Some(false));
                }
                Ok(1 + 2 * violated)
            }
            _ => Ok(2),
        }
    }

    /// Whether the candidate model satisfies the literal, if it is an atom.
    fn atom_holds(&self, logic: &Logic, literal: Literal) -> Limited<Option<bool>> {
        let Some(owner) = self.encoding.owner(literal) else { return Ok(None) };
        self.theories[owner].holds(logic, self.encoding.prop(literal), &self.shared).map(Some)
    }
}
