//! Users' macros.

/// The compile-time value of a `define-syntax`.
pub struct Transformer;
