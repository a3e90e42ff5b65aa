//! The project that each file belongs to: its settings, and the expansions that its files share.

use crate::configuration::{Configuration, FILE_NAME};
use crate::session::{Change, Session, Stamp, Texts};
use crate::{Options, run};
use anyhow::{Result, anyhow};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

/// A change to one of these can move imports, or change what is excluded.
pub const SETTINGS_FILES: [&str; 3] = [FILE_NAME, "info.rkt", ".gitignore"];

#[derive(Default)]
pub struct Projects {
    /// Those that the editor has open.
    pub folders: Vec<PathBuf>,
    by_root: BTreeMap<PathBuf, Project>,
}

struct Project {
    /// Of those in its root.
    settings: [Stamp; SETTINGS_FILES.len()],
    session: Arc<Session>,
}

impl Projects {
    /// `None` for a file that its project excludes.
    pub fn options_for(&mut self, file: &Path) -> Result<Option<Options>> {
        let (root, configuration) = self.locate(file)?;
        // One file never holds every caller, whatever the project does.
        let options = Options { whole_program: false, ..configuration.options_for(&[]) };
        if options.exclusions.filter().hides(&root, file) {
            return Ok(None);
        }
        if !self.by_root.contains_key(&root) {
            let settings = SETTINGS_FILES.map(|it| Stamp::of(&root.join(it), SystemTime::now()));
            let session = run::session(&root, &options).map_err(|it| anyhow!(it.message))?;
            self.by_root.insert(root.clone(), Project { settings, session: Arc::new(session) });
        }
        Ok(Some(Options { session: Some(Arc::clone(&self.by_root[&root].session)), ..options }))
    }

    /// The root is the folder of the nearest `fencepost.toml`, or the editor's, or the file's own.
    fn locate(&self, file: &Path) -> Result<(PathBuf, Configuration)> {
        let own = file.parent().unwrap_or(file);
        let configuration = Configuration::find(own)?;
        let configured = configuration.file.as_deref().and_then(Path::parent);
        let open = own.ancestors().find(|&it| self.folders.iter().any(|folder| folder == it));
        Ok((configured.or(open).unwrap_or(own).to_owned(), configuration))
    }

    /// See [`Session::take_outdated`].
    pub fn take_outdated(&self, texts: &Texts) -> impl Iterator<Item = PathBuf> {
        self.by_root.values().flat_map(|project| project.session.take_outdated(texts))
    }

    /// The gravest change to any project. New settings are as grave as a new file.
    pub fn look_at_disk(&mut self) -> Change {
        let look = |project: &mut Project| {
            if project.settings.iter_mut().any(|stamp| stamp.renew() != Change::None) {
                return Change::CameOrWent;
            }
            project.session.look_at_disk()
        };
        self.by_root.values_mut().map(look).max().unwrap_or(Change::None)
    }

    pub fn forget(&mut self) {
        self.by_root.clear();
    }
}
