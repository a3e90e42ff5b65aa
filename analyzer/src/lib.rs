//! A bounds checker for Racket.
//!
#![doc = include_str!("../library.md")]

mod check;
#[doc(hidden)]
pub mod cli;
mod configuration;
mod declarations;
mod evidence;
mod explain;
mod features;
mod findings;
mod fix;
mod infer;
mod isolation;
mod lsp;
mod options;
mod paths;
mod policy;
mod primitives;
mod reason;
mod report;
mod requirements;
mod row;
mod run;
mod session;
mod staged_file;
mod study;
mod suggestion;
mod survey;
mod threads;
mod triage;
mod types;

pub use fencepost_expander::program::Origin;
pub use fencepost_expander::{Diagnostic, Position, Severity};
pub use options::{Check, Options, Profile};
pub use reason::Reason;
pub use row::{Row, Verdict};
pub use run::{MissingImport, Report, check};
pub use suggestion::Suggestion;
pub use triage::NearMiss;
