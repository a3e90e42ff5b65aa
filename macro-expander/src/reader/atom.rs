//! The value of a datum that has no parts.

use super::{ReadError, Reader, escape, number, token};
use crate::Symbol;
use crate::syntax::Datum;
use std::ops::Range;

pub(super) fn read(reader: Reader, range: &Range<usize>) -> Result<Datum, ReadError> {
    let text = &reader.text()[range.clone()];
    let malformed = |message: String| ReadError::malformed(range.start, message);
    let bad_syntax = || malformed(format!("bad syntax `{}`", excerpt(text)));
    let symbol = |name| symbol(name, reader.dialect.fold_case);
    let number = || {
        let parsed = number::parse(text, reader.dialect.exact_decimals);
        parsed.map_err(|problem| malformed(format!("{problem} in `{}`", excerpt(text))))
    };
    Ok(match text.as_bytes() {
        [b'"', ..] => Datum::String(escape::string(text, range.start)?.into()),
        [b'#', b'"', ..] => Datum::Bytes(escape::bytes(&text[1..], range.start + 1)?.into()),
        [b'#', b'r' | b'p', b'x', .., b'"'] => Datum::Other(text.into()),
        [b'#', b'<', b'<', ..] => Datum::String(token::here_string(text, 0)?.0.into()),
        [b'#', b'\\', ..] => Datum::Char(character(&text[2..]).ok_or_else(bad_syntax)?),
        [b'#', b':', ..] => Datum::Keyword(symbol(&text[2..])),
        [b'#', b'%', ..] => Datum::Identifier(symbol(text)),
        b"#t" | b"#T" | b"#true" => Datum::Boolean(true),
        b"#f" | b"#F" | b"#false" => Datum::Boolean(false),
        // A reference to a labelled datum, which may enclose it.
        [b'#', label @ .., b'#'] if !label.is_empty() && label.iter().all(u8::is_ascii_digit) => {
            Datum::Other(text.into())
        }
        b"#lang" => return Err(malformed("`#lang` must be the first thing in a module".into())),
        [b'#', ..] => number()?.ok_or_else(bad_syntax)?,
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
            number()?.unwrap_or_else(|| Datum::Identifier(symbol(text)))
        }
        _ => Datum::Identifier(symbol(text)),
    })
}

fn excerpt(text: &str) -> String {
    text.chars().filter(|char| !char.is_control()).take(40).collect()
}

fn symbol(text: &str, fold_case: bool) -> Symbol {
    if !fold_case && !text.bytes().any(|byte| matches!(byte, b'|' | b'\\')) {
        return text.into();
    }
    let mut name = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(char) = chars.next() {
        match char {
            '|' => name.extend(chars.by_ref().take_while(|&char| char != '|')),
            '\\' => name.extend(chars.next()),
            // Through upper case, because folding makes `ß` into `ss` and `ς` into `σ`.
            _ if fold_case => name.extend(char.to_uppercase().flat_map(char::to_lowercase)),
            _ => name.push(char),
        }
    }
    name.into()
}

fn character(name: &str) -> Option<char> {
    let code = |digits, radix| u32::from_str_radix(digits, radix).ok();
    if let Ok(char) = name.parse() {
        return Some(char);
    }
    Some(match name.to_ascii_lowercase().as_str() {
        "nul" | "null" => '\0',
        "backspace" => '\x08',
        "tab" => '\t',
        "newline" | "linefeed" => '\n',
        "vtab" => '\x0B',
        "page" => '\x0C',
        "return" => '\r',
        "space" => ' ',
        "rubout" | "delete" => '\x7F',
        _ => match name.strip_prefix(['u', 'U']) {
            Some(digits) => char::from_u32(code(digits, 16)?)?,
            None => u8::try_from(code(name, 8).filter(|_| name.len() == 3)?).ok()?.into(),
        },
    })
}
