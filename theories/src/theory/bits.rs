//! Bitwise operations on unbounded two's complement integers.
//!
//! Axioms give each its first bounds, and reduce them all to `a & b` and `2^n`. When the model
//! gets one of those two wrong, this theory tries linear lemmas, and bit-blasting as a last resort.

use rustc_hash::FxHashSet;

use super::blast;
use super::simplex::Simplex;
use super::{Fit, Shared, Theory};
use crate::budget::Limited;
use crate::linear::{Linear, Var};
use crate::logic::{Logic, Prop};
use crate::operation::Operator;
use crate::search::Origin;

const MAX_ROUNDS: usize = 96;
/// Lemmas about single points prove little, but often lead straight to an exact model.
const MAX_POINT_ROUNDS: usize = 3;
const MAX_EXPONENT: i128 = 72;
/// A constant mask is spelt out in divisions if its bits change at most this often.
const MAX_MASK_EDGES: u32 = 4;

#[derive(Default)]
pub(super) struct Bits {
    /// The conjunctions whose constant mask has been spelt out.
    spelt_out: FxHashSet<Var>,
    rounds: usize,
    point_rounds: usize,
}

/// A term and its value in the model.
struct Valued {
    term: Linear,
    value: i128,
}

impl Valued {
    fn new(term: &Linear, numbers: &Simplex) -> Option<Valued> {
        Some(Valued { value: numbers.evaluate(term).ok()?.as_integer()?, term: term.clone() })
    }
}

/// `result = left & right`.
struct And {
    var: Var,
    result: Valued,
    left: Valued,
    right: Valued,
}

/// `result = 2^max(exponent, 0)`.
struct Power {
    result: Valued,
    exponent: Valued,
}

impl Theory for Bits {
    fn clear(&mut self) {
        *self = Self::default();
    }

    fn refine(&mut self, logic: &mut Logic, shared: &mut Shared) -> Limited<Fit> {
        if !shared.numbers.vars().iter().any(|&var| logic.is_bitwise(var)) {
            return Ok(Fit::Exact);
        }
        let operations = operations(logic, &shared.numbers).filter(|_| shared.options.bits);
        let Some((ands, powers)) = operations else { return Ok(Fit::Approximate) };
        let wrong: Vec<&And> = ands.iter().filter(|and| !and.is_right()).collect();
        if wrong.is_empty() && powers.iter().all(Power::is_right) {
            return Ok(Fit::Exact);
        }
        if self.rounds == MAX_ROUNDS {
            return Ok(Fit::Approximate);
        }
        self.rounds += 1;
        shared.budget.spend((1 + powers.len()) * (ands.len() + powers.len()))?;

        for power in powers.iter().filter(|power| !power.is_right()) {
            power.learn_steps(logic, shared);
            for other in &powers {
                power.learn_order(other, logic, shared);
                other.learn_order(power, logic, shared);
            }
        }
        for and in &wrong {
            and.learn_width(&powers, logic, shared);
        }
        if shared.lemmas.is_empty() {
            for and in wrong.iter().filter(|and| self.spelt_out.insert(and.var)) {
                and.learn_mask(logic, shared);
            }
        }
        if shared.lemmas.is_empty() && self.point_rounds < MAX_POINT_ROUNDS {
            self.point_rounds += 1;
            wrong.iter().for_each(|and| and.learn_point(logic, shared));
        }
        if shared.lemmas.is_empty()
            && !wrong.is_empty()
            && let Some(core) = blast::refute(logic, shared)?
        {
            shared.learn(core.into_iter().map(|literal| !literal), Origin::Bits);
        }
        Ok(Fit::Approximate)
    }
}

/// `None` if some operand's value overflows.
fn operations(logic: &Logic, numbers: &Simplex) -> Option<(Vec<And>, Vec<Power>)> {
    let (mut ands, mut powers) = (Vec::new(), Vec::new());
    for &var in numbers.vars() {
        let result = || Valued::new(&Linear::var(var), numbers);
        let operand = |position: usize| Valued::new(&logic.operands(var)[position], numbers);
        match logic.operator(var) {
            Some(Operator::BitAnd) => {
                ands.push(And { var, result: result()?, left: operand(0)?, right: operand(1)? });
            }
            Some(Operator::PowerOfTwo) => {
                powers.push(Power { result: result()?, exponent: operand(0)? });
            }
            _ => {}
        }
    }
    Some((ands, powers))
}

/// The least `n` with `value < 2^n`, for a value that is not negative.
fn bit_length(value: i128) -> i128 {
    (i128::BITS - value.leading_zeros()).into()
}

