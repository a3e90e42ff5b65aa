//! Enforcing a function's annotation: by its type where Typed Racket accepts that, and otherwise
//! by one test at its entry.

use super::outline::{Import, Outline, Outlines};
use super::signature::with_precondition;
use super::snapshot::{check_again, place};
use super::{Fix, Goal, Way};
use crate::findings::Finding;
use crate::infer::Checker;
use crate::suggestion::first_parameter;
use crate::survey::{Site, Survey};
use crate::triage::{Placement, Proviso, Wording, merge};
use crate::{Reason, Verdict};
use fencepost_expander::Span;
use fencepost_expander::program::ExprKind;
use std::collections::{BTreeMap, BTreeSet};

/// A test or a complaint that is longer than this is broken into lines.
const LONGEST_LINE: usize = 80;
const LENGTHS_TO_IMPORT: [(&str, &str); 2] =
    [("flvector-length", "racket/flonum"), ("fxvector-length", "racket/fixnum")];

/// What one function's entry is to test, for which rows.
struct Wanted {
    placement: Placement,
    provisos: Vec<Proviso>,
    rows: BTreeSet<Span>,
}

pub fn guards(
    checker: &Checker<'_>,
    findings: &[Finding],
    outlines: &mut Outlines<'_>,
) -> Vec<Fix> {
    let mut functions: BTreeMap<Span, Wanted> = BTreeMap::new();
    for (row, placements) in placements(checker, findings) {
        for placement in placements {
            // By place, since each expansion of a template is a function of its own.
            let parameter = first_parameter(checker.survey.program, placement.lambda);
            let (Some(parameter), Wording::Guard(provisos)) =
                (parameter, placement.wording.clone())
            else {
                continue;
            };
            let blank = Wanted { placement, provisos: Vec::new(), rows: BTreeSet::new() };
            let wanted = functions.entry(parameter).or_insert(blank);
            wanted.provisos.extend(provisos);
            wanted.rows.insert(row);
        }
    }
    let fix =
        |(parameter, wanted)| fix(checker.survey, &outlines.around(parameter)?, parameter, wanted);
    functions.into_iter().filter_map(fix).collect()
}

/// The guards for each row that needs an annotation, if they serve all its expansions.
fn placements(checker: &Checker<'_>, findings: &[Finding]) -> BTreeMap<Span, Vec<Placement>> {
    let survey = checker.survey;
    let wanted = findings
        .iter()
        .filter(|it| (it.verdict, it.reason) == (Verdict::NeedsAnnotation, Reason::Precondition));
    let outcomes = check_again(checker, &Vec::from_iter(wanted), |request| request.guarding = true);
    let (mut placements, mut unserved) = (BTreeMap::<Span, Vec<_>>::new(), BTreeSet::new());
    for (site, outcome) in outcomes {
        let row = survey.expr(site).span;
        unserved.extend((outcome.verdict > Verdict::NeedsAnnotation).then_some(row));
        placements.entry(row).or_default().extend(outcome.placements);
    }
    placements.retain(|row, _| !unserved.contains(row));
    placements
}

/// The test, on one line or several. Conditions with the same excuses are merged.
fn test_of(provisos: &[Proviso]) -> Option<String> {
    let mut groups: Vec<Proviso> = Vec::new();
    for proviso in provisos {
        match groups.iter_mut().find(|group| group.excuses == proviso.excuses) {
            Some(group) => group.conditions.extend(proviso.conditions.iter().cloned()),
            None => groups.push(proviso.clone()),
        }
    }
    let mut conjuncts = Vec::new();
    for Proviso { excuses, conditions } in groups {
        let merged = merge(&conditions)?;
        match excuses.is_empty() {
            true => conjuncts.extend(merged),
            false => conjuncts.push(joined("or", [excuses, vec![joined("and", merged)]].concat())),
        }
    }
    Some(joined("and", conjuncts))
}

