//! Closures and calls.

use super::environment::Env;
use super::eval::Step;
use super::value::{Lambda, Value};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::syntax::Syntax;
use smallvec::SmallVec;

/// Keyword arguments, each by its name without `#:`.
pub type Keywords<'k, 'a> = &'k [(&'static str, Value<'a>)];

struct Parameter<'a> {
    id: &'a Syntax,
    keyword: Option<&'static str>,
    default: Option<&'a Syntax>,
}

struct Formals<'a> {
    parameters: SmallVec<[Parameter<'a>; 4]>,
    rest: Option<&'a Syntax>,
}

impl Formals<'_> {
    fn accepts(&self, count: usize) -> bool {
        let positional = || self.parameters.iter().filter(|it| it.keyword.is_none());
        count >= positional().filter(|it| it.default.is_none()).count()
            && (self.rest.is_some() || count <= positional().count())
    }
}

impl<'a> Machine<'a> {
    pub fn closure(&mut self, clauses: &[Lambda<'a>], env: Env<'a>) -> Outcome<Value<'a>> {
        clauses.iter().try_for_each(|clause| self.check_stateless(clause.body, env))?;
        Ok(Value::Closure(self.slice(clauses), env))
    }

    pub fn application(
        &mut self,
        operator: Value<'a>,
        operands: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Step<'a>> {
        let (mut arguments, mut keywords) = (SmallVec::<[_; 4]>::new(), Vec::new());
        let mut operands = operands.iter();
        while let Some(operand) = operands.next() {
            match operand.keyword() {
                Some(keyword) => {
                    keywords.push((keyword, self.eval(operands.next().ok_or(UNSUPPORTED)?, env)?));
                }
                None => arguments.push(self.eval(operand, env)?),
            }
        }
        self.tail_call(operator, &arguments, &keywords)
    }

    pub fn call(&mut self, procedure: Value<'a>, arguments: &[Value<'a>]) -> Outcome<Value<'a>> {
        self.nested(|machine| match machine.tail_call(procedure, arguments, &[])? {
            Step::Done(value) => Ok(value),
            step => machine.finish(step),
        })
    }

    pub fn tail_call(
        &mut self,
        procedure: Value<'a>,
        arguments: &[Value<'a>],
        keywords: Keywords<'_, 'a>,
    ) -> Outcome<Step<'a>> {
        let value = match (procedure, arguments) {
            (Value::Closure(clauses, env), _) => {
                for clause in clauses {
                    if let Some(env) =
                        self.bind_arguments(clause.formals, arguments, keywords, env)?
                    {
                        return self.body(clause.body, env);
                    }
                }
                return Err(UNSUPPORTED);
            }
            (Value::Library(name), _) => self.primitive(name, arguments, keywords)?,
            _ if !keywords.is_empty() => return Err(UNSUPPORTED),
            (Value::Parser(name, form, env), &[input]) => {
                return self.run_parser(name, form, input, env);
            }
            (Value::Introducer(scope), [Value::Syntax(syntax)]) => {
                Value::Syntax(self.keep((*syntax).clone().with_scope(scope)))
            }
            (Value::StructOperation(operation), _) => {
                self.struct_operation(operation, arguments)?
            }
            (Value::Instance(instance), _) => self.call_instance(instance, arguments)?,
            _ => return Err(UNSUPPORTED),
        };
        Ok(Step::Done(value))
    }

    /// `procedure-arity-includes?`.
    pub fn accepts(&mut self, procedure: Value<'a>, count: usize) -> Outcome<bool> {
        match procedure {
            Value::Parser(..) => Ok(count == 1),
            Value::Closure([clause], _) => Ok(self.formals(clause.formals)?.accepts(count)),
            _ => Err(UNSUPPORTED),
        }
    }

    fn formals(&mut self, formals: &'a Syntax) -> Outcome<Formals<'a>> {
        let (items, rest) = self.items_and_end(formals);
        let mut parameters = SmallVec::new();
        let mut items = items.iter();
        while let Some(item) = items.next() {
            let keyword = item.keyword();
            let item = if keyword.is_some() { items.next().ok_or(UNSUPPORTED)? } else { item };
            parameters.push(match self.children(item) {
                [id, default] => Parameter { id, keyword, default: Some(default) },
                _ => Parameter { id: item, keyword, default: None },
            });
        }
        Ok(Formals { parameters, rest })
    }

    /// `None` if there are too few or too many.
    pub fn bind_arguments(
        &mut self,
        formals: &'a Syntax,
        arguments: &[Value<'a>],
        keywords: Keywords<'_, 'a>,
        mut env: Env<'a>,
    ) -> Outcome<Option<Env<'a>>> {
        let formals = self.formals(formals)?;
        let is_known = |name| formals.parameters.iter().any(|it| it.keyword == Some(name));
        if !formals.accepts(arguments.len()) || !keywords.iter().all(|&(name, _)| is_known(name)) {
            return Ok(None);
        }
        let mut arguments = arguments.iter();
        for parameter in &formals.parameters {
            let given = match parameter.keyword {
                Some(keyword) => keywords.iter().find(|it| it.0 == keyword).map(|it| it.1),
                None => arguments.next().copied(),
            };
            let value = match given {
                Some(value) => value,
                None => self.eval(parameter.default.ok_or(UNSUPPORTED)?, env)?,
            };
            env = self.bind(env, parameter.id, value)?;
        }
        let Some(rest) = formals.rest else { return Ok(Some(env)) };
        let remaining = self.list(arguments.as_slice())?;
        self.bind(env, rest, remaining).map(Some)
    }
}
