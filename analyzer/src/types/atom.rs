//! The types that a decision diagram tests for: constructors, refinements and names.
//!
//! Two atoms are equal only if they are the same set. Their order is that of their text, so that a
//! diagram does not depend on the order in which modules were loaded.

use super::overloads::Memo;
use super::{Formula, Kinds, Signature, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::{AliasId, ModuleId, StructId};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// Some of the values of these kinds, so failing a test for it says nothing.
    Opaque(Kinds, Mark),
    Pair([Type; 2]),
    Listof(Type),
    Vector(Mutability, Vec<Type>),
    /// Any number of elements of one type.
    Holder(Holder, Type),
    /// A hash table, with the types of its keys and its values.
    Table(Mutability, [Type; 2]),
    /// With its name as written, and its type arguments.
    Struct(Symbol, StructId, Vec<Type>),
    Function(Arrows),
    Refine(Refinement),
    Values(Vec<Type>),
    All(Vec<Symbol>, Type),
    Rec(Symbol, Type),
    Variable(Symbol),
    /// With its name as written, and its type arguments.
    Alias(Symbol, AliasId, Vec<Type>),
}

/// Tells one opaque type from every other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    pub(super) serial: u32,
    pub(super) author: Author,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mutability {
    Either,
    Immutable,
    Mutable,
    Weak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Vector(Mutability),
    Box,
    Sequence,
    Set,
    Promise,
}

/// An intersection of function types: one for each case of a `case->`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Arrows {
    pub cases: Vec<Signature>,
    pub(super) overloads: Memo,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Refinement {
    pub name: Symbol,
    pub base: Type,
    pub formula: Formula,
    pub author: Author,
}

/// Who vouches for a refinement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Author {
    Library,
    Module(ModuleId),
}

impl Atom {
    /// Each of its values is of one of these kinds, whatever its names stand for.
    pub fn kinds(&self) -> Kinds {
        match self {
            Self::Opaque(kinds, _) => *kinds,
            Self::Pair(_) => Kinds::PAIR,
            Self::Listof(_) => Kinds::LIST,
            Self::Vector(..) | Self::Holder(Holder::Vector(_), _) => Kinds::VECTOR,
            Self::Table(..) | Self::Holder(Holder::Box, _) => Kinds::OTHER,
            Self::Struct(..) | Self::Function(_) | Self::Holder(Holder::Promise, _) => {
                Kinds::INSTANCE
            }
            Self::Refine(Refinement { base: ty, .. }) | Self::All(_, ty) | Self::Rec(_, ty) => {
                ty.kinds()
            }
            Self::Holder(Holder::Sequence | Holder::Set, _)
            | Self::Values(_)
            | Self::Variable(_)
            | Self::Alias(..) => Kinds::ANY,
        }
    }

    /// Whether knowing what its names stand for could narrow [`Self::kinds`].
    pub(super) fn is_named(&self) -> bool {
        match self {
            Self::Variable(_) | Self::Alias(..) => true,
            Self::Refine(Refinement { base: ty, .. }) | Self::All(_, ty) | Self::Rec(_, ty) => {
                ty.has_names()
            }
            _ => false,
        }
    }

    /// The types that it is directly made of.
    pub fn children(&self) -> Vec<&Type> {
        match self {
            Self::Opaque(..) | Self::Variable(_) => Vec::new(),
            Self::Vector(_, types)
            | Self::Values(types)
            | Self::Struct(_, _, types)
            | Self::Alias(_, _, types) => types.iter().collect(),
            Self::Pair(halves) | Self::Table(_, halves) => halves.iter().collect(),
            Self::Listof(inner)
            | Self::Holder(_, inner)
            | Self::All(_, inner)
            | Self::Rec(_, inner) => vec![inner],
            Self::Refine(it) => [&it.base].into_iter().chain(it.formula.types()).collect(),
            Self::Function(arrows) => (arrows.cases.iter())
                .flat_map(|case| case.argument_types().chain(case.promised_types()))
                .collect(),
        }
    }
}

impl Type {
    pub(super) fn function(cases: Vec<Signature>) -> Self {
        Atom::Function(Arrows { cases, overloads: Memo::default() }).into()
    }

    /// Its cases, if it is plainly a function type.
    pub fn as_function(&self) -> Option<&[Signature]> {
        if let Atom::Function(arrows) = self.as_atom()? { Some(&arrows.cases) } else { None }
    }
}
