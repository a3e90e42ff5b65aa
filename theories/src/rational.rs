//! Exact rationals that report overflow, and their extension by an infinitesimal.

use std::cmp::Ordering;

use crate::budget::{GaveUp, Limited};

#[inline]
pub(crate) fn add(a: i128, b: i128) -> Limited<i128> {
    a.checked_add(b).ok_or(GaveUp)
}

#[inline]
pub(crate) fn multiply(a: i128, b: i128) -> Limited<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Ok(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b).ok_or(GaveUp),
    }
}

/// The greatest common divisor, or 1 where that is 2^127 and does not fit.
pub(crate) fn gcd(a: i128, b: i128) -> i128 {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    if a == 1 || b == 1 {
        return 1;
    }
    while b != 0 {
        (a, b) = (b, a % b);
    }
    i128::try_from(a).unwrap_or(1)
}

/// In lowest terms, with a positive denominator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Rational {
    numerator: i128,
    denominator: i128,
}

impl Rational {
    pub const ZERO: Self = Self::integer(0);

    pub const fn integer(numerator: i128) -> Self {
        Rational { numerator, denominator: 1 }
    }

    #[inline]
    pub fn new(numerator: i128, denominator: i128) -> Limited<Self> {
        match denominator {
            1 => Ok(Self::integer(numerator)),
            0 => Err(GaveUp),
            _ => {
                let (divisor, sign) = (gcd(numerator, denominator), denominator.signum());
                Ok(Rational {
                    numerator: multiply(numerator / divisor, sign)?,
                    denominator: multiply(denominator / divisor, sign)?,
                })
            }
        }
    }

    pub fn numerator(self) -> i128 {
        self.numerator
    }

    pub fn denominator(self) -> i128 {
        self.denominator
    }

    pub fn as_integer(self) -> Option<i128> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub fn floor(self) -> i128 {
        self.as_integer().unwrap_or_else(|| self.numerator.div_euclid(self.denominator))
    }

    #[inline]
    pub fn plus(self, other: Self) -> Limited<Self> {
        if self.denominator == other.denominator {
            return Self::new(add(self.numerator, other.numerator)?, self.denominator);
        }
        let common = gcd(self.denominator, other.denominator);
        let (left, right) = (other.denominator / common, self.denominator / common);
        let numerator = add(multiply(self.numerator, left)?, multiply(other.numerator, right)?)?;
        Self::new(numerator, multiply(self.denominator, left)?)
    }

    #[inline]
    pub fn times(self, other: Self) -> Limited<Self> {
        if self.numerator == 0 {
            return Ok(Self::ZERO);
        }
        Self::new(
            multiply(self.numerator, other.numerator)?,
            multiply(self.denominator, other.denominator)?,
        )
    }

    /// Compares continued fractions, since cross-multiplying could overflow.
    fn compare_fractions(self, other: Self) -> Ordering {
        let (mut a, mut b) = (self.numerator, self.denominator);
        let (mut c, mut d) = (other.numerator, other.denominator);
        loop {
            let wholes = a.div_euclid(b).cmp(&c.div_euclid(d));
            let (left, right) = (a.rem_euclid(b), c.rem_euclid(d));
            if wholes.is_ne() || left == 0 || right == 0 {
                return wholes.then(left.cmp(&right));
            }
            (a, b, c, d) = (d, right, b, left);
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        self.compare_fractions(*other)
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// `standard + infinitesimal·ε` for every small enough ε > 0, which turns `x < 3` into `x ≤ 3 - ε`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Value {
    pub standard: Rational,
    pub infinitesimal: Rational,
}

impl Value {
    pub const ZERO: Self = Self::integer(0);

    pub const fn integer(value: i128) -> Self {
        Self::near(Rational::integer(value), 0)
    }

    pub const fn near(standard: Rational, epsilons: i128) -> Self {
        Value { standard, infinitesimal: Rational::integer(epsilons) }
    }

    pub fn as_rational(self) -> Option<Rational> {
        (self.infinitesimal.numerator == 0).then_some(self.standard)
    }

    pub fn as_integer(self) -> Option<i128> {
        self.as_rational()?.as_integer()
    }

    pub fn floor(self) -> Limited<i128> {
        match self.standard.as_integer() {
            Some(whole) if self.infinitesimal < Rational::ZERO => add(whole, -1),
            _ => Ok(self.standard.floor()),
        }
    }

    pub fn ceiling(self) -> Limited<i128> {
        self.as_integer().map_or_else(|| add(self.floor()?, 1), Ok)
    }

    /// `self + factor·other`.
    #[inline(always)]
    pub fn plus_scaled(self, factor: Rational, other: Value) -> Limited<Value> {
        match (self.as_integer(), factor.as_integer(), other.as_integer()) {
            (Some(a), Some(factor), Some(b)) => Ok(Value::integer(add(a, multiply(factor, b)?)?)),
            _ => self.plus_scaled_fraction(factor, other),
        }
    }

    #[cold]
    fn plus_scaled_fraction(self, factor: Rational, other: Value) -> Limited<Value> {
        let standard = self.standard.plus(other.standard.times(factor)?)?;
        if other.infinitesimal == Rational::ZERO {
            return Ok(Value { standard, ..self });
        }
        let infinitesimal = self.infinitesimal.plus(other.infinitesimal.times(factor)?)?;
        Ok(Value { standard, infinitesimal })
    }

    pub fn minus(self, other: Value) -> Limited<Value> {
        self.plus_scaled(Rational::integer(-1), other)
    }

    pub fn scaled(self, factor: Rational) -> Limited<Value> {
        Value::ZERO.plus_scaled(factor, self)
    }

    /// The product, unless it overflows or has a term in ε².
    pub fn times(self, other: Value) -> Option<Value> {
        match self.as_rational() {
            Some(factor) => other.scaled(factor).ok(),
            None => self.scaled(other.as_rational()?).ok(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn order_agrees_with_cross_multiplication(
            a in -99..99i128, b in 1..99i128, c in -99..99i128, d in 1..99i128,
        ) {
            let (left, right) = (Rational::new(a, b).unwrap(), Rational::new(c, d).unwrap());
            prop_assert_eq!(left.cmp(&right), (a * d).cmp(&(c * b)));
        }
    }

    #[test]
    fn rounding_respects_the_infinitesimal() {
        let three = Rational::integer(3);
        assert_eq!(Value::near(three, -1).floor(), Ok(2));
        assert_eq!(Value::near(three, -1).ceiling(), Ok(3));
        assert_eq!(Value::near(three, 1).floor(), Ok(3));
        assert_eq!(Value::near(three, 1).ceiling(), Ok(4));
    }

    #[test]
    fn overflow_is_reported() {
        assert_eq!(Rational::integer(i128::MAX).plus(Rational::integer(1)), Err(GaveUp));
        assert_eq!(Rational::new(i128::MIN, -1), Err(GaveUp));
    }
}
