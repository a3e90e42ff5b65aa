//! Reads Racket source and expands it to a small core language with resolved bindings.
//! Knows nothing of bounds or solvers.

pub mod program;
mod source;
mod symbol;

pub use source::{Diagnostic, FileId, Position, Severity, SourceFile, Span};
pub use symbol::Symbol;
