//! What a function's known callers say of the verdicts inside it. They take over the annotations
//! of a private function, or show that a failure is never reached or is expected.

use super::{Outcome, Placement};
use crate::infer::{Checker, Contexts};
use crate::survey::{Site, Unit};
use crate::{Reason, Verdict};
use fencepost_expander::program::VarId;
use std::collections::{BTreeMap, BTreeSet};

/// Limits on the search up the call graph: how far, and over how many callers at once.
const MOST_LEVELS: usize = 3;
const MOST_CALLERS: usize = 6;

impl<'p> Checker<'p> {
    /// `outcomes` are those of the unit's accesses, for any arguments at all.
    pub fn consult_callers(
        &self,
        home: Unit,
        contexts: &mut Contexts<'_, 'p>,
        outcomes: &mut [(Site, Outcome)],
    ) {
        let is_open =
            |it: &Outcome| matches!(it.verdict, Verdict::NeedsAnnotation | Verdict::Refuted);
        if !self.features.summaries || !outcomes.iter().any(|it| is_open(&it.1)) {
            return;
        }
        if let Some(function) = self.private_function(home) {
            let sites = outcomes.iter().filter(|it| is_open(&it.1)).map(|it| it.0).collect();
            let mut in_callers = self.outcomes_in_callers(function, sites, contexts);
            for (site, outcome) in outcomes.iter_mut() {
                in_callers.remove(site).into_iter().for_each(|it| self.revise(outcome, it));
            }
        }
    }

    /// How each access fares from every outermost caller that reaches it. An access is left out
    /// if that takes too long to find.
    fn outcomes_in_callers(
        &self,
        function: VarId,
        mut sites: BTreeSet<Site>,
        contexts: &mut Contexts<'_, 'p>,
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
                let context = contexts.from(entry, &through, sites.iter().copied().collect());
                let caller = self.private_caller(entry);
                for &site in &sites {
                    let outcome = match context.standings.get(&site) {
                        Some(it) if !it.failing.is_empty() => context.run.triage(site),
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
}
