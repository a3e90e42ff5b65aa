//! Accesses that must fail: whenever they are reached, or on some turn of their loop.

use super::Context;
use crate::check::{Obj, Path, Run};
use crate::types::Kinds;
use fencepost_theories::{Answer, Linear, Prop, Var};

/// The bound that an index breaks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Below,
    Above,
}

impl Run<'_> {
    /// How the access fails, if it does in every one of these contexts, and one is reached.
    pub(super) fn refutation(&mut self, contexts: &[Context]) -> Option<String> {
        let mut shown = None;
        for &context in contexts {
            let (how, side) = self.failure(context)?;
            if shown.is_none() {
                shown = self.witness(context, side).map(|witness| format!("{how}: {witness}"));
            }
        }
        shown
    }

    fn failure(&mut self, context: Context) -> Option<(&'static str, Option<Side>)> {
        if context.bounds.attempted {
            return None;
        }
        let [lower, upper] = self.limits(&context.bounds);
        let in_bounds = self.logic.and(&[lower, upper]);
        if !self.follows(context, !in_bounds) {
            let side = self.overrun(context)?;
            let how = match side {
                Side::Below => "the loop goes on until the index is negative",
                Side::Above => "the loop goes on until the index is past the end",
            };
            return Some((how, Some(side)));
        }
        Some(if self.follows(context, !lower) {
            ("the index is always negative", Some(Side::Below))
        } else if self.follows(context, !upper) {
            ("the index is never less than the length", Some(Side::Above))
        } else {
            ("the index is always negative or at least the length", None)
        })
    }

    /// The bound that the innermost loop around the access must walk its index across.
    ///
    /// Every turn that goes round makes the access and moves the index by one step. So if a turn
    /// can be the last only when the index of the turn before was out of bounds, a run that
    /// reaches the access ends in an error. Any other way out prevents this, such as the sentinel in
    ///
    /// ```racket
    /// (let scan ([i 0]) (if (eq? (vector-ref v i) 'end) i (scan (add1 i))))
    /// ```
    fn overrun(&mut self, context: Context) -> Option<Side> {
        let mut circuits = self.departures.circuits.iter().rev();
        let circuit = circuits.find(|it| it.obligations.contains(&context.obligation))?;
        let (id, came_back) = (circuit.invariant, circuit.came_back);
        let exits = self.departures.exits(circuit);
        let rounds = self.invariants[id].rounds();
        if rounds.is_empty() || !rounds.iter().all(|round| self.extends(round.0, context.path)) {
            return None;
        }
        let (index, length) =
            (self.number(context.bounds.index), self.length(context.bounds.container));
        let (mut index, length) = (self.idealised(&index), self.idealised(&length));
        if !length.vars().all(|var| self.is_older_than(var, id)) {
            return None;
        }
        let mut given = vec![!came_back, self.well_formed_container(context)];
        let mut stride = 0i128;
        for (var, coefficient) in index.clone().terms().iter().copied() {
            if self.is_older_than(var, id) {
                let number = self.objects.owners.get(&var).map(|owner| owner.0);
                given.extend(number.and_then(|obj| self.known_integer(context, obj)));
                continue;
            }
            let (counter, step) = self.counter_behind(var, id, &rounds, context)?;
            given.extend(self.known_integer(context, counter));
            let counter = self.number(counter);
            index = index.substitute(|other| (other == var).then(|| counter.clone()))?;
            stride = stride.checked_add(step.checked_mul(coefficient)?)?;
        }
        let previous = index.checked_offset(stride.checked_neg()?)?;
        let (side, failed) = match stride {
            0 => return None,
            1.. => (Side::Above, self.logic.le(&length, &previous)),
            _ => (Side::Below, self.logic.lt(&previous, &Linear::constant(0))),
        };
        // With no way out at all, the loop is meant to end by some error or signal.
        let too_late = |path| matches!(self.prove(path, &given, failed), Answer::Valid(_));
        (!exits.is_empty() && exits.into_iter().all(too_late)).then_some(side)
    }

    fn well_formed_container(&mut self, context: Context) -> Prop {
        self.may_be(context.bounds.container, context.bounds.access.container)
    }

    /// That the value is an exact integer, if it is one wherever the access is made. A counter
    /// with a constant step is one on every turn or on none.
    fn known_integer(&mut self, context: Context, obj: Obj) -> Option<Prop> {
        let otherwise = self.may_be(obj, !Kinds::INTEGER);
        self.follows(context, !otherwise).then_some(!otherwise)
    }

    /// Whether the variable has one value on all turns of the loop.
    fn is_older_than(&self, var: Var, invariant: usize) -> bool {
        if let Some(&(owner, _)) = self.objects.owners.get(&var) {
            let owner = &self.objects[owner];
            return owner.global || self.invariants[invariant].is_younger_than(owner.birth);
        }
        let operands = self.logic.operands(var);
        !operands.is_empty()
            && operands.iter().flat_map(Linear::vars).all(|it| self.is_older_than(it, invariant))
    }

    /// The loop's variable that `var` equals, and what every turn adds to it.
    fn counter_behind(
        &mut self,
        var: Var,
        invariant: usize,
        rounds: &[(Path, Vec<Obj>)],
        context: Context,
    ) -> Option<(Obj, i128)> {
        let counters = self.invariants[invariant].uses.first()?.1.clone();
        counters.into_iter().enumerate().find_map(|(position, counter)| {
            if !self.kinds(counter).meets(Kinds::INTEGER) {
                return None;
            }
            let now = self.number(counter);
            let mut steps = rounds.iter().map(|(_, values)| {
                let next = self.number(values[position]);
                self.idealised(&next).checked_sub(&now)?.as_constant()
            });
            let step = steps.next()??;
            if !steps.all(|other| other == Some(step)) {
                return None;
            }
            let same = self.logic.eq(&now, &Linear::var(var));
            self.follows(context, same).then_some((counter, step))
        })
    }
}
