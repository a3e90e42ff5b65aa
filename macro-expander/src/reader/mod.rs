//! From a file's bytes to syntax objects.
//!
//! `decode` makes text of the bytes, and `language` reads the header. `direct` reads what is
//! ordinary. The general reader takes the rest: `mask` hides what tree-sitter would misread, and
//! `tree` builds syntax from the tree, taking each literal's value from the original text.

mod at_expression;
mod atom;
mod decode;
mod direct;
mod escape;
mod language;
mod listing;
mod mask;
mod number;
#[cfg(test)]
mod tests;
mod token;
mod tree;

use crate::library::Dialect;
use crate::resolve::Resolver;
use crate::syntax::Syntax;
use crate::{Diagnostic, FileId, Severity, SourceFile, Span};
use decode::Source;
use mask::Extent;
use std::ops::Range;
use std::path::Path;

pub use listing::list_data;

/// No syntax that is read nests more deeply, so it is safe to recur on.
pub const MAX_NESTING: usize = 1000;
pub const MAX_FILE_BYTES: usize = 8 << 20;

/// The levels that a form counts for if it is read by recursion, as `@f{...}` and `#ci` are.
const RECURSION_COST: usize = 16;

pub struct ReadFile {
    /// What the spans index: decoded, with every line ending as `\n`.
    pub text: String,
    pub contents: Result<Contents, ReadError>,
}

#[derive(Debug)]
pub struct Contents {
    /// The module path of the initial import, or `None` for a file of top-level forms.
    pub language: Option<Syntax>,
    pub body: Vec<Syntax>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct ReadError {
    pub severity: Severity,
    pub offset: Option<u32>,
    pub message: String,
}

impl ReadError {
    fn malformed(offset: usize, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, offset: Some(offset as u32), message: message.into() }
    }

    fn skipped(offset: usize, message: impl Into<String>) -> Self {
        Self { severity: Severity::Skipped, ..Self::malformed(offset, message) }
    }

    fn too_deep(offset: usize) -> Self {
        Self::malformed(offset, format!("forms are nested more than {MAX_NESTING} levels deep"))
    }

    pub fn to_diagnostic(&self, file: &SourceFile) -> Diagnostic {
        Diagnostic {
            path: file.path.clone(),
            position: self.offset.map(|offset| file.position(offset)),
            severity: self.severity,
            message: self.message.clone(),
        }
    }
}

/// Reads a module, or a file of top-level forms. `resolver` finds the user's own `#lang`s.
pub fn read_file(bytes: &[u8], file: FileId, path: &Path, resolver: &Resolver) -> ReadFile {
    read_with(bytes, file, |reader| language::read_module(reader, Some((resolver, path))))
}

/// Like [`read_file`], but knows only the `#lang`s of Racket's distribution.
pub fn read(text: &str, file: FileId) -> Result<Contents, ReadError> {
    read_with(text.as_bytes(), file, |reader| language::read_module(reader, None)).contents
}

/// Reads a file as `include` does: every form, with no header.
pub fn read_included(bytes: &[u8], file: FileId) -> ReadFile {
    read_with(bytes, file, |reader| Ok(Contents { language: None, body: reader.read_rest(0)? }))
}

fn read_with(
    bytes: &[u8],
    file: FileId,
    read: impl FnOnce(Reader) -> Result<Contents, ReadError>,
) -> ReadFile {
    let source = match Source::decode(bytes, file) {
        Ok(source) => source,
        Err(error) => return ReadFile { text: String::new(), contents: Err(error) },
    };
    let contents = read(Reader { source: &source, dialect: Dialect::default(), depth: 0 });
    let is_module = matches!(contents, Ok(Contents { language: Some(_), .. }));
    let stop = match &contents {
        Ok(contents) => Some(contents.body.last().map_or(0, |form| form.span().end)),
        Err(error) => error.offset.filter(|_| error.severity == Severity::Error),
    };
    let contents = if !is_module && source.text.contains('\0') {
        Err(decode::unreadable(Severity::Skipped, "this is a binary file"))
    } else if let Some(comment) = stop.and_then(|stop| source.runaway_comment(stop as usize)) {
        let message = "lines end in CR alone, so to Racket this comment runs to the end of the \
                       file; save it with LF or CRLF";
        Err(ReadError::malformed(comment, message))
    } else {
        contents.map_err(|error| {
            let offset = error.offset.map(|offset| source.normalized_offset(offset as usize));
            ReadError { offset, ..error }
        })
    };
    ReadFile { text: source.into_normalized(), contents }
}

/// A source, and the settings with which some part of it is read. Offsets index `source.text`.
#[derive(Clone, Copy)]
struct Reader<'a> {
    source: &'a Source,
    dialect: Dialect,
    /// How many levels of nesting enclose that part.
    depth: usize,
}

impl<'a> Reader<'a> {
    fn text(self) -> &'a str {
        &self.source.text
    }

    fn span(self, range: Range<usize>) -> Span {
        self.source.span(range)
    }

    /// The reader for a form at `offset` that is `levels` deeper and is read by recursion.
    fn nested(self, levels: usize, offset: usize) -> Result<Self, ReadError> {
        let depth = self.depth + levels + RECURSION_COST;
        if depth > MAX_NESTING {
            return Err(ReadError::too_deep(offset));
        }
        Ok(Self { depth, ..self })
    }

    fn read_rest(self, start: usize) -> Result<Vec<Syntax>, ReadError> {
        direct::read(self, start).map_or_else(|| self.read_rest_generally(start), Ok)
    }

    fn read_rest_generally(self, start: usize) -> Result<Vec<Syntax>, ReadError> {
        tree::build(self, mask::mask(self, start, Extent::Rest)?)
    }

    /// The next datum, and the offset after it.
    fn read_one(self, start: usize, extent: Extent) -> Result<(Syntax, usize), ReadError> {
        let masked = mask::mask(self, start, extent)?;
        let end = start + masked.bytes.len();
        let datum = tree::build(self, masked)?.pop();
        Ok((datum.ok_or_else(|| ReadError::malformed(start, "expected a datum"))?, end))
    }
}
