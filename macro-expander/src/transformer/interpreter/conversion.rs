//! Between syntax objects and plain values.

use super::value::Value;
use super::{Machine, Outcome, UNSUPPORTED};
use crate::Span;
use crate::syntax::{Datum, Syntax};
use crate::transformer::budget::within_limits;

impl<'a> Machine<'a> {
    /// The elements of a list and its dotted tail. Anything else is all tail.
    pub fn items_and_end(&mut self, syntax: &'a Syntax) -> (&'a [Syntax], Option<&'a Syntax>) {
        match (syntax.datum(), self.children(syntax)) {
            (Datum::List(_), items) => (items, None),
            (Datum::Dotted(_), [items @ .., tail]) => (items, Some(tail)),
            _ => (&[], Some(syntax)),
        }
    }

    /// `syntax-e`.
    pub fn unwrap(&mut self, syntax: &'a Syntax) -> Outcome<Value<'a>> {
        let children: Vec<_> = self.children(syntax).iter().map(Value::Syntax).collect();
        self.assemble(syntax, &children)
    }

    /// `syntax->datum`.
    pub fn datum(&mut self, syntax: &'a Syntax) -> Outcome<Value<'a>> {
        if let Datum::Box(_) | Datum::Hash(_) | Datum::Prefab(_) = syntax.datum() {
            return Ok(Value::Opaque(self.keep(syntax.without_scopes(&|_| true))));
        }
        let children = syntax.unscoped_children().iter();
        let children = children.map(|child| self.nested(|machine| machine.datum(child)));
        let children = children.collect::<Outcome<Vec<_>>>()?;
        self.assemble(syntax, &children)
    }

    fn assemble(&mut self, syntax: &'a Syntax, children: &[Value<'a>]) -> Outcome<Value<'a>> {
        Ok(match (syntax.datum(), children) {
            (Datum::Identifier(name), _) => Value::Symbol(*name, Some(syntax.span())),
            (Datum::Keyword(name), _) => Value::Keyword(*name),
            (Datum::Number(number), _) => Value::Number(*number),
            (Datum::String(text), _) => Value::String(text),
            (Datum::Char(char), _) => Value::Char(*char),
            (Datum::Boolean(value), _) => Value::Boolean(*value),
            (Datum::List(_), _) => self.list(children)?,
            (Datum::Dotted(_), [items @ .., tail]) => self.chain(items, *tail)?,
            (Datum::Vector(_), _) => {
                self.fuel.burn(children.len())?;
                Value::Vector(self.slice(children))
            }
            _ => Value::Opaque(syntax),
        })
    }

    /// `datum->syntax`.
    pub fn wrapped(
        &mut self,
        value: Value<'a>,
        context: Option<&Syntax>,
        span: Span,
    ) -> Outcome<&'a Syntax> {
        match value {
            Value::Syntax(syntax) => Ok(syntax),
            _ => self.wrap(value, context, span).map(|syntax| self.keep(syntax)),
        }
    }

    fn wrap(&mut self, value: Value<'a>, context: Option<&Syntax>, span: Span) -> Outcome<Syntax> {
        let mut wrap_all = |values: &[Value<'a>]| -> Outcome<Vec<Syntax>> {
            values
                .iter()
                .map(|&it| self.nested(|machine| machine.wrap(it, context, span)))
                .collect()
        };
        let syntax = match value {
            Value::Syntax(syntax) => return Ok(syntax.clone()),
            Value::Symbol(name, written) => Syntax::identifier(name, written.unwrap_or(span)),
            Value::Keyword(name) => Syntax::new(Datum::Keyword(name), span),
            Value::Number(number) => Syntax::new(Datum::Number(number), span),
            Value::String(text) => Syntax::new(Datum::String(text.into()), span),
            Value::Char(char) => Syntax::new(Datum::Char(char), span),
            Value::Boolean(value) => Syntax::new(Datum::Boolean(value), span),
            Value::Opaque(syntax) if syntax.unscoped_children().is_empty() => syntax.clone(),
            Value::Vector(elements) => Syntax::compound(Datum::Vector, wrap_all(elements)?, span),
            Value::Null | Value::Pair(_) => match value.unchain() {
                (elements, Value::Null) => Syntax::list(wrap_all(&elements)?, span),
                (mut elements, end) => {
                    elements.push(end);
                    let mut items = wrap_all(&elements)?;
                    let tail = items.pop().ok_or(UNSUPPORTED)?;
                    self.fuel.burn(tail.unscoped_children().len())?;
                    Syntax::dotted(items, tail, span)
                }
            },
            _ => return Err(UNSUPPORTED),
        };
        within_limits(match context {
            Some(context) => syntax.in_context_of(context),
            None => syntax,
        })
    }
}
