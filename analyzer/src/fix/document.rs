//! A file's bytes. Edits are placed in its decoded text, and every other byte stays as it is.

use crate::staged_file::StagedFile;
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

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

#[derive(Clone, PartialEq, Eq)]
pub struct Document(Vec<u8>);

impl Document {
    /// `None` unless the file decodes to `text`. It does not if it has changed, or is in UTF-16.
    pub fn read(path: &Path, text: &str) -> Option<Self> {
        let document = Self(fs::read(path).ok()?);
        document.characters().map(|it| it.1).eq(text.chars()).then_some(document)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Each character of the decoded text, with the byte at which it starts.
    fn characters(&self) -> impl Iterator<Item = (usize, char)> {
        let body = self.0.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.0);
        let mut next = self.0.len() - body.len();
        let pieces = body.utf8_chunks().flat_map(|chunk| {
            let bad = chunk.invalid().iter().map(|_| (1, char::REPLACEMENT_CHARACTER));
            chunk.valid().chars().map(|it| (it.len_utf8(), it)).chain(bad)
        });
        pieces.filter_map(move |(width, character)| {
            let start = next;
            next += width;
            let ends_crlf = character == '\n' && self.0[..start].ends_with(b"\r");
            (!ends_crlf).then_some((start, if character == '\r' { '\n' } else { character }))
        })
    }

    /// The edits do not overlap. New lines end as the first line does.
    pub fn apply(&mut self, edits: &BTreeSet<Edit>) {
        let starts = self.characters().flat_map(|(at, it)| std::iter::repeat_n(at, it.len_utf8()));
        let starts: Vec<usize> = starts.collect();
        let byte = |offset: u32| starts.get(offset as usize).copied().unwrap_or(self.0.len());
        let ending = match self.0.iter().position(|it| b"\r\n".contains(it)).map(|at| &self.0[at..])
        {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let (mut edited, mut copied) = (Vec::with_capacity(self.0.len()), 0);
        for edit in edits {
            edited.extend(&self.0[copied..byte(edit.start).max(copied)]);
            edited.extend(edit.text.replace('\n', ending).bytes());
            copied = byte(edit.end).max(copied);
        }
        edited.extend(&self.0[copied..]);
        self.0 = edited;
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
        let diff = similar::TextDiff::from_lines(self.before.bytes(), self.after.bytes());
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
