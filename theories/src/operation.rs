//! Operations beyond linear sums. Each use is a hash-consed variable, defined by axioms.
//!
//! Every operator has a meaning on all reals, given on [`Operator`], and its axioms are true of
//! that meaning. An axiom that held only of integers would make the facts contradictory, and so
//! prove anything, in `(when (< 0 x 1) (if (exact-integer? x) (quotient x 2) (vector-ref v 9)))`.

use smallvec::SmallVec;

use crate::linear::{Linear, Var};
use crate::logic::{Logic, Prop, Sort};

pub(crate) type Operands = SmallVec<[Linear; 2]>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    /// Its operand, as one variable.
    Alias,
    /// The product of two or more variables.
    Product,
    /// `a/b` rounded toward zero; some integer if `b` is 0.
    Quotient,
    /// `a - b·quotient(a, b)`.
    Remainder,
    /// `a - b·⌊a/b⌋`; `a` if `b` is 0.
    Modulo,
    /// `⌊a/b⌋` for a positive constant `b`.
    Floor,
    Min,
    Max,
    // The operands of the rest have sort `Integer`: real ones are rounded down first.
    BitAnd,
    BitOr,
    BitXor,
    /// `2^max(a, 0)`.
    PowerOfTwo,
    /// `⌊a·2^b⌋`.
    Shift,
}

impl Logic {
    /// Rounds toward zero.
    pub fn quotient(&mut self, dividend: &Linear, divisor: &Linear) -> Linear {
        if let Some(folded) = fold(dividend, divisor, i128::checked_div) {
            return folded;
        }
        if let Some(exact) = self.divide_exactly(dividend, divisor) {
            return exact;
        }
        let operands = [dividend.clone(), divisor.clone()];
        Linear::var(self.operation(
            Operator::Quotient,
            &operands,
            Sort::Integer,
            |logic, result| {
                let rest = dividend.checked_sub(&logic.product(result, divisor))?;
                let mut axioms = logic.remainder_range(dividend, divisor, &rest)?;
                if divisor.as_constant().is_none() {
                    // The usual case, stated without the product.
                    let (natural, positive) =
                        (logic.at_least(dividend, 0), logic.at_least(divisor, 1));
                    let within = logic.between(&Linear::constant(0), result, dividend);
                    axioms.push(logic.or(&[!natural, !positive, within]));
                }
                Some(axioms)
            },
        ))
    }

    /// Has the sign of the dividend.
    pub fn remainder(&mut self, dividend: &Linear, divisor: &Linear) -> Linear {
        if let Some(folded) = fold(dividend, divisor, i128::checked_rem) {
            return folded;
        }
        let operands = [dividend.clone(), divisor.clone()];
        let sort = self.common_sort(&operands);
        Linear::var(self.operation(Operator::Remainder, &operands, sort, |logic, result| {
            let quotient = logic.quotient(dividend, divisor);
            let rest = dividend.checked_sub(&logic.product(&quotient, divisor))?;
            let mut axioms = logic.remainder_range(dividend, divisor, result)?;
            axioms.extend([logic.eq(result, &rest), logic.integral_if_all_are(&operands, result)]);
            Some(axioms)
        }))
    }

    /// Has the sign of the divisor.
    pub fn modulo(&mut self, dividend: &Linear, divisor: &Linear) -> Linear {
        let floored = |a: i128, b: i128| {
            let rest = a.checked_rem(b)?;
            Some(if rest != 0 && (rest < 0) != (b < 0) { rest + b } else { rest })
        };
        if let Some(folded) = fold(dividend, divisor, floored) {
            return folded;
        }
        let operands = [dividend.clone(), divisor.clone()];
        let sort = self.common_sort(&operands);
        Linear::var(self.operation(Operator::Modulo, &operands, sort, |logic, result| {
            let (positive, negative) = (!logic.at_most(divisor, 0), !logic.at_least(divisor, 0));
            let above = [logic.at_least(result, 0), logic.lt(result, divisor)];
            let below = [logic.at_most(result, 0), logic.lt(divisor, result)];
            let (above, below) = (logic.and(&above), logic.and(&below));
            Some(vec![
                logic.implies(positive, above),
                logic.implies(negative, below),
                logic.congruence(dividend, divisor, result)?,
                logic.integral_if_all_are(&operands, result),
            ])
        }))
    }

