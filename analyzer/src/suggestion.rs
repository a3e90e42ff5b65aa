//! One annotation for each function or struct, ranked by the accesses that it would prove.

use crate::findings::Finding;
use crate::survey::Site;
use crate::triage::{Placement, Wording, all_of, merge};
use fencepost_expander::Span;
use fencepost_expander::program::{ExprKind, Program, Role};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// All that some accesses ask of one function's callers, or of one struct's instances.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    pub file: PathBuf,
    pub line: u32,
    /// The function or the struct. `None` for a `lambda` without a name.
    pub function: Option<String>,
    /// As in a declaration: `requires` and a condition, or `type` and a type.
    pub declaration: String,
    /// How many rows it would prove, some of them only together with another.
    pub accesses: usize,
}

/// A suggestion, with what it takes to write it into the source.
pub(crate) struct Proposal {
    pub suggestion: Suggestion,
    /// The name, where it is defined.
    pub name: Option<Span>,
    pub accesses: BTreeSet<Span>,
}

/// The most useful first.
pub(crate) fn proposals(program: &Program, findings: &[Finding]) -> Vec<Proposal> {
    let mut groups: BTreeMap<_, Vec<(&Placement, Span)>> = BTreeMap::new();
    for finding in findings {
        for placement in &finding.placements {
            let ty =
                if let Wording::Type(ty) = &placement.wording { Some(shape(ty)) } else { None };
            // By place, since each expansion of a template is a function of its own.
            let key = anchor(program, placement).map(|anchor| (anchor, ty));
            key.into_iter()
                .for_each(|key| groups.entry(key).or_default().push((placement, finding.span)));
        }
    }
    let groups = groups.into_iter();
    let mut proposals: Vec<Proposal> =
        groups.filter_map(|((anchor, _), group)| proposal(program, anchor, &group)).collect();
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

/// The name of the struct, or the first parameter of the function.
fn anchor(program: &Program, placement: &Placement) -> Option<Span> {
    let Wording::Invariant(id, _) = placement.wording else {
        return first_parameter(program, placement.lambda);
    };
    let mut vars = program.module(id.module).vars.iter();
    Some(vars.find(|var| var.role == Role::Predicate(id))?.span)
}

pub(crate) fn first_parameter(program: &Program, lambda: Site) -> Option<Span> {
    let ExprKind::Lambda(clauses) = &program.module(lambda.module).expr(lambda.expr).kind else {
        return None;
    };
    // The clauses of a `case-lambda` cannot share a condition.
    let [clause] = &clauses[..] else { return None };
    let first = clause.parameters.first().map(|parameter| parameter.var).or(clause.rest)?;
    Some(program.var(first).span)
}

fn proposal(program: &Program, anchor: Span, group: &[(&Placement, Span)]) -> Option<Proposal> {
    let length = |it: &&Placement| if let Wording::Type(ty) = &it.wording { ty.len() } else { 0 };
    let first = group.iter().map(|it| it.0).min_by_key(length)?;
    let conditions = group.iter().flat_map(|it| match &it.0.wording {
        Wording::Invariant(_, conditions) => conditions,
        _ => it.0.conditions(),
    });
    let declaration = match &first.wording {
        Wording::Type(ty) => format!("type {ty}"),
        _ => format!("requires {}", all_of(&merge(&Vec::from_iter(conditions.cloned()))?)),
    };
    let name = match first.wording {
        Wording::Invariant(id, _) => Some((program.structure(id).name, anchor)),
        _ => first.name.map(|name| (program.var(name).name, program.var(name).span)),
    };
    let place = name.map_or(anchor, |name| name.1);
    let accesses: BTreeSet<Span> = group.iter().map(|it| it.1).collect();
    let suggestion = Suggestion {
        file: program.file(place).path.clone(),
        line: program.file(place).position(place.start).line,
        function: name.map(|name| name.0.to_string()),
        declaration,
        accesses: accesses.len(),
    };
    Some(Proposal { suggestion, name: name.map(|name| name.1), accesses })
}
