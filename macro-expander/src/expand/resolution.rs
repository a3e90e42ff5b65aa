//! Binds identifiers and finds their bindings, for the expander and for transformers.

use super::{Expander, core_form};
use crate::binding::{Binding, Entry, Level, Macro, MacroRole, Precedence};
use crate::context::{Context, Failure, Meaning, Phase, Position};
use crate::library::ExportKind;
use crate::modules::numbering::{index_in_file, owner};
use crate::program::{ModuleId, Role, Typing, VarId};
use crate::scope::{Scope, ScopeKind, ScopeSet};
use crate::syntax::Syntax;
use crate::transformer::{Kind, Transformer};
use crate::{FileId, Symbol};
use std::sync::Arc;

/// Ends a cycle of rename transformers.
const MAX_RENAMES: usize = 32;

/// Something defined at run time in a module that is imported for syntax.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Lifted {
    Variable(VarId),
    Macro(usize),
}

/// Marks the code of `file` as running at compile time.
fn shift_scope(file: FileId) -> Scope {
    Scope::new(file.0, 0, ScopeKind::PhaseShift)
}

impl Expander<'_> {
    pub(super) fn at_module_level(&self) -> bool {
        self.frame.is(ScopeKind::Module)
    }

    /// The scopes that `id` binds with in a definition. A use-site scope only keeps a macro's
    /// input from capturing the macro's own names; it must not hide the definition from the body.
    pub(super) fn definition_scopes(&self, id: &Syntax) -> ScopeSet {
        let scopes = id.scopes();
        if !scopes.has_kind(ScopeKind::UseSite) {
            return scopes;
        }
        let of_this_body = |scope| self.at_module_level() || scope > self.frame;
        scopes.without(|scope| {
            scope.is(ScopeKind::UseSite) && scope.unit() == self.file.0 && of_this_body(scope)
        })
    }

    pub(super) fn insert(&mut self, name: Symbol, mut entry: Entry) {
        self.note_implicit(name, &entry.binding);
        if !self.at_module_level() {
            return self.locals.insert(name, entry);
        }
        entry.level -= Level::from(entry.scopes.contains(shift_scope(self.file)));
        self.interface.namespace.table.insert(name, entry);
    }

    /// Binds `id` in the innermost body.
    pub(super) fn define(&mut self, id: &Syntax, binding: Binding) {
        let Some(name) = id.symbol() else { return };
        self.account(id);
        let (scopes, level) = (self.definition_scopes(id), self.level);
        if self.at_module_level() {
            self.state().defined.push((name, scopes.clone(), level));
        }
        self.insert(name, Entry { scopes, level, precedence: Precedence::Defined, binding });
    }

    /// Binds `id` until the end of the enclosing [`Expander::scoped`].
    pub(super) fn bind_local(&mut self, id: &Syntax, binding: Binding) {
        let Some(name) = id.symbol() else { return };
        self.account(id);
        self.note_implicit(name, &binding);
        let (scopes, level) = (id.scopes(), self.level);
        self.locals.insert(name, Entry { scopes, level, precedence: Precedence::Defined, binding });
    }

    /// A variable for the binder `id`, not bound yet.
    pub(super) fn variable_for(&mut self, id: &Syntax, role: Role) -> VarId {
        let generated = id.own_scopes().has_kind(ScopeKind::Temporary);
        let role = if generated && role == Role::Plain { Role::Temporary } else { role };
        let var = self.new_var(id.symbol().unwrap_or_default(), id.span(), role);
        if self.is_hole(id) {
            self.bind_hole(var);
        }
        var
    }

    pub(super) fn define_variable(&mut self, id: &Syntax, role: Role) -> VarId {
        let var = self.variable_for(id, role);
        self.define(id, Binding::Variable(var));
        var
    }

    pub(super) fn bind_variable(&mut self, id: &Syntax, role: Role) -> VarId {
        let var = self.variable_for(id, role);
        self.bind_local(id, Binding::Variable(var));
        var
    }

    /// The binding of `id` itself, be it a rename transformer.
    pub(super) fn lookup(&self, id: &Syntax, level: Level) -> Option<Binding> {
        let name = id.symbol()?;
        if id.resolved_name().is_some() {
            let is_form = core_form::lookup(name).is_some() || name == "#%unexpandable";
            let kind = if is_form { ExportKind::Macro } else { ExportKind::Value };
            return Some(Binding::Library(name, kind));
        }
        let scopes = id.own_scopes();
        if let Some(entry) = self.locals.find(name, scopes, level) {
            return Some(entry.binding.clone());
        }
        self.lookup_in_modules(name, scopes, level)
    }

    /// A module-level binding is kept by the file that made it, and has a scope of that file.
    pub(super) fn lookup_in_modules(
        &self,
        name: Symbol,
        scopes: &ScopeSet,
        level: Level,
    ) -> Option<Binding> {
        let has_shifts = scopes.has_kind(ScopeKind::PhaseShift);
        let mut candidates = self.candidates.borrow_mut();
        let found = scopes.units().filter_map(|unit| {
            let level =
                level - Level::from(has_shifts && scopes.contains(shift_scope(FileId(unit))));
            let own = (unit == self.file.0).then_some(&self.interface);
            let namespace = &own.or_else(|| self.linker.interface(FileId(unit)))?.namespace;
            namespace
                .find(name, scopes, level, || candidates.entry((unit, name, level)).or_default())
        });
        found.max_by_key(|(size, _)| *size).map(|(_, binding)| binding)
    }

    pub(super) fn resolve(&mut self, id: &Syntax) -> Option<Binding> {
        self.resolve_at(id, self.level)
    }

    /// The binding that `id` stands for, through syntax parameters and rename transformers.
    pub(super) fn resolve_at(&mut self, id: &Syntax, level: Level) -> Option<Binding> {
        let mut binding = self.lookup(id, level)?;
        for _ in 0..MAX_RENAMES {
            let target = match &mut binding {
                Binding::ByTyping(ids) => ids[usize::from(!self.is_typed())].clone(),
                Binding::Macro(definition) if level == definition.level => {
                    *definition = self.adjusted(definition);
                    match self.rename_target(definition) {
                        Some(target) => target,
                        None => break,
                    }
                }
                _ => break,
            };
            self.account(&target);
            binding = self.lookup(&target, level)?;
        }
        Some(binding)
    }

    fn adjusted(&self, definition: &Arc<Macro>) -> Arc<Macro> {
        let found = self.parameters.iter().rfind(|(it, _)| Arc::ptr_eq(it, definition));
        found.map_or(definition, |(_, value)| value).clone()
    }

    fn rename_target(&mut self, definition: &Arc<Macro>) -> Option<Syntax> {
        if definition.role != MacroRole::Syntax && !self.is_known_parameter(definition) {
            return None;
        }
        let Kind::Rename(target) = self.kind_of(definition) else { return None };
        self.note_use(definition);
        Some(target)
    }

    /// Where a detached template is used, a syntax parameter may have any value.
    pub(super) fn is_known_parameter(&self, definition: &Macro) -> bool {
        definition.role == MacroRole::Parameter && self.detachment == 0
    }

    pub(super) fn kind_of(&mut self, definition: &Macro) -> Kind {
        let Some(()) = self.budget.descend() else { return Kind::Unknown };
        let kind = definition.transformer.kind(self);
        self.budget.ascend();
        kind
    }

    /// The canonical name of `id`'s library binding, without its dialect.
    pub(super) fn plain_name(&mut self, id: &Syntax) -> Option<&'static str> {
        match self.resolve(id)? {
            Binding::Library(name, _) => Some(core_form::plain_name(name)),
            _ => None,
        }
    }

    fn compile_time_meaning(&mut self, id: &Syntax) -> Meaning {
        // The templates of a macro that compile-time code uses are written one level down.
        let from_template = || id.own_scopes().has_kind(ScopeKind::PhaseShift);
        let binding =
            self.resolve_at(id, 1).or_else(|| from_template().then(|| self.lookup(id, 2))?);
        match binding {
            Some(Binding::Variable(var)) => {
                let own = self.interface.definitions.get(&var);
                let Some(source) = own.or_else(|| self.linker.definition(var)) else {
                    return Meaning::Variable;
                };
                Meaning::CompileTimeValue(self.lift(Lifted::Variable(var), var.module, source))
            }
            Some(Binding::Macro(it)) if it.level == 0 && it.role == MacroRole::Syntax => {
                let source = it.transformer.source();
                Meaning::Macro(self.lift(Lifted::Macro(it.index), it.module, source))
            }
            other => meaning_of(other),
        }
    }

    fn lift(&self, key: Lifted, module: ModuleId, source: &Syntax) -> Arc<Transformer> {
        let home = owner(module);
        let lift =
            || Arc::new(Transformer::new(source.clone().with_scope(shift_scope(home)), home));
        self.digest(home).lifted.get_or(key, lift)
    }
}

