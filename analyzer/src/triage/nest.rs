//! The loops around an access, and the turn of each on which a bound comes nearest to failing.

use super::Context;
use crate::check::{Around, Departure, Fork, Measure, Obj, Run, Shape};
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_theories::{Linear, Var};

/// A loop, with the tests between it and the next loop in.
pub(super) struct Level {
    pub repeat: Repeat,
    /// Outermost first.
    pub forks: Vec<Fork>,
    /// Whether the way in is also through tests that are not among the forks.
    pub is_obscure: bool,
    pub counters: Vec<Counter>,
    /// The points at which it may end.
    pub exits: Vec<Departure>,
}

#[derive(Clone, Copy)]
pub(super) enum Repeat {
    /// The body of the function around all the loops, or a top-level form.
    Once(Option<Site>),
    /// With its invariant.
    Loop(usize),
    Tabulation {
        count: Obj,
        index: Obj,
    },
}

/// A number, or the length of a list, to which every turn adds the same.
pub(super) struct Counter {
    pub var: Var,
    first: Linear,
    step: Linear,
    is_list: bool,
}

/// The values of a loop's counters on one turn.
pub(super) struct Turn {
    pub values: Vec<(Var, Linear)>,
    /// For the last turn, a term that is at least zero if the loop makes any.
    pub last_if: Option<Linear>,
    /// The term, on this turn of this loop and those already chosen of the loops inside it.
    pub term: Linear,
}

impl Level {
    fn new(repeat: Repeat) -> Self {
        Self { repeat, forks: Vec::new(), is_obscure: false, counters: vec![], exits: vec![] }
    }
}

