//! Orders the work: a file is expanded as soon as its imports are, by whichever thread is free.
//!
//! Nothing depends on the order of threads. An expansion sees only the files that it waited for,
//! and ids are given out while no thread works. Imports are read before further requested files, so
//! few syntax trees are held at a time.

use super::inclusion::includers_first;
use super::job::{self, Need, Parsed, Reading};
use super::linker::{Imports, Linker, Status};
use super::record::Records;
use super::{Progress, Report};
use crate::FileId;
use crate::expand::{Expansion, expand_file};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Mutex, PoisonError};

/// A file that imports one without an id holds its syntax tree until the threads pause. So they
/// pause after this many requested files.
const FILES_BETWEEN_PAUSES: usize = 1024;

struct Schedule<'a> {
    records: &'a mut Records,
    /// A stack.
    unread: Vec<FileId>,
    waiting: BTreeMap<FileId, Waiting>,
    /// The files that wait for each file.
    waiters: FxHashMap<FileId, Vec<FileId>>,
    /// What each file needs that has no id yet.
    strangers: BTreeMap<FileId, Vec<Need>>,
    ready: VecDeque<FileId>,
    /// The files of bare forms that are ready. One stands alone only if no module includes it.
    bare: Vec<FileId>,
    workers: usize,
    progress: Progress,
    report: Option<Report<'a>>,
}

struct Waiting {
    parsed: Parsed,
    imports: Imports,
    /// How many things it still waits for.
    obstacles: usize,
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

/// Expands those of `requested`, and of their imports, that are not expanded yet.
pub fn complete<'a>(
    linker: &mut Linker,
    records: &'a mut Records,
    requested: &[FileId],
    report: Option<Report<'a>>,
) {
    let order = includers_first(linker, records, requested);
    let mut schedule = Schedule {
        records,
        unread: Vec::new(),
        waiting: BTreeMap::new(),
        waiters: FxHashMap::default(),
        strangers: BTreeMap::new(),
        ready: VecDeque::new(),
        bare: Vec::new(),
        workers: 0,
        progress: Progress { done: 0, total: requested.len() },
        report,
    };
    let mut batches = order.chunks(FILES_BETWEEN_PAUSES);
    loop {
        if !schedule.strangers.is_empty() {
            schedule.register_strangers(linker);
        } else if let Some(batch) = batches.next() {
            schedule.unread.extend(batch.iter().rev());
        } else if !schedule.bare.is_empty() {
            schedule.settle_bare_files(linker, requested);
        } else if !schedule.break_cycle(linker) {
            return;
        }
        schedule.workers = 1;
        let shared = Mutex::new(&mut schedule);
        rayon::scope(|scope| work(scope, linker, &shared));
    }
}

/// Takes jobs while there are any, and calls in idle threads when there are more.
fn work<'s>(scope: &rayon::Scope<'s>, linker: &'s Linker, shared: &'s Mutex<&mut Schedule<'_>>) {
    let mut finished = None;
    loop {
        let mut schedule = shared.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((file, outcome)) = finished {
            schedule.commit(linker, file, outcome);
        }
        let Some(job) = schedule.next_job() else { return schedule.workers -= 1 };
        let has_more = !(schedule.ready.is_empty() && schedule.unread.is_empty());
        if has_more && schedule.workers < rayon::current_num_threads() {
            schedule.workers += 1;
            scope.spawn(|scope| work(scope, linker, shared));
        }
        drop(schedule);
        finished = Some(perform(linker, job));
    }
}

