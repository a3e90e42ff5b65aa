//! Guesses for a loop or an assigned variable, from its first values, from how each turn changes
//! them, and from the comparisons and accesses made while it runs.

use super::guess::{Guess, Relation, Slot};
use super::invariant::Invariant;
use crate::check::{Demand, Measure, Run};
use crate::types::Kinds;
use fencepost_theories::{Linear, Var};
use rustc_hash::FxHashSet;

const MOST_SLOTS: usize = 8;
const MOST_BOUNDS: usize = 10;
const MOST_COMPARISONS: usize = 12;

/// A slot that some proposition speaks of.
struct Counter {
    slot: Slot,
    var: Option<Var>,
    first: Linear,
    /// What every turn adds to it, if that is always the same.
    step: Option<Linear>,
    /// The least and the most that a turn adds, if each adds a constant.
    strides: Option<(i128, i128)>,
}

#[derive(Default)]
struct Guesses {
    all: Vec<Guess>,
    seen: FxHashSet<Guess>,
}

impl Guesses {
    fn add(&mut self, guess: Guess) {
        if self.seen.insert(guess.clone()) {
            self.all.push(guess);
        }
    }

    fn relate(&mut self, relation: Option<Relation>) {
        relation.into_iter().for_each(|relation| self.add(Guess::Relation(Box::new(relation))));
    }
}

/// `sign · (slot - bound) + slack ≥ 0`.
fn bounded(slot: Slot, sign: i128, bound: &Linear, slack: i128) -> Option<Relation> {
    Some(Relation::new(&[(slot, sign)], bound.checked_scale(-sign)?.checked_offset(slack)?))
}

