//! What identifiers are bound to, and the tables that record it.

use crate::Symbol;
use crate::context::StructInfo;
use crate::library::{ExportKind, LibraryExport};
use crate::modules::names::View;
use crate::program::{ModuleId, NameMeaning, StructId, UnknownCause, VarId};
use crate::scope::{Scope, ScopeSet};
use crate::syntax::Syntax;
use crate::transformer::Transformer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// A phase level: 0 is run time, 1 is compile time, and -1 is what a `for-syntax` module generates.
pub type Level = i32;

#[derive(Clone)]
pub enum Binding {
    /// By its canonical name.
    Library(Symbol, ExportKind),
    Variable(VarId),
    Macro(Arc<Macro>),
    Struct(Arc<StructName>),
    Type(NameMeaning),
    Static(Arc<Syntax>),
    /// One identifier in typed modules, and another elsewhere.
    ByTyping(Arc<[Syntax; 2]>),
    /// A pattern variable of a detached template.
    Hole,
    Unknown(Arc<Doubt>),
}

/// A user's compile-time value.
pub struct Macro {
    pub name: Symbol,
    pub transformer: Arc<Transformer>,
    pub role: MacroRole,
    pub level: Level,
    pub module: ModuleId,
    /// Its place among the macros of its file.
    pub index: usize,
    /// The body that defines it.
    pub frame: Scope,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MacroRole {
    Syntax,
    Parameter,
    /// A variable of compile-time code.
    Value,
    /// The same, but perhaps assigned.
    Mutable,
}

/// The static name of a struct.
pub struct StructName {
    /// `None` for a struct that `require/typed` describes.
    pub id: Option<StructId>,
    pub info: Arc<StructInfo>,
    pub parent: Option<Arc<StructName>>,
    /// What the name is as an expression.
    pub constructor: Option<VarId>,
    /// The other names that `struct-out` provides.
    pub variables: Vec<(Symbol, VarId)>,
}

/// A name that something unseen may have bound.
pub struct Doubt {
    /// What it is as a value.
    pub var: VarId,
    /// What it means if nothing did.
    pub shadowed: Option<Binding>,
    pub cause: UnknownCause,
}

impl From<&LibraryExport> for Binding {
    fn from(export: &LibraryExport) -> Self {
        Self::Library(export.binding, export.kind)
    }
}

impl Binding {
    pub fn variable(&self) -> Option<VarId> {
        match self {
            Self::Variable(var) => Some(*var),
            _ => None,
        }
    }

    pub fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Library(a, _), Self::Library(b, _)) => a == b,
            (Self::Variable(a), Self::Variable(b)) => a == b,
            (Self::Macro(a), Self::Macro(b)) => Arc::ptr_eq(a, b),
            (Self::Struct(a), Self::Struct(b)) => Arc::ptr_eq(a, b),
            (Self::Type(a), Self::Type(b)) => a == b,
            (Self::Static(a), Self::Static(b)) => Arc::ptr_eq(a, b),
            (Self::ByTyping(a), Self::ByTyping(b)) => Arc::ptr_eq(a, b),
            (Self::Unknown(a), Self::Unknown(b)) => a.var == b.var,
            _ => false,
        }
    }
}

/// Which of two bindings with the same scopes wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    WholeImport,
    NamedImport,
    Doubted,
    Defined,
}

pub struct Entry {
    pub scopes: ScopeSet,
    pub level: Level,
    pub precedence: Precedence,
    pub binding: Binding,
}

/// A macro that is used thousands of times may bind one spelling each time. Beyond this many
/// entries, they are also told apart by their newest scope.
const CROWDED: usize = 8;

type Entries = SmallVec<[Entry; 1]>;

/// Bindings by spelling, which can be undone in the reverse of the order they were made in.
#[derive(Default)]
pub struct Table {
    entries: FxHashMap<Symbol, Entries>,
    overflow: FxHashMap<(Symbol, Scope), Entries>,
    order: Vec<(Symbol, Option<Scope>)>,
}

impl Table {
    pub fn insert(&mut self, name: Symbol, entry: Entry) {
        let first = self.entries.entry(name).or_default();
        let scope = entry.scopes.newest().filter(|_| first.len() >= CROWDED);
        scope.map_or(first, |scope| self.overflow.entry((name, scope)).or_default()).push(entry);
        self.order.push((name, scope));
    }

