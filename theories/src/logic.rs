//! The arena of variables and hash-consed propositions.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::comparison::{Comparison, Form};
use crate::interner::Interner;
use crate::linear::{Linear, Var};
use crate::operation::{Operands, Operator};
use crate::path::Path;
use crate::query::Workspace;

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
    pub form: Option<Form>,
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
    pub(crate) forms: Interner<Linear>,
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

    #[inline]
    pub(crate) fn node(&self, prop: Prop) -> &Node {
        self.nodes.get(prop.node_index())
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
    pub(crate) fn intern(&mut self, node: Node) -> Prop {
        Prop(self.nodes.intern(node) << 1)
    }
}

fn add_axiom(axioms: &mut SmallVec<[Prop; 2]>, axiom: Prop) {
    if axiom != Prop::TRUE && !axioms.contains(&axiom) {
        axioms.push(axiom);
    }
}
