//! Exchanging an unchecked access for the checked one, or the reverse.

use super::document::Edit;
use super::outline::{Import, Outlines};
use super::snapshot::{check_again, place, spelling};
use super::{Fix, Goal, Way};
use crate::findings::Finding;
use crate::infer::Checker;
use crate::survey::Site;
use crate::{Origin, Reason, Verdict};
use fencepost_expander::program::{Program, Typing};
use fencepost_expander::{FileId, Span};
use std::collections::{BTreeMap, BTreeSet};

/// The operations that have an unchecked twin, each with whether Typed Racket gives that twin the
/// same type.
const OPTIMIZED: [(&str, bool); 10] = [
    ("vector-ref", true),
    ("vector-set!", true),
    ("flvector-ref", true),
    ("flvector-set!", true),
    ("bytes-ref", true),
    ("bytes-set!", true),
    ("fxvector-ref", false),
    ("fxvector-set!", false),
    ("string-ref", false),
    ("string-set!", false),
];

pub fn hardenings(
    program: &Program,
    findings: &[Finding],
    outlines: &mut Outlines<'_>,
) -> Vec<Fix> {
    // An alias may reorder its arguments, so it is changed where it names the primitive.
    let mut places: BTreeMap<(Span, &str), Vec<&Finding>> = BTreeMap::new();
    for finding in findings.iter().filter(|finding| finding.verdict != Verdict::Proved) {
        if let Some(checked) = finding.operation.as_str().strip_prefix("unsafe-") {
            places.entry((finding.via.unwrap_or(finding.span), checked)).or_default().push(finding);
        }
    }
    let harden = |((span, checked), rows): ((Span, &str), Vec<&Finding>)| {
        exchange(program, span, checked, &rows, outlines)
    };
    places.into_iter().filter_map(harden).collect()
}

pub fn optimizations(
    checker: &Checker<'_>,
    findings: &[Finding],
    outlines: &mut Outlines<'_>,
) -> Vec<Fix> {
    // An import that was not found may rebind `<`, and a proof takes it that it does not.
    let importers = checker.survey.program.missing_imports.iter().flat_map(|it| &it.importers);
    let doubtful: BTreeSet<FileId> = importers.map(|span| span.file).collect();
    // Nothing enforces a declaration, and a template may be expanded in ways that are not seen.
    let is_candidate = |it: &&Finding| {
        (it.verdict, it.origin, it.via) == (Verdict::Proved, Origin::Written, None)
            && ![Reason::Declared, Reason::Unreachable].contains(&it.reason)
            && !doubtful.contains(&it.span.file)
    };
    let mut safe: Vec<&Finding> = findings.iter().filter(is_candidate).collect();
    safe.retain(|finding| has_unchecked_twin(checker, finding));
    let outcomes = check_again(checker, &safe, |request| request.unchecked = true).into_iter();
    let proved =
        outcomes.filter(|it| it.1.verdict == Verdict::Proved && it.1.reason != Reason::Declared);
    let proved: BTreeSet<Site> = proved.map(|it| it.0).collect();
    safe.retain(|finding| finding.sites.iter().all(|site| proved.contains(site)));
    let optimize = |finding: &Finding| {
        let unchecked = format!("unsafe-{}", finding.operation);
        exchange(checker.survey.program, finding.span, &unchecked, &[finding], outlines)
    };
    safe.into_iter().filter_map(optimize).collect()
}

fn has_unchecked_twin(checker: &Checker<'_>, finding: &Finding) -> bool {
    let Some(&(_, has_type)) = OPTIMIZED.iter().find(|it| finding.operation == it.0) else {
        return false;
    };
    let mut modules = finding.sites.iter().map(|site| checker.survey.program.module(site.module));
    !finding.sites.is_empty()
        && modules.all(|it| (has_type || it.typing == Typing::Untyped) && !it.unsafe_mode)
}

fn library_of(operation: &str) -> &'static str {
    match operation.split('-').next() {
        Some("unsafe") => "racket/unsafe/ops",
        Some("flvector") => "racket/flonum",
        Some("fxvector") => "racket/fixnum",
        Some("extflvector") => "racket/extflonum",
        Some("vector" | "vector*" | "bytes" | "string") => "racket/base",
        _ => "ffi/vector",
    }
}

/// Writes the operation's name. If that turns out to be unbound it is imported, and if it means
/// something else there, it is imported under another name.
fn exchange(
    program: &Program,
    span: Span,
    operation: &str,
    rows: &[&Finding],
    outlines: &mut Outlines<'_>,
) -> Option<Fix> {
    if !program.file(span).requested || spelling(program, span).contains(['(', '[', ' ']) {
        return None;
    }
    let way = |text: &str, import, if_unbound| Way {
        title: format!("Use `{operation}`"),
        edits: vec![Edit { start: span.start, end: span.end, text: text.into() }],
        imports: Vec::from_iter(import),
        if_unbound,
    };
    // Inside a form that is not expanded, checking again does not show whether a name is bound.
    let is_seen =
        |row: &&Finding| ![Reason::UnknownMacro, Reason::MissingImport].contains(&row.reason);
    let may_be_bound = library_of(operation) == "racket/base" || rows.iter().all(is_seen);
    let mut ways = Vec::from_iter(may_be_bound.then(|| way(operation, None, false)));
    if let Some(at) = outlines.around(span).and_then(|outline| outline.import_place(span)) {
        let import = |name| Some(Import { at: at.clone(), module: library_of(operation), name });
        let renamed = format!("racket:{operation}");
        ways.extend(may_be_bound.then(|| way(operation, import(operation.into()), true)));
        ways.push(way(&renamed, import(format!("[{operation} {renamed}]")), false));
    }
    Some(Fix {
        file: program.file(span).path.clone(),
        ways: Some(ways).filter(|ways| !ways.is_empty())?,
        rows: rows.iter().map(|row| place(program, row.span)).collect(),
        goal: Goal::Operation(operation.into()),
        function: rows.first()?.function.map(|name| name.to_string()),
    })
}
