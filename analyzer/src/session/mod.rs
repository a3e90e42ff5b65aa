//! Expansions that are kept from one run to the next, so that a run expands only what changed.

mod stamp;

pub(crate) use stamp::{Change, Stamp};

use crate::paths::resolved;
use fencepost_expander::Workspace;
use fencepost_expander::program::Program;
use rayon::ThreadPool;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

/// Contents to read in place of those on disk, by canonical path.
pub(crate) type Texts = BTreeMap<PathBuf, Vec<u8>>;

pub(crate) struct Session {
    pool: ThreadPool,
    state: Mutex<State>,
}

struct State {
    workspace: Workspace,
    edited: Texts,
    /// The importers of the files that have changed, until they are asked for.
    outdated: BTreeSet<PathBuf>,
    /// Each file that has been met, with the canonical path that it had then.
    files: FxHashMap<OsString, (PathBuf, Stamp)>,
}

impl Session {
    pub fn new(pool: ThreadPool, workspace: Workspace) -> Self {
        let (edited, outdated, files) = Default::default();
        Self { pool, state: Mutex::new(State { workspace, edited, outdated, files }) }
    }

    /// The session is locked meanwhile, so `consume` must not start another run on it.
    pub fn with_program<T: Send>(
        &self,
        paths: &[PathBuf],
        edited: &Texts,
        consume: impl FnOnce(&Program) -> T + Send,
    ) -> T {
        let state = &mut *self.state();
        state.take_edits(edited);
        let (start, mut doubtful) = (SystemTime::now(), Vec::new());
        let stamp_and_consume = |program: &Program| {
            for file in &program.files {
                if !state.files.contains_key(file.path.as_os_str()) {
                    let (identity, stamp) = (resolved(&file.path), Stamp::of(&file.path, start));
                    doubtful.extend(stamp.may_postdate(&file.text).then(|| identity.clone()));
                    state.files.insert(file.path.clone().into(), (identity, stamp));
                }
            }
            consume(program)
        };
        let result = self.pool.install(|| state.workspace.with_program(paths, stamp_and_consume));
        doubtful.iter().for_each(|path| state.read_again(path));
        result
    }

    /// The canonical paths of the files that import, however indirectly, one that has changed since
    /// this was last asked.
    pub fn take_outdated(&self, edited: &Texts) -> BTreeSet<PathBuf> {
        let mut state = self.state();
        state.take_edits(edited);
        std::mem::take(&mut state.outdated)
    }

    /// After [`Change::CameOrWent`], imports may lead elsewhere, and the session is of no more use.
    pub fn look_at_disk(&self) -> Change {
        let mut state = self.state();
        let mut rewritten = Vec::new();
        for (path, (identity, stamp)) in &mut state.files {
            match stamp.renew() {
                Change::None => {}
                Change::Rewritten if resolved(path.as_ref()) == *identity => {
                    rewritten.push(identity.clone());
                }
                Change::Rewritten | Change::CameOrWent => return Change::CameOrWent,
            }
        }
        rewritten.iter().for_each(|path| state.read_again(path));
        if rewritten.is_empty() { Change::None } else { Change::Rewritten }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn take_edits(&mut self, edited: &Texts) {
        if self.edited == *edited {
            return;
        }
        let old = std::mem::replace(&mut self.edited, edited.clone());
        for path in old.keys().chain(edited.keys()).collect::<BTreeSet<_>>() {
            if old.get(path) != edited.get(path) {
                self.outdated.extend(self.workspace.edit(path, edited.get(path).cloned()));
            }
        }
    }

    fn read_again(&mut self, path: &Path) {
        if !self.edited.contains_key(path) {
            self.outdated.extend(self.workspace.edit(path, None));
        }
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Session").finish_non_exhaustive()
    }
}
