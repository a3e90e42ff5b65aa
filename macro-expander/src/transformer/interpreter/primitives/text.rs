//! Strings, symbols and keywords.

use super::{Machine, Outcome, UNSUPPORTED, Value};
use crate::program::Number;

impl<'a> Machine<'a> {
    pub(super) fn text_primitive(
        &mut self,
        name: &'static str,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        let text = match (name, arguments) {
            ("symbol->string", [Value::Symbol(name, _)])
            | ("keyword->string", [Value::Keyword(name)]) => {
                return Ok(Value::String(name.as_str()));
            }
            ("string->symbol", &[Value::String(text)]) => {
                return Ok(Value::Symbol(text.into(), None));
            }
            ("string->keyword", &[Value::String(text)]) => return Ok(Value::Keyword(text.into())),
            ("string-length", [Value::String(text)]) => {
                return Ok(Value::count(text.chars().count()));
            }
            ("string-ref", [Value::String(text), index]) => {
                return text.chars().nth(index.to_index()?).map(Value::Char).ok_or(UNSUPPORTED);
            }
            ("string->list", [Value::String(text)]) => {
                return self.list(&text.chars().map(Value::Char).collect::<Vec<_>>());
            }
            ("char->integer", &[Value::Char(char)]) => return Ok(Value::count(char as usize)),
            ("string<?", [Value::String(a), Value::String(b)]) => return Ok(Value::Boolean(a < b)),
            ("symbol<?", [Value::Symbol(a, _), Value::Symbol(b, _)])
            | ("keyword<?", [Value::Keyword(a), Value::Keyword(b)]) => {
                return Ok(Value::Boolean(a.as_str() < b.as_str()));
            }
            ("string-prefix?", [Value::String(text), Value::String(part)]) => {
                return Ok(Value::Boolean(text.starts_with(part)));
            }
            ("string-suffix?", [Value::String(text), Value::String(part)]) => {
                return Ok(Value::Boolean(text.ends_with(part)));
            }
            ("format-symbol", [Value::String(template), rest @ ..]) => {
                return Ok(Value::Symbol(self.format_name(template, rest)?.into(), None));
            }
            ("format", [Value::String(template), rest @ ..]) => self.format(template, rest)?,
            ("number->string", [number]) => number.to_integer()?.to_string(),
            ("string-append", _) => {
                arguments.iter().try_for_each(|text| text.string().map(drop))?;
                self.concatenate(arguments)?
            }
            ("~a" | "string", _) => self.concatenate(arguments)?,
            ("list->string", &[list]) => {
                let chars = self.elements(list)?;
                self.concatenate(&chars)?
            }
            ("string-upcase", [Value::String(text)]) if text.is_ascii() => text.to_uppercase(),
            ("string-downcase", [Value::String(text)]) if text.is_ascii() => text.to_lowercase(),
            ("substring", [Value::String(text), start, end @ ..]) => {
                let chars: Vec<char> = text.chars().collect();
                let end = end.first().map_or(Ok(chars.len()), |end| end.to_index())?;
                chars.get(start.to_index()?..end).ok_or(UNSUPPORTED)?.iter().collect()
            }
            _ => return self.table_primitive(name, arguments),
        };
        self.string(&text)
    }

    fn concatenate(&mut self, values: &[Value<'a>]) -> Outcome<String> {
        let mut text = String::new();
        values.iter().try_for_each(|&value| self.display(value, &mut text))?;
        Ok(text)
    }

    /// As `format-id` does: an argument may be wrapped as syntax.
    pub(super) fn format_name(&mut self, template: &str, parts: &[Value<'a>]) -> Outcome<String> {
        let parts = parts.iter().map(|&part| part.syntax().map_or(Ok(part), |it| self.unwrap(it)));
        let parts = parts.collect::<Outcome<Vec<_>>>()?;
        self.format(template, &parts)
    }

    fn format(&mut self, template: &str, arguments: &[Value<'a>]) -> Outcome<String> {
        let (mut text, mut arguments, mut chars) =
            (String::new(), arguments.iter(), template.chars());
        while let Some(char) = chars.next() {
            if char != '~' {
                text.push(char);
                continue;
            }
            match chars.next().ok_or(UNSUPPORTED)? {
                '~' => text.push('~'),
                'n' | '%' => text.push('\n'),
                directive => match (directive, *arguments.next().ok_or(UNSUPPORTED)?) {
                    ('a' | 'A', value) => self.display(value, &mut text)?,
                    ('s', value) if writes_as_displayed(value) => self.display(value, &mut text)?,
                    _ => return Err(UNSUPPORTED),
                },
            }
        }
        if arguments.next().is_some() { Err(UNSUPPORTED) } else { Ok(text) }
    }

    fn display(&mut self, value: Value<'a>, text: &mut String) -> Outcome<()> {
        let before = text.len();
        match value {
            Value::String(string) => text.push_str(string),
            Value::Symbol(name, _) => text.push_str(&name),
            Value::Keyword(name) => text.extend(["#:", &name]),
            Value::Char(char) => text.push(char),
            Value::Boolean(value) => text.push_str(if value { "#t" } else { "#f" }),
            Value::Null | Value::Pair(_) => {
                text.push('(');
                for (index, element) in self.elements(value)?.into_iter().enumerate() {
                    text.extend((index > 0).then_some(' '));
                    self.nested(|machine| machine.display(element, text))?;
                }
                text.push(')');
            }
            _ => text.push_str(&value.to_integer()?.to_string()),
        }
        self.fuel.burn(text.len() - before)
    }
}

fn writes_as_displayed(value: Value) -> bool {
    match value {
        Value::Symbol(name, _) => {
            name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name
                    .chars()
                    .all(|char| char.is_ascii_alphanumeric() || "-_!?*/<>=:".contains(char))
        }
        _ => matches!(value, Value::Number(Number::Integer(_))),
    }
}
