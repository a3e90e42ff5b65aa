//! What a search of a folder leaves out: `exclude` patterns, and what `.gitignore` files ignore.

use crate::Severity;
use crate::paths::resolved;
use fencepost_expander::program::Program;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// The default leaves nothing out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exclusions {
    /// With the folder that they are relative to.
    patterns: Option<(PathBuf, Arc<Gitignore>)>,
    pub gitignore: bool,
}

/// Exclusions for the length of one search, during which each `.gitignore` is read once.
pub(crate) struct Filter<'a> {
    exclusions: &'a Exclusions,
    folders: Mutex<FxHashMap<PathBuf, Arc<Folder>>>,
}

struct Folder {
    resolved: PathBuf,
    /// The `.gitignore` files that apply inside it, innermost first.
    ignores: Vec<(PathBuf, Arc<Gitignore>)>,
}

impl Exclusions {
    pub fn of_git() -> Self {
        Self { patterns: None, gitignore: true }
    }

    /// The patterns are read as the lines of a `.gitignore` in `folder`. An error says which is bad.
    pub fn set_patterns<'a>(
        &mut self,
        folder: &Path,
        patterns: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), (usize, String)> {
        let mut builder = GitignoreBuilder::new("");
        builder.allow_unclosed_class(false);
        for (index, pattern) in patterns.into_iter().enumerate() {
            // Git would match nothing with `./vendor`, which no one means.
            let anchored = pattern.strip_prefix('.').filter(|it| it.starts_with('/'));
            (builder.add_line(None, anchored.unwrap_or(pattern)))
                .map_err(|error| (index, error.to_string()))?;
        }
        let built = builder.build().map_err(|error| (0, error.to_string()))?;
        self.patterns = (!built.is_empty()).then(|| (resolved(folder), Arc::new(built)));
        Ok(())
    }

    pub fn filter(&self) -> Filter<'_> {
        Filter { exclusions: self, folders: Mutex::default() }
    }
}

impl Filter<'_> {
    /// Whether a search that has come to this entry's folder leaves the entry out.
    pub fn leaves_out(&self, entry: &Path, is_folder: bool) -> bool {
        if self.exclusions.patterns.is_none() && !self.exclusions.gitignore {
            return false;
        }
        let (Some(parent), Some(name)) = (entry.parent(), entry.file_name()) else { return false };
        let folder = self.folder(if parent == "" { Path::new(".") } else { parent });
        let entry = folder.resolved.join(name);
        let decision = |(base, patterns): &(PathBuf, Arc<Gitignore>)| {
            let found = patterns.matched(entry.strip_prefix(base).ok()?, is_folder);
            (!found.is_none()).then(|| found.is_ignore())
        };
        self.exclusions.patterns.iter().chain(&folder.ignores).find_map(decision).unwrap_or(false)
    }

    /// Whether a search of the folder `root` leaves out `file`, or a folder on the way to it.
    pub fn hides(&self, root: &Path, file: &Path) -> bool {
        let mut steps = file.ancestors().take_while(|step| step.starts_with(root) && *step != root);
        steps.any(|step| self.leaves_out(step, step != file))
    }

    /// Takes the excluded files out of the report, but not out of the program. A whole program's
    /// excluded file may hold the one call `(at v -1)` that breaks an exported function.
    pub fn withdraw(&self, program: &mut Program, paths: &[PathBuf]) {
        let is_excluded = |file: &Path| {
            let mut roots = paths.iter().filter(|root| file.starts_with(root)).peekable();
            roots.peek().is_some() && roots.all(|root| self.hides(root, file))
        };
        for file in program.files.iter_mut().filter(|it| it.requested && is_excluded(&it.path)) {
            file.requested = false;
        }
        for diagnostic in program.diagnostics.iter_mut().filter(|it| is_excluded(&it.path)) {
            diagnostic.severity = Severity::Warning;
        }
    }

    fn folder(&self, path: &Path) -> Arc<Folder> {
        let folders = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = folders().get(path) {
            return Arc::clone(known);
        }
        let resolved = resolved(path);
        let mut ignores = Vec::new();
        if self.exclusions.gitignore {
            let own = read_gitignore(&resolved.join(".gitignore"));
            ignores.extend(own.map(|it| (resolved.clone(), Arc::new(it))));
            // What lies outside a repository says nothing of it.
            if let Some(parent) = resolved.parent().filter(|_| !resolved.join(".git").exists()) {
                ignores.extend(self.folder(parent).ignores.iter().cloned());
            }
        }
        let folder = Arc::new(Folder { resolved, ignores });
        folders().insert(path.to_owned(), Arc::clone(&folder));
        folder
    }
}

/// As in Git, a line that is not a pattern is passed over.
fn read_gitignore(file: &Path) -> Option<Gitignore> {
    let mut builder = file.is_file().then(|| GitignoreBuilder::new(""))?;
    builder.add(file);
    builder.build().ok()
}
