//! The format of `exports.txt`.
//!
//! Each line starts with a module's path, by which they are sorted. A module's lines are only parsed
//! when it is imported. A submodule's path is `parent.name`. After the path:
//!
//! ```text
//! core | fallback                       the module's first line
//! include SHIFT MODULE                  all that MODULE exports, SHIFT phases later
//! omit PHASE NAME...                    except these
//! value | macro PHASE NAME...           exports whose canonical name is their own
//! value-as | macro-as PHASE (NAME BINDING)...
//! struct PHASE NAME BINDING IS-CONSTRUCTOR HAS-ALL-FIELDS CONSTRUCTOR PREDICATE PARENT
//!        (ACCESSOR MUTATOR)...          with #f for an unknown part
//! ```

use super::{ExportKind, LibraryExport, LibraryModule, LibraryStruct};
use crate::Symbol;
use rustc_hash::FxHashSet;

pub(super) const TABLE: &str = include_str!("exports.txt");

/// The lines of one module.
#[derive(Clone, Copy)]
pub(super) struct Section {
    pub path: &'static str,
    pub is_core: bool,
    start: usize,
}

/// Searches by halves, since a run that checks one small file has no time to read the whole table.
pub(super) fn find(path: &str) -> Option<Section> {
    let bytes = TABLE.as_bytes();
    let (mut start, mut end) = (0, bytes.len());
    while start < end {
        let middle = TABLE.floor_char_boundary(start.midpoint(end));
        let line = TABLE[..middle].rfind('\n').map_or(0, |newline| newline + 1);
        if bytes[line..].iter().copied().take_while(|&byte| byte != b' ').lt(path.bytes()) {
            start = middle + TABLE[middle..].find('\n')? + 1;
        } else {
            end = line;
        }
    }
    let (found, standing) = TABLE[start..].lines().next()?.split_once(' ')?;
    (found == path).then_some(Section { path: found, is_core: standing == "core", start })
}

/// What the lines of one module say.
#[derive(Default)]
pub(super) struct Listing {
    /// Each with its shift.
    pub included: Vec<(LibraryModule, i32)>,
    pub omitted: FxHashSet<(Symbol, i32)>,
    pub own: Vec<(Symbol, i32, LibraryExport)>,
}

impl Section {
    pub fn parse(self) -> Listing {
        let lines = TABLE[self.start..].lines().skip(1);
        let mut listing = Listing::default();
        for line in lines.map_while(|line| line.strip_prefix(self.path)?.strip_prefix(' ')) {
            let words: Vec<&str> = line.split_ascii_whitespace().collect();
            let [heading, phase, words @ ..] = words.as_slice() else { continue };
            let phase = phase.parse().unwrap_or(0);
            let export = |name, binding, kind| (name, phase, LibraryExport { binding, kind });
            let kind =
                if heading.starts_with("value") { ExportKind::Value } else { ExportKind::Macro };
            let names = words.iter().map(|&word| Symbol::from(word));
            let Listing { included, omitted, own } = &mut listing;
            match (*heading, words) {
                ("include", [path]) => included.extend(super::module(path).map(|it| (it, phase))),
                ("omit", _) => omitted.extend(names.map(|name| (name, phase))),
                ("value" | "macro", _) => own.extend(names.map(|name| export(name, name, kind))),
                ("struct", [name, binding, details @ ..]) => {
                    let kind = parse_struct(details).map_or(kind, ExportKind::Struct);
                    own.push(export((*name).into(), (*binding).into(), kind));
                }
                _ => {
                    let pairs = words.chunks_exact(2);
                    own.extend(pairs.map(|pair| export(pair[0].into(), pair[1].into(), kind)));
                }
            }
        }
        listing
    }
}

/// Every struct of every module, by its canonical name.
pub(super) fn structs() -> impl Iterator<Item = (Symbol, &'static LibraryStruct)> {
    TABLE.lines().filter_map(|line| {
        let details = line.split_once(' ')?.1.strip_prefix("struct ")?;
        let words: Vec<&str> = details.split(' ').collect();
        Some(((*words.get(2)?).into(), parse_struct(words.get(3..)?)?))
    })
}

fn parse_struct(words: &[&str]) -> Option<&'static LibraryStruct> {
    let [is_constructor, has_all_fields, constructor, predicate, parent, fields @ ..] = words
    else {
        return None;
    };
    let part = |&word: &&str| (word != "#f").then(|| Symbol::from(word));
    Some(Box::leak(Box::new(LibraryStruct {
        is_constructor: *is_constructor == "#t",
        constructor: part(constructor),
        predicate: part(predicate),
        accessors: fields.iter().step_by(2).map(part).collect(),
        mutators: fields.iter().skip(1).step_by(2).map(part).collect(),
        has_all_fields: *has_all_fields == "#t",
        parent: part(parent),
    })))
}
