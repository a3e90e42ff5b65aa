//! Types, for users' annotations and for the primitives alike.
//!
//! A [`Type`] is a set of values, closed under union, intersection and complement. It is a decision
//! diagram that tests [`Atom`]s, such as products, arrows and refinements, and whose leaves are
//! [`Base`] sets of numbers, symbols and whole kinds.

mod atom;
mod base;
mod diagram;
mod formula;
mod function;
mod kinds;
mod latent;
#[cfg(test)]
mod model;
mod named;
mod overloads;
mod parse;
mod subtyping;

pub use atom::{Arrows, Atom, Author, Holder, Mutability, Refinement};
pub use base::{Base, Range, Signs};
pub use diagram::{Branch, Type};
pub use formula::{Comparison, Formula, Operator, Term};
pub use function::Signature;
pub use kinds::Kinds;
pub use named::{FIXNUM, MAX_LENGTH};
pub use parse::Parser;
