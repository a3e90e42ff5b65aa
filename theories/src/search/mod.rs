//! The search for a model: clause learning that splits only on what the current model violates.
//!
//! The theories always hold a candidate model of the literals assigned so far. A disjunction
//! that this model happens to satisfy is left alone, so most never cause a split.

mod clauses;
mod conflict;
mod decide;
mod encode;
mod hull;

use crate::budget::{Budget, Limited};
use crate::logic::{Logic, Prop};
use crate::model::Model;
use crate::query::Options;
use crate::slice::Conjunct;
use crate::theory::{self, Fit, Shared, Theory};
pub(crate) use clauses::Origin;
use clauses::{ClauseId, Clauses};
use decide::Agenda;
use encode::Encoding;

/// Most queries end sooner, and should not pay for hulls.
const CONFLICTS_BEFORE_HULLS: usize = 24;

pub(crate) enum Outcome {
    /// With the origins of the clauses that the refutation used.
    Refuted(Vec<Origin>),
    Satisfied(Model),
}

pub(crate) struct Search {
    clauses: Clauses,
    encoding: Encoding,
    agenda: Agenda,
    theories: Vec<Box<dyn Theory>>,
    shared: Shared,
    /// How much of the trail the theories have been told.
    told: usize,
    /// The decision level that the theories are at.
    level: usize,
    /// The conjuncts of the question.
    asked: Vec<Prop>,
}

impl Default for Search {
    fn default() -> Self {
        Search {
            clauses: Clauses::default(),
            encoding: Encoding::default(),
            agenda: Agenda::default(),
            theories: theory::all(),
            shared: Shared::default(),
            told: 0,
            level: 0,
            asked: Vec::new(),
        }
    }
}

impl Search {
    pub fn add_theory(&mut self, theory: Box<dyn Theory>) {
        self.theories.push(theory);
    }

    pub fn steps_left(&self) -> usize {
        self.shared.budget.left()
    }

    pub fn set_limits(&mut self, options: Options, budget: Budget) {
        self.shared.options = options;
        self.shared.budget = budget;
    }

    pub fn solve(
        &mut self,
        logic: &mut Logic,
        conjuncts: impl Iterator<Item = Conjunct>,
    ) -> Limited<Outcome> {
        self.reset();
        for Conjunct { prop, labels } in conjuncts {
            self.require(logic, prop, labels.map_or(Origin::Plain, Origin::Labels));
            self.asked.push(prop);
        }
        self.search(logic)
    }

    /// Goes on from the model just found, with one more conjunct.
    pub fn solve_further(&mut self, logic: &mut Logic, conjunct: Prop) -> Limited<Outcome> {
        self.require(logic, conjunct, Origin::Plain);
        self.asked.push(conjunct);
        self.search(logic)
    }

    fn search(&mut self, logic: &mut Logic) -> Limited<Outcome> {
        let outcome = self.find_model(logic);
        crate::transcript::record(logic, &self.asked, &outcome);
        outcome
    }

    fn find_model(&mut self, logic: &mut Logic) -> Limited<Outcome> {
        let mut conflicts = 0;
        loop {
            if let Some(conflict) = self.propagate(logic)? {
                self.agenda.note_conflict(self.clauses.level());
                if !self.clauses.learn_from(conflict, &mut self.shared.budget)? {
                    return Ok(Outcome::Refuted(self.clauses.core(conflict)));
                }
                conflicts += 1;
                if conflicts == CONFLICTS_BEFORE_HULLS {
                    self.add_hulls(logic)?;
                }
                continue;
            }
            if let Some(literal) = self.choose(logic)? {
                self.clauses.decide(literal);
                self.theories.iter_mut().for_each(|theory| theory.push(&mut self.shared));
                self.level += 1;
                continue;
            }
            if let Some(model) = self.refine(logic)? {
                return Ok(Outcome::Satisfied(model));
            }
        }
    }

    fn reset(&mut self) {
        self.asked.clear();
        self.clauses.clear();
        self.encoding.clear();
        self.agenda.clear();
        self.shared.clear();
        self.theories.iter_mut().for_each(|theory| theory.clear());
        (self.told, self.level) = (0, 0);
    }

    /// Runs clauses and theories to a fixed point, or to a clause whose literals are all false.
    fn propagate(&mut self, logic: &Logic) -> Limited<Option<ClauseId>> {
        loop {
            self.encode_pending(logic)?;
            if let Some(conflict) = self.clauses.propagate(&mut self.shared.budget)? {
                return Ok(Some(conflict));
            }
            self.follow_backjump();
            self.tell_theories(logic)?;
            for theory in &mut self.theories {
                if self.shared.lemmas.is_empty() {
                    theory.check(logic, &mut self.shared)?;
                }
            }
            if self.shared.lemmas.is_empty() {
                return Ok(None);
            }
        }
    }

    fn follow_backjump(&mut self) {
        self.told = self.told.min(self.clauses.take_unchanged_prefix());
        let level = self.clauses.level();
        if level < self.level {
            self.theories.iter_mut().for_each(|theory| theory.pop_to(level, &mut self.shared));
            self.level = level;
        }
    }

    fn tell_theories(&mut self, logic: &Logic) -> Limited<()> {
        while let Some(&literal) = self.clauses.trail().get(self.told) {
            self.told += 1;
            if let Some(owner) = self.encoding.owner(literal) {
                let prop = self.encoding.prop(literal);
                self.theories[owner].assert(logic, prop, &mut self.shared)?;
            }
        }
        Ok(())
    }

    /// The candidate model, unless some theory answers it with lemmas.
    fn refine(&mut self, logic: &mut Logic) -> Limited<Option<Model>> {
        let mut model = Model::default();
        for theory in &mut self.theories {
            let fit = theory.refine(logic, &mut self.shared)?;
            if !self.shared.lemmas.is_empty() {
                return Ok(None);
            }
            model.approximate |= fit == Fit::Approximate;
        }
        self.theories.iter().for_each(|theory| theory.record(&self.shared, &mut model));
        Ok(Some(model.sorted()))
    }
}