/// An `and` or an `or`, with a line for each part if it is long.
fn joined(head: &str, parts: Vec<String>) -> String {
    if let [only] = &parts[..] {
        return only.clone();
    }
    let is_long = parts.iter().map(|part| part.len() + 1).sum::<usize>() > LONGEST_LINE;
    let parts = parts.join(if is_long { "\n" } else { " " });
    format!("({head} {})", indented(&parts, head.len() + "( ".len()))
}

fn indented(text: &str, width: usize) -> String {
    text.replace('\n', &format!("\n{:width$}", ""))
}

fn fix(survey: &Survey<'_>, outline: &Outline<'_>, parameter: Span, wanted: Wanted) -> Option<Fix> {
    let (program, Wanted { placement, provisos, rows }) = (survey.program, wanted);
    let lines = test_of(&provisos)?;
    let test = Vec::from_iter(lines.lines().map(str::trim_start)).join(" ");
    let around = |span: Span| program.file(span).definition_at(span.start);
    // In a template, each use gives the function another name.
    let name = placement
        .name
        .map(|name| program.var(name))
        .filter(|it| around(it.span) == around(parameter));
    let function = name.map(|it| it.name).or(around(parameter)).map(|name| name.to_string());
    let who = function.as_deref().unwrap_or("lambda");
    // Such a name would have to be escaped.
    if [who, &test].iter().any(|it| it.contains(['"', '\\', '|', ';'])) {
        return None;
    }
    let way = |title: &str, edit| Way {
        title: format!("{title} {test}"),
        edits: vec![edit],
        imports: Vec::new(),
        if_unbound: false,
    };
    let by_type = with_precondition(survey, outline, placement.name, &test);
    let mut ways = Vec::from_iter(by_type.map(|edit| way("Require by its type that", edit)));

    let shown = named_parameters(survey, placement.lambda, &test).into_iter();
    let shown = Vec::from_iter(shown.map(|name| format!("\"{name}\" {name}"))).join(" ");
    let complaint = format!("(raise-arguments-error '{who} \"an index would be out of range\"");
    let gap = match shown.len() {
        0 => String::new(),
        length if complaint.len() + length > LONGEST_LINE => format!("\n{:25}", ""),
        _ => " ".to_owned(),
    };
    let guard =
        format!("(unless {}\n  {complaint}{gap}{shown}))", indented(&lines, "(unless ".len()));
    if let Some(edit) = outline.at_entry(parameter, &guard) {
        let plain = way("Test on entry that", edit);
        let used = LENGTHS_TO_IMPORT.into_iter().filter(|it| mentions(&test, it.0));
        let import = |(name, module): (&str, _)| {
            Some(Import { at: outline.import_place(parameter)?, module, name: name.into() })
        };
        let importing = Way { imports: used.filter_map(import).collect(), ..plain.clone() };
        ways.push(plain);
        ways.extend(Some(importing).filter(|way| !way.imports.is_empty()));
    }
    Some(Fix {
        file: program.file(parameter).path.clone(),
        ways: Some(ways).filter(|ways| !ways.is_empty())?,
        rows: rows.iter().map(|&span| place(program, span)).collect(),
        goal: Goal::AllProved,
        function,
    })
}

fn named_parameters(survey: &Survey<'_>, lambda: Site, test: &str) -> Vec<&'static str> {
    let ExprKind::Lambda(clauses) = &survey.expr(lambda).kind else { return Vec::new() };
    let parameters = clauses.iter().flat_map(|clause| &clause.parameters);
    let names = parameters.map(|it| survey.program.var(it.var).name.as_str());
    names.filter(|name| mentions(test, name)).collect()
}

/// The names and numbers in some Racket.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "()[]{}'`,".contains(c)).filter(|it| !it.is_empty())
}

pub fn mentions(text: &str, name: &str) -> bool {
    words(text).any(|word| word == name)
}
