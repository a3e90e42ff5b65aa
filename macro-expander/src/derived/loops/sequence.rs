//! How each kind of sequence is walked, in the terms of Racket's `:do-in`.

use super::counting::container;
use crate::context::{Failure, Meaning};
use crate::derived::annotation::{Binder, formals, ids};
use crate::derived::use_site::{Use, items, mentions, pairs};
use crate::program::Number;
use crate::quasi::form;
use crate::syntax::{Datum, Syntax};
use crate::transformer::{Kind, Usage};
use std::slice;

/// How far users' sequence forms may expand into one another.
const MAX_DEPTH: u32 = 64;

/// The parts of one loop, in the order in which they run.
#[derive(Default)]
pub struct Iteration {
    /// `let` clauses for steps that are evaluated on every turn.
    pub step_thunks: Vec<Syntax>,
    /// `let-values` clauses.
    pub outer: Vec<Syntax>,
    pub checks: Vec<Syntax>,
    /// `let` clauses.
    pub positions: Vec<Syntax>,
    pub position_guards: Vec<Syntax>,
    /// `let-values` clauses.
    pub elements: Vec<Syntax>,
    pub pre_guards: Vec<Syntax>,
    pub post_guards: Vec<Syntax>,
    pub next_positions: Vec<Syntax>,
    /// Whether a sequence has just one element.
    pub runs_once: bool,
    /// Whether `next_positions` holds code of the user's.
    pub has_user_step: bool,
}

/// Gathers parallel clauses into one [`Iteration`].
pub struct Sequences<'s, 'u> {
    pub(super) u: &'s mut Use<'u>,
    /// Syntax whose names are bound around these clauses, unknown to the context.
    bound: &'s [Syntax],
    pub(super) iteration: Iteration,
    depth: u32,
}

pub fn integer(syntax: &Syntax) -> Option<i64> {
    match syntax.datum() {
        Datum::Number(Number::Integer(value)) => Some(*value),
        _ => None,
    }
}

pub fn is_boolean(syntax: &Syntax, value: bool) -> bool {
    matches!(syntax.datum(), Datum::Boolean(found) if *found == value)
}

impl<'s, 'u> Sequences<'s, 'u> {
    pub fn new(u: &'s mut Use<'u>, bound: &'s [Syntax]) -> Self {
        Self { u, bound, iteration: Iteration::default(), depth: 0 }
    }

    pub fn finish(self) -> Iteration {
        self.iteration
    }

    /// Adds `[id sequence]` or `[(id ...) sequence]`, and returns what it binds.
    pub fn add_clause(&mut self, clause: &Syntax) -> Result<Vec<Binder>, Failure> {
        let parts = items(clause)?;
        let (binders, rest) = match parts.split_first() {
            Some((names, rest)) if names.is_list() => {
                let binders = names.children().map(|name| self.u.formal(&name));
                (binders.collect::<Result<_, _>>()?, rest)
            }
            _ => self.u.binder(&parts).map(|(binder, rest)| (vec![binder], rest))?,
        };
        let [sequence] = rest else { return Err(Failure::BadSyntax) };
        self.add(&binders, sequence)?;
        Ok(binders)
    }

    fn add(&mut self, binders: &[Binder], sequence: &Syntax) -> Result<(), Failure> {
        if let ([binder], Some(0..)) = (binders, integer(sequence)) {
            self.range(binder, &self.u.integer(0), sequence, None, ["<", ">"]);
            return Ok(());
        }
        let parts = sequence.items().unwrap_or_default();
        let is_rebound = |head| self.bound.iter().any(|it| mentions(it, slice::from_ref(head)));
        let Some((head, operands)) = parts.split_first().filter(|(head, _)| !is_rebound(head))
        else {
            self.generic(binders, sequence);
            return Ok(());
        };
        match self.u.meaning(head) {
            Meaning::LibrarySyntax(name) | Meaning::LibraryValue(name)
                if self.specialized(name.as_str(), binders, head, operands)? =>
            {
                return Ok(());
            }
            Meaning::Macro(transformer)
                if matches!(transformer.kind(self.u.cx), Kind::Sequence) =>
            {
                let clause = form![sequence.span(); ({ids(binders)}) sequence];
                let expanded = self.u.cx.apply_transformer(&clause, &mut |cx, clause| {
                    transformer.apply(cx, Usage::SequenceClause, clause)
                });
                match expanded {
                    Ok(clause) if is_boolean(&clause, false) => {}
                    Ok(clause) => return self.add_expanded(&clause),
                    Err(Failure::Budget) => return Err(Failure::Budget),
                    Err(_) => {
                        self.unknown(binders, sequence);
                        return Ok(());
                    }
                }
            }
            _ => {}
        }
        self.generic(binders, sequence);
        Ok(())
    }

    fn add_expanded(&mut self, clause: &Syntax) -> Result<(), Failure> {
        if self.depth == MAX_DEPTH {
            return Err(Failure::Budget);
        }
        self.depth += 1;
        self.add_clause(clause)?;
        self.depth -= 1;
        Ok(())
    }

