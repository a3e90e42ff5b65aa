//! The contents of string and byte-string literals. A literal comes with its quotes and offset.

use super::ReadError;
use std::borrow::Cow;

pub(super) fn string(literal: &str, offset: usize) -> Result<Cow<'_, str>, ReadError> {
    unescape(literal, offset, true)
}

pub(super) fn bytes(literal: &str, offset: usize) -> Result<Vec<u8>, ReadError> {
    let text = unescape(literal, offset, false)?;
    let bytes: Result<_, _> = text.chars().map(u8::try_from).collect();
    bytes.map_err(|_| ReadError::malformed(offset, "this byte string holds a character above 255"))
}

fn unescape(literal: &str, offset: usize, unicode: bool) -> Result<Cow<'_, str>, ReadError> {
    let mut rest = &literal[1..literal.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        if let Some(line) = escape.strip_prefix("\r\n").or(escape.strip_prefix(['\n', '\r'])) {
            rest = line;
            continue;
        }
        let backslash = offset + literal.len() - escape.len() - 2;
        let (char, after) = escaped(escape, unicode)
            .ok_or_else(|| ReadError::malformed(backslash, "bad escape in a string"))?;
        text.push(char);
        rest = after;
    }
    Ok(Cow::Owned(text + rest))
}

/// The character that the text after a backslash starts with, and what is left.
fn escaped(text: &str, unicode: bool) -> Option<(char, &str)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let (code, rest) = match first {
        'a' => (7, rest),
        'b' => (8, rest),
        't' => (9, rest),
        'n' => (10, rest),
        'v' => (11, rest),
        'f' => (12, rest),
        'r' => (13, rest),
        'e' => (27, rest),
        '"' | '\'' | '\\' => (first.into(), rest),
        '0'..='7' => digits(text, 8, 3).filter(|&(code, _)| code < 256)?,
        'x' => digits(rest, 16, 2)?,
        'u' if unicode => match digits(rest, 16, 4)? {
            (high @ 0xD800..=0xDBFF, rest) => {
                let (low, rest) = digits(rest.strip_prefix("\\u")?, 16, 4)?;
                (char::decode_utf16([high as u16, low as u16]).next()?.ok()?.into(), rest)
            }
            whole => whole,
        },
        'U' if unicode => digits(rest, 16, 8)?,
        _ => return None,
    };
    Some((char::from_u32(code)?, rest))
}

fn digits(text: &str, radix: u32, most: usize) -> Option<(u32, &str)> {
    let count = text.chars().take(most).take_while(|char| char.is_digit(radix)).count();
    Some((u32::from_str_radix(&text[..count], radix).ok()?, &text[count..]))
}
