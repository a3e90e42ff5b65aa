//! What a run has to say besides its rows: files not read, imports not found, the Racket used.

use super::printable::{inert_line, printable, printable_path};
use super::summary::counted;
use crate::{Diagnostic, MissingImport, Position, Reason, Report, Severity};
use annotate_snippets::renderer::{DEFAULT_ERROR_STYLE, DEFAULT_NOTE_STYLE, DEFAULT_WARNING_STYLE};
use std::path::Path;

/// Styled, for a stream that drops the styles when it is not a terminal.
pub(crate) fn labelled(severity: Severity, message: &str) -> String {
    let (label, style) = match severity {
        Severity::Warning => ("warning", DEFAULT_WARNING_STYLE),
        Severity::Skipped => ("skipped", DEFAULT_WARNING_STYLE),
        Severity::Error => ("error", DEFAULT_ERROR_STYLE),
    };
    format!("{style}{label}{style:#}: {}", printable(message))
}

/// Whether the line says that something was not done, which can change the exit status.
pub(crate) fn is_failure(line: &str) -> bool {
    [Severity::Error, Severity::Skipped].into_iter().any(|it| line.starts_with(&labelled(it, "")))
}

pub(crate) fn note(message: &str) -> String {
    format!("{DEFAULT_NOTE_STYLE}note{DEFAULT_NOTE_STYLE:#}: {}", printable(message))
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) -> String {
    let place = place(&diagnostic.path, diagnostic.position);
    labelled(diagnostic.severity, &format!("{place}: {}", diagnostic.message))
}

/// One line each.
pub(crate) fn of_report(report: &Report) -> Vec<String> {
    let mut lines: Vec<String> = report.diagnostics.iter().map(diagnostic).collect();
    if !report.missing_imports.is_empty() {
        lines.push(labelled(Severity::Warning, &cost_of_missing_imports(report)));
        lines.extend(report.missing_imports.iter().map(missing_import));
        lines
            .push(note("proofs assume that these do not redefine Racket's own names, such as `<`"));
        lines.push(note("--library-path DIR names a folder that holds collections"));
    }
    if !report.checked.is_empty() {
        lines.push(note(&match &report.installed_racket {
            Some(folder) => format!(
                "imports were read from the Racket installed at {}, so verdicts may differ \
                 elsewhere; --no-installed-racket prevents that",
                folder.display()
            ),
            None => "no installed Racket was used".to_owned(),
        }));
    }
    lines
}

fn cost_of_missing_imports(report: &Report) -> String {
    let rows = report.rows.iter().filter(|row| row.reason == Reason::MissingImport).count();
    format!(
        "{} not found, which left {} unproved with the reason `{}`:",
        counted(report.missing_imports.len(), "import was", "imports were"),
        counted(rows, "access", "accesses"),
        Reason::MissingImport.name(),
    )
}

fn missing_import(import: &MissingImport) -> String {
    let mut line = format!("  {}", inert_line(&printable(&import.path)));
    if let [(file, position), others @ ..] = import.importers.as_slice() {
        line += &format!(", required at {}", place(file, Some(*position)));
        if !others.is_empty() {
            line += &format!(" and {}", counted(others.len(), "other place", "other places"));
        }
    }
    line
}

fn place(path: &Path, position: Option<Position>) -> String {
    let path = printable_path(path);
    match position {
        Some(Position { line, column }) => format!("{path}:{line}:{column}"),
        None => path,
    }
}
