//! Syntax objects, transformers, and what the expander can be asked.

use super::{Keywords, Machine, Outcome, Static, UNSUPPORTED, Value};
use crate::Symbol;
use crate::context::{Meaning, Phase, Position};
use crate::scope::ScopeKind;
use crate::syntax::{Datum, Shape, Syntax};

impl<'a> Machine<'a> {
    pub(super) fn syntax_primitive(
        &mut self,
        name: &'static str,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        Ok(match (name, arguments) {
            ("syntax-e", [syntax]) => self.unwrap(syntax.syntax()?)?,
            ("syntax->datum", [syntax]) => self.datum(syntax.syntax()?)?,
            ("syntax->list", [syntax]) => match syntax.syntax()? {
                list if list.is_list() => self.unwrap(list)?,
                _ => Value::Boolean(false),
            },
            ("datum->syntax", &[context, datum, ref rest @ ..]) => {
                self.datum_to_syntax(context, datum, rest.first(), rest.get(1))?
            }
            ("stx-pair?" | "stx-null?" | "stx-car" | "stx-cdr", &[value]) => {
                let plain = value.syntax().map_or(Ok(value), |syntax| self.unwrap(syntax))?;
                self.primitive(&name["stx-".len()..], &[plain], &[])?
            }
            ("stx->list", &[value]) => self.stx_to_list(value)?,
            ("stx-list?", &[value]) => Value::Boolean(self.stx_to_list(value)?.is_true()),
            ("stx-map", &[procedure, ref lists @ ..]) => {
                let lists = lists.iter().map(|&list| self.stx_to_list(list));
                let lists = lists.collect::<Outcome<Vec<_>>>()?;
                self.traverse("map", procedure, &lists)?
            }
            ("free-identifier=?", [a, b]) => {
                Value::Boolean(self.cx.same_binding(a.identifier()?, b.identifier()?))
            }
            ("module-or-top-identifier=?", [a, b]) => {
                let (a, b) = (a.identifier()?, b.identifier()?);
                let top = Syntax::new(b.datum().clone(), b.span());
                let is_top = a.symbol() == b.symbol() && self.cx.same_binding(a, &top);
                Value::Boolean(is_top || self.cx.same_binding(a, b))
            }
            ("bound-identifier=?", [a, b]) => {
                Value::Boolean(a.identifier()?.binds_same(b.identifier()?))
            }
            ("check-duplicate-identifier", &[ids]) => {
                let ids = self.elements(ids)?.into_iter().map(Value::identifier);
                let ids = ids.collect::<Outcome<Vec<_>>>()?;
                self.fuel.burn(ids.len() * ids.len() / 64)?;
                let repeats =
                    |&index: &usize| ids[..index].iter().any(|it| it.binds_same(ids[index]));
                (0..ids.len())
                    .find(repeats)
                    .map_or(Value::Boolean(false), |it| Value::Syntax(ids[it]))
            }
            ("generate-temporaries", &[models]) => {
                let models = self.stx_to_list(models)?;
                self.traverse("map", Value::Library("generate-temporary"), &[models])?
            }
            ("generate-temporary", [] | [_]) => {
                let name = self.unique_name(arguments.first(), "temp", "")?;
                let temporary = self.cx.temporary(&name, self.span);
                Value::Syntax(self.keep(temporary))
            }
            // No source spells a name with this character.
            ("gensym", [] | [_]) => {
                Value::Symbol(self.unique_name(arguments.first(), "g", "\u{2060}")?, None)
            }
            ("syntax-protect" | "syntax-arm" | "syntax-disarm" | "syntax-rearm", [syntax, ..])
            | ("syntax-track-origin", [syntax, _, _]) => Value::Syntax(syntax.syntax()?),
            ("syntax-property", [syntax, Value::Symbol(key, _)]) if *key == "paren-shape" => {
                match syntax.syntax()?.shape() {
                    Shape::Round => Value::Boolean(false),
                    Shape::Square => Value::Char('['),
                    Shape::Curly => Value::Char('{'),
                }
            }
            // No other property can be read back, so only Racket's own forms could miss one.
            ("syntax-property", [syntax, Value::Symbol(key, _), _, ..])
                if *key != "paren-shape" && !key.starts_with("type") =>
            {
                Value::Syntax(syntax.syntax()?)
            }
            ("make-rename-transformer", [id]) => self.special(Static::Rename(id.identifier()?)),
            ("make-set!-transformer", &[procedure]) => {
                self.special(Static::SetTransformer(procedure))
            }
            ("make-variable-like-transformer", &[reference, ref setter @ ..]) => {
                let setter = setter.first().copied().unwrap_or(Value::Boolean(false));
                self.special(Static::VariableLike { reference, setter })
            }
            ("make-syntax-introducer", []) => {
                self.only_during_use()?;
                Value::Introducer(self.cx.fresh_scope(ScopeKind::Introducer))
            }
            _ if name.starts_with("syntax-local-") || name == "syntax-parameter-value" => {
                self.only_during_use()?;
                self.ask_expander(name, arguments)?
            }
            _ => self.list_primitive(name, arguments)?,
        })
    }

    fn ask_expander(&mut self, name: &str, arguments: &[Value<'a>]) -> Outcome<Value<'a>> {
        Ok(match (name, arguments) {
            ("syntax-local-introduce", [syntax]) => {
                let scope = self.cx.introduction_scope().ok_or(UNSUPPORTED)?;
                Value::Syntax(self.keep(syntax.syntax()?.clone().with_scope(scope)))
            }
            ("syntax-local-typed-context?", []) => Value::Boolean(self.cx.is_typed()),
            ("syntax-local-context", []) => match self.cx.position() {
                Position::Expression => Value::Symbol("expression".into(), None),
                Position::Module => Value::Symbol("module".into(), None),
                Position::ModuleBegin => Value::Symbol("module-begin".into(), None),
                // A list of a value that nothing can be asked about.
                Position::Body => self.list(&[Value::Library("#%definition-context")])?,
            },
            ("syntax-local-value" | "syntax-parameter-value", [id, failure @ ..]) => {
                match (self.cx.meaning(id.identifier()?, Phase::Run), failure) {
                    (Meaning::Macro(transformer), _) => self.global(self.retain(transformer))?,
                    // Known only to be true, and no instance of a user's compile-time struct.
                    (Meaning::Struct(_), _) => Value::Library("#%struct-info"),
                    (Meaning::Variable | Meaning::LibraryValue(_), &[failure]) => {
                        self.call(failure, &[])?
                    }
                    _ => return Err(UNSUPPORTED),
                }
            }
            _ => return Err(UNSUPPORTED),
        })
    }

    fn special(&self, special: Static<'a>) -> Value<'a> {
        Value::Static(self.alloc(special))
    }

    fn datum_to_syntax(
        &mut self,
        context: Value<'a>,
        datum: Value<'a>,
        place: Option<&Value<'a>>,
        properties: Option<&Value<'a>>,
    ) -> Outcome<Value<'a>> {
        if let Value::Syntax(_) = datum {
            return Ok(datum);
        }
        let context = context.is_true().then(|| context.syntax()).transpose()?;
        // Such a name has no scopes to lend.
        if context.is_some_and(|context| context.resolved_name().is_some()) {
            return Err(UNSUPPORTED);
        }
        let place = place.and_then(|place| place.syntax().ok()).or(context);
        let syntax = self.wrapped(datum, context, place.map_or(self.span, Syntax::span))?;
        let Some(Value::Syntax(model)) = properties else { return Ok(Value::Syntax(syntax)) };
        Ok(Value::Syntax(self.keep(syntax.clone().with_shape(model.shape()))))
    }

    pub(super) fn format_id(
        &mut self,
        context: Value<'a>,
        template: &str,
        parts: &[Value<'a>],
        keywords: Keywords<'_, 'a>,
    ) -> Outcome<Value<'a>> {
        let name = Value::Symbol(self.format_name(template, parts)?.into(), None);
        let place = keywords.iter().find(|(keyword, _)| *keyword == "source");
        self.datum_to_syntax(context, name, place.map(|(_, place)| place), None)
    }

    /// `#f` unless `value` is a list, some of whose tails may be syntax.
    fn stx_to_list(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        let (elements, end) = value.unchain();
        let rest = match end {
            Value::Null => end,
            Value::Syntax(list) if list.is_list() => self.unwrap(list)?,
            _ => return Ok(Value::Boolean(false)),
        };
        self.chain(&elements, rest)
    }

    fn unique_name(&mut self, model: Option<&Value>, default: &str, mark: &str) -> Outcome<Symbol> {
        self.only_during_use()?;
        let base = match model {
            Some(Value::Symbol(name, _)) => name.as_str(),
            Some(Value::String(text)) => text,
            Some(Value::Syntax(syntax)) => match syntax.datum() {
                Datum::Identifier(name) => name.as_str(),
                _ => default,
            },
            _ => default,
        };
        let serial = self.cx.fresh_number();
        Ok(format!("{base}{mark}{serial}").into())
    }
}
