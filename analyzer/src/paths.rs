//! One file under its several names: absolute, from the current folder, or from a project's.

use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

/// Absolute, and without links as far as it exists.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let through = |existing: &Path| {
        let mut resolved = existing.canonicalize().ok()?;
        resolved.extend(path.strip_prefix(existing).ok()?);
        Some(resolved)
    };
    path.ancestors().find_map(through).unwrap_or(path)
}

/// Relative to the current folder, if it is inside it.
pub(crate) fn shortened(path: &Path) -> &Path {
    std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path)
}

/// Paths as seen from one folder, with `/`, so that they are the same however they were given.
pub(crate) struct RelativePaths {
    base: PathBuf,
    known: FxHashMap<PathBuf, String>,
}

impl RelativePaths {
    pub fn from(folder: &Path) -> Self {
        Self { base: resolved(folder), known: FxHashMap::default() }
    }

    /// From the top of the repository that holds the current folder, or else from that folder.
    pub fn from_repository() -> Self {
        let here = resolved(Path::new("."));
        Self::from(here.ancestors().find(|it| it.join(".git").exists()).unwrap_or(&here))
    }

    pub fn base(&self) -> &Path {
        &self.base
    }

    pub fn of(&mut self, file: &Path) -> String {
        if let Some(known) = self.known.get(file) {
            return known.clone();
        }
        let path = resolved(file);
        let shared = path.iter().zip(&self.base).take_while(|(a, b)| a == b).count();
        let up = self.base.iter().skip(shared).map(|_| "..".into());
        let steps: Vec<_> =
            up.chain(path.iter().skip(shared).map(|it| it.to_string_lossy())).collect();
        self.known.entry(file.to_owned()).or_insert(steps.join("/")).clone()
    }
}
