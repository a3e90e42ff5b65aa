//! Fixes as code actions. Each has been made in memory and checked before it is offered.

use super::buffer::Buffer;
use super::diagnostics;
use super::protocol::{Client, CodeActionParams, Range, TextEdit};
use crate::fix::{Kind, Offer, offers};
use crate::{Options, Row, Verdict};
use serde_json::{Value, json};
use std::ops::RangeInclusive;
use std::path::Path;

pub struct Target<'a> {
    pub path: &'a Path,
    pub version: Option<i64>,
    pub buffer: &'a Buffer,
    pub rows: &'a [Row],
}

/// For the rows on the lines of the range.
pub fn actions(
    params: &CodeActionParams,
    target: &Target<'_>,
    options: &Options,
    client: Client,
) -> Vec<Value> {
    let lines = lines_of(params.range);
    let rows: Vec<&Row> = target.rows.iter().filter(|row| lines.contains(&row.line)).collect();
    let Some(first) = rows.first() else { return Vec::new() };
    let is_wanted = |kind: Kind| {
        let covers =
            |wanted: &String| format!("{}.", category(kind)).starts_with(&format!("{wanted}."));
        params.context.only.as_ref().is_none_or(|only| only.iter().any(covers))
    };
    // Editors ask whenever the cursor moves, and each kind costs several checks.
    let kinds = [Kind::Annotate, Kind::Declare, Kind::Harden, Kind::Optimize].into_iter();
    let kinds =
        kinds.filter(|&kind| is_wanted(kind) && rows.iter().any(|row| may_serve(kind, row)));
    let (paths, kinds) = ([target.path.to_owned()], kinds.collect::<Vec<_>>());
    let offers = offers(&paths, options, &kinds, Some((&first.file, lines))).unwrap_or_default();
    let uri = &params.text_document.uri;
    offers.iter().map(|offer| action(offer, uri, target, client)).collect()
}

/// From 1. A selection of whole lines ends at the start of the next.
fn lines_of(Range { start, end }: Range) -> RangeInclusive<u32> {
    let takes_last = end.character > 0 || end.line == start.line;
    start.line.saturating_add(1)..=end.line.saturating_add(takes_last.into())
}

fn may_serve(kind: Kind, row: &Row) -> bool {
    match kind {
        Kind::Annotate | Kind::Declare => row.verdict == Verdict::NeedsAnnotation,
        Kind::Harden => row.is_unsafe_unproved(),
        Kind::Optimize => !row.is_unsafe() && row.verdict == Verdict::Proved,
    }
}

fn category(kind: Kind) -> &'static str {
    if kind == Kind::Optimize { "refactor.rewrite" } else { "quickfix" }
}

fn action(offer: &Offer, uri: &str, target: &Target<'_>, client: Client) -> Value {
    let buffer = target.buffer;
    let edits = offer.edits.iter().map(|edit| TextEdit {
        range: Range { start: buffer.position(edit.start), end: buffer.position(edit.end) },
        new_text: edit.text.replace('\n', buffer.line_ending()),
    });
    let edits: Vec<TextEdit> = edits.collect();
    let edit = if client.versioned_edits {
        let document = json!({ "uri": uri, "version": target.version });
        json!({ "documentChanges": [{ "textDocument": document, "edits": edits }] })
    } else {
        json!({ "changes": { uri: edits } })
    };
    let is_served =
        |row: &&Row| offer.rows.iter().any(|it| (it.line, it.column) == (row.line, row.column));
    let served = target.rows.iter().filter(is_served);
    json!({
        "title": crate::report::printable::printable(&offer.title),
        "kind": category(offer.kind),
        "diagnostics": served.filter_map(|row| diagnostics::of_row(row, buffer)).collect::<Vec<_>>(),
        "edit": edit,
    })
}
