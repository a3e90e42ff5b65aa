//! `require` and its sub-forms.

use super::module_path::ModuleKey;
use super::unknown::Access;
use super::{Expander, identifiers, name_of};
use crate::binding::{Binding, Entry, Level, Precedence};
use crate::context::Failure;
use crate::modules::names::{Name, Names, View};
use crate::program::Number;
use crate::quasi::form;
use crate::scope::ScopeSet;
use crate::syntax::{Datum, Syntax};

/// The levels at which a name is looked for when a sub-form does not say.
const USUAL_LEVELS: std::ops::RangeInclusive<Level> = -2..=2;

/// Names from one module, to be bound with these scopes.
#[derive(Clone)]
pub struct Import {
    /// `None` if the module was not found.
    pub module: Option<ModuleKey>,
    pub scopes: ScopeSet,
    pub names: Names,
}

/// The number after `for-meta`. `None` is the label phase.
pub fn meta_level(level: &Syntax) -> Option<Level> {
    match level.datum() {
        Datum::Number(Number::Integer(level)) => i8::try_from(*level).ok().map(Level::from),
        _ => None,
    }
}

impl Expander<'_> {
    pub(super) fn require(&mut self, specs: &[Syntax], shift: Level) {
        for spec in specs {
            self.account_all(spec);
            for mut import in self.imports(spec) {
                import.names.shift(shift + self.level);
                self.bind_import(import);
            }
        }
    }

    pub(super) fn import_language(&mut self, language: &Syntax) {
        self.require(std::slice::from_ref(language), 0);
        // Its `#%module-begin` imports itself for syntax.
        if language.is_spelled("mzscheme") {
            self.require(std::slice::from_ref(language), 1);
        }
    }

    fn bind_import(&mut self, import: Import) {
        let for_syntax = &mut self.output.imported_for_syntax;
        match &import.names {
            Names::One(it) if it.level > 0 => for_syntax.extend(it.binding.variable()),
            Names::All(view) if view.is_for_syntax() => {
                for_syntax.extend(view.source_bindings().filter_map(Binding::variable));
            }
            _ => {}
        }
        let entry = |it: Name, precedence| {
            let scopes = import.scopes.clone();
            (it.name, Entry { scopes, level: it.level, precedence, binding: it.binding })
        };
        let entries = match &import.names {
            Names::One(name) => vec![entry(name.clone(), Precedence::NamedImport)],
            Names::All(view) if self.at_module_level() => {
                for name in ["#%app", "#%datum"].map(crate::Symbol::from) {
                    view.find(name, 0).inspect(|binding| self.note_implicit(name, binding));
                }
                self.interface.namespace.add_view(import.scopes.clone(), view.clone());
                Vec::new()
            }
            Names::All(view) => {
                view.names().into_iter().map(|it| entry(it, Precedence::WholeImport)).collect()
            }
        };
        entries.into_iter().for_each(|(name, entry)| self.insert(name, entry));
        if self.at_module_level() {
            self.state().required.push(import);
        }
    }

    pub(super) fn imports(&mut self, spec: &Syntax) -> Vec<Import> {
        let Some(()) = self.budget.descend() else { return Vec::new() };
        let imports = self.parse_imports(spec).unwrap_or_else(|_| {
            self.state().lacks_imports = true;
            self.output.missing.push((spec.to_string(), spec.span()));
            self.import_unseen(spec);
            Vec::new()
        });
        self.budget.ascend();
        imports
    }

    /// A sub-form that is not understood may import any module in it, under any names.
    fn import_unseen(&mut self, spec: &Syntax) {
        // A common filter drops `unsafe-`, after which `vector-ref` checks nothing.
        self.current().unsafe_mode |= spec.symbol().is_some_and(|it| it.ends_with("unsafe/ops"));
        let is_path = spec.symbol().is_none_or(|name| name.contains('/'));
        match is_path.then(|| self.find_module(spec)).flatten() {
            Some((_, source)) => {
                for binding in View::new(source).source_bindings() {
                    self.expose(Some(binding.clone()), Access::Read);
                }
            }
            None => spec.children().for_each(|part| self.import_unseen(&part)),
        }
    }

    fn all_imports(&mut self, specs: &[Syntax], shift: Level) -> Vec<Import> {
        let mut imports: Vec<Import> = specs.iter().flat_map(|spec| self.imports(spec)).collect();
        imports.iter_mut().for_each(|import| import.names.shift(shift));
        imports
    }

    /// The name of a `require` or `provide` sub-form. The primitive ones go by spelling.
    pub(super) fn sub_form_name(&mut self, head: &Syntax) -> Option<&'static str> {
        match super::resolution::undoubted(self.resolve(head)) {
            Some(Binding::Library(name, _)) => Some(super::core_form::plain_name(name)),
            Some(Binding::Macro(_)) => None,
            _ => head.symbol().map(|name| name.as_str()),
        }
    }

    fn parse_imports(&mut self, spec: &Syntax) -> Result<Vec<Import>, Failure> {
        let span = spec.span();
        let parts = spec.items().unwrap_or_default();
        let Some((head, rest)) = parts.split_first() else { return Ok(self.whole_module(spec)) };
        let mut imports;
        match (self.sub_form_name(head).ok_or(Failure::Unsupported)?, rest) {
            ("for-label" | "for-doc", _) => imports = Vec::new(),
            ("combine-in", specs) => imports = self.all_imports(specs, 0),
            ("for-syntax", specs) => imports = self.all_imports(specs, 1),
            ("for-template", specs) => imports = self.all_imports(specs, -1),
            ("for-meta", [level, specs @ ..]) => {
                imports =
                    meta_level(level).map_or(Vec::new(), |level| self.all_imports(specs, level));
            }
            ("only-meta-in" | "just-meta", [level, specs @ ..]) => {
                imports = self.all_imports(specs, 0);
                imports.retain_mut(|it| {
                    meta_level(level).is_some_and(|level| it.names.keep_level(level))
                });
            }
            ("prefix-in" | "prefix", [prefix, inner]) => {
                let prefix = name_of(prefix)?;
                imports = self.imports(inner);
                imports.iter_mut().for_each(|import| import.names.add_prefix(&prefix));
            }
            ("except-in" | "all-except", [inner, ids @ ..]) => {
                imports = self.imports(inner);
                for name in ids.iter().flat_map(Syntax::symbol) {
                    imports.retain_mut(|import| import.names.exclude(name));
                }
            }
            ("prefix-all-except", [prefix, rest @ ..]) => {
                imports = self.imports(&form![span; "prefix-in" prefix ("except-in" rest)]);
            }
            ("rename", [inner, local, exported]) => {
                imports = self.imports(&form![span; "only-in" inner [exported local]]);
            }
            (kind @ ("only-in" | "only" | "rename-in"), [inner, clauses @ ..]) => {
                let renames = clauses.iter().map(rename_clause).collect::<Result<Vec<_>, _>>()?;
                imports = self.imports(inner);
                let chosen: Vec<_> =
                    renames.iter().flat_map(|(from, to)| self.choose(&imports, from, to)).collect();
                imports.retain(|_| kind == "rename-in");
                for name in renames.iter().flat_map(|(from, _)| from.symbol()) {
                    imports.retain_mut(|import| import.names.exclude(name));
                }
                imports.extend(chosen);
            }
            ("subtract-in", [inner, others @ ..]) => {
                imports = self.imports(inner);
                for other in self.all_imports(others, 0) {
                    (other.names.into_list().iter())
                        .for_each(|it| imports.retain_mut(|import| import.names.exclude(it.name)));
                }
            }
            (kind @ ("filtered-in" | "matching-identifiers-in"), [operand, inner]) => {
                let filter = self.name_filter(kind, operand);
                imports = Vec::new();
                for Import { module, scopes, names } in self.imports(inner) {
                    let kept = self.filter_names(&filter, names)?.into_iter();
                    imports.extend(kept.map(|names| Import {
                        module,
                        scopes: scopes.clone(),
                        names,
                    }));
                }
            }
            ("path-up", paths) => {
                let paths: Vec<Syntax> = paths.iter().map(|path| self.path_up(path)).collect();
                imports = self.all_imports(&paths, 0);
            }
            ("multi-in", parts) => imports = self.all_imports(&multi_in(parts, spec)?, 0),
            ("submod" | "lib" | "file" | "quote" | "planet", _) => {
                imports = self.whole_module(spec)
            }
            _ => return Err(Failure::Unsupported),
        }
        Ok(imports)
    }

    /// The nearest file with this relative path, in this folder or one above it.
    fn path_up(&self, path: &Syntax) -> Syntax {
        let Datum::String(relative) = path.datum() else { return path.clone() };
        let folders = self.linker.file(self.file).found.identity.ancestors().skip(1);
        let ups = folders.into_iter().position(|folder| folder.join(&**relative).is_file());
        let text = "../".repeat(ups.unwrap_or(0)) + relative;
        Syntax::new(Datum::String(text.into()), path.span()).in_context_of(path)
    }

    fn whole_module(&mut self, path: &Syntax) -> Vec<Import> {
        let Some((key, source)) = self.load(path) else {
            self.doubt_unread_import(path);
            return Vec::new();
        };
        let (scopes, names) = (self.definition_scopes(path), Names::All(View::new(source)));
        vec![Import { module: Some(key), scopes, names }]
    }

    /// Imports `from` as `to`. If it is not found, `to` still hides whatever it meant before.
    fn choose(&mut self, imports: &[Import], from: &Syntax, to: &Syntax) -> Vec<Import> {
        let (Some(exported), Some(name)) = (from.symbol(), to.symbol()) else { return Vec::new() };
        let scopes = self.definition_scopes(to);
        let one = |module, level, binding| Import {
            module,
            scopes: scopes.clone(),
            names: Names::One(Name { name, level, binding }),
        };
        let at = |level| {
            let mut found = imports.iter().rev();
            found.find_map(|it| Some(one(it.module, level, it.names.find(exported, level)?)))
        };
        let chosen: Vec<Import> = USUAL_LEVELS.filter_map(at).collect();
        if !chosen.is_empty() {
            return chosen;
        }
        let likely = Binding::Library(exported, crate::library::ExportKind::Value);
        let likely = Some(likely).filter(|_| self.linker.watched.contains(&exported));
        let cause = self.unbound_cause();
        vec![one(imports.first().and_then(|it| it.module), 0, self.doubtful(to, likely, cause))]
    }
}

