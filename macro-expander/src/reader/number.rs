//! Racket's grammar of numbers: radix and exactness prefixes, fractions, `#` for a digit,
//! exponents, infinities, and rectangular and polar complex numbers.

use crate::program::Number;
use crate::syntax::Datum;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// Bounds the arithmetic on one literal: `#e1e999999999` would fill the memory.
const MAX_DIGITS: usize = 10_000;

/// A real number as written: `whole.fraction / denominator`, times the radix to the `exponent`.
#[derive(Clone, Copy, Default)]
struct Real<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    denominator: Option<&'a str>,
    exponent: i64,
    /// An infinity or NaN, without its sign.
    special: Option<f64>,
    looks_inexact: bool,
    extflonum: bool,
}

#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    /// As a prefix or the language demands.
    exact: Option<bool>,
}

/// `None` if `text` is not written as a number. An error says why such a number has no value.
pub(super) fn parse(text: &str, exact_decimals: bool) -> Result<Option<Datum>, &'static str> {
    if let Ok(integer) = text.parse() {
        return Ok(Some(Datum::Number(Number::Integer(integer))));
    }
    // Most words that start like a number are names such as `-`, `->` and `...`.
    if matches!(text.as_bytes(), [_] | [b'-', b'>', ..] | [b'.', b'.', ..]) {
        return Ok(None);
    }
    let lowered = text.to_ascii_lowercase();
    let Some((mut notation, body)) = prefixes(&lowered) else { return Ok(None) };
    if exact_decimals && !body.contains("inf.") && !body.contains("nan.") {
        notation.exact.get_or_insert(true);
    }
    if let Some((Real { extflonum: true, .. }, "")) = notation.real(body) {
        return Ok(Some(Datum::Other(text.into())));
    }
    Ok(notation.complex(body).transpose()?.map(Datum::Number))
}

fn prefixes(mut text: &str) -> Option<(Notation, &str)> {
    let (mut radix, mut exact) = (None, None);
    while let [b'#', letter, ..] = text.as_bytes() {
        let repeated = match letter {
            b'e' | b'i' => exact.replace(*letter == b'e').is_some(),
            b'b' => radix.replace(2).is_some(),
            b'o' => radix.replace(8).is_some(),
            b'd' => radix.replace(10).is_some(),
            b'x' => radix.replace(16).is_some(),
            _ => return None,
        };
        text = text.get(2..).filter(|_| !repeated)?;
    }
    Some((Notation { radix: radix.unwrap_or(10), exact }, text))
}

