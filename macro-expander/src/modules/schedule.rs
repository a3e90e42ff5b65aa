//! Orders the work in rounds. A round reads some files and expands those whose imports are done.
//!
//! Ids are given out between rounds, so they do not depend on the order of threads. Imports are
//! read before further requested files, so few syntax trees are held at a time.

use super::job::{self, Need, Parsed, Reading};
use super::linker::{LinkedFile, Linker, Status};
use super::numbering::Numbering;
use super::{Options, Progress};
use crate::expand::{Expansion, Output, expand_file};
use crate::program::{Export, MissingImport, Program, VarId};
use crate::resolve::{FoundFile, Resolver, discover_where};
use crate::{Diagnostic, FileId, Severity, SourceFile, Span, Symbol};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::path::PathBuf;

const READS_PER_ROUND: usize = 48;

pub struct Schedule<'a> {
    options: &'a Options<'a>,
    linker: Linker,
    records: Vec<Record>,
    /// A stack.
    unread: Vec<FileId>,
    waiting: BTreeMap<FileId, Waiting>,
    diagnostics: Vec<Diagnostic>,
    progress: Progress,
}

#[derive(Default)]
struct Record {
    requested: bool,
    read: bool,
    failed: bool,
    included: bool,
    included_by_request: bool,
    source: Option<SourceFile>,
    output: Output,
}

struct Waiting {
    parsed: Parsed,
    imports: Vec<FileId>,
    /// The imports that lead back to it, which it goes without.
    cyclic: Vec<FileId>,
}

enum Job {
    Read(FileId),
    Expand(FileId, Box<Waiting>),
}

enum Outcome {
    Read(Box<Reading>),
    Expanded(Box<Expansion>),
    Blocked(Box<Waiting>, Vec<Need>),
    Crashed(String),
}

impl<'a> Schedule<'a> {
    pub fn new(paths: &[PathBuf], options: &'a Options<'a>) -> Self {
        let discovery = discover_where(paths, options.excluded.unwrap_or(&|_, _| false));
        let linker = Linker {
            resolver: Resolver::new(paths, &options.library_paths, options.use_installed_racket),
            watched: options.watched.iter().copied().collect(),
            edited: options.edited.clone(),
            files: Vec::new(),
            ids: Default::default(),
        };
        let mut schedule = Self {
            options,
            linker,
            records: Vec::new(),
            unread: Vec::new(),
            waiting: BTreeMap::new(),
            diagnostics: discovery.diagnostics,
            progress: Progress { done: 0, total: discovery.files.len() },
        };
        for found in discovery.files {
            let file = schedule.register(found);
            schedule.record(file).requested = true;
            schedule.unread.push(file);
        }
        schedule.unread.reverse();
        schedule
    }

    pub fn run(mut self) -> Program {
        while !(self.unread.is_empty() && self.waiting.is_empty()) {
            let jobs = self.next_jobs();
            let work = jobs.into_par_iter().with_max_len(1).map(|job| perform(&self.linker, job));
            for (file, outcome) in work.collect::<Vec<_>>() {
                self.commit(file, outcome);
            }
        }
        self.assemble()
    }

    fn record(&mut self, file: FileId) -> &mut Record {
        &mut self.records[file.0 as usize]
    }

    fn register(&mut self, found: FoundFile) -> FileId {
        let next = FileId(self.records.len() as u32);
        let file = *self.linker.ids.entry(found.identity.clone()).or_insert(next);
        if file == next {
            let as_included = Default::default();
            self.linker.files.push(LinkedFile { found, status: Status::Pending, as_included });
            self.records.push(Record::default());
        }
        file
    }

    fn blocker(&self, waiting: &Waiting) -> Option<FileId> {
        let pending = |file: &FileId| matches!(self.linker.file(*file).status, Status::Pending);
        waiting.imports.iter().copied().find(|file| pending(file) && !waiting.cyclic.contains(file))
    }

