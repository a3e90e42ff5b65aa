//! Holes: the pattern variables of a detached template, each of which may be any syntax.

use super::Expander;
use crate::binding::{Binding, Macro};
use crate::program::VarId;
use crate::syntax::Syntax;
use std::sync::Arc;

impl Expander<'_> {
    /// Whether `id` is a hole, or a variable that a hole binds.
    pub(super) fn is_hole(&self, id: &Syntax) -> bool {
        let Some(name) = id.symbol().filter(|_| self.detachment > 0) else { return false };
        match self.locals.find(name, id.own_scopes(), self.level).map(|entry| &entry.binding) {
            Some(Binding::Hole) => true,
            Some(Binding::Variable(var)) => self.hole_binders.contains(var),
            _ => false,
        }
    }

    pub(super) fn holds_hole(&self, form: &Syntax) -> bool {
        self.detachment > 0
            && (self.is_hole(form) || form.children().any(|it| self.holds_hole(&it)))
    }

    /// In `(let ([a 0]) (let ([b 9]) (vector-ref v a)))`, holes `a` and `b` may be one name.
    pub(super) fn bind_hole(&mut self, var: VarId) {
        self.clobber_hole_binders();
        self.hole_binders.push(var);
        // After `(define name ...)`, the macro's user can call it with anything.
        self.leak_variable(var);
    }

    /// A macro that a hole names stays a hole, since another hole may rebind that name.
    pub(super) fn macro_binding(&self, id: &Syntax, definition: Arc<Macro>) -> Binding {
        if self.is_hole(id) { Binding::Hole } else { Binding::Macro(definition) }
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
        self.detachment > 0 && self.shape(definition).templates > 1 && self.holds_hole(form)
    }
}
