//! Expands files in parallel, each after the files that it imports.

mod assembly;
mod inclusion;
mod job;
mod linker;
pub mod names;
pub mod numbering;
mod record;
mod schedule;
mod survey;
mod workspace;

pub use job::{Need, Parsed};
pub use linker::{Imports, Interface, Linker};
pub use survey::Survey;
pub use workspace::Workspace;

use crate::Symbol;
use crate::program::Program;
use crate::resolve::{Excluded, discover_where};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Default)]
pub struct Options<'a> {
    /// Folders of collections, searched after the paths being expanded.
    pub library_paths: Vec<PathBuf>,
    pub use_installed_racket: bool,
    /// Canonical library names, none of whose uses may be lost.
    pub watched: Vec<Symbol>,
    /// Contents to read in place of those on disk, by canonical path.
    pub edited: BTreeMap<PathBuf, Vec<u8>>,
    /// What to leave out of the folders being expanded. An import still reaches it.
    pub excluded: Option<Excluded<'a>>,
    /// Called from any thread, each time a requested file is finished.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

type Report<'a> = &'a (dyn Fn(Progress) + Sync);

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

/// Expands the files and folders in `paths`, on the current rayon pool.
pub fn expand(paths: &[PathBuf], options: &Options) -> Program {
    let discovery = discover_where(paths, options.excluded.unwrap_or(&|_, _| false));
    Workspace::new(paths, options).into_program(discovery, options.progress)
}
