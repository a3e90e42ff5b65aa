//! Matches a use of a syntax class.

use super::super::pattern::ClassUse;
use super::{Cursor, Env, Goal, Matcher, Outcome, Role, State, UNSUPPORTED, Value};
use crate::syntax::Syntax;

impl<'a> Matcher<'_, 'a> {
    pub(super) fn enter_class(&mut self, used: &'a ClassUse<'a>) -> Outcome<bool> {
        let (State { cursor, env, .. }, class) = (self.state, used.class);
        let subject = match cursor.items.first() {
            _ if class.is_splicing => self.remainder()?,
            Some(term) => term,
            None => return Ok(false),
        };
        let variants = self.machine.variants(class)?;
        let arguments = used.arguments.iter().map(|argument| self.machine.eval(argument, env));
        let arguments = arguments.collect::<Outcome<Vec<_>>>()?;
        let inner = self.machine.bind_as(class.env, subject, Role::Subject, Value::Syntax(subject));
        let inner = self.machine.bind_arguments(class.formals, &arguments, &[], inner)?;
        self.state.env = inner.ok_or(UNSUPPORTED)?;
        self.push(Goal::LeaveClass { class: used, start: cursor, env });
        if variants.delimits_cut {
            self.delimit(variants.commits);
        }
        self.offer_each(variants.patterns);
        Ok(false)
    }

    pub(super) fn leave_class(
        &mut self,
        used: &ClassUse<'a>,
        start: Cursor<'a>,
        env: Env<'a>,
    ) -> Outcome<()> {
        let inner = std::mem::replace(&mut self.state.env, env);
        for &(name, attribute) in used.exports {
            let mut bindings = inner.since(used.class.env);
            let binding = bindings
                .find(|it| matches!(it.role, Role::Pattern(_)) && it.id.symbol() == Some(name));
            self.bind(attribute, binding.and_then(|it| it.value.get()).ok_or(UNSUPPORTED)?);
        }
        let Some(binder) = used.binder else { return Ok(()) };
        let term = match self.state.cursor.taken_since(start) {
            [term] if !used.class.is_splicing => term,
            terms => self.machine.keep(Syntax::list(terms.to_vec(), start.list.span())),
        };
        self.bind_term(binder, term);
        Ok(())
    }
}