impl Run<'_> {
    pub(super) fn loop_guesses(&mut self, id: usize) -> Vec<Guess> {
        let invariant = self.invariants[id].clone();
        let counters = self.counters(&invariant);
        let mut guesses = Guesses::default();
        for counter in counters.iter().filter(|counter| counter.slot.measure == Measure::Number) {
            let index = counter.slot.index;
            if invariant.uses.iter().any(|it| !self.is_integer(it.1[index])) {
                let first = invariant.first_value(index);
                guesses.add(Guess::Integer(index, self.may_be(first, !Kinds::INTEGER)));
                guesses.add(Guess::IntegerOnlyIf(index, self.may_be(first, Kinds::INTEGER)));
            }
            if !self.features.invariants && self.is_an_index(counter) {
                guesses.relate(bounded(counter.slot, 1, &Linear::constant(0), 0));
            }
        }
        if !self.features.invariants {
            return guesses.all;
        }
        let bounds = self.guess_from_comparisons(&invariant, &counters, &mut guesses);
        for counter in &counters {
            guess_bounds(counter, &bounds, &mut guesses);
            if invariant.is_loop() {
                self.guess_progress(counter, counters.len() > 1, &mut guesses);
            }
            for other in counters.iter().filter(|other| other.slot.index != counter.slot.index) {
                guess_order(counter, other, &mut guesses);
            }
        }
        guesses.all
    }

    /// Whether the counter itself is the index of an access, which is when the paper tries `Nat`.
    fn is_an_index(&self, counter: &Counter) -> bool {
        self.obligations.iter().any(|obligation| {
            let Demand::InBounds(bounds) = obligation.demand else { return false };
            let index = self.objects.term(self.underlying(bounds.index), Measure::Number);
            index.is_some_and(|index| index.as_var() == counter.var)
        })
    }

    fn counters(&mut self, invariant: &Invariant) -> Vec<Counter> {
        let mut counters = Vec::new();
        let Some((_, template)) = invariant.uses.first() else { return counters };
        for (index, measure) in
            (0..template.len()).flat_map(|index| Measure::ALL.map(|it| (index, it)))
        {
            let first = self.underlying(invariant.first_value(index));
            let measured = |obj| self.objects.term(obj, measure).is_some();
            // A list that the loop walks has no count of its own until a guess asks for it.
            let wanted = invariant.uses.iter().any(|it| measured(it.1[index]))
                || measure == Measure::Count && measured(first);
            let kinds =
                if measure == Measure::Number { Kinds::INTEGER } else { measure.applies_to() };
            let stored =
                invariant.edges.iter().any(|edge| self.kinds(edge.values[index]).meets(kinds));
            if !wanted
                || !stored
                || !self.kinds(template[index]).meets(kinds)
                || counters.len() == MOST_SLOTS
            {
                continue;
            }
            let now = self.measure(template[index], measure);
            let mut steps = Vec::new();
            for edge in invariant.edges[1..].iter().filter(|_| invariant.is_loop()) {
                let next = self.measure(edge.values[index], measure);
                steps.push(self.idealised(&next).checked_sub(&now));
            }
            let step = steps.first().cloned().flatten().filter(|step| {
                steps.iter().all(|other| other.as_ref() == Some(step))
                    && step.vars().all(|var| self.is_fixed(var, invariant))
            });
            let constants: Option<Vec<i128>> =
                steps.iter().map(|step| step.as_ref()?.as_constant()).collect();
            let strides = constants.and_then(|all| Some((*all.iter().min()?, *all.iter().max()?)));
            let first = self.measure(first, measure);
            counters.push(Counter {
                slot: Slot { index, measure },
                var: now.as_var(),
                first,
                step,
                strides,
            });
        }
        counters
    }

    /// The term as it would be had nothing wrapped around or been inexact. Only for guessing.
    pub fn idealised(&self, term: &Linear) -> Linear {
        let ideal = |var| self.objects.ideals.get(&var).map(|ideal| self.idealised(ideal));
        let has_hints = term.vars().any(|var| self.objects.ideals.contains_key(&var));
        has_hints.then(|| term.substitute(ideal)).flatten().unwrap_or_else(|| term.clone())
    }

    /// Whether the variable has one value for as long as the invariant is in force. With any
    /// other in it, a guess would mean one thing where it is proved and another where it is used.
    fn is_fixed(&self, var: Var, invariant: &Invariant) -> bool {
        self.is_older(var, invariant.born, !invariant.global)
    }

    /// Guesses that each comparison of several counters keeps its sense. Returns the fixed terms
    /// that anything is compared with.
    fn guess_from_comparisons(
        &mut self,
        invariant: &Invariant,
        counters: &[Counter],
        guesses: &mut Guesses,
    ) -> Vec<Linear> {
        let end = invariant.compared.end.min(self.compared.len());
        let (mut bounds, mut comparisons) = (Vec::new(), 0);
        for difference in &self.compared[invariant.compared.start..end] {
            let difference = self.idealised(difference);
            let changing: Vec<(Var, i128)> = difference
                .terms()
                .iter()
                .copied()
                .filter(|it| !self.is_fixed(it.0, invariant))
                .collect();
            let is_changing =
                |var| changing.iter().any(|it| it.0 == var).then(|| Linear::constant(0));
            let Some(fixed) = difference.substitute(is_changing) else { continue };
            let is_length =
                |var: &Var| self.objects.owners.get(var).is_some_and(|it| it.1 == Measure::Length);
            let bound = match changing[..] {
                [] => None,
                [(_, sign @ (1 | -1))] => fixed.checked_scale(-sign),
                _ => fixed.vars().find(is_length).map(Linear::var),
            };
            if bounds.len() < MOST_BOUNDS
                && !bound.as_ref().is_some_and(|bound| bounds.contains(bound))
            {
                bounds.extend(bound);
            }
            let slot = |&(var, coefficient): &(Var, i128)| {
                Some((counters.iter().find(|it| it.var == Some(var))?.slot, coefficient))
            };
            let terms: Option<Vec<(Slot, i128)>> = changing.iter().map(slot).collect();
            let Some(terms) = terms.filter(|it| !matches!(it[..], [] | [(_, 1 | -1)])) else {
                continue;
            };
            comparisons += 1;
            for (sign, slack) in
                [1, -1].into_iter().flat_map(|sign| [-1, 0, 1].map(|slack| (sign, slack)))
            {
                let terms: Vec<_> =
                    terms.iter().map(|&(slot, coefficient)| (slot, coefficient * sign)).collect();
                let rest = fixed.checked_scale(sign).and_then(|rest| rest.checked_offset(slack));
                guesses.relate(
                    rest.filter(|_| comparisons <= MOST_COMPARISONS)
                        .map(|rest| Relation::new(&terms, rest)),
                );
            }
        }
        bounds
    }

    /// Guesses that relate a counter to the number of turns, and through that to the others.
    fn guess_progress(&mut self, counter: &Counter, has_company: bool, guesses: &mut Guesses) {
        let from_first = |sign| bounded(counter.slot, sign, &counter.first, 0);
        let Some(step) = &counter.step else {
            let (least, most) = counter.strides.unwrap_or((-1, 1));
            for (sign, stride) in [(1, -least), (-1, most)].into_iter().filter(|_| has_company) {
                guesses.relate(
                    from_first(sign)
                        .map(|it| Relation { per_turn: Linear::constant(stride), ..it }),
                );
            }
            return;
        };
        let stride = step.as_constant();
        if stride.is_none() {
            let zero = Linear::constant(0);
            for (sign, unless) in
                [(1, self.logic.lt(step, &zero)), (-1, self.logic.lt(&zero, step))]
            {
                guesses.relate(from_first(sign).map(|it| Relation { unless, ..it }));
            }
        }
        if has_company || stride.is_some_and(|stride| stride.abs() > 1) {
            guesses.relate(from_first(-1).map(|it| Relation {
                per_turn: step.clone(),
                equal: true,
                ..it
            }));
        }
    }
}

