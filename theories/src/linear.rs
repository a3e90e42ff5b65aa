//! Linear terms: a sum of integer multiples of variables, and a constant.

use smallvec::{SmallVec, smallvec};

use crate::budget::{GaveUp, Limited};
use crate::rational::{Rational, Value, gcd, multiply};

/// A numeric variable. Variables are ordered by creation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A linear term. Equal sums are equal values: variables are sorted and no coefficient is zero.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    terms: SmallVec<[(Var, i128); 2]>,
    constant: i128,
}

/// A derived `clone` would copy the terms one by one.
impl Clone for Linear {
    #[inline]
    fn clone(&self) -> Self {
        Linear { terms: SmallVec::from_slice(&self.terms), constant: self.constant }
    }
}

impl Linear {
    pub fn constant(constant: i128) -> Linear {
        Linear { terms: SmallVec::new(), constant }
    }

    pub fn var(var: Var) -> Linear {
        Linear { terms: smallvec![(var, 1)], constant: 0 }
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn as_var(&self) -> Option<Var> {
        match self.terms[..] {
            [(var, 1)] if self.constant == 0 => Some(var),
            _ => None,
        }
    }

    pub fn constant_part(&self) -> i128 {
        self.constant
    }

    pub fn terms(&self) -> &[(Var, i128)] {
        &self.terms
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.terms.iter().map(|&(var, _)| var)
    }

    pub fn coefficient(&self, var: Var) -> i128 {
        self.terms.binary_search_by_key(&var, |term| term.0).map_or(0, |at| self.terms[at].1)
    }

    pub fn checked_add(&self, other: &Linear) -> Option<Linear> {
        self.plus_scaled(1, other)
    }

    pub fn checked_sub(&self, other: &Linear) -> Option<Linear> {
        self.plus_scaled(-1, other)
    }

    pub fn checked_scale(&self, factor: i128) -> Option<Linear> {
        Linear::default().plus_scaled(factor, self)
    }

    pub fn checked_offset(&self, offset: i128) -> Option<Linear> {
        Some(Linear { constant: self.constant.checked_add(offset)?, ..self.clone() })
    }

    /// Replaces, all at once, each variable for which `replacement` gives a term.
    pub fn substitute(&self, replacement: impl Fn(Var) -> Option<Linear>) -> Option<Linear> {
        self.terms.iter().try_fold(Linear::constant(self.constant), |sum, &(var, coefficient)| {
            sum.plus_scaled(coefficient, &replacement(var).unwrap_or_else(|| Linear::var(var)))
        })
    }

    /// `self + factor·other`.
    pub fn plus_scaled(&self, factor: i128, other: &Linear) -> Option<Linear> {
        let mut terms = SmallVec::new();
        let mut own = self.terms.iter().copied().peekable();
        for &(var, coefficient) in &other.terms {
            while let Some(earlier) = own.next_if(|term| term.0 < var) {
                terms.push(earlier);
            }
            let present = own.next_if(|term| term.0 == var).map_or(0, |term| term.1);
            let sum = multiply(coefficient, factor).ok()?.checked_add(present)?;
            if sum != 0 {
                terms.push((var, sum));
            }
        }
        own.for_each(|later| terms.push(later));
        let constant = multiply(other.constant, factor).ok()?.checked_add(self.constant)?;
        Some(Linear { terms, constant })
    }

    /// Writes the variable part as `factor·form`, where the form's coefficients are coprime and
    /// its first is positive. `None` for a constant, or on overflow.
    pub(crate) fn primitive(&self) -> Option<(i128, Linear)> {
        let sign = self.terms.first()?.1.signum();
        let factor = sign * self.terms.iter().fold(0, |divisor, term| gcd(divisor, term.1));
        let mut terms = self.clone().terms;
        if factor != 1 {
            for (_, coefficient) in &mut terms {
                *coefficient = coefficient.checked_div(factor)?;
            }
        }
        Some((factor, Linear { terms, constant: 0 }))
    }

    /// Gives up on overflow, or on a variable without a value.
    #[inline]
    pub(crate) fn evaluate(&self, value_of: impl Fn(Var) -> Option<Value>) -> Limited<Value> {
        let mut sum = Value::integer(self.constant);
        for &(var, coefficient) in &self.terms {
            sum = sum.plus_scaled(Rational::integer(coefficient), value_of(var).ok_or(GaveUp)?)?;
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelled_variables_vanish() {
        let x = Linear::var(Var(0));
        assert_eq!(x.checked_offset(3).unwrap().checked_sub(&x), Some(Linear::constant(3)));
        assert_eq!(x.checked_scale(0), Some(Linear::constant(0)));
    }

    #[test]
    fn substitution_is_simultaneous() {
        let (x, y) = (Linear::var(Var(0)), Linear::var(Var(1)));
        let swapped =
            x.checked_sub(&y).unwrap().substitute(|var| Some(Linear::var(Var(1 - var.0))));
        assert_eq!(swapped, y.checked_sub(&x));
    }

    #[test]
    fn overflow_is_reported() {
        let huge = Linear::var(Var(0)).checked_scale(i128::MAX).unwrap();
        assert_eq!(huge.checked_add(&huge), None);
    }
}
