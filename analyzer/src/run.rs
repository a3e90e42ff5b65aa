//! The whole pipeline, from paths to rows.

use crate::findings::{self, Finding};
use crate::isolation::{check_apart, contained};
use crate::policy::{allowance, identity};
use crate::session::Session;
use crate::suggestion::{self, Suggestion};
use crate::{Diagnostic, Options, Position, Row, Severity, primitives, requirements};
use fencepost_expander::program::{self, Program};
use fencepost_expander::{FileId, Span, Workspace};
use rayon::ThreadPool;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Everything that one run found. Each list is sorted, whatever the number of threads.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// By file, line and column.
    pub rows: Vec<Row>,
    /// One annotation for each function, those that would prove the most rows first.
    pub suggestions: Vec<Suggestion>,
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were asked for and could be read.
    pub checked: Vec<PathBuf>,
    /// Files in a language or format that is not read.
    pub skipped: Vec<PathBuf>,
    /// Paths that are missing, cannot be opened or are malformed.
    pub unreadable: Vec<PathBuf>,
    pub missing_imports: Vec<MissingImport>,
    /// Where the installed Racket is, if an import was read from it.
    pub installed_racket: Option<PathBuf>,
    /// How many of the diagnostics are of `allow` comments that silence nothing.
    pub(crate) idle_allowances: usize,
}

/// A module that is required but was not found.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct MissingImport {
    /// The module path as written.
    pub path: String,
    /// The places that require it.
    pub importers: Vec<(PathBuf, Position)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Progress {
    FileExpanded { files: usize },
    Expanded { modules: usize },
    ModuleChecked,
}

/// Classifies every access in the Racket files at or under `paths`.
///
/// Never fails: what could not be read is in [`Report::diagnostics`].
pub fn check(paths: &[PathBuf], options: &Options) -> Report {
    check_with_progress(paths, options, &|_| {})
}

