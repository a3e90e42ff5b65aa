//! Checks the templates of macros whose uses are not all seen, with holes for their arguments.

use super::Expander;
use super::macro_use::keyword_of;
use super::resolution::undoubted;
use super::unknown::{Access, identifiers_in};
use crate::binding::{Binding, Macro, MacroRole};
use crate::context::Position;
use crate::modules::numbering::owner;
use crate::program::{Detached, DetachedKind, ExprId, ExprKind, UnknownCause, VarId};
use crate::scope::ScopeKind;
use crate::syntax::Syntax;
use crate::transformer::{Template, Transformer};
use crate::{Span, Symbol};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Templates that define macros with templates of their own nest no deeper than this.
const MAX_DETACHMENT: u32 = 4;

/// A watched name, and the place where an alias's template names it.
pub type Watched = (Symbol, Option<Span>);

/// What is known of the uses of one of this file's macros.
pub struct MacroState {
    pub definition: Arc<Macro>,
    uses: u32,
    has_unseen_uses: bool,
    exposed: Option<Access>,
    detached: bool,
}

impl Expander<'_> {
    /// A macro that is the `place.0`th of the `place.1` values of `source`.
    pub(super) fn new_macro(
        &mut self,
        id: &Syntax,
        source: &Syntax,
        place: (usize, usize),
        role: MacroRole,
        is_local: bool,
    ) -> Arc<Macro> {
        let index = self.macros.len();
        let definition = Arc::new(Macro {
            name: id.symbol().unwrap_or_default(),
            transformer: Arc::new(Transformer::of_values(source.clone(), place.0, place.1)),
            role,
            level: self.level,
            module: self.module,
            index,
            frame: self.frame,
        });
        self.macros.push(MacroState {
            definition: definition.clone(),
            uses: 0,
            has_unseen_uses: self.is_hole(id),
            exposed: None,
            detached: false,
        });
        if is_local {
            self.local_macros.push(index);
        } else {
            self.state().macros.push(index);
        }
        definition
    }

    fn macro_state(&mut self, definition: &Macro) -> Option<&mut MacroState> {
        (owner(definition.module) == self.file).then(|| &mut self.macros[definition.index])
    }

    pub(super) fn note_use(&mut self, definition: &Macro) {
        self.macro_state(definition).into_iter().for_each(|state| state.uses += 1);
    }

    pub(super) fn note_unseen_use(&mut self, definition: &Macro) {
        self.macro_state(definition).into_iter().for_each(|state| state.has_unseen_uses = true);
    }

    /// Whether what this macro names has yet to be exposed. Another file's macro can only name
    /// that file's variables, which were exposed when it was provided.
    pub(super) fn first_exposure(&mut self, definition: &Macro, access: Access) -> bool {
        let Some(state) = self.macro_state(definition) else { return false };
        let is_first = state.exposed < Some(access);
        state.exposed = state.exposed.max(Some(access));
        is_first
    }

    /// Deals with macros that go out of scope, now that all their visible uses are expanded.
    pub(super) fn finish_macros(&mut self, indexes: &[usize]) {
        for &index in indexes {
            let definition = self.macros[index].definition.clone();
            self.in_module_of(&definition, |this| this.compile_time_code(&definition));
            // A helper's templates are used by whichever macro calls it.
            let is_macro = definition.level == 0;
            self.macros[index].has_unseen_uses |= is_macro && self.macros[index].uses == 0;
        }
        let is_due = |state: &MacroState| state.has_unseen_uses && !state.detached;
        loop {
            let due: Vec<usize> =
                indexes.iter().copied().filter(|&it| is_due(&self.macros[it])).collect();
            if due.is_empty() {
                return;
            }
            for index in due {
                self.macros[index].detached = true;
                let definition = self.macros[index].definition.clone();
                self.in_module_of(&definition, |this| this.detach(&definition));
            }
        }
    }

    fn in_module_of(&mut self, definition: &Macro, work: impl FnOnce(&mut Self)) {
        let outer = (self.module, self.level, self.position);
        (self.module, self.level, self.position) = (definition.module, 0, Position::Expression);
        work(self);
        (self.module, self.level, self.position) = outer;
    }

    fn detach(&mut self, definition: &Arc<Macro>) {
        self.expose_variables(Some(Binding::Macro(definition.clone())), Access::Read);
        let source = definition.transformer.source();
        if !self.reaches_watched(source, &mut FxHashSet::default()) {
            return;
        }
        if self.at_module_level() {
            self.budget.start_form(source);
        }
        let named = self.own_macros_in(source);
        let uses_before: Vec<u32> = named.iter().map(|it| self.macros[it.index].uses).collect();
        let first_expr = self.current().exprs.len();
        let mut covered = FxHashSet::default();
        for template in definition.transformer.templates(self) {
            if let Some(operator) = self.alias_operator(&template) {
                covered.insert(operator.span());
            } else if self.detachment < MAX_DETACHMENT
                && self.reaches_watched(&template.body, &mut FxHashSet::default())
            {
                let expr = self.expand_template(&template);
                self.add_detached(DetachedKind::Template, Some(definition.name), expr);
            }
        }
        // What the templates did not lead to may still be reached in a real use.
        for (reached, uses) in named.iter().zip(uses_before) {
            let state = &mut self.macros[reached.index];
            state.has_unseen_uses |= state.uses == uses;
        }
        let exprs = self.current().exprs[first_expr..].iter();
        covered
            .extend(exprs.filter(|it| matches!(it.kind, ExprKind::Library(..))).map(|it| it.span));
        self.report_uncovered(definition, &covered);
    }

    fn report_uncovered(&mut self, definition: &Macro, covered: &FxHashSet<Span>) {
        let source = definition.transformer.source();
        let mut names = Vec::new();
        for id in self.template_identifiers(source) {
            if !covered.contains(&id.span()) {
                let binding = self.lookup(&id, 0);
                names.extend(self.watched_nodes(&id, binding));
            }
        }
        if !names.is_empty() {
            let kind = ExprKind::Unknown { cause: UnknownCause::Macro, names: names.into() };
            let expr = self.push(source.span(), kind);
            self.add_detached(DetachedKind::Template, Some(definition.name), expr);
        }
    }

    pub(super) fn add_detached(&mut self, kind: DetachedKind, name: Option<Symbol>, expr: ExprId) {
        self.current().detached.push(Detached { kind, name, expr });
    }

    fn expand_template(&mut self, template: &Template) -> ExprId {
        let introduction = self.scope(ScopeKind::Macro);
        let parameters = std::mem::take(&mut self.parameters);
        self.detachment += 1;
        let expr = self.scoped(|this| {
            for hole in &template.holes {
                this.bind_local(&hole.clone().with_scope(introduction), Binding::Hole);
            }
            let body = template.body.clone().with_scope(introduction);
            this.body(Vec::new(), std::iter::once(body), template.body.span())
        });
        self.detachment -= 1;
        self.parameters = parameters;
        expr
    }

    /// This file's macros and compile-time helpers that `code` names.
    fn own_macros_in(&mut self, code: &Syntax) -> Vec<Arc<Macro>> {
        let ids = identifiers_in(code);
        let bindings =
            ids.iter().flat_map(|id| [0, 1].map(|level| undoubted(self.lookup(id, level))));
        let own = |binding| match binding {
            Some(Binding::Macro(it)) if owner(it.module) == self.file => Some(it),
            _ => None,
        };
        bindings.filter_map(own).collect()
    }

    /// Whether `code` holds a watched name or an alias, or leads to one through this file's macros.
    fn reaches_watched(&mut self, code: &Syntax, visited: &mut FxHashSet<usize>) -> bool {
        let mut stack = vec![code.clone()];
        while let Some(code) = stack.pop() {
            if identifiers_in(&code).iter().any(|id| !self.watched_behind(id).is_empty()) {
                return true;
            }
            let named = self.own_macros_in(&code).into_iter().filter(|it| visited.insert(it.index));
            stack.extend(named.map(|it| it.transformer.source().clone()));
        }
        false
    }

    /// The watched names that a macro is an alias of, each with the place of its operator.
    pub(super) fn aliased(&mut self, definition: &Macro) -> Vec<Watched> {
        let key = (definition.module, definition.index);
        if let Some(known) = self.aliases.get(&key) {
            return known.clone();
        }
        // An empty answer meanwhile ends a cycle.
        self.aliases.insert(key, Vec::new());
        let Some(()) = self.budget.descend() else { return Vec::new() };
        let mut aliased = Vec::new();
        for template in definition.transformer.templates(self) {
            let Some(operator) = self.alias_operator(&template) else { continue };
            let targets = self.watched_behind(&operator).into_iter();
            aliased.extend(targets.map(|(name, via)| (name, via.or(Some(operator.span())))));
        }
        self.budget.ascend();
        aliased.sort();
        aliased.dedup();
        self.aliases.insert(key, aliased.clone());
        aliased
    }

    /// The operator of a template that only applies a watched name, or an alias, to holes.
    fn alias_operator(&mut self, template: &Template) -> Option<Syntax> {
        let is_hole = |form: &Syntax| template.holes.iter().any(|hole| hole.binds_same(form));
        let operator = keyword_of(&template.body).filter(|operator| !is_hole(operator))?;
        let only_holes = template.body.children().skip(1).all(|operand| is_hole(&operand));
        (only_holes && !self.watched_behind(&operator).is_empty()).then_some(operator)
    }

    /// Whether `id` is a hole, or a variable that a hole binds.
    pub(super) fn is_hole(&self, id: &Syntax) -> bool {
        self.detachment > 0
            && match self.lookup(id, self.level) {
                Some(Binding::Hole) => true,
                Some(Binding::Variable(var)) => self.hole_binders.contains(&var),
                _ => false,
            }
    }

    pub(super) fn holds_hole(&self, form: &Syntax) -> bool {
        self.detachment > 0 && identifiers_in(form).iter().any(|id| self.is_hole(id))
    }

    /// In `(let ([a 0]) (let ([b 9]) (vector-ref v a)))`, holes `a` and `b` may be one name.
    pub(super) fn bind_hole(&mut self, var: VarId) {
        self.clobber_hole_binders();
        self.hole_binders.push(var);
    }

    /// A hole may be `(set! i 9)`, for any `i` that another hole binds.
    pub(super) fn clobber_hole_binders(&mut self) {
        for index in 0..self.hole_binders.len() {
            if let Some(var) = self.own_var(self.hole_binders[index]) {
                (var.clobbered, var.leaked) = (true, true);
            }
        }
    }

    /// A hole looks like an identifier, so it may pick a clause that a real argument would not.
    pub(super) fn holes_may_choose_clause(&mut self, definition: &Macro, form: &Syntax) -> bool {
        self.holds_hole(form) && definition.transformer.templates(self).len() > 1
    }
}