impl Run<'_> {
    /// Innermost first. The last is the one that does not repeat.
    pub(super) fn nest(&mut self, context: Context) -> Vec<Level> {
        let chain: Vec<Around> = self.surroundings.of(context.bounds.within).collect();
        let (mut levels, mut level) = (Vec::new(), Level::new(Repeat::Once(None)));
        for (position, &around) in chain.iter().enumerate() {
            match around {
                Around::Arm(fork) => level.forks.insert(0, fork),
                Around::JoinPoint | Around::Exit => level.is_obscure = true,
                Around::Tabulation(_) => {}
                Around::Loop(id) => {
                    let circuit = self.departures.circuit(id);
                    level.exits = circuit.map(|it| self.departures.exits(it)).unwrap_or_default();
                    (level.repeat, level.counters) = (Repeat::Loop(id), self.counters_of(id));
                    levels.push(std::mem::replace(&mut level, Level::new(Repeat::Once(None))));
                }
                Around::Unseen { lambda, first, departures } => {
                    level.exits = self.departures.jumps(departures);
                    let (Some(&Around::Tabulation(count)), Some(index)) =
                        (chain.get(position + 1), first)
                    else {
                        level.repeat = Repeat::Once(Some(lambda));
                        break;
                    };
                    let [first, step] = [0, 1].map(Linear::constant);
                    let counter = |var| Counter { var, first, step, is_list: false };
                    level.counters.extend(self.number(index).as_var().map(counter));
                    level.repeat = Repeat::Tabulation { count, index };
                    levels.push(std::mem::replace(&mut level, Level::new(Repeat::Once(None))));
                }
            }
        }
        levels.push(level);
        levels
    }

    fn counters_of(&mut self, id: usize) -> Vec<Counter> {
        let rounds = self.invariants[id].rounds();
        let values = self.invariants[id].uses.first().map(|it| it.1.clone()).unwrap_or_default();
        let counter = |(position, now): (usize, Obj)| {
            let nexts: Vec<Obj> = rounds.iter().map(|round| round.1[position]).collect();
            let is_tail = |&next: &Obj| matches!(self.objects[self.underlying(next)].shape, Shape::Tail(it) if it == now);
            let is_list = !nexts.is_empty() && nexts.iter().all(is_tail);
            let (measure, step) = match is_list {
                true => (Measure::Count, Linear::constant(-1)),
                false => (Measure::Number, self.step_of(now, &nexts, id)?),
            };
            let first = self.measure(self.invariants[id].first_value(position), measure);
            Some(Counter { var: self.measure(now, measure).as_var()?, first, step, is_list })
        };
        values.into_iter().enumerate().filter_map(counter).collect()
    }

    fn step_of(&mut self, now: Obj, nexts: &[Obj], id: usize) -> Option<Linear> {
        let is_measured = self.objects.term(now, Measure::Number).is_some();
        let now =
            (is_measured && self.kinds(now).meets(Kinds::INTEGER)).then(|| self.number(now))?;
        let mut steps = Vec::new();
        for &next in nexts {
            let next = self.number(next);
            steps.push(self.idealised(&next).checked_sub(&now)?);
        }
        steps.dedup();
        let [step] = <[Linear; 1]>::try_from(steps).ok()?;
        let is_steady = step.vars().all(|var| self.is_older_than(var, id));
        is_steady.then_some(step)
    }

    /// Whether the variable has one value on all turns.
    pub(super) fn is_steady(&self, var: Var, level: &Level) -> bool {
        match level.repeat {
            Repeat::Once(_) => true,
            Repeat::Loop(id) => self.is_older_than(var, id),
            Repeat::Tabulation { index, .. } => self.is_older(var, self.objects[index].birth, true),
        }
    }

    /// The term with these values for its variables, inside products too, and with nothing taken
    /// to wrap around or be inexact.
    pub(super) fn with_values(&mut self, term: &Linear, given: &[(Var, Linear)]) -> Option<Linear> {
        let mut sum = Linear::constant(term.constant_part());
        for &(var, coefficient) in term.terms() {
            let value = if let Some((_, value)) = given.iter().find(|it| it.0 == var) {
                self.with_values(value, &[])?
            } else if let Some(ideal) = self.objects.ideals.get(&var).cloned() {
                self.with_values(&ideal, given)?
            } else if self.logic.is_product(var) {
                let mut product = Linear::constant(1);
                for factor in self.logic.operands(var).to_vec() {
                    let factor = self.with_values(&factor, given)?;
                    product = self.logic.product(&product, &factor);
                }
                product
            } else {
                Linear::var(var)
            };
            sum = sum.checked_add(&value.checked_scale(coefficient)?)?;
        }
        Some(sum)
    }

    /// What one turn adds to the term.
    pub(super) fn change(&mut self, term: &Linear, level: &Level) -> Option<Linear> {
        let next = |it: &Counter| Some((it.var, it.step.checked_add(&Linear::var(it.var))?));
        let next: Vec<_> = level.counters.iter().map(next).collect::<Option<_>>()?;
        self.with_values(term, &next)?.checked_sub(&self.with_values(term, &[])?)
    }

    /// The terms that a fork's test may say are at least zero.
    pub(super) fn compared_by(&mut self, fork: Fork, level: &Level) -> Vec<Linear> {
        let taken = self.outcome(fork, true);
        let mut terms = self.logic.comparisons_in(taken);
        // The earlier tests of an `and` are in the facts that its value comes with.
        if matches!(self.objects[fork.test].shape, Shape::Join(..)) {
            for (fact, ..) in self.steps_since(fork.start, fork.tested).into_iter().take(1) {
                terms.splice(..0, self.logic.comparisons_in(fact));
            }
        }
        let lists = level.counters.iter().filter(|counter| counter.is_list);
        terms.extend(lists.filter_map(|it| Linear::var(it.var).checked_offset(-1)));
        terms
    }

    /// A term that falls by a constant on each turn, with that constant. The loop seems to go on
    /// while it is at least zero.
    pub(super) fn limiter(&mut self, level: &Level) -> Option<(Linear, i128)> {
        if let Repeat::Tabulation { count, index } = level.repeat {
            let room = self.number(count).checked_sub(&self.number(index))?;
            return Some((room.checked_offset(-1)?, 1));
        }
        level.forks.iter().find_map(|&fork| {
            self.compared_by(fork, level).into_iter().find_map(|term| {
                let term = self.with_values(&term, &[])?;
                let fall = -self.change(&term, level)?.as_constant()?;
                // The range of fixnums limits no loop.
                (fall > 0 && term.constant_part().abs() < 1 << 40).then_some((term, fall))
            })
        })
    }

    /// For each loop in turn, from the innermost for as far as that can be told, the turn on which
    /// the term is least. Other variables are taken not to be negative.
    pub(super) fn worst_turns(&mut self, term: &Linear, levels: &[Level]) -> Vec<Turn> {
        let mut turns: Vec<Turn> = Vec::new();
        for level in &levels[..levels.len() - 1] {
            let term = turns.last().map_or(term, |inner| &inner.term).clone();
            let Some(turn) = self.worst_turn(&term, level) else { break };
            turns.push(turn);
        }
        turns
    }

    fn worst_turn(&mut self, term: &Linear, level: &Level) -> Option<Turn> {
        let mut values: Vec<_> =
            level.counters.iter().map(|it| (it.var, it.first.clone())).collect();
        let (change, mut last_if) = (self.change(term, level)?, None);
        if change.terms().last().map_or(change.constant_part(), |it| it.1) < 0 {
            let (limiter, fall) = self.limiter(level)?;
            let room = self.with_values(&limiter, &values)?;
            let turns = match fall {
                1 => room.clone(),
                _ => self.logic.quotient(&room, &Linear::constant(fall)),
            };
            for (value, counter) in values.iter_mut().zip(&level.counters) {
                value.1 = value.1.checked_add(&self.logic.product(&counter.step, &turns))?;
            }
            last_if = Some(room);
        }
        let term = self.with_values(term, &values)?;
        let mut vars = term.vars().chain(last_if.iter().flat_map(Linear::vars));
        let is_steady = vars.all(|var| self.is_steady(var, level));
        drop(vars);
        is_steady.then_some(Turn { values, last_if, term })
    }
}
