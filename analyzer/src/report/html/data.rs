//! What the page's scripts are given: each file's text, and each row with its explanation.

use crate::evidence::Evidence;
use crate::explain::{Bound, Explanation};
use crate::policy::{Review, Standing};
use crate::report::printable::{printable, printable_path};
use crate::report::{explanation, remarks};
use crate::{Reason, Row};
use serde::Serialize;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Serialize)]
pub(super) struct Data<'a> {
    files: Vec<File<'a>>,
    /// The riskiest first.
    rows: Vec<Access<'a>>,
    cures: BTreeMap<&'static str, &'static str>,
}

#[derive(Serialize)]
struct File<'a> {
    path: String,
    lines: Vec<Cow<'a, str>>,
}

#[derive(Serialize)]
struct Access<'a> {
    /// An index into the files.
    file: usize,
    line: u32,
    column: u32,
    width: u32,
    operation: &'a str,
    arguments: Cow<'a, str>,
    function: Option<Cow<'a, str>>,
    verdict: &'static str,
    reason: &'static str,
    status: &'static str,
    notes: Vec<String>,
    annotation: Option<Cow<'a, str>>,
    cases: Vec<Case<'a>>,
    omitted: usize,
}

#[derive(Serialize)]
struct Case<'a> {
    caller: Option<Cow<'a, str>>,
    bounds: [Limit<'a>; 2],
}

#[derive(Serialize)]
struct Limit<'a> {
    goal: Cow<'a, str>,
    holds: bool,
    standing: &'static str,
    facts: Vec<String>,
}

impl<'a> Data<'a> {
    pub fn of(review: Review<'a>, evidence: &'a Evidence) -> Self {
        let numbers: BTreeMap<&Path, usize> =
            evidence.sources.keys().map(|path| path.as_path()).zip(0..).collect();
        let explanations: BTreeMap<_, &Explanation> =
            evidence.explanations.iter().map(|it| (place(&it.row), it)).collect();
        let mut rows: Vec<(&Row, Standing)> = review.rows().collect();
        rows.sort_by_key(|(row, standing)| (*standing != Standing::Open, row.risk()));
        let access = |(row, standing): (&'a Row, Standing)| {
            let explanation = explanations.get(&place(row)).copied();
            Access::of(row, standing, numbers[row.file.as_path()], explanation)
        };
        let file = |(path, text): (&std::path::PathBuf, &'a String)| File {
            path: printable_path(path).replace(std::path::MAIN_SEPARATOR, "/"),
            lines: text.lines().map(printable).collect(),
        };
        Self {
            files: evidence.sources.iter().map(file).collect(),
            rows: rows.into_iter().map(access).collect(),
            cures: Reason::ALL.iter().filter_map(|it| Some((it.name(), it.cure()?))).collect(),
        }
    }
}

fn place(row: &Row) -> (u32, u32, &str, &Path) {
    (row.line, row.column, &row.operation, &row.file)
}

impl<'a> Access<'a> {
    fn of(row: &'a Row, standing: Standing, file: usize, why: Option<&'a Explanation>) -> Self {
        let cases = why.iter().flat_map(|it| &it.cases).map(|case| Case {
            caller: case.caller.as_deref().map(printable),
            bounds: case.bounds.each_ref().map(|bound| Limit::of(bound, &row.file)),
        });
        Self {
            file,
            line: row.line,
            column: row.column,
            width: row.width,
            operation: &row.operation,
            arguments: printable(&row.arguments),
            function: row.function.as_deref().map(printable),
            verdict: row.verdict.name(),
            reason: row.reason.name(),
            status: standing.name(),
            notes: remarks::notes(row).iter().map(|note| printable(note).into_owned()).collect(),
            annotation: row.annotation.as_deref().map(printable),
            cases: cases.collect(),
            omitted: why.map_or(0, |it| it.omitted),
        }
    }
}

impl<'a> Limit<'a> {
    fn of(bound: &'a Bound, file: &Path) -> Self {
        Self {
            goal: printable(&bound.goal),
            holds: bound.holds,
            standing: explanation::standing(bound),
            facts: bound.notes.iter().map(|note| explanation::placed(note, file)).collect(),
        }
    }
}
