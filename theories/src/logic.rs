//! The arena of variables and hash-consed propositions.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::interner::Interner;
use crate::linear::{Linear, Var};
use crate::operation::{Operands, Operator};
use crate::path::Path;
use crate::query::Workspace;
use crate::rational::{Rational, Value};

/// A variable that ranges over `0..64`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Choice(pub(crate) u32);

impl Choice {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A proposition: a node of the arena and, in the lowest bit, whether it is negated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prop(u32);

impl Prop {
    pub const TRUE: Prop = Prop(0);
    pub const FALSE: Prop = Prop(1);

    pub(crate) fn node_index(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Distinct for a proposition and its negation.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn negated_if(self, negate: bool) -> Prop {
        Prop(self.0 ^ u32::from(negate))
    }

    pub(crate) fn positive(self) -> Prop {
        Prop(self.0 & !1)
    }
}

impl std::ops::Not for Prop {
    type Output = Prop;

    fn not(self) -> Prop {
        self.negated_if(true)
    }
}

/// The caller's name for a fact, reported by the proofs that use it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    Integer,
    Real,
}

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

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The conjunction of nothing is `TRUE`; a disjunction is a negated conjunction.
    And(SmallVec<[Prop; 6]>),
    Labelled(Label, Prop),
    Comparison(Comparison),
    Integral(Var),
    Member(Choice, u64),
}

pub(crate) struct Variable {
    pub sort: Sort,
    pub axioms: SmallVec<[Prop; 2]>,
    /// How many of the axioms, from the first, state the meaning of its operation.
    pub built_in: usize,
    /// The form that is just this variable, once there is one.
    form: Option<Form>,
    pub operation: Option<Box<(Operator, Operands)>>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Symbols {
    pub var: Option<u32>,
    pub choice: Option<u32>,
}

/// Owns every variable and proposition. Ids from one `Logic` mean nothing to another.
pub struct Logic {
    nodes: Interner<Node>,
    forms: Interner<Linear>,
    choice_axioms: Vec<SmallVec<[Prop; 2]>>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) operations: FxHashMap<(Operator, Operands), Var>,
    /// The last fact of each path, and the path before it.
    pub(crate) paths: Vec<(Prop, Path)>,
    pub(crate) workspace: Option<Box<Workspace>>,
    /// The oldest that have been given an axiom since the last query.
    pub(crate) redefined: Symbols,
}

impl Default for Logic {
    fn default() -> Self {
        let mut nodes = Interner::default();
        nodes.add_unlisted(Node::And(SmallVec::new()));
        Logic {
            nodes,
            forms: Interner::default(),
            redefined: Symbols::default(),
            choice_axioms: Vec::new(),
            variables: Vec::new(),
            operations: FxHashMap::default(),
            paths: Vec::new(),
            workspace: None,
        }
    }
}

impl Logic {
    pub fn var(&mut self, sort: Sort) -> Var {
        let var = self.next_var();
        self.variables.push(Variable {
            sort,
            axioms: SmallVec::new(),
            built_in: 0,
            form: None,
            operation: None,
        });
        var
    }

    /// The variable that [`Logic::var`] would return: every existing one is less.
    pub(crate) fn next_var(&self) -> Var {
        Var(self.variables.len() as u32)
    }

    /// How many propositions it holds.
    pub fn size(&self) -> usize {
        self.nodes.count()
    }

    pub fn sort(&self, var: Var) -> Sort {
        self.variables[var.index()].sort
    }

    pub fn choice(&mut self) -> Choice {
        let choice = self.next_choice();
        self.choice_axioms.push(SmallVec::new());
        choice
    }

    pub(crate) fn next_choice(&self) -> Choice {
        Choice(self.choice_axioms.len() as u32)
    }

    /// A fresh boolean.
    pub fn flag(&mut self) -> Prop {
        let choice = self.choice();
        Prop(self.nodes.add_unlisted(Node::Member(choice, !1)) << 1)
    }

    /// The choice is one of the set bits of `mask`.
    pub fn member(&mut self, choice: Choice, mask: u64) -> Prop {
        let complement = mask & 1 == 1;
        let mask = if complement { !mask } else { mask };
        let prop = if mask == 0 { Prop::FALSE } else { self.intern(Node::Member(choice, mask)) };
        prop.negated_if(complement)
    }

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

