//! The interface between the search and the theories, and the list of theories.
//!
//! A theory speaks only in lemmas: disjunctions that are true whatever the facts. So a `Valid`
//! answer is sound if each lemma is, however the lemmas were chosen.

mod arithmetic;
mod bits;
mod blast;
mod choices;
mod circuit;
mod integrality;
mod lattice;
mod products;
mod simplex;
mod tableau;

use smallvec::SmallVec;

use crate::budget::{Budget, Limited};
use crate::linear::Linear;
use crate::logic::{Logic, Prop};
use crate::model::Model;
use crate::query::Options;
use crate::search::Origin;
use integrality::Integrality;
use simplex::Simplex;

/// In the order in which they get to refine a model: cheapest first.
pub(crate) fn all() -> Vec<Box<dyn Theory>> {
    vec![
        Box::<choices::Choices>::default(),
        Box::<arithmetic::Arithmetic>::default(),
        Box::<products::Products>::default(),
        Box::<bits::Bits>::default(),
    ]
}

/// A theory either interprets atoms of its own, or only refines the numbers of the model, in
/// which case it needs just `clear` and `refine`.
pub trait Theory: Send + Sync {
    /// Forgets the last query.
    fn clear(&mut self);

    /// Offers a new atom of the query. Returns whether this theory interprets it.
    fn adopt(&mut self, _logic: &Logic, _atom: Prop) -> bool {
        false
    }

    /// Assumes an adopted atom or its negation.
    fn assert(&mut self, _logic: &Logic, _literal: Prop, _shared: &mut Shared) -> Limited<()> {
        Ok(())
    }

    /// Makes the candidate model satisfy the assumptions, or adds a lemma that they violate.
    fn check(&mut self, _logic: &Logic, _shared: &mut Shared) -> Limited<()> {
        Ok(())
    }

    /// Whether the candidate model satisfies an adopted atom or its negation.
    fn holds(&self, _logic: &Logic, _literal: Prop, _shared: &Shared) -> Limited<bool> {
        Ok(false)
    }

    /// Opens a decision level.
    fn push(&mut self, _shared: &mut Shared) {}

    /// Forgets the assumptions made above a decision level.
    fn pop_to(&mut self, _level: usize, _shared: &mut Shared) {}

    /// The costly check, on a model that satisfies every disjunction: adds lemmas that rule it
    /// out, or else says how well it fits.
    fn refine(&mut self, _logic: &mut Logic, _shared: &mut Shared) -> Limited<Fit> {
        Ok(Fit::Exact)
    }

    /// Writes this theory's part of the final model.
    fn record(&self, _shared: &Shared, _model: &mut Model) {}
}

/// How well a model that a theory has not ruled out fits it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// The model gets every operation right.
    Exact,
    /// The model gets some operation wrong.
    Approximate,
}

pub(crate) struct Lemma {
    /// Distinct, and neither `TRUE` nor `FALSE`.
    pub cases: SmallVec<[Prop; 6]>,
    pub origin: Origin,
    /// Whether the search may have to split on it, or its theory's models satisfy it anyway.
    pub splits: bool,
}

/// What the search and all theories have in common.
#[derive(Default)]
pub struct Shared {
    /// The bounds and candidate values of numbers. Arithmetic writes them; any theory may read.
    pub(crate) numbers: Simplex,
    pub(crate) integrality: Integrality,
    pub(crate) lemmas: Vec<Lemma>,
    pub(crate) budget: Budget,
    pub(crate) options: Options,
}

impl Shared {
    /// The term's value in the candidate model, if its variables are in the query and that is an
    /// integer.
    pub fn integer(&self, term: &Linear) -> Option<i128> {
        term.vars().all(|var| self.numbers.value(var).is_some()).then_some(())?;
        self.numbers.evaluate(term).ok()?.as_integer()
    }

    /// Takes steps from the query's budget.
    pub fn spend(&mut self, steps: usize) -> Limited<()> {
        self.budget.spend(steps)
    }

    /// Adds a disjunction that is true whatever the facts, for the search to satisfy.
    pub fn lemma(&mut self, cases: impl IntoIterator<Item = Prop>) {
        self.learn(cases, Origin::Plain);
    }

    pub(crate) fn clear(&mut self) {
        self.numbers.clear();
        self.integrality.clear();
        self.lemmas.clear();
    }

    /// Reports literals that cannot all be true.
    fn forbid(&mut self, literals: impl IntoIterator<Item = Prop>) {
        self.add_lemma(literals.into_iter().map(|literal| !literal), Origin::Plain, false);
    }

    /// Adds a disjunction that is always true, for the search to satisfy.
    fn learn(&mut self, cases: impl IntoIterator<Item = Prop>, origin: Origin) {
        self.add_lemma(cases.into_iter(), origin, true);
    }

    fn add_lemma(&mut self, all: impl Iterator<Item = Prop>, origin: Origin, splits: bool) {
        let mut cases = SmallVec::new();
        for case in all {
            if case == Prop::TRUE {
                return;
            }
            if case != Prop::FALSE && !cases.contains(&case) {
                cases.push(case);
            }
        }
        self.lemmas.push(Lemma { cases, origin, splits });
    }
}
