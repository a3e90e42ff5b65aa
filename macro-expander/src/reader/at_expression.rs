//! Scribble's @-expressions: `@command[datum ...]{text}` is `(command datum ... "text")`.

use super::mask::Extent;
use super::{ReadError, Reader, token};
use crate::syntax::{Datum, Syntax};
use std::ops::Range;

/// The form at `start`, or `None` for a comment, and the offset after it.
pub(super) fn read(reader: Reader, start: usize) -> Result<(Option<Syntax>, usize), ReadError> {
    let mut cursor = Cursor { reader, at: start + 1 };
    let form = cursor.form(start)?;
    Ok((form, cursor.at))
}

struct Cursor<'a> {
    reader: Reader<'a>,
    at: usize,
}

/// A part of the text between braces.
enum Piece {
    /// Adjacent ones are merged.
    Text(String, Range<usize>),
    /// A line ending, and the indentation after it if the line is not blank.
    Newline(Range<usize>, Option<usize>),
    Form(Syntax),
    /// The end of `@|...|`, across which text is not merged.
    Barrier,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.reader.text()[self.at..]
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    fn form(&mut self, start: usize) -> Result<Option<Syntax>, ReadError> {
        if self.eat(";") {
            if self.lines()?.is_none() {
                self.at = token::line_end(self.reader.text(), self.at);
                self.eat("\n");
                self.at = token::end_while(self.reader.text(), self.at, is_blank);
            }
            return Ok(None);
        }
        let mut prefixes = Vec::new();
        while let Some((length, name)) = token::abbreviation(self.rest()) {
            self.reader = self.reader.nested(0, start)?;
            prefixes.push(Syntax::identifier(name, self.reader.span(self.at..self.at + length)));
            self.at += length;
        }
        if self.rest().chars().next().is_none_or(token::is_whitespace) {
            return Err(ReadError::malformed(start, "expected a command after `@`"));
        }
        let form = self.unprefixed_form(start)?;
        let span = self.reader.span(start..self.at);
        Ok(Some(
            prefixes.into_iter().rfold(form, |form, prefix| Syntax::list([prefix, form], span)),
        ))
    }

    fn unprefixed_form(&mut self, start: usize) -> Result<Syntax, ReadError> {
        let mut items = Vec::new();
        if self.opener().is_none() && !self.rest().starts_with('[') {
            if let Some(escaped) = self.delimited("|", "|", Extent::Command)? {
                let [only] = <[Syntax; 1]>::try_from(escaped).map_err(|_| {
                    ReadError::malformed(start, "expected one expression in this `@|...|`")
                })?;
                return Ok(only);
            }
            let command = self.datum(Extent::Command)?;
            if self.opener().is_none() && !self.rest().starts_with('[') {
                return Ok(command);
            }
            items.push(command);
        }
        items.extend(self.delimited("[", "]", Extent::Datum)?.into_iter().flatten());
        items.extend(self.lines()?.into_iter().flatten());
        Ok(Syntax::list(items, self.reader.span(start..self.at)))
    }

    fn datum(&mut self, extent: Extent) -> Result<Syntax, ReadError> {
        let (datum, end) = self.reader.read_one(self.at, extent)?;
        self.at = end;
        Ok(datum)
    }

    fn delimited(
        &mut self,
        open: &str,
        close: &str,
        extent: Extent,
    ) -> Result<Option<Vec<Syntax>>, ReadError> {
        let start = self.at;
        if !self.eat(open) {
            return Ok(None);
        }
        let mut data = Vec::new();
        loop {
            self.at = token::atmosphere_end(self.reader.text(), self.at)?;
            if self.eat(close) {
                return Ok(Some(data));
            } else if self.rest().is_empty() {
                return Err(unclosed(start, open, close));
            } else if self.eat("#;") {
                self.datum(extent)?;
            } else if self.rest().starts_with("@;") {
                self.nested_form()?;
            } else {
                data.push(self.datum(extent)?);
            }
        }
    }

    fn nested_form(&mut self) -> Result<Option<Syntax>, ReadError> {
        let (form, end) = read(self.reader.nested(0, self.at)?, self.at)?;
        self.at = end;
        Ok(form)
    }