    /// Returns whether this use of the library's sequence `name` has a walk of its own.
    fn specialized(
        &mut self,
        name: &str,
        binders: &[Binder],
        head: &Syntax,
        operands: &[Syntax],
    ) -> Result<bool, Failure> {
        let span = self.u.span;
        match (name, binders, operands) {
            ("in-range" | "range", [binder], [end]) => {
                self.range(binder, &self.u.integer(0), end, None, ["<", ">"]);
            }
            ("in-range" | "range", [binder], [start, end] | [start, end, _]) => {
                self.range(binder, start, end, operands.get(2), ["<", ">"]);
            }
            (
                "in-inclusive-range" | "inclusive-range",
                [binder],
                [start, end] | [start, end, _],
            ) => {
                self.range(binder, start, end, operands.get(2), ["<=", ">="]);
            }
            ("in-naturals", [binder], [] | [_]) => self.naturals(binder, operands.first()),
            ("in-value", [binder], [value]) => {
                let value = self.evaluated(value);
                self.bind(slice::from_ref(binder), &value);
                self.iteration.runs_once = true;
            }
            ("in-indexed", [element, position], [sequence]) => {
                self.add(slice::from_ref(element), sequence)?;
                self.naturals(position, None);
            }
            ("in-parallel", ..) if binders.len() == operands.len() => {
                for (binder, sequence) in binders.iter().zip(operands) {
                    self.add(slice::from_ref(binder), sequence)?;
                }
            }
            ("values", [_], [sequence]) => self.add(binders, sequence)?,
            ("stop-before" | "stop-after", _, [sequence, stop]) => {
                self.add(binders, sequence)?;
                let guard = form![span; "not" (stop {ids(binders)})];
                match name {
                    "stop-before" => self.iteration.pre_guards.push(guard),
                    _ => self.iteration.post_guards.push(guard),
                }
            }
            (":do-in", ..) => self.do_in(operands)?,
            // Racket evaluates the fallback of `(in-hash table fallback)` on every turn.
            (_, _, [_, fallback]) if name.contains("-hash") && !self.u.is_atom(fallback) => {
                return Err(Failure::Unsupported);
            }
            (_, [binder], [whole, bounds @ ..]) if bounds.len() <= 3 => {
                let Some(container) = container(name) else { return Ok(false) };
                self.indexed(&container, binder, head, whole, bounds);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// An atom that holds the value which `value` has before the loop.
    pub(super) fn evaluated(&mut self, value: &Syntax) -> Syntax {
        if integer(value).is_some() {
            return value.clone();
        }
        let name = self.u.temporary("operand");
        self.iteration.outer.push(form![self.u.span; (name) value]);
        name
    }

    pub(super) fn counter(&mut self, start: &Syntax, step: &Syntax) -> Syntax {
        let position = self.u.temporary("position");
        self.iteration.positions.push(form![self.u.span; position start]);
        self.iteration.next_positions.push(form![self.u.span; "+" position step]);
        position
    }

    pub(super) fn bind(&mut self, binders: &[Binder], values: &Syntax) {
        self.iteration.elements.push(form![self.u.span; ({formals(binders)}) values]);
    }

    fn generic(&mut self, binders: &[Binder], sequence: &Syntax) {
        let span = self.u.span;
        let value = self.u.temporary("sequence");
        self.iteration.outer.push(form![span; (value) sequence]);
        let position = self.counter(&self.u.integer(0), &self.u.integer(1));
        self.iteration.position_guards.push(form![span; "#%sequence-more?" value position]);
        self.bind(binders, &form![span; "#%sequence-ref" value position]);
    }

    /// A user's sequence form that cannot be expanded: its operands may run on every turn, and it
    /// may assign the clause's variables.
    fn unknown(&mut self, binders: &[Binder], sequence: &Syntax) {
        let span = self.u.span;
        self.iteration.position_guards.push(self.u.unexpandable(slice::from_ref(sequence)));
        self.bind(binders, &form![span; "#%unknown"]);
        self.iteration.pre_guards.push(self.u.unexpandable(&ids(binders)));
    }

    fn do_in(&mut self, operands: &[Syntax]) -> Result<(), Failure> {
        let [outer, check, positions, position_guard, elements, pre_guard, post_guard, next] =
            operands
        else {
            return Err(Failure::Unsupported);
        };
        let (next, (names, _)) = (items(next)?, pairs(positions)?);
        if next.len() != names.len() {
            return Err(Failure::BadSyntax);
        }
        let guard = |test: &Syntax| (!is_boolean(test, true)).then(|| test.clone());
        let iteration = &mut self.iteration;
        iteration.outer.extend(items(outer)?);
        iteration.checks.push(check.clone());
        iteration.positions.extend(items(positions)?);
        iteration.position_guards.extend(guard(position_guard));
        iteration.elements.extend(items(elements)?);
        iteration.pre_guards.extend(guard(pre_guard));
        iteration.post_guards.extend(guard(post_guard));
        iteration.next_positions.extend(next);
        iteration.has_user_step = true;
        Ok(())
    }
}
