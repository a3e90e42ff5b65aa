//! The study's tables of counts.

use super::measurement::{Measurement, View, place};
use super::subject::Revision;
use crate::report::summary::{Tally, percent};
use crate::report::table::{ACCESS_COLUMNS, Cell, Table, access_cells};
use crate::{Row, Verdict};
use std::collections::BTreeMap;

const SUBJECT: [&str; 2] = ["corpus", "revision"];
const VIEW: [&str; 4] = ["corpus", "revision", "profile", "scope"];
const TALLY: [&str; 8] = [
    "accesses",
    "proved",
    "needs_annotation",
    "beyond_scope",
    "refuted",
    "proved_percent",
    "expansions",
    "expansions_proved",
];

/// In the order of the workbook's sheets.
pub(super) fn all(measurements: &[Measurement]) -> Vec<Table> {
    vec![
        comparison(measurements),
        verdicts(measurements),
        reasoning(measurements),
        reasons(measurements),
        grouped("origins", "origin", measurements, |row| row.origin_name().to_owned()),
        grouped("files", "file", measurements, |row| row.file.display().to_string()),
        accesses(measurements),
        corpora(measurements),
    ]
}

fn subject_cells(measurement: &Measurement) -> impl Iterator<Item = Cell> {
    let subject = &measurement.subject;
    [subject.corpus.name.as_str(), subject.revision.name()].into_iter().map(Cell::from)
}

fn view_cells(measurement: &Measurement, view: View) -> impl Iterator<Item = Cell> {
    subject_cells(measurement).chain([view.profile().name().into(), view.scope_name().into()])
}

fn tally_cells(tally: &Tally) -> impl Iterator<Item = Cell> {
    std::iter::once(tally.total().into())
        .chain(Verdict::ALL.map(|verdict| tally.count(verdict).into()))
        .chain([Cell::decimal(tally.percent(Verdict::Proved))])
        .chain([tally.expansions.into(), tally.expansions_proved.into()])
}

fn views<'a>(
    measurements: &'a [Measurement<'a>],
) -> impl Iterator<Item = (&'a Measurement<'a>, View)> {
    measurements.iter().flat_map(|measurement| View::ALL.map(|view| (measurement, view)))
}

/// Published against measured, counting each place once and then every expansion.
fn comparison(measurements: &[Measurement]) -> Table {
    let columns = [
        "profile",
        "counting",
        "accesses",
        "proved",
        "proved_percent",
        "published_accesses",
        "published_proved",
        "published_percent",
        "accesses_difference_percent",
        "proved_difference_points",
    ];
    let mut table = Table::new("comparison", &[&SUBJECT, &columns]);
    for measurement in measurements {
        let published = measurement.subject.corpus.published;
        let (log_accesses, log_proved) = (published.log_accesses, published.log_proved);
        let log_percent = log_proved.zip(log_accesses).and_then(|(part, all)| percent(part, all));
        let (their_places, their_expansions) = match measurement.subject.revision {
            Revision::Plain => (
                (published.accesses, None, published.proved_percent),
                (log_accesses, log_proved, log_percent),
            ),
            Revision::Annotated => ((None, None, published.annotated_percent), (None, None, None)),
        };
        for view in View::COMPARABLE {
            let tally = measurement.tally(view);
            let countings = [
                ("places", tally.total(), tally.count(Verdict::Proved), their_places),
                ("expansions", tally.expansions, tally.expansions_proved, their_expansions),
            ];
            for (counting, accesses, proved, theirs) in countings {
                let (their_accesses, their_proved, their_percent) = theirs;
                let our_percent = percent(proved, accesses);
                let ratio = their_accesses.and_then(|theirs| percent(accesses, theirs));
                table.push(subject_cells(measurement).chain([
                    view.profile().name().into(),
                    counting.into(),
                    accesses.into(),
                    proved.into(),
                    Cell::decimal(our_percent),
                    their_accesses.into(),
                    their_proved.into(),
                    Cell::decimal(their_percent),
                    Cell::decimal(ratio.map(|ratio| ratio - 100.0)),
                    Cell::decimal(our_percent.zip(their_percent).map(|(us, them)| us - them)),
                ]));
            }
        }
    }
    table
}

