//! Bit-blasting: the assumptions about integers of known, small range go to a SAT solver.
//!
//! Leaving an assumption out only loses refutations. A variable's width rests on the assumptions
//! that gave its range, so they are part of every refutation; without them, what holds of a byte
//! would be learned of every integer.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::Shared;
use super::circuit::{Circuit, Word};
use super::simplex::{Bound, Side};
use crate::budget::Limited;
use crate::linear::{Linear, Var};
use crate::logic::{Logic, Prop};
use crate::operation::Operator;

/// Variables that may be this large or larger are left out.
const MAX_MAGNITUDE: u128 = 1 << 34;
const MAX_RANGE_PASSES: usize = 12;

/// `term ≥ 0`, over integers.
struct Inequality {
    term: Linear,
    reasons: SmallVec<[Prop; 4]>,
}

/// One end of a variable's range, and the inequalities that imply it.
struct Limit {
    value: i128,
    support: Vec<usize>,
}

#[derive(Default)]
struct Ranges(BTreeMap<Var, [Option<Limit>; 2]>);

/// Assumptions that cannot all hold, given what the bitwise operations mean.
pub(super) fn refute(logic: &Logic, shared: &mut Shared) -> Limited<Option<Vec<Prop>>> {
    let bounds = shared.numbers.bounds_in_force();
    let inequalities: Vec<Inequality> =
        bounds.filter_map(|b| inequality(logic, b, shared)).collect();
    let mut ranges = Ranges::default();
    for _ in 0..MAX_RANGE_PASSES {
        shared.budget.spend(inequalities.len())?;
        if !ranges.narrow(&inequalities) {
            break;
        }
    }

    let mut blaster = Blaster { ranges: &ranges, circuit: Circuit::new(), words: BTreeMap::new() };
    for &var in shared.numbers.vars() {
        blaster.require_meaning(logic, var);
        shared.budget.spend(blaster.circuit.take_gate_count())?;
    }
    if blaster.words.is_empty() {
        return Ok(None);
    }

    let mut waiting: Vec<usize> = (0..inequalities.len()).collect();
    let (mut included, mut assumptions) = (Vec::new(), Vec::new());
    while let Some(at) = waiting.iter().position(|&i| blaster.touches(&inequalities[i].term)) {
        let index = waiting.swap_remove(at);
        if let Some(word) = blaster.word(&inequalities[index].term) {
            included.push(index);
            assumptions.push(word.is_natural());
        }
        shared.budget.spend(1 + blaster.circuit.take_gate_count())?;
    }

    let Some(core) = blaster.circuit.refute(&assumptions, &mut shared.budget)? else {
        return Ok(None);
    };
    let widths = blaster.words.keys().flat_map(|var| ranges.0[var].iter().flatten());
    let used = core.iter().map(|&at| &included[at]).chain(widths.flat_map(|limit| &limit.support));
    Ok(Some(used.flat_map(|&index| &inequalities[index].reasons).copied().collect()))
}

fn inequality(logic: &Logic, bound: &Bound, shared: &Shared) -> Option<Inequality> {
    let subject = shared.numbers.term(logic, bound.column);
    let integrality = subject.vars().map(|var| shared.integrality.reason(logic, var));
    let reasons = integrality.chain([Some(bound.literal)]).collect::<Option<_>>()?;
    let limit = Linear::constant(bound.limit.as_integer()?);
    let term = match bound.side {
        Side::Lower => subject.checked_sub(&limit)?,
        Side::Upper => limit.checked_sub(&subject)?,
    };
    Some(Inequality { term, reasons })
}

impl Ranges {
    fn limit(&self, var: Var, side: Side) -> Option<&Limit> {
        self.0.get(&var)?[side as usize].as_ref()
    }

    /// The end of a variable's range at which its multiple is greatest.
    fn maximiser(&self, var: Var, coefficient: i128) -> Option<&Limit> {
        self.limit(var, if coefficient > 0 { Side::Upper } else { Side::Lower })
    }

