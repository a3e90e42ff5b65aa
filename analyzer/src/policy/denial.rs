//! What fails a run: `--deny` and `--fail-under`.

use super::Review;
use crate::report::summary::counted;
use crate::{Row, Verdict};

/// A kind of finding that fails a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Denial {
    /// Bugs. These are denied unless the list has `none`
    Refuted,
    /// Accesses that are proved only under an annotation
    NeedsAnnotation,
    /// Accesses that are neither proved nor refuted
    BeyondScope,
    /// Every access that is not proved
    Unproved,
    /// `unsafe-` accesses that are not proved
    Unsafe,
    /// `allow` comments that silence nothing
    UnusedAllow,
    /// Nothing but what the rest of the list names, not even bugs
    None,
}

#[derive(Debug, Default)]
pub(crate) struct Policy {
    pub deny: Vec<Denial>,
    /// The least percentage of the rows that must be proved.
    pub fail_under: Option<f64>,
}

pub(crate) fn percentage(value: f64) -> Result<f64, &'static str> {
    Some(value).filter(|it| (0.0..=100.0).contains(it)).ok_or("expected a percentage from 0 to 100")
}

impl Denial {
    fn covers(self, row: &Row) -> bool {
        match self {
            Self::Refuted => row.verdict == Verdict::Refuted,
            Self::NeedsAnnotation => row.verdict == Verdict::NeedsAnnotation,
            Self::BeyondScope => row.verdict == Verdict::BeyondScope,
            Self::Unproved => row.verdict != Verdict::Proved,
            Self::Unsafe => row.is_unsafe_unproved(),
            Self::UnusedAllow | Self::None => false,
        }
    }
}

impl Policy {
    /// Asking for more to be denied must not let a bug through, so that takes `none`.
    pub fn denies(&self, row: &Row) -> bool {
        self.deny.iter().any(|it| it.covers(row))
            || Denial::Refuted.covers(row) && !self.deny.contains(&Denial::None)
    }
}

impl Review<'_> {
    pub fn passes(self) -> bool {
        !self.open().any(|row| self.policy.denies(row)) && self.objections().is_empty()
    }

    /// A sentence for each demand of the project's own that the run does not meet.
    pub fn objections(self) -> Vec<String> {
        let mut objections = Vec::new();
        for denial in <Denial as clap::ValueEnum>::value_variants() {
            let name = clap::ValueEnum::to_possible_value(denial);
            let Some(name) = name.filter(|_| self.policy.deny.contains(denial)) else { continue };
            let (count, one, many) = match denial {
                Denial::UnusedAllow => (self.report.idle_allowances, "comment is", "comments are"),
                _ => (
                    self.open().filter(|it| denial.covers(it)).count(),
                    "access is",
                    "accesses are",
                ),
            };
            if count > 0 {
                let subject = counted(count, one, many);
                objections.push(format!("{subject} denied as `{}`", name.get_name()));
            }
        }
        objections.extend(self.shortfall());
        objections
    }

    fn shortfall(self) -> Option<String> {
        let (least, rows) = (self.policy.fail_under?, &self.report.rows);
        let proved = rows.iter().filter(|row| row.verdict == Verdict::Proved).count();
        let percent = crate::report::summary::percent(proved, rows.len())?;
        // Rounded down, so that it never reads as the figure that it falls short of.
        let shown = (percent * 100.0).floor() / 100.0;
        (percent < least).then(|| format!("{shown}% is proved, and `fail-under` asks for {least}%"))
    }
}