fn meaning_of(binding: Option<Binding>) -> Meaning {
    match binding {
        None => Meaning::Unbound,
        Some(Binding::Library(name, ExportKind::Value)) => Meaning::LibraryValue(name),
        Some(Binding::Library(name, _)) => Meaning::LibrarySyntax(name),
        Some(Binding::Variable(_)) => Meaning::Variable,
        Some(Binding::Struct(name)) => Meaning::Struct(name.info.clone()),
        Some(Binding::Static(form)) => Meaning::Static(Syntax::clone(&form)),
        Some(Binding::Macro(it)) => match it.role {
            MacroRole::Syntax | MacroRole::Parameter => Meaning::Macro(it.transformer.clone()),
            MacroRole::Value => Meaning::CompileTimeValue(it.transformer.clone()),
            MacroRole::Mutable => Meaning::Unknown,
        },
        Some(Binding::Type(_) | Binding::ByTyping(_) | Binding::Hole | Binding::Unknown(_)) => {
            Meaning::Unknown
        }
    }
}

impl Context for Expander<'_> {
    fn meaning(&mut self, id: &Syntax, phase: Phase) -> Meaning {
        match phase {
            Phase::Run => meaning_of(self.resolve(id)),
            Phase::Compile => self.compile_time_meaning(id),
        }
    }

    fn same_binding(&mut self, a: &Syntax, b: &Syntax) -> bool {
        let same = |x: Option<&Binding>, y: Option<&Binding>| match (x, y) {
            (None, None) | (Some(Binding::Hole), Some(Binding::Hole)) => a.symbol() == b.symbol(),
            (Some(x), Some(y)) => x.same(y),
            _ => false,
        };
        let (x, y) = (self.resolve(a), self.resolve(b));
        let answer = same(x.as_ref(), y.as_ref());
        self.guessed |= answer != same(undoubted(x).as_ref(), undoubted(y).as_ref());
        answer
    }

    fn fresh_scope(&mut self, kind: ScopeKind) -> Scope {
        self.scope(kind)
    }

    fn fresh_number(&mut self) -> u32 {
        self.numbers_made += 1;
        self.numbers_made
    }

    fn introduction_scope(&self) -> Option<Scope> {
        self.introduction
    }

    fn apply_transformer(
        &mut self,
        form: &Syntax,
        transform: &mut dyn FnMut(&mut dyn Context, &Syntax) -> Result<Syntax, Failure>,
    ) -> Result<Syntax, Failure> {
        // A sequence clause is `[(id ...) (name operand ...)]`.
        let name = form.head().filter(Syntax::is_identifier).or_else(|| form.child(1)?.head());
        let definition = match name.and_then(|name| self.resolve(&name)) {
            Some(Binding::Macro(definition)) => Some(definition),
            _ => None,
        };
        self.transform(definition.as_ref(), form, transform).map(|(result, _)| result)
    }

    fn spend(&mut self, steps: u32) -> Result<(), Failure> {
        self.budget.spend(steps)
    }

    fn is_typed(&self) -> bool {
        self.output.modules[index_in_file(self.module)].typing != Typing::Untyped
    }

    fn position(&self) -> Position {
        self.position
    }

    fn is_hole(&self, id: &Syntax) -> bool {
        Expander::is_hole(self, id)
    }

    fn match_failure(&self) -> Option<Syntax> {
        self.match_failures.last().cloned()
    }
}

/// What a name means if no unknown macro has rebound it.
pub fn undoubted(binding: Option<Binding>) -> Option<Binding> {
    match binding {
        Some(Binding::Unknown(doubt)) => doubt.shadowed.clone(),
        other => other,
    }
}
