//! Semantic subtyping: one type is within another if their difference is empty.
//!
//! The answer is exact for base sets, products, lists and plain arrows. Any other atom stands for
//! some set of its kinds, so a `true` holds whatever a name or a refinement's formula means.

use super::{Atom, Holder, Kinds, Mutability, Signature, Type};
use std::sync::Arc;

/// A search that takes more steps than this has not shown the type to be empty.
const MOST_STEPS: u32 = 4000;
/// Nor has one that looks into this many types, one within another.
const DEEPEST_SEARCH: usize = 24;

impl Type {
    pub fn is_empty(&self) -> bool {
        Emptiness::default().of(self)
    }

    pub fn is_subtype_of(&self, other: &Self) -> bool {
        Emptiness::default().within(self, other)
    }
}

impl Atom {
    /// Whether it is a subtype of the other, in whatever scopes the two were written.
    pub fn is_closed_subtype_of(&self, other: &Self) -> bool {
        let is_open = |atom: &Atom| match atom {
            Self::Variable(_) => true,
            Self::Refine(it) => !it.formula.is_only_about(it.name),
            Self::Function(it) => it.cases.iter().any(|case| case.as_arrow().is_none()),
            _ => false,
        };
        let [ours, theirs] = [self, other].map(|atom| Type::from(atom.clone()));
        !ours.contains(&mut { is_open })
            && !theirs.contains(&mut { is_open })
            && ours.is_subtype_of(&theirs)
    }
}

/// The atoms on one way through a diagram: those that it goes inside, and those outside.
#[derive(Default)]
struct Clause {
    positive: Vec<Arc<Atom>>,
    negative: Vec<Arc<Atom>>,
}

#[derive(Default)]
struct Emptiness {
    /// The types being looked into. Values are finite, so one that is met again inside itself adds
    /// no value.
    assumed: Vec<Type>,
    steps: u32,
}

impl Emptiness {
    fn within(&mut self, a: &Type, b: &Type) -> bool {
        let work = (a.size() + 1).saturating_mul(b.size() + 1);
        a == b || work <= MOST_STEPS && self.of(&a.difference(b))
    }

    fn step(&mut self) -> bool {
        self.steps += 1;
        self.steps <= MOST_STEPS
    }

    fn of(&mut self, ty: &Type) -> bool {
        if let Type::Leaf(_) = ty {
            return ty.is_nothing();
        }
        if self.assumed.contains(ty) {
            return true;
        }
        if self.assumed.len() == DEEPEST_SEARCH {
            return false;
        }
        self.assumed.push(ty.clone());
        let empty = self.of_clauses(ty, &mut Clause::default());
        self.assumed.pop();
        empty
    }

    fn of_clauses(&mut self, ty: &Type, clause: &mut Clause) -> bool {
        let branch = match ty {
            _ if ty.is_nothing() => return true,
            _ if !self.step() => return false,
            Type::Leaf(base) => return self.of_clause(base.kinds(), clause),
            Type::Branch(branch) => branch,
        };
        clause.positive.push(Arc::clone(&branch.atom));
        let inside = match &*branch.atom {
            Atom::Refine(it) => self.of_clauses(&branch.inside.intersection(&it.base), clause),
            _ => self.of_clauses(&branch.inside, clause),
        };
        clause.positive.pop();
        clause.negative.push(Arc::clone(&branch.atom));
        let outside = inside && self.of_clauses(&branch.outside, clause);
        clause.negative.pop();
        outside && self.of_clauses(&branch.either, clause)
    }

    fn of_clause(&mut self, kinds: Kinds, Clause { positive, negative }: &Clause) -> bool {
        let mut kinds = positive.iter().fold(kinds, |kinds, atom| kinds & atom.kinds());
        if negative.iter().any(|atom| matches!(**atom, Atom::Listof(_))) {
            kinds = kinds & !Kinds::NULL;
        }
        let mut lengths = positive.iter().filter_map(|atom| match &**atom {
            Atom::Vector(_, elements) => Some(elements.len()),
            _ => None,
        });
        kinds == Kinds::NONE
            || lengths.next().is_some_and(|first| lengths.any(|other| other != first))
            || negative.iter().any(|atom| self.is_implied(atom, positive))
            || kinds == Kinds::PAIR && self.of_pairs(positive, negative)
    }

