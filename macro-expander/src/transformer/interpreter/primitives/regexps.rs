//! Regular expressions on ASCII strings, in the notation that Racket and `regex-lite` share.

use super::{Machine, Outcome, UNSUPPORTED, Value};
use crate::reader;
use crate::syntax::Datum;
use regex_lite::{Captures, Regex};

impl<'a> Machine<'a> {
    pub(super) fn regexp_primitive(
        &mut self,
        name: &str,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        let &[pattern, Value::String(text), ref rest @ ..] = arguments else {
            return Err(UNSUPPORTED);
        };
        let pattern = translate(pattern).filter(|_| text.is_ascii()).ok_or(UNSUPPORTED)?;
        self.fuel.burn(pattern.len() * (text.len() + 1))?;
        let regex = Regex::new(&pattern).map_err(|_| UNSUPPORTED)?;
        match (name, rest) {
            ("regexp-match?", []) => Ok(Value::Boolean(regex.is_match(text))),
            ("regexp-match", []) => {
                let Some(groups) = regex.captures(text) else { return Ok(Value::Boolean(false)) };
                let group = |it: regex_lite::Match<'a>| Value::String(it.as_str());
                let groups = groups.iter().map(|it| it.map_or(Value::Boolean(false), group));
                self.list(&groups.collect::<Vec<_>>())
            }
            ("regexp-replace" | "regexp-replace*", [Value::String(insert)]) => {
                let limit = if name == "regexp-replace" { 1 } else { usize::MAX };
                if limit > 1 && regex.is_match("") {
                    return Err(UNSUPPORTED);
                }
                let (mut replaced, mut done) = (String::new(), 0);
                for groups in regex.captures_iter(text).take(limit) {
                    // The two differ on where to go on after an empty match.
                    let found = groups.get(0).filter(|it| limit == 1 || !it.is_empty());
                    let found = found.ok_or(UNSUPPORTED)?;
                    self.fuel.burn(insert.len() * (found.len() + 1))?;
                    replaced += &text[done..found.start()];
                    replaced += &substitute(insert, &groups).ok_or(UNSUPPORTED)?;
                    done = found.end();
                }
                self.string(&(replaced + &text[done..]))
            }
            _ => Err(UNSUPPORTED),
        }
    }
}

fn translate(pattern: Value) -> Option<String> {
    let literal = match pattern {
        Value::String(source) => return translate_source(source, false),
        Value::Opaque(literal) => literal,
        _ => return None,
    };
    let Datum::Other(written) = literal.datum() else { return None };
    let string = written.strip_prefix("#rx").or(written.strip_prefix("#px"))?;
    match reader::read(string, literal.span().file).ok()?.body.first()?.datum() {
        Datum::String(source) => translate_source(source, written.starts_with("#px")),
        _ => None,
    }
}

/// `None` for whatever the two engines might read or match differently.
fn translate_source(source: &str, is_perl: bool) -> Option<String> {
    // The engines keep different groups from a repetition that matches nothing.
    let is_risky = ["[:", "[]", "[^]", ")*", ")+", "{", "}"].iter().any(|it| source.contains(it));
    if is_risky || !source.is_ascii() || source.replace("(?:", "").contains("(?") {
        return None;
    }
    let (mut translated, mut in_set) = (String::from("(?s)"), false);
    let mut chars = source.chars();
    while let Some(char) = chars.next() {
        match char {
            '\\' if in_set && !is_perl => translated += r"\\",
            '\\' => match chars.next()? {
                class @ ('d' | 'D' | 'w' | 'W') if is_perl => translated.extend(['\\', class]),
                '<' | '>' => return None,
                escaped if escaped.is_ascii_punctuation() => translated.extend(['\\', escaped]),
                _ => return None,
            },
            '[' | '&' | '~' if in_set => translated.extend(['\\', char]),
            _ => {
                in_set = char == '[' || in_set && char != ']';
                translated.push(char);
            }
        }
    }
    Some(translated)
}

/// `insert`, with `&` and `\n` replaced by what they stand for.
fn substitute(insert: &str, groups: &Captures) -> Option<String> {
    let group = |index: u32| groups.get(index as usize).map_or("", |it| it.as_str());
    let mut text = String::new();
    let mut chars = insert.chars().peekable();
    while let Some(char) = chars.next() {
        match char {
            '&' => text += group(0),
            '\\' => {
                text += group(chars.next()?.to_digit(10)?);
                if chars.peek().is_some_and(char::is_ascii_digit) {
                    return None;
                }
            }
            _ => text.push(char),
        }
    }
    Some(text)
}
