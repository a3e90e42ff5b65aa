//! Which of a run's obligations hold.

use super::guess::Rank;
use super::{Checker, Guess, Polarity, Subject};
use crate::Reason;
use crate::check::{Bounds, Demand, Obj, Path, Request, Requirement, Run};
use crate::survey::Site;
use fencepost_theories::{Answer, Linear, Proof, Prop};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A run is repeated with the invariants of the structs that it needs at most this often.
const MOST_RERUNS: usize = 2;

/// What is to be shown of each target.
#[derive(Clone, Copy)]
pub enum Claim<'a> {
    /// One goal: that the access is in bounds or, at any other target, that its requirement is met.
    InBounds,
    /// A goal for each guess: that what is stored meets it.
    Keeps(&'a [Guess]),
}

/// How a target that a run met has fared.
#[derive(Clone, Debug)]
pub struct Standing {
    /// The goals that are not proved, by number.
    pub failing: BTreeSet<usize>,
    /// The strongest reasoning in the proofs.
    pub evidence: Reason,
}

pub type Standings = FxHashMap<Site, Standing>;

impl Claim<'_> {
    pub fn goals(self) -> BTreeSet<usize> {
        match self {
            Self::InBounds => BTreeSet::from([0]),
            Self::Keeps(guesses) => (0..guesses.len()).collect(),
        }
    }
}

impl<'p> Checker<'p> {
    /// Evaluates an entry and settles its obligations. The run returned is the last, in which each
    /// target that still fails has its obligations.
    pub fn settle(&self, mut request: Request, claim: Claim<'_>) -> (Run<'p>, Standings) {
        let mut standings = Standings::default();
        let mut reruns = 0;
        loop {
            let mut run = Run::evaluate(self.survey, self.features, &request);
            let mut subjects = BTreeSet::new();
            standings.extend(run.settle(claim, &mut subjects));
            if reruns == MOST_RERUNS || !self.features.invariants {
                return (run, standings);
            }
            subjects.retain(|subject| !request.invariants.contains_key(subject));
            let known = request.invariants.len();
            let inferred =
                subjects.into_iter().map(|subject| (subject, self.invariant_of(subject)));
            request.invariants.extend(inferred.filter(|it| !it.1.is_empty()));
            if request.invariants.len() == known {
                return (run, standings);
            }
            request
                .targets
                .retain(|site| standings.get(site).is_none_or(|it| !it.failing.is_empty()));
            request.hopes.learn_from(&run);
            reruns += 1;
        }
    }
}

fn evidence_of(proof: &Proof) -> Reason {
    let labelled =
        proof.labels.iter().filter_map(|label| Reason::ALL.get(label.0 as usize).copied());
    let theories = [(proof.used_products, Reason::Product), (proof.used_bits, Reason::Bits)];
    labelled
        .chain(theories.into_iter().filter(|it| it.0).map(|it| it.1))
        .max()
        .unwrap_or(Reason::Construction)
}