impl Schedule<'_> {
    fn next_job(&mut self) -> Option<Job> {
        if let Some(file) = self.ready.pop_front() {
            return Some(Job::Expand(file, Box::new(self.waiting.remove(&file)?)));
        }
        let is_new = |file: &FileId| !std::mem::replace(&mut self.records[*file].read, true);
        std::iter::from_fn(|| self.unread.pop()).find(is_new).map(Job::Read)
    }

    fn commit(&mut self, linker: &Linker, file: FileId, outcome: Outcome) {
        let record = &mut self.records[file];
        match outcome {
            Outcome::Read(reading) => {
                let Reading { source, result } = *reading;
                record.source = Some(source);
                match result {
                    Ok((parsed, needs)) => {
                        record.is_bare = parsed.contents.language.is_none();
                        let waiting = Waiting { parsed, imports: Imports::default(), obstacles: 0 };
                        self.wait(linker, file, waiting, needs);
                    }
                    Err(diagnostic) => {
                        record.failure = Some(diagnostic);
                        self.finish(linker, file, Status::Unreadable);
                    }
                }
            }
            Outcome::Blocked(waiting, needs) => self.wait(linker, file, *waiting, needs),
            Outcome::Crashed(message) => {
                record.failure = Some(job::error(linker, file, message));
                self.finish(linker, file, Status::Unreadable);
            }
            Outcome::Expanded(expansion) => {
                record.output = expansion.output;
                self.finish(linker, file, Status::Expanded(Box::new(expansion.interface)));
            }
        }
    }

    fn wait(&mut self, linker: &Linker, file: FileId, mut waiting: Waiting, needs: Vec<Need>) {
        waiting.obstacles += 1;
        for need in needs {
            match (linker.ids.get(&need.file().identity), need) {
                (None, need) => self.strangers.entry(file).or_default().push(need),
                (Some(_), Need::Include(_)) => {}
                (Some(&import), Need::Import(_)) => {
                    self.records[file].imports.push(import);
                    waiting.imports.awaited.push(import);
                    if linker.is_pending(import) {
                        waiting.obstacles += 1;
                        self.waiters.entry(import).or_default().push(file);
                        self.unread.push(import);
                    }
                }
            }
        }
        self.waiting.insert(file, waiting);
        if !self.strangers.contains_key(&file) {
            self.remove_obstacle(file);
        }
    }

    fn remove_obstacle(&mut self, file: FileId) {
        let Some(waiting) = self.waiting.get_mut(&file) else { return };
        waiting.obstacles -= 1;
        match (waiting.obstacles, self.records[file].is_bare) {
            (0, true) => self.bare.push(file),
            (0, false) => self.ready.push_back(file),
            _ => {}
        }
    }

    fn finish(&mut self, linker: &Linker, file: FileId, status: Status) {
        linker.file(file).status.get_or_init(|| status);
        for waiter in self.waiters.remove(&file).unwrap_or_default() {
            self.remove_obstacle(waiter);
        }
        if self.records[file].requested {
            self.progress.done += 1;
            self.report.inspect(|report| report(self.progress));
        }
    }

    fn register_strangers(&mut self, linker: &mut Linker) {
        for (file, needs) in std::mem::take(&mut self.strangers) {
            for need in &needs {
                self.records.register(linker, need.file());
            }
            if let Some(mut waiting) = self.waiting.remove(&file) {
                waiting.obstacles -= 1;
                self.wait(linker, file, waiting, needs);
            }
        }
    }

    fn settle_bare_files(&mut self, linker: &Linker, requested: &[FileId]) {
        let included = self.records.included_by(self.records.with_imports(requested));
        for file in std::mem::take(&mut self.bare) {
            if included.contains(&file) {
                self.waiting.remove(&file);
                self.finish(linker, file, Status::Unreadable);
            } else {
                self.ready.push_back(file);
            }
        }
    }

    /// Lets one file go without an import that leads back to it. Tells whether there was one.
    fn break_cycle(&mut self, linker: &Linker) -> bool {
        let mut visited = FxHashSet::default();
        let mut next = self.waiting.keys().next().copied();
        while let Some(file) = next {
            visited.insert(file);
            let Some(Waiting { imports, .. }) = self.waiting.get_mut(&file) else { break };
            next = imports.awaited.iter().copied().find(|&import| linker.is_pending(import));
            if let Some(import) = next.filter(|import| visited.contains(import)) {
                imports.awaited.retain(|&other| other != import);
                imports.cyclic.push(import);
                let waiters = self.waiters.entry(import).or_default();
                for _ in 0..waiters.extract_if(.., |waiter| *waiter == file).count() {
                    self.remove_obstacle(file);
                }
                return true;
            }
        }
        false
    }
}

fn perform(linker: &Linker, job: Job) -> (FileId, Outcome) {
    match job {
        Job::Read(file) => (file, Outcome::Read(Box::new(job::read(linker, file)))),
        Job::Expand(file, waiting) => {
            let expand = || expand_file(linker, file, &waiting.parsed, &waiting.imports);
            let outcome = match job::contained(expand) {
                Ok(Ok(expansion)) => Outcome::Expanded(Box::new(expansion)),
                Ok(Err(needs)) => Outcome::Blocked(waiting, needs),
                Err(message) => Outcome::Crashed(message),
            };
            (file, outcome)
        }
    }
}
