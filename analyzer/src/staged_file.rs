//! Files that are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// New contents, waiting beside the file that they will replace. Dropping them changes nothing.
pub(crate) struct StagedFile {
    staged: NamedTempFile,
    target: PathBuf,
}

impl StagedFile {
    pub fn new(path: &Path, contents: &[u8]) -> io::Result<Self> {
        // A symbolic link stays one: the file that it names is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        // `create_new` gives the usual permissions, where a temporary file's would be private.
        let mut staged = tempfile::Builder::new()
            .prefix(".fencepost-")
            .make_in(folder, |path| File::create_new(path))?;
        staged.as_file_mut().write_all(contents)?;
        if let Ok(existing) = fs::metadata(&target) {
            staged.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { staged, target })
    }

    pub fn commit(self) -> io::Result<()> {
        self.staged.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}
