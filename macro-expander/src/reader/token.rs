//! Where Racket's reader ends each kind of token. Every function takes the offset of its start.

use super::ReadError;

pub(super) fn is_whitespace(char: char) -> bool {
    char.is_whitespace() || char == '\u{FEFF}'
}

pub(super) fn is_delimiter(char: char) -> bool {
    matches!(char, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ',' | '\'' | '`' | ';')
        || is_whitespace(char)
}

/// The quoting prefix that `text` starts with, and the form that it abbreviates.
pub(super) fn abbreviation(text: &str) -> Option<(usize, &'static str)> {
    Some(match text.as_bytes() {
        [b'\'', ..] => (1, "quote"),
        [b'`', ..] => (1, "quasiquote"),
        [b',', b'@', ..] => (2, "unquote-splicing"),
        [b',', ..] => (1, "unquote"),
        [b'#', b'\'', ..] => (2, "syntax"),
        [b'#', b'`', ..] => (2, "quasisyntax"),
        [b'#', b',', b'@', ..] => (3, "unsyntax-splicing"),
        [b'#', b',', ..] => (2, "unsyntax"),
        _ => return None,
    })
}

pub(super) fn end_while(text: &str, start: usize, keep: impl Fn(char) -> bool) -> usize {
    text[start..].find(|char| !keep(char)).map_or(text.len(), |length| start + length)
}

pub(super) fn line_end(text: &str, start: usize) -> usize {
    text[start..].find('\n').map_or(text.len(), |length| start + length)
}

/// Of a `;`, `#|...|#` or `#! ` comment, if one starts here.
pub(super) fn comment_end(text: &str, start: usize) -> Result<Option<usize>, ReadError> {
    Ok(match text.as_bytes()[start..] {
        [b';', ..] => Some(line_end(text, start)),
        [b'#', b'|', ..] => Some(block_comment_end(text, start)?),
        [b'#', b'!', b' ' | b'/', ..] => {
            let mut end = line_end(text, start);
            while end < text.len() && text[..end].ends_with('\\') {
                end = line_end(text, end + 1);
            }
            Some(end)
        }
        _ => None,
    })
}

fn block_comment_end(text: &str, start: usize) -> Result<usize, ReadError> {
    let (mut at, mut open) = (start + 2, 1);
    while open > 0 {
        (at, open) = match text.as_bytes()[at..] {
            [b'#', b'|', ..] => (at + 2, open + 1),
            [b'|', b'#', ..] => (at + 2, open - 1),
            [_, ..] => (at + 1, open),
            [] => return Err(ReadError::malformed(start, "this `#|` comment is never closed")),
        };
    }
    Ok(at)
}

/// Of the whitespace and comments that start here, other than `#;`.
pub(super) fn atmosphere_end(text: &str, mut start: usize) -> Result<usize, ReadError> {
    loop {
        start = end_while(text, start, is_whitespace);
        let Some(end) = comment_end(text, start)? else { return Ok(start) };
        start = end;
    }
}

pub(super) fn string_end(text: &str, quote: usize) -> Result<usize, ReadError> {
    let mut at = quote + 1;
    loop {
        match text.as_bytes().get(at) {
            Some(b'"') => return Ok(at + 1),
            Some(b'\\') => at += 2,
            Some(_) => at += 1,
            None => return Err(ReadError::malformed(quote, "this string is never closed")),
        }
    }
}

/// The contents of `#<<END`, and the offset after its terminator.
pub(super) fn here_string(text: &str, start: usize) -> Result<(&str, usize), ReadError> {
    let header_end = line_end(text, start);
    let terminator = &text[start + 3..header_end];
    let mut newline = header_end;
    while newline < text.len() {
        let end = line_end(text, newline + 1);
        if &text[newline + 1..end] == terminator {
            return Ok((text.get(header_end + 1..newline).unwrap_or(""), end));
        }
        newline = end;
    }
    let message = format!("no line `{}` ends this here-string", terminator.escape_debug());
    Err(ReadError::malformed(start, message))
}

pub(super) fn character_end(text: &str, start: usize) -> Result<usize, ReadError> {
    let name = start + 2;
    let mut chars = text[name..].chars();
    let first = chars.next().ok_or_else(|| ReadError::malformed(start, "expected a character"))?;
    let digits_end = |radix, most| {
        name + 1 + text[name + 1..].chars().take(most).take_while(|it| it.is_digit(radix)).count()
    };
    Ok(match (first, chars.next()) {
        ('0'..='7', Some('0'..='7')) => digits_end(8, 2),
        ('u', _) => digits_end(16, 4),
        ('U', _) => digits_end(16, 8),
        _ if first.is_alphabetic() => end_while(text, name, char::is_alphabetic),
        _ => name + first.len_utf8(),
    })
}

/// Of a symbol, number, keyword or boolean. In the command of an @-expression, `|` ends it.
pub(super) fn word_end(text: &str, start: usize, ends_at_bar: bool) -> Result<usize, ReadError> {
    let mut chars = text[start..].char_indices();
    while let Some((offset, char)) = chars.next() {
        let unfinished = |message| Err(ReadError::malformed(start + offset, message));
        match char {
            '|' if ends_at_bar && offset > 0 => return Ok(start + offset),
            '|' if !chars.any(|(_, char)| char == '|') => {
                return unfinished("this `|` is never closed");
            }
            '\\' if chars.next().is_none() => return unfinished("the file ends after `\\`"),
            _ if is_delimiter(char) => return Ok(start + offset),
            _ => {}
        }
    }
    Ok(text.len())
}
