//! Arithmetic on the integers that fit 64 bits, and comparison of flonums.

use super::{Machine, Outcome, UNSUPPORTED, Value};
use crate::program::Number::{self, Big, Complex, Float, Integer};
use std::cmp::Ordering;

pub fn has_type(predicate: &str, value: Value) -> Option<bool> {
    let number = if let Value::Number(number) = value { Some(number) } else { None };
    let is = |test: fn(Number) -> bool| number.is_some_and(test);
    Some(match predicate {
        "number?" => number.is_some(),
        "real?" => is(|it| it != Complex),
        "flonum?" => is(|it| matches!(it, Float(_))),
        "integer?" => is(|it| match it {
            Float(value) => value.fract() == 0.0,
            _ => matches!(it, Integer(_) | Big { .. }),
        }),
        "exact-integer?" => is(|it| matches!(it, Integer(_) | Big { .. })),
        "exact-nonnegative-integer?" | "natural?" => {
            is(|it| matches!(it, Integer(0..) | Big { negative: false, .. }))
        }
        "exact-positive-integer?" => {
            is(|it| matches!(it, Integer(1..) | Big { negative: false, .. }))
        }
        "byte?" => is(|it| matches!(it, Integer(0..=255))),
        _ => return None,
    })
}

impl<'a> Machine<'a> {
    pub(super) fn number_primitive(
        &mut self,
        name: &'static str,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        if let "=" | "<" | "<=" | ">" | ">=" = name {
            return compare(name, arguments).map(Value::Boolean);
        }
        let numbers = arguments.iter().map(|it| it.to_integer()).collect::<Outcome<Vec<_>>>()?;
        let fold = |first: i64, rest: &[i64], step: fn(i64, i64) -> Option<i64>| {
            rest.iter().copied().try_fold(first, step)
        };
        let result = match (name, &numbers[..]) {
            ("zero?", &[n]) => return Ok(Value::Boolean(n == 0)),
            ("positive?", &[n]) => return Ok(Value::Boolean(n > 0)),
            ("negative?", &[n]) => return Ok(Value::Boolean(n < 0)),
            ("even?", &[n]) => return Ok(Value::Boolean(n % 2 == 0)),
            ("odd?", &[n]) => return Ok(Value::Boolean(n % 2 != 0)),
            ("exact?", [_]) => return Ok(Value::Boolean(true)),
            ("range", &[end]) => return self.range(0, end, 1),
            ("range", &[start, end]) => return self.range(start, end, 1),
            ("range", &[start, end, step]) => return self.range(start, end, step),
            ("+", all) => fold(0, all, i64::checked_add),
            ("*", all) => fold(1, all, i64::checked_mul),
            ("-", &[n]) => n.checked_neg(),
            ("-", [first, rest @ ..]) => fold(*first, rest, i64::checked_sub),
            ("add1", &[n]) => n.checked_add(1),
            ("sub1", &[n]) => n.checked_sub(1),
            ("abs", &[n]) => n.checked_abs(),
            ("min", all) => all.iter().copied().min(),
            ("max", all) => all.iter().copied().max(),
            ("/", &[a, b]) if a.checked_rem(b) == Some(0) => a.checked_div(b),
            ("quotient", &[a, b]) => a.checked_div(b),
            ("remainder", &[a, b]) => a.checked_rem(b),
            ("modulo", &[a, b]) => {
                a.checked_rem(b).map(|r| if r != 0 && (r < 0) != (b < 0) { r + b } else { r })
            }
            ("expt", &[base, power]) => {
                u32::try_from(power).ok().and_then(|it| base.checked_pow(it))
            }
            ("bitwise-and", all) => fold(-1, all, |a, b| Some(a & b)),
            ("bitwise-ior", all) => fold(0, all, |a, b| Some(a | b)),
            ("arithmetic-shift", &[n, by @ 0..63]) => n.checked_mul(1 << by),
            ("arithmetic-shift", &[n, by @ -63..0]) => Some(n >> -by),
            _ => None,
        };
        result.map(Value::integer).ok_or(UNSUPPORTED)
    }

    fn range(&mut self, start: i64, end: i64, step: i64) -> Outcome<Value<'a>> {
        let (mut numbers, mut next) = (Vec::new(), start);
        while if step < 0 { next > end } else { next < end } {
            self.fuel.burn(1)?;
            numbers.push(Value::integer(next));
            next = next.saturating_add(step);
        }
        self.list(&numbers)
    }
}

fn compare(comparison: &str, numbers: &[Value]) -> Outcome<bool> {
    let mut holds = true;
    for pair in numbers.windows(2) {
        let order = match pair {
            [Value::Number(Integer(a)), Value::Number(Integer(b))] => a.partial_cmp(b),
            [Value::Number(Float(a)), Value::Number(Float(b))] => a.partial_cmp(b),
            _ => return Err(UNSUPPORTED),
        };
        holds &= order.is_some_and(|order| match order {
            Ordering::Less => comparison.contains('<'),
            Ordering::Equal => comparison.contains('='),
            Ordering::Greater => comparison.contains('>'),
        });
    }
    Ok(holds)
}
