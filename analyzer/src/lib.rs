//! A bounds checker for Racket.
//!
//! ```
//! use fencepost::{Options, Verdict};
//!
//! let report = fencepost::check(&["../datasets/example".into()], &Options::default());
//! for row in report.rows.iter().filter(|row| row.verdict == Verdict::Refuted) {
//!     println!("{}:{}: {}", row.file.display(), row.line, row.detail);
//! }
//! ```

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
