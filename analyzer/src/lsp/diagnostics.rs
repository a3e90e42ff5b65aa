//! A report on one file, as the marks that an editor draws in it.

use super::buffer::Buffer;
use super::protocol::{Diagnostic, Range, Severity};
use crate::paths::resolved;
use crate::report::printable::printable;
use crate::report::remarks;
use crate::{Position, Report, Row, Verdict};
use std::path::Path;

/// What was found in a text that could be read.
pub struct Findings {
    pub buffer: Buffer,
    pub rows: Vec<Row>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it requires a file that does not exist yet.
    pub awaits_file: bool,
}

impl Findings {
    /// An error says why the text could not be read.
    pub fn of(report: Report, path: &Path, buffer: &Buffer) -> Result<Self, Diagnostic> {
        let is_here = |file: &Path| file == path || resolved(file) == path;
        let (own, foreign): (Vec<_>, Vec<_>) =
            report.diagnostics.iter().partition(|it| is_here(&it.path));
        let marked = |it: &crate::Diagnostic| {
            let severity = match it.severity {
                crate::Severity::Error => Severity::Error,
                crate::Severity::Warning => Severity::Warning,
                crate::Severity::Skipped => Severity::Information,
            };
            message(buffer, it.position, severity, &it.message)
        };
        if let Some(failure) = own.iter().find(|it| it.severity != crate::Severity::Warning) {
            return Err(marked(failure));
        }
        let rows: Vec<Row> = report.rows.into_iter().filter(|row| is_here(&row.file)).collect();
        let mut diagnostics: Vec<_> = rows.iter().filter_map(|row| of_row(row, buffer)).collect();
        // Trouble with imports matters only if it may have cost a proof.
        if !diagnostics.is_empty() {
            let note = |at, text: String| message(buffer, at, Severity::Information, &text);
            for import in &report.missing_imports {
                let text = || format!("the import {} was not found", import.path);
                let places = import.importers.iter().filter(|(file, _)| is_here(file));
                diagnostics.extend(places.map(|&(_, place)| note(Some(place), text())));
            }
            let elsewhere =
                |it: &crate::Diagnostic| format!("{}: {}", it.path.display(), it.message);
            diagnostics.extend(foreign.into_iter().map(|it| note(None, elsewhere(it))));
        }
        diagnostics.extend(own.into_iter().map(marked));
        let awaits_file = report.missing_imports.iter().any(|it| it.path.contains('"'));
        Ok(Self { buffer: buffer.clone(), rows, diagnostics, awaits_file })
    }

    /// Those on the lines that `newer` still has, so that an open bracket does not clear them all.
    pub fn carried_to(&self, newer: &Buffer) -> impl Iterator<Item = Diagnostic> {
        let moved = newer.lines_kept_from(&self.buffer);
        self.diagnostics.iter().cloned().filter_map(move |mut it| {
            it.range.start.line = moved(it.range.start.line)?;
            it.range.end.line = it.range.start.line;
            Some(it)
        })
    }
}

pub fn of_row(row: &Row, buffer: &Buffer) -> Option<Diagnostic> {
    let severity = match row.verdict {
        Verdict::Proved => return None,
        _ if row.allowed.is_some() => return None,
        Verdict::Refuted => Severity::Error,
        Verdict::BeyondScope if !row.is_unsafe() => Severity::Information,
        Verdict::BeyondScope | Verdict::NeedsAnnotation => Severity::Warning,
    };
    let (range, code) = (buffer.range_of(row), Some(row.reason.name()));
    Some(Diagnostic { range, severity, code, source: "fencepost", message: remarks::message(row) })
}

/// A mark that is not for a row. Without a place, it is at the start of the file.
pub fn message(
    buffer: &Buffer,
    at: Option<Position>,
    severity: Severity,
    text: &str,
) -> Diagnostic {
    let range: Range = buffer.word_at(at.unwrap_or(Position { line: 1, column: 1 }));
    let message = text.lines().map(printable).collect::<Vec<_>>().join("\n");
    Diagnostic { range, severity, code: None, source: "fencepost", message }
}