fn verdicts(measurements: &[Measurement]) -> Table {
    let mut table = Table::new("verdicts", &[&VIEW, &TALLY]);
    for (measurement, view) in views(measurements) {
        table.push(view_cells(measurement, view).chain(tally_cells(&measurement.tally(view))));
    }
    table
}

/// What each kind of reasoning proves, and how much of that the paper's profile does not.
fn reasoning(measurements: &[Measurement]) -> Table {
    let columns = ["reason", "proved_all", "proved_as_paper", "added", "added_points"];
    let mut table = Table::new("reasoning", &[&SUBJECT, &columns]);
    for measurement in measurements {
        let paper = measurement.by_place(View::Paper);
        let counted = measurement.rows(View::FullAsPaper);
        for (reason, everywhere) in measurement.tally(View::FullAll).reasons(Verdict::Proved) {
            let proved =
                counted.iter().filter(|row| row.verdict == Verdict::Proved && row.reason == reason);
            let added =
                proved.clone().filter(|row| paper[&place(row)].verdict != Verdict::Proved).count();
            table.push(subject_cells(measurement).chain([
                reason.name().into(),
                everywhere.into(),
                proved.count().into(),
                added.into(),
                Cell::decimal(percent(added, counted.len())),
            ]));
        }
    }
    table
}

fn reasons(measurements: &[Measurement]) -> Table {
    let mut table = Table::new("reasons", &[&VIEW, &["verdict", "reason", "accesses", "percent"]]);
    for (measurement, view) in views(measurements) {
        let tally = measurement.tally(view);
        for verdict in Verdict::ALL {
            for (reason, count) in tally.reasons(verdict) {
                table.push(view_cells(measurement, view).chain([
                    verdict.name().into(),
                    reason.name().into(),
                    count.into(),
                    Cell::decimal(percent(count, tally.total())),
                ]));
            }
        }
    }
    table
}

fn grouped(
    name: &'static str,
    column: &'static str,
    measurements: &[Measurement],
    key: impl Fn(&Row) -> String,
) -> Table {
    let mut table = Table::new(name, &[&VIEW, &[column], &TALLY]);
    for (measurement, view) in views(measurements) {
        let mut groups: BTreeMap<String, Vec<&Row>> = BTreeMap::new();
        for row in measurement.rows(view) {
            groups.entry(key(row)).or_default().push(row);
        }
        for (key, rows) in groups {
            let group = view_cells(measurement, view).chain([key.into()]);
            table.push(group.chain(tally_cells(&Tally::of(rows))));
        }
    }
    table
}

fn accesses(measurements: &[Measurement]) -> Table {
    let expansions = ["expansions", "expansions_proved"];
    let mut table = Table::new("accesses", &[&SUBJECT, &["profile"], &ACCESS_COLUMNS, &expansions]);
    for measurement in measurements {
        for view in [View::Paper, View::FullAll] {
            for row in measurement.rows(view) {
                table.push(
                    subject_cells(measurement)
                        .chain([view.profile().name().into()])
                        .chain(access_cells(row))
                        .chain([row.expansions.into(), row.expansions_proved.into()]),
                );
            }
        }
    }
    table
}

/// What was measured, and what of it could not be read.
fn corpora(measurements: &[Measurement]) -> Table {
    let source = ["source", "licence", "lines", "published_lines"];
    let reading = ["files_checked", "files_skipped", "files_unreadable", "imports_not_found"];
    let mut table = Table::new("corpora", &[&SUBJECT, &source, &reading]);
    for measurement in measurements {
        let Measurement { subject, full, lines, .. } = measurement;
        let is_plain = subject.revision == Revision::Plain;
        table.push(subject_cells(measurement).chain([
            subject.copy.source.as_str().into(),
            subject.corpus.licence.as_deref().into(),
            (*lines).into(),
            subject.corpus.published.lines.filter(|_| is_plain).into(),
            full.checked.len().into(),
            full.skipped.len().into(),
            full.unreadable.len().into(),
            full.missing_imports.len().into(),
        ]));
    }
    table
}
