//! The verdict on an access that is not proved: a bug, a missing annotation, or out of reach.

mod annotation;
mod blame;
mod callers;
mod guard;
mod invariant;
mod merge;
mod nest;
mod passage;
mod placement;
mod refutation;
mod requirement;
mod rewrite;
mod rivals;
mod spelling;
mod trials;
mod witness;
mod wording;

pub use guard::Proviso;
pub use merge::{all_of, merge};
pub use placement::{Placement, Wording};
pub use witness::NearMiss;

use crate::check::{Bounds, Demand, Path, Run};
use crate::survey::Site;
use crate::{Reason, Verdict};
use fencepost_theories::{Answer, Linear, Prop};

/// What the checker says of one access of the expanded program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    pub verdict: Verdict,
    pub reason: Reason,
    /// The conditions of an annotation, each as Racket.
    pub conditions: Vec<String>,
    pub detail: String,
    /// The functions that the annotation belongs on.
    pub placements: Vec<Placement>,
    /// What would do as well, some of it on a struct.
    pub on_struct: Vec<Placement>,
    pub near_miss: Option<NearMiss>,
}

impl Outcome {
    pub fn proved(reason: Reason) -> Self {
        Self {
            verdict: Verdict::Proved,
            reason,
            conditions: Vec::new(),
            detail: String::new(),
            placements: Vec::new(),
            on_struct: Vec::new(),
            near_miss: None,
        }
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
        for (index, obligation) in self.obligations_at(site) {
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
        // A container that is measured as a vector on one path may be read as a string on this one.
        if let Some((name, _)) = self.survey.access_at(site) {
            for context in &failing {
                self.length_names.insert(self.underlying(context.bounds.container), name);
            }
        }
        let Some(&first) = failing.first() else { return Outcome::beyond_scope(Reason::Budget) };
        if self.well_formed(&first.bounds) == Prop::FALSE {
            return Outcome::beyond_scope(Reason::WrongArguments);
        }
        if failing.len() == contexts.len()
            && let Some(detail) = self.refutation(&failing)
        {
            let blank = Outcome::proved(Reason::OutOfBounds);
            return Outcome { verdict: Verdict::Refuted, detail, ..blank };
        }
        let held = self.limits(&first.bounds).map(|limit| self.follows(first, limit));
        let placement = match self.request.guarding {
            true => self.guard(&failing),
            false => self.callback_annotation(&failing).or_else(|| self.annotation(&failing)),
        };
        let near_miss = self.near_miss(first, held, placement.is_some());
        let detail = missing_bounds(held).to_owned();
        if let Some(placement) = placement {
            let is_own = matches!(placement.wording, Wording::Requires { .. })
                && self.survey.encloses(placement.lambda, site);
            return Outcome {
                verdict: Verdict::NeedsAnnotation,
                reason: Reason::Precondition,
                conditions: placement.in_words(self.survey.program, is_own),
                detail,
                on_struct: self.struct_annotation(&placement, &failing).unwrap_or_default(),
                placements: vec![placement],
                near_miss,
            };
        }
        let blame = self.blame(&first.bounds);
        let reason = if out_of_steps && blame < Reason::Bitwise { Reason::Budget } else { blame };
        Outcome { detail, near_miss, ..Outcome::beyond_scope(reason) }
    }

    fn follows(&mut self, context: Context, goal: Prop) -> bool {
        let well_formed = self.well_formed(&context.bounds);
        matches!(self.prove(context.path, &[well_formed], goal), Answer::Valid(_))
    }

    /// Whether the goal follows where the numbers in the terms are exact integers.
    fn follows_if_exact(&mut self, context: Context, terms: &[Linear], goal: Prop) -> bool {
        let exact = self.exactness(terms);
        let goal = self.logic.implies(exact, goal);
        self.follows(context, goal)
    }

    /// The terms that are at least zero if the lower and the upper bound hold.
    fn margins(&mut self, context: Context) -> Option<[Linear; 2]> {
        let (index, length) =
            (self.number(context.bounds.index), self.length(context.bounds.container));
        let room = length.checked_sub(&index)?.checked_offset(-1)?;
        Some([self.with_values(&index, &[])?, self.with_values(&room, &[])?])
    }

    /// Those of the margins that are not shown to be at least zero.
    fn missing_terms(&mut self, context: Context) -> Option<Vec<Linear>> {
        let margins = self.margins(context)?.into_iter().zip(self.limits(&context.bounds));
        Some(margins.filter(|it| !self.follows(context, it.1)).map(|it| it.0).collect())
    }

    fn is_reached(&mut self, context: Context) -> bool {
        let well_formed = self.well_formed(&context.bounds);
        self.is_reachable(context.path, &[well_formed])
    }
}

fn missing_bounds(held: [bool; 2]) -> &'static str {
    match held {
        [true, _] => "nothing shows that the index is less than the length",
        [_, true] => "nothing shows that the index is not negative",
        _ => "neither bound of the index is known",
    }
}
