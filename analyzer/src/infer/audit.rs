//! Finds refinements that are plainly false. Typed Racket 8.7 accepts some:
//!
//! ```racket
//! (: slot (Refine [k : 1] (= k 0)))
//! (define slot 1)
//! ```

use crate::check::{Demand, Entry, Request, Run};
use crate::features::Features;
use crate::survey::{Survey, Unit};
use fencepost_expander::program::ModuleId;
use fencepost_theories::Answer;
use rayon::prelude::*;

pub fn modules_with_false_refinements(survey: &Survey<'_>, features: Features) -> Vec<ModuleId> {
    let modules: Vec<ModuleId> = survey.module_ids().collect();
    let refuted =
        |&id: &ModuleId| survey.units_of(id).any(|unit| declares_falsely(survey, features, unit));
    modules.into_par_iter().filter(|&id| survey.is_near_refinements(id)).filter(refuted).collect()
}

/// Whether the unit can reach a point where a value surely lacks its declared type.
fn declares_falsely(survey: &Survey<'_>, features: Features, unit: Unit) -> bool {
    let request = Request { audit: true, ..Request::new(Entry::Unit(unit), Default::default()) };
    let mut run = Run::evaluate(survey, features, &request);
    (0..run.obligations.len()).any(|index| {
        let (path, Demand::Declared(declared)) =
            (run.obligations[index].path, run.obligations[index].demand.clone())
        else {
            return false;
        };
        matches!(run.entails(path, &[], !declared), Answer::Valid(_)) && run.is_reachable(path, &[])
    })
}
