//! SARIF 2.1.0: a rule for each reason, and a result for each row that asks for attention.

use super::json::write_document;
use super::printable::printable;
use super::remarks::{self, Urgency};
use crate::fix::Offer;
use crate::paths::{RelativePaths, resolved};
use crate::policy::identity::fingerprints;
use crate::policy::{Review, Standing};
use crate::{Diagnostic, Position, Reason, Row, Severity, Verdict};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ROOT: &str = "%SRCROOT%";
const ESCAPED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

struct Log<'a> {
    review: Review<'a>,
    rules: Vec<Reason>,
    paths: RelativePaths,
    fixes: BTreeMap<(&'a Path, Position), Vec<&'a Offer>>,
}

pub(super) fn write(review: Review<'_>, offers: &[Offer], out: &mut dyn Write) -> io::Result<()> {
    let rules = Reason::ALL.iter().copied().filter(|it| it.verdict() != Verdict::Proved).collect();
    let mut log = Log { review, rules, paths: RelativePaths::from_repository(), fixes: [].into() };
    for offer in offers {
        for &row in &offer.rows {
            log.fixes.entry((&offer.file, row)).or_default().push(offer);
        }
    }
    let run = log.run();
    write_document(&json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] }), out)
}

impl Log<'_> {
    fn run(&mut self) -> Value {
        let (review, report) = (self.review, self.review.report);
        let rows = review.rows().zip(fingerprints(&report.rows, &mut self.paths));
        let open = rows.filter(|((_, standing), _)| *standing == Standing::Open);
        let results: Value = open.map(|((row, _), print)| self.result(row, &print)).collect();
        let notifications: Value = report.diagnostics.iter().map(|it| self.notify(it)).collect();
        let root = file_uri(self.paths.base());
        json!({
            "tool": { "driver": {
                "name": "fencepost",
                "semanticVersion": env!("CARGO_PKG_VERSION"),
                "rules": Value::from_iter(self.rules.iter().copied().map(rule)),
            } },
            "invocations": [{
                "executionSuccessful": report.unreadable.is_empty() && !report.checked.is_empty(),
                "toolExecutionNotifications": notifications,
            }],
            "originalUriBaseIds": { ROOT: { "uri": format!("{}/", root.trim_end_matches('/')) } },
            "columnKind": "unicodeCodePoints",
            "results": results,
        })
    }

    fn result(&mut self, row: &Row, fingerprint: &str) -> Value {
        let start = Position { line: row.line, column: row.column };
        let end = Position { column: row.column + row.width, ..start };
        let mut location = self.location(&row.file, Some(region(start, end)));
        if let Some(function) = &row.function {
            location["logicalLocations"] = json!([{ "name": function, "kind": "function" }]);
        }
        let mut result = json!({
            "ruleId": row.reason.name(),
            "level": level(Urgency::of(row, self.review.policy)),
            "message": message(&remarks::message(row)),
            "locations": [location],
            "partialFingerprints": { "fencepostAccess/v1": fingerprint },
            "properties": {
                "verdict": row.verdict.name(),
                "operation": row.operation,
                "unsafe": row.is_unsafe(),
            },
        });
        if let Some(index) = self.rules.iter().position(|it| *it == row.reason) {
            result["ruleIndex"] = index.into();
        }
        if let Some((file, line)) = &row.via {
            let mut template = self.location(file, Some(json!({ "startLine": line })));
            template["message"] = message("The macro's template.");
            result["relatedLocations"] = json!([template]);
        }
        if let Some(offers) = self.fixes.get(&(&*row.file, start)).cloned() {
            result["fixes"] = offers.into_iter().map(|offer| self.fix(offer)).collect();
        }
        result
    }

    fn fix(&mut self, offer: &Offer) -> Value {
        let replacements = offer.edits.iter().map(|it| {
            json!({ "deletedRegion": region(it.start, it.end), "insertedContent": { "text": it.text } })
        });
        json!({
            "description": message(&printable(&offer.title)),
            "artifactChanges": [{
                "artifactLocation": self.artifact(&offer.file),
                "replacements": Value::from_iter(replacements),
            }],
        })
    }

    fn notify(&mut self, diagnostic: &Diagnostic) -> Value {
        let start = |at: Position| json!({ "startLine": at.line, "startColumn": at.column });
        json!({
            "level": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
            "message": message(&printable(&diagnostic.message)),
            "locations": [self.location(&diagnostic.path, diagnostic.position.map(start))],
        })
    }

    fn location(&mut self, file: &Path, region: Option<Value>) -> Value {
        let mut physical = json!({ "artifactLocation": self.artifact(file) });
        if let Some(region) = region {
            physical["region"] = region;
        }
        json!({ "physicalLocation": physical })
    }

    fn artifact(&mut self, file: &Path) -> Value {
        let relative = self.paths.of(file);
        if relative.starts_with("../") {
            return json!({ "uri": file_uri(&resolved(file)) });
        }
        json!({ "uri": utf8_percent_encode(&relative, ESCAPED_IN_URI).to_string(), "uriBaseId": ROOT })
    }
}

fn rule(reason: Reason) -> Value {
    let (explanation, cure) = (reason.explanation(), reason.cure().unwrap_or_default());
    let [text, markdown] = match reason.example().map(str::trim_end) {
        Some(code) => [format!("\n\n{code}"), format!("\n\n```racket\n{code}\n```")],
        None => Default::default(),
    };
    json!({
        "id": reason.name(),
        "shortDescription": { "text": explanation },
        "fullDescription": { "text": format!("{explanation} {cure}") },
        "help": {
            "text": format!("{explanation}{text}\n\n{cure}"),
            "markdown": format!("{explanation}{markdown}\n\n{cure}"),
        },
        "defaultConfiguration": { "level": level(Urgency::of_verdict(reason.verdict())) },
        "properties": { "tags": [reason.verdict().name()] },
    })
}

fn level(urgency: Urgency) -> &'static str {
    match urgency {
        Urgency::Error => "error",
        Urgency::Warning => "warning",
        Urgency::Note => "note",
    }
}

/// In a message, `{0}` is a placeholder and `[text](target)` is a link. Racket code is neither.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (") })
}

fn region(start: Position, end: Position) -> Value {
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

fn file_uri(absolute: &Path) -> String {
    let path = absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let path = path.trim_start_matches("//?").trim_start_matches('/');
    format!("file:///{}", utf8_percent_encode(path, ESCAPED_IN_URI))
}
