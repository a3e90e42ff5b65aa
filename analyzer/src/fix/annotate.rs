//! Writing a function's annotation down: as a guard at its entry, or as a declaration above it.

use super::document::Edit;
use super::outline::Outlines;
use super::snapshot::place;
use super::{Fix, Goal, Way};
use crate::declarations::MARKER;
use crate::findings::Finding;
use crate::suggestion::{Proposal, Use, proposals};
use fencepost_expander::program::Program;

pub fn guards(program: &Program, findings: &[Finding], outlines: &mut Outlines<'_>) -> Vec<Fix> {
    let guard = |proposal: Proposal| {
        let condition = proposal.suggestion.declaration.strip_prefix("requires ")?;
        let name = proposal.suggestion.function.as_deref().unwrap_or("lambda");
        // Such a name would have to be escaped.
        if [name, condition].iter().any(|it| it.contains(['"', '\\', '|', ';'])) {
            return None;
        }
        let raise = format!("  (raise-arguments-error '{name} \"requires {condition}\"))");
        let lines = [format!("(unless {condition}"), raise];
        let edit = outlines.around(proposal.parameter)?.at_entry(proposal.parameter, &lines)?;
        Some(fix(program, proposal, edit, Goal::AllProved))
    };
    proposals(program, findings, Use::Testing).into_iter().filter_map(guard).collect()
}

pub fn declarations(
    program: &Program,
    findings: &[Finding],
    outlines: &mut Outlines<'_>,
) -> Vec<Fix> {
    let declare = |proposal: Proposal| {
        let (name, line) =
            (proposal.name?, format!(";; {MARKER} {}", proposal.suggestion.declaration));
        let edit = outlines.around(name)?.above_definition(name, &line)?;
        Some(fix(program, proposal, edit, Goal::SomeProved))
    };
    proposals(program, findings, Use::Declaring).into_iter().filter_map(declare).collect()
}

fn fix(program: &Program, proposal: Proposal, edit: Edit, goal: Goal) -> Fix {
    let verb = if matches!(goal, Goal::AllProved) { "Test on entry" } else { "Declare" };
    let title = format!("{verb}: {}", proposal.suggestion.declaration);
    Fix {
        file: proposal.suggestion.file,
        ways: vec![Way { title, edits: vec![edit], imports: Vec::new(), if_unbound: false }],
        rows: proposal.accesses.iter().map(|&span| place(program, span)).collect(),
        goal,
        function: proposal.suggestion.function,
    }
}
