//! Sets of values that have no parts: whole kinds, ranges of integers, signs of the other reals,
//! and single symbols. Each set has one representation.

use super::Kinds;
use fencepost_expander::Symbol;

/// The kinds of which a set may hold only a part.
const DIVIDED: Kinds = Kinds::INTEGER.or(Kinds::SYMBOL).or(Kinds::FRACTION).or(Kinds::FLOAT);

/// The exact integers between two bounds, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub least: Option<i128>,
    pub most: Option<i128>,
}

/// A set of the three signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const NONPOSITIVE: Self = Self(3);
    pub const NONNEGATIVE: Self = Self(6);
    const NONZERO: Self = Self(5);
    pub const ALL: Self = Self(7);

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn complement(self) -> Self {
        Self(!self.0 & Self::ALL.0)
    }

    /// The integers that have these signs, which must not be only the two outer ones.
    pub(super) fn integers(self) -> Range {
        let end = |side, far: i128| match (self.meets(side), self.meets(Self::ZERO)) {
            (true, _) => None,
            (false, true) => Some(0),
            (false, false) => Some(far),
        };
        Range { least: end(Self::NEGATIVE, 1), most: end(Self::POSITIVE, -1) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Base {
    /// Those that are not [`DIVIDED`].
    undivided: Kinds,
    /// Whether it holds the integers below the first edge.
    far_below: bool,
    /// In order, each integer that is in the set when the one before is not, or the other way.
    edges: Vec<i128>,
    fractions: Signs,
    floats: Signs,
    /// Whether it holds the symbols that are not exceptions.
    most_symbols: bool,
    /// In order.
    exceptions: Vec<Symbol>,
}

impl Base {
    pub const fn of_kinds(kinds: Kinds) -> Self {
        Self {
            undivided: kinds.without(DIVIDED),
            far_below: kinds.meets(Kinds::INTEGER),
            edges: Vec::new(),
            fractions: if kinds.meets(Kinds::FRACTION) { Signs::NONZERO } else { Signs::NONE },
            floats: if kinds.meets(Kinds::FLOAT) { Signs::ALL } else { Signs::NONE },
            most_symbols: kinds.meets(Kinds::SYMBOL),
            exceptions: Vec::new(),
        }
    }

    pub(super) fn of_range(Range { least, most }: Range) -> Self {
        let none = Self::of_kinds(Kinds::NONE);
        if least.zip(most).is_some_and(|(least, most)| least > most) {
            return none;
        }
        let edges = least.into_iter().chain(most.map(|most| most + 1)).collect();
        Self { far_below: least.is_none(), edges, ..none }
    }

    /// The values of these kinds, but of the reals only those with these signs. NaN has every sign.
    pub(super) fn signed(kinds: Kinds, signs: Signs) -> Self {
        let whole = Self::of_kinds(kinds & !Kinds::INTEGER);
        let [fractions, floats] = [whole.fractions, whole.floats].map(|it| Signs(it.0 & signs.0));
        let integers = match kinds.meets(Kinds::INTEGER) {
            true => Self::of_range(signs.integers()),
            false => Self::of_kinds(Kinds::NONE),
        };
        Self { far_below: integers.far_below, edges: integers.edges, fractions, floats, ..whole }
    }

    pub(super) fn of_symbol(name: Symbol) -> Self {
        Self { exceptions: vec![name], ..Self::of_kinds(Kinds::NONE) }
    }

    /// The kinds of which it holds some value.
    pub fn kinds(&self) -> Kinds {
        self.with_divided([
            self.far_below || !self.edges.is_empty(),
            self.fractions != Signs::NONE,
            self.floats != Signs::NONE,
            self.most_symbols || !self.exceptions.is_empty(),
        ])
    }

    /// The kinds of which it holds every value.
    pub fn whole_kinds(&self) -> Kinds {
        self.with_divided([
            self.far_below && self.edges.is_empty(),
            self.fractions == Signs::NONZERO,
            self.floats == Signs::ALL,
            self.most_symbols && self.exceptions.is_empty(),
        ])
    }

    fn with_divided(&self, held: [bool; 4]) -> Kinds {
        let divided = [Kinds::INTEGER, Kinds::FRACTION, Kinds::FLOAT, Kinds::SYMBOL];
        let held = divided.into_iter().zip(held).filter(|it| it.1);
        held.fold(self.undivided, |kinds, it| kinds | it.0)
    }

    /// Its integers, unless it holds them all.
    pub fn ranges(&self) -> impl Iterator<Item = Range> {
        let (first, edges) = match self.edges.split_first() {
            Some((edge, rest)) if self.far_below => {
                (Some(Range { least: None, most: Some(edge - 1) }), rest)
            }
            _ => (None, &self.edges[..]),
        };
        let range =
            |ends: &[i128]| Range { least: Some(ends[0]), most: ends.get(1).map(|end| end - 1) };
        first.into_iter().chain(edges.chunks(2).map(range))
    }

    /// The other kinds of number that it holds in part, each with the signs that it holds.
    pub fn signs(&self) -> impl Iterator<Item = (Kinds, Signs)> + use<> {
        let partial = self.kinds() & !self.whole_kinds();
        let both = [(Kinds::FRACTION, self.fractions), (Kinds::FLOAT, self.floats)];
        both.into_iter().filter(move |it| partial.meets(it.0))
    }

    /// Whether it holds all symbols but a few, and the few that it holds or lacks.
    pub fn symbols(&self) -> (bool, &[Symbol]) {
        (self.most_symbols, &self.exceptions)
    }

    pub(super) fn has_integer(&self, integer: i128) -> bool {
        self.far_below != (self.edges.partition_point(|&edge| edge <= integer) % 2 == 1)
    }

    pub(super) fn has_symbol(&self, name: Symbol) -> bool {
        self.most_symbols != self.exceptions.binary_search(&name).is_ok()
    }

    pub(super) fn complement(&self) -> Self {
        Self {
            undivided: !self.undivided & !DIVIDED,
            far_below: !self.far_below,
            fractions: Signs(!self.fractions.0 & Signs::NONZERO.0),
            floats: self.floats.complement(),
            most_symbols: !self.most_symbols,
            ..self.clone()
        }
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        let has_integer = |integer| self.has_integer(integer) || other.has_integer(integer);
        let has_symbol = |name| self.has_symbol(name) || other.has_symbol(name);
        let most_symbols = self.most_symbols || other.most_symbols;
        Self {
            undivided: self.undivided | other.undivided,
            far_below: self.far_below || other.far_below,
            edges: merged(&self.edges, &other.edges, |it| has_integer(it) != has_integer(it - 1)),
            fractions: Signs(self.fractions.0 | other.fractions.0),
            floats: Signs(self.floats.0 | other.floats.0),
            most_symbols,
            exceptions: merged(&self.exceptions, &other.exceptions, |name| {
                has_symbol(name) != most_symbols
            }),
        }
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        self.complement().union(&other.complement()).complement()
    }
}

fn merged<T: Copy + Ord>(first: &[T], second: &[T], keep: impl Fn(T) -> bool) -> Vec<T> {
    let mut all = [first, second].concat();
    all.sort();
    all.dedup();
    all.retain(|&item| keep(item));
    all
}
