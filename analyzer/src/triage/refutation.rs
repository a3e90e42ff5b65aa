//! Accesses that must fail: whenever they are reached, or on some turn of their loop.

use super::Context;
use super::nest::{Level, Repeat, Turn};
use super::passage::terms_of;
use crate::check::{Departure, Obj, Path, Run, Way};
use crate::types::Kinds;
use fencepost_theories::{Answer, Linear, Prop, Var};

/// The bound that an index breaks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Below,
    Above,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum When {
    Always,
    FirstTurn,
    Later,
}

fn in_words(side: Option<Side>, when: When) -> &'static str {
    match (side, when) {
        (None, _) => "the index is always negative or at least the length",
        (Some(Side::Below), When::Always) => "the index is always negative",
        (Some(Side::Above), When::Always) => "the index is never less than the length",
        (Some(Side::Below), When::FirstTurn) => "the index is negative on the loop's first turn",
        (Some(Side::Above), When::FirstTurn) => {
            "the index is past the end on the loop's first turn"
        }
        (Some(Side::Below), When::Later) => "the loop goes on until the index is negative",
        (Some(Side::Above), When::Later) => "the loop goes on until the index is past the end",
    }
}

impl Run<'_> {
    /// How the access fails, if it does in every one of these contexts, and one is reached.
    pub(super) fn refutation(&mut self, contexts: &[Context]) -> Option<String> {
        let mut shown = None;
        for &context in contexts {
            let (side, when) = self.failure(context)?;
            if shown.is_none() {
                let verb = if when == When::Later { "reaches" } else { "is" };
                let witness = self.witness(context, side, verb);
                shown = witness.map(|witness| format!("{}: {witness}", in_words(side, when)));
            }
        }
        shown
    }

    fn failure(&mut self, context: Context) -> Option<(Option<Side>, When)> {
        if context.bounds.attempted {
            return None;
        }
        let [lower, upper] = self.limits(&context.bounds);
        let in_bounds = self.logic.and(&[lower, upper]);
        if !self.follows(context, !in_bounds) {
            return self.failing_turn(context).map(|(side, when)| (Some(side), when));
        }
        let mut sides = [(Side::Below, lower), (Side::Above, upper)].into_iter();
        Some((sides.find(|it| self.follows(context, !it.1)).map(|it| it.0), When::Always))
    }

    /// The bound that some turn breaks, and on which.
    fn failing_turn(&mut self, context: Context) -> Option<(Side, When)> {
        let levels = self.nest(context);
        let terms = self.margins(context).filter(|_| levels.len() > 1)?;
        for (side, term) in [Side::Below, Side::Above].into_iter().zip(terms) {
            let mut turns = self.worst_turns(&term, &levels);
            // Loops that do not move the index need not be reasoned about.
            while let [.., inner, outer] = &turns[..]
                && inner.term == outer.term
            {
                turns.pop();
            }
            if self.fails_on(context, &levels[..turns.len()], &turns) == Some(true) {
                let at_once = turns.iter().all(|turn| turn.last_if.is_none());
                return Some((side, if at_once { When::FirstTurn } else { When::Later }));
            }
        }
        let side = self.overrun(context)?;
        (!self.may_raise_first(context, &levels[0])).then_some((side, When::Later))
    }

    /// Whether a run that reaches the access on any turn also makes it on these, and fails.
    fn fails_on(&mut self, context: Context, levels: &[Level], turns: &[Turn]) -> Option<bool> {
        let term =
            Some(&turns.last()?.term).filter(|it| it.as_constant().is_none_or(|it| it < 0))?;
        let negative = self.logic.lt(term, &Linear::constant(0));
        self.follows_if_exact(context, std::slice::from_ref(term), negative).then_some(())?;
        let well_formed = self.well_formed(&context.bounds);
        self.may_be_exact(context.path, well_formed, std::slice::from_ref(term)).then_some(())?;
        if let ([Level { repeat: Repeat::Loop(id), is_obscure: false, .. }], None) =
            (levels, &turns[0].last_if)
            && self.invariants[*id].rounds().iter().all(|it| self.extends(it.0, context.path))
        {
            return Some(true);
        }
        let may_end = |way| !matches!(way, Way::Dividing(_) | Way::Walking(_));
        let tolls = self.passage(levels, turns, term, may_end)?;
        let terms = [terms_of(&tolls), vec![term.clone()]].concat();
        let paid: Vec<Prop> = tolls.iter().map(|toll| self.paid(toll)).collect();
        let paid = self.logic.and(&paid);
        let mut to_the_end = levels.iter().zip(turns).filter(|it| it.1.last_if.is_some());
        Some(
            self.may_be_exact(context.path, well_formed, &terms)
                && self.follows_if_exact(context, &terms, paid)
                && !to_the_end.any(|it| self.may_raise_first(context, it.0)),
        )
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
        let mut exits = self.departures.exits(circuit);
        exits.retain(|exit| !matches!(exit.way, Way::Dividing(_) | Way::Walking(_)));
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
        let too_late =
            |exit: Departure| matches!(self.prove(exit.path, &given, failed), Answer::Valid(_));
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
    pub(super) fn is_older_than(&self, var: Var, invariant: usize) -> bool {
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
