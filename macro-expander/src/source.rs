//! Source files, places in them, and messages about those places.

use crate::Symbol;
use std::path::PathBuf;

/// An index into [`crate::program::Program::files`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

/// A line and a column, both counted from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct SourceFile {
    /// As the user gave it, or as an import reached it.
    pub path: PathBuf,
    /// Decoded, with every line ending as `\n`.
    pub text: String,
    /// Whether the user asked for this file, rather than an import reaching it.
    pub requested: bool,
    /// The outermost forms that appear to define something, in order, each with that name.
    pub(crate) definitions: Vec<(Span, Symbol)>,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: PathBuf, text: String, requested: bool) -> Self {
        let after_newlines = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        Self { path, text, requested, definitions: Vec::new(), line_starts }
    }

    /// The name of the outermost definition that is written around an offset.
    pub fn definition_at(&self, offset: u32) -> Option<Symbol> {
        let next = self.definitions.partition_point(|(span, _)| span.end <= offset);
        self.definitions.get(next).filter(|(span, _)| span.start <= offset).map(|it| it.1)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.text.get(self.line_starts[line - 1] as usize..offset as usize);
        let column = before.map_or(0, |text| text.chars().count());
        Position { line: line as u32, column: column as u32 + 1 }
    }

    /// The text of a line, without its ending.
    pub fn line(&self, line: u32) -> &str {
        let start = self.line_starts.get(line.saturating_sub(1) as usize);
        let rest = start.map_or("", |&start| &self.text[start as usize..]);
        rest.split('\n').next().unwrap_or("")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The file was checked, but something in it was not understood.
    Warning,
    /// The file is in a language or format that is not read, so it has no rows.
    Skipped,
    /// The file or path could not be read, or is malformed, so it has no rows.
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Diagnostic {
    pub path: PathBuf,
    pub position: Option<Position>,
    pub severity: Severity,
    pub message: String,
}
