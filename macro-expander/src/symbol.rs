//! Interned names.

/// A name that is cheap to copy, compare and hash.
pub type Symbol = ustr::Ustr;
