//! Finds the files that the user asked for, and the module that each import names.

mod collection;
mod discovery;
mod disk;
mod installation;
mod module_path;
#[cfg(test)]
mod tests;

use crate::library::{self, LibraryModule};
use crate::memo::Memo;
use collection::Collections;
use disk::Disk;
use installation::Installation;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

pub use discovery::{Discovery, Excluded, discover, discover_where};
pub use module_path::ModulePath;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FoundFile {
    /// To show and to open.
    pub path: PathBuf,
    /// The same for every path that reaches this file.
    pub identity: PathBuf,
}

impl FoundFile {
    pub fn new(path: &Path, identity: PathBuf) -> Self {
        Self { path: path.into(), identity }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Resolution {
    Library(LibraryModule),
    File(FoundFile),
    NotFound,
}

pub struct Resolver {
    roots: Vec<PathBuf>,
    /// Each is built on first use: most programs import only core modules and relative paths.
    own: OnceLock<Collections>,
    installation: OnceLock<Option<Installation>>,
    installation_used: AtomicBool,
    /// By the path and the folder that it is seen from.
    answers: Memo<(ModulePath, OsString), Resolution>,
    disk: Disk,
}

impl Resolver {
    /// `paths` are the files and folders being checked.
    pub fn new(paths: &[PathBuf], library_paths: &[PathBuf], use_installed_racket: bool) -> Self {
        Self {
            roots: [paths, library_paths].concat(),
            own: OnceLock::new(),
            installation: if use_installed_racket { OnceLock::new() } else { None.into() },
            installation_used: AtomicBool::new(false),
            answers: Memo::default(),
            disk: Disk::default(),
        }
    }

    pub fn resolve(&self, path: &ModulePath, from_file: &Path) -> Resolution {
        let folder = from_file.parent().unwrap_or(from_file);
        self.answers.get_or((path.clone(), folder.into()), || self.search(path, folder))
    }

    fn search(&self, path: &ModulePath, folder: &Path) -> Resolution {
        let found = match path {
            ModulePath::Primitive(name) => library::module(name).map(Resolution::Library),
            ModulePath::Relative(path) | ModulePath::File(path) => self.relative(path, folder),
            ModulePath::Collection(_) | ModulePath::Lib(_) => {
                path.collection_file().and_then(|file| self.in_collection(&file, folder))
            }
        };
        found.unwrap_or(Resolution::NotFound)
    }

    /// The `collects` folder of the installed Racket, once a module has been found through it.
    pub fn installed_racket(&self) -> Option<PathBuf> {
        let installation = self.installation.get()?.as_ref()?;
        self.installation_used.load(Ordering::Relaxed).then(|| installation.collects.clone())
    }

    fn relative(&self, path: &str, folder: &Path) -> Option<Resolution> {
        let found = self.disk.source_file(&folder.join(path))?;
        Some(core_module(&found.identity).map_or(Resolution::File(found), Resolution::Library))
    }

    fn in_collection(&self, file: &str, folder: &Path) -> Option<Resolution> {
        let entry = file.strip_suffix(".rkt").and_then(library::module);
        if let Some(core) = entry.filter(|entry| entry.is_core()) {
            return Some(Resolution::Library(core));
        }
        let own = self.own.get_or_init(|| Collections::around(&self.roots));
        let source = own.find(file, folder, &self.disk).or_else(|| self.installed(file, folder));
        source.map(Resolution::File).or(entry.map(Resolution::Library))
    }

    fn installed(&self, file: &str, folder: &Path) -> Option<FoundFile> {
        let installation = self.installation.get_or_init(Installation::on_path).as_ref()?;
        let found = installation.collections.find(file, folder, &self.disk)?;
        self.installation_used.store(true, Ordering::Relaxed);
        Some(found)
    }
}

/// The table's entry for a source file of Racket's core.
///
/// A user's own `data/queue.rkt` is not Racket's, so the folder must also hold a landmark.
pub fn core_module(identity: &Path) -> Option<LibraryModule> {
    const LANDMARKS: [&str; 4] = [
        "racket/private/pre-base.rkt",
        "typed-racket/typed-reader.rkt",
        "scheme/private/provider/lang.rkt",
        "mzlib/etc.rkt",
    ];
    identity.ancestors().skip(2).find_map(|root| {
        let file = identity.strip_prefix(root).ok()?.to_str()?.replace('\\', "/");
        let entry = library::module(file.strip_suffix(".rkt")?).filter(|entry| entry.is_core())?;
        LANDMARKS.iter().any(|landmark| root.join(landmark).is_file()).then_some(entry)
    })
}