impl Notation {
    fn complex(self, text: &str) -> Option<Result<Number, &'static str>> {
        let zero = Real { whole: "0", ..Real::default() };
        let (first, second, polar) = match (self.imaginary(text), self.real(text)) {
            (Some(imaginary), _) => (zero, imaginary, false),
            (None, Some((real, ""))) => return Some(self.value(real)),
            (None, Some((real, rest))) => match rest.strip_prefix('@') {
                Some(angle) => (real, self.real(angle).filter(|it| it.1.is_empty())?.0, true),
                None => (real, self.imaginary(rest)?, false),
            },
            (None, None) => return None,
        };
        if first.extflonum || second.extflonum {
            return None;
        }
        Some(self.value(first).and_then(|first| {
            let exact_zero = Number::Integer(0);
            let is_real = self.value(second)? == exact_zero || (polar && first == exact_zero);
            Ok(if is_real { first } else { Number::Complex })
        }))
    }

    fn imaginary(self, text: &str) -> Option<Real<'_>> {
        match text.strip_suffix('i').filter(|text| text.starts_with(['+', '-']))? {
            "+" | "-" => Some(Real { whole: "1", ..Real::default() }),
            signed => Some(self.real(signed).filter(|(_, rest)| rest.is_empty())?.0),
        }
    }

    /// The real number that `text` starts with, and what is left.
    fn real(self, text: &str) -> Option<(Real<'_>, &str)> {
        let mut real = Real { negative: text.starts_with('-'), ..Real::default() };
        let signed = text.strip_prefix(['+', '-']);
        for (name, value) in [("inf.", f64::INFINITY), ("nan.", f64::NAN)] {
            let Some(precision) = signed.and_then(|text| text.strip_prefix(name)) else { continue };
            let extflonum = precision.starts_with('t');
            let real = Real { special: Some(value), looks_inexact: true, extflonum, ..real };
            return Some((real, precision.strip_prefix(['0', 'f', 't'])?));
        }
        let unsigned = signed.unwrap_or(text);
        let mut rest;
        (real.whole, rest) = self.padded_digits(unsigned);
        if let Some(after) = rest.strip_prefix('.') {
            (real.fraction, rest) = if real.whole.ends_with('#') || after.starts_with('#') {
                after.split_at(after.len() - after.trim_start_matches('#').len())
            } else {
                self.padded_digits(after)
            };
        } else if let Some(after) = rest.strip_prefix('/') {
            let (denominator, after) = self.padded_digits(after);
            (real.denominator, rest) = (Some(denominator), after);
        }
        let is_digit = |char: char| char.is_digit(self.radix);
        if !(real.whole.starts_with(is_digit) || real.fraction.starts_with(is_digit))
            || real.denominator == Some("")
        {
            return None;
        }
        real.looks_inexact = unsigned[..unsigned.len() - rest.len()].contains(['.', '#']);
        if let Some(exponent) = rest.strip_prefix(['e', 'd', 'f', 's', 'l', 't']) {
            (real.looks_inexact, real.extflonum) = (true, rest.starts_with('t'));
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            rest = unsigned.trim_start_matches(is_digit);
            let digits =
                Some(&unsigned[..unsigned.len() - rest.len()]).filter(|it| !it.is_empty())?;
            let size = i64::from(u32::from_str_radix(digits, self.radix).unwrap_or(u32::MAX));
            real.exponent = if exponent.starts_with('-') { -size } else { size };
        }
        Some((real, rest))
    }

    /// Splits after some digits and the `#`s that follow them.
    fn padded_digits(self, text: &str) -> (&str, &str) {
        let rest = text.trim_start_matches(|char: char| char.is_digit(self.radix));
        let rest = if rest.len() < text.len() { rest.trim_start_matches('#') } else { rest };
        text.split_at(text.len() - rest.len())
    }

    fn value(self, real: Real) -> Result<Number, &'static str> {
        let exact = self.exact.unwrap_or(!real.looks_inexact);
        let float = |size: f64| Ok(Number::Float(if real.negative { -size } else { size }));
        if let Some(special) = real.special {
            return if exact { Err("no exact representation") } else { float(special) };
        }
        let digits = [real.whole, real.fraction].concat().replace('#', "0");
        let scale = real.exponent - real.fraction.len() as i64;
        let denominator = real.denominator.unwrap_or("1").replace('#', "0");
        if !exact && self.radix == 10 && real.denominator.is_none() {
            return float(format!("{digits}e{scale}").parse().map_err(|_| "bad digits")?);
        }
        if denominator.bytes().all(|digit| digit == b'0') {
            let is_zero = digits.bytes().all(|digit| digit == b'0');
            let padded =
                real.denominator.is_some_and(|it| it.ends_with('#')) || real.whole.ends_with('#');
            let quotient = if is_zero { f64::NAN } else { f64::INFINITY };
            return if padded && !exact { float(quotient) } else { Err("division by zero") };
        }
        let significant = digits.trim_start_matches('0').len();
        if significant == 0 {
            return if exact { Ok(Number::Integer(0)) } else { float(0.0) };
        }
        if exact && real.denominator.is_none() && scale >= 0 && significant as i64 + scale > 65 {
            return Ok(Number::Big { negative: real.negative, unsigned: None });
        }
        if exact && significant as i64 + scale <= 0 {
            return Ok(Number::Fraction);
        }
        if digits.len().max(denominator.len()).max(scale.unsigned_abs() as usize) > MAX_DIGITS {
            return Err("too many digits");
        }
        let integer = |digits: &str| BigInt::parse_bytes(digits.as_bytes(), self.radix);
        let (numerator, denominator) =
            integer(&digits).zip(integer(&denominator)).ok_or("bad digits")?;
        let power = BigInt::from(self.radix).pow(scale.unsigned_abs() as u32);
        let (numerator, denominator) = match scale {
            0.. => (numerator * power, denominator),
            _ => (numerator, denominator * power),
        };
        if !exact {
            return float(
                BigRational::new_raw(numerator, denominator).to_f64().unwrap_or(f64::NAN),
            );
        }
        if !(&numerator % &denominator).is_zero() {
            return Ok(Number::Fraction);
        }
        let whole = if real.negative { -numerator } else { numerator } / denominator;
        let unsigned = whole.to_u64().and_then(std::num::NonZeroU64::new);
        let big = Number::Big { negative: whole.is_negative(), unsigned };
        Ok(whole.to_i64().map_or(big, Number::Integer))
    }
}
