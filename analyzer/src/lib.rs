//! A bounds checker for Racket.

#[doc(hidden)]
pub mod cli;
mod findings;
mod options;
mod primitives;
mod reason;
mod report;
mod row;
mod run;
mod staged_file;
mod study;

pub use fencepost_expander::program::Origin;
pub use fencepost_expander::{Diagnostic, Position, Severity};
pub use options::{Options, Profile};
pub use reason::Reason;
pub use row::{Row, Verdict};
pub use run::{MissingImport, Report, check};