    pub fn min(&mut self, left: &Linear, right: &Linear) -> Linear {
        self.extreme(Operator::Min, left, right)
    }

    pub fn max(&mut self, left: &Linear, right: &Linear) -> Linear {
        self.extreme(Operator::Max, left, right)
    }

    pub fn abs(&mut self, term: &Linear) -> Linear {
        let negated = self.product(term, &Linear::constant(-1));
        self.max(term, &negated)
    }

    /// What an operation's variable was made from; empty for a plain variable.
    pub fn operands(&self, var: Var) -> &[Linear] {
        self.variables[var.index()].operation.as_ref().map_or(&[], |operation| &operation.1)
    }

    /// The usual name of an arithmetic operation. `floor` is of the first operand over the second.
    pub fn operator_name(&self, var: Var) -> Option<&'static str> {
        Some(match self.operator(var)? {
            Operator::Product => "*",
            Operator::Quotient => "quotient",
            Operator::Remainder => "remainder",
            Operator::Modulo => "modulo",
            Operator::Floor => "floor",
            Operator::Min => "min",
            Operator::Max => "max",
            _ => return None,
        })
    }

    pub fn is_product(&self, var: Var) -> bool {
        self.operator(var) == Some(Operator::Product)
    }

    /// Whether this is a product of variables, or a quotient by one.
    pub fn is_nonlinear(&self, var: Var) -> bool {
        match self.operator(var) {
            Some(Operator::Product) => true,
            Some(Operator::Quotient) => self.operands(var)[1].as_constant().is_none(),
            _ => false,
        }
    }

    /// Whether this is a bitwise operation. Shifts by a constant are linear, and do not count.
    pub fn is_bitwise(&self, var: Var) -> bool {
        use Operator::{BitAnd, BitOr, BitXor, PowerOfTwo, Shift};
        matches!(self.operator(var), Some(BitAnd | BitOr | BitXor | PowerOfTwo | Shift))
    }

    pub(crate) fn operator(&self, var: Var) -> Option<Operator> {
        self.variables[var.index()].operation.as_ref().map(|operation| operation.0)
    }

    /// The variable for this use of an operator. If stating its axioms overflows, it has none.
    pub(crate) fn operation(
        &mut self,
        operator: Operator,
        operands: &[Linear],
        sort: Sort,
        axioms: impl FnOnce(&mut Logic, &Linear) -> Option<Vec<Prop>>,
    ) -> Var {
        let key = (operator, Operands::from(operands));
        if let Some(&var) = self.operations.get(&key) {
            return var;
        }
        let var = self.var(sort);
        self.variables[var.index()].operation = Some(Box::new(key.clone()));
        self.operations.insert(key, var);
        for axiom in axioms(self, &Linear::var(var)).unwrap_or_default() {
            self.define(var, axiom);
        }
        self.variables[var.index()].built_in = self.axioms(var).len();
        var
    }

    pub(crate) fn alias(&mut self, term: &Linear) -> Var {
        let sort = self.sort_of(term);
        self.operation(Operator::Alias, std::slice::from_ref(term), sort, |logic, result| {
            Some(vec![logic.eq(result, term)])
        })
    }

    /// `⌊term/divisor⌋`, for a positive divisor.
    pub(crate) fn floor(&mut self, term: &Linear, divisor: i128) -> Linear {
        let operands = [term.clone(), Linear::constant(divisor)];
        let simple = fold(term, &operands[1], i128::checked_div_euclid);
        if let Some(simple) = simple.or_else(|| self.divide_exactly(term, &operands[1])) {
            return simple;
        }
        Linear::var(self.operation(Operator::Floor, &operands, Sort::Integer, |logic, result| {
            let rest = term.plus_scaled(-divisor, result)?;
            let (whole, tight) = (logic.integral(term), logic.at_most(&rest, divisor - 1));
            let tight = logic.implies(whole, tight);
            Some(vec![logic.at_least(&rest, 0), !logic.at_least(&rest, divisor), tight])
        }))
    }

    pub(crate) fn integral_if_all_are(&mut self, operands: &[Linear], result: &Linear) -> Prop {
        let mut cases: Vec<Prop> = operands.iter().map(|operand| !self.integral(operand)).collect();
        cases.push(self.integral(result));
        self.or(&cases)
    }

    pub(crate) fn between(&mut self, low: &Linear, term: &Linear, high: &Linear) -> Prop {
        let bounds = [self.le(low, term), self.le(term, high)];
        self.and(&bounds)
    }

    /// The quotient of an integer term by a positive constant that divides all its coefficients.
    fn divide_exactly(&self, dividend: &Linear, divisor: &Linear) -> Option<Linear> {
        let divisor = divisor.as_constant().filter(|&divisor| divisor > 0)?;
        let divide = |multiple: i128| (multiple % divisor == 0).then_some(multiple / divisor);
        if self.sort_of(dividend) == Sort::Real {
            return None;
        }
        let constant = Linear::constant(divide(dividend.constant_part())?);
        dividend.terms().iter().try_fold(constant, |sum, &(var, coefficient)| {
            sum.plus_scaled(divide(coefficient)?, &Linear::var(var))
        })
    }

    /// Unless the divisor is 0, `rest` is smaller than it and has the dividend's sign.
    fn remainder_range(
        &mut self,
        dividend: &Linear,
        divisor: &Linear,
        rest: &Linear,
    ) -> Option<Vec<Prop>> {
        let negated = divisor.checked_scale(-1)?;
        let mut axioms = Vec::new();
        for (low, high) in [(&negated, divisor), (divisor, &negated)] {
            let (applies, inside) = (self.lt(low, high), [self.lt(low, rest), self.lt(rest, high)]);
            let inside = self.and(&inside);
            axioms.push(self.implies(applies, inside));
        }
        // With a zero divisor `rest` is the dividend, so these two hold then as well.
        let upward = [!self.at_least(dividend, 0), self.at_least(rest, 0)];
        let downward = [self.at_least(dividend, 0), self.at_most(rest, 0)];
        axioms.extend([self.or(&upward), self.or(&downward)]);
        Some(axioms)
    }

    /// `result` differs from the dividend by a multiple of the divisor.
    fn congruence(&mut self, dividend: &Linear, divisor: &Linear, result: &Linear) -> Option<Prop> {
        if let Some(divisor @ 1..) = divisor.as_constant() {
            let rest = dividend.plus_scaled(-divisor, &self.floor(dividend, divisor))?;
            return Some(self.eq(result, &rest));
        }
        // Going through the remainder shares one product with `quotient`.
        let rest = self.remainder(dividend, divisor);
        let cases = [self.eq(result, &rest), self.eq(result, &rest.checked_add(divisor)?)];
        Some(self.or(&cases))
    }

    fn extreme(&mut self, operator: Operator, left: &Linear, right: &Linear) -> Linear {
        let is_min = operator == Operator::Min;
        if let Some(difference) = left.checked_sub(right).and_then(|term| term.as_constant()) {
            return if (difference <= 0) == is_min { left.clone() } else { right.clone() };
        }
        let mut operands = [left.clone(), right.clone()];
        operands.sort();
        let sort = self.common_sort(&operands);
        Linear::var(self.operation(operator, &operands, sort, |logic, result| {
            let below = operands.each_ref().map(|operand| logic.le(result, operand));
            let above = operands.each_ref().map(|operand| logic.le(operand, result));
            let (both, either) = if is_min { (below, above) } else { (above, below) };
            let integral = logic.integral_if_all_are(&operands, result);
            Some(vec![both[0], both[1], logic.or(&either), integral])
        }))
    }
}

/// The operation's value, if both operands are constants and it has one.
pub(crate) fn fold(
    left: &Linear,
    right: &Linear,
    on: impl Fn(i128, i128) -> Option<i128>,
) -> Option<Linear> {
    on(left.as_constant()?, right.as_constant()?).map(Linear::constant)
}
