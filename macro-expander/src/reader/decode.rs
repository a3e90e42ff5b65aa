//! Encodings and line endings.
//!
//! Racket keeps a carriage return inside a string, and does not end a comment at one. So data are
//! read from the text as it is, while spans index a copy whose every line ends in `\n`.

use super::{MAX_FILE_BYTES, ReadError};
use crate::{FileId, Severity, Span};
use std::cell::Cell;
use std::ops::Range;

/// How many syntax objects the `#N(...)` literals of one file may repeat.
pub(super) const MAX_REPEATS: usize = 1 << 18;

/// How many words and brackets one file may have. Each takes some 400 bytes once it is expanded.
const MAX_TOKENS: usize = 750_000;

pub(super) struct Source {
    pub text: String,
    pub repeats_left: Cell<usize>,
    file: FileId,
    /// The offset of each `\r\n`.
    crlfs: Vec<usize>,
}

pub(super) fn unreadable(severity: Severity, message: impl Into<String>) -> ReadError {
    ReadError { severity, offset: None, message: message.into() }
}

impl Source {
    pub fn decode(bytes: &[u8], file: FileId) -> Result<Self, ReadError> {
        if bytes.len() > MAX_FILE_BYTES {
            let message = format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20);
            return Err(unreadable(Severity::Error, message));
        }
        if bytes.starts_with(b"WXME") || bytes.starts_with(br#"#reader(lib"read.ss""wxme")"#) {
            let message = "this file is in DrRacket's editor format (wxme); save it as text";
            return Err(unreadable(Severity::Skipped, message));
        }
        if bytes.starts_with(b"#~") {
            return Err(unreadable(Severity::Skipped, "this file is compiled Racket code"));
        }
        if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = bytes {
            return Err(unreadable(Severity::Error, "this file is in UTF-32; save it as UTF-8"));
        }
        if let [b'#' | b';' | b'(', 0, _, 0, ..] | [0, b'#' | b';' | b'(', 0, ..] = bytes {
            let message = "this file is in UTF-16 with no byte-order mark; save it as UTF-8";
            return Err(unreadable(Severity::Error, message));
        }
        let text = match bytes {
            [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
            [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
            [0xEF, 0xBB, 0xBF, rest @ ..] | rest => from_utf8(rest),
        };
        if text.len() > MAX_TOKENS && tokens_in(&text) > MAX_TOKENS {
            let message = format!("the file has more than {MAX_TOKENS} words and brackets");
            return Err(unreadable(Severity::Error, message));
        }
        let returns = text.match_indices('\r').map(|(at, _)| at);
        let crlfs = returns.filter(|&at| text[at..].starts_with("\r\n")).collect();
        Ok(Self { text, repeats_left: Cell::new(MAX_REPEATS), file, crlfs })
    }

    /// Where lines end in a carriage return alone, a comment after `start` that hides later code.
    pub fn runaway_comment(&self, start: usize) -> Option<usize> {
        let rest = self.text.get(start..).filter(|_| !self.text.trim_end().contains('\n'))?;
        let comment = rest.find(';')?;
        let mut lines = rest[comment..].split('\r').map(str::trim);
        lines.any(|line| !line.is_empty() && !line.starts_with(';')).then_some(start + comment)
    }

    pub fn normalized_offset(&self, offset: usize) -> u32 {
        (offset - self.crlfs.partition_point(|&crlf| crlf < offset)) as u32
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        let (start, end) = (self.normalized_offset(range.start), self.normalized_offset(range.end));
        Span { file: self.file, start, end }
    }

    pub fn into_normalized(self) -> String {
        if !self.text.contains('\r') {
            return self.text;
        }
        self.text.replace("\r\n", "\n").replace('\r', "\n")
    }
}

/// Counts each word, opening bracket and quotation mark, in comments and strings too.
fn tokens_in(text: &str) -> usize {
    let opens = |byte: &u8| b"([{'`,\"".contains(byte);
    let ends_word = |byte: &u8| opens(byte) || byte.is_ascii_whitespace() || b")]}".contains(byte);
    let words = text.as_bytes().split(ends_word).filter(|word| !word.is_empty());
    words.count() + text.bytes().filter(opens).count()
}

/// Racket makes one replacement character of each bad byte, where Rust makes one of each run.
fn from_utf8(bytes: &[u8]) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
    }
    text
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}
