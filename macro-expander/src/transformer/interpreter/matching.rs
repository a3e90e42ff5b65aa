//! `match` in compile-time code, on its simple patterns.

use super::environment::{Env, Name};
use super::eval::Step;
use super::value::Value;
use super::{Machine, Outcome, UNSUPPORTED};
use crate::syntax::Syntax;

impl<'a> Machine<'a> {
    pub fn match_form(
        &mut self,
        subject: &'a Syntax,
        clauses: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Step<'a>> {
        let subject = self.eval(subject, env)?;
        for clause in clauses {
            let (pattern, body) = self.items(clause)?.split_first().ok_or(UNSUPPORTED)?;
            let Some(env) = self.match_pattern(pattern, subject, env, env)? else { continue };
            match body {
                [keyword, test, body @ ..] if keyword.keyword() == Some("when") => {
                    if self.test(test, env)? {
                        return self.body(body, env);
                    }
                }
                _ => return self.body(body, env),
            }
        }
        Err(UNSUPPORTED)
    }

    pub fn match_variables(&mut self, pattern: &'a Syntax) -> Vec<&'a Syntax> {
        let parts = match self.children(pattern) {
            [] if pattern.is_identifier() && !is_ellipsis(pattern) && !pattern.is_spelled("_") => {
                return vec![pattern];
            }
            [head, _, rest @ ..] if ["?", "app", "quote"].iter().any(|it| head.is_spelled(it)) => {
                rest
            }
            [_, rest @ ..] => rest,
            [] => &[],
        };
        parts.iter().flat_map(|part| self.match_variables(part)).collect()
    }

    /// `outer` is what was in scope before the whole pattern.
    pub fn match_pattern(
        &mut self,
        pattern: &'a Syntax,
        value: Value<'a>,
        outer: Env<'a>,
        env: Env<'a>,
    ) -> Outcome<Option<Env<'a>>> {
        if pattern.is_spelled("_") {
            return Ok(Some(env));
        }
        if pattern.is_identifier() {
            let is_repeated = env.since(outer).any(|binding| binding.id.binds_same(pattern));
            if is_repeated || is_ellipsis(pattern) {
                return Err(UNSUPPORTED);
            }
            return self.bind(env, pattern, value).map(Some);
        }
        let Some((head, operands)) = self.children(pattern).split_first() else {
            let literal = self.datum(pattern)?;
            return Ok(self.equal(literal, value)?.then_some(env));
        };
        if !pattern.is_list() || matches!(self.name(outer, head), Name::Macro(_)) {
            return Err(UNSUPPORTED);
        }
        let each = |machine: &mut Self, patterns: &'a [Syntax], values: &[Value<'a>]| {
            machine.nested(|machine| machine.match_each(patterns, values, outer, env))
        };
        match (head.symbol().map_or("", |name| name.as_str()), operands, value) {
            ("quote", [datum], _) => {
                let literal = self.datum(datum)?;
                Ok(self.equal(literal, value)?.then_some(env))
            }
            (_, _, Value::Library(_) | Value::Opaque(_)) => Err(UNSUPPORTED),
            ("cons", [_, _], Value::Pair(&(first, rest))) => each(self, operands, &[first, rest]),
            ("vector", _, Value::Vector(elements)) => each(self, operands, elements),
            ("cons" | "vector", _, _) => Ok(None),
            ("list", _, _) => match value.unchain() {
                (elements, Value::Null) => each(self, operands, &elements),
                _ => Ok(None),
            },
            ("list*" | "list-rest", [front @ .., _], _) if !front.iter().any(is_ellipsis) => {
                let (mut parts, mut rest) = (Vec::new(), value);
                for _ in front {
                    let Value::Pair(pair) = rest else { return Ok(None) };
                    parts.push(pair.0);
                    rest = pair.1;
                }
                parts.push(rest);
                each(self, operands, &parts)
            }
            ("and", _, _) => each(self, operands, &vec![value; operands.len()]),
            ("?", [predicate, rest @ ..], _) => {
                let predicate = self.eval(predicate, env)?;
                if !self.call(predicate, &[value])?.is_true() {
                    return Ok(None);
                }
                each(self, rest, &vec![value; rest.len()])
            }
            ("app", [procedure, rest @ ..], _) => {
                let procedure = self.eval(procedure, env)?;
                let results = self.call(procedure, &[value])?;
                each(self, rest, self.results(results))
            }
            // With variables, Racket would come back for the other alternatives.
            (name @ ("or" | "not"), _, _) if self.match_variables(pattern).is_empty() => {
                for operand in operands {
                    if each(self, std::slice::from_ref(operand), &[value])?.is_some() {
                        return Ok((name == "or").then_some(env));
                    }
                }
                Ok((name == "not").then_some(env))
            }
            _ => Err(UNSUPPORTED),
        }
    }

    /// The last pattern may be a variable with an ellipsis.
    fn match_each(
        &mut self,
        patterns: &'a [Syntax],
        values: &[Value<'a>],
        outer: Env<'a>,
        mut env: Env<'a>,
    ) -> Outcome<Option<Env<'a>>> {
        self.fuel.burn(values.len())?;
        let (fixed, rest) = match patterns {
            [fixed @ .., rest, dots] if rest.is_identifier() && dots.is_spelled("...") => {
                (fixed, Some(rest))
            }
            _ => (patterns, None),
        };
        if fixed.iter().any(is_ellipsis) {
            return Err(UNSUPPORTED);
        }
        if values.len() < fixed.len() || rest.is_none() && values.len() > fixed.len() {
            return Ok(None);
        }
        for (pattern, &value) in fixed.iter().zip(values) {
            let Some(inner) = self.match_pattern(pattern, value, outer, env)? else {
                return Ok(None);
            };
            env = inner;
        }
        let Some(rest) = rest else { return Ok(Some(env)) };
        let remaining = self.list(&values[fixed.len()..])?;
        self.match_pattern(rest, remaining, outer, env)
    }
}

fn is_ellipsis(pattern: &Syntax) -> bool {
    pattern.symbol().is_some_and(|name| name.starts_with("..") || name.starts_with("__"))
}
