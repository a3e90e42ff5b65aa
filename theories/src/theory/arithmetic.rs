//! Linear arithmetic over mixed integers and reals: simplex, rounding of bounds, and branching.

use smallvec::SmallVec;

use super::lattice;
use super::simplex::{Bound, Side, Subject};
use super::{Fit, Shared, Theory};
use crate::budget::{GaveUp, Limited};
use crate::linear::Linear;
use crate::logic::{Logic, Node, Prop};
use crate::model::Model;
use crate::rational::{Value, add};
use crate::search::Origin;

/// Branching need not end on unbounded variables.
const MAX_BRANCHES: usize = 256;

#[derive(Default)]
pub(super) struct Arithmetic {
    /// A variable has become an integer since the bounds were last rounded.
    needs_rounding: bool,
    branches: usize,
    branch_cases: Vec<Prop>,
}

impl Theory for Arithmetic {
    fn clear(&mut self) {
        *self = Self::default();
    }

    fn adopt(&mut self, logic: &Logic, atom: Prop) -> bool {
        matches!(logic.node(atom), Node::Comparison(_) | Node::Integral(_))
    }

    fn assert(&mut self, logic: &Logic, literal: Prop, shared: &mut Shared) -> Limited<()> {
        match logic.node(literal) {
            Node::Comparison(atom) => {
                let column = shared.numbers.column(logic, atom.form)?;
                let (side, limit) = if literal.is_negated() {
                    (Side::Lower, atom.least_failing())
                } else {
                    (Side::Upper, atom.greatest())
                };
                restrict(logic, Bound { column, side, limit, literal, rounded: false }, shared)
            }
            &Node::Integral(var) => {
                shared.integrality.assume(var, literal);
                self.needs_rounding |= !literal.is_negated();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn check(&mut self, logic: &Logic, shared: &mut Shared) -> Limited<()> {
        if std::mem::take(&mut self.needs_rounding) {
            let bounds = shared.numbers.bounds_in_force();
            let fractional: SmallVec<[Bound; 4]> =
                bounds.filter(|bound| bound.limit.as_integer().is_none()).copied().collect();
            shared.budget.spend(shared.numbers.vars().len() / 4)?;
            for bound in fractional {
                restrict(logic, bound, shared)?;
            }
            if !shared.lemmas.is_empty() {
                return Ok(());
            }
        }
        match shared.numbers.repair(&mut shared.budget)? {
            Some(clash) => report(logic, &clash, shared),
            None => Ok(()),
        }
    }

    fn holds(&self, logic: &Logic, literal: Prop, shared: &Shared) -> Limited<bool> {
        match logic.node(literal) {
            Node::Comparison(atom) => {
                let value = shared.numbers.evaluate(logic.form(atom.form))?;
                // At 2.5 an integer satisfies neither `≤ 2` nor its negation, which forces a split.
                if literal.is_negated() && atom.over_integers {
                    return Ok(value >= atom.least_failing());
                }
                Ok(atom.holds_at(value) != literal.is_negated())
            }
            &Node::Integral(var) => {
                let value = shared.numbers.value(var).ok_or(GaveUp)?;
                Ok(value.as_integer().is_some() != literal.is_negated())
            }
            _ => Ok(false),
        }
    }

    fn push(&mut self, shared: &mut Shared) {
        shared.integrality.push();
        shared.numbers.push();
    }

    fn pop_to(&mut self, level: usize, shared: &mut Shared) {
        shared.integrality.pop_to(level);
        shared.numbers.pop_to(level);
    }

    fn refine(&mut self, logic: &mut Logic, shared: &mut Shared) -> Limited<Fit> {
        let numbers = &shared.numbers;
        let is_whole = |var| numbers.value(var).is_some_and(|value| value.as_integer().is_some());
        let is_integer = |var| shared.integrality.reason(logic, var).is_some();
        if let Some(&var) = numbers.vars().iter().find(|&&var| !is_whole(var) && is_integer(var)) {
            if self.branches == MAX_BRANCHES {
                return Err(GaveUp);
            }
            // Every fourth branch is on a variable, which on bounded problems is sure to end.
            let mut term = None;
            if self.branches % 4 != 3 {
                term = lattice::fractional_term(
                    logic,
                    numbers,
                    is_integer,
                    &self.branch_cases,
                    &mut shared.budget,
                )?;
            }
            self.branches += 1;
            self.branch_cases.extend(branch(
                logic,
                &term.unwrap_or_else(|| Linear::var(var)),
                shared,
            )?);
            return Ok(Fit::Approximate);
        }
        let denied = shared.integrality.denials().find(|entry| is_whole(entry.0));
        if let Some((var, literal)) = denied {
            let term = Linear::var(var);
            let floor = logic.floor(&term, 1);
            shared.learn([!literal, logic.lt(&floor, &term)], Origin::Plain);
            return Ok(Fit::Approximate);
        }
        Ok(Fit::Exact)
    }

    fn record(&self, shared: &Shared, model: &mut Model) {
        let numbers = &shared.numbers;
        model.numbers.reserve(numbers.vars().len());
        model.numbers.extend(numbers.vars().iter().filter_map(|&v| Some((v, numbers.value(v)?))));
    }
}

fn restrict(logic: &Logic, mut bound: Bound, shared: &mut Shared) -> Limited<()> {
    let fractional = bound.limit.as_integer().is_none();
    if fractional && is_integer_column(logic, shared, bound.column) {
        bound.rounded = true;
        bound.limit = Value::integer(match bound.side {
            Side::Lower => bound.limit.ceiling()?,
            Side::Upper => bound.limit.floor()?,
        });
    }
    match shared.numbers.restrict(bound, &mut shared.budget)? {
        Some(opposite) => report(logic, &[bound, opposite], shared),
        None => Ok(()),
    }
}

/// A rounded bound is blamed on integrality too. Otherwise what was learned from `(< 0 x 1)`
/// where `x` is an exact integer would also rule out the case where it is 0.5.
fn report(logic: &Logic, clash: &[Bound], shared: &mut Shared) -> Limited<()> {
    let mut literals: SmallVec<[Prop; 16]> = clash.iter().map(|bound| bound.literal).collect();
    for bound in clash.iter().filter(|bound| bound.rounded) {
        for var in shared.numbers.term(logic, bound.column).vars() {
            literals.push(shared.integrality.reason(logic, var).ok_or(GaveUp)?);
        }
    }
    shared.forbid(literals);
    Ok(())
}

/// An integer term is at most the floor of its present value, or above it by one or more.
fn branch(logic: &mut Logic, term: &Linear, shared: &mut Shared) -> Limited<[Prop; 2]> {
    let floor = shared.numbers.evaluate(term)?.floor()?;
    let mut sides = [logic.at_most(term, floor), logic.at_least(term, add(floor, 1)?)];
    if floor < 0 {
        // The first case is tried first, and heading for zero keeps models small.
        sides.reverse();
    }
    let mut cases = sides.to_vec();
    for var in term.vars() {
        cases.push(!shared.integrality.reason(logic, var).ok_or(GaveUp)?);
    }
    shared.learn(cases, Origin::Plain);
    Ok(sides)
}

fn is_integer_column(logic: &Logic, shared: &Shared, column: usize) -> bool {
    let is_integer = |var| shared.integrality.reason(logic, var).is_some();
    match shared.numbers.subject(column) {
        Subject::Var(var) => is_integer(var),
        Subject::Form(form) => logic.form(form).vars().all(is_integer),
    }
}