impl And {
    fn is_right(&self) -> bool {
        self.result.value == self.left.value & self.right.value
    }

    /// If `a` and `b` are natural and below a power of two, so is `a | b = a + b - (a & b)`.
    fn learn_width(&self, powers: &[Power], logic: &mut Logic, shared: &mut Shared) -> Option<()> {
        let (left, right) = (&self.left, &self.right);
        let largest = left.value.max(right.value);
        if left.value.min(right.value) < 0 || bit_length(largest) > MAX_EXPONENT {
            return None;
        }
        let union = left.term.checked_add(&right.term)?.checked_sub(&self.result.term)?;
        let union_value = (left.value + right.value).checked_sub(self.result.value)?;
        let next = 1 << bit_length(largest);
        let constant = Valued { term: Linear::constant(next), value: next };
        for limit in powers.iter().map(|power| &power.result).chain([&constant]) {
            if largest < limit.value && limit.value <= union_value {
                let mut cases = vec![logic.lt(&union, &limit.term)];
                for operand in [&left.term, &right.term] {
                    cases.extend([!logic.at_least(operand, 0), !logic.lt(operand, &limit.term)]);
                }
                shared.learn(cases, Origin::Bits);
            }
        }
        Some(())
    }

    /// Bits `i..j` of `a` are worth `2^i·⌊a/2^i⌋ - 2^j·⌊a/2^j⌋`.
    fn learn_mask(&self, logic: &mut Logic, shared: &mut Shared) -> Option<()> {
        let (mask, other) = match self.left.term.as_constant() {
            Some(mask) => (mask, &self.right.term),
            None => (self.right.term.as_constant()?, &self.left.term),
        };
        let edges = mask ^ mask.checked_mul(2)?;
        if edges.count_ones() > MAX_MASK_EDGES || bit_length(edges) > MAX_EXPONENT {
            return None;
        }
        let mut sum = Linear::constant(0);
        for weight in (0..MAX_EXPONENT).map(|bit| 1 << bit).filter(|weight| edges & weight != 0) {
            let signed = if mask & weight != 0 { weight } else { -weight };
            sum = sum.plus_scaled(signed, &logic.floor(other, weight))?;
        }
        shared.learn([logic.eq(&self.result.term, &sum)], Origin::Bits);
        Some(())
    }

    fn learn_point(&self, logic: &mut Logic, shared: &mut Shared) {
        let right = self.left.value & self.right.value;
        let mut cases: Vec<Prop> = vec![if self.result.value < right {
            logic.at_least(&self.result.term, right)
        } else {
            logic.at_most(&self.result.term, right)
        }];
        for Valued { term, value } in [&self.left, &self.right] {
            cases.extend([!logic.at_most(term, *value), !logic.at_least(term, *value)]);
        }
        shared.learn(cases, Origin::Bits);
    }
}

impl Power {
    fn is_right(&self) -> bool {
        self.exponent.value <= MAX_EXPONENT && self.result.value == 1 << self.exponent.value.max(0)
    }

    /// Monotonicity, against constant exponents near the model's exponent and its result.
    fn learn_steps(&self, logic: &mut Logic, shared: &mut Shared) {
        let (result, exponent) = (&self.result, &self.exponent);
        let length = bit_length(result.value.max(1));
        for step in [exponent.value, length, length - 1].map(|step| step.clamp(0, MAX_EXPONENT)) {
            let power = 1 << step;
            if exponent.value <= step && result.value > power {
                let cases =
                    [logic.at_most(&result.term, power), !logic.at_most(&exponent.term, step)];
                shared.learn(cases, Origin::Bits);
            }
            if exponent.value >= step && result.value < power {
                let cases =
                    [logic.at_least(&result.term, power), !logic.at_least(&exponent.term, step)];
                shared.learn(cases, Origin::Bits);
            }
        }
    }

    /// Monotonicity, against another power: a larger positive exponent at least doubles it.
    fn learn_order(&self, other: &Power, logic: &mut Logic, shared: &mut Shared) -> Option<()> {
        let (low, high) = (&self.exponent, &other.exponent);
        if low.value <= high.value && self.result.value > other.result.value {
            let ordered = logic.le(&self.result.term, &other.result.term);
            shared.learn([ordered, !logic.le(&low.term, &high.term)], Origin::Bits);
        }
        if (0..high.value).contains(&low.value) && self.result.value > other.result.value / 2 {
            let doubled = logic.le(&self.result.term.checked_scale(2)?, &other.result.term);
            let (natural, less) = (logic.at_least(&low.term, 0), logic.lt(&low.term, &high.term));
            shared.learn([doubled, !natural, !less], Origin::Bits);
        }
        Some(())
    }
}
