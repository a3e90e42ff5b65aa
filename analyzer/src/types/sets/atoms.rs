//! Sets of values that are not pairs: whole kinds, ranges of integers and single symbols.

use crate::types::{Kinds, Range};
use fencepost_expander::Symbol;
use std::collections::BTreeSet;

/// The kinds of which a set may hold only a part.
const DIVIDED: Kinds = Kinds::INTEGER.or(Kinds::SYMBOL).or(Kinds::PAIR);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atoms {
    pub whole_kinds: Kinds,
    /// Whether it holds the integers below the first edge.
    far_below: bool,
    /// In order, each integer that is in the set when the one before is not, or the other way.
    edges: Vec<i128>,
    /// Whether it holds the symbols that are not exceptions.
    pub most_symbols: bool,
    pub exceptions: BTreeSet<&'static str>,
}

impl Atoms {
    pub(super) fn of_kinds(kinds: Kinds) -> Self {
        Self {
            whole_kinds: kinds & !DIVIDED,
            far_below: kinds.meets(Kinds::INTEGER),
            edges: Vec::new(),
            most_symbols: kinds.meets(Kinds::SYMBOL),
            exceptions: BTreeSet::new(),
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

    pub(super) fn of_symbol(name: Symbol) -> Self {
        Self { exceptions: BTreeSet::from([name.as_str()]), ..Self::of_kinds(Kinds::NONE) }
    }

    pub(super) fn has_integer(&self, integer: i128) -> bool {
        self.far_below != (self.edges.partition_point(|&edge| edge <= integer) % 2 == 1)
    }

    pub(super) fn has_symbol(&self, name: &str) -> bool {
        self.most_symbols != self.exceptions.contains(name)
    }

    pub fn ranges(&self) -> Vec<Range> {
        let start = self.far_below.then_some(None);
        let edges: Vec<_> = start.into_iter().chain(self.edges.iter().copied().map(Some)).collect();
        let range = |ends: &[Option<i128>]| Range {
            least: ends[0],
            most: ends.get(1).copied().flatten().map(|end| end - 1),
        };
        edges.chunks(2).map(range).collect()
    }

    pub(super) fn kinds(&self) -> Kinds {
        let parts = [
            (self.far_below || !self.edges.is_empty(), Kinds::INTEGER),
            (self.most_symbols || !self.exceptions.is_empty(), Kinds::SYMBOL),
        ];
        parts.into_iter().filter(|part| part.0).fold(self.whole_kinds, |all, part| all | part.1)
    }

    /// The rule is false of a value that is in neither.
    pub(super) fn combine(&self, other: &Self, rule: fn(bool, bool) -> bool) -> Self {
        let side =
            |atoms: &Self, inside| if inside { atoms.whole_kinds } else { !atoms.whole_kinds };
        let whole_kinds = [(true, true), (true, false), (false, true)]
            .into_iter()
            .filter(|&(a, b)| rule(a, b))
            .fold(Kinds::NONE, |all, (a, b)| all | side(self, a) & side(other, b));

        let has_integer = |integer| rule(self.has_integer(integer), other.has_integer(integer));
        let mut edges = [&self.edges[..], &other.edges].concat();
        edges.sort_unstable();
        edges.dedup();
        edges.retain(|&edge| has_integer(edge) != has_integer(edge - 1));

        let most_symbols = rule(self.most_symbols, other.most_symbols);
        let mut exceptions = &self.exceptions | &other.exceptions;
        exceptions.retain(|it| rule(self.has_symbol(it), other.has_symbol(it)) != most_symbols);
        let far_below = rule(self.far_below, other.far_below);
        Self { whole_kinds, far_below, edges, most_symbols, exceptions }
    }
}
