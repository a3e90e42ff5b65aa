//! One annotation for each function, ranked by the accesses that it would prove.

use crate::findings::Finding;
use crate::survey::Site;
use crate::triage::{Placement, Wording, merge};
use fencepost_expander::Span;
use fencepost_expander::program::{ExprKind, Program};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// All that a function's accesses ask of its callers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    pub file: PathBuf,
    pub line: u32,
    /// `None` for a `lambda` without a name.
    pub function: Option<String>,
    /// As in a declaration: `requires` and a condition, or `type` and a type.
    pub declaration: String,
    /// How many rows it would prove, some of them only together with another.
    pub accesses: usize,
}

/// A suggestion, with what it takes to write it into the source.
pub(crate) struct Proposal {
    pub suggestion: Suggestion,
    /// The function's name where it is defined, and its first parameter.
    pub name: Option<Span>,
    pub parameter: Span,
    pub accesses: BTreeSet<Span>,
}

/// What the proposals are wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Declaring,
    /// Only conditions that can be tested on entry.
    Testing,
}

/// The most useful first.
pub(crate) fn proposals(program: &Program, findings: &[Finding], purpose: Use) -> Vec<Proposal> {
    let mut groups: BTreeMap<_, Vec<(&Placement, Span)>> = BTreeMap::new();
    let is_testable =
        |it: &Placement| matches!(it.wording, Wording::Requires { testable: true, .. });
    for finding in findings {
        if purpose == Use::Testing && !finding.placements.iter().all(is_testable) {
            continue;
        }
        for placement in &finding.placements {
            let ty =
                if let Wording::Type(ty) = &placement.wording { Some(shape(ty)) } else { None };
            // By place, since each expansion of a template is a function of its own.
            let key = first_parameter(program, placement.lambda).map(|parameter| (parameter, ty));
            key.into_iter()
                .for_each(|key| groups.entry(key).or_default().push((placement, finding.span)));
        }
    }
    let groups = groups.into_iter();
    let mut proposals: Vec<Proposal> =
        groups.filter_map(|((parameter, _), group)| proposal(program, parameter, &group)).collect();
    proposals.sort_by_cached_key(|it| {
        let Suggestion { accesses, file, line, declaration, .. } = &it.suggestion;
        (Reverse(*accesses), file.clone(), *line, declaration.clone())
    });
    proposals
}

/// A callback's type without the name that one `lambda` happens to give its parameter.
fn shape(ty: &str) -> String {
    let name = ty.split_once("(Refine [").and_then(|it| it.1.split_once(' ')).map_or("", |it| it.0);
    let (before, refinement) = ty.split_once("(Refine [").unwrap_or((ty, ""));
    let words = refinement.split_inclusive([' ', ')']);
    words.filter(|word| word.trim_end_matches([' ', ')']) != name).chain([before]).collect()
}

fn first_parameter(program: &Program, lambda: Site) -> Option<Span> {
    let ExprKind::Lambda(clauses) = &program.module(lambda.module).expr(lambda.expr).kind else {
        return None;
    };
    // The clauses of a `case-lambda` cannot share a condition.
    let [clause] = &clauses[..] else { return None };
    let first = clause.parameters.first().map(|parameter| parameter.var).or(clause.rest)?;
    Some(program.var(first).span)
}

fn proposal(program: &Program, parameter: Span, group: &[(&Placement, Span)]) -> Option<Proposal> {
    let length = |it: &&Placement| if let Wording::Type(ty) = &it.wording { ty.len() } else { 0 };
    let first = group.iter().map(|it| it.0).min_by_key(length)?;
    let declaration = match &first.wording {
        Wording::Type(ty) => format!("type {ty}"),
        Wording::Requires { .. } => {
            let mut conditions: Vec<String> = Vec::new();
            for condition in group.iter().flat_map(|it| it.0.conditions()) {
                conditions.extend((!conditions.contains(condition)).then(|| condition.clone()));
            }
            format!("requires {}", merge(&conditions)?)
        }
    };
    let name = first.name.map(|name| program.var(name));
    let place = name.map_or(parameter, |name| name.span);
    let accesses: BTreeSet<Span> = group.iter().map(|it| it.1).collect();
    let suggestion = Suggestion {
        file: program.file(place).path.clone(),
        line: program.file(place).position(place.start).line,
        function: name.map(|name| name.name.to_string()),
        declaration,
        accesses: accesses.len(),
    };
    Some(Proposal { suggestion, name: name.map(|name| name.span), parameter, accesses })
}
