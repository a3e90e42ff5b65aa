//! The nest of named loops that the levels of a `for` form make.

use super::clause::Level;
use super::sequence::Iteration;
use crate::context::Failure;
use crate::derived::Rewritten;
use crate::derived::annotation::{Binder, formals, ids};
use crate::derived::conditional::first_true;
use crate::derived::use_site::Use;
use crate::quasi::form;
use crate::syntax::Syntax;

/// What happens at the innermost level.
pub enum Turn {
    /// The values of this expression become the accumulators.
    Accumulate(Syntax),
    /// This expression is the result: `for/first`.
    Return(Syntax),
    /// This expression is the result if it is true: `for/or`.
    ReturnIfTrue(Syntax),
    /// This expression becomes the one accumulator, and is the result if it is false: `for/and`.
    ReturnIfFalse(Syntax),
    /// The remaining turns run first, and their values are bound around the body: `for/foldr`.
    Unwind { binders: Vec<Binder>, body: Syntax },
}

pub struct Nest {
    pub accumulators: Vec<Binder>,
    pub turn: Turn,
    /// The result, in terms of the accumulators.
    pub done: Syntax,
    /// A test on the accumulators that must pass for any loop to go round again.
    pub proceed: Option<Syntax>,
}

/// Where control goes from a level. Each is small enough to copy, and in tail position.
#[derive(Clone)]
struct Exits {
    next: Syntax,
    /// The variable that tells whether a `#:final` test has passed.
    is_final: Option<Syntax>,
    /// Whether `next` is a call of the enclosing loop, rather than a return to it. Only this lets
    /// an inner level leave the whole nest.
    calls_outwards: bool,
}

impl Nest {
    pub fn fold(u: &Use, accumulators: Vec<Binder>, update: Syntax) -> Self {
        let done = u.values(&ids(&accumulators));
        Self { accumulators, turn: Turn::Accumulate(update), done, proceed: None }
    }

    pub fn build(&self, u: &mut Use, starts: &[Syntax], levels: &[Level]) -> Rewritten {
        let calls_outwards =
            !matches!(self.turn, Turn::Accumulate(_)) || levels.iter().any(Level::stops_early);
        let exits = Exits { next: self.done.clone(), is_final: None, calls_outwards };
        if let [Level::Loop(iteration), inner @ ..] = levels {
            return self.iterate(u, iteration, starts, inner, &exits);
        }
        Ok(form![u.span; "let" ({self.clauses(starts)}) {self.levels(u, levels, &exits)?}])
    }

    fn clauses(&self, starts: &[Syntax]) -> Vec<Syntax> {
        self.accumulators.iter().zip(starts).map(|(binder, start)| binder.bound_to(start)).collect()
    }

    fn levels(&self, u: &mut Use, levels: &[Level], exits: &Exits) -> Rewritten {
        let span = u.span;
        let Some((level, inner)) = levels.split_first() else { return Ok(self.turn(u, exits)) };
        Ok(match level {
            Level::Loop(iteration) => {
                self.iterate(u, iteration, &ids(&self.accumulators), inner, exits)?
            }
            // In Racket a failed `#:when` overlooks an earlier `#:final`, and `#:unless` does not.
            Level::When(test) => {
                form![span; "if" test {self.levels(u, inner, exits)?} {exits.next}]
            }
            Level::Unless(test) => {
                form![span; "if" test {self.finish_turn(u, exits)} {self.levels(u, inner, exits)?}]
            }
            Level::Break(test) => {
                form![span; "if" test {self.done} {self.levels(u, inner, exits)?}]
            }
            Level::Final(test) => {
                let is_final = u.temporary("final?");
                let test = match &exits.is_final {
                    Some(earlier) => first_true(u, test, earlier),
                    None => test.clone(),
                };
                let exits = Exits { is_final: Some(is_final.clone()), ..exits.clone() };
                form![span; "let" ([is_final test]) {self.levels(u, inner, &exits)?}]
            }
            Level::Do(forms) => form![span; "let" () forms {self.levels(u, inner, exits)?}],
        })
    }

