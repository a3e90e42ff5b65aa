//! Forms that cannot be expanded, and all that they may do to the names that they are handed.

use super::Expander;
use super::alias::Watched;
use super::resolution::undoubted;
use super::trusted::{self, Defines};
use crate::Symbol;
use crate::binding::{Binding, Doubt, Entry, Macro, Precedence, StructName};
use crate::modules::numbering::owner;
use crate::program::{ExprId, ExprKind, Provenance, Role, UnknownCause, VarId};
use crate::syntax::{Syntax, distinct};
use std::sync::Arc;

/// What unseen code may do with a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Read,
    Write,
}

/// Whether this finds an export at run time, so that its calls are not seen as such.
pub fn imports_by_name(operator: &str) -> bool {
    matches!(operator, "dynamic-require" | "dynamic-place" | "lazy-require")
}

impl Expander<'_> {
    pub(super) fn unknown(&mut self, form: &Syntax, cause: UnknownCause) -> ExprId {
        let ids =
            if self.level == 0 { form.identifiers() } else { self.evaluated_identifiers(form) };
        let names = self.hand_over(&ids, Access::Write);
        if !form.is_identifier() || cause != UnknownCause::Hole {
            self.expose_captures(form, &ids);
            // Any macro may expand to a syntax parameter.
            for (_, value) in self.parameters.clone() {
                self.expose(Some(Binding::Macro(value)), Access::Write);
            }
        }
        if ids.iter().flat_map(Syntax::symbol).any(|name| imports_by_name(&name)) {
            self.output.imported_by_name.extend(ids.iter().flat_map(Syntax::symbol));
        }
        if ids.iter().any(|id| id.is_spelled("require/expose")) {
            self.output.exposed_by_name.extend(ids.iter().flat_map(Syntax::symbol));
        }
        self.push(form.span(), ExprKind::Unknown { cause, names })
    }

    /// A syntax template in run-time code. Its watched names may end up anywhere.
    pub(super) fn leak(&mut self, form: &Syntax) -> ExprId {
        let ids = if self.level == 0 { form.identifiers() } else { Vec::new() };
        let names = self.hand_over(&ids, Access::Read);
        if names.is_empty() {
            return self.expr(&crate::quasi::form![form.span(); "#%opaque"]);
        }
        self.push(form.span(), ExprKind::Unknown { cause: UnknownCause::Macro, names })
    }

    /// Exposes what `ids` name, and gives a node for each watched name or alias among them.
    pub(super) fn hand_over(&mut self, ids: &[Syntax], access: Access) -> Box<[ExprId]> {
        let mut names = Vec::new();
        for id in ids {
            let binding = self.resolve(id);
            self.note_if_unbound(id, &binding);
            names.extend(self.watched_nodes(id, binding.clone()));
            self.expose(binding, access);
        }
        names.into()
    }

    /// A name without a binding may come from a `require` that was not seen, perhaps with a prefix.
    pub(super) fn note_if_unbound(&mut self, id: &Syntax, binding: &Option<Binding>) {
        if let (Some(name), None) = (id.symbol(), undoubted(binding.clone())) {
            let unprefixed = name.split_once(':').map(|(_, rest)| Symbol::from(rest));
            self.output.imported_by_name.extend([name].into_iter().chain(unprefixed));
        }
    }

    pub(super) fn watched_nodes(&mut self, id: &Syntax, binding: Option<Binding>) -> Vec<ExprId> {
        self.account(id);
        let watched = self.watched_meanings(id, binding);
        let node = |(name, via): Watched| {
            self.output.accounted.extend(via);
            let provenance = id.provenance();
            self.library_node(name, id, Provenance { via: via.or(provenance.via), ..provenance })
        };
        watched.into_iter().map(node).collect()
    }

    pub(super) fn library_node(
        &mut self,
        name: Symbol,
        id: &Syntax,
        provenance: Provenance,
    ) -> ExprId {
        self.account(id);
        self.push(id.span(), ExprKind::Library(name, provenance))
    }

    /// The watched names that `id` may be, or be an alias of, each with the alias's operator.
    pub(super) fn watched_behind(&mut self, id: &Syntax) -> Vec<Watched> {
        let binding = self.resolve(id);
        self.watched_meanings(id, binding)
    }

    fn watched_meanings(&mut self, id: &Syntax, binding: Option<Binding>) -> Vec<Watched> {
        let name = match undoubted(binding) {
            Some(Binding::Library(name, _)) => Some(name),
            Some(Binding::Macro(definition)) => return self.shape(&definition).aliased,
            Some(Binding::Variable(var)) => return self.variable_alias(var).into_iter().collect(),
            Some(_) => None,
            None => id.symbol(),
        };
        name.filter(|name| self.linker.watched.contains(name))
            .map(|it| (it, None))
            .into_iter()
            .collect()
    }

    /// Records that unseen code can name `binding`, and so whatever that can expand to.
    pub(super) fn expose(&mut self, binding: Option<Binding>, access: Access) {
        if let Some(Binding::Macro(definition)) = undoubted(binding.clone()) {
            self.note_unseen_use(&definition);
        }
        self.expose_variables(binding, access);
    }

    /// The same, except that a macro's own uses may all be seen.
    pub(super) fn expose_variables(&mut self, binding: Option<Binding>, access: Access) {
        let (mut first, mut stack) = (binding, Vec::new());
        while let Some(binding) = first.take().or_else(|| stack.pop()) {
            match binding {
                Binding::Library(..) | Binding::Type(_) => {}
                Binding::Hole => self.clobber_hole_binders(),
                Binding::Unknown(doubt) => stack.extend(doubt.shadowed.clone()),
                Binding::Struct(name) => self.open_struct(&name),
                Binding::Variable(id) => {
                    // Racket lets no module assign another's variable, even through a macro.
                    let assignable = access == Access::Write && id.module == self.module;
                    self.leak_variable(id);
                    self.own_var(id).into_iter().for_each(|var| var.clobbered |= assignable);
                }
                Binding::ByTyping(ids) => {
                    if self.exposed.insert(Arc::as_ptr(&ids).addr()) {
                        stack.extend(ids.iter().flat_map(|id| self.lookup(id, 0)));
                    }
                }
                Binding::Static(form) => {
                    if self.exposed.insert(Arc::as_ptr(&form).addr()) {
                        stack.extend(form.identifiers().iter().flat_map(|id| self.lookup(id, 0)));
                    }
                }
                Binding::Macro(definition) => {
                    if self.first_exposure(&definition, access) {
                        stack.extend(self.named_by(&definition));
                    }
                }
            }
        }
    }

    pub(super) fn leak_variable(&mut self, id: VarId) {
        match self.own_var(id) {
            Some(var) => var.leaked = true,
            None => self.output.leaked_imports.push(id),
        }
    }

    /// What a macro's expansions can name, besides its input.
    fn named_by(&mut self, definition: &Arc<Macro>) -> Vec<Binding> {
        let mut named = Vec::new();
        for id in distinct(definition.transformer.source().identifiers()) {
            named.extend(self.lookup(&id, 0));
            named.extend(self.lookup(&id, 1).filter(|it| matches!(it, Binding::Macro(_))));
        }
        named.extend(self.parameters.iter().map(|(_, value)| Binding::Macro(value.clone())));
        named.extend(self.forged_by(definition));
        named
    }

    pub(super) fn expose_module_level(&mut self, access: Access) {
        for binding in self.module_level_bindings() {
            self.expose(Some(binding), access);
        }
    }

    pub(super) fn module_level_bindings(&self) -> Vec<Binding> {
        let entries = self.interface.namespace.table.entries();
        let defined = entries.filter(|entry| entry.precedence == Precedence::Defined);
        defined.map(|entry| entry.binding.clone()).collect()
    }

    /// A struct's static name gives away its variables, and those of its ancestors.
    pub(super) fn open_struct(&mut self, name: &Arc<StructName>) {
        for name in std::iter::successors(Some(name), |name| name.parent.as_ref()) {
            if let Some(id) = name.id.filter(|id| owner(id.module) == self.file)
                && let Some(module) = self.own_module(id.module)
            {
                module.structs[id.index as usize].open = true;
            }
            for var in name.variables.iter().map(|(_, var)| *var).chain(name.constructor) {
                self.leak_variable(var);
            }
        }
    }

    /// Puts in doubt each name that an unknown form in a body may define.
    pub(super) fn doubt_definitions(
        &mut self,
        form: &Syntax,
        cause: UnknownCause,
        library: Option<Symbol>,
    ) {
        let ids = match library.map_or(Defines::Anything, trusted::defines) {
            Defines::Nothing => Vec::new(),
            Defines::Operands(count) => {
                form.children_from(1).take(count).flat_map(|it| it.identifiers()).collect()
            }
            Defines::Anything => form.children_from(1).flat_map(|it| it.identifiers()).collect(),
        };
        for id in ids.iter().filter(|id| id.resolved_name().is_none()) {
            self.doubt(id, cause, Precedence::Doubted);
        }
        if library.is_none() {
            self.doubt_captures(form, cause);
        }
    }

    pub(super) fn define_unknown(&mut self, id: &Syntax) {
        self.account(id);
        self.doubt(id, UnknownCause::Macro, Precedence::Defined);
    }

    pub(super) fn doubt(&mut self, id: &Syntax, cause: UnknownCause, precedence: Precedence) {
        let Some(name) = id.symbol() else { return };
        let (scopes, level) = (self.definition_scopes(id), self.level);
        let table =
            if self.at_module_level() { &self.interface.namespace.table } else { &self.locals };
        let settled = |entry: &Entry| entry.precedence >= precedence && entry.scopes == scopes;
        if table.find(name, &scopes, level).is_some_and(settled) || self.is_hole(id) {
            return;
        }
        let shadowed = undoubted(self.resolve(id)).filter(|_| precedence == Precedence::Doubted);
        if self.at_module_level() {
            let state = self.state();
            let names = if shadowed.is_none() { &mut state.defined } else { &mut state.doubted };
            names.push((name, scopes.clone(), level));
        }
        let binding = self.doubtful(id, shadowed, cause);
        self.insert(name, Entry { scopes, level, precedence, binding });
    }

    pub(super) fn doubtful(
        &mut self,
        id: &Syntax,
        shadowed: Option<Binding>,
        cause: UnknownCause,
    ) -> Binding {
        let var = self.new_var(id.symbol().unwrap_or_default(), id.span(), Role::Opaque);
        // It may be an identifier macro, whose value differs each time.
        self.current().vars[var.index as usize].clobbered = true;
        Binding::Unknown(Arc::new(Doubt { var, shadowed, cause }))
    }

    /// What is to blame for a name that nothing binds.
    pub(super) fn unbound_cause(&mut self) -> UnknownCause {
        let lacks_imports = self.states.iter().any(|state| state.lacks_imports);
        if lacks_imports { UnknownCause::MissingImport } else { UnknownCause::Macro }
    }
}
