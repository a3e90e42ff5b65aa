//! Finds the module that a path names, and the forms that an `include` names.

use super::{Expander, Warning, name_of, operands};
use crate::binding::Binding;
use crate::context::Failure;
use crate::library::{self, ExportKind, LibraryModule};
use crate::modules::Need;
use crate::modules::names::{Exports, Name, Source};
use crate::program::ModuleId;
use crate::reader;
use crate::resolve::{FoundFile, ModulePath, Resolution};
use crate::syntax::{Datum, Syntax};
use crate::{FileId, Symbol};
use std::sync::Arc;

/// The library of the paper's prototype, which no release of Racket has.
const PROTOTYPE_LIBRARY: &str = "typed/safe/ops";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModuleKey {
    Library(LibraryModule),
    Source(ModuleId),
    Prototype,
}

/// Where the submodule names of a path start from.
enum Root {
    Library(LibraryModule),
    File(FileId, Vec<Symbol>),
}

impl Expander<'_> {
    /// Finds an imported module, or records that it is missing.
    pub(super) fn load(&mut self, path: &Syntax) -> Option<(ModuleKey, Source)> {
        // Typed Racket generates this submodule, which exports nothing.
        if path.unscoped_children().last().is_some_and(|name| name.is_spelled("#%type-decl")) {
            return None;
        }
        let found = self.find_module(path);
        match &found {
            Some((ModuleKey::Source(id), Source::Module(exports))) => {
                self.state().lacks_imports |= exports.incomplete;
                if !self.current().imports.contains(id) {
                    self.current().imports.push(*id);
                }
            }
            Some(_) => {}
            None => {
                self.state().lacks_imports = true;
                self.output.missing.push((path.to_string(), path.span()));
            }
        }
        found
    }

    pub(super) fn find_module(&mut self, path: &Syntax) -> Option<(ModuleKey, Source)> {
        let parts = path.items().unwrap_or_default();
        let (root, steps) = match &parts[..] {
            [head, root, steps @ ..] if head.is_spelled("submod") => (self.find_root(root), steps),
            _ => (self.find_root(path), &[][..]),
        };
        match root {
            Some(Root::Library(module)) => {
                let module =
                    steps.iter().try_fold(module, |it, step| it.submodule(&step.symbol()?))?;
                Some((ModuleKey::Library(module), Source::Library(module)))
            }
            Some(Root::File(file, mut names)) => {
                for step in steps {
                    match step.symbol() {
                        Some(name) => names.push(name),
                        None => _ = names.pop()?,
                    }
                }
                let own = (file == self.file).then_some(&self.interface);
                let interface = own.or_else(|| self.linker.interface(file))?;
                let (id, exports) = interface.modules.get(&names)?.clone();
                self.interface.rebinds_implicit |= interface.rebinds_implicit;
                Some((ModuleKey::Source(id), Source::Module(exports)))
            }
            None => path.is_spelled(PROTOTYPE_LIBRARY).then(|| (ModuleKey::Prototype, prototype())),
        }
    }

    fn find_root(&mut self, path: &Syntax) -> Option<Root> {
        let here = self.state().path.clone();
        match (path.datum(), &path.items().unwrap_or_default()[..]) {
            (Datum::String(text), _) if &**text == "." => return Some(Root::File(self.file, here)),
            (Datum::String(text), _) if &**text == ".." => {
                return Some(Root::File(self.file, here.split_last()?.1.to_vec()));
            }
            (_, [quote, name]) if quote.is_spelled("quote") => {
                let name = name_of(name).ok()?;
                if name.starts_with("#%") {
                    return library::module(&name).map(Root::Library);
                }
                // A submodule of this module, or else of one that encloses it.
                let mut candidates =
                    (0..=here.len()).rev().map(|len| [&here[..len], &[name]].concat());
                let names = candidates.find(|names| self.interface.modules.contains_key(names))?;
                return Some(Root::File(self.file, names));
            }
            _ => {}
        }
        let from = &self.linker.file(self.file).found.path;
        match self.linker.resolver.resolve(&ModulePath::from_syntax(path)?, from) {
            Resolution::Library(module) => Some(Root::Library(module)),
            Resolution::File(found) => {
                Some(Root::File(self.imported_file(found, path)?, Vec::new()))
            }
            Resolution::NotFound => None,
        }
    }

    fn imported_file(&mut self, found: FoundFile, path: &Syntax) -> Option<FileId> {
        match self.linker.ids.get(&found.identity).copied() {
            Some(file) if file == self.file && !self.interface.modules.is_empty() => Some(file),
            Some(file) if self.promised.cyclic.contains(&file) => {
                let message = format!(
                    "import cycle: {path} imports this file, so its names are unknown here"
                );
                self.output.warnings.push(Warning {
                    span: path.span(),
                    message,
                    concerns_importers: true,
                });
                None
            }
            Some(file) if self.linker.precedes(file, &self.promised.awaited) => Some(file),
            _ => {
                self.needs.push(Need::Import(found));
                None
            }
        }
    }

    /// The forms of an included file, in the context of the `include` form.
    pub(super) fn include(&mut self, form: &Syntax) -> Result<Vec<Syntax>, Failure> {
        let [path] = &operands(form)?[..] else { return Err(Failure::BadSyntax) };
        let Some(forms) = self.read_included(path) else {
            self.state().lacks_imports = true;
            self.output.missing.push((path.to_string(), path.span()));
            return Err(Failure::Unsupported);
        };
        let size = forms.iter().fold(0u32, |size, form| size.saturating_add(form.size()));
        self.budget.spend(size.saturating_add(1000))?;
        let scopes = form.head().ok_or(Failure::BadSyntax)?.scopes();
        Ok(forms.iter().map(|form| form.with_scopes_applied(&scopes)).collect())
    }

    fn read_included(&mut self, path: &Syntax) -> Option<Vec<Syntax>> {
        let from = &self.linker.file(path.span().file).found.path;
        let Resolution::File(found) =
            self.linker.resolver.resolve(&ModulePath::from_syntax(path)?, from)
        else {
            return None;
        };
        let Some(&file) = self.linker.ids.get(&found.identity) else {
            self.needs.push(Need::Include(found));
            return None;
        };
        let read = || {
            let read = reader::read_included(&self.linker.contents(&found).ok()?, file);
            Some((read.text, read.contents.ok()?.body))
        };
        let as_included = self.linker.file(file).as_included.get_or_init(read);
        // Even one that cannot be read, since an edit may mend it.
        let is_new = !self.output.included.contains(&file);
        self.output.included.extend(is_new.then_some(file));
        let (_, forms) = as_included.as_ref()?;
        if is_new {
            self.survey.add(forms, &self.linker.watched);
            self.budget.admit(forms);
        }
        Some(forms.clone())
    }
}

fn prototype() -> Source {
    let mut exports = Exports::default();
    for name in ["safe-vector-ref", "safe-vector-set!"].map(Symbol::from) {
        exports.add(Name { name, level: 0, binding: Binding::Library(name, ExportKind::Value) });
    }
    Source::Module(Arc::new(exports))
}
