//! Evaluates expressions.

use super::environment::{Env, Name, Role};
use super::value::{Lambda, Static, Value};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::context::{Context, Failure, Phase};
use crate::scope::ScopeKind;
use crate::syntax::{Datum, Syntax};
use crate::transformer::Transformer;

/// A result, or the expression in tail position that gives it.
pub enum Step<'a> {
    Done(Value<'a>),
    Eval(&'a Syntax, Env<'a>),
}

impl<'a> Machine<'a> {
    pub fn eval(&mut self, code: &'a Syntax, env: Env<'a>) -> Outcome<Value<'a>> {
        self.finish(Step::Eval(code, env))
    }

    pub fn finish(&mut self, mut step: Step<'a>) -> Outcome<Value<'a>> {
        self.nested(|machine| {
            loop {
                match step {
                    Step::Done(value) => return Ok(value),
                    Step::Eval(code, env) => step = machine.step(code, env)?,
                }
                machine.fuel.burn(1)?;
            }
        })
    }

    pub fn test(&mut self, code: &'a Syntax, env: Env<'a>) -> Outcome<bool> {
        Ok(self.eval(code, env)?.is_true())
    }

    fn step(&mut self, code: &'a Syntax, env: Env<'a>) -> Outcome<Step<'a>> {
        if code.is_identifier() {
            return self.variable(code, env).map(Step::Done);
        }
        if !matches!(code.datum(), Datum::List(_) | Datum::Dotted(_)) {
            return self.datum(code).map(Step::Done);
        }
        let (head, operands) = self.items(code)?.split_first().ok_or(UNSUPPORTED)?;
        match self.name(env, head) {
            Name::Library(name) => self.library_form(name, code, operands, env),
            Name::Macro(transformer) => Ok(Step::Eval(self.expand(transformer, code)?, env)),
            _ => {
                let operator = self.eval(head, env)?;
                self.application(operator, operands, env)
            }
        }
    }

    fn variable(&mut self, id: &'a Syntax, env: Env<'a>) -> Outcome<Value<'a>> {
        match self.name(env, id) {
            Name::Local(binding) if matches!(binding.role, Role::Variable | Role::Shared) => {
                binding.value.get().ok_or(UNSUPPORTED)
            }
            Name::Global(global) => self.global(global),
            Name::Library("null" | "empty") => Ok(Value::Null),
            Name::Library(name @ ("true" | "false")) => Ok(Value::Boolean(name == "true")),
            Name::Library("this-syntax") => {
                let subject = env.bindings().find(|binding| binding.role == Role::Subject);
                subject.and_then(|binding| binding.value.get()).ok_or(UNSUPPORTED)
            }
            Name::Library(name) => Ok(Value::Library(name)),
            _ => Err(UNSUPPORTED),
        }
    }

    /// Expands a pattern macro that compile-time code itself uses.
    pub fn expand(&mut self, transformer: &Transformer, form: &Syntax) -> Outcome<&'a Syntax> {
        // Literals would be compared by their bindings at the wrong phase.
        let has_literals = transformer.source.child(1).is_some_and(|it| it.size() > 1);
        let rules = transformer.rules(self.cx).filter(|_| !has_literals).ok_or(UNSUPPORTED)?;
        let scope = self.cx.fresh_scope(ScopeKind::Introducer);
        self.macro_scopes.push(scope);
        self.fuel.burn(self.macro_scopes.len())?;
        let expansion = rules.apply(self.cx, &form.clone().with_scope(scope), self.fuel)?;
        Ok(self.keep(expansion.with_scope(scope)))
    }

    fn library_form(
        &mut self,
        name: &'static str,
        form: &'a Syntax,
        operands: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Step<'a>> {
        let value = match (name, operands) {
            ("quote", [datum]) => self.datum(datum)?,
            ("quasiquote", [datum]) => self.quasiquote(datum, env)?,
            ("lambda" | "λ" | "#%plain-lambda", [formals, body @ ..]) => {
                self.closure(&[Lambda { formals, body }], env)?
            }
            ("case-lambda", clauses) => {
                let clauses = clauses.iter().map(|clause| {
                    let (formals, body) = self.items(clause)?.split_first().ok_or(UNSUPPORTED)?;
                    Ok(Lambda { formals, body })
                });
                let clauses = clauses.collect::<Outcome<Vec<_>>>()?;
                self.closure(&clauses, env)?
            }
            ("if", [test, then, otherwise @ ..]) => {
                let branch = if self.test(test, env)? { Some(then) } else { otherwise.first() };
                return Ok(branch.map_or(Step::Done(Value::Void), |it| Step::Eval(it, env)));
            }
            ("when" | "unless", [test, body @ ..]) => {
                if self.test(test, env)? == (name == "when") {
                    return self.body(body, env);
                }
                Value::Void
            }
            ("and" | "or", []) => Value::Boolean(name == "and"),
            ("and" | "or", [tests @ .., last]) => {
                for test in tests {
                    let value = self.eval(test, env)?;
                    if value.is_true() == (name == "or") {
                        return Ok(Step::Done(value));
                    }
                }
                return Ok(Step::Eval(last, env));
            }
            ("cond", clauses) => return self.cond(clauses, env),
            ("case", [key, clauses @ ..]) => return self.case(key, clauses, env),
            ("begin" | "#%expression" | "with-disappeared-uses", body) => {
                return self.body(body, env);
            }
            ("begin0", [first, rest @ ..]) => {
                let value = self.eval(first, env)?;
                rest.iter().try_for_each(|code| self.eval(code, env).map(drop))?;
                value
            }
            ("parameterize", [bindings, body @ ..]) => {
                self.parameterize(bindings, env)?;
                return self.body(body, env);
            }
            ("set!", [id, value]) => {
                let binding = self.local(env, id).filter(|it| it.role == Role::Variable);
                binding.ok_or(UNSUPPORTED)?.value.set(Some(self.eval(value, env)?));
                Value::Void
            }
            ("let", [name, bindings, body @ ..]) if name.is_identifier() => {
                return self.named_let(name, bindings, body, env);
            }
            (
                "let" | "let*" | "letrec" | "let-values" | "let*-values" | "letrec-values",
                [bindings, body @ ..],
            ) => {
                let env = self.let_bindings(name, bindings, env)?;
                return self.body(body, env);
            }
            ("match", [subject, clauses @ ..]) => return self.match_form(subject, clauses, env),
            ("#%sequence-syntax", [expression, clause]) => {
                Value::Static(self.alloc(Static::Sequence { expression, clause }))
            }
            ("#%match-expander", [pattern, rest @ ..]) if rest.len() <= 1 => Value::Static(
                self.alloc(Static::MatchExpander { pattern, expression: rest.first() }),
            ),
            _ if name == "for" || name.starts_with("for/") || name.starts_with("for*") => {
                self.for_loop(name, operands, env)?
            }
            _ => match self.syntax_form(name, form, operands, env)? {
                Some(step) => return Ok(step),
                None => return self.library_call(name, form, operands, env),
            },
        };
        Ok(Step::Done(value))
    }

    fn library_call(
        &mut self,
        name: &'static str,
        form: &'a Syntax,
        operands: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Step<'a>> {
        match self.application(Value::Library(name), operands, env) {
            // An unknown form such as `with-handlers` might not have let the error through.
            Err(Failure::BadSyntax) if is_library_syntax(self.cx, form) => Err(UNSUPPORTED),
            step => step,
        }
    }

    /// Only the parameters that change nothing but error messages.
    fn parameterize(&mut self, bindings: &'a Syntax, env: Env<'a>) -> Outcome<()> {
        for (parameter, value) in self.pairs(bindings)? {
            if self.library(env, parameter) != "current-syntax-context" {
                return Err(UNSUPPORTED);
            }
            self.eval(value, env)?;
        }
        Ok(())
    }

    /// `else` or `=>`, which `mzscheme` leaves unbound.
    fn is_auxiliary(&self, id: &Syntax, spelling: &str, env: Env<'a>) -> bool {
        id.is_spelled(spelling) && self.local(env, id).is_none()
    }

    fn cond(&mut self, clauses: &'a [Syntax], env: Env<'a>) -> Outcome<Step<'a>> {
        for clause in clauses {
            let (test, body) = self.items(clause)?.split_first().ok_or(UNSUPPORTED)?;
            if self.is_auxiliary(test, "else", env) {
                return self.body(body, env);
            }
            let value = self.eval(test, env)?;
            match body {
                _ if !value.is_true() => {}
                [] => return Ok(Step::Done(value)),
                [arrow, receiver] if self.is_auxiliary(arrow, "=>", env) => {
                    let receiver = self.eval(receiver, env)?;
                    return self.call(receiver, &[value]).map(Step::Done);
                }
                _ => return self.body(body, env),
            }
        }
        Ok(Step::Done(Value::Void))
    }

    fn case(&mut self, key: &'a Syntax, clauses: &'a [Syntax], env: Env<'a>) -> Outcome<Step<'a>> {
        let key = self.eval(key, env)?;
        for clause in clauses {
            let (data, body) = self.items(clause)?.split_first().ok_or(UNSUPPORTED)?;
            if self.is_auxiliary(data, "else", env) {
                return self.body(body, env);
            }
            for datum in self.items(data)? {
                let datum = self.datum(datum)?;
                if self.equal(key, datum)? {
                    return self.body(body, env);
                }
            }
        }
        Ok(Step::Done(Value::Void))
    }

    fn quasiquote(&mut self, datum: &'a Syntax, env: Env<'a>) -> Outcome<Value<'a>> {
        let mut rest = self.children(datum);
        let mut end = Value::Null;
        match datum.datum() {
            Datum::List(_) | Datum::Vector(_) => {}
            Datum::Dotted(_) => {
                let (tail, items) = rest.split_last().ok_or(UNSUPPORTED)?;
                (rest, end) = (items, self.nested(|machine| machine.quasiquote(tail, env))?);
            }
            _ if rest.is_empty() => return self.datum(datum),
            _ => return Err(UNSUPPORTED),
        }
        let mut elements = Vec::new();
        while let [item, after @ ..] = rest {
            match (after, self.children(item)) {
                ([_], _) if item.is_spelled("quasiquote") => return Err(UNSUPPORTED),
                ([code], _) if item.is_spelled("unquote") && datum.is_list() => {
                    end = self.eval(code, env)?;
                    break;
                }
                (_, [head, code]) if head.is_spelled("unquote-splicing") => {
                    let spliced = self.eval(code, env)?;
                    if after.is_empty() && datum.is_list() {
                        end = spliced;
                    } else {
                        elements.extend(self.elements(spliced)?);
                    }
                }
                _ => elements.push(self.nested(|machine| machine.quasiquote(item, env))?),
            }
            rest = after;
        }
        match datum.datum() {
            Datum::Vector(_) => self.vector(&elements),
            _ => self.chain(&elements, end),
        }
    }
}

fn is_library_syntax(cx: &mut dyn Context, form: &Syntax) -> bool {
    let meaning = form.head().map(|head| cx.meaning(&head, Phase::Compile));
    matches!(meaning, Some(crate::context::Meaning::LibrarySyntax(_)))
}
