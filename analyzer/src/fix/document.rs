//! A file's bytes. Edits are placed in its decoded text, and every other byte stays as it is.

use crate::staged_file::StagedFile;
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

/// Replaces a range of the decoded text, in which every line ends in `\n`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edit {
    pub start: u32,
    pub end: u32,
    pub text: String,
}

impl Edit {
    pub fn insertion(at: u32, text: String) -> Self {
        Self { start: at, end: at, text }
    }
}

/// Where what started at `offset` starts after the edits.
pub fn moved(offset: u32, edits: &BTreeSet<Edit>) -> u32 {
    let earlier =
        edits.iter().take_while(|edit| edit.start <= offset).filter(|it| it.end <= offset);
    earlier.fold(offset, |at, edit| at + edit.text.len() as u32 - (edit.end - edit.start))
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
}

impl Encoding {
    /// Each character of `bytes`, with the number of bytes that it takes.
    fn decode(self, bytes: &[u8]) -> Vec<(usize, char)> {
        let Self::Utf16 { big_endian } = self else {
            let pieces = bytes.utf8_chunks().flat_map(|chunk| {
                let bad = chunk.invalid().iter().map(|_| (1, char::REPLACEMENT_CHARACTER));
                chunk.valid().chars().map(|it| (it.len_utf8(), it)).chain(bad)
            });
            return pieces.collect();
        };
        let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
        let characters = characters.map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER));
        characters.map(|it| (2 * it.len_utf16(), it)).collect()
    }

    fn encode(self, text: &str) -> Vec<u8> {
        let Self::Utf16 { big_endian } = self else { return text.into() };
        let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        text.encode_utf16().flat_map(bytes).collect()
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Document(Vec<u8>);

impl Document {
    /// `None` unless the bytes decode to `text`, as they do not if the file has changed.
    pub fn of(bytes: Vec<u8>, text: &str) -> Option<Self> {
        let document = Self(bytes);
        document.characters().into_iter().map(|it| it.1).eq(text.chars()).then_some(document)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// With the length of the byte-order mark.
    fn encoding(&self) -> (Encoding, usize) {
        match self.0[..] {
            [0xFF, 0xFE, ..] => (Encoding::Utf16 { big_endian: false }, 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16 { big_endian: true }, 2),
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
            _ => (Encoding::Utf8, 0),
        }
    }

    fn raw_characters(&self) -> Vec<(usize, char)> {
        let (encoding, mark) = self.encoding();
        encoding.decode(&self.0[mark..])
    }

    /// Each character of the decoded text, with the byte at which it starts.
    fn characters(&self) -> Vec<(usize, char)> {
        let (mut next, mut previous) = (self.encoding().1, '\0');
        let place = |(width, character)| {
            let (start, ends_crlf) = (next, (previous, character) == ('\r', '\n'));
            (next, previous) = (next + width, character);
            (!ends_crlf).then_some((start, if character == '\r' { '\n' } else { character }))
        };
        self.raw_characters().into_iter().filter_map(place).collect()
    }

    fn first_line_end(&self) -> &'static str {
        let characters = self.raw_characters().into_iter().map(|it| it.1);
        let mut rest = characters.skip_while(|it| !['\r', '\n'].contains(it));
        match (rest.next(), rest.next()) {
            (Some('\r'), Some('\n')) => "\r\n",
            (Some('\r'), _) => "\r",
            _ => "\n",
        }
    }

    /// The edits do not overlap. New lines end as the first line does.
    pub fn apply(&mut self, edits: &BTreeSet<Edit>) {
        let starts = self.characters().into_iter();
        let starts: Vec<usize> =
            starts.flat_map(|(at, it)| std::iter::repeat_n(at, it.len_utf8())).collect();
        let byte = |offset: u32| starts.get(offset as usize).copied().unwrap_or(self.0.len());
        let (encoding, ending) = (self.encoding().0, self.first_line_end());
        let (mut edited, mut copied) = (Vec::with_capacity(self.0.len()), 0);
        for edit in edits {
            edited.extend(&self.0[copied..byte(edit.start).max(copied)]);
            edited.extend(encoding.encode(&edit.text.replace('\n', ending)));
            copied = byte(edit.end).max(copied);
        }
        edited.extend(&self.0[copied..]);
        self.0 = edited;
    }

    /// The bytes themselves, unless they are UTF-16, which no diff can hold.
    fn legible(&self) -> Vec<u8> {
        match self.encoding().0 {
            Encoding::Utf8 => self.0.clone(),
            _ => String::from_iter(self.raw_characters().into_iter().map(|it| it.1)).into(),
        }
    }
}

/// A file as it was read, and as the fixes leave it.
pub struct Change {
    pub path: PathBuf,
    before: Document,
    after: Document,
}

impl Change {
    pub(super) fn between(before: Document, after: Document, path: PathBuf) -> Option<Self> {
        (before != after).then_some(Self { path, before, after })
    }

    /// A unified diff of the bytes, which `patch -p0` applies.
    pub fn write_diff(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        let name = crate::report::printable::printable_path(&self.path);
        let (before, after) = (self.before.legible(), self.after.legible());
        let diff = similar::TextDiff::from_lines(&before[..], &after[..]);
        diff.unified_diff().header(&name, &name).to_writer(out)
    }

    /// Replaces the file whole, with the permissions that it has.
    pub fn write(&self) -> Result<()> {
        ensure!(!fs::metadata(&self.path)?.permissions().readonly(), "it is read-only");
        let staged = StagedFile::new(&self.path, self.after.bytes())?;
        ensure!(fs::read(&self.path)? == self.before.0, "it has changed since it was read");
        Ok(staged.commit()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_keeps_the_mark_the_line_ends_and_bytes_that_are_not_utf8() {
        let mut document = Document(b"\xEF\xBB\xBFa\xE9\r\nb\r\n".to_vec());
        document.apply(&[Edit { start: 5, end: 6, text: "c\nd".into() }].into());
        assert_eq!(document.bytes(), b"\xEF\xBB\xBFa\xE9\r\nc\r\nd\r\n");
    }

    #[test]
    fn an_edit_keeps_utf16_in_either_order() {
        for big_endian in [false, true] {
            let encode = |text| Encoding::Utf16 { big_endian }.encode(text);
            let mut document = Document::of(encode("\u{FEFF}𝛌\r\nb\r\n"), "𝛌\nb\n").unwrap();
            document.apply(&[Edit { start: 5, end: 6, text: "é\nd".into() }].into());
            assert_eq!(document.bytes(), encode("\u{FEFF}𝛌\r\né\r\nd\r\n"));
        }
    }

    #[test]
    fn a_file_that_changed_since_it_was_read_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.rkt");
        fs::write(&path, "newer").unwrap();
        let [before, after] = ["older", "fixed"].map(|it| Document(it.into()));
        let refusal = Change::between(before, after, path.clone()).unwrap().write().unwrap_err();
        assert_eq!(refusal.to_string(), "it has changed since it was read");
        assert_eq!(fs::read_to_string(path).unwrap(), "newer");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
