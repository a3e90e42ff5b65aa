//! `syntax-case`, `with-syntax` and templates.

use super::environment::{Env, Role};
use super::eval::Step;
use super::value::Value;
use super::{Machine, Outcome, UNSUPPORTED};
use crate::context::{Failure, Meaning, Phase};
use crate::syntax::Syntax;
use crate::transformer::library_name;
use crate::transformer::pattern::{Match, Pattern};
use crate::transformer::rules::without_name;
use crate::transformer::template::{Surroundings, Template};

impl<'a> Machine<'a> {
    /// `None` if `name` is not a form that takes syntax apart or builds it.
    pub fn syntax_form(
        &mut self,
        name: &'static str,
        form: &'a Syntax,
        operands: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Option<Step<'a>>> {
        let quasi = name.starts_with("quasi");
        let value = match (name, operands) {
            ("quote-syntax", [syntax]) => Value::Syntax(syntax),
            ("syntax" | "quasisyntax", [template]) => self.template(template, quasi, None, env)?,
            ("syntax/loc" | "quasisyntax/loc", [place, template]) => {
                let place = self.eval(place, env)?.syntax().ok();
                self.template(template, quasi, place, env)?
            }
            ("syntax-case", [input, literals, clauses @ ..]) => {
                let input = self.eval_to_syntax(input, env)?;
                return self.syntax_case(input, literals, None, clauses, env).map(Some);
            }
            ("syntax-case*", [input, literals, comparison, clauses @ ..]) => {
                let input = self.eval_to_syntax(input, env)?;
                let comparison = Some(self.eval(comparison, env)?);
                return self.syntax_case(input, literals, comparison, clauses, env).map(Some);
            }
            ("with-syntax" | "with-syntax*", [bindings, body @ ..]) => {
                let mut inner = env;
                for (pattern, value) in self.pairs(bindings)? {
                    let seen = if name == "with-syntax*" { inner } else { env };
                    inner = self.with_syntax(pattern, value, seen, inner)?;
                }
                return self.body(body, inner).map(Some);
            }
            ("syntax-rules" | "syntax-id-rules" | "syntax-parser", _) => {
                self.check_stateless(operands, env)?;
                Value::Parser(name, form, env)
            }
            ("syntax-parse", [input, rest @ ..]) => {
                let input = self.eval(input, env)?;
                return self.syntax_parse(input, rest, env).map(Some);
            }
            ("attribute", [id]) => {
                let binding = self.local(env, id).filter(|it| matches!(it.role, Role::Pattern(_)));
                binding.and_then(|binding| binding.value.get()).ok_or(UNSUPPORTED)?
            }
            ("#%syntax-class" | "#%splicing-syntax-class", [formals, body @ ..]) => {
                self.check_stateless(body, env)?;
                self.syntax_class(name == "#%splicing-syntax-class", formals, body, env)
            }
            _ => return Ok(None),
        };
        Ok(Some(Step::Done(value)))
    }

