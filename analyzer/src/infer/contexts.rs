//! The runs from a function's callers. The search for a proof goes up level by level, and triage
//! goes the same way again, so each caller is evaluated once and kept.

use super::Checker;
use super::settle::{Claim, Standings};
use crate::check::{Entry, Request, Run};
use crate::survey::Site;
use fencepost_expander::program::VarId;
use rustc_hash::FxHashSet;

/// Older runs are let go once all have this many propositions, at some 150 bytes each.
const MOST_KEPT: usize = 150_000;

pub struct Context<'p> {
    pub run: Run<'p>,
    pub standings: Standings,
    /// What it took to settle, in solver steps.
    pub effort: u64,
    targets: FxHashSet<Site>,
}

pub struct Contexts<'c, 'p> {
    checker: &'c Checker<'p>,
    template: Request,
    pub(super) claim: Claim<'c>,
    kept: Vec<Context<'p>>,
}

impl<'c, 'p> Contexts<'c, 'p> {
    /// Each run asks what `home` did, of its own entry and targets.
    pub fn new(checker: &'c Checker<'p>, home: &Run<'p>, claim: Claim<'c>) -> Self {
        let mut template = home.request.clone();
        template.hopes.learn_from(home);
        Self { checker, template, claim, kept: Vec::new() }
    }

    /// A run from the entry that has settled at least these targets.
    pub fn from(
        &mut self,
        entry: Entry,
        through: &[VarId],
        targets: FxHashSet<Site>,
    ) -> &mut Context<'p> {
        let through = self.checker.reached_from(entry, through);
        let serves = |it: &Context<'p>| {
            let request = &it.run.request;
            request.entry == entry && request.through == through && it.targets.is_superset(&targets)
        };
        let position = self.kept.iter().position(serves).unwrap_or_else(|| {
            let request =
                Request { entry, targets: targets.clone(), through, ..self.template.clone() };
            let (run, standings) = self.checker.settle(request, self.claim);
            self.template.hopes.learn_from(&run);
            let size =
                |kept: &[Context<'p>]| kept.iter().map(|it| it.run.logic.size()).sum::<usize>();
            while !self.kept.is_empty() && size(&self.kept) + run.logic.size() > MOST_KEPT {
                self.kept.remove(0);
            }
            self.kept.push(Context { effort: run.effort(), run, standings, targets });
            self.kept.len() - 1
        });
        &mut self.kept[position]
    }
}

impl Checker<'_> {
    /// Those of the functions that the entry names, or that those name.
    fn reached_from(&self, entry: Entry, functions: &[VarId]) -> FxHashSet<VarId> {
        let survey = self.survey;
        let (mut pending, mut reached) = match entry {
            Entry::Unit(unit) => (vec![unit], FxHashSet::default()),
            Entry::Contracted(..) | Entry::Guard(_) => return functions.iter().copied().collect(),
        };
        while let Some(unit) = pending.pop() {
            let whole = Site { module: unit.module, expr: survey.unit(unit).expr };
            for &function in functions {
                let is_named =
                    || survey.uses(function).iter().any(|&it| survey.encloses(whole, it));
                if !reached.contains(&function) && is_named() {
                    reached.insert(function);
                    let definition = survey.binder(function).definition;
                    let value =
                        definition.map(|it| Site { module: function.module, expr: it.value });
                    pending.extend(value.map(|site| survey.unit_of(site)));
                }
            }
        }
        reached
    }
}
