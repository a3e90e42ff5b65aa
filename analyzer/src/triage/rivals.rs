//! The other checks in a loop, one of which may end it before an access can fail.

use super::Context;
use super::nest::{Level, Repeat};
use crate::Reason;
use crate::check::{Path, Run, Way};
use fencepost_theories::{Answer, Linear, Prop, Structure, Var};

impl Run<'_> {
    /// Whether something else in the loop may raise before the index leaves its bounds, and no
    /// choice of the function's other arguments would prevent that:
    ///
    /// ```racket
    /// (for ([i (in-range 8)]) (vector-set! week i (quotient 10 (- i 2))))
    /// ```
    pub(super) fn may_raise_first(&mut self, context: Context, level: &Level) -> bool {
        let [lower, upper] = self.limits(&context.bounds);
        let given = [lower, upper, self.well_formed(&context.bounds)];
        let mut checks: Vec<(Prop, Path)> = Vec::new();
        for exit in &level.exits {
            let (Way::Dividing(value) | Way::Walking(value)) = exit.way else { continue };
            let (value, zero) = (self.number(value), Linear::constant(0));
            // How long the list is is not known, so only its first element is taken to be there.
            let is_zero = self.logic.eq(&value, &zero);
            checks.push((
                if matches!(exit.way, Way::Dividing(_)) { !is_zero } else { is_zero },
                exit.path,
            ));
        }
        if let Repeat::Loop(id) = level.repeat {
            let (start, rounds) = (self.invariants[id].start(), self.invariants[id].rounds());
            if !rounds.iter().any(|round| self.is_reachable(round.0, &[])) {
                return true;
            }
            let facts = rounds.iter().flat_map(|round| self.steps_since(start, round.0));
            checks.extend(facts.filter(|it| it.2.reason != Reason::Guard).map(|it| (it.0, it.1)));
        }
        let terms = [self.number(context.bounds.index), self.length(context.bounds.container)];
        let near = self.vars_behind(&terms);
        let is_counter = |var| level.counters.iter().any(|counter| counter.var == var);
        checks.into_iter().any(|(check, path)| {
            let terms = self.logic.comparisons_in(check);
            let vars: Vec<Var> = terms.iter().flat_map(Linear::vars).collect();
            let is_fixed =
                |&var: &Var| is_counter(var) || near.contains(&var) && self.is_steady(var, level);
            if !vars.iter().all(is_fixed) || !vars.into_iter().any(is_counter) {
                return false;
            }
            let exact = self.exactness(&terms);
            let parts = self.conjuncts(check);
            parts.into_iter().any(|part| {
                let goal = self.logic.implies(exact, part);
                !matches!(self.prove(path, &given, goal), Answer::Valid(_))
            })
        })
    }

    /// Those parts of a fact that are about numbers alone.
    fn conjuncts(&self, fact: Prop) -> Vec<Prop> {
        let is_comparison =
            |&part: &Prop| matches!(self.logic.structure(part), Structure::NotNegative { .. });
        match self.logic.structure(fact) {
            Structure::All(parts) => parts.into_iter().flat_map(|it| self.conjuncts(it)).collect(),
            Structure::Any(parts) if parts.iter().all(is_comparison) => vec![fact],
            Structure::NotNegative { .. } => vec![fact],
            _ => Vec::new(),
        }
    }
}
