//! What a corpus's declarations prove, and the obligations that they leave open.

use super::measurement::{Measurement, View, place};
use crate::report::summary::{Tally, percent};
use crate::report::table::{ACCESS_COLUMNS, Cell, Table, access_cells};
use crate::{Row, Verdict};
use std::io::{self, Write};

/// The rows of one corpus, checked with its declarations.
struct Declared<'a> {
    measurement: &'a Measurement<'a>,
    rows: &'a [Row],
}

impl Declared<'_> {
    /// At the places that the view counts.
    fn tally(&self, view: View) -> Tally {
        let counted = self.measurement.by_place(view);
        let accesses = self.rows.iter().filter(|row| !is_precondition(row));
        Tally::of(accesses.filter(|row| counted.contains_key(&place(row))))
    }

    fn preconditions(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| is_precondition(row))
    }

    fn open(&self) -> impl Iterator<Item = &Row> {
        self.preconditions().filter(|row| row.verdict != Verdict::Proved)
    }
}

fn is_precondition(row: &Row) -> bool {
    row.operation == "precondition"
}

fn declared<'a>(measurements: &'a [Measurement]) -> impl Iterator<Item = Declared<'a>> {
    let of = |measurement: &'a Measurement| {
        Some(Declared { measurement, rows: measurement.declared_rows.as_ref()? })
    };
    measurements.iter().filter_map(of)
}

/// The totals, and each precondition row that is not proved.
pub(super) fn tables(measurements: &[Measurement]) -> [Table; 2] {
    let columns = ["corpus", "scope", "declarations", "accesses", "proved_without", "proved"];
    let more = ["proved_percent", "preconditions", "preconditions_open"];
    let mut totals = Table::new("declarations", &[&columns, &more]);
    let mut open = Table::new("open-preconditions", &[&["corpus"], &ACCESS_COLUMNS]);
    for declared in declared(measurements) {
        let corpus = declared.measurement.subject.corpus;
        let name = || Cell::from(corpus.name.as_str());
        for view in [View::FullAsPaper, View::FullWritten] {
            let (before, after) = (declared.measurement.tally(view), declared.tally(view));
            let count = |count: usize| Cell::Count(count as u64);
            totals.push([
                name(),
                view.scope_name().into(),
                count(corpus.declarations.len()),
                count(after.total()),
                count(before.count(Verdict::Proved)),
                count(after.count(Verdict::Proved)),
                Cell::decimal(after.percent(Verdict::Proved)),
                count(declared.preconditions().count()),
                count(declared.open().count()),
            ]);
        }
        declared.open().for_each(|row| open.push([name()].into_iter().chain(access_cells(row))));
    }
    [totals, open]
}

pub(crate) fn write(measurements: &[Measurement], out: &mut dyn Write) -> io::Result<()> {
    for declared in declared(measurements) {
        let (corpus, tally) =
            (declared.measurement.subject.corpus, declared.tally(View::FullAsPaper));
        writeln!(
            out,
            "{} with {} declared: {:.1}% proved; {} of {} precondition rows left open",
            corpus.name,
            corpus.declarations.len(),
            percent(tally.count(Verdict::Proved), tally.total()).unwrap_or_default(),
            declared.open().count(),
            declared.preconditions().count(),
        )?;
    }
    Ok(())
}
