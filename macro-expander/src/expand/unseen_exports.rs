//! The names of Racket's own that a module may provide anew in code that is not expanded.

use super::Expander;
use crate::binding::{Binding, Precedence};
use crate::modules::names::{Exports, Name};
use crate::program::UnknownCause;
use crate::resolve::{ModulePath, Resolution};
use crate::syntax::Syntax;
use crate::{Symbol, library};

impl Expander<'_> {
    /// For a module-level form, which may provide what it spells out or is handed.
    pub(super) fn note_unseen_provides(&mut self, form: &Syntax) {
        let mut texts = vec![form.clone()];
        if let Some(Binding::Macro(it)) = form.head().and_then(|head| self.resolve(&head)) {
            texts.push(it.transformer.source().clone());
        }
        let provides = |id: &Syntax| id.is_spelled("provide") || id.is_spelled("rename-out");
        texts.retain(|text| text.identifiers().iter().any(provides));
        let mut names: Vec<Symbol> =
            texts.iter().flat_map(|it| provided(&it.to_string())).collect();
        let is_own = |id: &Syntax| match self.lookup(id, 0) {
            Some(Binding::Variable(var)) => var.module == self.module,
            _ => false,
        };
        names.extend(form.children_from(1).filter(is_own).flat_map(|id| id.symbol()));
        self.state().unseen_exports.extend(names);
    }

    /// For a sub-form of `provide`, which may rename as `(as <= <)` or `(as [<= <])` do.
    pub(super) fn note_unseen_provide_spec(&mut self, spec: &Syntax) {
        let outer_name = |part: &Syntax| match part.unscoped_children() {
            [_, name] => name.symbol(),
            _ => part.symbol(),
        };
        let names = spec.unscoped_children().iter().skip(1).filter_map(outer_name);
        self.state().unseen_exports.extend(names);
    }

    pub(super) fn add_unseen_exports(&mut self, exports: &mut Exports) {
        let span = self.current().span;
        for name in std::mem::take(&mut self.state().unseen_exports) {
            if is_rackets_own(name) && !exports.names.contains_key(&(name, 0)) {
                let id = Syntax::identifier(name, span);
                let binding = self.doubtful(&id, None, UnknownCause::Macro);
                exports.add(Name { name, level: 0, binding });
            }
        }
    }

    /// For an import that is there but could not be read, going by its text.
    pub(super) fn doubt_unread_import(&mut self, path: &Syntax) {
        let from = &self.linker.file(self.file).found.path;
        let resolution =
            ModulePath::from_syntax(path).map(|it| self.linker.resolver.resolve(&it, from));
        let Some(Resolution::File(found)) = resolution else { return };
        let pending = !self.needs.is_empty();
        let Some(bytes) = (!pending).then(|| self.linker.contents(&found).ok()).flatten() else {
            return;
        };
        for name in provided(&String::from_utf8_lossy(&bytes)) {
            if is_rackets_own(name) {
                let id = Syntax::identifier(name, path.span()).in_context_of(path);
                self.doubt(&id, UnknownCause::MissingImport, Precedence::Doubted);
            }
        }
    }
}

/// Only a name of the importer's language can be hidden by an import.
fn is_rackets_own(name: Symbol) -> bool {
    name != "..." && library::module("racket").is_some_and(|it| it.export(name, 0).is_some())
}

/// A form that is open, and how many parts it has had.
#[derive(Clone, Copy, Default)]
struct Open<'t> {
    head: &'t str,
    parts: usize,
}

/// The names that the `provide` forms in a text spell out, or stand for by `all-defined-out`.
fn provided(text: &str) -> Vec<Symbol> {
    let provides_all = text.contains("all-defined-out");
    let defines = |form: Open| provides_all && form.head.starts_with("define");
    let (mut open, mut names) = (vec![Open::default(); 2], Vec::new());
    for piece in text.split_inclusive(|next: char| next.is_whitespace() || "()[]{}".contains(next))
    {
        let word =
            piece.trim_end_matches(|last: char| last.is_whitespace() || "()[]{}".contains(last));
        let [.., outer, form] = &mut open[..] else { break };
        if !word.is_empty() {
            let is_provided = match form.parts {
                0 => defines(*outer) && outer.parts == 2,
                1 if outer.head == "rename-out" || defines(*form) => true,
                _ => form.head == "provide",
            };
            names.extend(is_provided.then(|| Symbol::from(word)));
            form.head = if form.parts == 0 { word } else { form.head };
            form.parts += 1;
        }
        if piece.ends_with(['(', '[', '{']) {
            form.parts += 1;
            open.push(Open::default());
        } else if piece.ends_with([')', ']', '}']) && open.len() > 2 {
            open.pop();
        }
    }
    names
}
