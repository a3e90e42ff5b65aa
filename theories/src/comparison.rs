//! Comparisons of terms, each kept as a bound on a form so that equivalent ones are one atom.

use rustc_hash::FxHashSet;

use crate::linear::{Linear, Var};
use crate::logic::{Logic, Node, Prop, Sort};
use crate::rational::{Rational, Value};

/// A linear term with no constant, coprime coefficients and a positive first one. All the
/// comparisons that differ only in their constant share one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Form(u32);

impl Form {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `form ≤ limit`, or `form < limit` if strict.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Comparison {
    pub form: Form,
    pub limit: Rational,
    pub strict: bool,
    /// All variables have sort `Integer`. Then the limit is an integer, and not strict.
    pub over_integers: bool,
}

impl Comparison {
    /// The greatest value of the form under which this holds.
    pub fn greatest(&self) -> Value {
        Value::near(self.limit, -i128::from(self.strict))
    }

    /// The least value of the form under which this fails.
    pub fn least_failing(&self) -> Value {
        match self.limit.numerator().checked_add(1) {
            Some(next) if self.over_integers => Value::integer(next),
            _ => Value::near(self.limit, i128::from(!self.strict)),
        }
    }

    pub fn holds_at(&self, value: Value) -> bool {
        let order = value.cmp(&Value::near(self.limit, 0));
        if self.strict { order.is_lt() } else { order.is_le() }
    }
}

impl Logic {
    pub fn le(&mut self, left: &Linear, right: &Linear) -> Prop {
        let (below, above) = (left.constant_part(), right.constant_part());
        let exact = match (left.terms(), right.terms()) {
            ([], []) => Some(Prop::TRUE.negated_if(below > above)),
            (&[(var, 1)], []) => above.checked_sub(below).and_then(|it| self.bound(var, it, false)),
            ([], &[(var, 1)]) => below.checked_sub(above).and_then(|it| self.bound(var, it, true)),
            _ => left.checked_sub(right).and_then(|difference| self.not_positive(&difference)),
        };
        exact.unwrap_or_else(|| self.flag())
    }

    pub fn lt(&mut self, left: &Linear, right: &Linear) -> Prop {
        !self.le(right, left)
    }

    pub fn eq(&mut self, left: &Linear, right: &Linear) -> Prop {
        let (at_most, at_least) = (self.le(left, right), self.le(right, left));
        !self.or(&[!at_most, !at_least])
    }

    pub fn ne(&mut self, left: &Linear, right: &Linear) -> Prop {
        !self.eq(left, right)
    }

    /// For each comparison that helps the proposition to hold, a term that it makes at least zero
    /// if all variables are integers.
    pub fn comparisons_in(&self, prop: Prop) -> Vec<Linear> {
        let (mut pending, mut seen, mut terms) = (vec![prop], FxHashSet::default(), Vec::new());
        while let Some(prop) = pending.pop() {
            let inherit = |part: &Prop| part.negated_if(prop.is_negated());
            match self.node(prop) {
                _ if !seen.insert(prop) => {}
                Node::And(parts) => pending.extend(parts.iter().rev().map(inherit)),
                Node::Labelled(_, inner) => pending.push(inherit(inner)),
                Node::Comparison(comparison) => {
                    let greatest = comparison.greatest().floor().ok();
                    let excess =
                        greatest.and_then(|it| self.form(comparison.form).checked_offset(-it));
                    terms.extend(excess.and_then(|excess| match prop.is_negated() {
                        true => excess.checked_offset(-1),
                        false => excess.checked_scale(-1),
                    }));
                }
                Node::Integral(_) | Node::Member(..) => {}
            }
        }
        terms
    }

    pub(crate) fn form(&self, form: Form) -> &Linear {
        self.forms.get(form.index())
    }

    pub(crate) fn at_most(&mut self, term: &Linear, limit: i128) -> Prop {
        self.le(term, &Linear::constant(limit))
    }

    pub(crate) fn at_least(&mut self, term: &Linear, limit: i128) -> Prop {
        self.le(&Linear::constant(limit), term)
    }

    fn form_of(&mut self, var: Var) -> Form {
        let form = &mut self.variables[var.index()].form;
        *form.get_or_insert_with(|| Form(self.forms.add_unlisted(Linear::var(var))))
    }

    /// `var ≤ limit`, or `var ≥ limit` if flipped: most comparisons, and with nothing to normalise.
    fn bound(&mut self, var: Var, limit: i128, flipped: bool) -> Option<Prop> {
        let (form, over_integers) = (self.form_of(var), self.sort(var) == Sort::Integer);
        let limit = Rational::integer(limit.checked_sub((flipped && over_integers).into())?);
        let comparison =
            Comparison { form, limit, strict: flipped && !over_integers, over_integers };
        Some(self.intern(Node::Comparison(comparison)).negated_if(flipped))
    }

    /// `term ≤ 0`, or `None` on overflow.
    fn not_positive(&mut self, term: &Linear) -> Option<Prop> {
        if let Some(constant) = term.as_constant() {
            return Some(Prop::TRUE.negated_if(constant > 0));
        }
        let (factor, form) = term.primitive()?;
        let mut limit = Rational::new(term.constant_part().checked_neg()?, factor).ok()?;
        // Dividing by a negative factor gives `form ≥ limit`, which is `¬(form < limit)`.
        let flipped = factor < 0;
        let over_integers = self.sort_of(&form) == Sort::Integer;
        if over_integers {
            limit = Rational::integer(Value::near(limit, -i128::from(flipped)).floor().ok()?);
        }
        let form = match form.as_var() {
            Some(var) => self.form_of(var),
            None => Form(self.forms.intern(form)),
        };
        let strict = flipped && !over_integers;
        let comparison = Comparison { form, limit, strict, over_integers };
        Some(self.intern(Node::Comparison(comparison)).negated_if(flipped))
    }
}
