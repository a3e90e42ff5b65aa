//! Finds the files that the user asked for, and the module that each import names.

mod collection;
mod discovery;
mod installation;
mod module_path;
#[cfg(test)]
mod tests;

use crate::library::{self, LibraryModule};
use collection::Collections;
use installation::Installation;
use rustc_hash::FxHashMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

pub use discovery::{Discovery, Excluded, discover, discover_where};
pub use module_path::ModulePath;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FoundFile {
    /// To show and to open.
    pub path: PathBuf,
    /// The same for every path that reaches this file.
    pub identity: PathBuf,
    /// Whether it was found through an installed Racket.
    pub installed: bool,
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
    /// By the path and the file or folder that it is seen from. A search takes many system calls.
    answers: Mutex<FxHashMap<(ModulePath, OsString), Resolution>>,
}

impl Resolver {
    /// `paths` are the files and folders being checked.
    pub fn new(paths: &[PathBuf], library_paths: &[PathBuf], use_installed_racket: bool) -> Self {
        Self {
            roots: [paths, library_paths].concat(),
            own: OnceLock::new(),
            installation: if use_installed_racket { OnceLock::new() } else { None.into() },
            installation_used: AtomicBool::new(false),
            answers: Mutex::default(),
        }
    }

    pub fn resolve(&self, path: &ModulePath, from_file: &Path) -> Resolution {
        let is_relative = matches!(path, ModulePath::Relative(_));
        let origin = from_file.parent().filter(|_| is_relative).unwrap_or(from_file);
        let key = (path.clone(), origin.as_os_str().to_owned());
        let answers = || self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = answers().get(&key) {
            return known.clone();
        }
        let resolution = self.search(path, from_file);
        answers().insert(key, resolution.clone());
        resolution
    }

    fn search(&self, path: &ModulePath, from_file: &Path) -> Resolution {
        let found = match path {
            ModulePath::Primitive(name) => library::module(name).map(Resolution::Library),
            ModulePath::Relative(path) | ModulePath::File(path) => self.relative(path, from_file),
            ModulePath::Collection(_) | ModulePath::Lib(_) => {
                path.collection_file().and_then(|file| self.in_collection(&file, from_file))
            }
        };
        found.unwrap_or(Resolution::NotFound)
    }

    /// The `collects` folder of the installed Racket, once a module has been found through it.
    pub fn installed_racket(&self) -> Option<PathBuf> {
        let installation = self.installation.get()?.as_ref()?;
        self.installation_used.load(Ordering::Relaxed).then(|| installation.collects.clone())
    }

    /// The table's entry for a source file of Racket's core.
    pub fn core_module(&self, file: &Path) -> Option<LibraryModule> {
        core_module(&file.canonicalize().ok()?)
    }

    fn relative(&self, path: &str, from_file: &Path) -> Option<Resolution> {
        let found = source_file(&from_file.parent()?.join(path))?;
        Some(core_module(&found.identity).map_or(Resolution::File(found), Resolution::Library))
    }

    fn in_collection(&self, file: &str, from_file: &Path) -> Option<Resolution> {
        let entry = file.strip_suffix(".rkt").and_then(library::module);
        if let Some(core) = entry.filter(|entry| entry.is_core()) {
            return Some(Resolution::Library(core));
        }
        let own = self.own.get_or_init(|| Collections::around(&self.roots));
        let source = own.find(file, from_file).or_else(|| self.installed(file, from_file));
        source.map(Resolution::File).or(entry.map(Resolution::Library))
    }

    fn installed(&self, file: &str, from_file: &Path) -> Option<FoundFile> {
        let installation = self.installation.get_or_init(Installation::on_path).as_ref()?;
        let found = installation.collections.find(file, from_file)?;
        self.installation_used.store(true, Ordering::Relaxed);
        Some(FoundFile { installed: true, ..found })
    }
}

/// Racket reads `x.ss` as `x.rkt`, and falls back to `x.ss` if there is no `x.rkt`.
fn source_file(path: &Path) -> Option<FoundFile> {
    let path = match path.extension().and_then(|extension| extension.to_str()) {
        Some("rkt" | "ss") => {
            ["rkt", "ss"].map(|it| path.with_extension(it)).into_iter().find(|it| it.is_file())?
        }
        _ => path.is_file().then(|| path.to_owned())?,
    };
    let identity = path.canonicalize().ok()?;
    let short = simplified(&path);
    // After a symbolic link, `..` does not undo the step before it.
    let is_same = short.as_os_str() == path || short.canonicalize().is_ok_and(|it| it == identity);
    Some(FoundFile { path: if is_same { short } else { path }, identity, installed: false })
}

fn simplified(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir && result.file_name().is_some() {
            result.pop();
        } else {
            result.push(component);
        }
    }
    result
}

/// A user's own `data/queue.rkt` is not Racket's, so the folder must also hold a landmark.
fn core_module(identity: &Path) -> Option<LibraryModule> {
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
