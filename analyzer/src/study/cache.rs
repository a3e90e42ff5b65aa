//! Fetched corpora, kept in the user's cache folder so that later runs need no network and no git.

use super::git;
use super::manifest::Commit;
use anyhow::{Context, Result};
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// In each entry, the checksum of all its other files as they were fetched.
const SEAL: &str = ".fencepost-checksum";
/// Where a download lives until it is whole.
const PARTIAL: &str = ".partial";

pub(super) struct Cache {
    root: PathBuf,
}

/// What the cache tells the user while it works.
pub(crate) enum Event<'a> {
    /// Worth keeping on the screen.
    Notice(&'a str),
    /// Replaces the last one.
    Progress(&'a str),
}

impl Cache {
    pub fn of_user() -> Result<Self> {
        let root = match std::env::var_os("FENCEPOST_CACHE").filter(|path| !path.is_empty()) {
            Some(path) => std::path::absolute(path)?,
            None => dirs::cache_dir()
                .context("there is no cache folder\nname one in FENCEPOST_CACHE")?
                .join("fencepost"),
        };
        Ok(Self { root: root.join("corpora") })
    }

    /// The folder that holds the files of `commit`, fetched now if need be.
    pub fn get(
        &self,
        name: &str,
        url: &str,
        commit: &Commit,
        tell: &dyn Fn(Event),
    ) -> Result<PathBuf> {
        let entry = self.root.join(format!("{name}-{}", commit.as_str()));
        if is_whole(&entry) {
            return Ok(entry);
        }
        let unwritable = |error| {
            let root = self.root.display();
            anyhow::anyhow!("cannot write {root}: {error}\nname another cache in FENCEPOST_CACHE")
        };
        let _lock = self.lock(tell).map_err(unwritable)?;
        if is_whole(&entry) {
            return Ok(entry);
        }
        let partial = self.root.join(PARTIAL);
        if remove(&partial).map_err(unwritable)? {
            tell(Event::Notice("discarded what an interrupted download left in the cache"));
        }
        if entry.exists() {
            tell(Event::Notice(&format!("{} has changed since it was fetched", entry.display())));
        }
        tell(Event::Notice(&format!("fetching {url} into {}", entry.display())));
        fs::create_dir(&partial).map_err(unwritable)?;
        let outcome = git::check_out(url, commit, &partial, &|line| tell(Event::Progress(line)))
            .and_then(|()| seal_and_move(&partial, &entry).map_err(unwritable));
        // If this fails too, the next run tries again.
        let _ = remove(&partial);
        outcome.map(|()| entry)
    }

    /// Released when the file is dropped, or the process dies.
    fn lock(&self, tell: &dyn Fn(Event)) -> io::Result<File> {
        fs::create_dir_all(&self.root)?;
        let lock = File::create(self.root.join(".lock"))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            tell(Event::Notice("waiting for another fencepost to finish a download"));
            lock.lock()?;
        }
        Ok(lock)
    }
}

fn seal_and_move(partial: &Path, entry: &Path) -> io::Result<()> {
    remove(&partial.join(".git"))?;
    // A repository could hold a link under the seal's name, which writing would follow.
    let _ = fs::remove_file(partial.join(SEAL));
    fs::write(partial.join(SEAL), checksum(partial)?)?;
    remove(entry)?;
    fs::rename(partial, entry)
}

/// Whether there was anything to remove.
fn remove(folder: &Path) -> io::Result<bool> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

/// Catches accidents: an edit to a cached file, or a cleaner that deleted some.
fn is_whole(entry: &Path) -> bool {
    let sealed = fs::read_to_string(entry.join(SEAL));
    sealed.is_ok_and(|sealed| checksum(entry).is_ok_and(|now| now == sealed))
}

fn checksum(folder: &Path) -> io::Result<String> {
    let mut hasher = crc32fast::Hasher::new();
    for file in WalkDir::new(folder).sort_by_file_name() {
        let file = file?;
        if file.file_type().is_file() && file.file_name() != SEAL {
            let name = file.path().strip_prefix(folder).unwrap_or(file.path());
            hasher.update(name.as_os_str().as_encoded_bytes());
            hasher.update(&fs::read(file.path())?);
        }
    }
    Ok(format!("{:08x}\n", hasher.finalize()))
}
