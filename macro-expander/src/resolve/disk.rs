//! What is at a path, asked of the system only once: a canonical path takes a call for each folder.

use super::FoundFile;
use crate::memo::Memo;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

#[derive(Default)]
pub(super) struct Disk {
    files: Memo<OsString, Option<FoundFile>>,
    identities: Memo<OsString, Option<PathBuf>>,
}

impl Disk {
    pub fn source_file(&self, path: &Path) -> Option<FoundFile> {
        self.files.get_or(path.into(), || source_file(path))
    }

    pub fn identity(&self, folder: &Path) -> Option<PathBuf> {
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        self.identities.get_or(folder.into(), || folder.canonicalize().ok())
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
    Some(FoundFile::new(if is_same { &short } else { &path }, identity))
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
