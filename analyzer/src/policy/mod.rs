//! What a project makes of its rows: which it has accepted, and which fail a run.

pub(crate) mod allowance;
pub(crate) mod baseline;
mod denial;
pub(crate) mod identity;

pub(crate) use denial::{Denial, Policy, percentage};

use crate::{Report, Row, Verdict};
use baseline::Comparison;

/// Whether a row asks for attention. Accepting a row never changes its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Proved,
    /// Silenced by a comment.
    Allowed,
    /// No worse than in the baseline.
    Known,
    Open,
}

/// A report as a project sees it.
#[derive(Clone, Copy)]
pub(crate) struct Review<'a> {
    pub report: &'a Report,
    pub policy: &'a Policy,
    pub baseline: Option<&'a Comparison>,
}

impl Standing {
    /// The stable name that reports use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Allowed => "allowed",
            Self::Known => "baseline",
            Self::Open => "open",
        }
    }

    fn without_baseline(row: &Row) -> Self {
        match (row.verdict, &row.allowed) {
            (Verdict::Proved, _) => Self::Proved,
            (_, Some(_)) => Self::Allowed,
            (_, None) => Self::Open,
        }
    }
}

impl<'a> Review<'a> {
    /// In the report's order.
    pub fn rows(self) -> impl Iterator<Item = (&'a Row, Standing)> {
        self.report.rows.iter().enumerate().map(move |(index, row)| {
            let is_known = self.baseline.is_some_and(|it| it.known.contains(&index));
            (row, if is_known { Standing::Known } else { Standing::without_baseline(row) })
        })
    }

    pub fn open(self) -> impl Iterator<Item = &'a Row> {
        self.rows().filter(|it| it.1 == Standing::Open).map(|it| it.0)
    }

    /// Whether a list of rows has this one: under a baseline, only what got worse is listed.
    pub fn lists(self, standing: Standing) -> bool {
        self.baseline.is_none() || standing == Standing::Open
    }

    pub fn count(self, standing: Standing) -> usize {
        self.rows().filter(|it| it.1 == standing).count()
    }
}