    fn next_jobs(&mut self) -> Vec<Job> {
        let unblocked = self.waiting.iter().filter(|(_, waiting)| self.blocker(waiting).is_none());
        let (mut ready, bare): (Vec<_>, Vec<_>) = unblocked
            .map(|(&file, _)| file)
            .partition(|file| self.waiting[file].parsed.contents.language.is_some());
        let mut reads = Vec::new();
        while reads.len() < READS_PER_ROUND
            && let Some(file) = self.unread.pop()
        {
            if !std::mem::replace(&mut self.record(file).read, true) {
                reads.push(Job::Read(file));
            }
        }
        // A file of bare forms stands alone only if no module turns out to include it.
        if ready.is_empty() && reads.is_empty() {
            if bare.is_empty() {
                self.break_cycle();
            }
            for file in bare {
                if self.record(file).included {
                    self.waiting.remove(&file);
                    self.finish(file, Status::Unreadable);
                } else {
                    ready.push(file);
                }
            }
        }
        let expansion = |file| Some(Job::Expand(file, Box::new(self.waiting.remove(&file)?)));
        ready.into_iter().filter_map(expansion).chain(reads).collect()
    }

    fn break_cycle(&mut self) {
        let Some(mut file) = self.waiting.keys().next().copied() else { return };
        let mut visited = FxHashSet::default();
        while let Some(next) = self.waiting.get(&file).and_then(|waiting| self.blocker(waiting)) {
            visited.insert(file);
            if visited.contains(&next) {
                self.waiting.entry(file).and_modify(|waiting| waiting.cyclic.push(next));
                return;
            }
            file = next;
        }
    }

    fn commit(&mut self, file: FileId, outcome: Outcome) {
        match outcome {
            Outcome::Read(reading) => {
                let Reading { source, result } = *reading;
                self.record(file).source = Some(source);
                match result {
                    Ok((parsed, needs)) => {
                        let waiting = Waiting { parsed, imports: Vec::new(), cyclic: Vec::new() };
                        self.wait(file, waiting, needs);
                    }
                    Err(diagnostic) => self.fail(file, diagnostic),
                }
            }
            Outcome::Blocked(waiting, needs) => self.wait(file, *waiting, needs),
            Outcome::Crashed(message) => self.fail(file, job::error(&self.linker, file, message)),
            Outcome::Expanded(expansion) => {
                let Expansion { interface, output, included } = *expansion;
                for (id, source) in included {
                    self.record(id).included = true;
                    self.record(id).source.get_or_insert(source);
                    self.record(id).included_by_request |= self.record(file).requested;
                }
                self.record(file).output = output;
                self.finish(file, Status::Expanded(Box::new(interface)));
            }
        }
    }

    fn wait(&mut self, file: FileId, mut waiting: Waiting, needs: Vec<Need>) {
        for need in needs {
            match need {
                Need::Include(found) => _ = self.register(found),
                Need::Import(found) => {
                    let import = self.register(found);
                    waiting.imports.push(import);
                    self.unread.push(import);
                }
            }
        }
        self.waiting.insert(file, waiting);
    }

    fn fail(&mut self, file: FileId, mut diagnostic: Diagnostic) {
        if !self.record(file).requested {
            diagnostic.severity = Severity::Warning;
        }
        self.diagnostics.push(diagnostic);
        self.record(file).failed = true;
        self.finish(file, Status::Unreadable);
    }

    fn finish(&mut self, file: FileId, status: Status) {
        self.linker.files[file.0 as usize].status = status;
        if self.record(file).requested {
            self.progress.done += 1;
            self.options.progress.inspect(|report| report(self.progress));
        }
    }