    /// Whether every value that is in all of `known` is in the atom.
    fn is_implied(&mut self, atom: &Atom, known: &[Arc<Atom>]) -> bool {
        if known.iter().any(|other| **other == *atom || self.has_vectors_within(other, atom)) {
            return true;
        }
        let Atom::Function(wanted) = atom else { return false };
        let cases = known.iter().flat_map(|atom| match &**atom {
            Atom::Function(arrows) => &arrows.cases[..],
            _ => &[],
        });
        let arrows: Vec<_> = cases.filter_map(Signature::as_arrow).collect();
        let covered = arrows.iter().fold(Type::NOTHING, |all, arrow| all.union(&arrow.0));
        let mut holds = |(domain, range): (Type, &Type)| {
            self.within(&domain, &covered) && self.of_results(&domain, &range.complement(), &arrows)
        };
        !arrows.is_empty() && wanted.cases.iter().all(|it| it.as_arrow().is_some_and(&mut holds))
    }

    /// Whether a function with all these arrows maps none of the arguments to one of the results.
    fn of_results(&mut self, arguments: &Type, results: &Type, arrows: &[(Type, &Type)]) -> bool {
        if self.of(arguments) || self.of(results) {
            return true;
        }
        let Some(((domain, range), others)) = arrows.split_first() else { return false };
        self.step()
            && self.of_results(&arguments.difference(domain), results, others)
            && self.of_results(arguments, &results.intersection(range), others)
    }

    /// Only the elements of an immutable vector may have a narrower type.
    fn has_vectors_within(&mut self, inner: &Atom, outer: &Atom) -> bool {
        let (ours, theirs, elements) = match (inner, outer) {
            (Atom::Vector(ours, a), Atom::Vector(theirs, b)) if a.len() == b.len() => {
                (ours, theirs, a.iter().zip(b).collect())
            }
            (Atom::Vector(ours, a), Atom::Holder(Holder::Vector(theirs), b)) => {
                (ours, theirs, a.iter().map(|a| (a, b)).collect())
            }
            (Atom::Holder(Holder::Vector(ours), a), Atom::Holder(Holder::Vector(theirs), b)) => {
                (ours, theirs, vec![(a, b)])
            }
            _ => return false,
        };
        let covariant = *ours == Mutability::Immutable;
        (ours == theirs || *theirs == Mutability::Either)
            && elements.iter().all(|(a, b)| self.within(a, b) && (covariant || self.within(b, a)))
    }

    fn of_pairs(&mut self, positive: &[Arc<Atom>], negative: &[Arc<Atom>]) -> bool {
        let both =
            |[car, cdr]: [Type; 2], [a, b]: [Type; 2]| [car.intersection(&a), cdr.intersection(&b)];
        let [car, cdr] = positive.iter().filter_map(product).fold([Type::ANY, Type::ANY], both);
        self.of_product(&car, &cdr, &negative.iter().filter_map(product).collect::<Vec<_>>())
    }

    /// A pair is outside `a × b` if its `car` is outside `a`, or its `cdr` is outside `b`.
    fn of_product(&mut self, car: &Type, cdr: &Type, excluded: &[[Type; 2]]) -> bool {
        if self.of(car) || self.of(cdr) {
            return true;
        }
        let Some(([a, b], others)) = excluded.split_first() else { return false };
        self.step()
            && self.of_product(&car.difference(a), cdr, others)
            && self.of_product(car, &cdr.difference(b), others)
    }
}

/// The halves of the pairs in an atom, if those are a product.
fn product(atom: &Arc<Atom>) -> Option<[Type; 2]> {
    match &**atom {
        Atom::Pair(halves) => Some(halves.clone()),
        Atom::Listof(member) => Some([member.clone(), Atom::Listof(member.clone()).into()]),
        _ => None,
    }
}
