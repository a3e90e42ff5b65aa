//! Lists what was read, one datum a line, for `scripts/reader-oracle.rkt` to compare with Racket.

use super::read_file;
use crate::program::Number;
use crate::resolve::Resolver;
use crate::syntax::{Datum, Syntax};
use crate::{FileId, SourceFile};
use std::path::Path;

/// The file's language and body in preorder, or one line that says why it was not read.
pub fn list_data(path: &Path, bytes: &[u8], resolver: &Resolver) -> Vec<String> {
    let read = read_file(bytes, FileId(0), path, resolver);
    let file = SourceFile::new(path.into(), read.text, true);
    let contents = match read.contents {
        Ok(contents) => contents,
        Err(error) => return vec![format!("{:?} {}", error.severity, error.message)],
    };
    let mut lines =
        vec![format!("language {}", contents.language.map_or("#f".into(), |it| it.to_string()))];
    let starts: Vec<usize> = file.text.char_indices().map(|(start, _)| start).collect();
    let mut pending: Vec<&Syntax> = contents.body.iter().rev().collect();
    while let Some(datum) = pending.pop() {
        let position = starts.partition_point(|&start| start <= datum.span().start as usize);
        let annotated = if datum.annotation().is_some() { " annotated" } else { "" };
        lines.push(describe(datum, position) + annotated);
        if !matches!(datum.datum(), Datum::Hash(_) | Datum::Prefab(_)) {
            pending.extend(datum.unscoped_children().iter().rev());
        }
    }
    lines
}

fn describe(syntax: &Syntax, position: usize) -> String {
    let count = syntax.unscoped_children().len();
    match syntax.datum() {
        Datum::Identifier(name) if syntax.resolved_name().is_some() => format!("implied {name}"),
        Datum::Identifier(name) => format!("symbol {} at {position}", escaped(name.as_bytes())),
        Datum::Keyword(name) => format!("keyword {}", escaped(name.as_bytes())),
        Datum::String(text) => format!("string {}", escaped(text.as_bytes())),
        Datum::Bytes(bytes) => format!("bytes {}", escaped(bytes)),
        Datum::Char(char) => format!("char {}", u32::from(*char)),
        Datum::Boolean(value) => format!("boolean {value}"),
        Datum::Number(Number::Integer(value)) => format!("integer {value}"),
        Datum::Number(Number::Big { negative, .. }) => format!("big {negative}"),
        Datum::Number(Number::Float(value)) if value.is_nan() => "nan".into(),
        Datum::Number(Number::Float(value)) => format!("float {}", value.to_bits()),
        Datum::Number(Number::Fraction) => "fraction".into(),
        Datum::Number(Number::Complex) => "complex".into(),
        Datum::List(_) => format!("list {count}"),
        Datum::Dotted(_) => format!("dotted {count}"),
        Datum::Vector(_) => format!("vector {count}"),
        Datum::Box(_) => "box".into(),
        Datum::Hash(_) => "hash".into(),
        Datum::Prefab(_) => format!("prefab {count}"),
        Datum::Other(_) => "other".into(),
    }
}

fn escaped(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b' '..=b'~' if byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\{byte};"),
    };
    bytes.iter().map(escape).collect()
}
