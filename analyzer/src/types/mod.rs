//! Declared types and refinements, for users' annotations and for the primitives alike.

mod base;
mod formula;
mod function;
mod kinds;
mod parse;
mod sets;

pub use base::{FIXNUM, MAX_LENGTH};
pub use formula::{Comparison, Formula, Operator, Term};
pub use function::Signature;
pub use kinds::Kinds;
pub use parse::Parser;
pub use sets::{Overloads, Set};

use fencepost_expander::Symbol;
use fencepost_expander::program::{AliasId, ModuleId, StructId};

#[derive(Clone, Debug)]
pub enum Type {
    /// Every value of these kinds, and no other. `Any` and `Nothing` are the extremes.
    Kinds(Kinds),
    /// Some of the values of these kinds, so failing a test for it says nothing.
    Within(Kinds),
    Integers(Range),
    Symbol(Symbol),
    Union(Vec<Type>),
    Intersection(Vec<Type>),
    Pair(Box<[Type; 2]>),
    Listof(Box<Type>),
    Vector(Vec<Type>),
    /// A vector, box, sequence or other holder of any number of elements of one type.
    Holder(Kinds, Box<Type>),
    /// A hash table, with the types of its keys and its values.
    Table {
        immutable: bool,
        entry: Box<[Type; 2]>,
    },
    Struct(StructId, Vec<Type>),
    /// One signature for each case of a `case->`.
    Function(Vec<Signature>),
    Values(Vec<Type>),
    All(Vec<Symbol>, Box<Type>),
    Rec(Symbol, Box<Type>),
    Variable(Symbol),
    Alias(AliasId, Vec<Type>),
    Refine(Box<Refinement>),
}

/// The exact integers between two bounds, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub least: Option<i128>,
    pub most: Option<i128>,
}

#[derive(Clone, Debug)]
pub struct Refinement {
    pub name: Symbol,
    pub base: Type,
    pub formula: Formula,
    pub author: Author,
}

/// Who vouches for a refinement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    Library,
    Module(ModuleId),
}

impl Type {
    pub const ANY: Self = Self::Kinds(Kinds::ANY);
    pub const NOTHING: Self = Self::Kinds(Kinds::NONE);
    /// A type that is not understood. Unlike `Any`, a value may fail a test for it.
    pub const UNKNOWN: Self = Self::Within(Kinds::ANY);

    pub fn says_nothing(&self) -> bool {
        matches!(self, Self::Kinds(Kinds::ANY) | Self::Within(Kinds::ANY))
    }

    /// The types that it is directly made of.
    pub fn children(&self) -> Vec<&Type> {
        match self {
            Self::Kinds(_)
            | Self::Within(_)
            | Self::Integers(_)
            | Self::Symbol(_)
            | Self::Variable(_) => Vec::new(),
            Self::Union(types)
            | Self::Intersection(types)
            | Self::Vector(types)
            | Self::Values(types)
            | Self::Struct(_, types)
            | Self::Alias(_, types) => types.iter().collect(),
            Self::Pair(halves) | Self::Table { entry: halves, .. } => halves.iter().collect(),
            Self::Listof(inner)
            | Self::Holder(_, inner)
            | Self::All(_, inner)
            | Self::Rec(_, inner) => vec![inner],
            Self::Refine(refinement) => vec![&refinement.base],
            Self::Function(cases) => cases
                .iter()
                .flat_map(|case| case.argument_types().chain(case.promised_types()))
                .collect(),
        }
    }

    /// Whether the type variable `name` occurs in it.
    pub fn mentions(&self, name: Symbol) -> bool {
        matches!(self, Self::Variable(variable) if *variable == name)
            || self.children().iter().any(|child| child.mentions(name))
    }

    /// Whether a type that is not understood occurs in it, which may hide any type variable.
    pub fn has_unknown(&self) -> bool {
        matches!(self, Self::Within(Kinds::ANY))
            || self.children().iter().any(|it| it.has_unknown())
    }
}
