//! What a function's known callers say of the verdicts inside it. They take over the annotations
//! of a private function, show that a failure is never reached or is expected, or break a condition.

use super::{Outcome, Placement};
use crate::check::{Demand, Entry, Question, Request, Run};
use crate::declarations::{Function, Statement, parse_requirement};
use crate::infer::{Checker, Claim};
use crate::survey::{Site, Unit, Usage};
use crate::{Reason, Verdict};
use fencepost_expander::program::VarId;
use fencepost_theories::Answer;
use std::collections::{BTreeMap, BTreeSet};

/// Limits on the search up the call graph: how far, over how many callers at once, and how many
/// expressions a caller that is only tried against a condition may have.
const MOST_LEVELS: usize = 3;
const MOST_CALLERS: usize = 6;
const LARGEST_CALLER: usize = 1500;

impl Checker<'_> {
    /// `outcomes` are those of the unit's accesses, for any arguments at all.
    pub fn consult_callers(&self, home: Unit, request: &Request, outcomes: &mut [(Site, Outcome)]) {
        let is_open =
            |it: &Outcome| matches!(it.verdict, Verdict::NeedsAnnotation | Verdict::Refuted);
        if !self.features.summaries || !outcomes.iter().any(|it| is_open(&it.1)) {
            return;
        }
        if let Some(function) = self.private_function(home) {
            let sites = outcomes.iter().filter(|it| is_open(&it.1)).map(|it| it.0).collect();
            let mut in_callers = self.outcomes_in_callers(function, sites, request);
            for (site, outcome) in outcomes.iter_mut() {
                in_callers.remove(site).into_iter().for_each(|it| self.revise(outcome, it));
            }
        }
        self.reject_broken(outcomes);
    }

    /// How each access fares from every outermost caller that reaches it. An access is left out
    /// if that takes too long to find.
    fn outcomes_in_callers(
        &self,
        function: VarId,
        mut sites: BTreeSet<Site>,
        template: &Request,
    ) -> BTreeMap<Site, Vec<Outcome>> {
        let (mut through, mut found) = (vec![function], BTreeMap::new());
        for _ in 0..MOST_LEVELS {
            let entries = self.entries_into(&through);
            if sites.is_empty() || !(1..=MOST_CALLERS).contains(&entries.len()) {
                break;
            }
            let (mut further, mut deferred) = (Vec::new(), BTreeSet::new());
            found.extend(sites.iter().map(|&site| (site, Vec::new())));
            for entry in entries {
                let (targets, functions) = (sites.iter().copied(), through.iter().copied());
                let (targets, through) = (targets.collect(), functions.collect());
                let request = Request { entry, targets, through, ..template.clone() };
                let (mut run, standings) = self.settle(request, Claim::InBounds);
                let caller =
                    if let Entry::Unit(it) = entry { self.private_function(it) } else { None };
                let caller = caller.filter(|&it| !self.entries_into(&[it]).is_empty());
                for &site in &sites {
                    let outcome = match standings.get(&site) {
                        Some(it) if !it.failing.is_empty() => run.triage(site),
                        Some(it) if it.evidence != Reason::Unreachable => {
                            Outcome::proved(it.evidence)
                        }
                        _ => continue,
                    };
                    let is_open =
                        matches!(outcome.verdict, Verdict::NeedsAnnotation | Verdict::Refuted);
                    if let Some(caller) = caller.filter(|_| is_open) {
                        deferred.insert(site);
                        further.extend((!further.contains(&caller)).then_some(caller));
                    }
                    found.entry(site).or_default().push(outcome);
                }
            }
            sites = deferred;
            through.extend(further);
        }
        found
    }

    fn revise(&self, outcome: &mut Outcome, in_callers: Vec<Outcome>) {
        let count = |verdict| in_callers.iter().filter(|it| it.verdict == verdict).count();
        let (refuted, annotated) = (count(Verdict::Refuted), count(Verdict::NeedsAnnotation));
        if outcome.verdict == Verdict::Refuted {
            if refuted == 0 {
                let detail = "it would fail, but no call is seen to reach it outside a handler";
                *outcome =
                    Outcome { detail: detail.into(), ..Outcome::beyond_scope(Reason::OutOfBounds) };
            }
        } else if refuted > 0 && refuted == in_callers.len() {
            outcome.clone_from(&in_callers[0]);
        } else if annotated > 0 && annotated + count(Verdict::Proved) == in_callers.len() {
            let placements: BTreeSet<Placement> =
                in_callers.into_iter().flat_map(|it| it.placements).collect();
            let is_own =
                |it: &Placement| outcome.placements.iter().any(|own| own.lambda == it.lambda);
            let words =
                placements.iter().flat_map(|it| it.in_words(self.survey.program, is_own(it)));
            outcome.conditions = words.collect();
            outcome.placements = placements.into_iter().collect();
        }
    }

    /// Withdraws each annotation that some call in the program is sure to break.
    fn reject_broken(&self, outcomes: &mut [(Site, Outcome)]) {
        let mut conditions: BTreeMap<VarId, BTreeSet<String>> = BTreeMap::new();
        for placement in outcomes.iter().flat_map(|it| &it.1.placements) {
            if let Some(name) = placement.name {
                conditions.entry(name).or_default().extend(placement.conditions().iter().cloned());
            }
        }
        for (function, conditions) in conditions {
            for (condition, call) in self.broken_by_calls(function, conditions) {
                let states = |it: &Placement| {
                    it.name == Some(function) && it.conditions().contains(&condition)
                };
                let span = self.survey.expr(call).span;
                let file = self.survey.program.file(span);
                let (name, line) =
                    (file.path.file_name().unwrap_or_default(), file.position(span.start).line);
                let detail = format!(
                    "it needs {condition}, which the call at {}:{line} breaks",
                    name.display()
                );
                for (_, outcome) in
                    outcomes.iter_mut().filter(|it| it.1.placements.iter().any(states))
                {
                    let (detail, near_miss) = (detail.clone(), outcome.near_miss.take());
                    *outcome = Outcome {
                        detail,
                        near_miss,
                        ..Outcome::beyond_scope(Reason::BrokenByCaller)
                    };
                }
            }
        }
    }

    fn broken_by_calls(&self, name: VarId, conditions: BTreeSet<String>) -> Vec<(String, Site)> {
        let survey = self.survey;
        let Ok(function) = Function::named(survey, name) else { return Vec::new() };
        let parse = |text: String| Some((parse_requirement(survey, function, &text).ok()?, text));
        let (statements, texts): (Vec<Statement>, Vec<String>) =
            conditions.into_iter().filter_map(parse).unzip();
        let mut callers: Vec<Unit> =
            survey.uses(name).iter().map(|&it| survey.unit_of(it)).collect();
        callers.dedup();
        let size = |unit: Unit| {
            survey.extent(Site { module: unit.module, expr: survey.unit(unit).expr }).len()
        };
        callers.retain(|&unit| !texts.is_empty() && size(unit) <= LARGEST_CALLER);
        let mut broken = Vec::new();
        for unit in callers.into_iter().take(MOST_CALLERS) {
            let mentions = survey.outline(unit.module).mentions_in(survey.unit(unit).expr).iter();
            let calls = mentions.filter(|it| it.var == name && matches!(it.usage, Usage::Call(_)));
            let calls = calls.map(|it| Site { module: unit.module, expr: it.expr }).collect();
            let mut request = Request::new(Entry::Unit(unit), calls);
            (request.question, request.trial) =
                (Question::Declaration, Some(statements[..].into()));
            let mut run = Run::evaluate(survey, self.features, &request);
            broken.extend(
                run.broken_trials()
                    .into_iter()
                    .map(|(at, call)| (texts[at % texts.len()].clone(), call)),
            );
        }
        broken
    }
}

impl Run<'_> {
    /// Each call leaves one requirement for each statement on trial, in order. Returns the numbers
    /// of those that are false.
    fn broken_trials(&mut self) -> Vec<(usize, Site)> {
        let requirements = self.obligations.iter().filter_map(|it| match &it.demand {
            Demand::Meets(asked) => Some((it.site, it.path, asked.condition.kept, asked.attempted)),
            _ => None,
        });
        let mut broken = Vec::new();
        for (number, (site, path, kept, attempted)) in
            requirements.collect::<Vec<_>>().into_iter().enumerate()
        {
            if !attempted
                && matches!(self.entails(path, &[], !kept), Answer::Valid(_))
                && self.is_reachable(path, &[])
            {
                broken.push((number, site));
            }
        }
        broken
    }
}
