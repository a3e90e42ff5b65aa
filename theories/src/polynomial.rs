//! Products, multiplied out into sums of monomials so that `(i+1)·n` and `i·n` share a variable.

use smallvec::{SmallVec, smallvec};

use crate::linear::{Linear, Var};
use crate::logic::{Logic, Sort};
use crate::operation::Operator;

const MAX_DEGREE: usize = 4;
const MAX_MONOMIALS: usize = 32;

/// The sorted factors of a monomial, none of them a product. The constant 1 has none.
pub(crate) type Factors = SmallVec<[Var; MAX_DEGREE]>;

pub(crate) type Polynomial = SmallVec<[(Factors, i128); 6]>;

impl Logic {
    /// Exact on reals too.
    pub fn product(&mut self, left: &Linear, right: &Linear) -> Linear {
        let exact = match (left.as_constant(), right.as_constant()) {
            (Some(factor), _) => right.checked_scale(factor),
            (_, Some(factor)) => left.checked_scale(factor),
            _ => self.multiply_out(left, right).and_then(|product| self.linearise(&product)),
        };
        exact.unwrap_or_else(|| {
            let mut factors: Factors = smallvec![self.alias(left), self.alias(right)];
            factors.sort_unstable();
            self.monomial(&factors)
        })
    }

    pub(crate) fn factors(&self, var: Var) -> Factors {
        match self.operator(var) {
            Some(Operator::Product) => self.operands(var).iter().flat_map(Linear::vars).collect(),
            _ => smallvec![var],
        }
    }

    /// `None` if the result is too large or overflows.
    pub(crate) fn multiply_out(&self, left: &Linear, right: &Linear) -> Option<Polynomial> {
        let (left, right) = (self.polynomial(left), self.polynomial(right));
        if left.len() * right.len() > MAX_MONOMIALS {
            return None;
        }
        let mut product = Polynomial::new();
        for (left_factors, left_coefficient) in &left {
            for (right_factors, right_coefficient) in &right {
                if left_factors.len() + right_factors.len() > MAX_DEGREE {
                    return None;
                }
                let mut factors: Factors =
                    left_factors.iter().chain(right_factors).copied().collect();
                factors.sort_unstable();
                let coefficient = left_coefficient.checked_mul(*right_coefficient)?;
                match product.iter_mut().find(|term| term.0 == factors) {
                    Some((_, sum)) => *sum = sum.checked_add(coefficient)?,
                    None => product.push((factors, coefficient)),
                }
            }
        }
        product.retain(|term| term.1 != 0);
        Some(product)
    }

    pub(crate) fn linearise(&mut self, polynomial: &Polynomial) -> Option<Linear> {
        polynomial.iter().try_fold(Linear::constant(0), |sum, (factors, coefficient)| {
            sum.plus_scaled(*coefficient, &self.monomial(factors))
        })
    }

    pub(crate) fn monomial(&mut self, factors: &[Var]) -> Linear {
        match factors {
            [] => return Linear::constant(1),
            [only] => return Linear::var(*only),
            _ => {}
        }
        let operands: SmallVec<[Linear; 2]> = factors.iter().copied().map(Linear::var).collect();
        let sort = self.common_sort(&operands);
        Linear::var(self.operation(Operator::Product, &operands, sort, |logic, result| {
            Some(vec![logic.integral_if_all_are(&operands, result)])
        }))
    }

    pub(crate) fn common_sort(&self, terms: &[Linear]) -> Sort {
        let integer = terms.iter().all(|term| self.sort_of(term) == Sort::Integer);
        if integer { Sort::Integer } else { Sort::Real }
    }

    fn polynomial(&self, term: &Linear) -> Polynomial {
        let constant = Some((Factors::new(), term.constant_part())).filter(|term| term.1 != 0);
        let monomials = term.terms().iter().map(|&(var, factor)| (self.factors(var), factor));
        monomials.chain(constant).collect()
    }
}
