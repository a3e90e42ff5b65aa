//! Checks the templates of macros whose uses are not all seen, with holes for their arguments.

use super::Expander;
use super::resolution::undoubted;
use super::unknown::Access;
use crate::binding::{Binding, Macro, MacroRole};
use crate::context::Position;
use crate::modules::numbering::owner;
use crate::program::{Detached, DetachedKind, ExprId, ExprKind, UnknownCause};
use crate::scope::ScopeKind;
use crate::syntax::{Syntax, distinct};
use crate::transformer::{Template, Transformer};
use crate::{Span, Symbol};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Templates that define macros with templates of their own nest no deeper than this.
const MAX_DETACHMENT: u32 = 4;

/// What is known of the uses of one of this file's macros.
pub struct MacroState {
    pub definition: Arc<Macro>,
    uses: u32,
    has_unseen_uses: bool,
    exposed: Option<Access>,
    detached: bool,
    mentions: Option<Mentions>,
}

/// What some code names.
#[derive(Clone, Default)]
struct Mentions {
    /// A watched name or an alias.
    watched: bool,
    /// This file's macros and compile-time helpers.
    macros: Vec<usize>,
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
            transformer: Arc::new(Transformer::of_values(
                source.clone(),
                self.file,
                place.0,
                place.1,
            )),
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
            mentions: None,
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
                break;
            }
            for index in due {
                self.macros[index].detached = true;
                let definition = self.macros[index].definition.clone();
                self.in_module_of(&definition, |this| this.detach(&definition));
            }
        }
        for &index in indexes {
            if !self.macros[index].detached {
                let definition = self.macros[index].definition.clone();
                self.in_module_of(&definition, |this| this.report_unused_templates(&definition));
            }
        }
    }

    /// Gives rows to the renamed accesses in the templates that no use has reached. Those that
    /// are spelled as usual are strays.
    fn report_unused_templates(&mut self, definition: &Macro) {
        if !self.mentions_of_macro(definition.index).watched {
            return;
        }
        for template in definition.transformer.templates(self) {
            let mut ids = template.body.identifiers();
            ids.retain(|id| {
                !id.symbol().is_some_and(|name| self.linker.watched.contains(&name))
                    && !template.is_hole(id)
                    && !self.watched_behind(id).is_empty()
            });
            let Span { file, start, end } = template.body.span();
            let is_inside = |it: Span| it.file == file && start <= it.start && it.end <= end;
            let mut exprs = self.output.modules.iter().flat_map(|it| it.exprs.iter().rev());
            if ids.is_empty()
                || exprs.any(|expr| is_inside(expr.span))
                || self.alias_operator(&template).is_some()
            {
                continue;
            }
            self.report_unexpanded(definition, &ids);
        }
    }

    fn in_module_of(&mut self, definition: &Macro, work: impl FnOnce(&mut Self)) {
        let outer = (self.module, self.level, self.position);
        (self.module, self.level, self.position) = (definition.module, 0, Position::Expression);
        work(self);
        (self.module, self.level, self.position) = outer;
    }

    fn detach(&mut self, definition: &Arc<Macro>) {
        // In a template, a hole may use a local macro whose own template is `(set! i 9)`.
        let access = if self.detachment > 0 { Access::Write } else { Access::Read };
        self.expose_variables(Some(Binding::Macro(definition.clone())), access);
        let source = definition.transformer.source();
        let mentions = self.mentions_of_macro(definition.index);
        let uses_before: Vec<_> =
            mentions.macros.iter().map(|&it| (it, self.macros[it].uses)).collect();
        if !self.reaches_watched(mentions) {
            return;
        }
        if self.at_module_level() {
            self.budget.start_form(source);
        }
        let first_expr = self.current().exprs.len();
        let mut covered = FxHashSet::default();
        for mut template in definition.transformer.joined_templates(self) {
            // A helper's caller may fill its holes with any template.
            if definition.level > 0 && !template.holes.is_empty() {
                template.open_locals(self);
            }
            if let Some(operator) = self.alias_operator(&template) {
                covered.insert(operator.span());
                continue;
            }
            let mentions = self.mentions(&template.body);
            if self.detachment < MAX_DETACHMENT && self.reaches_watched(mentions) {
                let expr = self.expand_template(&template);
                self.add_detached(DetachedKind::Template, Some(definition.name), expr);
            }
        }
        // What the templates did not lead to may still be reached in a real use.
        for (reached, uses) in uses_before {
            let state = &mut self.macros[reached];
            state.has_unseen_uses |= state.uses == uses;
        }
        let exprs = self.current().exprs[first_expr..].iter();
        covered.extend(
            exprs
                .filter(|it| matches!(it.kind, ExprKind::Library(..) | ExprKind::Variable(..)))
                .map(|it| it.span),
        );
        self.report_uncovered(definition, &covered);
    }

    fn report_uncovered(&mut self, definition: &Arc<Macro>, covered: &FxHashSet<Span>) {
        let source = definition.transformer.source();
        let mut ids = self.template_identifiers(source);
        ids.retain(|id| {
            // An alias's own name starts its pattern, where it is no use of it.
            let is_own_name =
                matches!(self.lookup(id, 0), Some(Binding::Macro(it)) if Arc::ptr_eq(&it, definition));
            !is_own_name && !covered.contains(&id.span())
        });
        self.report_unexpanded(definition, &ids);
    }

    fn report_unexpanded(&mut self, definition: &Macro, ids: &[Syntax]) {
        let mut names = Vec::new();
        for id in ids {
            let binding = self.lookup(id, 0);
            names.extend(self.watched_nodes(id, binding));
        }
        if !names.is_empty() {
            let kind = ExprKind::Unknown { cause: UnknownCause::Macro, names: names.into() };
            let expr = self.push(definition.transformer.source().span(), kind);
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
            let body = template.code(this).with_scope(introduction);
            this.body(Vec::new(), std::iter::once(body), template.body.span())
        });
        self.detachment -= 1;
        self.parameters = parameters;
        expr
    }

    fn mentions(&mut self, code: &Syntax) -> Mentions {
        let mut mentions = Mentions::default();
        for id in distinct(code.identifiers()) {
            mentions.watched = mentions.watched || !self.watched_behind(&id).is_empty();
            for level in [0, 1] {
                if let Some(Binding::Macro(named)) = undoubted(self.lookup(&id, level))
                    && owner(named.module) == self.file
                {
                    mentions.macros.push(named.index);
                }
            }
        }
        mentions.macros.sort_unstable();
        mentions.macros.dedup();
        mentions
    }

    fn mentions_of_macro(&mut self, index: usize) -> Mentions {
        if let Some(known) = &self.macros[index].mentions {
            return known.clone();
        }
        let definition = self.macros[index].definition.clone();
        let mentions = self.mentions(definition.transformer.source());
        self.macros[index].mentions.insert(mentions).clone()
    }

    /// Whether a watched name is mentioned, be it through this file's macros.
    fn reaches_watched(&mut self, mentions: Mentions) -> bool {
        let mut visited = FxHashSet::default();
        let mut stack = vec![mentions];
        while let Some(Mentions { watched, macros }) = stack.pop() {
            if watched {
                return true;
            }
            let unvisited = macros.into_iter().filter(|&index| visited.insert(index));
            stack.extend(unvisited.map(|index| self.mentions_of_macro(index)));
        }
        false
    }
}
