//! The `for` family.

use super::environment::Env;
use super::value::Value;
use super::{Machine, Outcome, UNSUPPORTED};
use crate::program::Number;
use crate::syntax::Syntax;
use std::ops::ControlFlow::{self, Break, Continue};

struct Loop<'a> {
    /// What follows the slash in the form's name.
    variety: &'static str,
    is_nested: bool,
    body: &'a [Syntax],
    /// Of `for/fold`, with their current values.
    accumulators: Vec<(&'a Syntax, Value<'a>)>,
    results: Vec<Value<'a>>,
}

impl<'a> Machine<'a> {
    pub fn for_loop(
        &mut self,
        name: &'static str,
        mut operands: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Value<'a>> {
        let variety = name.split_once('/').map_or("", |(_, variety)| variety);
        let (mut accumulators, mut result) = (Vec::new(), None);
        if let ("fold", [header, rest @ ..]) = (variety, operands) {
            operands = rest;
            let mut header = self.items(header)?;
            if let [before @ .., keyword, code] = header
                && keyword.keyword() == Some("result")
            {
                (header, result) = (before, Some(code));
            }
            for accumulator in header {
                let [id, initial] = self.items(accumulator)? else { return Err(UNSUPPORTED) };
                accumulators.push((id, self.eval(initial, env)?));
            }
        }
        let (clauses, body) = operands.split_first().ok_or(UNSUPPORTED)?;
        let clauses = self.items(clauses)?;
        let is_nested = name.starts_with("for*");
        let mut state = Loop { variety, is_nested, body, accumulators, results: Vec::new() };
        let _ = self.iterate(&mut state, clauses, env)?;
        let last = state.results.last().copied();
        match (variety, result) {
            ("", _) => Ok(Value::Void),
            ("list", _) => self.list(&state.results),
            ("vector", _) => self.vector(&state.results),
            ("hash" | "hasheq", _) => {
                let entries = state.results.iter().flat_map(|&entry| self.results(entry));
                self.primitive(variety, &entries.copied().collect::<Vec<_>>(), &[])
            }
            ("sum", _) => self.primitive("+", &state.results, &[]),
            ("and" | "or" | "first" | "last", _) => {
                Ok(last.unwrap_or(Value::Boolean(variety == "and")))
            }
            ("fold", Some(result)) => self.eval(result, self.with_accumulators(&state, env)?),
            ("fold", None) => {
                Ok(self.values(&state.accumulators.iter().map(|it| it.1).collect::<Vec<_>>()))
            }
            _ => Err(UNSUPPORTED),
        }
    }

    fn with_accumulators(&self, state: &Loop<'a>, env: Env<'a>) -> Outcome<Env<'a>> {
        state.accumulators.iter().try_fold(env, |env, &(id, value)| self.bind(env, id, value))
    }

    fn iterate(
        &mut self,
        state: &mut Loop<'a>,
        clauses: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<ControlFlow<()>> {
        if let [keyword, test, rest @ ..] = clauses
            && let Some(keyword) = keyword.keyword()
        {
            return match (keyword, self.test(test, env)?) {
                ("when", true) | ("unless" | "break", false) => {
                    self.nested(|machine| machine.iterate(state, rest, env))
                }
                ("when" | "unless", _) => Ok(Continue(())),
                ("break", _) => Ok(Break(())),
                _ => Err(UNSUPPORTED),
            };
        }
        let parallel = clauses.iter().take_while(|clause| clause.keyword().is_none()).count();
        let (group, rest) =
            clauses.split_at(parallel.min(if state.is_nested { 1 } else { parallel }));
        let mut sequences = Vec::new();
        for clause in group {
            let [ids, sequence] = self.items(clause)? else { return Err(UNSUPPORTED) };
            let ids = if ids.is_list() { self.children(ids) } else { std::slice::from_ref(ids) };
            // Whether the outermost sequences see the accumulators depends on Racket's version.
            if state.accumulators.iter().any(|(id, _)| mentions(sequence, id))
                && state.accumulators.iter().all(|(id, _)| {
                    self.local(env, id).is_none_or(|binding| !std::ptr::eq(binding.id, *id))
                })
            {
                return Err(UNSUPPORTED);
            }
            let sequence = self.eval(sequence, env)?;
            sequences.push((ids, self.start_sequence(sequence)?));
        }
        loop {
            let mut inner = self.with_accumulators(state, env)?;
            for (ids, position) in &mut sequences {
                let (element, next) = match *position {
                    Value::Pair(&pair) => pair,
                    Value::Null => return Ok(Continue(())),
                    number => (number, self.primitive("add1", &[number], &[])?),
                };
                (inner, *position) = (self.bind_values(inner, ids, element)?, next);
            }
            let flow = self.nested(|machine| match rest {
                [] => machine.turn(state, inner),
                _ => machine.iterate(state, rest, inner),
            })?;
            if flow.is_break() || sequences.is_empty() {
                return Ok(flow);
            }
        }
    }

    /// A list of the elements, or the number that an endless count starts from.
    fn start_sequence(&mut self, sequence: Value<'a>) -> Outcome<Value<'a>> {
        match sequence {
            Value::Sequence(start) => Ok(*start),
            Value::Null | Value::Pair(_) => self.elements(sequence).and(Ok(sequence)),
            Value::Vector(elements) => self.list(elements),
            Value::Number(Number::Integer(0..)) => self.primitive("range", &[sequence], &[]),
            _ => Err(UNSUPPORTED),
        }
    }

    fn turn(&mut self, state: &mut Loop<'a>, env: Env<'a>) -> Outcome<ControlFlow<()>> {
        let step = self.body(state.body, env)?;
        let value = self.finish(step)?;
        if state.variety == "fold" {
            let values = self.results(value);
            if values.len() != state.accumulators.len() {
                return Err(UNSUPPORTED);
            }
            state.accumulators.iter_mut().zip(values).for_each(|(slot, &value)| slot.1 = value);
        }
        state.results.push(value);
        Ok(match (state.variety, value.is_true()) {
            ("and", false) | ("or", true) | ("first", _) => Break(()),
            _ => Continue(()),
        })
    }
}

fn mentions(code: &Syntax, id: &Syntax) -> bool {
    code.symbol() == id.symbol() || code.unscoped_children().iter().any(|part| mentions(part, id))
}