/// `id` or `[from to]`.
pub fn rename_clause(clause: &Syntax) -> Result<(Syntax, Syntax), Failure> {
    if clause.is_identifier() {
        return Ok((clause.clone(), clause.clone()));
    }
    let [from, to] = &identifiers(clause)?[..] else { return Err(Failure::BadSyntax) };
    Ok((from.clone(), to.clone()))
}

/// The paths of `(multi-in racket (list dict))`.
fn multi_in(parts: &[Syntax], spec: &Syntax) -> Result<Vec<Syntax>, Failure> {
    const MAX_PATHS: usize = 1000;
    let mut paths = vec![String::new()];
    let mut relative = false;
    for part in parts {
        let mut longer = Vec::new();
        for choice in part.items().unwrap_or_else(|| vec![part.clone()]) {
            relative = !choice.is_identifier();
            let text = match choice.datum() {
                Datum::String(text) => &**text,
                _ => name_of(&choice)?.as_str(),
            };
            longer.extend(paths.iter().map(|path| format!("{path}/{text}")));
        }
        paths = Some(longer).filter(|it| it.len() <= MAX_PATHS).ok_or(Failure::Budget)?;
    }
    let path = |path: &String| {
        let path = path.strip_prefix('/').unwrap_or(path);
        let datum =
            if relative { Datum::String(path.into()) } else { Datum::Identifier(path.into()) };
        Syntax::new(datum, spec.span()).in_context_of(spec)
    };
    Ok(paths.iter().map(path).collect())
}
