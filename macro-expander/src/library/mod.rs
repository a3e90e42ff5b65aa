//! What Racket's own libraries export, from tables that `scripts/library-table.rkt` generates.
//!
//! Every binding has one canonical name, however it is imported. The first module to export a name,
//! in the generator's order of priority, keeps it plain. Another binding with the same name is
//! `typed:NAME` if it is Typed Racket's, and otherwise `MODULE:NAME`.

mod language;
mod table;
#[cfg(test)]
mod tests;

use crate::Symbol;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

pub use language::{Dialect, language};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LibraryExport {
    /// The canonical name.
    pub binding: Symbol,
    pub kind: ExportKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    /// A variable, or a macro that only stands for one, as a keyword function or `in-range` does.
    Value,
    /// Any other syntax, including core forms and the names of types.
    Macro,
    Struct(&'static LibraryStruct),
}

/// A struct's static information, in canonical names. `None` is a part that it does not reveal.
#[derive(Debug, PartialEq, Eq)]
pub struct LibraryStruct {
    /// Whether the struct's name is also its constructor.
    pub is_constructor: bool,
    pub constructor: Option<Symbol>,
    pub predicate: Option<Symbol>,
    /// One for each field, the parent's first.
    pub accessors: Vec<Option<Symbol>>,
    pub mutators: Vec<Option<Symbol>>,
    /// False if the listed fields follow an unknown number of others.
    pub has_all_fields: bool,
    pub parent: Option<Symbol>,
}

/// A module in the table. Its exports are parsed on first use.
#[derive(Clone, Copy)]
pub struct LibraryModule(&'static Entry);

struct Entry {
    section: table::Section,
    listing: OnceLock<table::Listing>,
    exports: OnceLock<Exports>,
}

/// By name and phase.
type Exports = FxHashMap<(Symbol, i32), &'static LibraryExport>;

/// Looks up a collection path such as `racket/list`, or a primitive module such as `#%kernel`.
pub fn module(path: &str) -> Option<LibraryModule> {
    static ENTRIES: LazyLock<Mutex<FxHashMap<&str, LibraryModule>>> = LazyLock::new(Mutex::default);

    let collection = path.strip_suffix("/main").filter(|collection| !collection.contains('/'));
    let section = table::find(collection.unwrap_or(path))?;
    let mut entries = ENTRIES.lock().unwrap_or_else(PoisonError::into_inner);
    Some(*entries.entry(section.path).or_insert_with(|| {
        let entry = Entry { section, listing: OnceLock::new(), exports: OnceLock::new() };
        LibraryModule(Box::leak(Box::new(entry)))
    }))
}

/// The static information of the struct with this canonical name.
pub fn structure(binding: Symbol) -> Option<&'static LibraryStruct> {
    static STRUCTS: LazyLock<FxHashMap<Symbol, &LibraryStruct>> =
        LazyLock::new(|| table::structs().collect());
    STRUCTS.get(&binding).copied()
}

/// The variables and the macros of the unit signature with this canonical name, each separated by
/// spaces.
pub fn signature(binding: Symbol) -> Option<(&'static str, &'static str)> {
    let members = |line: &'static str| line.strip_prefix(binding.as_str())?.strip_prefix(' ');
    include_str!("signatures.txt").lines().find_map(members)?.split_once('|')
}

impl LibraryModule {
    pub fn path(self) -> &'static str {
        self.0.section.path
    }

    /// Whether this entry wins over the module's source, so that its bindings keep the canonical
    /// names that the expander and the checker know.
    pub fn is_core(self) -> bool {
        self.0.section.is_core
    }

    pub fn exports(self) -> &'static Exports {
        self.0.exports.get_or_init(|| {
            let mut all = Vec::new();
            self.add_exports(0, &mut all);
            // Of two with one name, the first wins.
            all.into_iter().rev().collect()
        })
    }

    pub fn export(self, name: Symbol, phase: i32) -> Option<&'static LibraryExport> {
        self.exports().get(&(name, phase)).copied()
    }

    fn add_exports(self, shift: i32, all: &mut Vec<((Symbol, i32), &'static LibraryExport)>) {
        let listing = self.0.listing.get_or_init(|| self.0.section.parse());
        all.extend(listing.own.iter().map(|(name, phase, it)| ((*name, phase + shift), it)));
        let first = all.len();
        listing.included.iter().for_each(|(module, by)| module.add_exports(shift + by, all));
        if !listing.omitted.is_empty() {
            let is_omitted = |(name, phase)| listing.omitted.contains(&(name, phase - shift));
            all.extract_if(first.., |(key, _)| is_omitted(*key)).for_each(drop);
        }
    }

    pub fn submodule(self, name: &str) -> Option<LibraryModule> {
        module(&format!("{}.{name}", self.path()))
    }
}

impl std::fmt::Debug for LibraryModule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.path())
    }
}

impl PartialEq for LibraryModule {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for LibraryModule {}

impl Hash for LibraryModule {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.path().hash(state);
    }
}

impl Ord for LibraryModule {
    fn cmp(&self, other: &Self) -> Ordering {
        self.path().cmp(other.path())
    }
}

impl PartialOrd for LibraryModule {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
