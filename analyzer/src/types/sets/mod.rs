//! Set-theoretic types: a type is a set of values, closed under union, intersection and
//! complement, and one is a subtype of another if their difference is empty.

mod atoms;
mod diagram;
mod overloads;
#[cfg(test)]
mod tests;

pub use atoms::Atoms;
pub use overloads::Overloads;

use super::{Kinds, Range};
use diagram::Diagram;
use fencepost_expander::Symbol;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Set {
    /// The values that are not pairs.
    pub atoms: Atoms,
    /// A boolean combination of products.
    pairs: Diagram<Product>,
}

/// The pairs whose `car` is in the first set and whose `cdr` is in the second.
pub type Product = (Set, Set);

impl Set {
    pub fn of_kinds(kinds: Kinds) -> Self {
        Self { atoms: Atoms::of_kinds(kinds), pairs: Diagram::Leaf(kinds.meets(Kinds::PAIR)) }
    }

    pub fn nothing() -> Self {
        Self::of_kinds(Kinds::NONE)
    }

    pub fn anything() -> Self {
        Self::of_kinds(Kinds::ANY)
    }

    pub fn integers(range: Range) -> Self {
        Self { atoms: Atoms::of_range(range), ..Self::nothing() }
    }

    pub fn symbol(name: Symbol) -> Self {
        Self { atoms: Atoms::of_symbol(name), ..Self::nothing() }
    }

    pub fn pair(car: Self, cdr: Self) -> Self {
        Self { pairs: Diagram::atom((car, cdr)), ..Self::nothing() }
    }

    fn combine(&self, other: &Self, rule: fn(bool, bool) -> bool) -> Self {
        let atoms = self.atoms.combine(&other.atoms, rule);
        Self { atoms, pairs: self.pairs.combine(&other.pairs, rule) }
    }

    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a || b)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && b)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && !b)
    }

    pub fn complement(&self) -> Self {
        Self::anything().difference(self)
    }

    pub fn is_empty(&self) -> bool {
        self.atoms.kinds() == Kinds::NONE && self.products().is_empty()
    }

    pub fn is_subtype_of(&self, other: &Self) -> bool {
        self.difference(other).is_empty()
    }

    /// The kinds of its values.
    pub fn kinds(&self) -> Kinds {
        self.atoms.kinds() | if self.products().is_empty() { Kinds::NONE } else { Kinds::PAIR }
    }

    /// Its pairs, as a union of products that are not empty. A pair is outside `a × b` if its
    /// `car` is outside `a`, or else its `cdr` is outside `b`.
    pub fn products(&self) -> Vec<Product> {
        let inhabited = |(car, cdr): &Product| !car.is_empty() && !cdr.is_empty();
        let mut all = Vec::new();
        for path in self.pairs.paths() {
            let mut products = vec![(Self::anything(), Self::anything())];
            for ((a, b), inside) in path {
                let split = |(car, cdr): &Product| match inside {
                    true => vec![(car.intersection(a), cdr.intersection(b))],
                    false => vec![
                        (car.difference(a), cdr.clone()),
                        (car.intersection(a), cdr.difference(b)),
                    ],
                };
                products = products.iter().flat_map(split).filter(inhabited).collect();
            }
            all.extend(products);
        }
        all
    }
}
