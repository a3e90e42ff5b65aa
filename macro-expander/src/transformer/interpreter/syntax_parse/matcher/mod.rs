//! Matches `syntax-parse` patterns by backtracking. The goals and choices are kept on the heap, so
//! a long input needs no stack.

mod class;
mod repetition;

use super::super::environment::{Env, Role};
use super::super::value::Value;
use super::pattern::{Action, Attribute, ClassUse, Pattern};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::syntax::{Datum, Syntax};
use crate::transformer::pattern::{rebuild_list, same_datum};
use repetition::Repetition;

pub enum Verdict<'a> {
    Matched(Env<'a>),
    Failed,
    FailedAfterCut,
}

/// What is left of a list.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    list: &'a Syntax,
    items: &'a [Syntax],
    tail: Option<&'a Syntax>,
}

#[derive(Clone, Copy)]
struct State<'a> {
    goals: Option<&'a Goals<'a>>,
    cursor: Cursor<'a>,
    env: Env<'a>,
    /// How many choices a cut leaves. `None` if it also rules out the clauses that follow.
    barrier: Option<usize>,
}

struct Goals<'a>(Goal<'a>, Option<&'a Goals<'a>>);

#[derive(Clone, Copy)]
enum Goal<'a> {
    Match(&'a [Pattern<'a>]),
    /// The list must be at its end; matching goes on from this cursor.
    Leave(Cursor<'a>),
    Rewind(Cursor<'a>),
    /// Each pattern must match just what was taken since this cursor.
    Also(Cursor<'a>, &'a [Pattern<'a>]),
    /// Ends a region that a cut cannot leave, dropping all but `kept` choices.
    Undelimit {
        barrier: Option<usize>,
        kept: Option<usize>,
    },
    LeaveClass {
        class: &'a ClassUse<'a>,
        start: Cursor<'a>,
        env: Env<'a>,
    },
    /// This alternative matched, from a position with `remaining` terms left.
    Repeated {
        repetition: Repetition<'a>,
        alternative: usize,
        remaining: usize,
    },
    StopRepeating(Repetition<'a>),
}

impl<'a> Cursor<'a> {
    fn over(term: &'a Syntax) -> Self {
        Self { list: term, items: std::slice::from_ref(term), tail: None }
    }

    fn taken_since(self, start: Self) -> &'a [Syntax] {
        &start.items[..start.items.len().saturating_sub(self.items.len())]
    }
}

impl<'a> Machine<'a> {
    pub(super) fn parse(
        &mut self,
        pattern: &'a Pattern<'a>,
        term: &'a Syntax,
        env: Env<'a>,
    ) -> Outcome<Verdict<'a>> {
        self.nested(|machine| {
            let state = State { goals: None, cursor: Cursor::over(term), env, barrier: None };
            let mut matcher = Matcher { machine, state, choices: Vec::new(), has_cut: false };
            matcher.enter(state.cursor, std::slice::from_ref(pattern));
            matcher.run()
        })
    }
}

struct Matcher<'m, 'a> {
    machine: &'m mut Machine<'a>,
    state: State<'a>,
    /// Where to resume on failure, last first.
    choices: Vec<State<'a>>,
    has_cut: bool,
}

impl<'a> Matcher<'_, 'a> {
    fn run(&mut self) -> Outcome<Verdict<'a>> {
        while let Some(&Goals(goal, rest)) = self.state.goals {
            self.machine.fuel.burn(1)?;
            self.state.goals = rest;
            if self.pursue(goal)? {
                continue;
            }
            let Some(choice) = self.choices.pop() else {
                return Ok(if self.has_cut { Verdict::FailedAfterCut } else { Verdict::Failed });
            };
            self.state = choice;
        }
        Ok(Verdict::Matched(self.state.env))
    }

    fn push(&mut self, goal: Goal<'a>) {
        self.state.goals = Some(self.machine.alloc(Goals(goal, self.state.goals)));
    }

    fn push_match(&mut self, pattern: &'a Pattern<'a>) {
        self.push(Goal::Match(std::slice::from_ref(pattern)));
    }

    /// Leaves a choice to pursue `goals` instead. The choice left last is taken first.
    fn offer(&mut self, goals: &[Goal<'a>]) {
        let current = self.state;
        goals.iter().rev().for_each(|&goal| self.push(goal));
        self.choices.push(std::mem::replace(&mut self.state, current));
    }

    /// Offers `patterns` in order. The caller then fails, to take the first.
    fn offer_each(&mut self, patterns: &'a [Pattern<'a>]) {
        patterns.chunks(1).rev().for_each(|pattern| self.offer(&[Goal::Match(pattern)]));
    }

    /// `patterns` must take the whole of `cursor`.
    fn enter(&mut self, cursor: Cursor<'a>, patterns: &'a [Pattern<'a>]) {
        self.push(Goal::Leave(self.state.cursor));
        self.push(Goal::Match(patterns));
        self.state.cursor = cursor;
    }

    fn delimit(&mut self, commits: bool) {
        let kept = commits.then_some(self.choices.len());
        self.push(Goal::Undelimit { barrier: self.state.barrier, kept });
        self.state.barrier = Some(self.choices.len());
    }

    fn bind(&mut self, Attribute { id, depth }: Attribute<'a>, value: Value<'a>) {
        self.state.env = self.machine.bind_as(self.state.env, id, Role::Pattern(depth), value);
    }

    fn bind_term(&mut self, id: &'a Syntax, term: &'a Syntax) {
        self.bind(Attribute { id, depth: 0 }, Value::Syntax(term));
    }

    fn remainder(&mut self) -> Outcome<&'a Syntax> {
        let Cursor { list, items, tail } = self.state.cursor;
        self.machine.fuel.burn(items.len())?;
        Ok(self.machine.keep(rebuild_list(list, items.to_vec(), tail.cloned())))
    }

    fn pursue(&mut self, goal: Goal<'a>) -> Outcome<bool> {
        let cursor = self.state.cursor;
        match goal {
            Goal::Match([]) | Goal::Also(_, []) => {}
            Goal::Match([first, rest @ ..]) => {
                if !rest.is_empty() {
                    self.push(Goal::Match(rest));
                }
                return self.pattern(first);
            }
            Goal::Leave(outer) => {
                self.state.cursor = outer;
                return Ok(cursor.items.is_empty() && cursor.tail.is_none());
            }
            Goal::Rewind(start) => self.state.cursor = start,
            Goal::Also(start, [first, rest @ ..]) => {
                self.push(Goal::Also(start, rest));
                if let Pattern::Action(action) = first {
                    return self.action(*action);
                }
                let taken = Cursor { items: cursor.taken_since(start), tail: None, ..start };
                self.enter(taken, std::slice::from_ref(first));
            }
            Goal::Undelimit { barrier, kept } => {
                self.state.barrier = barrier;
                self.choices.truncate(kept.unwrap_or(usize::MAX));
            }
            Goal::LeaveClass { class, start, env } => self.leave_class(class, start, env)?,
            Goal::Repeated { repetition, alternative, remaining } => {
                self.count_turn(repetition, alternative, remaining)?;
                return Ok(false);
            }
            Goal::StopRepeating(repetition) => return self.stop_repeating(repetition),
        }
        Ok(true)
    }

    fn pattern(&mut self, pattern: &'a Pattern<'a>) -> Outcome<bool> {
        let cursor = self.state.cursor;
        match *pattern {
            Pattern::Sequence(patterns) => self.push(Goal::Match(patterns)),
            Pattern::Action(action) => return self.action(action),
            Pattern::Class(class) => return self.enter_class(class),
            Pattern::Rest(inner) => {
                let remainder = self.remainder()?;
                self.state.cursor = Cursor { items: &[], tail: None, ..cursor };
                self.enter(Cursor::over(remainder), std::slice::from_ref(inner));
            }
            Pattern::And(patterns) => {
                let first = patterns.iter().position(|it| !matches!(it, Pattern::Action(_)));
                let (now, later) = patterns.split_at(first.map_or(patterns.len(), |at| at + 1));
                self.push(Goal::Also(cursor, later));
                self.push(Goal::Match(now));
            }
            Pattern::Or(patterns) => {
                pattern
                    .attributes()
                    .into_iter()
                    .for_each(|it| self.bind(it, Value::Boolean(false)));
                self.offer_each(patterns);
                return Ok(false);
            }
            Pattern::Repeat(alternatives) => {
                self.start_repeating(alternatives);
                return Ok(false);
            }
            Pattern::Peek(inner) => {
                self.push(Goal::Rewind(cursor));
                self.push_match(inner);
            }
            Pattern::Commit(inner) | Pattern::DelimitCut(inner) => {
                self.delimit(matches!(pattern, Pattern::Commit(_)));
                self.push_match(inner);
            }
            _ => {
                let Some((term, items)) = cursor.items.split_first() else { return Ok(false) };
                self.state.cursor.items = items;
                return self.term(*pattern, term);
            }
        }
        Ok(true)
    }

    fn term(&mut self, pattern: Pattern<'a>, term: &'a Syntax) -> Outcome<bool> {
        match (pattern, term.datum()) {
            (Pattern::Any, _) => {}
            (Pattern::Variable(id), _) => self.bind_term(id, term),
            (Pattern::Literal(id), _) => {
                return Ok(term.is_identifier() && self.machine.cx.same_binding(term, id));
            }
            (Pattern::Datum(datum), _) => return same_datum(datum, term),
            (Pattern::BuiltIn(id, (predicate, wanted)), _) => {
                let is_atom = term.unscoped_children().is_empty();
                let datum = if is_atom { self.machine.unwrap(term)? } else { Value::Null };
                id.into_iter().for_each(|id| self.bind_term(id, term));
                return Ok(self.machine.primitive(predicate, &[datum], &[])?.is_true() == wanted);
            }
            (Pattern::Not(inner), _) => {
                let verdict = self.machine.parse(inner, term, self.state.env)?;
                return Ok(!matches!(verdict, Verdict::Matched(_)));
            }
            (Pattern::List(patterns), _) => {
                let (items, tail) = self.machine.items_and_end(term);
                self.enter(Cursor { list: term, items, tail }, patterns);
            }
            (Pattern::Vector(patterns), Datum::Vector(_)) => {
                let items = self.machine.children(term);
                self.enter(Cursor { list: term, items, tail: None }, patterns);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn action(&mut self, action: Action<'a>) -> Outcome<bool> {
        let env = self.state.env;
        match action {
            Action::Fail => return Ok(false),
            Action::Require(test, wanted) => return Ok(self.machine.test(test, env)? == wanted),
            Action::Cut => {
                self.has_cut |= self.state.barrier.is_none();
                self.choices.truncate(self.state.barrier.unwrap_or(0));
            }
            Action::Bind(attribute, value) => {
                let value = self.machine.eval(value, env)?;
                self.bind(attribute, value);
            }
            Action::Parse(pattern, code) => {
                let value = self.machine.eval(code, env)?;
                let term = self.machine.wrapped(value, None, code.span())?;
                self.enter(Cursor::over(term), std::slice::from_ref(pattern));
            }
            Action::Do(forms) => self.state.env = self.machine.definitions(forms, env)?,
            Action::All(actions) => self.push(Goal::Match(actions)),
        }
        Ok(true)
    }
}