pub(crate) fn check_with_progress(
    paths: &[PathBuf],
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Report {
    let files = OnceLock::new();
    let whole = || check_together(paths, options, progress, &files);
    contained(whole).unwrap_or_else(|| {
        // No part holds every caller.
        let apart = Options { whole_program: false, ..options.clone() };
        let check = |part: &[PathBuf]| check_once(part, &apart);
        check_apart(files.get().map_or(paths, Vec::as_slice), &check)
    })
}

/// Panics on an internal error that nothing nearer contains.
pub(crate) fn check_once(paths: &[PathBuf], options: &Options) -> Report {
    check_together(paths, options, &|_| {}, &OnceLock::new())
}

/// Puts the files that `paths` stand for in `files`, as soon as they are known.
fn check_together(
    paths: &[PathBuf],
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
    files: &OnceLock<Vec<PathBuf>>,
) -> Report {
    let report = with_program(paths, options, progress, |program| {
        let requested = program.files.iter().filter(|file| file.requested);
        files.get_or_init(|| requested.map(|file| file.path.clone()).collect());
        progress(Progress::Expanded { modules: program.modules.len() });
        let checked = || progress(Progress::ModuleChecked);
        findings::find_then(program, options, &checked, |_, findings, warnings| {
            report(program, findings, warnings)
        })
    });
    report
        .unwrap_or_else(|diagnostic| Report { diagnostics: vec![diagnostic], ..Report::default() })
}

/// Expands `paths` and hands the program to `consume`, all on threads with deep stacks.
pub(crate) fn with_program<T: Send>(
    paths: &[PathBuf],
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
    consume: impl FnOnce(&Program) -> T + Send,
) -> Result<T, Diagnostic> {
    if let Some(session) = &options.session {
        return Ok(session.with_program(paths, &options.edited, consume));
    }
    let pool = threads(paths, options)?;
    Ok(pool.install(|| {
        let filter = options.exclusions.filter();
        let expansion = fencepost_expander::Options {
            excluded: Some(&|path, folder| {
                !options.whole_program && filter.leaves_out(path, folder)
            }),
            progress: Some(&|step| progress(Progress::FileExpanded { files: step.total })),
            ..expansion_options(options)
        };
        let mut program = fencepost_expander::expand(paths, &expansion);
        if options.whole_program {
            filter.withdraw(&mut program, paths);
        }
        let result = consume(&program);
        program.modules.into_par_iter().for_each(drop);
        result
    }))
}

/// For many runs on the files of the project in `root`.
pub(crate) fn session(root: &Path, options: &Options) -> Result<Session, Diagnostic> {
    let roots = [root.to_owned()];
    Ok(Session::new(threads(&roots, options)?, Workspace::new(&roots, &expansion_options(options))))
}

fn threads(paths: &[PathBuf], options: &Options) -> Result<ThreadPool, Diagnostic> {
    crate::threads::pool(options.jobs).map_err(|error| Diagnostic {
        path: paths.first().cloned().unwrap_or_default(),
        position: None,
        severity: Severity::Error,
        message: format!("cannot start the threads ({error}); try fewer jobs"),
    })
}

fn expansion_options<'a>(options: &Options) -> fencepost_expander::Options<'a> {
    fencepost_expander::Options {
        library_paths: options.library_paths.clone(),
        use_installed_racket: options.installed_racket,
        edited: options.edited.clone(),
        watched: primitives::access_names().chain(requirements::watched(options)).collect(),
        ..Default::default()
    }
}

pub(crate) fn report(
    program: &Program,
    findings: Vec<Finding>,
    warnings: Vec<Diagnostic>,
) -> Report {
    let mut lines = SourceLines::default();
    let mut rows: Vec<Row> = findings.iter().map(|it| row(program, it, &mut lines)).collect();
    rows.sort_by(|a, b| a.sort_key().cmp(&b.sort_key()));
    let idle_allowances = allowance::apply(&program.files, &mut rows);

    let diagnostics = program.diagnostics.iter().chain(&idle_allowances).cloned();
    let diagnostics = sorted(diagnostics.chain(warnings));
    let paths_with = |severity| -> BTreeSet<&Path> {
        diagnostics.iter().filter(|it| it.severity == severity).map(|it| &*it.path).collect()
    };
    let unreadable = paths_with(Severity::Error);
    let skipped = &paths_with(Severity::Skipped) - &unreadable;
    let requested = program.files.iter().filter(|file| file.requested).map(|file| &*file.path);
    let checked = requested.filter(|path| !unreadable.contains(path) && !skipped.contains(path));
    let proposals = suggestion::proposals(program, &findings).into_iter();
    Report {
        rows,
        suggestions: proposals.map(|proposal| proposal.suggestion).collect(),
        checked: sorted(checked.map(Path::to_owned)),
        skipped: skipped.into_iter().map(Path::to_owned).collect(),
        unreadable: unreadable.into_iter().map(Path::to_owned).collect(),
        missing_imports: sorted(program.missing_imports.iter().map(|it| missing(program, it))),
        installed_racket: program.installed_racket.clone(),
        idle_allowances: idle_allowances.len(),
        diagnostics,
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<BTreeSet<T>>().into_iter().collect()
}

type SourceLines = FxHashMap<(FileId, u32), Arc<str>>;

pub(crate) fn row(program: &Program, finding: &Finding, lines: &mut SourceLines) -> Row {
    let span = finding.span;
    let source = program.file(span);
    let Position { line, column } = source.position(span.start);
    let spelling = source.text.get(span.start as usize..span.end as usize).unwrap_or_default();
    let source_line = lines.entry((span.file, line)).or_insert_with(|| source.line(line).into());
    Row {
        file: source.path.clone(),
        line,
        column,
        operation: finding.operation.to_string(),
        origin: finding.origin,
        function: finding.function.map(|name| name.to_string()),
        verdict: finding.verdict,
        reason: finding.reason,
        annotation: finding.annotation.clone(),
        via: finding.via.map(|via| place(program, via)).map(|(file, at)| (file, at.line)),
        detail: finding.detail.clone(),
        near_miss: finding.near_miss.clone(),
        expansions: finding.expansions,
        expansions_proved: finding.expansions_proved,
        source_line: Arc::clone(source_line),
        width: spelling.chars().take_while(|&c| c != '\n').count() as u32,
        allowed: None,
        arguments: match finding.origin {
            // What follows a pattern or a sequence is not its container and index.
            program::Origin::Pattern | program::Origin::Sequence => String::new(),
            _ => identity::arguments(source.text.get(span.end as usize..).unwrap_or_default()),
        },
    }
}

fn missing(program: &Program, import: &program::MissingImport) -> MissingImport {
    let importers = sorted(import.importers.iter().map(|&span| place(program, span)));
    MissingImport { path: import.path.clone(), importers }
}

fn place(program: &Program, span: Span) -> (PathBuf, Position) {
    let source = program.file(span);
    (source.path.clone(), source.position(span.start))
}
