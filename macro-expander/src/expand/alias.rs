//! Aliases: macros that only put a watched operator before their own arguments.

use super::Expander;
use super::macro_use::keyword_of;
use crate::binding::{Binding, Macro};
use crate::modules::numbering::owner;
use crate::program::{Provenance, VarId};
use crate::scope::Scope;
use crate::syntax::Syntax;
use crate::transformer::Template;
use crate::{Span, Symbol};
use std::sync::Arc;

/// A watched name, and the place where an alias's template names it.
pub type Watched = (Symbol, Option<Span>);

/// What a macro's templates show without being expanded.
#[derive(Clone, Default)]
pub struct Shape {
    pub templates: usize,
    /// The watched names that it is an alias of.
    pub aliased: Vec<Watched>,
}

/// What a macro's templates show, whatever their names mean.
pub struct Forwarding {
    templates: usize,
    /// The operator of each template that only applies one to holes.
    operators: Vec<Syntax>,
}

impl Expander<'_> {
    /// If a macro only put an operator before its own arguments, moves the operator to the use.
    pub(super) fn through_alias(
        &mut self,
        form: &Syntax,
        result: &Syntax,
        scope: Scope,
    ) -> Option<Syntax> {
        let operator = keyword_of(result).filter(|it| it.own_scopes().contains(scope))?;
        match self.resolve(&operator)? {
            Binding::Library(name, _) if self.linker.watched.contains(&name) => {}
            Binding::Variable(var) if self.variable_alias(var).is_some() => {}
            Binding::Macro(_) => {}
            _ => return None,
        }
        let introduced = |operand: &Syntax| operand.scopes().contains(scope);
        if operator.resolved_name().is_some() || result.children_from(1).any(|it| introduced(&it)) {
            return None;
        }
        let name = keyword_of(form)?;
        self.account(&operator);
        let provenance =
            Provenance { origin: name.provenance().origin, via: Some(operator.span()) };
        let operator = operator.with_span(name.span()).with_provenance(provenance);
        if result.is_identifier() {
            return Some(operator);
        }
        let children = std::iter::once(operator).chain(result.children_from(1));
        Some(result.with_children(children).with_span(form.span()))
    }

    /// Notes `(define ref vector-ref)`, so that `ref` is not lost in code that is not expanded.
    pub(super) fn note_variable_alias(&mut self, var: VarId, value: &Syntax) {
        if value.is_identifier()
            && let [(name, via)] = self.watched_behind(value)[..]
        {
            self.interface.aliases.insert(var, (name, via.unwrap_or(value.span())));
        }
    }

    pub(super) fn variable_alias(&self, var: VarId) -> Option<Watched> {
        let interface = self.linker.interface(owner(var.module)).unwrap_or(&self.interface);
        interface.aliases.get(&var).map(|&(name, via)| (name, Some(via)))
    }

    pub(super) fn shape(&mut self, definition: &Macro) -> Shape {
        let key = (definition.module, definition.index);
        if let Some(known) = self.shapes.get(&key) {
            return known.clone();
        }
        // An empty answer meanwhile ends a cycle of aliases.
        self.shapes.insert(key, Shape::default());
        let forwarding = self.forwarding(definition);
        let mut aliased = Vec::new();
        if self.budget.descend().is_some() {
            for operator in &forwarding.operators {
                let targets = self.watched_behind(operator).into_iter();
                aliased.extend(targets.map(|(name, via)| (name, via.or(Some(operator.span())))));
            }
            self.budget.ascend();
        }
        aliased.sort();
        aliased.dedup();
        let shape = Shape { templates: forwarding.templates, aliased };
        self.shapes.insert(key, shape.clone());
        shape
    }

    fn forwarding(&mut self, definition: &Macro) -> Arc<Forwarding> {
        let (digest, level) = (self.digest(owner(definition.module)), self.level);
        let mut read = || {
            let templates = definition.transformer.templates(self);
            let operators = templates.iter().filter_map(forwarded_operator).collect();
            Arc::new(Forwarding { templates: templates.len(), operators })
        };
        // Which names are holes may depend on the level of the code that asks.
        if level == 0 { digest.forwardings.get_or(definition.index, read) } else { read() }
    }

    /// The operator of a template that only applies a watched name, or an alias, to holes.
    pub(super) fn alias_operator(&mut self, template: &Template) -> Option<Syntax> {
        forwarded_operator(template).filter(|operator| !self.watched_behind(operator).is_empty())
    }
}

fn forwarded_operator(template: &Template) -> Option<Syntax> {
    let operator = keyword_of(&template.body).filter(|operator| !template.is_hole(operator))?;
    template.body.children_from(1).all(|operand| template.is_hole(&operand)).then_some(operator)
}
