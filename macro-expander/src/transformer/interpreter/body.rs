//! The `let` family and internal definitions.

use super::environment::{Env, Name, Role};
use super::eval::Step;
use super::value::{Lambda, Value};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::quasi::form;
use crate::syntax::Syntax;
use crate::transformer::lookup;
use crate::transformer::pattern::{Pattern, rebuild_list};

#[derive(Clone, Copy)]
enum Statement<'a> {
    Expression(&'a Syntax),
    Define(&'a [Syntax], &'a Syntax),
    /// `define/with-syntax`, with its pattern and value.
    WithSyntax(&'a Syntax, &'a Syntax),
    /// `define/syntax-parse`, likewise.
    Parse(&'a Syntax, &'a Syntax),
    /// `match-define`, likewise.
    Match(&'a Syntax, &'a Syntax),
    /// Binds its names as soon as it is met.
    Struct,
}

impl<'a> Machine<'a> {
    pub fn body(&mut self, forms: &'a [Syntax], env: Env<'a>) -> Outcome<Step<'a>> {
        if let [only] = forms {
            return Ok(Step::Eval(only, env));
        }
        let (statements, env) = self.scan(forms, env)?;
        let [before @ .., Statement::Expression(last)] = &statements[..] else {
            return Err(UNSUPPORTED);
        };
        before.iter().try_for_each(|&statement| self.execute(statement, env))?;
        Ok(Step::Eval(last, env))
    }

    /// Runs `forms` for the definitions among them.
    pub fn definitions(&mut self, forms: &'a [Syntax], env: Env<'a>) -> Outcome<Env<'a>> {
        let (statements, env) = self.scan(forms, env)?;
        statements.into_iter().try_for_each(|statement| self.execute(statement, env))?;
        Ok(env)
    }

    /// Declares what `forms` define, so that each sees the others.
    fn scan(
        &mut self,
        forms: &'a [Syntax],
        mut env: Env<'a>,
    ) -> Outcome<(Vec<Statement<'a>>, Env<'a>)> {
        let mut statements = Vec::with_capacity(forms.len());
        let mut pending: Vec<&'a Syntax> = forms.iter().rev().collect();
        while let Some(form) = pending.pop() {
            self.fuel.burn(1)?;
            let parts = if form.is_list() { self.children(form) } else { &[] };
            let name = match parts.first().map(|head| self.name(env, head)) {
                Some(Name::Macro(transformer)) => {
                    pending.push(self.expand(transformer, form)?);
                    continue;
                }
                Some(Name::Library(name)) => name,
                _ => "",
            };
            let statement = match (name, parts.get(1..).unwrap_or_default()) {
                ("begin", spliced) => {
                    pending.extend(spliced.iter().rev());
                    continue;
                }
                ("define", [header, body @ ..]) => self.define(header, body)?,
                ("define-values", [ids, value]) => Statement::Define(self.items(ids)?, value),
                ("define-syntax-class" | "define-splicing-syntax-class", _) => {
                    let rewritten = lookup(name).ok_or(UNSUPPORTED)?(self.cx, form)?;
                    let parts = self.children(self.keep(rewritten));
                    let [_, id, class] = parts else { return Err(UNSUPPORTED) };
                    Statement::Define(std::slice::from_ref(id), class)
                }
                ("define/with-syntax", [pattern, value]) => {
                    for variable in Pattern::compile(pattern, &[])?.variables {
                        let role = Role::Pattern(variable.depth);
                        env = self.declare(env, self.keep(variable.id), role);
                    }
                    Statement::WithSyntax(pattern, value)
                }
                ("define/syntax-parse", [pattern, value]) => {
                    env = self.declare_attributes(pattern, env)?;
                    Statement::Parse(pattern, value)
                }
                ("match-define", [pattern, value]) => {
                    for id in self.match_variables(pattern) {
                        env = self.declare(env, id, Role::Variable);
                    }
                    Statement::Match(pattern, value)
                }
                ("struct" | "define-struct", operands) => {
                    env = self.define_struct(name, operands, env)?;
                    Statement::Struct
                }
                _ => Statement::Expression(form),
            };
            if let Statement::Define(ids, _) = statement {
                env = ids.iter().fold(env, |env, id| self.declare(env, id, Role::Variable));
            }
            statements.push(statement);
        }
        Ok((statements, env))
    }

    fn define(&mut self, header: &'a Syntax, body: &'a [Syntax]) -> Outcome<Statement<'a>> {
        let (mut header, mut body) = (header, body);
        while let Some((items, tail)) = header.items_and_tail() {
            let formals = rebuild_list(header, items.get(1..).ok_or(UNSUPPORTED)?.to_vec(), tail);
            body = std::slice::from_ref(self.keep(form![header.span(); "lambda" formals body]));
            header = &self.children(header)[0];
        }
        let [value] = body else { return Err(UNSUPPORTED) };
        Ok(Statement::Define(std::slice::from_ref(header), value))
    }

    fn execute(&mut self, statement: Statement<'a>, env: Env<'a>) -> Outcome<()> {
        let bound = match statement {
            Statement::Struct => env,
            Statement::Expression(code) => return self.eval(code, env).map(drop),
            Statement::Define(ids, value) => {
                let values = self.eval(value, env)?;
                self.bind_values(env, ids, values)?
            }
            Statement::WithSyntax(pattern, value) => self.with_syntax(pattern, value, env, env)?,
            Statement::Parse(pattern, value) => self.define_by_parsing(pattern, value, env)?,
            Statement::Match(pattern, value) => {
                let value = self.eval(value, env)?;
                self.match_pattern(pattern, value, env, env)?.ok_or(UNSUPPORTED)?
            }
        };
        self.initialize(bound, env)
    }

    /// Gives the variables declared in `env` the values that `bound` adds to it.
    fn initialize(&self, bound: Env<'a>, env: Env<'a>) -> Outcome<()> {
        for binding in bound.since(env) {
            let declared = self.local(env, binding.id).ok_or(UNSUPPORTED)?;
            declared.value.set(declared.value.get().or(binding.value.get()));
        }
        Ok(())
    }

    pub fn let_bindings(
        &mut self,
        form: &str,
        bindings: &'a Syntax,
        outer: Env<'a>,
    ) -> Outcome<Env<'a>> {
        let mut clauses = Vec::new();
        for (ids, value) in self.pairs(bindings)? {
            let many = form.ends_with("-values");
            clauses.push((if many { self.items(ids)? } else { std::slice::from_ref(ids) }, value));
        }
        let mut env = outer;
        if form.starts_with("letrec") {
            for id in clauses.iter().flat_map(|&(ids, _)| ids) {
                env = self.declare(env, id, Role::Variable);
            }
            for (ids, value) in clauses {
                self.execute(Statement::Define(ids, value), env)?;
            }
            return Ok(env);
        }
        for (ids, value) in clauses {
            let values = self.eval(value, if form.starts_with("let*") { env } else { outer })?;
            env = self.bind_values(env, ids, values)?;
        }
        Ok(env)
    }

    pub fn named_let(
        &mut self,
        name: &'a Syntax,
        bindings: &'a Syntax,
        body: &'a [Syntax],
        outer: Env<'a>,
    ) -> Outcome<Step<'a>> {
        let (mut ids, mut arguments) = (Vec::new(), Vec::new());
        for (id, value) in self.pairs(bindings)? {
            ids.push(id.clone());
            arguments.push(self.eval(value, outer)?);
        }
        let env = self.declare(outer, name, Role::Variable);
        let formals = self.keep(Syntax::list(ids, bindings.span()));
        let procedure: Value = self.closure(&[Lambda { formals, body }], env)?;
        self.initialize(self.bind(env, name, procedure)?, env)?;
        self.tail_call(procedure, &arguments, &[])
    }
}
