//! Someone else's label for each access of a corpus, and how far our verdicts agree with them.

use super::measurement::{Measurement, Place, View};
use super::subject::Revision;
use crate::report::summary::percent;
use crate::report::table::{Cell, Table};
use crate::{Row, Verdict};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub(super) const TOTALS_TABLE: &str = "agreement";
/// It repeats the labels, which are not ours to publish, so it stays out of the workbook.
pub(super) const SITES_TABLE: &str = "agreement-sites";

#[derive(Debug, Deserialize)]
struct Label {
    file: PathBuf,
    line: u32,
    column: u32,
    location_is: String,
    checker_proved: Answer,
    outcome: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Answer {
    No,
    Yes,
}

/// One label for each site at which an operator is written, in order of place.
#[derive(Debug)]
pub(crate) struct Labels(Vec<Label>);

impl Label {
    fn place(&self) -> Place<'_> {
        (&self.file, self.line, self.column)
    }
}

/// A label beside our row at its place.
struct Site<'a> {
    label: &'a Label,
    row: Option<&'a Row>,
}

impl Site<'_> {
    /// Whether they proved it, and whether we did. A site without a row agrees with nothing.
    fn answers(&self) -> Option<(bool, bool)> {
        Some((self.label.checker_proved == Answer::Yes, self.row?.verdict == Verdict::Proved))
    }

    fn agrees(&self) -> bool {
        self.answers().is_some_and(|(theirs, ours)| theirs == ours)
    }
}

impl Labels {
    pub fn read(path: &Path) -> Result<Self> {
        let read = || -> Result<Vec<Label>, csv::Error> {
            csv::Reader::from_path(path)?.deserialize().collect()
        };
        let mut labels =
            read().with_context(|| format!("cannot read the labels {}", path.display()))?;
        labels.retain(|label| label.location_is == "written");
        ensure!(!labels.is_empty(), "{} labels no written site", path.display());
        // A site labelled once for each expansion keeps its worst label, as our rows do.
        labels.sort_by(|a, b| (a.place(), a.checker_proved).cmp(&(b.place(), b.checker_proved)));
        labels.dedup_by(|a, b| a.place() == b.place());
        Ok(Self(labels))
    }

    /// The totals and the sites, for the corpus that holds most of the labelled files.
    pub(super) fn agreement(&self, measurements: &[Measurement]) -> Result<(Table, Table)> {
        let files: BTreeSet<&Path> = self.0.iter().map(|label| &*label.file).collect();
        let files_in = |measurement: &&Measurement| {
            files.iter().filter(|file| measurement.subject.copy.folder.join(file).is_file()).count()
        };
        let plain = measurements.iter().filter(|it| it.subject.revision == Revision::Plain);
        let measurement =
            plain.rev().max_by_key(files_in).filter(|best| files_in(best) > 0).context(
                "no corpus studied has the files that the labels name\n\
             a label's `file` is relative to its corpus's folder",
            )?;
        let [paper, full] = [View::Paper, View::FullAll].map(|view| {
            let rows = measurement.by_place(view);
            let site = |label| Site { label, row: rows.get(&Label::place(label)).copied() };
            self.0.iter().map(site).collect::<Vec<_>>()
        });
        let corpus = &measurement.subject.corpus.name;
        Ok((totals(corpus, &paper, &full), sites(corpus, &paper, &full)))
    }
}

fn totals(corpus: &str, paper: &[Site], full: &[Site]) -> Table {
    let group = ["corpus", "profile", "outcome", "sites"];
    let counts = ["both_proved", "neither_proved", "only_theirs", "only_ours", "no_row"];
    let shares = ["agreement_percent", "proved_percent"];
    let mut table = Table::new(TOTALS_TABLE, &[&group, &counts, &shares]);
    for (view, sites) in [(View::Paper, paper), (View::FullAll, full)] {
        let mut by_outcome: BTreeMap<Option<&str>, Vec<&Site>> = BTreeMap::new();
        for site in sites {
            by_outcome.entry(None).or_default().push(site);
            by_outcome.entry(Some(&site.label.outcome)).or_default().push(site);
        }
        for (outcome, sites) in by_outcome {
            let count = |answers| sites.iter().filter(|site| site.answers() == answers).count();
            let [both, neither, theirs, ours] =
                [(true, true), (false, false), (true, false), (false, true)].map(Some).map(count);
            let group = [corpus, view.profile().name(), outcome.unwrap_or("all")];
            let counts = [sites.len(), both, neither, theirs, ours, count(None)];
            let shares = [both + neither, both + ours].map(|part| percent(part, sites.len()));
            let cells = group.map(Cell::from).into_iter().chain(counts.map(Cell::from));
            table.push(cells.chain(shares.map(Cell::decimal)));
        }
    }
    table
}

fn sites(corpus: &str, paper: &[Site], full: &[Site]) -> Table {
    let label = ["corpus", "file", "line", "column", "checker_proved", "outcome"];
    let ours = ["paper_agrees", "paper_verdict", "paper_reason", "full_verdict", "full_reason"];
    let mut table = Table::new(SITES_TABLE, &[&label, &ours]);
    let yes_or_no = |answer| Cell::from(if answer { "yes" } else { "no" });
    for (paper, full) in paper.iter().zip(full) {
        let label = paper.label;
        table.push([
            corpus.into(),
            label.file.display().to_string().into(),
            label.line.into(),
            label.column.into(),
            yes_or_no(label.checker_proved == Answer::Yes),
            label.outcome.as_str().into(),
            yes_or_no(paper.agrees()),
            paper.row.map(|row| row.verdict.name()).into(),
            paper.row.map(|row| row.reason.name()).into(),
            full.row.map(|row| row.verdict.name()).into(),
            full.row.map(|row| row.reason.name()).into(),
        ]);
    }
    table
}
