//! Writing an annotation down as a declaration above its function or struct.

use super::outline::Outlines;
use super::snapshot::place;
use super::{Fix, Goal, Way};
use crate::declarations::MARKER;
use crate::findings::Finding;
use crate::suggestion::{Proposal, proposals};
use fencepost_expander::program::Program;

pub fn declarations(
    program: &Program,
    findings: &[Finding],
    outlines: &mut Outlines<'_>,
) -> Vec<Fix> {
    let declare = |Proposal { suggestion, name, accesses }| {
        let line = format!(";; {MARKER} {}", suggestion.declaration);
        let edits = vec![outlines.around(name?)?.above_definition(name?, &line)?];
        let title = format!("Declare: {}", suggestion.declaration);
        Some(Fix {
            file: suggestion.file,
            ways: vec![Way { title, edits, imports: Vec::new(), if_unbound: false }],
            rows: accesses.iter().map(|&span| place(program, span)).collect(),
            goal: Goal::SomeProved,
            function: suggestion.function,
        })
    };
    proposals(program, findings).into_iter().filter_map(declare).collect()
}
