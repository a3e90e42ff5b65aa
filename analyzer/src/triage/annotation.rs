//! A condition on parameters under which an access is proved. Each missing bound is rewritten
//! until it speaks only of what the user can name, and is then checked like any other fact.

use super::{Context, Placement};
use crate::check::{Measure, Obj, Run, Shape};
use crate::types::Kinds;
use fencepost_theories::{Linear, Prop, Var};

/// Limits on the search: variables replaced in turn, replacements tried for each, contexts that
/// one annotation must serve, and the conditions in it.
const DEEPEST_REWRITE: u32 = 4;
const MOST_REPLACEMENTS: usize = 6;
const MOST_CONTEXTS: usize = 8;
const MOST_CONDITIONS: usize = 4;

/// Terms that must all be at least zero.
type Conditions = Vec<Linear>;

impl Run<'_> {
    pub(super) fn annotation(&mut self, contexts: &[Context]) -> Option<Placement> {
        let mut conditions = Conditions::new();
        for &context in contexts.iter().filter(|_| contexts.len() <= MOST_CONTEXTS) {
            let (index, length) =
                (self.number(context.bounds.index), self.length(context.bounds.container));
            let room = length.checked_sub(&index)?.checked_offset(-1)?;
            for (term, limit) in [index, room].into_iter().zip(self.limits(&context.bounds)) {
                if !self.follows(context, limit) {
                    let missing = self.rewrite(
                        &self.idealised(&term),
                        context,
                        &mut Vec::new(),
                        DEEPEST_REWRITE,
                    )?;
                    missing
                        .into_iter()
                        .for_each(|condition| strengthen(&mut conditions, condition));
                }
            }
        }
        let integers = self.unknown_integers(&conditions, contexts);
        let vars = self.vars_behind(&conditions).into_iter();
        let mut named: Vec<_> =
            vars.filter_map(|it| self.objects.owners.get(&it).copied()).collect();
        named.extend(integers.iter().map(|&obj| (obj, Measure::Number)));
        let on_parameters = named.iter().any(|it| self.names_parameter(it.0));
        if !on_parameters
            || conditions.len() > MOST_CONDITIONS
            || !self.suffices(&conditions, &integers, contexts)
        {
            return None;
        }
        let tests =
            integers.iter().map(|&obj| Some(format!("(exact-integer? {})", self.spell(obj)?)));
        let words = tests.chain(conditions.iter().map(|condition| self.spell_condition(condition)));
        self.place(words.collect::<Option<_>>()?, &named, contexts)
    }

    pub(super) fn can_name(&self, var: Var) -> bool {
        match self.objects.owners.get(&var) {
            Some(&(owner, _)) => self.spell(owner).is_some(),
            None => {
                self.logic.is_product(var)
                    && self
                        .logic
                        .operands(var)
                        .iter()
                        .flat_map(Linear::vars)
                        .all(|it| self.can_name(it))
            }
        }
    }

    /// Conditions on what can be named that should make `term` at least zero.
    fn rewrite(
        &mut self,
        term: &Linear,
        context: Context,
        replaced: &mut Vec<Var>,
        depth: u32,
    ) -> Option<Conditions> {
        let Some(&(var, coefficient)) = term.terms().iter().rev().find(|it| !self.can_name(it.0))
        else {
            return match term.as_constant() {
                Some(constant) => (constant >= 0).then(Vec::new),
                None => Some(vec![term.clone()]),
            };
        };
        let depth = depth.checked_sub(1)?;
        let with = |bound: &Linear| term.substitute(|other| (other == var).then(|| bound.clone()));
        replaced.push(var);
        let mut found = None;
        // That the container is at least of some least size would ask for inputs that small.
        let in_length = self.length(context.bounds.container).coefficient(var) != 0;
        let mut candidates = self.replacements(var, replaced);
        candidates.retain(|candidate| !in_length || candidate.as_constant().is_none());
        for candidate in candidates {
            if let Some(bound) = self.tightest(var, coefficient > 0, &candidate, context) {
                found = with(&bound).and_then(|term| self.rewrite(&term, context, replaced, depth));
            }
            if found.is_some() {
                break;
            }
        }
        if found.is_none() {
            // Whichever of these the variable is or follows, the condition is to hold of each.
            let each = self
                .origins(var, coefficient > 0)
                .into_iter()
                .map(|origin| self.rewrite(&with(&origin)?, context, replaced, depth));
            found = each
                .collect::<Option<Vec<_>>>()
                .filter(|each| !each.is_empty())
                .map(|each| each.concat());
        }
        replaced.pop();
        found
    }

    /// Terms that the variable may be bounded by: its first value, its operands, and what it is
    /// compared with.
    fn replacements(&mut self, var: Var, replaced: &[Var]) -> Vec<Linear> {
        let mut terms: Vec<Linear> = self.first_value_of(var).into_iter().collect();
        terms.extend(self.logic.operands(var).iter().map(|operand| self.idealised(operand)));
        for difference in &self.compared {
            let difference = self.idealised(difference);
            if let sign @ (1 | -1) = difference.coefficient(var) {
                let rest =
                    difference.substitute(|other| (other == var).then(|| Linear::constant(0)));
                terms.extend(rest.and_then(|rest| rest.checked_scale(-sign)));
            }
        }
        terms.push(Linear::constant(0));
        let mut distinct: Vec<Linear> = Vec::new();
        for term in terms.into_iter().filter(|term| !term.vars().any(|var| replaced.contains(&var)))
        {
            let parallel = |other: &Linear| {
                other.terms() == term.terms()
                    && (other.constant_part() - term.constant_part()).abs() < 1
            };
            if !distinct.iter().any(parallel) && distinct.len() < MOST_REPLACEMENTS {
                distinct.push(term);
            }
        }
        distinct
    }

    fn first_value_of(&mut self, var: Var) -> Option<Linear> {
        let &(owner, measure) = self.objects.owners.get(&var)?;
        let invariant = &self.invariants[self.objects[owner].invariant?];
        let index = invariant
            .uses
            .iter()
            .find_map(|(_, values)| values.iter().position(|&it| it == owner))?;
        let first = self.measure(invariant.first_value(index), measure);
        Some(self.idealised(&first))
    }

    /// The arms of a join, or what gives an operation its sign.
    fn origins(&mut self, var: Var, lower: bool) -> Vec<Linear> {
        let Some(&(owner, measure)) = self.objects.owners.get(&var) else {
            return self
                .logic
                .operands(var)
                .iter()
                .filter(|it| lower && it.as_constant().is_none())
                .map(|it| self.idealised(it))
                .collect();
        };
        let Shape::Join(_, arms) = self.objects[owner].shape.clone() else { return Vec::new() };
        let arms: Vec<Obj> = arms
            .iter()
            .copied()
            .filter(|&arm| self.kinds(arm).meets(measure.applies_to()))
            .collect();
        arms.into_iter()
            .map(|arm| {
                let term = self.measure(arm, measure);
                self.idealised(&term)
            })
            .collect()
    }

    /// The candidate, give or take one, as the best bound on the variable that is known to hold.
    fn tightest(
        &mut self,
        var: Var,
        lower: bool,
        candidate: &Linear,
        context: Context,
    ) -> Option<Linear> {
        let involved = candidate.vars().filter_map(|var| self.objects.owners.get(&var));
        let numbers: Vec<Obj> =
            involved.filter(|it| it.1 == Measure::Number).map(|it| it.0).collect();
        let mut best = None;
        for slack in [-1, 0, 1] {
            let bound = candidate.checked_offset(if lower { slack } else { -slack })?;
            let value = Linear::var(var);
            let holds =
                if lower { self.logic.le(&bound, &value) } else { self.logic.le(&value, &bound) };
            let holds = self.if_all(&numbers, Kinds::INTEGER, holds);
            if !self.follows(context, holds) {
                break;
            }
            best = Some(bound);
        }
        best
    }

    /// The numbers in the conditions, or behind the index, that are not known to be exact integers.
    fn unknown_integers(&mut self, conditions: &[Linear], contexts: &[Context]) -> Vec<Obj> {
        let mut pending: Vec<Var> = conditions.iter().flat_map(Linear::vars).collect();
        for context in contexts {
            let index = self.number(context.bounds.index);
            pending.extend(self.idealised(&index).vars());
        }
        let mut numbers = Vec::new();
        while let Some(var) = pending.pop() {
            pending.extend(self.logic.operands(var).iter().flat_map(Linear::vars));
            let owner = self
                .objects
                .owners
                .get(&var)
                .filter(|it| it.1 == Measure::Number && self.can_name(var));
            numbers.extend(owner.map(|owner| owner.0));
        }
        numbers.sort_unstable();
        numbers.dedup();
        numbers.retain(|&obj| {
            let integer = !self.may_be(obj, !Kinds::INTEGER);
            !contexts.iter().all(|&context| self.follows(context, integer))
        });
        numbers
    }

    /// Checks the access again with the annotation as a fact from the start: it must be proved,
    /// and still be reachable.
    pub(super) fn suffices(
        &mut self,
        conditions: &[Linear],
        integers: &[Obj],
        contexts: &[Context],
    ) -> bool {
        let mut facts: Vec<Prop> =
            conditions.iter().map(|it| self.logic.le(&Linear::constant(0), it)).collect();
        facts.extend(integers.iter().map(|&obj| self.may_be(obj, Kinds::INTEGER)));
        let invariants = self.invariants.clone();
        self.supposed = self.logic.and(&facts);
        let all_proved =
            |run: &mut Self| contexts.iter().all(|it| run.proof_of(it.path, &it.bounds).is_ok());
        let mut proved = all_proved(self);
        if !proved && !invariants.is_empty() {
            self.invariants.iter_mut().for_each(|invariant| invariant.forget_solution());
            proved = all_proved(self);
        }
        let suffices = proved && contexts.iter().any(|&context| self.is_reached(context));
        (self.invariants, self.supposed) = (invariants, Prop::TRUE);
        suffices
    }
}

/// Adds a condition, or tightens one that differs from it only by a constant.
fn strengthen(conditions: &mut Conditions, condition: Linear) {
    match conditions.iter_mut().find(|known| known.terms() == condition.terms()) {
        Some(known) if known.constant_part() > condition.constant_part() => *known = condition,
        Some(_) => {}
        None => conditions.push(condition),
    }
}
