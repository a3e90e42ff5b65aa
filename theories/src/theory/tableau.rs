//! The rows of the simplex tableau: sparse equations with integer coefficients.

use smallvec::SmallVec;

use crate::budget::Limited;
use crate::rational::{Rational, add, gcd, multiply};

/// `denominator·basic = Σ coefficient·column`, over columns that are not basic.
#[derive(Default)]
pub(super) struct Row {
    pub basic: usize,
    /// Positive.
    denominator: i128,
    /// Sorted by column, with no zero coefficient.
    pub entries: SmallVec<[(usize, i128); 4]>,
}

impl Row {
    pub fn new(basic: usize, entries: impl Iterator<Item = (usize, i128)>) -> Row {
        let mut entries: SmallVec<[(usize, i128); 4]> = entries.collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        Row { basic, denominator: 1, entries }
    }

    #[inline]
    pub fn coefficient(&self, column: usize) -> Option<i128> {
        let entry = self.entries.iter().find(|entry| entry.0 >= column)?;
        (entry.0 == column).then_some(entry.1)
    }

    /// How far the basic column moves when a column with this coefficient moves by one.
    pub fn rate(&self, coefficient: i128) -> Limited<Rational> {
        Rational::new(coefficient, self.denominator)
    }

    /// How far a column with this coefficient has to move to move the basic column by one.
    pub fn inverse_rate(&self, coefficient: i128) -> Limited<Rational> {
        Rational::new(self.denominator, coefficient)
    }

    /// Rearranges the equation so that `column`, which has this coefficient, is basic.
    pub fn solve_for(&mut self, column: usize, coefficient: i128) -> Limited<()> {
        let sign = coefficient.signum();
        self.entries.retain(|entry| entry.0 != column);
        for entry in &mut self.entries {
            entry.1 = multiply(entry.1, -sign)?;
        }
        let position = self.entries.partition_point(|entry| entry.0 < self.basic);
        self.entries.insert(position, (self.basic, sign * self.denominator));
        (self.basic, self.denominator) = (column, multiply(coefficient, sign)?);
        Ok(())
    }

    /// Replaces the basic column of `definition`, which has this coefficient here.
    pub fn substitute(&mut self, coefficient: i128, definition: &Row) -> Limited<()> {
        let scale = definition.denominator;
        let mut merged = SmallVec::new();
        let mut own = self.entries.iter().filter(|entry| entry.0 != definition.basic).peekable();
        for &(column, factor) in &definition.entries {
            while let Some(earlier) = own.next_if(|entry| entry.0 < column) {
                merged.push((earlier.0, multiply(earlier.1, scale)?));
            }
            let present = own.next_if(|entry| entry.0 == column).map_or(0, |entry| entry.1);
            let sum = add(multiply(present, scale)?, multiply(factor, coefficient)?)?;
            if sum != 0 {
                merged.push((column, sum));
            }
        }
        for later in own {
            merged.push((later.0, multiply(later.1, scale)?));
        }
        self.entries = merged;
        self.denominator = multiply(self.denominator, scale)?;
        self.reduce();
        Ok(())
    }

    fn reduce(&mut self) {
        if self.denominator == 1 {
            return;
        }
        let divisor = self.entries.iter().fold(self.denominator, |d, entry| gcd(d, entry.1));
        if divisor > 1 {
            self.denominator /= divisor;
            self.entries.iter_mut().for_each(|entry| entry.1 /= divisor);
        }
    }
}
