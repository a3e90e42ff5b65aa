//! T-Let: definitions in order, then a result.

use super::closure::{Closure, ClosureId};
use super::expr::At;
use super::facts::Arm;
use super::stack::Purpose;
use super::{Around, Obj, Run, Shape, Way};
use crate::survey::parts;
use crate::types::Kinds;
use fencepost_expander::program::{ExprId, Item};

impl<'p> Run<'p> {
    pub(super) fn t_let(&mut self, items: &'p [Item], result: ExprId, at: At<'p>) -> Option<Obj> {
        let (start, born) = (self.state.path, self.objects.count());
        let mut thunks = Vec::new();
        for (done, item) in items.iter().enumerate() {
            if done > 0 && self.are_needless(&items[done..], result, at) {
                return None;
            }
            let (vars, expr) = parts(item);
            let values = match item {
                Item::Define { .. } => self.defining(vars, expr, at),
                // A struct's guard is such an item, and is called.
                Item::Expr(_) => {
                    let last = self.are_needless(&items[done + 1..], result, at);
                    let value = self.eval(expr, At { discarded: true, last, ..at.operand() });
                    value.inspect(|&value| self.escape(value))
                }
            };
            let Some(values) = values else {
                items[done + 1..].iter().for_each(|item| self.skip(parts(item).1, at));
                self.skip(result, at);
                return None;
            };
            for (index, &var) in vars.iter().enumerate() {
                let mut value = self.value_number(values, index, vars.len());
                match self.objects[value].shape {
                    // Its declared type is already its own.
                    Shape::Closure(closure) if self.closures[closure].name == Some(var) => {
                        if self.survey.binder(var).mentions > 1 && self.is_plain_thunk(closure) {
                            thunks.push(closure);
                        }
                    }
                    _ => value = self.annotated(var, value, at.frame),
                }
                self.bind(var, value, at.frame);
                if self.survey.binder(var).reinitialised {
                    self.bind_what_repeats(var, value, born, at.frame);
                }
                if self.survey.binder(var).forward {
                    // Earlier code may have handed it to a thread, unless only it names itself.
                    if done > 0 || self.kinds(value) != Kinds::PROCEDURE {
                        self.disturb();
                    }
                    self.note_definition(var, at.frame, start);
                }
            }
        }
        self.with_join_points(&thunks, result, at)
    }

    fn is_plain_thunk(&self, closure: ClosureId) -> bool {
        let Closure { clauses, recursive, .. } = self.closures[closure];
        !recursive && matches!(clauses, [only] if only.parameters.is_empty() && only.rest.is_none())
    }

    /// Evaluates a block's result, and then each thunk once for all the tail calls of it. Without
    /// this, a `match` of n clauses that each fail in two ways would evaluate its last 2ⁿ times.
    fn with_join_points(
        &mut self,
        thunks: &[ClosureId],
        result: ExprId,
        at: At<'p>,
    ) -> Option<Obj> {
        let Some((&thunk, later)) = thunks.split_first() else { return self.eval(result, at) };
        let below = self.calls.stack;
        let index = self.calls.push(thunk, Purpose::JoinPoint(Vec::new()));
        let inner = At { tail_of: at.tail_of.min(below.depth + 1), ..at };
        let direct = self.with_join_points(later, result, inner);
        let mut arms: Vec<Arm> = direct.map(|it| (self.state.clone(), it)).into_iter().collect();
        self.calls.stack = below;
        let ended = std::mem::replace(self.calls.purpose_mut(index), Purpose::Call(Vec::new()));
        if let Purpose::JoinPoint(waiting) = ended
            && self.join(waiting).is_some()
            && let Some(value) = self.inside(Around::JoinPoint, |run| {
                run.enter(thunk, &run.closures[thunk].clauses[0], &[], at, false)
            })
        {
            // It may be the result of a loop's recursive call, which is known only as unknown.
            self.escape(value);
            arms.push((self.state.clone(), value));
        }
        self.join(arms)
    }

    /// Whether this call of the closure is one that its block will make later.
    pub(super) fn wait_at_join_point(&mut self, closure: ClosureId, at: At<'p>) -> bool {
        let found = (self.calls.under_way())
            .take_while(|(_, activation)| activation.depth >= at.tail_of)
            .find(|(_, activation)| activation.closure == closure);
        let Some((index, depth)) = found.map(|(index, it)| (index, it.depth)) else { return false };
        let arrival = (self.state.clone(), self.singleton(Kinds::VOID));
        let Purpose::JoinPoint(waiting) = self.calls.purpose_mut(index) else { return false };
        waiting.push(arrival);
        self.depart(self.state.path, Way::To(depth));
        true
    }
}
