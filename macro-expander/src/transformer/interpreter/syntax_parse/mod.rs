//! `syntax-parse`: its clauses, directives and syntax classes.

mod compiler;
mod matcher;
mod pattern;

use super::environment::{Env, Role};
use super::eval::Step;
use super::value::{Static, Value};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::Symbol;
use crate::context::Failure;
use crate::syntax::Syntax;
use compiler::{Compiler, Options};
use matcher::Verdict;
use pattern::Pattern;
use std::cell::Cell;

/// A user's syntax class. Classes may name each other, so each part is worked out on demand.
pub struct Class<'a> {
    is_splicing: bool,
    formals: &'a Syntax,
    body: &'a [Syntax],
    env: Env<'a>,
    attributes: Cell<Option<&'a [(Symbol, usize)]>>,
    variants: Cell<Option<Variants<'a>>>,
}

#[derive(Clone, Copy)]
struct Variants<'a> {
    patterns: &'a [Pattern<'a>],
    commits: bool,
    delimits_cut: bool,
}

impl<'a> Machine<'a> {
    pub fn syntax_parse(
        &mut self,
        input: Value<'a>,
        operands: &'a [Syntax],
        env: Env<'a>,
    ) -> Outcome<Step<'a>> {
        let input = self.wrapped(input, None, self.span)?;
        let env = self.bind_as(env, input, Role::Subject, Value::Syntax(input));
        let (options, clauses) = self.options(operands)?;
        for clause in clauses {
            let parts = self.items(clause)?;
            let (pattern, body) = Compiler::new(self, &options, env).clause(parts)?;
            match self.parse(self.alloc(pattern), input, env)? {
                Verdict::Matched(env) => return self.body(body, env),
                Verdict::Failed => {}
                Verdict::FailedAfterCut => break,
            }
        }
        Err(Failure::BadSyntax)
    }

    /// The first half of `define/syntax-parse`.
    pub fn declare_attributes(&mut self, pattern: &'a Syntax, env: Env<'a>) -> Outcome<Env<'a>> {
        let pattern = Compiler::new(self, &Options::default(), env).pattern(pattern)?;
        let attributes = pattern.attributes().into_iter();
        Ok(attributes.fold(env, |env, it| self.declare(env, it.id, Role::Pattern(it.depth))))
    }

    pub fn define_by_parsing(
        &mut self,
        pattern: &'a Syntax,
        value: &'a Syntax,
        env: Env<'a>,
    ) -> Outcome<Env<'a>> {
        let pattern = Compiler::new(self, &Options::default(), env).pattern(pattern)?;
        let input = self.eval(value, env)?;
        let input = self.wrapped(input, None, value.span())?;
        match self.parse(self.alloc(pattern), input, env)? {
            Verdict::Matched(env) => Ok(env),
            _ => Err(Failure::BadSyntax),
        }
    }

    pub fn syntax_class(
        &self,
        is_splicing: bool,
        formals: &'a Syntax,
        body: &'a [Syntax],
        env: Env<'a>,
    ) -> Value<'a> {
        let (attributes, variants) = (Cell::new(None), Cell::new(None));
        let class = self.alloc(Class { is_splicing, formals, body, env, attributes, variants });
        Value::Static(self.alloc(Static::Class(class)))
    }

    /// The options at the front of `operands`, and what follows them.
    fn options(&mut self, mut operands: &'a [Syntax]) -> Outcome<(Options<'a>, &'a [Syntax])> {
        let mut options = Options::default();
        while let [option, rest @ ..] = operands
            && let Some(keyword) = option.keyword()
        {
            operands = rest;
            match keyword {
                "commit" => options.commits = true,
                "no-delimit-cut" => options.passes_cut = true,
                "opaque" | "track-literals" => {}
                _ => {
                    let (value, rest) = rest.split_first().ok_or(UNSUPPORTED)?;
                    operands = rest;
                    self.option(keyword, value, &mut options)?;
                }
            }
        }
        Ok((options, operands))
    }

    fn option(&mut self, name: &str, value: &'a Syntax, options: &mut Options<'a>) -> Outcome<()> {
        match name {
            "context" | "description" => {}
            "attributes" => options.attributes = Some(self.items(value)?),
            "literals" | "datum-literals" => {
                for entry in self.items(value)? {
                    let (id, meant) = match self.children(entry) {
                        [] => (entry, entry),
                        [id, meant] => (id, meant),
                        _ => return Err(UNSUPPORTED),
                    };
                    let pattern =
                        if name == "literals" { Pattern::Literal } else { Pattern::Datum };
                    options.literals.push((id, pattern(meant)));
                }
            }
            _ => return Err(UNSUPPORTED),
        }
        Ok(())
    }

    /// With `nested`, each variant also binds the attributes of the classes that it uses.
    fn compile_variants(&mut self, class: &Class<'a>, nested: bool) -> Outcome<Variants<'a>> {
        let (options, variants) = self.options(class.body)?;
        let mut patterns = Vec::new();
        for variant in variants {
            let parts = self.items(variant)?.get(1..).ok_or(UNSUPPORTED)?;
            let mut compiler = Compiler::new(self, &options, class.env);
            compiler.binds_nested = nested;
            let (pattern, []) = compiler.clause(parts)? else { return Err(UNSUPPORTED) };
            patterns.push(pattern);
        }
        let patterns = self.slice(&patterns);
        Ok(Variants { patterns, commits: options.commits, delimits_cut: !options.passes_cut })
    }

    fn variants(&mut self, class: &Class<'a>) -> Outcome<Variants<'a>> {
        let variants =
            class.variants.get().map_or_else(|| self.compile_variants(class, true), Ok)?;
        class.variants.set(Some(variants));
        Ok(variants)
    }

    /// Those declared, or else those that every variant binds.
    fn class_attributes(&mut self, class: &Class<'a>) -> Outcome<&'a [(Symbol, usize)]> {
        if let Some(attributes) = class.attributes.get() {
            return Ok(attributes);
        }
        let mut attributes = Vec::new();
        if let Some(declared) = self.options(class.body)?.0.attributes {
            for declaration in declared {
                let attribute = self.attribute(declaration)?;
                attributes.push((attribute.id.symbol().ok_or(UNSUPPORTED)?, attribute.depth));
            }
        } else {
            for (index, variant) in self.compile_variants(class, false)?.patterns.iter().enumerate()
            {
                let bound = variant.attributes().into_iter();
                let bound: Vec<_> =
                    bound.filter_map(|it| Some((it.id.symbol()?, it.depth))).collect();
                match index {
                    0 => attributes = bound,
                    _ => attributes.retain(|attribute| bound.contains(attribute)),
                }
            }
        }
        let attributes = self.slice(&attributes);
        class.attributes.set(Some(attributes));
        Ok(attributes)
    }

    /// `id` or `[id depth]`.
    fn attribute(&mut self, declaration: &'a Syntax) -> Outcome<pattern::Attribute<'a>> {
        Ok(match self.children(declaration) {
            [id, depth] => pattern::Attribute { id, depth: self.datum(depth)?.to_index()? },
            _ => pattern::Attribute { id: declaration, depth: 0 },
        })
    }
}
