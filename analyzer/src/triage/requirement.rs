//! The verdict on a precondition, a result or a key that is not proved.

use super::Outcome;
use super::passage::KIND_TESTS;
use crate::check::{Obj, Path, Question, Requirement, Run};
use crate::types::Kinds;
use crate::{Reason, Verdict};
use fencepost_theories::{Answer, Linear, Prop};

/// An annotation with more conditions than this explains nothing.
const MOST_CONDITIONS: usize = 6;

type Context = (Path, Requirement);

impl Run<'_> {
    /// `contexts` are all the ways in which the run reached the site.
    pub(super) fn triage_requirement(&mut self, contexts: &[Context]) -> Outcome {
        let failing: Vec<&Context> =
            contexts.iter().filter(|it| self.proof_of_requirement(it.0, &it.1).is_none()).collect();
        let Some((_, first)) = failing.first() else {
            return Outcome::beyond_scope(Reason::Budget);
        };
        if failing.len() == contexts.len()
            && failing.iter().all(|it| !it.1.attempted && self.holds(it.0, !it.1.condition.kept))
            && failing.iter().any(|it| self.is_reachable(it.0, &[]))
        {
            return Outcome { verdict: Verdict::Refuted, ..Outcome::proved(Reason::Violated) };
        }
        if let Some(conditions) = self.conditions_for(&failing) {
            let blank = Outcome::proved(Reason::Precondition);
            return Outcome { verdict: Verdict::NeedsAnnotation, conditions, ..blank };
        }
        let blames = first.values.iter().map(|&value| self.objects[value].blame);
        Outcome::beyond_scope(blames.fold(Reason::Unrelated, Reason::max))
    }

    fn holds(&mut self, path: Path, goal: Prop) -> bool {
        matches!(self.prove(path, &[], goal), Answer::Valid(_))
    }

    /// Gathers all that the goals ask of what can be named, then drops what is not needed.
    fn conditions_for(&mut self, contexts: &[&Context]) -> Option<Vec<String>> {
        let mut candidates: Vec<(String, Prop)> = Vec::new();
        for context in contexts {
            for candidate in self.candidates(context) {
                if !candidates.iter().any(|known| known.0 == candidate.0) {
                    candidates.push(candidate);
                }
            }
        }
        if candidates.len() > 2 * MOST_CONDITIONS || !self.are_enough(&candidates, contexts) {
            return None;
        }
        for index in (0..candidates.len()).rev() {
            let dropped = candidates.remove(index);
            if !self.are_enough(&candidates, contexts) {
                candidates.insert(index, dropped);
            }
        }
        (1..=MOST_CONDITIONS)
            .contains(&candidates.len())
            .then(|| candidates.into_iter().map(|candidate| candidate.0).collect())
    }

    fn candidates(&mut self, (path, requirement): &Context) -> Vec<(String, Prop)> {
        if let (Question::Keys, &[table, key]) = (self.request.question, &requirement.values[..]) {
            return self
                .key_candidates(self.underlying(table), self.underlying(key))
                .unwrap_or_default();
        }
        let mut terms = self.logic.comparisons_in(!requirement.condition.broken);
        let parameter = |var| {
            self.objects.owners.get(&var).map(|it| it.0).filter(|&it| self.names_parameter(it))
        };
        terms.retain(|term| term.vars().any(|var| parameter(var).is_some()));
        let mut named: Vec<Obj> =
            terms.iter().flat_map(Linear::vars).filter_map(parameter).collect();
        named.extend(requirement.values.iter().map(|&value| self.underlying(value)));
        named.retain(|&obj| self.names_parameter(obj));
        // Of what has to be a real number, an annotation asks for an exact integer.
        let mut met = vec![requirement.condition.kept];
        for &obj in &named {
            let is_real = !self.may_be(obj, !Kinds::REAL);
            let needed = self.logic.implies(met[0], is_real);
            if self.request.question == Question::Declaration && self.holds(*path, needed) {
                met.push(self.may_be(obj, Kinds::INTEGER));
            }
        }
        let met = self.logic.and(&met);
        let mut candidates = Vec::new();
        for obj in named {
            for (kinds, test) in KIND_TESTS.into_iter().filter(|it| it.0 != Kinds::REAL) {
                let is_so = !self.may_be(obj, !kinds);
                let needed = self.logic.implies(met, is_so);
                if let Some(name) = self.spell(obj).filter(|_| self.holds(*path, needed)) {
                    candidates.push((format!("({test} {name})"), is_so));
                }
            }
        }
        for term in terms {
            let fact = self.logic.le(&Linear::constant(0), &term);
            let needed = self.logic.implies(met, fact);
            candidates.extend(
                self.spell_condition(&term)
                    .filter(|_| self.holds(*path, needed))
                    .map(|it| (it, fact)),
            );
        }
        candidates
    }

    /// A mutable table could lose the key between the annotation and the read.
    fn key_candidates(&mut self, table: Obj, key: Obj) -> Option<Vec<(String, Prop)>> {
        (self.names_parameter(table) || self.names_parameter(key)).then_some(())?;
        let quoted = self.symbol_name(key).filter(|it| {
            it.starts_with(char::is_alphabetic)
                && it.chars().all(|c| c.is_alphanumeric() || c == '-')
        });
        let (name, spelled) =
            (self.spell(table)?, quoted.map(|it| format!("'{it}")).or_else(|| self.spell(key))?);
        let [immutable, has] = self.has_key_for_good(table, key);
        Some(vec![
            (format!("(immutable? {name})"), immutable),
            (format!("(hash-has-key? {name} {spelled})"), has),
        ])
    }

    /// Whether, with these as facts from the start, each goal is proved and some still reachable.
    fn are_enough(&mut self, conditions: &[(String, Prop)], contexts: &[&Context]) -> bool {
        let facts: Vec<Prop> = conditions.iter().map(|condition| condition.1).collect();
        let invariants = self.invariants.clone();
        self.supposed = self.logic.and(&facts);
        let enough = contexts.iter().all(|it| self.proof_of_requirement(it.0, &it.1).is_some())
            && contexts.iter().any(|it| self.is_reachable(it.0, &[]));
        (self.invariants, self.supposed) = (invariants, Prop::TRUE);
        enough
    }
}
