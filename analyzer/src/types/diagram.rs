//! Types as lazy binary decision diagrams, on which a union stays as small as it was written.

use super::{Atom, Author, Base, Kinds, Range, atom::Mark};
use fencepost_expander::Symbol;
use std::cmp::Ordering;
use std::sync::{Arc, LazyLock};

/// A set of values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Leaf(Base),
    Branch(Arc<Branch>),
}

/// `(atom ∩ inside) ∪ either ∪ (¬atom ∩ outside)`. Atoms grow on the way down.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Branch {
    pub atom: Arc<Atom>,
    pub inside: Type,
    pub either: Type,
    pub outside: Type,
    kinds: Kinds,
    has_names: bool,
    is_conjunction: bool,
    /// Whether it is its atom and no more.
    is_atom: bool,
    size: u32,
}

impl Type {
    pub const ANY: Self = Self::of_kinds(Kinds::ANY);
    pub const NOTHING: Self = Self::of_kinds(Kinds::NONE);

    pub const fn of_kinds(kinds: Kinds) -> Self {
        Self::Leaf(Base::of_kinds(kinds))
    }

    pub fn integers(range: Range) -> Self {
        Self::Leaf(Base::of_range(range))
    }

    pub fn symbol(name: Symbol) -> Self {
        Self::Leaf(Base::of_symbol(name))
    }

    pub fn pair(car: Self, cdr: Self) -> Self {
        Atom::Pair([car, cdr]).into()
    }

    /// The lists that have one member of each type.
    pub fn list(members: impl DoubleEndedIterator<Item = Self>) -> Self {
        members.rfold(Self::of_kinds(Kinds::NULL), |rest, member| Self::pair(member, rest))
    }

