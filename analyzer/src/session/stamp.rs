//! Telling whether a file has changed on disk, mostly without reading it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// Two writes can get the same time if they are this close, on the coarsest file systems.
const CLOCK_TICK: Duration = Duration::from_secs(2);

pub(crate) struct Stamp {
    path: PathBuf,
    /// Its time and size, if it exists.
    metadata: Option<(SystemTime, u64)>,
    /// Kept for as long as the time cannot vouch for them.
    contents: Option<Vec<u8>>,
}

/// From the least grave.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    None,
    Rewritten,
    CameOrWent,
}

impl Stamp {
    /// Of a file that is read at `since` or later.
    pub fn of(path: &Path, since: SystemTime) -> Self {
        let metadata = path.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len())));
        let is_recent = metadata.is_some_and(|(modified, _)| modified >= since - CLOCK_TICK);
        let contents = is_recent.then(|| fs::read(path).ok()).flatten();
        Self { path: path.to_owned(), metadata, contents }
    }

    /// Whether the file may have changed between its being read as `text` and its being stamped.
    pub fn may_postdate(&self, text: &str) -> bool {
        self.contents.as_ref().is_some_and(|contents| contents != text.as_bytes())
    }

    /// Stamps the file again.
    pub fn renew(&mut self) -> Change {
        let old = std::mem::replace(self, Self::of(&self.path, SystemTime::now()));
        let differs = |contents| fs::read(&old.path).ok() != Some(contents);
        if old.metadata.is_some() != self.metadata.is_some() {
            Change::CameOrWent
        } else if old.metadata != self.metadata || old.contents.is_some_and(differs) {
            Change::Rewritten
        } else {
            Change::None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rewrite_with_the_same_size_and_time_is_seen() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let now = SystemTime::now();
        let write = |text| {
            fs::write(&file, text).unwrap();
            file.as_file().set_modified(now).unwrap();
        };
        write("(make-vector 9)");
        let mut stamp = Stamp::of(file.path(), now);
        assert!(stamp.may_postdate("(make-vector 8)") && !stamp.may_postdate("(make-vector 9)"));
        write("(make-vector 1)");
        assert_eq!([stamp.renew(), stamp.renew()], [Change::Rewritten, Change::None]);
        drop(file);
        assert_eq!(stamp.renew(), Change::CameOrWent);
    }
}
