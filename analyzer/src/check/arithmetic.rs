//! Arithmetic. On exact integers it is the mathematics. On numbers of unknown kind each result
//! says when it is exact, and is believed only then.

use super::object::Key;
use super::{Measure, Obj, Part, Run, Shape};
use crate::Reason;
use crate::primitives::{Rounding, Rule};
use crate::types::{Comparison, Kinds, Operator, Range};
use fencepost_theories::{Linear, Prop};

/// A term with a number beyond this is forgotten, so that nothing made from terms overflows.
const LARGEST_NUMBER: u128 = 1 << 100;

fn is_manageable(term: &Linear) -> bool {
    let mut numbers = term.terms().iter().map(|term| term.1).chain([term.constant_part()]);
    numbers.all(|number| number.unsigned_abs() <= LARGEST_NUMBER)
}

impl Run<'_> {
    pub(super) fn operate(&mut self, operator: Operator, values: &[Obj]) -> Option<Obj> {
        let identity = match operator {
            Operator::Add | Operator::BitOr | Operator::BitXor => Some(0),
            Operator::Multiply => Some(1),
            Operator::BitAnd => Some(-1),
            _ => None,
        };
        Some(match (operator, values) {
            (Operator::Length, &[value]) => self.measured(value, Measure::Length),
            (Operator::Count, &[value]) => self.measured(value, Measure::Count),
            (Operator::Car, &[pair]) => self.part(pair, Part::Car),
            (Operator::Cdr, &[pair]) => self.part(pair, Part::Cdr),
            (Operator::Length | Operator::Count | Operator::Car | Operator::Cdr, _) => return None,
            (Operator::Abs, &[value]) => self.binary(operator, value, value),
            (Operator::Subtract, &[value]) => {
                let zero = self.integer(0);
                self.binary(operator, zero, value)
            }
            (_, [first, rest @ ..]) => {
                rest.iter().fold(*first, |a, &b| self.binary(operator, a, b))
            }
            (_, []) => self.integer(identity?),
        })
    }

    /// One of a value's measures, as a value.
    pub(super) fn measured(&mut self, obj: Obj, measure: Measure) -> Obj {
        if measure == Measure::Number {
            return self.view(obj, Kinds::INTEGER);
        }
        let obj = self.underlying(obj);
        self.shared(Key::Measured(obj, measure), |run| {
            let term = run.measure(obj, measure);
            run.exact_integer(term, &[obj])
        })
    }

    fn exact_integer(&mut self, term: Linear, sources: &[Obj]) -> Obj {
        let result = self.derived(Kinds::INTEGER, sources);
        self.set_measure(result, Measure::Number, term);
        result
    }

    fn constant_of(&mut self, obj: Obj) -> Option<i128> {
        self.is_integer(obj).then(|| self.number(obj).as_constant())?
    }

    fn binary(&mut self, operator: Operator, a: Obj, b: Obj) -> Obj {
        self.shared(Key::Operation(operator, a, b), |run| {
            run.new_binary(operator, a, b).unwrap_or_else(|| run.inexact(&[a, b], Kinds::NUMBER))
        })
    }

    fn inexact(&mut self, sources: &[Obj], kinds: Kinds) -> Obj {
        let result = self.derived(kinds, sources);
        self.objects[result].blame = self.objects[result].blame.max(Reason::NotInteger);
        result
    }

    /// The operation on the operands' numbers. `None` if a coefficient overflows.
    fn ideal(&mut self, operator: Operator, a: Obj, b: Obj) -> Option<Linear> {
        let (a, b) = (self.number(a), self.number(b));
        let term = match operator {
            Operator::Add => a.checked_add(&b)?,
            Operator::Subtract => a.checked_sub(&b)?,
            Operator::Multiply => match (a.as_constant(), b.as_constant()) {
                (Some(factor), _) => b.checked_scale(factor)?,
                (_, Some(factor)) => a.checked_scale(factor)?,
                _ => self.logic.product(&a, &b),
            },
            Operator::Quotient => self.logic.quotient(&a, &b),
            Operator::Remainder => self.logic.remainder(&a, &b),
            Operator::Modulo => self.logic.modulo(&a, &b),
            Operator::Min => self.logic.min(&a, &b),
            Operator::Max => self.logic.max(&a, &b),
            Operator::Abs => self.logic.abs(&a),
            Operator::BitAnd => self.logic.bit_and(&a, &b),
            Operator::BitOr => self.logic.bit_or(&a, &b),
            Operator::BitXor => self.logic.bit_xor(&a, &b),
            Operator::Shift => self.logic.shift(&a, &b),
            Operator::Length | Operator::Count | Operator::Car | Operator::Cdr => return None,
        };
        Some(term).filter(is_manageable)
    }

    fn new_binary(&mut self, operator: Operator, a: Obj, b: Obj) -> Option<Obj> {
        let divides =
            matches!(operator, Operator::Quotient | Operator::Remainder | Operator::Modulo);
        if divides {
            let not_zero = self.outside(b, Range { least: Some(0), most: Some(0) });
            self.assume(not_zero);
        }
        if self.is_integer(a) && self.is_integer(b) {
            return Some(match self.ideal(operator, a, b) {
                Some(term) => self.exact_integer(term, &[a, b]),
                None => self.derived(Kinds::INTEGER, &[a, b]),
            });
        }
        let complex = (self.kinds(a) | self.kinds(b)) & Kinds::COMPLEX;
        let never_exact =
            [a, b].iter().any(|&it| !self.kinds(it).meets(Kinds::EXACT | Kinds::COMPLEX));
        let factor = self.constant_of(a).or(self.constant_of(b));
        match operator {
            Operator::Add | Operator::Subtract | Operator::Min | Operator::Max | Operator::Abs
                if never_exact =>
            {
                Some(self.inexact(&[a, b], Kinds::FLONUM | complex))
            }
            // `(* 0 +nan.0)` is exact.
            Operator::Multiply if never_exact => {
                let both = !(self.kinds(a) | self.kinds(b)).meets(Kinds::INTEGER);
                Some(
                    self.inexact(
                        &[a, b],
                        if both { Kinds::FLONUM | complex } else { Kinds::NUMBER },
                    ),
                )
            }
            Operator::Add | Operator::Subtract if self.is_integer(a) => {
                self.akin(operator, a, b, b)
            }
            Operator::Add | Operator::Subtract if self.is_integer(b) => {
                self.akin(operator, a, b, a)
            }
            Operator::Abs => self.akin(operator, a, a, a),
            Operator::Add | Operator::Subtract | Operator::Min | Operator::Max => {
                self.contagious(operator, a, b)
            }
            Operator::Multiply if factor.is_some_and(|factor| factor != 0) => {
                self.contagious(operator, a, b)
            }
            Operator::Multiply => self.on_integers(operator, a, b),
            _ if divides => self.division(operator, a, b),
            _ => None,
        }
    }

    /// Adding an integer, or dropping a sign, does not change the kind of a number.
    fn akin(&mut self, operator: Operator, a: Obj, b: Obj, like: Obj) -> Option<Obj> {
        let term = self.ideal(operator, a, b)?;
        let kinds = Some(self.kinds(like) & Kinds::NUMBER).filter(|&kinds| kinds != Kinds::NONE)?;
        let result = self.derived(kinds, &[a, b]);
        self.set_measure(result, Measure::Number, term);
        (self.objects[result].shape, self.objects[result].rounded) = (Shape::Akin(like), true);
        Some(result)
    }

    /// An operation whose result is exact only if its operands are.
    fn contagious(&mut self, operator: Operator, a: Obj, b: Obj) -> Option<Obj> {
        let term = self.ideal(operator, a, b)?;
        let result =
            self.derived(Kinds::REAL | (self.kinds(a) | self.kinds(b)) & Kinds::COMPLEX, &[a, b]);
        self.objects[result].rounded = true;
        let (integer, integral) = (self.may_be(result, Kinds::INTEGER), self.logic.integral(&term));
        self.set_measure(result, Measure::Number, term);
        let mut facts = vec![
            self.if_all(&[a, b], Kinds::INTEGER, integer),
            self.if_all(&[result], Kinds::INTEGER, integral),
        ];
        for (operand, other) in [(a, b), (b, a)] {
            let exact = self.may_be(operand, Kinds::EXACT | Kinds::COMPLEX);
            facts.push(self.if_all(&[result], Kinds::EXACT, exact));
            if matches!(operator, Operator::Add | Operator::Subtract) {
                let integer = self.may_be(operand, Kinds::INTEGER);
                facts.push(self.if_all(&[result, other], Kinds::INTEGER, integer));
            }
        }
        let facts = self.logic.and(&facts);
        self.assume(facts);
        Some(result)
    }

    /// An operation of which something is known only if both operands are exact integers.
    fn on_integers(&mut self, operator: Operator, a: Obj, b: Obj) -> Option<Obj> {
        let ideal = self.ideal(operator, a, b)?;
        let result =
            self.derived(Kinds::REAL | (self.kinds(a) | self.kinds(b)) & Kinds::COMPLEX, &[a, b]);
        let exact = self.is_exactly(result, &ideal);
        let fact = self.if_all(&[a, b], Kinds::INTEGER, exact);
        self.assume(fact);
        let var = self.number(result).as_var();
        self.objects.ideals.extend(var.map(|var| (var, ideal)));
        Some(result)
    }

    fn is_exactly(&mut self, obj: Obj, integer: &Linear) -> Prop {
        let number = self.number(obj);
        let facts = [self.may_be(obj, Kinds::INTEGER), self.logic.eq(&number, integer)];
        self.logic.and(&facts)
    }

    /// Inexact operands give an exact result only as in `(modulo 0 3.0)` and `(modulo 5.0 1)`.
    fn division(&mut self, operator: Operator, a: Obj, b: Obj) -> Option<Obj> {
        let result = self.on_integers(operator, a, b)?;
        let both = [self.may_be(a, Kinds::INTEGER), self.may_be(b, Kinds::INTEGER)];
        let mut cases = vec![self.logic.and(&both)];
        if self.constant_of(b).is_none_or(|divisor| divisor.abs() == 1) {
            cases.push(self.is_exactly(result, &Linear::constant(0)));
        }
        let cases = self.logic.or(&cases);
        let fact = self.if_all(&[result], Kinds::INTEGER, cases);
        self.assume(fact);
        Some(result)
    }

    /// The rules that are built from the operators. `kinds` are those of the declared result.
    pub(super) fn by_numeric_rule(
        &mut self,
        rule: Rule,
        values: &[Obj],
        kinds: Kinds,
    ) -> Option<Obj> {
        let [minus_one, one, two] = [-1, 1, 2].map(|constant| self.integer(constant));
        Some(match (rule, values) {
            (Rule::ShiftRight, &[value, by]) => self.shift_right(value, by)?,
            (Rule::BitNot, &[value]) => self.binary(Operator::Subtract, minus_one, value),
            (Rule::BitField, &[value, start, end]) => {
                let (shifted, width) =
                    (self.shift_right(value, start)?, self.binary(Operator::Subtract, end, start));
                let size = self.binary(Operator::Shift, one, width);
                self.binary(Operator::Modulo, shifted, size)
            }
            (Rule::BitSet, &[value, bit]) => {
                let shifted = self.shift_right(value, bit)?;
                self.by_numeric_rule(Rule::Parity(1), &[shifted], kinds)?
            }
            (Rule::Parity(remainder), &[value]) => {
                let (left, remainder) =
                    (self.binary(Operator::Modulo, value, two), self.integer(remainder));
                let (then, otherwise) = self.chain(Comparison::Equal, &[left, remainder]);
                self.test(then, otherwise)
            }
            (Rule::QuotientRemainder, &[a, b]) => {
                let both =
                    [Operator::Quotient, Operator::Remainder].map(|it| self.binary(it, a, b));
                self.values(&both)
            }
            (Rule::Square, &[value]) => self.binary(Operator::Multiply, value, value),
            (Rule::Power, &[base, exponent]) => self.power(base, exponent)?,
            (Rule::Divide, &[value, divisor]) => self.divide(value, divisor)?,
            (Rule::Round(_), &[value]) if self.is_integer(value) => value,
            (Rule::Round(rounding), &[value]) => self.round(rounding, value, kinds)?,
            (Rule::Convert, &[value]) => self.convert(value, kinds),
            _ => return None,
        })
    }

    fn shift_right(&mut self, value: Obj, by: Obj) -> Option<Obj> {
        let left = self.operate(Operator::Subtract, &[by])?;
        Some(self.binary(Operator::Shift, value, left))
    }

    fn power(&mut self, base: Obj, exponent: Obj) -> Option<Obj> {
        match (self.constant_of(base), self.constant_of(exponent)) {
            (Some(base), Some(exponent)) => {
                let power = base.checked_pow(u32::try_from(exponent).ok()?)?;
                return (power.unsigned_abs() <= LARGEST_NUMBER).then(|| self.integer(power));
            }
            (_, Some(2)) if self.is_integer(base) => {
                return Some(self.binary(Operator::Multiply, base, base));
            }
            (Some(2), _) => {}
            _ => return None,
        }
        let result = self.derived(Kinds::NUMBER, &[exponent]);
        let number = self.number(exponent);
        let power = self.logic.shift(&Linear::constant(1), &number);
        let cases = [
            self.outside(exponent, Range { least: Some(0), most: None }),
            self.is_exactly(result, &power),
        ];
        let fact = self.logic.or(&cases);
        self.assume(fact);
        Some(result)
    }

    /// Exact division by a constant.
    fn divide(&mut self, value: Obj, divisor: Obj) -> Option<Obj> {
        let divisor = self.constant_of(divisor).filter(|&divisor| divisor != 0)?;
        if !self.kinds(value).meets(Kinds::EXACT) {
            return None;
        }
        let kinds =
            if self.kinds(value).within(Kinds::EXACT) { Kinds::EXACT } else { Kinds::NUMBER };
        let result = self.inexact(&[value], kinds);
        let (quotient, dividend) = (self.number(result), self.number(value));
        let scaled = quotient.checked_scale(divisor)?;
        let exact = [self.may_be(result, Kinds::EXACT), self.logic.eq(&scaled, &dividend)];
        let (exact, fractional) = (self.logic.and(&exact), !self.logic.integral(&quotient));
        let was_exact = self.may_be(value, Kinds::EXACT);
        let facts = [
            self.if_all(&[value], Kinds::EXACT, exact),
            self.if_all(&[result], Kinds::EXACT, was_exact),
            self.if_all(&[result], Kinds::FRACTION, fractional),
        ];
        facts.into_iter().for_each(|fact| self.assume(fact));
        Some(result)
    }

    fn round(&mut self, rounding: Rounding, value: Obj, kinds: Kinds) -> Option<Obj> {
        let stays_exact = self.kinds(value).within(Kinds::EXACT);
        let result = self
            .inexact(&[value], if stays_exact { Kinds::INTEGER } else { kinds & !Kinds::FRACTION });
        let (whole, real, zero) = (self.number(result), self.number(value), Linear::constant(0));
        let (below, above) = (whole.checked_offset(-1)?, whole.checked_offset(1)?);
        let (at_most, at_least) = (self.logic.le(&whole, &real), self.logic.le(&real, &whole));
        let side = match rounding {
            Rounding::Down => at_most,
            Rounding::Up => at_least,
            Rounding::Nearest => Prop::TRUE,
            Rounding::TowardZero => {
                let negative = self.logic.lt(&real, &zero);
                let sides =
                    [self.logic.implies(negative, at_least), self.logic.or(&[negative, at_most])];
                self.logic.and(&sides)
            }
        };
        let near = [
            side,
            self.logic.lt(&below, &real),
            self.logic.lt(&real, &above),
            self.logic.integral(&whole),
        ];
        let cases =
            [self.logic.and(&near), self.may_mislead(value), self.may_be(value, Kinds::NAN)];
        let integer = self.may_be(result, Kinds::INTEGER);
        let facts = [self.logic.or(&cases), self.if_all(&[value], Kinds::EXACT, integer)];
        facts.into_iter().for_each(|fact| self.assume(fact));
        Some(result)
    }

    fn convert(&mut self, value: Obj, kinds: Kinds) -> Obj {
        let number = self.number(value);
        if self.kinds(value).within(Kinds::DISCRETE) {
            let kind = if kinds.meets(Kinds::INTEGER) { Kinds::INTEGER } else { kinds };
            let result = self.derived(kind, &[value]);
            self.set_measure(result, Measure::Number, number);
            return result;
        }
        let result = self.inexact(&[value], kinds);
        let converted = self.number(result);
        let cases = [self.logic.eq(&converted, &number), self.may_mislead(value)];
        let (integer, fractional) =
            (self.may_be(result, Kinds::INTEGER), !self.logic.integral(&converted));
        let facts = [
            self.logic.or(&cases),
            self.if_all(&[value], Kinds::INTEGER, integer),
            self.if_all(&[result], Kinds::FRACTION, fractional),
        ];
        facts.into_iter().for_each(|fact| self.assume(fact));
        result
    }
}