    /// The latest entry with the most scopes, all of them among `scopes`.
    pub fn find(&self, name: Symbol, scopes: &ScopeSet, level: Level) -> Option<&Entry> {
        let first = self.entries.get(&name)?;
        let mut best = None;
        let crowding = scopes.iter().take_while(|_| first.len() >= CROWDED);
        // An entry has at most the scopes that are left, from its newest one on.
        for (scope, left) in crowding.zip((1..=scopes.len()).rev()) {
            if best.is_some_and(|best: &Entry| best.scopes.len() > left) {
                break;
            }
            if let Some(entries) = self.overflow.get(&(name, scope)) {
                best = better(best, entries, scopes, level);
            }
        }
        better(best, first, scopes, level)
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn truncate(&mut self, len: usize) {
        for (name, scope) in self.order.drain(len..) {
            let entries = match scope {
                Some(scope) => self.overflow.get_mut(&(name, scope)),
                None => self.entries.get_mut(&name),
            };
            entries.and_then(SmallVec::pop);
        }
    }

    /// In no particular order, and with some that are no longer bound.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.entries.keys().copied()
    }

    /// In no particular order.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.values().chain(self.overflow.values()).flatten()
    }
}

/// The latest of `entries` that fits and outranks `best`, or else `best`.
fn better<'t>(
    mut best: Option<&'t Entry>,
    entries: &'t [Entry],
    scopes: &ScopeSet,
    level: Level,
) -> Option<&'t Entry> {
    let rank = |entry: &Entry| (entry.scopes.len(), entry.precedence);
    for entry in entries.iter().rev() {
        let outranks = entry.level == level && best.is_none_or(|best| rank(entry) > rank(best));
        if outranks && entry.scopes.is_subset(scopes) {
            best = Some(entry);
        }
    }
    best
}

/// The module-level bindings of a file and its submodules.
#[derive(Default)]
pub struct Namespace {
    pub table: Table,
    /// Whole imports, which cost nothing until a name is looked up.
    views: Vec<(ScopeSet, View)>,
    /// The most scopes that any of them has.
    widest_view: u32,
}

/// Which of a namespace's whole imports have a name, remembered so that each is asked only once.
#[derive(Default)]
pub struct Candidates {
    views_asked: usize,
    found: SmallVec<[(usize, Binding); 1]>,
}

impl Namespace {
    pub fn add_view(&mut self, scopes: ScopeSet, view: View) {
        self.widest_view = self.widest_view.max(scopes.len());
        self.views.push((scopes, view));
    }

    pub fn views(&self) -> impl Iterator<Item = &View> {
        self.views.iter().map(|(_, view)| view)
    }

    /// The binding with the most scopes, and how many it has.
    pub fn find<'c>(
        &self,
        name: Symbol,
        scopes: &ScopeSet,
        level: Level,
        candidates: impl FnOnce() -> &'c mut Candidates,
    ) -> Option<(u32, Binding)> {
        let named = self.table.find(name, scopes, level);
        if let Some(entry) = named.filter(|entry| entry.scopes.len() >= self.widest_view) {
            return Some((entry.scopes.len(), entry.binding.clone()));
        }
        let candidates = candidates();
        for (index, (_, view)) in self.views.iter().enumerate().skip(candidates.views_asked) {
            if let Some(binding) = view.find(name, level) {
                candidates.found.push((index, binding));
            }
        }
        candidates.views_asked = self.views.len();
        let mut best = named.map(|entry| (entry.scopes.len(), &entry.binding));
        let mut doubt: Option<(&ScopeSet, &Doubt)> = None;
        let mut best_view = None;
        for (index, binding) in candidates.found.iter().rev() {
            let imported = &self.views[*index].0;
            if best.is_some_and(|(size, _)| imported.len() <= size) || !imported.is_subset(scopes) {
                continue;
            }
            match binding {
                Binding::Unknown(_) if doubt.is_some_and(|(it, _)| it.len() >= imported.len()) => {}
                Binding::Unknown(it) => doubt = Some((imported, it)),
                _ => (best, best_view) = (Some((imported.len(), binding)), Some(*index)),
            }
        }
        // An import that may not exist can hide the module's language or an outer binding. Racket
        // would not let it clash with another import.
        if let Some((imported, doubt)) = doubt {
            let language = self.views.iter().position(|(scopes, _)| scopes == imported);
            let hides =
                |size| size < imported.len() || size == imported.len() && best_view == language;
            if best.is_none_or(|(size, _)| hides(size)) {
                let shadowed = best.map(|(_, it)| it.clone()).or_else(|| doubt.shadowed.clone());
                let doubt = Doubt { var: doubt.var, shadowed, cause: doubt.cause };
                return Some((imported.len(), Binding::Unknown(Arc::new(doubt))));
            }
        }
        best.map(|(size, binding)| (size, binding.clone()))
    }
}
