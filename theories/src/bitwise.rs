//! Bitwise operations on unbounded two's complement integers, and the axioms that bound them.

use crate::linear::Linear;
use crate::logic::{Logic, Sort};
use crate::operation::{Operator, fold};

/// Constant shifts up to this far are multiplications and divisions.
const MAX_CONSTANT_SHIFT: i128 = 96;

impl Logic {
    pub fn bit_and(&mut self, left: &Linear, right: &Linear) -> Linear {
        if let Some(folded) = fold(left, right, |a, b| Some(a & b)) {
            return folded;
        }
        let operands = self.bit_operands(left, right);
        let [a, b] = &operands;
        Linear::var(self.operation(Operator::BitAnd, &operands, Sort::Integer, |logic, result| {
            let zero = Linear::constant(0);
            let (a_natural, b_natural) = (logic.at_least(a, 0), logic.at_least(b, 0));
            let within_a = logic.between(&zero, result, a);
            let within_b = logic.between(&zero, result, b);
            // `a + b - result` is their inclusive or, which is negative if either is.
            let negative_or = logic.lt(&a.checked_add(b)?, result);
            let below_both = [logic.le(result, a), logic.le(result, b)];
            let (below_both, naturals) =
                (logic.and(&below_both), logic.and(&[a_natural, b_natural]));
            Some(vec![
                logic.implies(a_natural, within_a),
                logic.implies(b_natural, within_b),
                logic.or(&[a_natural, b_natural, below_both]),
                logic.or(&[naturals, negative_or]),
            ])
        }))
    }

    pub fn bit_or(&mut self, left: &Linear, right: &Linear) -> Linear {
        fold(left, right, |a, b| Some(a | b))
            .unwrap_or_else(|| self.sum_without_shared_bits(Operator::BitOr, 1, left, right))
    }

    pub fn bit_xor(&mut self, left: &Linear, right: &Linear) -> Linear {
        fold(left, right, |a, b| Some(a ^ b))
            .unwrap_or_else(|| self.sum_without_shared_bits(Operator::BitXor, 2, left, right))
    }

    /// Shifts left, or right (rounding down) when `by` is negative.
    pub fn shift(&mut self, value: &Linear, by: &Linear) -> Linear {
        match by.as_constant() {
            Some(by @ 0..=MAX_CONSTANT_SHIFT) => self.product(value, &Linear::constant(1 << by)),
            Some(by) if (-MAX_CONSTANT_SHIFT..0).contains(&by) => self.floor(value, 1 << -by),
            _ => self.variable_shift(value, by),
        }
    }

    fn bit_operands(&mut self, left: &Linear, right: &Linear) -> [Linear; 2] {
        let mut operands = [self.floor(left, 1), self.floor(right, 1)];
        operands.sort();
        operands
    }

    /// `a + b - times·(a & b)`: inclusive or when `times` is 1, exclusive or when it is 2.
    fn sum_without_shared_bits(
        &mut self,
        operator: Operator,
        times: i128,
        left: &Linear,
        right: &Linear,
    ) -> Linear {
        let operands = self.bit_operands(left, right);
        let [a, b] = &operands;
        Linear::var(self.operation(operator, &operands, Sort::Integer, |logic, result| {
            let sum = a.checked_add(b)?.plus_scaled(-times, &logic.bit_and(a, b))?;
            Some(vec![logic.eq(result, &sum)])
        }))
    }

    fn power_of_two(&mut self, exponent: &Linear) -> Linear {
        let operands = std::slice::from_ref(exponent);
        Linear::var(self.operation(
            Operator::PowerOfTwo,
            operands,
            Sort::Integer,
            |logic, result| {
                let one_at_zero = [logic.at_least(exponent, 1), logic.at_most(result, 1)];
                Some(vec![
                    logic.at_least(result, 1),
                    logic.lt(exponent, result),
                    logic.or(&one_at_zero),
                ])
            },
        ))
    }

    fn variable_shift(&mut self, value: &Linear, by: &Linear) -> Linear {
        let operands = [self.floor(value, 1), self.floor(by, 1)];
        let [value, by] = &operands;
        Linear::var(self.operation(Operator::Shift, &operands, Sort::Integer, |logic, result| {
            let (up, down) = (logic.power_of_two(by), logic.power_of_two(&by.checked_scale(-1)?));
            let raised = logic.product(value, &up);
            let rest = value.checked_sub(&logic.product(result, &down))?;
            let (leftward, natural) = (logic.at_least(by, 0), logic.at_least(value, 0));
            let multiplied = logic.eq(result, &raised);
            let divided = logic.between(&Linear::constant(0), &rest, &down.checked_offset(-1)?);
            let natural_result = logic.at_least(result, 0);
            let (grows, shrinks) = (logic.le(value, result), logic.le(result, value));
            Some(vec![
                logic.implies(leftward, multiplied),
                logic.implies(!leftward, divided),
                logic.implies(natural, natural_result),
                logic.implies(natural_result, natural),
                logic.or(&[!natural, !leftward, grows]),
                logic.or(&[!natural, leftward, shrinks]),
            ])
        }))
    }
}
