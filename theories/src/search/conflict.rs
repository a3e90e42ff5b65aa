//! Learning from a conflict, and tracing a refutation back to the clauses it used.

use smallvec::SmallVec;

use super::clauses::{ClauseId, Clauses, Literal, Origin};
use crate::budget::{Budget, Limited};

/// Something that a learned clause was derived from.
#[derive(Clone, Copy)]
pub(super) enum Premise {
    Clause(ClauseId),
    /// A boolean assigned before any decision.
    Settled(usize),
}

impl Clauses {
    /// Learns the clause of the first unique implication point, and undoes the conflict's level.
    /// Returns false if the conflict depends on no decision.
    pub fn learn_from(&mut self, conflict: ClauseId, budget: &mut Budget) -> Limited<bool> {
        let levels = self.literals(conflict).iter().map(|&literal| self.level_of(literal));
        let Some(level @ 1..) = levels.max() else { return Ok(false) };
        self.backjump(level);

        let first_premise = self.premises.len();
        let mut learned: SmallVec<[Literal; 16]> = SmallVec::new();
        let (mut clause, mut position, mut unresolved) = (conflict, self.trail().len(), 0);
        loop {
            budget.spend(self.literals(clause).len())?;
            unresolved += self.resolve_with(clause, level, &mut learned);
            position -= 1;
            while !self.booleans[self.trail()[position].boolean()].seen {
                position -= 1;
            }
            let latest = self.trail()[position];
            unresolved -= 1;
            match self.booleans[latest.boolean()].reason {
                Some(reason) if unresolved > 0 => clause = reason,
                _ => {
                    learned.push(!latest);
                    break;
                }
            }
        }
        for at in position..self.trail().len() {
            let boolean = self.trail()[at].boolean();
            self.booleans[boolean].seen = false;
        }
        learned.iter().for_each(|literal| self.booleans[literal.boolean()].seen = false);

        self.backjump(level - 1);
        let id = self.add(&learned, Origin::Plain);
        self.clauses[id.index()].premises = first_premise..self.premises.len();
        Ok(true)
    }

    /// Marks the clause's literals, and counts the new ones at the conflict's level.
    fn resolve_with(
        &mut self,
        clause: ClauseId,
        level: usize,
        learned: &mut SmallVec<[Literal; 16]>,
    ) -> usize {
        self.premises.push(Premise::Clause(clause));
        let mut at_level = 0;
        for at in 0..self.literals(clause).len() {
            let literal = self.literals(clause)[at];
            let boolean = &mut self.booleans[literal.boolean()];
            if boolean.level == 0 {
                self.premises.push(Premise::Settled(literal.boolean()));
            } else if !std::mem::replace(&mut boolean.seen, true) {
                if boolean.level as usize == level {
                    at_level += 1;
                } else {
                    learned.push(literal);
                }
            }
        }
        at_level
    }

    /// The origins of all that led to a conflict which depends on no decision.
    pub fn core(&mut self, conflict: ClauseId) -> Vec<Origin> {
        let settled = |literal: &Literal| Premise::Settled(literal.boolean());
        let mut stack: SmallVec<[Premise; 32]> =
            self.literals(conflict).iter().map(settled).collect();
        stack.push(Premise::Clause(conflict));
        let mut origins = Vec::new();
        while let Some(premise) = stack.pop() {
            match premise {
                Premise::Clause(id) => {
                    // Taking these visits each clause once; the search is over.
                    let clause = &mut self.clauses[id.index()];
                    stack.extend_from_slice(&self.premises[std::mem::take(&mut clause.premises)]);
                    if clause.origin != Origin::Plain {
                        origins.push(std::mem::replace(&mut clause.origin, Origin::Plain));
                    }
                }
                Premise::Settled(boolean) => {
                    if let Some(reason) = self.booleans[boolean].reason.take() {
                        stack.push(Premise::Clause(reason));
                        stack.extend(self.literals(reason).iter().map(settled));
                    }
                }
            }
        }
        origins
    }
}
