//! The scan before parsing: it hides what tree-sitter would misread, and finds the mistakes that
//! tree-sitter would recover from without saying where they are.
//!
//! The result has the length of the original. Comments become spaces, unusual words become `xxx`,
//! and strings, characters and forms that are read here by recursion become `"xxx"`.

use super::{MAX_NESTING, ReadError, Reader, at_expression, language, token};
use crate::library::Dialect;
use crate::syntax::Syntax;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Rest,
    Datum,
    /// One datum which, if it is a word, ends at a `|`.
    Command,
}

pub(super) struct Masked {
    pub start: usize,
    pub bytes: Vec<u8>,
    /// The forms that are already read, by their offsets.
    pub islands: FxHashMap<usize, Syntax>,
}

pub(super) fn mask(reader: Reader, start: usize, extent: Extent) -> Result<Masked, ReadError> {
    let owed = u32::from(extent != Extent::Rest);
    let mut scan = Scan {
        reader,
        extent,
        masked: Masked { start, bytes: Vec::new(), islands: FxHashMap::default() },
        level: Level { opener: start, owed, creditor: start },
        outer: Vec::new(),
    };
    while scan.offset() < reader.text().len() {
        scan.step()?;
        if extent != Extent::Rest && scan.outer.is_empty() && scan.level.owed == 0 {
            break;
        }
    }
    scan.finish()
}

/// The inside of one pair of brackets, or the outside of all.
#[derive(Clone, Copy)]
struct Level {
    opener: usize,
    /// How many data must still come, for prefixes such as `'` and `#;`.
    owed: u32,
    /// The last such prefix.
    creditor: usize,
}

struct Scan<'a> {
    reader: Reader<'a>,
    extent: Extent,
    masked: Masked,
    level: Level,
    outer: Vec<Level>,
}

