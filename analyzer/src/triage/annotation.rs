//! A condition on parameters under which an access is proved. Each missing bound is put in terms
//! that the user can name, and is then checked like any other fact.

use super::rewrite::Search;
use super::spelling::CHARACTER_CODE;
use super::{Context, Placement};
use crate::check::{Measure, Obj, Run};
use crate::types::Kinds;
use fencepost_theories::{Linear, Prop};

/// Limits on the contexts that one annotation must serve, and on the conditions in it.
const MOST_CONTEXTS: usize = 8;
const MOST_CONDITIONS: usize = 5;

/// Terms that must all be at least zero.
pub(super) type Conditions = Vec<Linear>;

impl Run<'_> {
    pub(super) fn annotation(&mut self, contexts: &[Context]) -> Option<Placement> {
        let mut missing = Vec::new();
        for &context in contexts.iter().filter(|_| contexts.len() <= MOST_CONTEXTS) {
            missing.extend(self.missing_terms(context)?.into_iter().map(|term| (context, term)));
        }
        let by_bounds = |run: &mut Self, context, term: &Linear| {
            run.rewrite(term, &mut Search::new(context, None))
        };
        let mut tried = Vec::new();
        for guess in [by_bounds, Self::on_worst_turn, Self::on_last_turn_reached] {
            let each = missing.iter().map(|(context, term)| guess(self, *context, term));
            let conditions = each.collect::<Option<Vec<_>>>().map(|it| strongest(it.concat()));
            let Some(conditions) = conditions.filter(|it| !tried.contains(it)) else { continue };
            if let Some(placement) = self.checked(&conditions, contexts) {
                return Some(placement);
            }
            tried.push(conditions);
        }
        None
    }

    /// For a counter that the loop's test does not mention, or that no invariant bounds yet.
    fn on_worst_turn(&mut self, context: Context, term: &Linear) -> Option<Conditions> {
        let levels = self.nest(context);
        let turn = self.worst_turns(term, &levels).pop()?;
        self.rewrite(&turn.term, &mut Search::new(context, None))
    }

    /// A loop that stops when its counter equals a bound must also not start beyond that.
    fn on_last_turn_reached(&mut self, context: Context, term: &Linear) -> Option<Conditions> {
        let levels = self.nest(context);
        let turn = self.worst_turns(term, &levels).pop()?;
        let count = turn.last_if.map_or(Some(Linear::constant(0)), |it| it.checked_offset(1))?;
        let search = &mut Search::new(context, None);
        Some([self.rewrite(&count, search)?, self.rewrite(&turn.term, search)?].concat())
    }

    fn checked(&mut self, conditions: &[Linear], contexts: &[Context]) -> Option<Placement> {
        let mut named = self.measured_in(conditions);
        let may_do = conditions.is_empty() || named.iter().any(|it| self.names_parameter(it.0));
        (may_do && conditions.len() <= MOST_CONDITIONS).then_some(())?;
        self.tell_characters(&named, contexts)?;
        let integers = self.integers_needed(conditions, contexts, |run, integers| {
            (conditions.len() + integers.len() > 0).then(|| run.facts_for(conditions, integers))
        })?;
        named.extend(integers.iter().map(|&obj| (obj, Measure::Number)));
        self.place(self.spell_conditions(conditions, &integers)?, &named, contexts)
    }

    /// Notes which of the numbers are the codes of characters. `None` if one is a symbol's.
    pub(super) fn tell_characters(
        &mut self,
        named: &[(Obj, Measure)],
        contexts: &[Context],
    ) -> Option<()> {
        for &(obj, _) in named.iter().filter(|it| it.1 == Measure::Number) {
            let mut is = |kinds: Kinds| {
                let is_so = !self.may_be(obj, !kinds);
                is_so != Prop::FALSE && contexts.iter().any(|&it| self.follows(it, is_so))
            };
            if is(Kinds::CHAR | Kinds::SYMBOL) {
                is(Kinds::CHAR).then_some(())?;
                self.length_names.insert(obj, CHARACTER_CODE.into());
            }
        }
        Some(())
    }

    pub(super) fn facts_for(&mut self, conditions: &[Linear], integers: &[Obj]) -> Vec<Prop> {
        let mut facts: Vec<Prop> = conditions.iter().map(|it| self.as_written(it, None)).collect();
        facts.extend(integers.iter().map(|&obj| self.may_be(obj, Kinds::INTEGER)));
        facts
    }

    /// The numbers that must be exact integers for the facts to prove the access. `None` if the
    /// facts do not prove it even then.
    pub(super) fn integers_needed(
        &mut self,
        terms: &[Linear],
        contexts: &[Context],
        facts: impl Fn(&mut Self, &[Obj]) -> Option<Vec<Prop>>,
    ) -> Option<Vec<Obj>> {
        if facts(self, &[]).is_some_and(|facts| self.suffices(&facts, contexts, false)) {
            return Some(Vec::new());
        }
        let integers = self.unknown_integers(terms, contexts);
        let facts = facts(self, &integers)?;
        self.suffices(&facts, contexts, true).then_some(integers)
    }

    /// The numbers in the terms, or behind the index, that are not known to be exact integers.
    fn unknown_integers(&mut self, terms: &[Linear], contexts: &[Context]) -> Vec<Obj> {
        let mut terms = terms.to_vec();
        terms.extend(contexts.iter().map(|context| self.number(context.bounds.index)));
        let measured = self.measured_in(&terms).into_iter();
        let mut numbers: Vec<Obj> =
            measured.filter(|it| it.1 == Measure::Number).map(|it| it.0).collect();
        numbers.sort_unstable();
        numbers.retain(|&obj| {
            let integer = !self.may_be(obj, !Kinds::INTEGER);
            self.spell(obj).is_some()
                && !self.is_character(obj)
                && !contexts.iter().all(|&context| self.follows(context, integer))
        });
        numbers
    }

    /// Checks the access again with these facts from the start: it must be proved, and still be
    /// reachable. With `afresh`, the invariants of loops are inferred again if that is needed.
    pub(super) fn suffices(&mut self, facts: &[Prop], contexts: &[Context], afresh: bool) -> bool {
        let invariants = self.invariants.clone();
        self.supposed = self.logic.and(facts);
        let all_proved =
            |run: &mut Self| contexts.iter().all(|it| run.proof_of(it.path, &it.bounds).is_ok());
        let mut proved = all_proved(self);
        if !proved && afresh && !invariants.is_empty() {
            self.invariants.iter_mut().for_each(|invariant| invariant.forget_solution());
            proved = all_proved(self);
        }
        let suffices = proved && contexts.iter().any(|&context| self.is_reached(context));
        (self.invariants, self.supposed) = (invariants, Prop::TRUE);
        suffices
    }
}

/// Keeps the tightest of the conditions that differ only by a constant.
pub(super) fn strongest(all: Conditions) -> Conditions {
    let mut kept = Conditions::new();
    for condition in all {
        match kept.iter_mut().find(|known| known.terms() == condition.terms()) {
            Some(known) if known.constant_part() > condition.constant_part() => *known = condition,
            Some(_) => {}
            None => kept.push(condition),
        }
    }
    kept
}
