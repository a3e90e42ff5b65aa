//! Products. Arithmetic treats each monomial as a free variable; when its model gets one wrong,
//! this theory adds lemmas that the model violates.
//!
//! Every lemma is the rule of signs, `a ≥ 0 ∧ b ≥ 0 → a·b ≥ 0`, multiplied out. The rest of the
//! file only picks `a` and `b`.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::simplex::{Side, Simplex};
use super::{Fit, Shared, Theory};
use crate::budget::Limited;
use crate::linear::{Linear, Var};
use crate::logic::{Logic, Prop};
use crate::operation::Operator;
use crate::polynomial::Factors;
use crate::rational::{Rational, Value};
use crate::search::Origin;

const MAX_ROUNDS: usize = 48;
/// Tangents rarely finish a proof, but a few steer the search to an exact model.
const MAX_TANGENT_ROUNDS: usize = 4;
const MAX_LEMMAS_PER_ROUND: usize = 12;
/// How many monomials lemmas may add to a query.
const MAX_NEW_MONOMIALS: usize = 24;
/// Multiplying by larger bounds would soon overflow the tableau.
const MAX_BOUND: u128 = 1 << 40;

#[derive(Default)]
pub(super) struct Products {
    monomials: Vec<(Var, Factors)>,
    by_factors: FxHashMap<Factors, Var>,
    /// How many of the query's variables have been looked at.
    scanned: usize,
    /// How many monomials the query had before any lemma.
    original: usize,
    learned: FxHashSet<[Prop; 3]>,
    /// The negated premises of those lemmas. Multiplying by bounds that came from them would
    /// crawl from `x ≥ 1` to `x ≥ 2` and on for ever.
    escapes: FxHashSet<Prop>,
    rounds: usize,
    tangent_rounds: usize,
}

type Pairs = Vec<(Linear, Linear)>;

impl Theory for Products {
    fn clear(&mut self) {
        if self.monomials.is_empty() {
            self.scanned = 0;
        } else {
            *self = Self::default();
        }
    }

    fn refine(&mut self, logic: &mut Logic, shared: &mut Shared) -> Limited<Fit> {
        self.scan(logic, &shared.numbers);
        let numbers = &shared.numbers;
        let wrong: Vec<(Var, Factors)> = (self.monomials.iter())
            .filter(|(var, factors)| true_value(numbers, factors) != numbers.value(*var))
            .cloned()
            .collect();
        if wrong.is_empty() {
            return Ok(Fit::Exact);
        }
        if !shared.options.products || self.rounds == MAX_ROUNDS {
            return Ok(Fit::Approximate);
        }
        self.rounds += 1;

        let pairs = corners(logic, &shared.numbers, &wrong, &self.escapes);
        self.learn_violated(logic, &pairs, shared)?;
        let pairs = self.comparisons(logic, &wrong);
        self.learn_violated(logic, &pairs, shared)?;
        if shared.lemmas.is_empty() {
            let pairs = scaled_bounds(logic, &shared.numbers, &wrong, &self.escapes);
            self.learn_violated(logic, &pairs, shared)?;
        }
        if shared.lemmas.is_empty() && self.tangent_rounds < MAX_TANGENT_ROUNDS {
            self.tangent_rounds += 1;
            let pairs = tangents(logic, &shared.numbers, &wrong);
            self.learn_violated(logic, &pairs, shared)?;
        }
        Ok(Fit::Approximate)
    }
}

impl Products {
    fn scan(&mut self, logic: &Logic, numbers: &Simplex) {
        for &var in &numbers.vars()[self.scanned..] {
            if logic.operator(var) == Some(Operator::Product) {
                self.monomials.push((var, logic.factors(var)));
                self.by_factors.insert(logic.factors(var), var);
            }
        }
        self.scanned = numbers.vars().len();
        if self.rounds == 0 {
            self.original = self.monomials.len();
        }
    }

