//! The explanation of the access under the pointer.

use super::buffer::Buffer;
use super::protocol::{Client, Position};
use crate::explain::{Explanation, explanation};
use crate::report::{explanation::write_cases, remarks};
use crate::{Options, Row, findings, run};
use serde_json::{Value, json};
use std::path::Path;

/// The opening bracket counts too.
pub fn row_at<'r>(rows: &'r [Row], buffer: &Buffer, position: Position) -> Option<&'r Row> {
    let mut on_line = rows.iter().filter(|row| row.line - 1 == position.line);
    on_line.find(|row| {
        let range = buffer.range_of(row);
        (range.start.character.saturating_sub(1)..range.end.character).contains(&position.character)
    })
}

pub fn hover(explanation: &Explanation, buffer: &Buffer, client: Client) -> Value {
    let row = &explanation.row;
    let mut details = format!("{}\n\n", remarks::message(row)).into_bytes();
    write_cases(explanation, &mut details).expect("memory can be written");
    let details = String::from_utf8_lossy(&details);
    let (verdict, reason) = (row.verdict.name(), row.reason.name());
    let cure = row.reason.cure().unwrap_or_default();
    let (kind, text) = if client.markdown {
        ("markdown", format!("**{verdict}** `{reason}`\n\n{}\n\n{cure}", fenced(details.trim())))
    } else {
        ("plaintext", format!("{verdict} [{reason}]\n\n{}\n\n{cure}", details.trim()))
    };
    json!({ "range": buffer.range_of(row), "contents": { "kind": kind, "value": text.trim_end() } })
}

/// Checks the file again, and explains the access that is now at the row's place.
pub fn explain(row: &Row, path: &Path, options: &Options) -> Option<Explanation> {
    let place = crate::Position { line: row.line, column: row.column };
    let explained = run::with_program(&[path.to_owned()], options, &|_| {}, |program| {
        findings::find_then(program, options, &|| {}, |checker, findings, _| {
            let asked = findings.iter().find(|it| {
                let file = program.file(it.span);
                file.path == row.file
                    && file.position(it.span.start) == place
                    && it.operation.as_str() == row.operation
            });
            asked.map(|it| explanation(checker, it))
        })
    });
    let mut explanation = explained.ok()??;
    explanation.row.allowed.clone_from(&row.allowed);
    Some(explanation)
}

/// Everything that holds users' names goes in here. A name may be `<b>`, `[a](b)` or a fence.
fn fenced(text: &str) -> String {
    let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}
