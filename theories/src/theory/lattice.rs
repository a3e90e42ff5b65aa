//! Finding a good term to branch on, after Dillig, Dillig and Aiken's "cuts from proofs".
//!
//! From `i = 2t`, `i < 2m` and `i + 1 ≥ 2m`, branching on variables never ends. But the bounds
//! that the solution touches, read as equations, force `m - t` to be ½, and both branches on that
//! term fail at once. Any integer term is a sound choice, so nothing here bears on soundness.

use rustc_hash::FxHashMap;

use super::simplex::{Simplex, Subject};
use crate::budget::{Budget, Limited};
use crate::linear::{Linear, Var};
use crate::logic::{Logic, Prop};

/// Terms with larger coefficients lead to overflow sooner than to an answer.
const MAX_COEFFICIENT: u128 = 1 << 32;

/// An integer combination of integer variables that has a fractional value.
pub(super) fn fractional_term(
    logic: &Logic,
    numbers: &Simplex,
    is_integer: impl Fn(Var) -> bool,
    branch_cases: &[Prop],
    budget: &mut Budget,
) -> Limited<Option<Linear>> {
    let mut system = System {
        equations: touched_terms(logic, numbers, branch_cases),
        basis: FxHashMap::default(),
    };
    let count = system.equations.len();
    budget.spend(count + count * count / 8)?;
    let useful = |term: &Linear| {
        term.terms().iter().all(|term| term.1.unsigned_abs() <= MAX_COEFFICIENT)
            && numbers.evaluate(term).is_ok_and(|value| value.as_integer().is_none())
    };
    while let Some(equation) = system.equations.pop() {
        let real = equation.vars().find(|&var| !is_integer(var));
        if let Some(real) = real {
            if system.eliminate(real, &equation).is_none() {
                return Ok(None);
            }
        } else if let Some(forced) = system.reduce(equation).filter(useful) {
            return Ok(Some(forced));
        }
    }
    // The equations have integer solutions, and what is left of the basis spans them.
    Ok(system.basis.into_iter().filter(|entry| useful(&entry.1)).min().map(|entry| entry.1))
}

/// The terms that sit on one of their bounds, the most telling last: equalities, then sums. Bounds
/// from earlier branches tell least, and starting from them would only branch the same way again.
fn touched_terms(logic: &Logic, numbers: &Simplex, branch_cases: &[Prop]) -> Vec<Linear> {
    let mut touched = Vec::new();
    for bound in numbers.bounds_in_force() {
        if bound.limit == numbers.column_value(bound.column) {
            let opposite = numbers.bound(bound.column, bound.side.opposite());
            let is_fixed = opposite.is_some_and(|opposite| opposite.limit == bound.limit);
            let is_sum = matches!(numbers.subject(bound.column), Subject::Form(_));
            touched.push((!branch_cases.contains(&bound.literal), is_fixed, is_sum, bound.column));
        }
    }
    touched.sort_unstable();
    touched.dedup();
    touched.into_iter().map(|(.., column)| numbers.term(logic, column)).collect()
}

/// The left sides of equations that the present solution satisfies.
struct System {
    equations: Vec<Linear>,
    /// What a variable in the equations now stands for, where that is no longer itself.
    basis: FxHashMap<Var, Linear>,
}

impl System {
    fn eliminate(&mut self, var: Var, equation: &Linear) -> Option<()> {
        let pivot = equation.coefficient(var);
        for other in &mut self.equations {
            let factor = other.coefficient(var);
            if factor != 0 {
                let combined =
                    other.checked_scale(pivot)?.plus_scaled(factor.checked_neg()?, equation)?;
                *other = combined.primitive().map(|(_, form)| form).unwrap_or_default();
            }
        }
        Some(())
    }

    /// Changes basis by Euclid's algorithm until the equation has one variable, and returns the
    /// term that this stands for, whose value the equation forces.
    fn reduce(&mut self, mut equation: Linear) -> Option<Linear> {
        loop {
            let &(pivot, least) =
                equation.terms().iter().min_by_key(|term| term.1.unsigned_abs())?;
            let mut meaning = self.basis.remove(&pivot).unwrap_or_else(|| Linear::var(pivot));
            if equation.terms().len() == 1 {
                self.replace(pivot, &Linear::var(pivot))?;
                return Some(meaning);
            }
            let mut absorbed = Linear::default();
            for &(var, coefficient) in equation.terms().iter().filter(|term| term.0 != pivot) {
                let (times, plain) = (coefficient.checked_div(least)?, Linear::var(var));
                meaning = meaning.plus_scaled(times, self.basis.get(&var).unwrap_or(&plain))?;
                absorbed = absorbed.plus_scaled(times, &plain)?;
            }
            self.basis.insert(pivot, meaning);
            equation = equation.plus_scaled(least.checked_neg()?, &absorbed)?;
            self.replace(pivot, &absorbed)?;
        }
    }

    /// Replaces `var` by `var - subtracted` in the remaining equations.
    fn replace(&mut self, var: Var, subtracted: &Linear) -> Option<()> {
        for equation in &mut self.equations {
            let factor = equation.coefficient(var);
            if factor != 0 {
                *equation = equation.plus_scaled(factor.checked_neg()?, subtracted)?;
            }
        }
        Some(())
    }
}
