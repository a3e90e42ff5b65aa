//! Matches `syntax-parse` patterns by backtracking. The goals and choices are kept on the heap, so
//! a long input needs no stack.

use super::super::environment::{Env, Role};
use super::super::value::Value;
use super::pattern::{Action, Alternative, Attribute, ClassUse, Pattern};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::syntax::{Datum, Syntax};
use crate::transformer::pattern::{rebuild_list, same_datum};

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

#[derive(Clone, Copy)]
struct Repetition<'a> {
    alternatives: &'a [Alternative<'a>],
    env: Env<'a>,
    latest: Option<&'a Turn<'a>>,
}

struct Turn<'a> {
    alternative: usize,
    env: Env<'a>,
    previous: Option<&'a Turn<'a>>,
}

impl<'a> Repetition<'a> {
    /// The bindings of each match of an alternative, latest first.
    fn turns(self, alternative: usize) -> impl Iterator<Item = Env<'a>> {
        let all = std::iter::successors(self.latest, |turn| turn.previous);
        all.filter(move |turn| turn.alternative == alternative).map(|turn| turn.env)
    }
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
                if cursor.items.len() == remaining {
                    return Err(UNSUPPORTED);
                }
                let is_single = repetition.alternatives[alternative].is_single;
                if !is_single || repetition.turns(alternative).next().is_none() {
                    let turn =
                        Turn { alternative, env: self.state.env, previous: repetition.latest };
                    self.repeat(Repetition {
                        latest: Some(self.machine.alloc(turn)),
                        ..repetition
                    });
                }
                return Ok(false);
            }
            Goal::StopRepeating(repetition) => return self.stop_repeating(repetition),
        }
        Ok(true)
    }

    fn pattern(&mut self, pattern: &'a Pattern<'a>) -> Outcome<bool> {
        let State { cursor, env, .. } = self.state;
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
                self.repeat(Repetition { alternatives, env, latest: None });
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

    fn enter_class(&mut self, used: &'a ClassUse<'a>) -> Outcome<bool> {
        let (State { cursor, env, .. }, class) = (self.state, used.class);
        let subject = match cursor.items.first() {
            _ if class.is_splicing => self.remainder()?,
            Some(term) => term,
            None => return Ok(false),
        };
        let variants = self.machine.variants(class)?;
        let arguments = used.arguments.iter().map(|argument| self.machine.eval(argument, env));
        let arguments = arguments.collect::<Outcome<Vec<_>>>()?;
        let inner = self.machine.bind_as(class.env, subject, Role::Subject, Value::Syntax(subject));
        let inner = self.machine.bind_arguments(class.formals, &arguments, &[], inner)?;
        self.state.env = inner.ok_or(UNSUPPORTED)?;
        self.push(Goal::LeaveClass { class: used, start: cursor, env });
        if variants.delimits_cut {
            self.delimit(variants.commits);
        }
        self.offer_each(variants.patterns);
        Ok(false)
    }

    fn leave_class(&mut self, used: &ClassUse<'a>, start: Cursor<'a>, env: Env<'a>) -> Outcome<()> {
        let inner = std::mem::replace(&mut self.state.env, env);
        for &(name, attribute) in used.exports {
            let mut bindings = inner.since(used.class.env);
            let binding = bindings
                .find(|it| matches!(it.role, Role::Pattern(_)) && it.id.symbol() == Some(name));
            self.bind(attribute, binding.and_then(|it| it.value.get()).ok_or(UNSUPPORTED)?);
        }
        let Some(binder) = used.binder else { return Ok(()) };
        let term = match self.state.cursor.taken_since(start) {
            [term] if !used.class.is_splicing => term,
            terms => self.machine.keep(Syntax::list(terms.to_vec(), start.list.span())),
        };
        self.bind_term(binder, term);
        Ok(())
    }

    /// Offers one more match of each alternative, and then stopping.
    fn repeat(&mut self, repetition: Repetition<'a>) {
        self.state.env = repetition.env;
        self.offer(&[Goal::StopRepeating(repetition)]);
        let remaining = self.state.cursor.items.len();
        if remaining == 0 {
            return;
        }
        for (alternative, choice) in repetition.alternatives.iter().enumerate().rev() {
            let repeated = Goal::Repeated { repetition, alternative, remaining };
            self.offer(&[Goal::Match(std::slice::from_ref(&choice.pattern)), repeated]);
        }
    }

    fn stop_repeating(&mut self, repetition: Repetition<'a>) -> Outcome<bool> {
        // Spares gathering attributes at each step back from a list that cannot end here.
        if matches!(self.state.goals, Some(Goals(Goal::Leave(_), _)))
            && !self.state.cursor.items.is_empty()
        {
            return Ok(false);
        }
        for (index, alternative) in repetition.alternatives.iter().enumerate().rev() {
            let turns: Vec<Env> = repetition.turns(index).collect();
            self.machine.fuel.burn(turns.len())?;
            if turns.len() < alternative.least {
                return Ok(false);
            }
            if turns.is_empty() {
                self.push_match(&alternative.defaults);
            }
            for Attribute { id, depth } in alternative.pattern.attributes() {
                let values =
                    turns.iter().rev().map(|&turn| self.machine.local(turn, id)?.value.get());
                let values = values.collect::<Option<Vec<_>>>().ok_or(UNSUPPORTED)?;
                if alternative.is_single {
                    let value = values.first().copied().unwrap_or(Value::Boolean(false));
                    self.bind(Attribute { id, depth }, value);
                } else {
                    let list = self.machine.list(&values)?;
                    self.bind(Attribute { id, depth: depth + 1 }, list);
                }
            }
        }
        Ok(true)
    }
}
