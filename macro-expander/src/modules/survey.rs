//! What a file's text shows before it is expanded, going by spelling alone.

use crate::program::Stray;
use crate::resolve::ModulePath;
use crate::syntax::Syntax;
use crate::{Span, Symbol};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct Survey {
    /// Every watched name, each a stray until expansion accounts for it.
    pub watched: Vec<Stray>,
    /// The names that follow `set!`, `set!-values`, or any other name that ends in `!`.
    pub assigned: FxHashSet<Symbol>,
    /// Whether it looks like a module of helpers for macros.
    pub serves_macros: bool,
}

impl Survey {
    pub fn add(&mut self, forms: &[Syntax], watched: &FxHashSet<Symbol>) {
        forms.iter().for_each(|form| self.visit(form, watched));
    }

    fn visit(&mut self, form: &Syntax, watched: &FxHashSet<Symbol>) {
        if let Some(name) = form.symbol().filter(|name| watched.contains(name)) {
            self.watched.push(Stray { name, span: form.span() });
        }
        let children = form.unscoped_children();
        if let [head, target, ..] = children {
            match head.symbol().map_or("", |name| name.as_str()) {
                "set!-values" => {
                    self.assigned
                        .extend(target.unscoped_children().iter().flat_map(Syntax::symbol));
                }
                "for-template" => self.serves_macros = true,
                name if name.ends_with('!') => self.assigned.extend(target.symbol()),
                _ => {}
            }
        }
        children.iter().for_each(|child| self.visit(child, watched));
    }
}

pub fn find_definitions(forms: &[Syntax], found: &mut Vec<(Span, Symbol)>) {
    for form in forms {
        match form.unscoped_children() {
            [head, target, ..] if head.symbol().is_some_and(|name| name.starts_with("def")) => {
                found.extend(leftmost_name(target).map(|name| (form.span(), name)));
            }
            children => find_definitions(children, found),
        }
    }
}

fn leftmost_name(header: &Syntax) -> Option<Symbol> {
    header.symbol().or_else(|| leftmost_name(header.unscoped_children().first()?))
}

/// The paths that a file probably imports or includes. One that is missed costs a second expansion.
#[derive(Default)]
pub struct Dependencies {
    pub imports: Vec<ModulePath>,
    pub includes: Vec<ModulePath>,
}

impl Dependencies {
    pub fn add_forms(&mut self, forms: &[Syntax]) {
        for form in forms {
            let Some((head, rest)) = spelled_head(form) else { continue };
            match (head, rest) {
                ("require" | "#%require", specs) => specs.iter().for_each(|it| self.add_spec(it)),
                (
                    "require/typed" | "require/typed/provide" | "unsafe-require/typed",
                    [spec, ..],
                ) => {
                    self.add_spec(spec);
                }
                ("require/untyped-contract", specs) => {
                    self.imports.extend(specs.iter().take(2).flat_map(ModulePath::from_syntax));
                }
                ("include", [path]) => self.includes.extend(ModulePath::from_syntax(path)),
                ("module" | "module*", [_, language, body @ ..]) => {
                    self.add_spec(language);
                    self.add_forms(body);
                }
                ("module+" | "begin" | "begin-for-syntax", body) => self.add_forms(body),
                _ => {}
            }
        }
    }

    pub fn add_spec(&mut self, spec: &Syntax) {
        match spelled_head(spec) {
            Some(("for-syntax" | "for-template" | "combine-in" | "for-meta", specs)) => {
                specs.iter().for_each(|spec| self.add_spec(spec));
            }
            Some(("submod", [root, ..])) if ["\".\"", "\"..\""].contains(&&*root.to_string()) => {}
            Some(("only-in" | "except-in" | "rename-in" | "submod", [spec, ..]))
            | Some(("prefix-in" | "filtered-in" | "matching-identifiers-in", [_, spec])) => {
                self.add_spec(spec)
            }
            _ => self.imports.extend(ModulePath::from_syntax(spec)),
        }
    }
}

fn spelled_head(form: &Syntax) -> Option<(&'static str, &[Syntax])> {
    let (head, rest) = form.unscoped_children().split_first()?;
    Some((head.symbol()?.as_str(), rest))
}
