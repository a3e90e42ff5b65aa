//! The Racket files under the paths that the user gave.

use super::FoundFile;
use super::disk::Disk;
use crate::{Diagnostic, Severity};
use rustc_hash::FxHashSet;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

const EXTENSIONS: [&str; 4] = ["rkt", "rktl", "ss", "scm"];

#[derive(Debug, Default)]
pub struct Discovery {
    /// Sorted by path. A file that several paths reach is listed once.
    pub files: Vec<FoundFile>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Whether to leave out an entry of a folder, given its path and whether it is a folder itself.
pub type Excluded<'a> = &'a (dyn Fn(&Path, bool) -> bool + Sync);

/// A file that is named outright is taken whatever its extension.
pub fn discover(paths: &[PathBuf]) -> Discovery {
    discover_where(paths, &|_, _| false)
}

/// What is named outright is never excluded.
pub fn discover_where(paths: &[PathBuf], excluded: Excluded<'_>) -> Discovery {
    let mut discovery = Discovery::default();
    for path in paths {
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => discovery.walk(path, excluded),
            Ok(metadata) if metadata.is_file() => discovery.add(path),
            Ok(_) => discovery.fail(path, "this is neither a file nor a folder".into()),
            Err(error) => discovery.fail(path, describe(&error)),
        }
    }
    let mut seen = FxHashSet::default();
    discovery.files.retain(|file| seen.insert(file.identity.clone()));
    discovery.files.sort_by(|a, b| a.path.as_os_str().cmp(b.path.as_os_str()));
    discovery
}

impl Discovery {
    fn walk(&mut self, root: &Path, excluded: Excluded<'_>) {
        let before = (self.files.len(), self.diagnostics.len());
        let mut visited = FxHashSet::default();
        let mut pending = vec![root.to_owned()];
        // Links wait for the next round, so that a file keeps its direct path if it has one.
        while !pending.is_empty() {
            for start in std::mem::take(&mut pending) {
                if start.is_dir() {
                    self.walk_without_links(&start, excluded, &mut visited, &mut pending);
                } else if is_racket(&start) && (start.is_file() || !start.exists()) {
                    self.add(&start);
                }
            }
        }
        if before == (self.files.len(), self.diagnostics.len()) {
            let mut entries = WalkDir::new(root).min_depth(1).into_iter().flatten();
            let message = if entries.any(|it| excluded(it.path(), it.file_type().is_dir())) {
                "this folder has no Racket files that `exclude` and .gitignore leave in"
            } else {
                "this folder has no Racket files (.rkt, .rktl, .ss or .scm)"
            };
            self.fail(root, message.into());
        }
    }

    fn walk_without_links(
        &mut self,
        folder: &Path,
        excluded: Excluded<'_>,
        visited: &mut FxHashSet<PathBuf>,
        links: &mut Vec<PathBuf>,
    ) {
        let disk = Disk::default();
        let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| {
            let is_folder = entry.depth() == 0 || entry.file_type().is_dir();
            (entry.depth() == 0
                || !is_ignored(entry.file_name()) && !excluded(entry.path(), is_folder))
                && (!is_folder || disk.identity(entry.path()).is_none_or(|it| visited.insert(it)))
        });
        for entry in entries {
            match entry {
                Ok(entry) if entry.depth() == 0 => {}
                Ok(entry) if entry.file_type().is_symlink() => links.push(entry.into_path()),
                Ok(entry) if entry.file_type().is_file() && is_racket(entry.path()) => {
                    let folder = entry.path().parent().and_then(|folder| disk.identity(folder));
                    match folder.map(|folder| folder.join(entry.file_name())) {
                        Some(identity) => self.files.push(FoundFile::new(entry.path(), identity)),
                        None => self.add(entry.path()),
                    }
                }
                Ok(_) => {}
                Err(error) => {
                    let message = error.io_error().map_or_else(|| error.to_string(), describe);
                    self.fail(error.path().unwrap_or(folder), message);
                }
            }
        }
    }

    fn add(&mut self, path: &Path) {
        match path.canonicalize() {
            Ok(identity) => self.files.push(FoundFile::new(path, identity)),
            Err(error) => self.fail(path, describe(&error)),
        }
    }

    fn fail(&mut self, path: &Path, message: String) {
        let severity = Severity::Error;
        self.diagnostics.push(Diagnostic { path: path.into(), position: None, severity, message });
    }
}

pub(super) fn is_ignored(name: &OsStr) -> bool {
    name == "compiled" || name.as_encoded_bytes().starts_with(b".")
}

fn is_racket(path: &Path) -> bool {
    path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".into(),
        _ => format!("cannot be read: {error}"),
    }
}
