//! Tries each annotation against the calls of its function or of its struct's constructors, and
//! withdraws one that a call is sure to break. A caller is evaluated once, for all that it calls.

use super::{Outcome, Placement, Wording};
use crate::check::{Demand, Entry, Question, Request, Run, Trials};
use crate::declarations::{Function, Statement, constructors, parse_invariant, parse_requirement};
use crate::infer::Checker;
use crate::isolation::contained;
use crate::survey::{Site, Unit, Usage};
use crate::{Reason, Verdict};
use fencepost_expander::program::{ExprKind, StructId, VarId};
use fencepost_theories::Answer;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// How many of a function's callers are tried, and how many expressions one may have.
const MOST_CALLERS: usize = 6;
const LARGEST_CALLER: usize = 1500;

/// A condition, as Racket, and what it is to be stated on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Trial {
    Function(VarId, String),
    Struct(StructId, String),
}

fn function_trials(outcome: &Outcome) -> impl Iterator<Item = Trial> {
    outcome.placements.iter().flat_map(|placement| {
        let trial = |text: &String| Some(Trial::Function(placement.name?, text.clone()));
        placement.conditions().iter().filter_map(trial)
    })
}

fn struct_trial(outcome: &Outcome) -> Option<Trial> {
    let placement =
        outcome.on_struct.last().filter(|_| outcome.verdict == Verdict::NeedsAnnotation)?;
    let Wording::Invariant(id, conditions) = &placement.wording else { return None };
    Some(Trial::Struct(*id, format!("(and {})", conditions.join(" "))))
}

