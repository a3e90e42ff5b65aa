//! The names that an unhygienic transformer may make up, judging by the text that it holds.

use super::Transformer;
use crate::Symbol;
use crate::context::{Context, Meaning, Phase};
use crate::syntax::{Datum, Syntax};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::sync::Arc;

/// What `build-struct-names` and its like put around a name.
const USUAL_AFFIXES: [&str; 5] = ["-", "?", "!", "make-", "set-"];

#[derive(Clone, Default)]
pub struct Vocabulary {
    /// Quoted symbols, and the parts of strings between their `~a`s.
    words: FxHashSet<Symbol>,
    /// Whether it cuts, rewrites or reads text, and so may come by any name.
    computes: bool,
}

impl Vocabulary {
    /// Reads `source`, and returns the compile-time definitions that it names.
    pub fn add_source(&mut self, cx: &mut dyn Context, source: &Syntax) -> Vec<Arc<Transformer>> {
        let (mut seen, mut helpers) = (FxHashSet::default(), Vec::new());
        let mut pending = vec![(source.clone(), false)];
        while let Some((code, quoted)) = pending.pop() {
            match code.datum() {
                Datum::String(text) => self.add_format(text),
                Datum::Identifier(name) if quoted => _ = self.words.insert(*name),
                Datum::Identifier(name) => {
                    self.computes |= computes_text(name);
                    if let Meaning::CompileTimeValue(helper) | Meaning::Macro(helper) =
                        cx.meaning(&code, Phase::Compile)
                        && seen.insert(Arc::as_ptr(&helper))
                    {
                        helpers.push(helper);
                    }
                }
                _ => {}
            }
            let head = code.unscoped_children().first().and_then(Syntax::symbol);
            let quoted = match head.as_deref() {
                Some("syntax" | "quote-syntax" | "syntax-rules") if !quoted => continue,
                Some("quote" | "quasiquote") => true,
                Some("unquote" | "unquote-splicing" | "unsyntax" | "unsyntax-splicing") => false,
                Some(name) if changes_context(name) => {
                    let template = code.children().last().and_then(|it| it.child(1));
                    pending.extend(template.map(|it| (it, true)));
                    quoted
                }
                _ => quoted,
            };
            pending.extend(code.children().map(|child| (child, quoted)));
        }
        helpers
    }

    fn add_format(&mut self, text: &str) {
        let mut parts = text.split('~');
        let first = parts.next();
        let parts = first.into_iter().chain(parts.filter_map(|it| it.get(1..)));
        self.words.extend(parts.filter(|it| !it.is_empty() && !it.contains(' ')).map(Symbol::from));
    }

    pub fn extend(&mut self, other: &Self) {
        self.words.extend(&other.words);
        self.computes |= other.computes;
    }

    pub fn has(&self, word: Symbol) -> bool {
        self.words.contains(&word)
    }

    /// Tells whether a name is one word, or a string of words, digits and at least one operand.
    pub fn speller<'a>(&'a self, operands: &'a [Symbol]) -> impl Fn(Symbol) -> bool + 'a {
        let words = self.words.iter().map(|it| it.as_str()).chain(USUAL_AFFIXES);
        let operands = operands.iter().map(|it| (it.as_str(), Spelled::WithOperand));
        let mut pieces: Vec<_> = words.map(|it| (it, Spelled::FromWords)).chain(operands).collect();
        pieces.retain(|(piece, _)| !piece.is_empty());
        pieces.sort_by_cached_key(|(piece, _)| piece.as_bytes()[0]);
        let place = |byte| pieces.partition_point(|it| usize::from(it.0.as_bytes()[0]) < byte);
        let pieces = Pieces { starts: (0..=256).map(place).collect(), all: pieces };
        move |name| {
            self.computes || self.has(name) || pieces.spell(name.as_bytes()) == Spelled::WithOperand
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spelled {
    Not,
    FromWords,
    WithOperand,
}

struct Pieces {
    /// In the order of their first bytes.
    all: Vec<(&'static str, Spelled)>,
    /// Where those with each first byte start.
    starts: Vec<usize>,
}

impl Pieces {
    fn spell(&self, name: &[u8]) -> Spelled {
        let mut prefixes = SmallVec::<[Spelled; 64]>::from_elem(Spelled::Not, name.len() + 1);
        let prefixes = &mut prefixes[..];
        prefixes[0] = Spelled::FromWords;
        for (start, &byte) in name.iter().enumerate() {
            let (so_far, rest) = (prefixes[start], &name[start..]);
            if so_far == Spelled::Not {
                continue;
            }
            let mut extend = |length: usize, kind: Spelled| {
                prefixes[start + length] = prefixes[start + length].max(so_far).max(kind);
            };
            if byte.is_ascii_digit() {
                extend(1, Spelled::FromWords);
            }
            let alike = self.starts[usize::from(byte)]..self.starts[usize::from(byte) + 1];
            for &(piece, kind) in &self.all[alike] {
                // Most differ at once, sooner than `starts_with` would start.
                if piece.len() <= rest.len() && piece.bytes().zip(rest).all(|(a, &b)| a == b) {
                    extend(piece.len(), kind);
                }
            }
        }
        prefixes[name.len()]
    }
}

fn computes_text(function: &str) -> bool {
    const STEMS: [&str; 12] = [
        "substring",
        "subbytes",
        "regexp-replace",
        "regexp-split",
        "regexp-match*",
        "list->string",
        "list->bytes",
        "build-string",
        "make-string",
        "file->",
        "port->",
        "read-",
    ];
    let operation = function.strip_prefix("string-").unwrap_or_default();
    STEMS.iter().any(|stem| function.starts_with(stem))
        || matches!(function, "regexp-match" | "read" | "getenv" | "integer->char")
        || matches!(operation, "replace" | "trim" | "split" | "ref" | "set!" | "copy!")
        || operation.ends_with("case")
}

/// Whether this function hands the names of a template to the macro's user.
pub fn changes_context(function: &str) -> bool {
    matches!(function, "syntax-local-introduce" | "replace-context" | "strip-context")
}
