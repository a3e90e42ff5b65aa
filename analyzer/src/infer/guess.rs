//! A candidate invariant over a row of values: a loop's variables, or a struct's fields.

use crate::check::{Measure, Obj, Run};
use crate::types::Kinds;
use fencepost_theories::{Linear, Prop};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

/// One measure of one of the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub index: usize,
    pub measure: Measure,
}

/// The propositions and terms in it speak only of values that never change.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Guess {
    /// The value is an exact integer, unless the proposition holds.
    Integer(usize, Prop),
    /// If the value is an exact integer, the proposition holds.
    IntegerOnlyIf(usize, Prop),
    Relation(Box<Relation>),
}

/// `Σ terms + product + per_turn · turn + rest ≥ 0`, wherever each slot's value is of the kind
/// that its measure is for. So it can describe a value that is `#f` or an index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    pub terms: SmallVec<[(Slot, i128); 3]>,
    pub product: Option<(Slot, Slot, i128)>,
    pub per_turn: Linear,
    pub rest: Linear,
    /// Whether the sum is exactly zero.
    pub equal: bool,
    pub unless: Prop,
    /// It need not hold while the first slot still has this value.
    pub or_still: Option<Linear>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    /// A proposition that follows from the guess.
    Assumed,
    /// A proposition from which the guess follows.
    Required,
}

impl Relation {
    pub fn new(terms: &[(Slot, i128)], rest: Linear) -> Self {
        Self {
            terms: terms.into(),
            product: None,
            per_turn: Linear::constant(0),
            rest,
            equal: false,
            unless: Prop::FALSE,
            or_still: None,
        }
    }

    fn slots(&self) -> impl Iterator<Item = Slot> {
        let factors = self.product.into_iter().flat_map(|(a, b, _)| [a, b]);
        self.terms.iter().map(|term| term.0).chain(factors)
    }
}

impl Guess {
    /// The positions of the values that it speaks of.
    pub fn indices(&self) -> SmallVec<[usize; 4]> {
        match self {
            Self::Integer(index, _) | Self::IntegerOnlyIf(index, _) => {
                SmallVec::from_elem(*index, 1)
            }
            Self::Relation(relation) => relation.slots().map(|slot| slot.index).collect(),
        }
    }
}

/// A guess's place among those that differ from it only in a constant. The one with the least
/// slack implies the rest of its family, so only that one is assumed or asked for.
#[derive(Clone, Copy)]
pub struct Rank {
    family: usize,
    slack: i128,
}

impl Rank {
    pub fn of_each(guesses: &[Guess]) -> Vec<Self> {
        let mut families = FxHashMap::default();
        let rank = |position: usize| match &guesses[position] {
            Guess::Relation(it) if !it.equal => {
                let likeness =
                    (&it.terms, it.product, &it.per_turn, it.rest.terms(), it.unless, &it.or_still);
                let family = *families.entry(likeness).or_insert(position);
                Self { family, slack: it.rest.constant_part() }
            }
            _ => Self { family: position, slack: 0 },
        };
        (0..guesses.len()).map(rank).collect()
    }

    /// For each, whether no other implies it.
    pub fn leaders(ranks: &[Self]) -> Vec<bool> {
        let mut least = vec![i128::MAX; ranks.iter().map(|it| it.family + 1).max().unwrap_or(0)];
        ranks.iter().for_each(|it| least[it.family] = least[it.family].min(it.slack));
        ranks.iter().map(|it| it.slack == least[it.family]).collect()
    }
}

/// The guesses that no other implies.
pub fn strongest(guesses: &[Guess]) -> Arc<[Guess]> {
    let leaders = Rank::leaders(&Rank::of_each(guesses));
    guesses.iter().zip(leaders).filter(|it| it.1).map(|it| it.0.clone()).collect()
}

impl Run<'_> {
    /// The guess, said of these values on this turn. `None` if one that it needs is missing.
    pub fn guess_about(
        &mut self,
        guess: &Guess,
        values: &[Option<Obj>],
        turn: &Linear,
        polarity: Polarity,
    ) -> Option<Prop> {
        let value = |index: usize| values.get(index).copied().flatten();
        if matches!(guess, Guess::Relation(it) if it.slots().any(|slot| value(slot.index).is_none()))
        {
            return None;
        }
        let is = |run: &mut Self, value, kinds: Kinds| match polarity {
            Polarity::Assumed => run.may_be(value, kinds),
            Polarity::Required => !run.may_be(value, !kinds),
        };
        let cases: SmallVec<[Prop; 6]> = match guess {
            Guess::Integer(index, unless) => {
                smallvec![*unless, is(self, value(*index)?, Kinds::INTEGER)]
            }
            Guess::IntegerOnlyIf(index, then) => {
                smallvec![*then, is(self, value(*index)?, !Kinds::INTEGER)]
            }
            Guess::Relation(relation) => {
                let mut cases = smallvec![relation.unless];
                for slot in relation.slots() {
                    let kinds = if slot.measure == Measure::Number {
                        Kinds::INTEGER
                    } else {
                        slot.measure.applies_to()
                    };
                    cases.push(is(self, value(slot.index)?, !kinds));
                }
                if cases.contains(&Prop::TRUE) {
                    return Some(Prop::TRUE);
                }
                let overflowed =
                    if polarity == Polarity::Assumed { Prop::TRUE } else { Prop::FALSE };
                cases.push(self.relates(relation, values, turn).unwrap_or(overflowed));
                cases
            }
        };
        Some(self.logic.or(&cases))
    }

    fn relates(
        &mut self,
        relation: &Relation,
        values: &[Option<Obj>],
        turn: &Linear,
    ) -> Option<Prop> {
        let term =
            |run: &mut Self, slot: Slot| Some(run.measure(values[slot.index]?, slot.measure));
        let mut sum = match relation.per_turn.as_constant() {
            Some(0) => relation.rest.clone(),
            Some(factor) => relation.rest.plus_scaled(factor, turn)?,
            None => relation.rest.checked_add(&self.logic.product(&relation.per_turn, turn))?,
        };
        for &(slot, coefficient) in &relation.terms {
            sum = sum.plus_scaled(coefficient, &term(self, slot)?)?;
        }
        if let Some((a, b, coefficient)) = relation.product {
            let (a, b) = (term(self, a)?, term(self, b)?);
            sum = sum.plus_scaled(coefficient, &self.logic.product(&a, &b))?;
        }
        let zero = Linear::constant(0);
        let holds =
            if relation.equal { self.logic.eq(&sum, &zero) } else { self.logic.le(&zero, &sum) };
        let Some(first) = &relation.or_still else { return Some(holds) };
        let now = term(self, relation.terms.first()?.0)?;
        let still = self.logic.eq(&now, first);
        Some(self.logic.or(&[holds, still]))
    }
}
