//! What the richer reports show beside their rows. Each part costs time, so it is asked for.

use crate::explain::{self, Explanation};
use crate::fix::{self, Kind, Offer};
use crate::isolation::contained;
use crate::run::{self, Progress};
use crate::{Options, Report, Row, Verdict, findings};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub(crate) struct Evidence {
    /// The text that was checked, of each file that has a row.
    pub sources: BTreeMap<PathBuf, String>,
    pub explanations: Vec<Explanation>,
    /// Their text has the line endings of the file that it goes into.
    pub fixes: Vec<Offer>,
}

/// A run that keeps the source, and explains every row.
pub(crate) fn check_and_explain(
    paths: &[PathBuf],
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> (Report, Evidence) {
    let outcome = run::with_program(paths, options, progress, |program| {
        progress(Progress::Expanded { modules: program.modules.len() });
        let checked = || progress(Progress::ModuleChecked);
        findings::find_then(program, options, &checked, |checker, findings, warnings| {
            // A fault of ours costs one explanation, as it costs the checker one definition.
            let explain = |finding| contained(|| explain::explanation(checker, finding));
            let explanations = findings.par_iter().filter_map(explain).collect();
            let mut sources = BTreeMap::new();
            for file in findings.iter().map(|finding| program.file(finding.span)) {
                sources.entry(file.path.clone()).or_insert_with(|| file.text.clone());
            }
            let evidence = Evidence { sources, explanations, fixes: Vec::new() };
            (run::report(program, findings, warnings), evidence)
        })
    });
    outcome.unwrap_or_else(|failure| {
        (Report { diagnostics: vec![failure], ..Report::default() }, Evidence::default())
    })
}

/// Each kind of fix takes further runs, so only the kinds that `rows` could use are tried.
pub(crate) fn fixes(paths: &[PathBuf], options: &Options, rows: &[&Row]) -> Vec<Offer> {
    let mut kinds = Vec::new();
    if rows.iter().any(|row| row.verdict == Verdict::NeedsAnnotation) {
        kinds.extend([Kind::Annotate, Kind::Declare]);
    }
    if rows.iter().any(|row| row.is_unsafe()) {
        kinds.push(Kind::Harden);
    }
    let mut offers = fix::offers(paths, options, &kinds, None).unwrap_or_default();
    for offer in &mut offers {
        let ending = line_ending(&offer.file);
        offer.edits.iter_mut().for_each(|edit| edit.text = edit.text.replace('\n', ending));
    }
    offers
}

fn line_ending(file: &Path) -> &'static str {
    let bytes = std::fs::read(file).unwrap_or_default();
    let first_line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if first_line.ends_with(b"\r") { "\r\n" } else { "\n" }
}