impl Scan<'_> {
    fn offset(&self) -> usize {
        self.masked.start + self.masked.bytes.len()
    }

    fn step(&mut self) -> Result<(), ReadError> {
        let (text, start) = (self.reader.text(), self.offset());
        let blank_end = token::atmosphere_end(text, start)?;
        self.fill(blank_end, b' ');
        let start = blank_end;
        if let Some((length, _)) = token::abbreviation(&text[start..]) {
            self.prefix(start + length);
            return Ok(());
        }
        match text.as_bytes().get(start) {
            None => {}
            Some(b'(' | b'[' | b'{') => self.open()?,
            Some(&closer @ (b')' | b']' | b'}')) => self.close(closer)?,
            Some(b'"') => self.opaque(token::string_end(text, start)?),
            Some(b'#') => self.dispatch()?,
            Some(b'@') if self.reader.dialect.at_expressions => {
                match at_expression::read(self.reader.nested(self.outer.len(), start)?, start)? {
                    (Some(form), end) => self.island(form, end),
                    (None, end) => self.fill(end, b' '),
                }
            }
            Some(_) => self.word()?,
        }
        Ok(())
    }

    fn dispatch(&mut self) -> Result<(), ReadError> {
        let (text, start) = (self.reader.text(), self.offset());
        let tag_end = token::end_while(text, start + 1, |char| char.is_ascii_alphanumeric());
        let tag = &text[start + 1..tag_end];
        let is_label = (1..=8).contains(&tag.len()) && tag.bytes().all(|it| it.is_ascii_digit());
        match (tag.as_bytes(), &text.as_bytes()[tag_end..]) {
            ([], [b';', ..]) => {
                self.level = Level { owed: self.level.owed + 1, creditor: start, ..self.level };
                self.copy(start + 2);
            }
            ([], [b'&', ..]) => self.prefix(start + 2),
            ([], [b'\\', ..]) => self.opaque(token::character_end(text, start)?),
            ([], [b'<', b'<', ..]) => self.opaque(token::here_string(text, start)?.1),
            (b"" | b"rx" | b"px", [b'"', ..]) => self.opaque(token::string_end(text, tag_end)?),
            (b"rx" | b"px", [b'#', b'"', ..]) => self.opaque(token::string_end(text, tag_end + 1)?),
            (_, [b'=', ..]) if is_label => self.prefix(tag_end + 1),
            (_, [b'(' | b'[' | b'{', ..]) if is_compound_tag(tag) => {
                self.masked
                    .bytes
                    .extend(text[start..tag_end].bytes().map(|it| it.to_ascii_lowercase()));
            }
            ([b'c' | b'C', mode @ (b'i' | b'I' | b's' | b'S'), ..], _) => {
                let fold_case = mode.eq_ignore_ascii_case(&b'i');
                self.read_in(Dialect { fold_case, ..self.reader.dialect }, start + 3)?;
            }
            _ if tag.starts_with("reader") => self.reader_extension()?,
            _ if tag.starts_with("2d") => {
                return Err(ReadError::skipped(start, "`#2d` tables are not read"));
            }
            _ => self.word()?,
        }
        Ok(())
    }

    fn reader_extension(&mut self) -> Result<(), ReadError> {
        let start = self.offset();
        let nested = self.reader.nested(self.outer.len(), start)?;
        let (module, end) = nested.read_one(start + "#reader".len(), Extent::Datum)?;
        let dialect = language::extended(self.reader.dialect, &module).ok_or_else(|| {
            ReadError::skipped(
                start,
                format!("`#reader {module}` is not known to read S-expressions"),
            )
        })?;
        self.read_in(dialect, end)
    }

    fn read_in(&mut self, dialect: Dialect, start: usize) -> Result<(), ReadError> {
        let nested = Reader { dialect, ..self.reader.nested(self.outer.len(), self.offset())? };
        let (datum, end) = nested.read_one(start, Extent::Datum)?;
        self.island(datum, end);
        Ok(())
    }

    fn word(&mut self) -> Result<(), ReadError> {
        let (text, start) = (self.reader.text(), self.offset());
        let ends_at_bar = self.extent == Extent::Command && self.outer.is_empty();
        let end = token::word_end(text, start, ends_at_bar)?;
        let word = &text.as_bytes()[start..end];
        if word == b"." && (self.outer.is_empty() || self.level.owed > 0) {
            return Err(ReadError::malformed(start, "misplaced `.`"));
        }
        if word.iter().all(|byte| byte.is_ascii_graphic() && !matches!(byte, b'#' | b'|' | b'\\')) {
            self.copy(end);
        } else {
            self.fill(end, b'x');
        }
        self.pay();
        Ok(())
    }

    fn open(&mut self) -> Result<(), ReadError> {
        let opener = self.offset();
        if self.reader.depth + self.outer.len() >= MAX_NESTING {
            return Err(ReadError::too_deep(opener));
        }
        self.outer.push(self.level);
        self.level = Level { opener, owed: 0, creditor: opener };
        self.copy(opener + 1);
        Ok(())
    }

    fn close(&mut self, closer: u8) -> Result<(), ReadError> {
        let (text, start) = (self.reader.text(), self.offset());
        let found = char::from(closer);
        let Some(outer) = self.outer.pop() else {
            return Err(ReadError::malformed(start, format!("this `{found}` closes nothing")));
        };
        let (opener, expected) = self.brackets();
        if found != expected {
            let line = text[..self.level.opener].matches('\n').count() + 1;
            let message = format!(
                "expected `{expected}` to close the `{opener}` on line {line}, but found `{found}`"
            );
            return Err(ReadError::malformed(start, message));
        }
        self.check_paid()?;
        self.level = outer;
        self.copy(start + 1);
        self.pay();
        Ok(())
    }

    fn finish(self) -> Result<Masked, ReadError> {
        if !self.outer.is_empty() {
            let (opener, closer) = self.brackets();
            let message = format!("this `{opener}` is never closed: expected `{closer}`");
            return Err(ReadError::malformed(self.level.opener, message));
        }
        self.check_paid()?;
        Ok(self.masked)
    }

    fn brackets(&self) -> (char, char) {
        match self.reader.text().as_bytes()[self.level.opener] {
            b'(' => ('(', ')'),
            b'[' => ('[', ']'),
            _ => ('{', '}'),
        }
    }

    fn check_paid(&self) -> Result<(), ReadError> {
        if self.level.owed > 0 {
            return Err(ReadError::malformed(self.level.creditor, "expected a datum after this"));
        }
        Ok(())
    }

    fn pay(&mut self) {
        self.level.owed = self.level.owed.saturating_sub(1);
    }

    fn prefix(&mut self, end: usize) {
        self.level = Level { owed: self.level.owed.max(1), creditor: self.offset(), ..self.level };
        self.copy(end);
    }

    fn island(&mut self, form: Syntax, end: usize) {
        self.masked.islands.insert(self.offset(), form);
        self.opaque(end);
    }

    /// Masks a datum of two bytes or more as a string, which needs no delimiter after it.
    fn opaque(&mut self, end: usize) {
        self.masked.bytes.push(b'"');
        self.fill(end - 1, b'x');
        self.masked.bytes.push(b'"');
        self.pay();
    }

    fn copy(&mut self, end: usize) {
        let original = &self.reader.text().as_bytes()[self.offset()..end];
        self.masked.bytes.extend_from_slice(original);
    }

    fn fill(&mut self, end: usize, byte: u8) {
        self.masked.bytes.resize(end - self.masked.start, byte);
    }
}

/// Whether `#tag(` opens a vector, table or prefab.
fn is_compound_tag(tag: &str) -> bool {
    let name = tag.trim_end_matches(|char: char| char.is_ascii_digit());
    let is_table = |table: &&str| tag.eq_ignore_ascii_case(table);
    matches!(name, "" | "fl" | "Fl" | "fx" | "Fx")
        || tag == "s"
        || ["hash", "hasheq", "hasheqv", "hashalw"].iter().any(is_table)
}
