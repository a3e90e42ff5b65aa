//! What the checker says of one place in the source.

use crate::{NearMiss, Reason};
use fencepost_expander::program::Origin;
use std::path::PathBuf;
use std::sync::Arc;

/// Ordered from best to worst, so the verdict of several uses is their `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Verdict {
    /// Whenever the access is reached, its index is in bounds.
    Proved,
    /// Not proved, but proved under the row's annotation.
    NeedsAnnotation,
    /// Neither proved nor refuted. The row's reason says what stood in the way.
    BeyondScope,
    /// The access fails whenever it is reached, or on some turn of its loop.
    Refuted,
}

impl Verdict {
    pub const ALL: [Self; 4] =
        [Self::Proved, Self::NeedsAnnotation, Self::BeyondScope, Self::Refuted];

    /// The stable name that reports use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::NeedsAnnotation => "needs-annotation",
            Self::BeyondScope => "beyond-scope",
            Self::Refuted => "refuted",
        }
    }
}

/// One access, at the place where its operator's name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// As the user gave it.
    pub file: PathBuf,
    /// From 1.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
    /// The primitive, such as `unsafe-vector-ref`, whatever name it is written under.
    pub operation: String,
    /// Whether the user wrote it, or a macro, a pattern or a sequence made it.
    pub origin: Origin,
    /// The enclosing definition.
    pub function: Option<String>,
    pub verdict: Verdict,
    pub reason: Reason,
    /// For [`Verdict::NeedsAnnotation`], the condition, as Racket.
    pub annotation: Option<String>,
    /// For the use of an alias, the file and line of its template.
    pub via: Option<(PathBuf, u32)>,
    /// One sentence on what the checker lacked. May be empty.
    pub detail: String,
    /// For an access that is neither proved nor refuted, how it only just fails.
    pub near_miss: Option<NearMiss>,
    /// How many accesses of the expanded program come from this place.
    pub expansions: u32,
    /// How many of those are proved.
    pub expansions_proved: u32,
    /// The text of the line, shared by the rows on it.
    pub source_line: Arc<str>,
    /// How many characters of the line, from `column` on, spell the operator.
    pub width: u32,
    /// The words of the `allow` comment that silences it. Its verdict stands.
    pub allowed: Option<String>,
    /// The container and the index as they are written, on one line.
    pub(crate) arguments: String,
}

impl Row {
    /// Whether the operation skips its own bounds check, so that a bad index corrupts memory.
    pub fn is_unsafe(&self) -> bool {
        self.operation.starts_with("unsafe-")
    }

    /// Whether neither a proof nor a check at run time keeps a bad index from memory.
    pub(crate) fn is_unsafe_unproved(&self) -> bool {
        self.is_unsafe() && self.verdict != Verdict::Proved
    }

    /// Its detail, or else what its reason means.
    pub(crate) fn why(&self) -> &str {
        if self.detail.is_empty() { self.reason.explanation() } else { &self.detail }
    }

    /// A report's order. Paths compare as text, which is how a reader of the CSV would sort them.
    pub(crate) fn sort_key(&self) -> impl Ord {
        (self.file.as_os_str(), self.line, self.column, &self.operation)
    }

    /// Sorts the rows that most need reading first: bugs, unchecked accesses, then near misses.
    pub(crate) fn risk(&self) -> impl Ord + use<> {
        let (proved, refuted) = (self.verdict == Verdict::Proved, self.verdict == Verdict::Refuted);
        (proved, !refuted, proved || !self.is_unsafe(), self.near_miss.is_none())
    }

    /// The stable name that reports use for [`Row::origin`].
    pub fn origin_name(&self) -> &'static str {
        match self.origin {
            Origin::Written => "written",
            Origin::Macro => "macro",
            Origin::Pattern => "pattern",
            Origin::Sequence => "sequence",
        }
    }
}
