//! Settling obligations, and inferring the invariants that they need: guess many, then drop the
//! ones that fail until the rest are inductive.

mod audit;
mod callers;
mod contexts;
mod guess;
mod houdini;
mod invariant;
mod loop_guesses;
mod query;
mod settle;
mod subject_guesses;
mod subjects;

pub use audit::modules_with_false_refinements;
pub use contexts::Contexts;
pub use guess::{Guess, Polarity};
pub use invariant::Invariant;
pub use query::Described;
pub use settle::Claim;
pub use subjects::Subject;

use crate::features::Features;
use crate::survey::Survey;

/// What all runs share.
pub struct Checker<'p> {
    pub survey: &'p Survey<'p>,
    pub features: Features,
    /// Whether the program holds every caller of its exported functions.
    pub whole_program: bool,
    subjects: subjects::Inferred,
}

impl<'p> Checker<'p> {
    pub fn new(survey: &'p Survey<'p>, features: Features, whole_program: bool) -> Self {
        Self { survey, features, whole_program, subjects: subjects::Inferred::default() }
    }
}
