//! Reads ordinary source in one pass, at several times the speed of building tree-sitter's tree.
//!
//! It knows brackets, quotes, comments and the common atoms. Any other datum it hands to the general
//! reader, and at a mistake it gives up, so that the general reader alone words every error.

use super::mask::Extent;
use super::tree::{self, Dots};
use super::{Reader, at_expression, atom, token};
use crate::syntax::{Datum, Syntax};

/// Deeper source is left to the general reader, which does not recur.
const MAX_DEPTH: usize = 200;

/// Every datum from `start` on, or `None` if the general reader must start again from there.
pub(super) fn read(reader: Reader, start: usize) -> Option<Vec<Syntax>> {
    let repeats = reader.source.repeats_left.get();
    let mut cursor = Cursor { reader, text: reader.text(), at: start, items: Vec::new() };
    if cursor.sequence().is_some_and(|dots| dots.is_empty()) && cursor.at == cursor.text.len() {
        return Some(cursor.items);
    }
    reader.source.repeats_left.set(repeats);
    None
}

struct Cursor<'a> {
    /// Its depth is that of `at`.
    reader: Reader<'a>,
    text: &'a str,
    at: usize,
    /// The finished top-level data, then the finished children of each open list.
    items: Vec<Syntax>,
}

impl Cursor<'_> {
    fn rest(&self) -> &[u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Reads up to a closing bracket or the end of the text.
    fn sequence(&mut self) -> Option<Dots> {
        let (first, mut dots) = (self.items.len(), Dots::new());
        loop {
            self.skip_atmosphere()?;
            match self.rest() {
                [] | [b')' | b']' | b'}', ..] => return Some(dots),
                [b'.', ..] if token::word_end(self.text, self.at, false).ok()? == self.at + 1 => {
                    dots.push((self.items.len() - first, self.at));
                    self.at += 1;
                }
                _ => {
                    let datum = self.datum()?;
                    self.items.push(datum);
                }
            }
        }
    }

    fn skip_atmosphere(&mut self) -> Option<()> {
        loop {
            self.at += self.rest().iter().take_while(|it| matches!(it, b' ' | b'\n')).count();
            let end = match self.rest() {
                [b'#', b';', ..] => self.datum_comment_end()?,
                [b'@', b';', ..] if self.reader.dialect.at_expressions => self.at_expression()?.1,
                [b';' | ..b' ' | 0x80.., ..] | [b'#', b'|' | b'!', ..] => {
                    token::atmosphere_end(self.text, self.at).ok()?
                }
                _ => self.at,
            };
            if std::mem::replace(&mut self.at, end) == end {
                return Some(());
            }
        }
    }

    fn datum_comment_end(&mut self) -> Option<usize> {
        let (start, repeats) = (self.at, self.reader.source.repeats_left.get());
        self.after_prefix(2)?;
        self.reader.source.repeats_left.set(repeats);
        Some(std::mem::replace(&mut self.at, start))
    }

    fn datum(&mut self) -> Option<Syntax> {
        let (text, start) = (self.text, self.at);
        let end = match self.rest() {
            [] | [b')' | b']' | b'}', ..] => return None,
            [b'(', ..] => return self.list(b')'),
            [b'[', ..] => return self.list(b']'),
            [b'{', ..] => return self.list(b'}'),
            [b'\'' | b'`' | b',', ..] | [b'#', b'\'' | b'`' | b',', ..] => return self.quotation(),
            [b'"', ..] => token::string_end(text, start).ok()?,
            [b'#', b'"', ..] => token::string_end(text, start + 1).ok()?,
            [b'#', b'\\', ..] => token::character_end(text, start).ok()?,
            // `#fl(...)` and `#fx(...)` are no words.
            [b'#', b'f', b'l' | b'x', ..] => return self.unusual(),
            [b'#', b':' | b'%' | b't' | b'f' | b'x', ..] => return self.word(),
            [b'#', ..] => return self.unusual(),
            [b'@', ..] if self.reader.dialect.at_expressions => {
                let (form, end) = self.at_expression()?;
                self.at = end;
                return form;
            }
            _ => return self.word(),
        };
        self.atom(end)
    }

    fn word(&mut self) -> Option<Syntax> {
        let (start, rest) = (self.at, self.rest());
        let length = rest.iter().take_while(|&&byte| IS_PLAIN[usize::from(byte)]).count();
        let is_whole = matches!(rest.get(length), Some(b' ' | b'\n' | b')' | b']'));
        let may_be_other = matches!(rest[0], b'0'..=b'9' | b'+' | b'-' | b'.' | b'#');
        if is_whole && !may_be_other && !self.reader.dialect.fold_case {
            self.at += length;
            let name = Datum::Identifier(self.text[start..self.at].into());
            return Some(Syntax::new(name, self.reader.span(start..self.at)));
        }
        let end = if is_whole {
            start + length
        } else {
            token::word_end(self.text, start, false).ok()?
        };
        (&self.text[start..end] != ".").then(|| self.atom(end))?
    }

    fn atom(&mut self, end: usize) -> Option<Syntax> {
        let range = std::mem::replace(&mut self.at, end)..end;
        Some(Syntax::new(atom::read(self.reader, &range).ok()?, self.reader.span(range)))
    }

    fn list(&mut self, closer: u8) -> Option<Syntax> {
        let (start, first) = (self.at, self.items.len());
        self.at += 1;
        let dots = self.deeper(Self::sequence).filter(|_| self.rest().first() == Some(&closer))?;
        self.at += 1;
        tree::list(self.reader, start..self.at, &mut self.items, first, &dots).ok()
    }

    fn quotation(&mut self) -> Option<Syntax> {
        let start = self.at;
        let (length, name) = token::abbreviation(&self.text[start..])?;
        let head = Syntax::identifier(name, self.reader.span(start..start + length));
        let datum = self.after_prefix(length)?;
        Some(Syntax::list([head, datum], self.reader.span(start..self.at)))
    }

    fn after_prefix(&mut self, length: usize) -> Option<Syntax> {
        self.at += length;
        self.deeper(|cursor| cursor.skip_atmosphere().and_then(|()| cursor.datum()))
    }

    fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.reader.depth += 1;
        let result = (self.reader.depth <= MAX_DEPTH).then(|| read(self))?;
        self.reader.depth -= 1;
        result
    }

    fn at_expression(&self) -> Option<(Option<Syntax>, usize)> {
        at_expression::read(self.reader.nested(0, self.at).ok()?, self.at).ok()
    }

    fn unusual(&mut self) -> Option<Syntax> {
        let (datum, end) = self.reader.read_one(self.at, Extent::Datum).ok()?;
        self.at = end;
        Some(datum)
    }
}

/// The bytes that go on a word, and stand for themselves in it.
static IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b'!');
    while byte <= b'~' {
        let is_bracket = matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}');
        table[byte as usize] =
            !is_bracket && !matches!(byte, b'"' | b',' | b'\'' | b'`' | b';' | b'|' | b'\\');
        byte += 1;
    }
    table
};