    /// The greatest value of the term, leaving out one variable if given.
    fn greatest(&self, term: &Linear, skipped: Option<Var>) -> Option<i128> {
        let mut others = term.terms().iter().filter(|term| Some(term.0) != skipped);
        others.try_fold(term.constant_part(), |sum, &(var, coefficient)| {
            sum.checked_add(coefficient.checked_mul(self.maximiser(var, coefficient)?.value)?)
        })
    }

    /// One pass of interval propagation. Returns whether any range shrank.
    fn narrow(&mut self, inequalities: &[Inequality]) -> bool {
        let mut shrank = false;
        for (index, Inequality { term, .. }) in inequalities.iter().enumerate() {
            for var in term.vars() {
                shrank |= self.narrow_var(index, term, var).is_some();
            }
        }
        shrank
    }

    fn narrow_var(&mut self, index: usize, term: &Linear, var: Var) -> Option<()> {
        let coefficient = term.coefficient(var);
        let room = self.greatest(term, Some(var))?.div_euclid(coefficient.checked_abs()?);
        let (side, value) =
            if coefficient > 0 { (Side::Lower, room.checked_neg()?) } else { (Side::Upper, room) };
        let is_tighter = |old: &Limit| match side {
            Side::Lower => value > old.value,
            Side::Upper => value < old.value,
        };
        if value.unsigned_abs() >= MAX_MAGNITUDE || !self.limit(var, side).is_none_or(is_tighter) {
            return None;
        }
        let mut support = vec![index];
        for &(other, coefficient) in term.terms().iter().filter(|term| term.0 != var) {
            support.extend(&self.maximiser(other, coefficient)?.support);
        }
        support.sort_unstable();
        support.dedup();
        self.0.entry(var).or_default()[side as usize] = Some(Limit { value, support });
        Some(())
    }

    /// How many bits, the sign included, hold every value of the term.
    fn width(&self, term: &Linear) -> Option<usize> {
        let (above, below) =
            (self.greatest(term, None)?, self.greatest(&term.checked_scale(-1)?, None)?);
        let magnitude = above.unsigned_abs().max(below.unsigned_abs());
        Some((u128::BITS - magnitude.leading_zeros()) as usize + 1)
    }
}

struct Blaster<'a> {
    ranges: &'a Ranges,
    circuit: Circuit,
    words: BTreeMap<Var, Word>,
}

impl Blaster<'_> {
    fn touches(&self, term: &Linear) -> bool {
        term.vars().any(|var| self.words.contains_key(&var))
    }

    /// Ties the result of an and, or or xor to its operands, if all three have a width.
    fn require_meaning(&mut self, logic: &Logic, var: Var) -> Option<()> {
        let gate = match logic.operator(var)? {
            Operator::BitAnd => Circuit::and,
            Operator::BitOr => Circuit::or,
            Operator::BitXor => Circuit::xor,
            _ => return None,
        };
        let (result, operands) = (Linear::var(var), logic.operands(var));
        if [&result].into_iter().chain(operands).any(|term| self.ranges.width(term).is_none()) {
            return None;
        }
        let (result, left, right) =
            (self.word(&result)?, self.word(&operands[0])?, self.word(&operands[1])?);
        self.circuit.require_bitwise(&result, gate, &left, &right);
        Some(())
    }

    /// `None` if the term has no known width. Sums may wrap on the way, as the total fits.
    fn word(&mut self, term: &Linear) -> Option<Word> {
        let width = self.ranges.width(term)?;
        let mut sum = self.circuit.constant(term.constant_part(), width);
        for &(var, coefficient) in term.terms() {
            if !self.words.contains_key(&var) {
                let natural = self.ranges.limit(var, Side::Lower)?.value >= 0;
                let word = self.circuit.input(self.ranges.width(&Linear::var(var))?, natural);
                self.words.insert(var, word);
            }
            self.circuit.add_multiple(&mut sum, coefficient, &self.words[&var]);
        }
        Some(sum)
    }
}
