//! Counts of rows by verdict and reason.

use crate::policy::{Review, Standing};
use crate::{Reason, Report, Row, Verdict};
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub(super) const MOST_SUGGESTIONS: usize = 10;

#[derive(Debug, Default)]
pub(crate) struct Tally {
    counts: BTreeMap<(Verdict, Reason), usize>,
    pub unsafe_unproved: usize,
    pub expansions: usize,
    pub expansions_proved: usize,
}

impl Tally {
    pub fn of<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Self {
        let mut tally = Self::default();
        for row in rows {
            *tally.counts.entry((row.verdict, row.reason)).or_default() += 1;
            tally.unsafe_unproved += usize::from(row.is_unsafe_unproved());
            tally.expansions += row.expansions as usize;
            tally.expansions_proved += row.expansions_proved as usize;
        }
        tally
    }

    pub fn total(&self) -> usize {
        self.counts.values().sum()
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.reasons(verdict).iter().map(|(_, count)| count).sum()
    }

    pub fn count_of(&self, verdict: Verdict, reason: Reason) -> usize {
        self.counts.get(&(verdict, reason)).copied().unwrap_or_default()
    }

    /// Sorts files with bugs first, then by their unchecked accesses, then by all that is unproved.
    pub fn risk(&self) -> impl Ord + use<> {
        let unproved = self.total() - self.count(Verdict::Proved);
        Reverse((self.count(Verdict::Refuted), self.unsafe_unproved, unproved, self.total()))
    }

    pub fn percent(&self, verdict: Verdict) -> Option<f64> {
        percent(self.count(verdict), self.total())
    }

    /// The reasons given for a verdict, commonest first.
    pub fn reasons(&self, verdict: Verdict) -> Vec<(Reason, usize)> {
        let mut reasons: Vec<_> = (self.counts.iter())
            .filter(|((of, _), _)| *of == verdict)
            .map(|(&(_, reason), &count)| (reason, count))
            .collect();
        reasons.sort_by_key(|&(reason, count)| (Reverse(count), reason));
        reasons
    }
}

/// `None` for a share of nothing.
pub(crate) fn percent(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| 100.0 * part as f64 / whole as f64)
}

pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Such as `7 accesses in 3 files checked; 1 skipped, 0 unreadable`.
pub(crate) fn totals(report: &Report) -> String {
    format!(
        "{} in {} checked; {} skipped, {} unreadable",
        counted(report.rows.len(), "access", "accesses"),
        counted(report.checked.len(), "file", "files"),
        report.skipped.len(),
        report.unreadable.len(),
    )
}

/// What comments and the baseline have silenced, a line each.
pub(super) fn acceptances(review: Review<'_>) -> Vec<String> {
    let allowed = Some(review.count(Standing::Allowed)).filter(|count| *count > 0);
    let allowed = allowed.map(|count| format!("{count} not proved but allowed by a comment"));
    let compared = review.baseline.map(|comparison| {
        let (worse, known) = (review.count(Standing::Open), comparison.known.len());
        format!("{worse} worse than the baseline, which accepts {known}")
    });
    allowed.into_iter().chain(compared).collect()
}

pub(crate) fn closing_lines(review: Review<'_>) -> Vec<String> {
    [totals(review.report)].into_iter().chain(acceptances(review)).collect()
}

pub(super) fn meaning(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Proved => "The index is in bounds whenever the access is reached.",
        Verdict::NeedsAnnotation => "Proved only if a condition holds, which the row gives.",
        Verdict::BeyondScope => {
            "Neither proved nor refuted. The reason says what stood in the way."
        }
        Verdict::Refuted => "A bug: it fails whenever it is reached, or on some turn of its loop.",
    }
}
