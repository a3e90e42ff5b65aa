//! Why an access has its verdict: its two bounds, and for each the facts that prove it or the one
//! that is missing.

mod bound;
mod core;

use crate::check::{Demand, Entry, Request, Run};
use crate::findings::{self, Finding};
use crate::infer::{Checker, Claim};
use crate::survey::Site;
use crate::{Diagnostic, Options, Reason, Report, Row, Verdict, run};
use fencepost_expander::program::Program;
use std::path::{Path, PathBuf};

/// Limits on what is shown: the ways of reaching one access, and how far up its callers they start.
const MOST_CASES: usize = 3;
const MOST_LEVELS: usize = 5;

pub struct Explanation {
    pub row: Row,
    pub cases: Vec<Case>,
    /// How many more ways of reaching the access there are.
    pub omitted: usize,
}

/// One way of reaching an access.
pub struct Case {
    /// The definition from which it is reached, if that is not its own.
    pub caller: Option<String>,
    /// The lower and the upper.
    pub bounds: [Bound; 2],
    /// Unsatisfiable exactly when the facts give both bounds.
    pub smtlib: String,
}

pub struct Bound {
    /// As Racket.
    pub goal: String,
    pub holds: bool,
    /// Whether it is the one bound that a refuted access can break.
    pub is_refuted: bool,
    /// What the proof used or, without one, where knowledge was lost.
    pub notes: Vec<Note>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Note {
    /// A file and a line.
    pub place: Option<(PathBuf, u32)>,
    pub text: String,
}

pub struct Query<'a> {
    pub file: &'a Path,
    pub line: u32,
    pub column: Option<u32>,
}

/// Checks `paths`, which hold the query's file. The report is of all their rows.
pub fn explain(
    query: &Query<'_>,
    paths: &[PathBuf],
    options: &Options,
) -> Result<(Vec<Explanation>, Report), Diagnostic> {
    run::with_program(paths, options, &|_| {}, |program| {
        findings::find_then(program, options, &|| {}, |checker, findings, warnings| {
            let identity = query.file.canonicalize().ok();
            let asked = findings.iter().filter(|it| query.covers(program, it));
            let asked =
                asked.filter(|it| program.file(it.span).path.canonicalize().ok() == identity);
            let mut explanations: Vec<_> = asked.map(|it| explanation(checker, it)).collect();
            explanations.sort_by_key(|it| it.row.column);
            let report = run::report(program, findings, warnings);
            for Explanation { row, .. } in &mut explanations {
                let is_same =
                    |it: &&Row| (&it.file, it.line, it.column) == (&row.file, row.line, row.column);
                row.allowed = report.rows.iter().find(is_same).and_then(|it| it.allowed.clone());
            }
            (explanations, report)
        })
    })
}

impl Query<'_> {
    fn covers(&self, program: &Program, finding: &Finding) -> bool {
        let [start, end] = [finding.span.start, finding.span.end]
            .map(|offset| program.file(finding.span).position(offset));
        // The opening parenthesis counts too.
        let inside = |column| (start.column.saturating_sub(1)..end.column).contains(&column);
        start.line == self.line && self.column.is_none_or(inside)
    }
}

/// Evaluates the definition around the finding once more.
pub(crate) fn explanation(checker: &Checker<'_>, finding: &Finding) -> Explanation {
    let sites = finding.sites.iter().copied();
    let mut runs: Vec<_> = sites.flat_map(|site| runs_behind(checker, site, finding)).collect();
    let mut reached = Vec::new();
    for (number, (run, site, _)) in runs.iter_mut().enumerate() {
        for index in 0..run.obligations.len() {
            let obligation = &run.obligations[index];
            if let (&Demand::InBounds(bounds), true) =
                (&obligation.demand, obligation.site == *site)
            {
                let path = obligation.path;
                reached.push((run.proof_of(path, &bounds).is_ok(), number, path, bounds));
            }
        }
    }
    // Those that fail decide the verdict, so they come first.
    reached.sort_by_key(|it| it.0);
    let count = reached.len();
    reached.dedup_by(|a, b| (a.0, a.1) == (b.0, b.1) && runs[a.1].2.is_some());
    let cases = reached.iter().take(MOST_CASES).map(|&(_, number, path, bounds)| {
        let (run, _, caller) = &mut runs[number];
        let mut case = run.case(path, &bounds, caller.clone());
        let [lower, upper] = &mut case.bounds;
        if finding.verdict == Verdict::Refuted && lower.holds != upper.holds {
            (lower.is_refuted, upper.is_refuted) = (upper.holds, lower.holds);
        }
        case
    });
    Explanation {
        row: run::row(checker.survey.program, finding, &mut Default::default()),
        cases: cases.collect(),
        omitted: count - reached.len().min(MOST_CASES),
    }
}

/// The runs that gave the access its verdict, each with the name of its entry if that is a caller.
fn runs_behind<'p>(
    checker: &Checker<'p>,
    site: Site,
    finding: &Finding,
) -> Vec<(Run<'p>, Site, Option<String>)> {
    let (survey, home) = (checker.survey, checker.survey.unit_of(site));
    let mut request = Request::new(Entry::Unit(home), [site].into_iter().collect());
    request.declared = finding.verdict != Verdict::Proved || finding.reason == Reason::Declared;
    let settle = |request| {
        let (run, standings) = checker.settle(request, Claim::InBounds);
        (run, standings.get(&site).is_some_and(|standing| !standing.failing.is_empty()))
    };
    let (own, fails) = settle(request.clone());
    let mut through: Vec<_> = checker.private_function(home).into_iter().collect();
    for _ in (0..MOST_LEVELS).take_while(|_| fails && finding.verdict == Verdict::Proved) {
        let (mut runs, mut further, mut all_proved) = (Vec::new(), Vec::new(), true);
        for entry in checker.entries_into(&through) {
            let functions = through.iter().copied().collect();
            let (run, fails) = settle(Request { entry, through: functions, ..request.clone() });
            let unit = if let Entry::Unit(unit) = entry { Some(unit) } else { None };
            further.extend(unit.filter(|_| fails).and_then(|it| checker.private_function(it)));
            all_proved &= !fails;
            let caller = match unit.map(|unit| survey.unit(unit).name) {
                Some(Some(name)) => format!("`{name}`"),
                Some(None) => "a top-level form".to_owned(),
                None => "its contract".to_owned(),
            };
            runs.push((run, site, Some(caller)));
        }
        if all_proved {
            return runs;
        }
        through.extend(further);
    }
    vec![(own, site, None)]
}