/// A counter that only grows keeps its start as a lower bound, which is the best there is, and
/// one that only shrinks keeps it as an upper bound. Other bounds are guessed.
fn guess_bounds(counter: &Counter, bounds: &[Linear], guesses: &mut Guesses) {
    let (grows, shrinks) =
        counter.strides.map_or((false, false), |(least, most)| (least >= 0, most <= 0));
    for (sign, keeps_start, leaves_start) in [(1, grows, shrinks), (-1, shrinks, grows)] {
        if keeps_start || !leaves_start {
            guesses.relate(bounded(counter.slot, sign, &counter.first, 0));
        }
        if keeps_start {
            continue;
        }
        let zero = Linear::constant(0);
        for bound in bounds.iter().chain((sign == 1).then_some(&zero)) {
            for slack in [-1, 0, 1] {
                guesses.relate(bounded(counter.slot, sign, bound, slack));
            }
            // The best index so far is 0 even if there are none, and a valid one once it changes.
            if counter.step.is_none() && counter.slot.measure == Measure::Number {
                let relation = bounded(counter.slot, sign, bound, if sign == 1 { 0 } else { -1 });
                guesses.relate(
                    relation.map(|it| Relation { or_still: Some(counter.first.clone()), ..it }),
                );
            }
        }
    }
}

fn guess_order(low: &Counter, high: &Counter, guesses: &mut Guesses) {
    let terms = [(high.slot, 1), (low.slot, -1)];
    let in_step = low.step.is_some() && high.step.is_some();
    if !(in_step && low.step == high.step) {
        for slack in [-1, 0, 1] {
            guesses.relate(Some(Relation::new(&terms, Linear::constant(slack))));
        }
    }
    if in_step {
        return;
    }
    // That `high` has gained at least what `low` has, and that what one gains the other loses.
    guesses.relate(low.first.checked_sub(&high.first).map(|rest| Relation::new(&terms, rest)));
    let sign = if low.slot.index < high.slot.index { 1 } else { -1 };
    let start = low.first.checked_add(&high.first).and_then(|sum| sum.checked_scale(-sign));
    let mut sum = [(low.slot, sign), (high.slot, sign)];
    sum.sort_by_key(|term| term.0.index);
    let sum = start.map(|rest| Relation::new(&sum, rest));
    // As in a merge, where each turn advances one of two counters.
    if low.strides.is_some() && low.strides == high.strides {
        guesses.relate(sum.clone().map(|it| Relation { per_turn: Linear::constant(-sign), ..it }));
    }
    guesses.relate(sum);
}