    fn finish_turn(&self, u: &Use, exits: &Exits) -> Syntax {
        match &exits.is_final {
            Some(is_final) => form![u.span; "if" is_final {self.done} {exits.next}],
            None => exits.next.clone(),
        }
    }

    fn turn(&self, u: &mut Use, exits: &Exits) -> Syntax {
        let next = self.finish_turn(u, exits);
        match &self.turn {
            Turn::Accumulate(update) if !exits.calls_outwards => update.clone(),
            Turn::Accumulate(update) => self.update(u, update, &next),
            Turn::Return(result) => result.clone(),
            Turn::ReturnIfTrue(result) => first_true(u, result, &next),
            Turn::ReturnIfFalse(result) => {
                self.update(u, result, &form![u.span; "if" {self.done} next false])
            }
            Turn::Unwind { binders, body } => {
                form![u.span; "let-values" ([({formals(binders)}) next]) body]
            }
        }
    }

    fn update(&self, u: &Use, values: &Syntax, next: &Syntax) -> Syntax {
        match self.accumulators.as_slice() {
            [] => form![u.span; "begin" values next],
            binders => form![u.span; "let-values" ([({formals(binders)}) values]) next],
        }
    }

    fn iterate(
        &self,
        u: &mut Use,
        iteration: &Iteration,
        starts: &[Syntax],
        inner: &[Level],
        exits: &Exits,
    ) -> Rewritten {
        let span = u.span;
        let again = u.temporary("loop");
        let body = self.after_guards(u, iteration, &again, inner, exits)?;
        let body = u.branch(&iteration.pre_guards, body, &exits.next);
        let body = u.bind(&iteration.elements, &[body]);
        let body = u.branch(&iteration.position_guards, body, &exits.next);
        let name = (!is_straight(iteration)).then_some(again);
        let turns = form![span; "let" name ({self.clauses(starts)} {iteration.positions}) body];
        let whole = u.bind(&iteration.outer, &[iteration.checks.as_slice(), &[turns]].concat());
        Ok(match iteration.step_thunks.as_slice() {
            [] => whole,
            thunks => form![span; "let" (thunks) whole],
        })
    }

    /// The inner levels, and then the step to the next turn of the loop called `again`.
    fn after_guards(
        &self,
        u: &mut Use,
        iteration: &Iteration,
        again: &Syntax,
        inner: &[Level],
        exits: &Exits,
    ) -> Rewritten {
        if is_straight(iteration) {
            return self.levels(u, inner, exits);
        }
        let (span, accumulators) = (u.span, ids(&self.accumulators));
        let mut guards = iteration.post_guards.clone();
        guards.extend(self.proceed.clone());
        guards.extend(iteration.runs_once.then(|| u.boolean(false)));
        let step = form![span; again accumulators {iteration.next_positions}];
        let step = u.branch(&guards, step, &exits.next);
        if !exits.calls_outwards {
            let values = self.levels(u, inner, exits)?;
            return Ok(self.update(u, &values, &step));
        }
        if guards.is_empty() && !iteration.has_user_step {
            return self.levels(u, inner, &Exits { next: step, ..exits.clone() });
        }
        // Racket runs these guards even on the turn that has found its result.
        let returns_early = !matches!(self.turn, Turn::Accumulate(_) | Turn::Unwind { .. });
        if returns_early && iteration.post_guards.iter().any(|guard| !u.is_atom(guard)) {
            return Err(Failure::Unsupported);
        }
        let join = u.temporary("next");
        let exits = Exits { next: form![span; join accumulators], ..exits.clone() };
        let step = form![span; "lambda" ({formals(&self.accumulators)}) step];
        Ok(form![span; "let" ([join step]) {self.levels(u, inner, &exits)?}])
    }
}

/// Whether the iteration needs no loop, and leaves none of the user's code out by having none.
fn is_straight(iteration: &Iteration) -> bool {
    iteration.runs_once && iteration.post_guards.is_empty() && !iteration.has_user_step
}