    /// A type that is not understood. Unlike `Any`, a value may fail a test for it.
    pub fn unknown() -> &'static Self {
        static UNKNOWN: LazyLock<Type> = LazyLock::new(|| {
            Atom::Opaque(Kinds::ANY, Mark { serial: 0, author: Author::Library }).into()
        });
        &UNKNOWN
    }

    fn branch(atom: &Arc<Atom>, inside: Self, either: Self, outside: Self) -> Self {
        let held = atom.kinds() & inside.kinds();
        let inside = if held == Kinds::NONE { Self::NOTHING } else { inside };
        if inside == outside || either.is_any() {
            return either.union(&inside);
        }
        let below = [&inside, &either, &outside];
        let is_conjunction = either.is_nothing() && outside.is_nothing();
        Self::Branch(Arc::new(Branch {
            is_conjunction,
            is_atom: is_conjunction && inside.is_any(),
            kinds: held | either.kinds() | outside.kinds(),
            has_names: atom.is_named() || below.iter().any(|it| it.has_names()),
            size: below.iter().fold(1, |size, it| size.saturating_add(it.size())),
            atom: Arc::clone(atom),
            inside,
            either,
            outside,
        }))
    }

    /// The two diagrams, with the one that tests the lesser atom first.
    fn by_top<'t>(&'t self, other: &'t Self) -> Tops<'t> {
        match (self, other) {
            (Self::Leaf(a), Self::Leaf(b)) => Tops::Leaves(a, b),
            (Self::Branch(top), Self::Leaf(_)) => Tops::Above(top, other),
            (Self::Leaf(_), Self::Branch(top)) => Tops::Above(top, self),
            (Self::Branch(a), Self::Branch(b)) => match a.atom.cmp(&b.atom) {
                Ordering::Less => Tops::Above(a, other),
                Ordering::Greater => Tops::Above(b, self),
                Ordering::Equal => Tops::Level(a, b),
            },
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.is_nothing() || other.is_any() {
            return other.clone();
        }
        if other.is_nothing() || self.is_any() {
            return self.clone();
        }
        match self.by_top(other) {
            Tops::Leaves(a, b) => Self::Leaf(a.union(b)),
            Tops::Above(a, b) => {
                Self::branch(&a.atom, a.inside.clone(), a.either.union(b), a.outside.clone())
            }
            Tops::Level(a, b) => Self::branch(
                &a.atom,
                a.inside.union(&b.inside),
                a.either.union(&b.either),
                a.outside.union(&b.outside),
            ),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        if self.is_any() || other.is_nothing() {
            return other.clone();
        }
        if other.is_any() || self.is_nothing() {
            return self.clone();
        }
        match self.by_top(other) {
            Tops::Leaves(a, b) => Self::Leaf(a.intersection(b)),
            Tops::Above(a, b) => {
                let [inside, either, outside] = a.below().map(|it| it.intersection(b));
                Self::branch(&a.atom, inside, either, outside)
            }
            Tops::Level(a, b) => {
                let side = |ours: &Self, theirs: &Self| {
                    let with_ours = ours.intersection(&theirs.union(&b.either));
                    with_ours.union(&a.either.intersection(theirs))
                };
                let (inside, outside) = (side(&a.inside, &b.inside), side(&a.outside, &b.outside));
                Self::branch(&a.atom, inside, a.either.intersection(&b.either), outside)
            }
        }
    }

    pub fn complement(&self) -> Self {
        match self {
            Self::Leaf(base) => Self::Leaf(base.complement()),
            Self::Branch(it) => {
                let side = |side: &Self| side.union(&it.either).complement();
                Self::branch(&it.atom, side(&it.inside), Self::NOTHING, side(&it.outside))
            }
        }
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    /// Each of its values is of one of these kinds, whatever its names stand for.
    pub fn kinds(&self) -> Kinds {
        match self {
            Self::Leaf(base) => base.kinds(),
            Self::Branch(branch) => branch.kinds,
        }
    }

    /// Whether knowing what its names stand for could narrow [`Self::kinds`].
    pub fn has_names(&self) -> bool {
        matches!(self, Self::Branch(branch) if branch.has_names)
    }

    /// How many tests a walk over the whole diagram meets.
    pub(super) fn size(&self) -> u32 {
        if let Self::Branch(branch) = self { branch.size } else { 0 }
    }

    pub fn is_any(&self) -> bool {
        matches!(self, Self::Leaf(base) if base.whole_kinds() == Kinds::ANY)
    }

    /// Whether it is plainly empty.
    pub fn is_nothing(&self) -> bool {
        self.kinds() == Kinds::NONE
    }

    pub fn says_nothing(&self) -> bool {
        self.is_any() || matches!(self.as_atom(), Some(Atom::Opaque(Kinds::ANY, _)))
    }

    /// Its kinds, if it holds every value of them.
    pub fn as_kinds(&self) -> Option<Kinds> {
        let Self::Leaf(base) = self else { return None };
        Some(base.kinds()).filter(|&kinds| kinds == base.whole_kinds())
    }

    /// Its bounds, if it is the integers between them and there is at least one.
    pub fn as_range(&self) -> Option<Range> {
        let Self::Leaf(base) = self else { return None };
        let mut ranges = base.ranges();
        ranges.next().filter(|_| ranges.next().is_none() && base.kinds() == Kinds::INTEGER)
    }

    pub fn as_atom(&self) -> Option<&Atom> {
        let Self::Branch(branch) = self else { return None };
        branch.is_atom.then_some(&branch.atom)
    }

    /// The atoms that the diagram tests.
    pub fn atoms(&self) -> Vec<&Atom> {
        let (mut atoms, mut pending) = (Vec::new(), vec![self]);
        while let Some(ty) = pending.pop() {
            if let Self::Branch(branch) = ty {
                atoms.push(&*branch.atom);
                pending.extend(branch.below());
            }
        }
        atoms
    }

    /// Whether the test is true of an atom that occurs in it, at any depth.
    pub fn contains(&self, test: &mut impl FnMut(&Atom) -> bool) -> bool {
        let Self::Branch(branch) = self else { return false };
        test(&branch.atom)
            || branch.atom.children().into_iter().chain(branch.below()).any(|it| it.contains(test))
    }

    /// Whether the type variable `name` occurs in it.
    pub fn mentions(&self, name: Symbol) -> bool {
        self.contains(&mut |atom| *atom == Atom::Variable(name))
    }

    /// Whether a type that is not understood occurs in it, which may hide any type variable.
    pub fn has_unknown(&self) -> bool {
        self.contains(&mut |atom| matches!(atom, Atom::Opaque(Kinds::ANY, _)))
    }
}

enum Tops<'t> {
    Leaves(&'t Base, &'t Base),
    Above(&'t Branch, &'t Type),
    Level(&'t Branch, &'t Branch),
}

impl Branch {
    fn below(&self) -> [&Type; 3] {
        [&self.inside, &self.either, &self.outside]
    }

    /// Whether all of its values are inside the atom.
    pub fn is_conjunction(&self) -> bool {
        self.is_conjunction
    }
}

impl From<Atom> for Type {
    fn from(atom: Atom) -> Self {
        Self::branch(&Arc::new(atom), Self::ANY, Self::NOTHING, Self::NOTHING)
    }
}
