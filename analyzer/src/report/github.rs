//! Workflow commands, which GitHub Actions shows as annotations on the lines of a pull request.

use super::printable::printable;
use super::remarks::{self, Urgency};
use crate::paths::RelativePaths;
use crate::policy::Review;
use crate::{Position, Row, Severity};
use std::io::{self, Write};

pub(super) fn write(review: Review<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut paths = RelativePaths::from_repository();
    // GitHub shows only the first few annotations of each level.
    let mut rows: Vec<&Row> = review.open().collect();
    rows.sort_by_key(|row| row.risk());
    for row in rows {
        let title = format!("fencepost: {} ({})", row.verdict.name(), row.reason.name());
        writeln!(
            out,
            "::{} file={},line={line},endLine={line},col={},endColumn={},title={}::{}",
            command(Urgency::of(row, review.policy)),
            property(&paths.of(&row.file)),
            row.column,
            row.column + row.width,
            property(&title),
            data(&remarks::message(row)),
            line = row.line,
        )?;
    }
    for diagnostic in &review.report.diagnostics {
        let urgency = match diagnostic.severity {
            Severity::Error => Urgency::Error,
            Severity::Warning => Urgency::Warning,
            Severity::Skipped => Urgency::Note,
        };
        let place = |Position { line, column }| format!(",line={line},col={column}");
        writeln!(
            out,
            "::{} file={}{},title=fencepost::{}",
            command(urgency),
            property(&paths.of(&diagnostic.path)),
            diagnostic.position.map(place).unwrap_or_default(),
            data(&printable(&diagnostic.message)),
        )?;
    }
    Ok(())
}

fn command(urgency: Urgency) -> &'static str {
    match urgency {
        Urgency::Error => "error",
        Urgency::Warning => "warning",
        Urgency::Note => "notice",
    }
}

/// A line break would end the command, and what follows it could be another.
fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(&printable(text)).replace(':', "%3A").replace(',', "%2C")
}
