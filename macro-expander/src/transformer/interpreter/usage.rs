//! What each kind of compile-time value does with a use of its name.

use super::value::{Static, Value};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::{Datum, Syntax};
use crate::transformer::pattern::rebuild_list;
use crate::transformer::{Kind, Usage};

pub fn kind(value: Value) -> Kind {
    match value {
        Value::Static(Static::Rename(target)) => Kind::Rename((*target).clone()),
        Value::Static(Static::SetTransformer(_) | Static::VariableLike { .. })
        | Value::Parser("syntax-id-rules", ..) => Kind::SetTransformer,
        Value::Static(Static::Sequence { .. }) => Kind::Sequence,
        Value::Static(Static::MatchExpander { .. }) => Kind::MatchExpander,
        Value::Closure(..) | Value::Parser(..) => Kind::Macro,
        Value::Instance(instance) if instance.procedure().is_some() => Kind::Macro,
        Value::Library(_) | Value::Introducer(_) | Value::StructOperation(_) => Kind::Unknown,
        _ => Kind::Other,
    }
}

impl<'a> Machine<'a> {
    pub fn transform(
        &mut self,
        transformer: Value<'a>,
        usage: Usage,
        form: &'a Syntax,
    ) -> Outcome<&'a Syntax> {
        let input = [Value::Syntax(form)];
        let Value::Static(special) = transformer else {
            return match usage {
                Usage::Expression => self.call(transformer, &input)?.syntax(),
                _ => Err(UNSUPPORTED),
            };
        };
        let procedure = match (*special, usage) {
            (Static::Rename(target), Usage::Expression) => return Ok(self.renamed(form, target)),
            (Static::SetTransformer(procedure), Usage::Expression) => procedure,
            (Static::VariableLike { reference, setter }, Usage::Expression) => {
                return self.variable_like(reference, setter, form);
            }
            (Static::Sequence { expression, .. }, Usage::Expression) => {
                let procedure = self.definition(expression)?;
                if self.accepts(procedure, 0)? {
                    let target = self.call(procedure, &[])?.syntax()?;
                    return Ok(self.renamed(form, target));
                }
                procedure
            }
            (Static::Sequence { clause, .. }, Usage::SequenceClause) => {
                let procedure = self.definition(clause)?;
                return match self.call(procedure, &input)? {
                    Value::Boolean(false) => {
                        Ok(self.keep(Syntax::new(Datum::Boolean(false), form.span())))
                    }
                    clause => clause.syntax(),
                };
            }
            (Static::MatchExpander { pattern, .. }, Usage::MatchPattern) => {
                self.definition(pattern)?
            }
            (Static::MatchExpander { expression: Some(expression), .. }, Usage::Expression) => {
                let inner = self.definition(expression)?;
                return self.nested(|machine| machine.transform(inner, usage, form));
            }
            _ => return Err(UNSUPPORTED),
        };
        self.call(procedure, &input)?.syntax()
    }

    /// `form` with `target` in place of the macro's name.
    fn renamed(&mut self, form: &Syntax, target: &'a Syntax) -> &'a Syntax {
        let Some((mut items, tail)) = form.items_and_tail() else { return target };
        let assigns = items.first().is_some_and(|head| self.cx.library_name(head) == Some("set!"));
        if let Some(name) = items.get_mut(usize::from(assigns)) {
            *name = target.clone();
        }
        self.keep(rebuild_list(form, items, tail))
    }

    fn variable_like(
        &mut self,
        reference: Value<'a>,
        setter: Value<'a>,
        form: &'a Syntax,
    ) -> Outcome<&'a Syntax> {
        let span = form.span();
        let (handler, assigned) = match self.children(form) {
            [] => (reference, None),
            [head, _, value] if self.cx.library_name(head) == Some("set!") => (setter, Some(value)),
            [head, ..] => {
                return Ok(self.renamed(form, self.keep(form![span; "#%expression" head])));
            }
        };
        match (handler, assigned) {
            (Value::Syntax(reference), None) => Ok(reference),
            (Value::Syntax(setter), Some(value)) => Ok(self.keep(form![span; setter value])),
            (Value::Boolean(false), _) => Err(Failure::BadSyntax),
            _ => self.call(handler, &[Value::Syntax(form)])?.syntax(),
        }
    }
}