impl Checker<'_> {
    /// Also moves an annotation onto its struct, if it can be stated there and nothing breaks it.
    pub fn try_annotations(&self, outcomes: &mut [(Site, Outcome)]) {
        let trials = outcomes.iter().flat_map(|(_, outcome)| {
            function_trials(outcome)
                .filter(|_| self.features.summaries)
                .chain(struct_trial(outcome))
        });
        let breakers = self.breakers(trials.collect());
        for (_, outcome) in outcomes {
            let breaker = |trial: Trial| breakers.get(&trial)?.map(|call| (trial, call));
            if let Some((Trial::Function(_, condition), call)) =
                function_trials(outcome).filter_map(breaker).min()
            {
                self.withdraw(outcome, &condition, call);
            } else if struct_trial(outcome).is_some_and(|it| breakers.get(&it) == Some(&None)) {
                outcome.placements = std::mem::take(&mut outcome.on_struct);
                let words = |it: &Placement| it.in_words(self.survey.program, true);
                outcome.conditions = outcome.placements.iter().flat_map(words).collect();
            }
        }
    }

    fn withdraw(&self, outcome: &mut Outcome, condition: &str, call: Site) {
        let span = self.survey.expr(call).span;
        let file = self.survey.program.file(span);
        let name = file.path.file_name().unwrap_or_default().display();
        let line = file.position(span.start).line;
        *outcome = Outcome {
            detail: format!("it needs {condition}, which the call at {name}:{line} breaks"),
            near_miss: outcome.near_miss.take(),
            ..Outcome::beyond_scope(Reason::BrokenByCaller)
        };
    }

    /// For each trial that can be held, the first call that breaks it, if one does.
    fn breakers(&self, trials: BTreeSet<Trial>) -> BTreeMap<Trial, Option<Site>> {
        let (mut statements, mut breakers) = (Trials::default(), BTreeMap::new());
        let mut tried: BTreeMap<VarId, Vec<&Trial>> = BTreeMap::new();
        for trial in &trials {
            let Some((statement, callees)) = self.statement_of(trial) else { continue };
            breakers.insert(trial.clone(), None);
            for callee in callees {
                statements.entry(callee).or_default().push(statement.clone());
                tried.entry(callee).or_default().push(trial);
            }
        }
        let mut callees: BTreeMap<Unit, Vec<VarId>> = BTreeMap::new();
        for &name in tried.keys() {
            self.callers_to_try(name).for_each(|unit| callees.entry(unit).or_default().push(name));
        }
        let statements = Arc::new(statements);
        // A fault of ours in one caller leaves the annotations as they are: each was checked again.
        let try_caller = |(unit, callees): (Unit, Vec<VarId>)| {
            contained(|| self.broken_in(unit, &callees, &statements)).unwrap_or_default()
        };
        let mut broken: Vec<_> = callees.into_par_iter().flat_map_iter(try_caller).collect();
        broken.sort_by_key(|&(_, _, call)| {
            let span = self.survey.expr(call).span;
            (&self.survey.program.file(span).path, span.start)
        });
        for (callee, number, call) in broken {
            breakers.entry(tried[&callee][number].clone()).or_default().get_or_insert(call);
        }
        breakers
    }

    /// With the variables whose calls must meet it.
    fn statement_of(&self, trial: &Trial) -> Option<(Statement, Vec<VarId>)> {
        let survey = self.survey;
        match *trial {
            Trial::Function(name, ref text) => {
                let function = Function::named(survey, name).ok()?;
                Some((parse_requirement(survey, function, text).ok()?, vec![name]))
            }
            Trial::Struct(id, ref text) => {
                survey.program.file(survey.program.structure(id).span).requested.then_some(())?;
                Some((parse_invariant(survey, id, text).ok()?, constructors(survey, id).collect()))
            }
        }
    }

    fn callers_to_try(&self, name: VarId) -> impl Iterator<Item = Unit> {
        let mut callers: Vec<Unit> =
            self.survey.uses(name).iter().map(|&it| self.survey.unit_of(it)).collect();
        callers.dedup();
        let is_small = |&unit: &Unit| self.size_of(Entry::Unit(unit)) <= LARGEST_CALLER;
        callers.into_iter().filter(is_small).take(MOST_CALLERS)
    }

    fn broken_in(
        &self,
        unit: Unit,
        callees: &[VarId],
        trials: &Arc<Trials>,
    ) -> Vec<(VarId, usize, Site)> {
        let mentions = self.survey.outline(unit.module).mentions_in(self.survey.unit(unit).expr);
        let calls = mentions
            .iter()
            .filter(|it| callees.contains(&it.var) && matches!(it.usage, Usage::Call(_)))
            .map(|it| Site { module: unit.module, expr: it.expr });
        let mut request = Request::new(Entry::Unit(unit), calls.collect());
        (request.question, request.trials) = (Question::Declaration, Some(Arc::clone(trials)));
        Run::evaluate(self.survey, self.features, &request).broken_trials()
    }
}

impl Run<'_> {
    /// Each statement on trial that is false at a call: its variable, its number, and the call.
    fn broken_trials(&mut self) -> Vec<(VarId, usize, Site)> {
        let requirements = self.obligations.iter().filter_map(|it| match &it.demand {
            Demand::Meets(asked) => Some((it.site, it.path, asked.condition.kept, asked.attempted)),
            _ => None,
        });
        let (mut broken, mut met) = (Vec::new(), FxHashMap::<Site, usize>::default());
        for (site, path, kept, attempted) in requirements.collect::<Vec<_>>() {
            let ExprKind::Variable(callee, _) = self.survey.expr(site).kind else { continue };
            let tried = self.request.trials.as_ref().and_then(|trials| trials.get(&callee));
            // Each time that a call is reached it leaves one requirement for each, in order.
            let count = met.entry(site).or_default();
            let Some(number) = tried.and_then(|all| count.checked_rem(all.len())) else { continue };
            *count += 1;
            if !attempted
                && matches!(self.entails(path, &[], !kept), Answer::Valid(_))
                && self.is_reachable(path, &[])
            {
                broken.push((callee, number, site));
            }
        }
        broken
    }
}