    /// The term is an integer.
    pub fn integral(&mut self, term: &Linear) -> Prop {
        let mut reals = term.terms().iter().filter(|term| self.sort(term.0) == Sort::Real);
        let var = match (reals.next(), reals.next()) {
            (None, _) => return Prop::TRUE,
            (Some(&(var, 1 | -1)), None) => var,
            _ => self.alias(term),
        };
        self.intern(Node::Integral(var))
    }

    /// Keeps `p ∧ ¬p` as it is, so that a counter-model of it says which of the two failed.
    pub fn and(&mut self, props: &[Prop]) -> Prop {
        self.conjoin(props.iter().copied(), false)
    }

    pub fn or(&mut self, props: &[Prop]) -> Prop {
        !self.conjoin(props.iter().map(|&prop| !prop), true)
    }

    pub fn implies(&mut self, premise: Prop, conclusion: Prop) -> Prop {
        self.or(&[!premise, conclusion])
    }

    /// Means the same as `prop`, and is reported by the proofs that use it.
    pub fn labelled(&mut self, label: Label, prop: Prop) -> Prop {
        if prop.positive() == Prop::TRUE { prop } else { self.intern(Node::Labelled(label, prop)) }
    }

    /// Adds an axiom, which joins every query that mentions `var`.
    pub fn define(&mut self, var: Var, axiom: Prop) {
        add_axiom(&mut self.variables[var.index()].axioms, axiom);
        self.redefined.var = Some(self.redefined.var.map_or(var.0, |it| it.min(var.0)));
    }

    /// Adds an axiom, which joins every query that mentions `choice`.
    pub fn define_choice(&mut self, choice: Choice, axiom: Prop) {
        add_axiom(&mut self.choice_axioms[choice.index()], axiom);
        self.redefined.choice = Some(self.redefined.choice.map_or(choice.0, |it| it.min(choice.0)));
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

    #[inline]
    pub(crate) fn node(&self, prop: Prop) -> &Node {
        self.nodes.get(prop.node_index())
    }

    pub(crate) fn form(&self, form: Form) -> &Linear {
        self.forms.get(form.index())
    }

    pub(crate) fn axioms(&self, var: Var) -> &[Prop] {
        &self.variables[var.index()].axioms
    }

    /// The axioms of the variable's operation, and those that the caller added.
    pub(crate) fn axioms_by_source(&self, var: Var) -> (&[Prop], &[Prop]) {
        self.axioms(var).split_at(self.variables[var.index()].built_in)
    }

    pub(crate) fn choice_axioms(&self, choice: Choice) -> &[Prop] {
        &self.choice_axioms[choice.index()]
    }

    /// `Integer` when the sorts of its variables alone make the term an integer.
    pub(crate) fn sort_of(&self, term: &Linear) -> Sort {
        let integer = term.vars().all(|var| self.sort(var) == Sort::Integer);
        if integer { Sort::Integer } else { Sort::Real }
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

    fn conjoin(&mut self, props: impl Iterator<Item = Prop>, fold_opposites: bool) -> Prop {
        let mut parts = SmallVec::<[Prop; 6]>::new();
        props.filter(|&prop| prop != Prop::TRUE).for_each(|prop| parts.push(prop));
        if parts.len() < 2 {
            return parts.first().copied().unwrap_or(Prop::TRUE);
        }
        parts.sort_unstable();
        parts.dedup();
        if fold_opposites && parts.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Prop::FALSE;
        }
        match parts[..] {
            [] => Prop::TRUE,
            [only] | [only @ Prop::FALSE, ..] => only,
            _ => self.intern(Node::And(parts)),
        }
    }

    #[inline]
    fn intern(&mut self, node: Node) -> Prop {
        Prop(self.nodes.intern(node) << 1)
    }
}

fn add_axiom(axioms: &mut SmallVec<[Prop; 2]>, axiom: Prop) {
    if axiom != Prop::TRUE && !axioms.contains(&axiom) {
        axioms.push(axiom);
    }
}
