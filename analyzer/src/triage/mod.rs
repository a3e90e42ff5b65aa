//! The verdict on an access that is not proved: a bug, a missing annotation, or out of reach.

mod annotation;
mod blame;
mod refutation;
mod requirement;
mod spelling;
mod witness;
mod wording;

use crate::check::{Bounds, Demand, Path, Run};
use crate::survey::Site;
use crate::{Reason, Verdict};
use fencepost_theories::{Answer, Prop};

/// What the checker says of one access of the expanded program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    pub verdict: Verdict,
    pub reason: Reason,
    /// The conditions of an annotation, each as Racket.
    pub conditions: Vec<String>,
    pub detail: String,
}

impl Outcome {
    pub fn proved(reason: Reason) -> Self {
        Self { verdict: Verdict::Proved, reason, conditions: Vec::new(), detail: String::new() }
    }

    pub fn beyond_scope(reason: Reason) -> Self {
        Self { verdict: Verdict::BeyondScope, ..Self::proved(reason) }
    }
}

/// One way in which a run reached an access.
#[derive(Clone, Copy)]
struct Context {
    path: Path,
    bounds: Bounds,
    /// Its place among the run's obligations.
    obligation: usize,
}

impl Run<'_> {
    pub fn triage(&mut self, site: Site) -> Outcome {
        let (mut contexts, mut lost) = (Vec::new(), None);
        let mut requirements = Vec::new();
        let obligations = self.obligations.iter().enumerate();
        for (index, obligation) in obligations.filter(|(_, obligation)| obligation.site == site) {
            match obligation.demand {
                Demand::InBounds(bounds) => {
                    contexts.push(Context { path: obligation.path, bounds, obligation: index })
                }
                Demand::Meets(ref it) => requirements.push((obligation.path, it.clone())),
                Demand::Lost(reason) => lost = lost.max(Some(reason)),
                _ => {}
            }
        }
        if let Some(reason) = lost {
            return Outcome::beyond_scope(reason);
        }
        if !requirements.is_empty() {
            return self.triage_requirement(&requirements);
        }
        let (mut failing, mut out_of_steps) = (Vec::new(), false);
        for &context in &contexts {
            if let Err(unknown) = self.proof_of(context.path, &context.bounds) {
                failing.push(context);
                out_of_steps |= unknown;
            }
        }
        let Some(&first) = failing.first() else { return Outcome::beyond_scope(Reason::Budget) };
        if self.well_formed(&first.bounds) == Prop::FALSE {
            return Outcome::beyond_scope(Reason::WrongArguments);
        }
        if failing.len() == contexts.len()
            && let Some(detail) = self.refutation(&failing)
        {
            return Outcome {
                verdict: Verdict::Refuted,
                reason: Reason::OutOfBounds,
                conditions: Vec::new(),
                detail,
            };
        }
        let detail = self.missing_bounds(first);
        if let Some(conditions) = self.annotation(&failing) {
            return Outcome {
                verdict: Verdict::NeedsAnnotation,
                reason: Reason::Precondition,
                conditions,
                detail,
            };
        }
        let blame = self.blame(&first.bounds);
        let reason = if out_of_steps && blame < Reason::Bitwise { Reason::Budget } else { blame };
        Outcome { detail, ..Outcome::beyond_scope(reason) }
    }

    fn follows(&mut self, context: Context, goal: Prop) -> bool {
        let well_formed = self.well_formed(&context.bounds);
        matches!(self.prove(context.path, &[well_formed], goal), Answer::Valid(_))
    }

    fn is_reached(&mut self, context: Context) -> bool {
        let well_formed = self.well_formed(&context.bounds);
        self.is_reachable(context.path, &[well_formed])
    }

    fn missing_bounds(&mut self, context: Context) -> String {
        match self.limits(&context.bounds).map(|limit| self.follows(context, limit)) {
            [true, _] => "nothing shows that the index is less than the length",
            [_, true] => "nothing shows that the index is not negative",
            _ => "neither bound of the index is known",
        }
        .to_owned()
    }
}