    /// For monomials `a·g` and `b·g`: `a - b`, or one off it, times `g`.
    fn comparisons(&self, logic: &mut Logic, wrong: &[(Var, Factors)]) -> Pairs {
        let mut pairs = Pairs::new();
        for (var, factors) in wrong {
            for (_, others) in self.monomials.iter().filter(|other| other.0 != *var) {
                let own_part = without(factors, others);
                if own_part.len() == factors.len() {
                    continue;
                }
                let common = logic.monomial(&without(factors, &own_part));
                let (own, other) =
                    (logic.monomial(&own_part), logic.monomial(&without(others, factors)));
                let Some(difference) = own.checked_sub(&other) else { continue };
                let near = [-1, 1, 0].into_iter().filter_map(|by| difference.checked_offset(by));
                pairs.extend(near.map(|difference| (difference, common.clone())));
            }
        }
        pairs
    }

    fn learn_violated(
        &mut self,
        logic: &mut Logic,
        pairs: &Pairs,
        shared: &mut Shared,
    ) -> Limited<()> {
        for (left, right) in pairs {
            if shared.lemmas.len() >= MAX_LEMMAS_PER_ROUND {
                break;
            }
            shared.budget.spend(4)?;
            if let Some(lemma) = self.violated_lemma(logic, &shared.numbers, left, right)
                && self.learned.insert(lemma)
            {
                self.escapes.extend(&lemma[..2]);
                shared.learn(lemma, Origin::Products);
            }
        }
        Ok(())
    }

    /// The rule of signs for `left·right`, if the model breaks it.
    fn violated_lemma(
        &self,
        logic: &mut Logic,
        numbers: &Simplex,
        left: &Linear,
        right: &Linear,
    ) -> Option<[Prop; 3]> {
        let product = logic.multiply_out(left, right)?;
        let mut value = Value::ZERO;
        for (factors, coefficient) in &product {
            let is_new = factors.len() > 1 && !self.by_factors.contains_key(factors);
            if is_new && self.monomials.len() >= self.original + MAX_NEW_MONOMIALS {
                return None;
            }
            let monomial = self.value(numbers, factors)?;
            value = value.plus_scaled(Rational::integer(*coefficient), monomial).ok()?;
        }
        let sign_of = |term: &Linear| {
            let value = term.evaluate(|var| {
                numbers.value(var).or_else(|| true_value(numbers, &logic.factors(var)))
            });
            Some(value.ok()?.cmp(&Value::ZERO) as i8)
        };
        let (sign, left_sign, right_sign) =
            (value.cmp(&Value::ZERO) as i8, sign_of(left)?, sign_of(right)?);
        if sign == 0 || sign == left_sign * right_sign {
            return None;
        }
        // Zero has either sign, so give it the one that makes the model's product wrong.
        let (left_sign, right_sign) = match (left_sign, right_sign) {
            (_, 0) if left_sign != 0 => (left_sign, -sign * left_sign),
            (_, 0) => (-sign, 1),
            _ => (-sign * right_sign, right_sign),
        };
        let product = logic.linearise(&product)?;
        Some([
            !has_sign(logic, left, left_sign),
            !has_sign(logic, right, right_sign),
            has_sign(logic, &product, left_sign * right_sign),
        ])
    }

    /// The model's value for a monomial of the query, and the true value of any other.
    fn value(&self, numbers: &Simplex, factors: &Factors) -> Option<Value> {
        match self.by_factors.get(factors) {
            Some(&var) => numbers.value(var),
            None => true_value(numbers, factors),
        }
    }
}

fn has_sign(logic: &mut Logic, term: &Linear, sign: i8) -> Prop {
    if sign > 0 { logic.at_least(term, 0) } else { logic.at_most(term, 0) }
}

fn true_value(numbers: &Simplex, factors: &[Var]) -> Option<Value> {
    factors.iter().try_fold(Value::integer(1), |product, &var| product.times(numbers.value(var)?))
}

