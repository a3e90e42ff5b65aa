//! What is said of one row, in the same words in every format.

use super::printable::printable;
use crate::policy::Policy;
use crate::{Row, Verdict};

/// How loudly a CI service should show a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Urgency {
    Error,
    Warning,
    Note,
}

impl Urgency {
    pub fn of_verdict(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Refuted => Self::Error,
            Verdict::NeedsAnnotation => Self::Warning,
            Verdict::BeyondScope | Verdict::Proved => Self::Note,
        }
    }

    pub fn of(row: &Row, policy: &Policy) -> Self {
        match Self::of_verdict(row.verdict) {
            _ if policy.denies(row) => Self::Error,
            Self::Note if row.is_unsafe() => Self::Warning,
            usual => usual,
        }
    }
}

/// Such as "`vector-ref` in `at`".
pub(super) fn subject(row: &Row) -> String {
    let within = row.function.as_ref().map(|name| format!(" in `{name}`")).unwrap_or_default();
    format!("`{}`{within}", row.operation)
}

/// Why it has its verdict, and then what else there is to know.
pub(super) fn notes(row: &Row) -> Vec<String> {
    let near_miss = row.near_miss.as_ref().map(ToString::to_string);
    let unchecked = row
        .is_unsafe_unproved()
        .then(|| "nothing checks it when it runs, so a bad index corrupts memory".to_owned());
    let via = (row.via.as_ref())
        .map(|(file, line)| format!("through the macro at {}:{line}", file.display()));
    let expansions = (row.expansions > 1).then(|| {
        format!("proved in {} of its {} expansions", row.expansions_proved, row.expansions)
    });
    let allowed = row.allowed.as_ref().map(|words| format!("allowed by a comment: {words}"));
    let others = [near_miss, unchecked, via, expansions, allowed];
    std::iter::once(row.why().to_owned()).chain(others.into_iter().flatten()).collect()
}

pub(super) fn help(row: &Row) -> Option<String> {
    row.annotation.as_ref().map(|annotation| format!("proved if {annotation}"))
}

/// All of it as plain lines, the first of which stands alone.
pub(crate) fn message(row: &Row) -> String {
    let outcome = match row.verdict {
        Verdict::Proved => "is proved",
        Verdict::NeedsAnnotation => "needs an annotation",
        Verdict::BeyondScope => "is not proved",
        Verdict::Refuted => "is refuted",
    };
    let lines = [format!("{} {outcome}.", subject(row))].into_iter().chain(notes(row));
    lines.chain(help(row)).map(|line| printable(&line).into_owned()).collect::<Vec<_>>().join("\n")
}
