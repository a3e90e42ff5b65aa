//! The library functions that compile-time code may call. Each group passes on what it does not know.

mod lists;
mod numbers;
mod regexps;
mod syntax;
mod tables;
mod text;

use super::procedure::Keywords;
use super::value::{Static, Value};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::context::Failure;
use crate::program::Number;
use crate::syntax::Datum;

impl<'a> Machine<'a> {
    pub fn primitive(
        &mut self,
        name: &'static str,
        arguments: &[Value<'a>],
        keywords: Keywords<'_, 'a>,
    ) -> Outcome<Value<'a>> {
        if let [list @ Value::Pair(_)] = arguments
            && name == "list?"
        {
            self.fuel.burn(list.unchain().0.len())?;
        }
        if let [value] = arguments
            && let Some(answer) = has_type(name, *value)
        {
            return answer.map(Value::Boolean);
        }
        Ok(match (name, arguments) {
            ("raise-syntax-error" | "wrong-syntax" | "error", _) => return Err(Failure::BadSyntax),
            ("format-id", [context, template, rest @ ..]) => {
                self.format_id(*context, template.string()?, rest, keywords)?
            }
            _ if !keywords.is_empty() => return Err(UNSUPPORTED),
            ("void" | "record-disappeared-uses", _) => Value::Void,
            ("values", _) => self.values(arguments),
            ("identity", &[value]) => value,
            ("not" | "false?", [value]) => Value::Boolean(!value.is_true()),
            ("eq?", [Value::Number(Number::Float(_)), _]) => return Err(UNSUPPORTED),
            ("eq?" | "eqv?" | "symbol=?" | "char=?", &[a, b]) => Value::Boolean(a.same(b)?),
            ("equal?" | "string=?", &[a, b]) => Value::Boolean(self.equal(a, b)?),
            ("apply", &[procedure, ref first @ .., last]) => {
                let arguments = [first, &self.elements(last)?].concat();
                self.call(procedure, &arguments)?
            }
            ("call-with-values", &[producer, consumer]) => {
                let results = self.call(producer, &[])?;
                self.call(consumer, self.results(results))?
            }
            _ if name.starts_with("regexp-") => self.regexp_primitive(name, arguments)?,
            _ => self.syntax_primitive(name, arguments)?,
        })
    }

    pub fn equal(&mut self, mut a: Value<'a>, mut b: Value<'a>) -> Outcome<bool> {
        loop {
            (a, b) = match (a, b) {
                (Value::String(a), Value::String(b)) => return Ok(a == b),
                (Value::Vector(a), Value::Vector(b)) => (self.list(a)?, self.list(b)?),
                (Value::Pair(a), Value::Pair(b)) => {
                    if !self.nested(|machine| machine.equal(a.0, b.0))? {
                        return Ok(false);
                    }
                    (a.1, b.1)
                }
                _ => return a.same(b),
            };
        }
    }

    /// Calls `procedure`, or returns it if it is a default that needs no computing.
    fn force_default(&mut self, default: Value<'a>) -> Outcome<Value<'a>> {
        match has_type("procedure?", default) {
            Some(Ok(false)) => Ok(default),
            _ => self.call(default, &[]),
        }
    }
}

/// `None` if `predicate` does not test for a type.
fn has_type(predicate: &str, value: Value) -> Option<Outcome<bool>> {
    let opaque = if let Value::Opaque(syntax) = value { Some(syntax.datum()) } else { None };
    let answer = match predicate {
        "null?" | "empty?" => matches!(value, Value::Null),
        "pair?" | "cons?" => matches!(value, Value::Pair(_)),
        "list?" => matches!(value.unchain().1, Value::Null),
        "void?" => matches!(value, Value::Void),
        "boolean?" => matches!(value, Value::Boolean(_)),
        "symbol?" => matches!(value, Value::Symbol(..)),
        "keyword?" => matches!(value, Value::Keyword(_)),
        "string?" => matches!(value, Value::String(_)),
        "char?" => matches!(value, Value::Char(_)),
        "vector?" => matches!(value, Value::Vector(_)),
        "bytes?" => matches!(opaque, Some(Datum::Bytes(_))),
        "box?" => matches!(value, Value::Box(_)) || matches!(opaque, Some(Datum::Box(_))),
        "syntax?" => matches!(value, Value::Syntax(_)),
        "identifier?" => value.identifier().is_ok(),
        "rename-transformer?" => matches!(value, Value::Static(Static::Rename(_))),
        "procedure?" => match value {
            Value::Static(_) | Value::Parser("syntax-id-rules", ..) => {
                return Some(Err(UNSUPPORTED));
            }
            Value::Instance(instance) => instance.procedure().is_some(),
            Value::Closure(..) | Value::Parser(..) => true,
            _ => matches!(value, Value::Introducer(_) | Value::StructOperation(_)),
        },
        _ => numbers::has_type(predicate, value)?,
    };
    Some(if matches!(value, Value::Library(_)) { Err(UNSUPPORTED) } else { Ok(answer) })
}