    /// The `{`, or the `|<<{` with any punctuation, that comes next.
    fn opener(&self) -> Option<&'a str> {
        let is_marker = |char: char| char.is_ascii_punctuation() && !"@\\{".contains(char);
        let rest = self.rest();
        let brace = if rest.starts_with('|') { token::end_while(rest, 0, is_marker) } else { 0 };
        rest[brace..].starts_with('{').then(|| &rest[..=brace])
    }

    fn lines(&mut self) -> Result<Option<Vec<Syntax>>, ReadError> {
        let Some(open) = self.opener() else { return Ok(None) };
        let close: String = open.chars().rev().map(mirror).collect();
        let command = format!("{}@", &open[..open.len() - 1]);
        let (text, opened) = (self.reader.text(), self.at);
        self.at += open.len();
        let first_line = self.at;
        let mut pieces = Vec::new();
        let mut depth = 0;
        loop {
            let start = self.at;
            if self.eat(open) {
                depth += 1;
            } else if self.eat(&close) {
                if depth == 0 {
                    drop_blank_indentation(&mut pieces);
                    return Ok(Some(self.arrange(pieces, first_line)));
                }
                depth -= 1;
            } else if self.rest().starts_with(&command) {
                self.at += command.len() - 1;
                self.command(&mut pieces)?;
                continue;
            } else {
                self.at = token::end_while(text, start, is_blank);
                if self.eat("\n") || self.eat("\r\n") {
                    let line = self.at;
                    self.at = token::end_while(text, line, is_blank);
                    drop_blank_indentation(&mut pieces);
                    pieces.push(Piece::Newline(start..line, Some(width(&text[line..self.at]))));
                    continue;
                }
                if self.at == start {
                    let char = self.rest().chars().next();
                    self.at += char.ok_or_else(|| unclosed(opened, open, &close))?.len_utf8();
                }
            }
            push_text(&mut pieces, &text[start..self.at], start..self.at);
        }
    }

    fn command(&mut self, pieces: &mut Vec<Piece>) -> Result<(), ReadError> {
        let start = self.at;
        if self.rest().starts_with("@|") {
            self.at += 1;
            let escaped = self.delimited("|", "|", Extent::Command)?.into_iter().flatten();
            pieces.extend(escaped.map(Piece::Form).chain([Piece::Barrier]));
            return Ok(());
        }
        let form = self.nested_form()?;
        match form.as_ref().map(Syntax::datum) {
            Some(Datum::String(text)) => push_text(pieces, text, start..self.at),
            _ => pieces.extend(form.map(Piece::Form)),
        }
        Ok(())
    }

    /// Drops the first and last line endings, and the indentation that all lines share.
    fn arrange(&self, pieces: Vec<Piece>, first_line: usize) -> Vec<Syntax> {
        let is_newline = |piece: &Piece| matches!(piece, Piece::Newline(..));
        let has_text = !pieces.iter().all(is_newline);
        let indentations = pieces.iter().filter_map(|piece| match piece {
            Piece::Newline(_, indentation) => *indentation,
            _ => None,
        });
        let mut margin = indentations.min();
        if let (Some(margin), Some(Piece::Text(..) | Piece::Form(_) | Piece::Barrier)) =
            (&mut margin, pieces.first())
        {
            let before = self.reader.text()[..first_line].rsplit(['\n', '\r']).next();
            *margin = width(before.unwrap_or("")).min(*margin);
        }
        let string =
            |text: &str, range| Syntax::new(Datum::String(text.into()), self.reader.span(range));
        let count = pieces.len();
        let mut items = Vec::new();
        for (index, piece) in pieces.into_iter().enumerate() {
            match piece {
                Piece::Text(text, range) => items.push(string(&text, range)),
                Piece::Form(form) => items.push(form),
                Piece::Barrier => {}
                Piece::Newline(range, indentation) => {
                    if !has_text || (index > 0 && index + 1 < count) {
                        items.push(string("\n", range.clone()));
                    }
                    let extra = indentation.zip(margin).map_or(0, |(own, margin)| own - margin);
                    items.extend((extra > 0).then(|| string(&" ".repeat(extra), range)));
                }
            }
        }
        items
    }
}

fn push_text(pieces: &mut Vec<Piece>, more: &str, range: Range<usize>) {
    if let Some(Piece::Text(text, whole)) = pieces.last_mut() {
        text.push_str(more);
        whole.end = range.end;
    } else {
        pieces.push(Piece::Text(more.to_owned(), range));
    }
}

fn drop_blank_indentation(pieces: &mut [Piece]) {
    if let Some(Piece::Newline(_, indentation)) = pieces.last_mut() {
        *indentation = None;
    }
}

fn unclosed(offset: usize, open: &str, close: &str) -> ReadError {
    ReadError::malformed(offset, format!("this `{open}` is never closed: expected `{close}`"))
}

fn is_blank(char: char) -> bool {
    matches!(char, ' ' | '\t')
}

fn width(text: &str) -> usize {
    text.chars().fold(0, |width, char| if char == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

fn mirror(char: char) -> char {
    const PAIRS: &str = "()[]{}<>";
    PAIRS.find(char).map_or(char, |index| PAIRS.as_bytes()[index ^ 1].into())
}
