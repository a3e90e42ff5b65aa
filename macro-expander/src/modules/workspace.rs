//! Expanded files, kept from one run to the next.

use super::assembly::Assembly;
use super::linker::Linker;
use super::record::{Record, Records};
use super::{Options, Report, schedule};
use crate::FileId;
use crate::program::Program;
use crate::resolve::{Discovery, FoundFile, Resolver, discover};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};

/// Expands each file once, and again only after it or something that it needs has been edited.
///
/// It also remembers where each import was found. Make a new one when a file is created, deleted or
/// renamed, or a package's `info.rkt` changes.
///
/// ```
/// use fencepost_expander::{Options, Workspace};
///
/// # let folder = tempfile::tempdir()?;
/// let file = folder.path().join("unsaved.rkt");
/// let mut workspace = Workspace::new(&[folder.path().into()], &Options::default());
/// workspace.edit(&file, Some("#lang racket/base (module+ test)".into()));
/// assert_eq!(workspace.with_program(&[file], |program| program.modules.len()), 2);
/// # std::io::Result::Ok(())
/// ```
pub struct Workspace {
    linker: Linker,
    records: Records,
}

impl Workspace {
    /// Collections are looked for in and around `roots`. Nothing is read yet.
    pub fn new(roots: &[PathBuf], options: &Options) -> Self {
        let linker = Linker {
            resolver: Resolver::new(roots, &options.library_paths, options.use_installed_racket),
            watched: options.watched.iter().copied().collect(),
            edited: options.edited.clone(),
            files: Vec::new(),
            ids: Default::default(),
        };
        Self { linker, records: Records::default() }
    }

    /// Hands `consume` the program of the files and folders in `paths`, and of their imports. The
    /// other files that have been met are in [`Program::files`] too, but empty.
    ///
    /// Runs on the current rayon pool, whose threads need deep stacks.
    pub fn with_program<T>(&mut self, paths: &[PathBuf], consume: impl FnOnce(&Program) -> T) -> T {
        let is_unsaved =
            |path: &PathBuf| self.linker.edited.contains_key(&identity(path)) && !path.exists();
        let (unsaved, saved): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(is_unsaved);
        let mut discovery = discover(&saved);
        let found = |path: PathBuf| FoundFile::new(&path, identity(&path));
        discovery.files.extend(unsaved.into_iter().map(found));

        let assembly = self.assemble(discovery, None);
        let result = catch_unwind(AssertUnwindSafe(|| consume(&assembly.program)));
        assembly.give_back(&mut self.records);
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Gives a file new contents, or with `None` those on disk. Returns the canonical paths of the
    /// other files whose expansions this outdates: those that import or include it, however
    /// indirectly, and have been expanded since they were last outdated.
    pub fn edit(&mut self, path: &Path, contents: Option<Vec<u8>>) -> Vec<PathBuf> {
        let identity = identity(path);
        let file = self.linker.ids.get(&identity).copied();
        match contents {
            Some(contents) => self.linker.edited.insert(identity, contents),
            None => self.linker.edited.remove(&identity),
        };
        let Some(file) = file else { return Vec::new() };
        self.linker.files[file.0 as usize].as_included.take();
        let holds_it =
            |&it: &FileId| it == file || self.records[it].output.included.contains(&file);
        let outdated = self.forget(&self.records.ids().filter(holds_it).collect::<Vec<_>>());
        let others = outdated.into_iter().filter(|&other| other != file);
        others.map(|other| self.linker.file(other).found.identity.clone()).collect()
    }

    /// The program, for a single run.
    pub(super) fn into_program(mut self, discovery: Discovery, report: Option<Report>) -> Program {
        let program = self.assemble(discovery, report).program;
        self.linker.files.into_par_iter().for_each(drop);
        program
    }

    fn assemble(&mut self, discovery: Discovery, report: Option<Report>) -> Assembly {
        // What becomes of a file of bare forms depends on which other files are asked for.
        let bare: Vec<FileId> = self.records.ids().filter(|&it| self.records[it].is_bare).collect();
        self.forget(&bare);
        self.records.ids().for_each(|file| self.records[file].requested = false);
        let request = |found: FoundFile| {
            let file = self.records.register(&mut self.linker, &found);
            self.records[file].requested = true;
            self.linker.files[file.0 as usize].found = found;
            file
        };
        let requested: Vec<FileId> = discovery.files.into_iter().map(request).collect();
        schedule::complete(&mut self.linker, &mut self.records, &requested, report);
        let mut assembly = Assembly::new(&self.linker, &mut self.records, &requested);
        assembly.program.diagnostics.extend(discovery.diagnostics);
        assembly.program.diagnostics.sort();
        assembly.program.diagnostics.dedup();
        assembly
    }

    /// Forgets `files` and their importers, and returns them all.
    fn forget(&mut self, files: &[FileId]) -> BTreeSet<FileId> {
        let outdated = self.records.with_importers(files);
        for &file in &outdated {
            self.linker.files[file.0 as usize].status.take();
            self.records[file] = Record::default();
        }
        outdated
    }
}

/// The canonical path that a file has, or will have once it is saved.
fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}
