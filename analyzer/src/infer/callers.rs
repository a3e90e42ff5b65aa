//! What a private function cannot show by itself, each of its callers may: the function is checked
//! again at every call, and where a caller is private too, at every call of that.

use super::settle::Claim;
use super::{Checker, Contexts};
use crate::Reason;
use crate::check::Entry;
use crate::survey::{Site, Unit};
use fencepost_expander::program::{Export, VarId};
use std::collections::{BTreeMap, BTreeSet};

/// Limits on the search up the call graph: how far, and over how many callers at once.
const MOST_LEVELS: usize = 5;
const MOST_CALLERS: usize = 64;
/// The same in solver steps, for all of one function's callers together.
const MOST_EFFORT: u64 = 1_500_000;

/// The goals that are not proved, by target.
pub type Open = BTreeMap<Site, BTreeSet<usize>>;

impl<'p> Checker<'p> {
    /// Whether the core program shows every use of the variable, or every one without a contract.
    pub fn sees_all_uses(&self, var: VarId) -> bool {
        let info = self.survey.program.var(var);
        let closed = || self.whole_program && !self.survey.may_have_unseen_importer(var);
        !info.leaked && (!info.exports.contains(&Export::Plain) || closed())
    }

    pub fn private_function(&self, unit: Unit) -> Option<VarId> {
        self.survey.function_of(unit).filter(|&function| self.sees_all_uses(function))
    }

    /// Every way into these functions from outside them.
    pub fn entries_into(&self, functions: &[VarId]) -> Vec<Entry> {
        let (survey, program) = (self.survey, self.survey.program);
        let mut entries = Vec::new();
        for &function in functions {
            let exports = &program.var(function).exports;
            let contracts = exports.iter().filter_map(|export| match export {
                Export::Contract(contract) => Some(Entry::Contracted(function, *contract)),
                Export::Plain => None,
            });
            entries.extend(contracts);
            // Other files reach it through those contracts, if nothing else provides it.
            let only_contracted = !exports.is_empty() && !exports.contains(&Export::Plain);
            let file = |module| program.module(module).span.file;
            let direct =
                |site: &&Site| !only_contracted || file(site.module) == file(function.module);
            for unit in
                survey.uses(function).iter().filter(direct).map(|&site| survey.unit_of(site))
            {
                let inside =
                    survey.function_of(unit).is_some_and(|caller| functions.contains(&caller));
                if !inside && !entries.contains(&Entry::Unit(unit)) {
                    entries.push(Entry::Unit(unit));
                }
            }
        }
        entries
    }

    /// The entry's function, if it has callers and all are seen.
    pub fn private_caller(&self, entry: Entry) -> Option<VarId> {
        let Entry::Unit(unit) = entry else { return None };
        self.private_function(unit).filter(|&caller| !self.entries_into(&[caller]).is_empty())
    }

    /// In expressions.
    pub fn size_of(&self, entry: Entry) -> usize {
        let Entry::Unit(unit) = entry else { return 0 };
        self.survey.extent(Site { module: unit.module, expr: self.survey.unit(unit).expr }).len()
    }

    /// Removes from `open` what every call of the unit's function establishes, and returns the
    /// reasoning for each target that has no goal left.
    pub fn prove_in_callers(
        &self,
        home: Unit,
        open: &mut Open,
        contexts: &mut Contexts<'_, 'p>,
    ) -> BTreeMap<Site, Reason> {
        let (mut evidence, claim) = (BTreeMap::new(), contexts.claim);
        let mut through: Vec<VarId> = self.private_function(home).into_iter().collect();
        let (mut hopeful, mut effort) = (open.clone(), 0);
        'levels: for level in (1..=MOST_LEVELS).take_while(|_| self.features.summaries) {
            let entries = self.entries_into(&through);
            if entries.is_empty() || entries.len() > MOST_CALLERS {
                break;
            }
            let (mut deferred, mut further, mut reached) =
                (Open::new(), Vec::new(), BTreeMap::new());
            let private = |entry| self.private_caller(entry).filter(|_| level < MOST_LEVELS);
            let mut entries: Vec<_> = entries.into_iter().map(|it| (it, private(it))).collect();
            // A failure in a caller that cannot pass it on ends the search, so those go first.
            entries.sort_by_key(|&(entry, caller)| (caller.is_some(), self.size_of(entry)));
            for (entry, caller) in entries {
                if hopeful.is_empty() {
                    break;
                }
                if effort > MOST_EFFORT {
                    break 'levels;
                }
                let context = contexts.from(entry, &through, hopeful.keys().copied().collect());
                effort += context.effort;
                for (&site, standing) in &context.standings {
                    let Some(goals) = hopeful.get_mut(&site) else { continue };
                    if standing.evidence != Reason::Unreachable || matches!(claim, Claim::Keeps(_))
                    {
                        let by = if matches!(entry, Entry::Contracted(..)) {
                            Reason::Contract
                        } else {
                            Reason::Callers
                        };
                        let known = reached.entry(site).or_insert(by);
                        *known = by.max(standing.evidence).max(*known);
                    }
                    let failing = &*goals & &standing.failing;
                    match caller {
                        _ if failing.is_empty() => {}
                        Some(caller) => {
                            deferred.entry(site).or_default().extend(failing);
                            further.extend((!further.contains(&caller)).then_some(caller));
                        }
                        None => goals.retain(|goal| !failing.contains(goal)),
                    }
                }
                hopeful.retain(|_, goals| !goals.is_empty());
            }
            for (site, goals) in &mut hopeful {
                let later = deferred.remove(site).unwrap_or_default();
                if let (Some(&reason), Some(unproved)) = (reached.get(site), open.get_mut(site)) {
                    unproved.retain(|goal| !goals.contains(goal) || later.contains(goal));
                    evidence.extend(unproved.is_empty().then_some((*site, reason)));
                }
                goals.retain(|goal| later.contains(goal));
            }
            hopeful.retain(|_, goals| !goals.is_empty());
            if hopeful.is_empty() {
                break;
            }
            through.extend(further);
        }
        open.retain(|_, goals| !goals.is_empty());
        evidence
    }
}