    fn assemble(self) -> Program {
        let mut program = Program { diagnostics: self.diagnostics, ..Program::default() };
        let mut first_modules = Vec::new();
        let mut accounted = FxHashSet::default();
        let mut missing = BTreeMap::<String, Vec<Span>>::new();
        let mut warnings = Vec::new();
        let mut leaked = Vec::new();
        let unseen = exports_with_unseen_uses(&self.records, &self.linker);
        for (record, linked) in self.records.into_iter().zip(&self.linker.files) {
            let unread = || SourceFile::new(linked.found.path.clone(), String::new(), false);
            let mut source = record.source.unwrap_or_else(unread);
            let output = record.output;
            source.requested = record.requested || record.included_by_request;
            first_modules.push(program.modules.len() as u32);
            program.modules.extend(output.modules);
            leaked.extend(output.leaked_imports);
            if source.requested {
                accounted.extend(output.accounted);
                program.strays.extend(output.watched);
                warnings.extend(output.warnings);
                for (path, span) in output.missing {
                    missing.entry(path).or_default().push(span);
                }
            } else {
                warnings.extend(output.warnings.into_iter().filter(|it| it.concerns_importers));
            }
            program.files.push(source);
        }
        let numbering = Numbering(first_modules);
        program.modules.par_iter_mut().for_each(|module| numbering.renumber(module));
        for mut var in leaked {
            numbering.var(&mut var);
            program.modules[var.module.0 as usize].vars[var.index as usize].leaked = true;
        }
        for mut var in unseen {
            numbering.var(&mut var);
            // A contract guards these uses too.
            let var = &mut program.modules[var.module.0 as usize].vars[var.index as usize];
            var.leaked |= var.exports.contains(&Export::Plain);
        }
        program.strays.retain(|stray| accounted.insert(stray.span));
        program.missing_imports = missing
            .into_iter()
            .map(|(path, importers)| MissingImport { path, importers })
            .collect();
        for warning in warnings {
            let file = program.file(warning.span);
            program.diagnostics.push(Diagnostic {
                path: file.path.clone(),
                position: Some(file.position(warning.span.start)),
                severity: Severity::Warning,
                message: warning.message,
            });
        }
        program.diagnostics.sort();
        program.diagnostics.dedup();
        program.installed_racket = self.linker.resolver.installed_racket();
        program
    }
}

/// The exports that code outside the core program may use. Which module a `dynamic-require` or an
/// unreadable file has in mind is not known, so they go by name.
fn exports_with_unseen_uses(records: &[Record], linker: &Linker) -> Vec<VarId> {
    let mut names = FxHashSet::<Symbol>::default();
    for record in records {
        names.extend(&record.output.imported_by_name);
        if let Some(source) = record.source.as_ref().filter(|_| record.failed) {
            let is_delimiter = |char: char| char.is_whitespace() || "()[]{}\",'`;@|".contains(char);
            let words = source.text.split(is_delimiter).flat_map(|it| it.split(':').chain([it]));
            names.extend(words.filter_map(Symbol::from_existing));
        }
    }
    let interfaces = (0..records.len() as u32).filter_map(|file| linker.interface(FileId(file)));
    let exports = interfaces.flat_map(|it| it.modules.values()).flat_map(|(_, it)| &it.names);
    let named = exports.filter(|((name, _), _)| names.contains(name));
    let for_syntax = records.iter().flat_map(|it| &it.output.imported_for_syntax).copied();
    named.filter_map(|(_, binding)| binding.variable()).chain(for_syntax).collect()
}

fn perform(linker: &Linker, job: Job) -> (FileId, Outcome) {
    match job {
        Job::Read(file) => (file, Outcome::Read(Box::new(job::read(linker, file)))),
        Job::Expand(file, waiting) => {
            let expand = || expand_file(linker, file, &waiting.parsed, &waiting.cyclic);
            let outcome = match job::contained(expand) {
                Ok(Ok(expansion)) => Outcome::Expanded(Box::new(expansion)),
                Ok(Err(needs)) => Outcome::Blocked(waiting, needs),
                Err(message) => Outcome::Crashed(message),
            };
            (file, outcome)
        }
    }
}
