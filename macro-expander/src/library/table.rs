//! The format of `exports.txt`.
//!
//! Each line starts with a module's path, and a module's lines are only parsed when it is
//! imported. A submodule's path is `parent.name`. After the path:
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

use super::{ExportKind, LibraryExport, LibraryStruct};
use crate::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::LazyLock;

pub(super) const TABLE: &str = include_str!("exports.txt");

/// The lines of one module.
#[derive(Clone, Copy)]
pub(super) struct Section {
    pub path: &'static str,
    pub is_core: bool,
    start: usize,
}

pub(super) fn find(path: &str) -> Option<Section> {
    static SECTIONS: LazyLock<FxHashMap<&str, Section>> = LazyLock::new(|| {
        let mut sections = FxHashMap::default();
        let mut start = 0;
        for line in TABLE.split_inclusive('\n') {
            if let Some((path, standing @ ("core" | "fallback"))) = line.trim_end().split_once(' ')
            {
                sections.insert(path, Section { path, is_core: standing == "core", start });
            }
            start += line.len();
        }
        sections
    });
    SECTIONS.get(path).copied()
}

impl Section {
    pub fn parse(self) -> Vec<LibraryExport> {
        let lines = TABLE[self.start..].lines().skip(1);
        let mut included = Vec::new();
        let mut omitted = FxHashSet::default();
        let mut own = Vec::new();
        for line in lines.map_while(|line| line.strip_prefix(self.path)?.strip_prefix(' ')) {
            let words: Vec<&str> = line.split(' ').collect();
            let [heading, phase, words @ ..] = words.as_slice() else { continue };
            let phase = phase.parse().unwrap_or(0);
            let export = |name, binding, kind| LibraryExport { name, phase, binding, kind };
            let kind =
                if heading.starts_with("value") { ExportKind::Value } else { ExportKind::Macro };
            let names = words.iter().map(|&word| Symbol::from(word));
            match (*heading, words) {
                ("include", [path]) => {
                    let exports = super::exports(path).unwrap_or_default().iter();
                    included
                        .extend(exports.map(|e| LibraryExport { phase: e.phase + phase, ..*e }));
                }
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
        // Two included modules may export the same name.
        omitted.reserve(included.len());
        included.retain(|export| omitted.insert((export.name, export.phase)));
        included.append(&mut own);
        included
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