impl Run<'_> {
    /// Adds to `subjects` those whose invariants might help with an access.
    fn settle(&mut self, claim: Claim<'_>, subjects: &mut BTreeSet<Subject>) -> Standings {
        let mut standings = Standings::default();
        for index in 0..self.obligations.len() {
            let obligation = &self.obligations[index];
            let (path, demand) = (obligation.path, obligation.demand.clone());
            let blank = Standing { failing: BTreeSet::new(), evidence: Reason::Unreachable };
            let standing = standings.entry(obligation.site).or_insert(blank);
            match (demand, claim) {
                (Demand::Unreached, _) => {}
                (Demand::InBounds(_), Claim::InBounds) if !standing.failing.is_empty() => {}
                (Demand::InBounds(bounds), Claim::InBounds) => match self.proof_of(path, &bounds) {
                    Ok(evidence) => {
                        standing.evidence = standing.evidence.max(evidence);
                        self.shed_check(index);
                    }
                    Err(_) => {
                        standing.failing = claim.goals();
                        subjects.extend(self.subjects_near(path, &bounds));
                    }
                },
                (Demand::Meets(requirement), Claim::InBounds) => {
                    match self.proof_of_requirement(path, &requirement) {
                        Some(evidence) => standing.evidence = standing.evidence.max(evidence),
                        None => {
                            standing.failing = claim.goals();
                            let near = self.objects_near(path, &[], requirement.condition.broken);
                            subjects.extend(near.iter().filter_map(|&it| self.objects[it].subject));
                        }
                    }
                }
                (Demand::Stored { values, changed }, Claim::Keeps(guesses)) => {
                    self.find_unkept(path, guesses, &values, changed, &mut standing.failing);
                }
                _ => standing.failing = claim.goals(),
            }
        }
        standings
    }

    /// The strongest reasoning in a proof that the access is in bounds. Without one, whether
    /// that is for want of solver steps.
    pub fn proof_of(&mut self, path: Path, bounds: &Bounds) -> Result<Reason, bool> {
        let well_formed = self.well_formed(bounds);
        if well_formed == Prop::FALSE {
            return Err(false);
        }
        if self.request.unchecked {
            let misused = self.may_be_misused(bounds);
            if misused == Prop::TRUE || !matches!(self.prove(path, &[], !misused), Answer::Valid(_))
            {
                return Err(false);
            }
        }
        let mut evidence = bounds.evidence;
        for limit in self.limits(bounds).into_iter().rev() {
            match self.prove(path, &[well_formed], limit) {
                Answer::Valid(_) if limit == Prop::FALSE => return Ok(Reason::Unreachable),
                Answer::Valid(proof) => evidence = evidence.max(evidence_of(&proof)),
                answer => return Err(matches!(answer, Answer::Unknown)),
            }
        }
        Ok(evidence)
    }

    pub fn proof_of_requirement(
        &mut self,
        path: Path,
        requirement: &Requirement,
    ) -> Option<Reason> {
        match self.prove(path, &[], !requirement.condition.broken) {
            Answer::Valid(proof) => Some(evidence_of(&proof)),
            _ => None,
        }
    }

    fn subjects_near(&mut self, path: Path, bounds: &Bounds) -> Vec<Subject> {
        let limits = self.limits(bounds);
        let goal = self.logic.and(&limits);
        let mut near = self.objects_near(path, &[], goal);
        // A loop's variable starts from a field more often than it is compared with one.
        let loops = near.iter().filter_map(|&obj| self.objects[obj].invariant);
        let firsts: Vec<Obj> =
            loops.flat_map(|id| self.invariants[id].edges[0].values.clone()).collect();
        near.extend(firsts);
        near.into_iter().filter_map(|obj| self.objects[self.underlying(obj)].subject).collect()
    }

    fn find_unkept(
        &mut self,
        path: Path,
        guesses: &[Guess],
        values: &[Option<Obj>],
        changed: Option<usize>,
        failing: &mut BTreeSet<usize>,
    ) {
        let affected =
            |guess: &Guess| changed.is_none_or(|changed| guess.indices().contains(&changed));
        let mut open: Vec<(usize, Prop)> = Vec::new();
        for (number, guess) in
            guesses.iter().enumerate().filter(|it| !failing.contains(&it.0) && affected(it.1))
        {
            let goal = self.guess_about(guess, values, &Linear::constant(0), Polarity::Required);
            open.push((number, goal.unwrap_or(Prop::FALSE)));
        }
        let all = self.all_possible(&open.iter().map(|it| it.1).collect::<Vec<_>>());
        self.infer_for(path, &[], all);
        let ranks = Rank::of_each(guesses);
        let (ranks, goals): (Vec<Rank>, Vec<Prop>) =
            open.iter().map(|it| (ranks[it.0], it.1)).unzip();
        let fails = self.failing(path, &goals, &ranks);
        failing.extend(open.iter().zip(fails).filter(|it| it.1).map(|it| it.0.0));
    }
}
