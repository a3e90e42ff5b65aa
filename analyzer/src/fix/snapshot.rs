//! One check of the program as some edits leave it, with the fixes that it calls for.

use super::outline::Outlines;
use super::{Documents, Fix, Kind, declare, exchange, guard};
use crate::check::{Entry, Request};
use crate::findings::{Finding, check_safely};
use crate::infer::Checker;
use crate::survey::{Site, Unit};
use crate::triage::Outcome;
use crate::{Diagnostic, Options, Report, Verdict, findings, run};
use fencepost_expander::Span;
use fencepost_expander::program::{ExprKind, Program};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// A file, and an offset in its decoded text.
pub type Place = (PathBuf, u32);

pub struct Seen {
    pub verdict: Verdict,
    pub operation: String,
    /// The name as it is written.
    pub spelling: String,
    pub function: Option<String>,
}

pub struct Snapshot {
    pub rows: BTreeMap<Place, Seen>,
    /// Where the name of an access is unbound, or inside a form that cannot be expanded.
    pub unexpanded: BTreeSet<Place>,
    pub fixes: Vec<Fix>,
    /// The decoded text of each file that has a fix.
    pub texts: BTreeMap<PathBuf, String>,
    pub report: Report,
}

pub fn place(program: &Program, span: Span) -> Place {
    (program.file(span).path.clone(), span.start)
}

pub fn spelling(program: &Program, span: Span) -> &str {
    program.file(span).text.get(span.start as usize..span.end as usize).unwrap_or_default()
}

fn unexpanded(program: &Program) -> impl Iterator<Item = Span> {
    let in_unknown_forms = program.modules.iter().flat_map(|module| {
        let names = module.exprs.iter().flat_map(|expr| match &expr.kind {
            ExprKind::Unknown { names, .. } => &names[..],
            _ => &[],
        });
        names.map(|&name| module.expr(name).span)
    });
    program.strays.iter().map(|stray| stray.span).chain(in_unknown_forms)
}

/// Asks another question of these accesses, in one run for each definition.
pub fn check_again(
    checker: &Checker<'_>,
    findings: &[&Finding],
    ask: fn(&mut Request),
) -> Vec<(Site, Outcome)> {
    let mut units: BTreeMap<Unit, Vec<Site>> = BTreeMap::new();
    for &site in findings.iter().flat_map(|finding| &finding.sites) {
        units.entry(checker.survey.unit_of(site)).or_default().push(site);
    }
    let check = |(unit, sites): (Unit, Vec<Site>)| {
        let mut request = Request::new(Entry::Unit(unit), sites.iter().copied().collect());
        ask(&mut request);
        check_safely(checker, unit, request, &sites)
    };
    units.into_par_iter().flat_map_iter(check).collect()
}

/// A row that a comment allows stays as its author wants it.
fn not_allowed(program: &Program, findings: &[Finding], report: &Report) -> Vec<Finding> {
    let allowed = report.rows.iter().filter(|row| row.allowed.is_some());
    let allowed: BTreeSet<_> = allowed.map(|row| (&row.file, row.line, row.column)).collect();
    let is_allowed = |finding: &Finding| {
        let file = program.file(finding.span);
        let position = file.position(finding.span.start);
        allowed.contains(&(&file.path, position.line, position.column))
    };
    findings.iter().filter(|it| allowed.is_empty() || !is_allowed(it)).cloned().collect()
}

impl Snapshot {
    pub fn take(
        paths: &[PathBuf],
        options: &Options,
        documents: &Documents,
        kind: Kind,
    ) -> Result<Self, Diagnostic> {
        let mut options = options.clone();
        options.edited.extend(documents.iter().map(|(path, document)| {
            (path.canonicalize().unwrap_or_else(|_| path.clone()), document.bytes().to_vec())
        }));
        run::with_program(paths, &options, &|_| {}, |program| {
            findings::find_then(program, &options, &|| {}, |checker, findings, warnings| {
                let report = run::report(program, findings.clone(), warnings);
                let wanted = not_allowed(program, &findings, &report);
                let outlines = &mut Outlines::of(program);
                let fixes = match kind {
                    Kind::Annotate => guard::guards(checker, &wanted, outlines),
                    Kind::Declare => declare::declarations(program, &wanted, outlines),
                    Kind::Harden => exchange::hardenings(program, &wanted, outlines),
                    Kind::Optimize => exchange::optimizations(checker, &wanted, outlines),
                };
                let seen = |it: &Finding| Seen {
                    verdict: it.verdict,
                    operation: it.operation.to_string(),
                    spelling: spelling(program, it.span).to_owned(),
                    function: it.function.map(|name| name.to_string()),
                };
                let fixed: BTreeSet<&PathBuf> = fixes.iter().map(|fix| &fix.file).collect();
                let files = program.files.iter().filter(|file| fixed.contains(&file.path));
                Self {
                    rows: findings.iter().map(|it| (place(program, it.span), seen(it))).collect(),
                    unexpanded: unexpanded(program).map(|span| place(program, span)).collect(),
                    texts: files.map(|file| (file.path.clone(), file.text.clone())).collect(),
                    fixes,
                    report,
                }
            })
        })
    }
}