/// The difference of two multisets.
fn without(factors: &[Var], removed: &[Var]) -> Factors {
    let mut rest = Factors::from_slice(factors);
    for var in removed {
        if let Some(position) = rest.iter().position(|other| other == var) {
            rest.remove(position);
        }
    }
    rest
}

/// The ways to write each monomial as one variable times the rest.
fn splits(logic: &mut Logic, monomials: &[(Var, Factors)]) -> Vec<(Var, Var)> {
    let mut splits = Vec::new();
    for (_, factors) in monomials {
        let count = if factors.len() == 2 { 1 } else { factors.len() };
        for &factor in &factors[..count] {
            let rest = logic.monomial(&without(factors, &[factor]));
            splits.extend(rest.as_var().map(|rest| (factor, rest)));
        }
    }
    splits
}

fn minus(var: Var, constant: i128) -> Option<Linear> {
    Linear::var(var).checked_offset(constant.checked_neg()?)
}

/// `(x - p)·(y - q)`, where `p` and `q` are 0, ±1 or a bound.
fn corners(
    logic: &mut Logic,
    numbers: &Simplex,
    wrong: &[(Var, Factors)],
    escapes: &FxHashSet<Prop>,
) -> Pairs {
    let splits = splits(logic, wrong);
    let distances = |var: Var| {
        let value = numbers.value(var).or_else(|| true_value(numbers, &logic.factors(var)));
        let mut points: SmallVec<[i128; 4]> = SmallVec::from_slice(&[0]);
        points.extend(value.map(|value| value.cmp(&Value::ZERO) as i128));
        let bounds = Side::BOTH.into_iter().filter_map(|side| numbers.var_bound(var, side));
        let bounds = bounds.filter(|bound| !escapes.contains(&bound.literal));
        points.extend(bounds.filter_map(|bound| bound.limit.standard.as_integer()));
        points.retain(|point| point.unsigned_abs() <= MAX_BOUND);
        points.sort_unstable();
        points.dedup();
        points.into_iter().filter_map(move |point| minus(var, point))
    };
    let mut pairs = Pairs::new();
    for (x, y) in splits {
        for left in distances(x) {
            pairs.extend(distances(y).map(|right| (left.clone(), right)));
        }
    }
    pairs
}

/// Each bound on a sum that mentions `x`, times `y`, for a monomial `x·y`.
fn scaled_bounds(
    logic: &mut Logic,
    numbers: &Simplex,
    wrong: &[(Var, Factors)],
    escapes: &FxHashSet<Prop>,
) -> Pairs {
    let splits = splits(logic, wrong);
    let mut pairs = Pairs::new();
    for bound in numbers.bounds_in_force().filter(|bound| !escapes.contains(&bound.literal)) {
        let (term, limit) = (numbers.term(logic, bound.column), bound.limit.standard);
        let is_linear = term.vars().all(|var| logic.operator(var) != Some(Operator::Product));
        if term.terms().len() == 1 || !is_linear || limit.numerator().unsigned_abs() > MAX_BOUND {
            continue;
        }
        let scaled = term.checked_scale(limit.denominator());
        let Some(slack) = scaled.and_then(|term| term.checked_offset(-limit.numerator())) else {
            continue;
        };
        for (inside, by) in splits.iter().flat_map(|&(x, y)| [(x, y), (y, x)]) {
            if term.coefficient(inside) != 0 {
                pairs.push((slack.clone(), Linear::var(by)));
            }
        }
    }
    pairs
}

/// `(x - p)·(y - q)`, where `p` and `q` are the present values of `x` and `y`.
fn tangents(logic: &mut Logic, numbers: &Simplex, wrong: &[(Var, Factors)]) -> Pairs {
    let distance = |var: Var| {
        let point = numbers.value(var)?.standard.floor();
        minus(var, point).filter(|_| point.unsigned_abs() <= MAX_BOUND)
    };
    let splits = splits(logic, wrong).into_iter();
    splits.filter_map(|(x, y)| Some((distance(x)?, distance(y)?))).collect()
}
