//! The report for programs. `docs/report.schema.json` describes it.

use super::printable::is_hazard;
use super::summary::Tally;
use crate::paths::RelativePaths;
use crate::policy::identity::fingerprints;
use crate::policy::{Review, Standing};
use crate::{Diagnostic, MissingImport, Position, Row, Severity, Suggestion, Verdict};
use serde::Serialize;
use serde_json::{Value, json};
use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Goes up when a key is removed or changes its meaning, but not when one is added.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    tool: Value,
    summary: Value,
    files: Value,
    rows: Vec<Record<'a>>,
    suggestions: Vec<Value>,
    diagnostics: Vec<Value>,
    missing_imports: Vec<Value>,
    installed_racket: Option<Cow<'a, str>>,
}

#[derive(Serialize)]
struct Record<'a> {
    file: Cow<'a, str>,
    line: u32,
    column: u32,
    end_column: u32,
    operation: &'a str,
    origin: &'static str,
    function: Option<&'a str>,
    verdict: &'static str,
    reason: &'static str,
    annotation: Option<&'a str>,
    via: Option<Value>,
    r#unsafe: bool,
    detail: &'a str,
    near_miss: Option<String>,
    expansions: u32,
    expansions_proved: u32,
    status: &'static str,
    allowed: Option<&'a str>,
    denied: bool,
    fingerprint: String,
}

pub(super) fn write(review: Review<'_>, out: &mut dyn Write) -> io::Result<()> {
    let report = review.report;
    let fingerprints = fingerprints(&report.rows, &mut RelativePaths::from_repository());
    let listed =
        review.rows().zip(fingerprints).filter(|((_, standing), _)| review.lists(*standing));
    let names = |files: &[PathBuf]| json!(files.iter().map(|it| name(it)).collect::<Vec<_>>());
    let document = Document {
        version: VERSION,
        tool: json!({ "name": "fencepost", "version": env!("CARGO_PKG_VERSION") }),
        summary: summary(review),
        files: json!({
            "checked": names(&report.checked),
            "skipped": names(&report.skipped),
            "unreadable": names(&report.unreadable),
        }),
        rows: listed.map(|((row, standing), print)| record(review, row, standing, print)).collect(),
        suggestions: report.suggestions.iter().map(suggestion).collect(),
        diagnostics: report.diagnostics.iter().map(diagnostic).collect(),
        missing_imports: report.missing_imports.iter().map(missing_import).collect(),
        installed_racket: report.installed_racket.as_deref().map(name),
    };
    write_document(&document, out)
}

pub(super) fn write_document(document: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", inert(&serde_json::to_string_pretty(document)?))
}

/// The same JSON, with escapes for whatever a terminal or a CI log would act on.
pub(crate) fn inert(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        // Outside a string, the only such character is the line break.
        if character != '\n' && is_hazard(&escaped, character) {
            let _ = write!(escaped, "\\u{:04x}", character as u32);
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn name(path: &Path) -> Cow<'_, str> {
    path.to_string_lossy()
}

fn summary(review: Review<'_>) -> Value {
    let tally = Tally::of(&review.report.rows);
    let verdicts = Verdict::ALL.map(|verdict| (verdict.name(), tally.count(verdict)));
    let reasons = Verdict::ALL.into_iter().flat_map(|verdict| {
        let of_reason = move |(reason, count): (crate::Reason, usize)| {
            json!({ "verdict": verdict.name(), "reason": reason.name(), "count": count })
        };
        tally.reasons(verdict).into_iter().map(of_reason)
    });
    let baseline = review.baseline.map(|it| {
        json!({ "worse": review.count(Standing::Open), "known": it.known.len(), "spare": it.spare })
    });
    json!({
        "accesses": tally.total(),
        "verdicts": Value::from_iter(verdicts),
        "reasons": Value::from_iter(reasons),
        "percent_proved": tally.percent(Verdict::Proved),
        "unsafe_unproved": tally.unsafe_unproved,
        "allowed": review.count(Standing::Allowed),
        "baseline": baseline,
    })
}

fn record<'a>(review: Review<'_>, row: &'a Row, standing: Standing, print: String) -> Record<'a> {
    Record {
        file: name(&row.file),
        line: row.line,
        column: row.column,
        end_column: row.column + row.width,
        operation: &row.operation,
        origin: row.origin_name(),
        function: row.function.as_deref(),
        verdict: row.verdict.name(),
        reason: row.reason.name(),
        annotation: row.annotation.as_deref(),
        via: row.via.as_ref().map(|(file, line)| json!({ "file": name(file), "line": line })),
        r#unsafe: row.is_unsafe(),
        detail: row.why(),
        near_miss: row.near_miss.as_ref().map(ToString::to_string),
        expansions: row.expansions,
        expansions_proved: row.expansions_proved,
        status: standing.name(),
        allowed: row.allowed.as_deref(),
        denied: standing == Standing::Open && review.policy.denies(row),
        fingerprint: print,
    }
}

fn suggestion(it: &Suggestion) -> Value {
    json!({
        "file": name(&it.file),
        "line": it.line,
        "function": it.function,
        "declaration": it.declaration,
        "accesses": it.accesses,
    })
}

fn diagnostic(it: &Diagnostic) -> Value {
    let severity = match it.severity {
        Severity::Warning => "warning",
        Severity::Skipped => "skipped",
        Severity::Error => "error",
    };
    json!({
        "severity": severity,
        "file": name(&it.path),
        "line": it.position.map(|at| at.line),
        "column": it.position.map(|at| at.column),
        "message": it.message,
    })
}

fn missing_import(it: &MissingImport) -> Value {
    let place = |(file, Position { line, column }): &(PathBuf, _)| json!({ "file": name(file), "line": line, "column": column });
    json!({ "module": it.path, "required_at": Value::from_iter(it.importers.iter().map(place)) })
}
