//! Sets of names, as `require` and `provide` build, filter and rename them.

use crate::Symbol;
use crate::binding::{Binding, Level};
use crate::library::LibraryModule;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What a module read from source provides.
#[derive(Default)]
pub struct Exports {
    pub names: FxHashMap<(Symbol, Level), Binding>,
    /// Library modules only, so that a lookup never follows a chain of re-exports.
    views: Vec<View>,
    /// Whether an import that was not found may add to it.
    pub incomplete: bool,
}

#[derive(Clone)]
pub enum Source {
    Library(LibraryModule),
    Module(Arc<Exports>),
}

/// All of a module's exports, adjusted.
#[derive(Clone)]
pub struct View {
    source: Source,
    shift: Level,
    only_level: Option<Level>,
    prefix: String,
    /// With the prefix.
    except: Vec<Symbol>,
}

#[derive(Clone)]
pub struct Name {
    pub name: Symbol,
    pub level: Level,
    pub binding: Binding,
}

impl Exports {
    pub fn add(&mut self, Name { name, level, binding }: Name) {
        self.names.insert((name, level), binding);
    }

    pub fn add_view(&mut self, view: View) {
        let Source::Module(exports) = &view.source else {
            if !self.views.iter().any(|other| other.same_library_view(&view)) {
                self.views.push(view);
            }
            return;
        };
        for (&(name, level), binding) in &exports.names {
            if let Some(key) = view.outward(name, level) {
                self.names.entry(key).or_insert_with(|| binding.clone());
            }
        }
        for inner in &exports.views {
            let mut inner = inner.clone();
            inner.add_prefix(&view.prefix);
            inner.shift(view.shift);
            inner.except.extend(&view.except);
            if view.only_level.is_none_or(|level| inner.keep_level(level)) {
                self.add_view(inner);
            }
        }
        self.incomplete |= exports.incomplete;
    }
}

impl View {
    pub fn new(source: Source) -> Self {
        Self { source, shift: 0, only_level: None, prefix: String::new(), except: Vec::new() }
    }

    pub fn find(&self, name: Symbol, level: Level) -> Option<Binding> {
        if self.only_level.is_some_and(|only| only != level) {
            return None;
        }
        let inner = match self.prefix.as_str() {
            "" => name,
            prefix => Symbol::from(name.strip_prefix(prefix)?),
        };
        let level = level - self.shift;
        let binding = match &self.source {
            Source::Library(module) => module.export(inner, level).map(Binding::from),
            Source::Module(exports) => (exports.names.get(&(inner, level)).cloned())
                .or_else(|| exports.views.iter().rev().find_map(|view| view.find(inner, level))),
        };
        binding.filter(|_| !self.except.contains(&name))
    }

    /// Every name, in a fixed order.
    pub fn names(&self) -> Vec<Name> {
        let mut keys: Vec<(Symbol, Level)> = match &self.source {
            Source::Library(module) => module.exports().keys().copied().collect(),
            Source::Module(exports) => {
                let viewed = exports.views.iter().flat_map(View::names);
                exports.names.keys().copied().chain(viewed.map(|it| (it.name, it.level))).collect()
            }
        };
        keys.sort();
        let named = |(name, level)| Some(Name { name, level, binding: self.find(name, level)? });
        keys.into_iter().filter_map(|(name, level)| named(self.outward(name, level)?)).collect()
    }

    /// What the source defines or names itself, hidden or not, in no particular order.
    pub fn source_bindings(&self) -> impl Iterator<Item = &Binding> {
        let exports = match &self.source {
            Source::Module(exports) => Some(exports),
            Source::Library(_) => None,
        };
        exports.into_iter().flat_map(|exports| exports.names.values())
    }

    /// The names here of those bindings.
    pub fn source_names(&self) -> impl Iterator<Item = Symbol> {
        let exports = match &self.source {
            Source::Module(exports) => Some(exports),
            Source::Library(_) => None,
        };
        let keys = exports.into_iter().flat_map(|exports| exports.names.keys());
        keys.map(|&(name, _)| prefixed(&self.prefix, name))
    }

    pub fn is_for_syntax(&self) -> bool {
        self.shift > 0
    }

    pub fn add_prefix(&mut self, prefix: &str) {
        self.prefix.insert_str(0, prefix);
        self.except.iter_mut().for_each(|name| *name = prefixed(prefix, *name));
    }

    pub fn shift(&mut self, levels: Level) {
        self.shift += levels;
        self.only_level = self.only_level.map(|level| level + levels);
    }

    pub fn exclude(&mut self, name: Symbol) {
        self.except.push(name);
    }

    /// Drops the other levels, and tells whether any name can be left.
    pub fn keep_level(&mut self, level: Level) -> bool {
        *self.only_level.get_or_insert(level) == level
    }

    /// What an export of the source is called here.
    fn outward(&self, name: Symbol, level: Level) -> Option<(Symbol, Level)> {
        let (name, level) = (prefixed(&self.prefix, name), level + self.shift);
        let kept = self.only_level.is_none_or(|only| only == level) && !self.except.contains(&name);
        kept.then_some((name, level))
    }

    fn same_library_view(&self, other: &Self) -> bool {
        matches!((&self.source, &other.source), (Source::Library(a), Source::Library(b)) if a == b)
            && (self.shift, self.only_level) == (other.shift, other.only_level)
            && (&self.prefix, &self.except) == (&other.prefix, &other.except)
    }
}

#[derive(Clone)]
pub enum Names {
    All(View),
    One(Name),
}

impl Names {
    pub fn add_prefix(&mut self, prefix: &str) {
        match self {
            Self::All(view) => view.add_prefix(prefix),
            Self::One(it) => it.name = prefixed(prefix, it.name),
        }
    }

    pub fn shift(&mut self, levels: Level) {
        match self {
            Self::All(view) => view.shift(levels),
            Self::One(it) => it.level += levels,
        }
    }

    /// Drops `name`, and tells whether anything is left.
    pub fn exclude(&mut self, name: Symbol) -> bool {
        match self {
            Self::All(view) => view.exclude(name),
            Self::One(it) => return it.name != name,
        }
        true
    }

    pub fn keep_level(&mut self, level: Level) -> bool {
        match self {
            Self::All(view) => view.keep_level(level),
            Self::One(it) => it.level == level,
        }
    }

    pub fn into_list(self) -> Vec<Name> {
        match self {
            Self::All(view) => view.names(),
            Self::One(name) => vec![name],
        }
    }

    pub fn find(&self, name: Symbol, level: Level) -> Option<Binding> {
        match self {
            Self::All(view) => view.find(name, level),
            Self::One(it) => (it.name == name && it.level == level).then(|| it.binding.clone()),
        }
    }
}

fn prefixed(prefix: &str, name: Symbol) -> Symbol {
    if prefix.is_empty() { name } else { Symbol::from(&format!("{prefix}{name}")) }
}