    pub fn run_parser(
        &mut self,
        name: &str,
        form: &'a Syntax,
        input: Value<'a>,
        env: Env<'a>,
    ) -> Outcome<Step<'a>> {
        let operands = &self.items(form)?[1..];
        if name == "syntax-parser" {
            return self.syntax_parse(input, operands, env);
        }
        let (literals, clauses) = operands.split_first().ok_or(UNSUPPORTED)?;
        let (input, literals) = (input.syntax()?, self.items(literals)?);
        for clause in clauses {
            let [pattern, template] = self.items(clause)? else { return Err(UNSUPPORTED) };
            let pattern = if name == "syntax-rules" { &without_name(pattern)? } else { pattern };
            if let Some(env) = self.destructure(pattern, literals, None, input, env)? {
                return self.template(template, false, Some(input), env).map(Step::Done);
            }
        }
        Err(Failure::BadSyntax)
    }

    /// A plain value takes the scopes of the expression that gave it.
    fn eval_to_syntax(&mut self, code: &'a Syntax, env: Env<'a>) -> Outcome<&'a Syntax> {
        let value = self.eval(code, env)?;
        self.wrapped(value, Some(code), code.span())
    }

    fn syntax_case(
        &mut self,
        input: &'a Syntax,
        literals: &'a Syntax,
        comparison: Option<Value<'a>>,
        clauses: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Step<'a>> {
        let literals = self.items(literals)?;
        for clause in clauses {
            let (pattern, fender, result) = match self.items(clause)? {
                [pattern, result] => (pattern, None, result),
                [pattern, fender, result] => (pattern, Some(fender), result),
                _ => return Err(UNSUPPORTED),
            };
            if let Some(env) = self.destructure(pattern, literals, comparison, input, env)?
                && fender.map_or(Ok(true), |fender| self.test(fender, env))?
            {
                return Ok(Step::Eval(result, env));
            }
        }
        Err(Failure::BadSyntax)
    }

    /// Evaluates `value` in `seen`, and adds the variables of `pattern` to `env`.
    pub fn with_syntax(
        &mut self,
        pattern: &Syntax,
        value: &'a Syntax,
        seen: Env<'a>,
        env: Env<'a>,
    ) -> Outcome<Env<'a>> {
        let input = self.eval_to_syntax(value, seen)?;
        self.destructure(pattern, &[], None, input, env)?.ok_or(Failure::BadSyntax)
    }

    fn destructure(
        &mut self,
        pattern: &Syntax,
        literals: &[Syntax],
        comparison: Option<Value<'a>>,
        input: &Syntax,
        mut env: Env<'a>,
    ) -> Outcome<Option<Env<'a>>> {
        self.fuel.burn(pattern.size() as usize + input.unscoped_children().len())?;
        let pattern = Pattern::compile(pattern, literals)?;
        let matches = match comparison {
            None => pattern.matches(self.cx, input)?,
            Some(comparison) => pattern.matches_by(input, &mut |id, literal| {
                let ids = [id, literal].map(|id| Value::Syntax(self.keep(id.clone())));
                Ok(self.call(comparison, &ids)?.is_true())
            })?,
        };
        let Some(matches) = matches else { return Ok(None) };
        for (variable, found) in pattern.variables.into_iter().zip(matches) {
            let value = self.match_as_value(found)?;
            env = self.bind_as(env, self.keep(variable.id), Role::Pattern(variable.depth), value);
        }
        Ok(Some(env))
    }

    fn match_as_value(&mut self, found: Match) -> Outcome<Value<'a>> {
        match found {
            Match::One(syntax) => Ok(Value::Syntax(self.keep(syntax))),
            Match::Absent => Ok(Value::Boolean(false)),
            Match::Many(all) => {
                let all = all.into_iter().map(|found| self.match_as_value(found));
                let all = all.collect::<Outcome<Vec<_>>>()?;
                self.list(&all)
            }
        }
    }

    fn value_as_match(&mut self, value: Value<'a>, depth: usize) -> Outcome<Match> {
        match (value, depth) {
            (Value::Boolean(false), _) => Ok(Match::Absent),
            (_, 0) => Ok(Match::One(value.syntax()?.clone())),
            _ => {
                let all = self.elements(value)?.into_iter();
                let all =
                    all.map(|it| self.nested(|machine| machine.value_as_match(it, depth - 1)));
                all.collect::<Outcome<_>>().map(Match::Many)
            }
        }
    }

    fn template(
        &mut self,
        source: &'a Syntax,
        quasi: bool,
        place: Option<&Syntax>,
        env: Env<'a>,
    ) -> Outcome<Value<'a>> {
        if let Some(binding) = self.local(env, source).filter(|it| it.role == Role::Pattern(0)) {
            return binding.value.get().ok_or(UNSUPPORTED)?.syntax().map(Value::Syntax);
        }
        self.fuel.burn(source.size() as usize)?;
        let mut site = Site { machine: self, env, matches: Vec::new(), variables: Vec::new() };
        let template = Template::compile(source, quasi, &mut site)?;
        let filled = template.fill(&site.matches, site.machine.fuel)?;
        Ok(Value::Syntax(self.keep(match place {
            Some(place) => template.relocate(filled, place),
            None => filled,
        })))
    }
}

/// Where a template is evaluated.
struct Site<'m, 'a> {
    machine: &'m mut Machine<'a>,
    env: Env<'a>,
    matches: Vec<Match>,
    /// The binder and index of each pattern variable met so far.
    variables: Vec<(&'a Syntax, usize)>,
}

impl Surroundings for Site<'_, '_> {
    fn variable(&mut self, id: &Syntax) -> Outcome<Option<(usize, usize)>> {
        let Some(binding) = self.machine.local(self.env, id) else {
            // It may be a pattern variable or metafunction defined at module level.
            let is_unknown =
                matches!(self.machine.cx.meaning(id, Phase::Compile), Meaning::Unknown);
            return if is_unknown { Err(UNSUPPORTED) } else { Ok(None) };
        };
        let Role::Pattern(depth) = binding.role else { return Ok(None) };
        if let Some(&(_, index)) = self.variables.iter().find(|it| std::ptr::eq(it.0, binding.id)) {
            return Ok(Some((index, depth)));
        }
        let value = binding.value.get().ok_or(UNSUPPORTED)?;
        self.variables.push((binding.id, self.matches.len()));
        self.matches.push(self.machine.value_as_match(value, depth)?);
        Ok(Some((self.matches.len() - 1, depth)))
    }

    fn is_library(&mut self, id: &Syntax) -> bool {
        library_name(self.machine.cx, id).is_some()
    }

    fn unsyntax(&mut self, expression: &Syntax) -> Outcome<usize> {
        let expression = self.machine.keep(expression.clone());
        self.matches.push(Match::One(self.machine.eval_to_syntax(expression, self.env)?.clone()));
        Ok(self.matches.len() - 1)
    }
}
