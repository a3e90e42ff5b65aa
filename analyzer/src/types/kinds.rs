//! The coarsest partition of Racket's values: each value has exactly one kind.

use std::ops::{BitAnd, BitOr, Not};

/// A set of kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kinds(u64);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const ANY: Self = Self(!0);

    pub const FALSE: Self = Self(1);
    pub const TRUE: Self = Self(1 << 1);
    /// Exact integers only: `2.0` is a `FLOAT`.
    pub const INTEGER: Self = Self(1 << 2);
    pub const FRACTION: Self = Self(1 << 3);
    /// Inexact reals, with the infinities but without NaN.
    pub const FLOAT: Self = Self(1 << 4);
    pub const NAN: Self = Self(1 << 5);
    pub const COMPLEX: Self = Self(1 << 6);
    pub const NULL: Self = Self(1 << 7);
    pub const PAIR: Self = Self(1 << 8);
    pub const VECTOR: Self = Self(1 << 9);
    pub const FLVECTOR: Self = Self(1 << 10);
    pub const FXVECTOR: Self = Self(1 << 11);
    pub const EXTFLVECTOR: Self = Self(1 << 12);
    /// `f64vector`, `s16vector` and their kin.
    pub const HOMOGENEOUS: Self = Self(1 << 13);
    pub const BYTES: Self = Self(1 << 14);
    pub const STRING: Self = Self(1 << 15);
    pub const CHAR: Self = Self(1 << 16);
    pub const SYMBOL: Self = Self(1 << 17);
    pub const VOID: Self = Self(1 << 18);
    pub const EOF: Self = Self(1 << 19);
    pub const PROCEDURE: Self = Self(1 << 20);
    pub const OTHER: Self = Self(!0 << 21);

    pub const BOOLEAN: Self = Self::FALSE.or(Self::TRUE);
    pub const EXACT: Self = Self::INTEGER.or(Self::FRACTION);
    pub const FLONUM: Self = Self::FLOAT.or(Self::NAN);
    pub const REAL: Self = Self::EXACT.or(Self::FLONUM);
    pub const NUMBER: Self = Self::REAL.or(Self::COMPLEX);
    pub const LIST: Self = Self::NULL.or(Self::PAIR);
    /// A struct may be applicable.
    pub const INSTANCE: Self = Self::OTHER.or(Self::PROCEDURE);
    /// The values that one integer identifies within their kind.
    pub const DISCRETE: Self = Self::INTEGER.or(Self::CHAR).or(Self::SYMBOL);
    /// The kinds that have one value each.
    pub const SINGLETON: Self = Self::BOOLEAN.or(Self::NULL).or(Self::VOID).or(Self::EOF);
    pub const CONTAINER: Self = Self::VECTOR
        .or(Self::FLVECTOR)
        .or(Self::FXVECTOR)
        .or(Self::EXTFLVECTOR)
        .or(Self::HOMOGENEOUS)
        .or(Self::BYTES)
        .or(Self::STRING);

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    pub fn within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_single(self) -> bool {
        self.0.count_ones() == 1
    }
}

impl BitOr for Kinds {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl BitAnd for Kinds {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Kinds {
    type Output = Self;
    fn not(self) -> Self {
        Self(!self.0)
    }
}
