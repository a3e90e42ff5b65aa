//! The choices that a caller of [`crate::check`] can make.

use crate::configuration::exclusions::Exclusions;
use crate::declarations::Listed;
use crate::session::Session;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// A feature set of the checker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, clap::ValueEnum)]
pub enum Profile {
    /// Everything that the checker can do
    #[default]
    Full,
    /// Only what the checker of "Occurrence Typing Modulo Theories" had, and only what it counted
    Paper,
}

impl Profile {
    /// The stable name that reports use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Paper => "paper",
        }
    }
}

/// A kind of row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, clap::ValueEnum)]
pub enum Check {
    /// Accesses of vectors, strings and their kin
    Bounds,
    /// Calls and results that a refinement type or an arithmetic contract constrains
    Refinements,
    /// Uses of `hash-ref` without a default
    Keys,
}

/// What a run checks, and where it looks for imports. Start from [`Options::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub profile: Profile,
    /// What gets rows. A refinement type that is refuted gets one whatever is chosen.
    pub checks: Vec<Check>,
    /// Whether accesses that `match` patterns and sequences generate get rows.
    pub generated: bool,
    /// Whether the paths given hold every caller of their exported functions.
    pub whole_program: bool,
    /// More folders in which to look for collections.
    pub library_paths: Vec<PathBuf>,
    /// Whether imports may be read from an installed Racket, which can change verdicts.
    pub installed_racket: bool,
    /// The number of threads; `None` for one a core. The rows do not depend on it.
    pub jobs: Option<usize>,
    /// What a search of a folder leaves out.
    pub(crate) exclusions: Exclusions,
    /// Declarations beside those in the source.
    pub(crate) declarations: Vec<Listed>,
    /// Contents to check in place of those on disk, by canonical path.
    pub(crate) edited: BTreeMap<PathBuf, Vec<u8>>,
    /// Where to keep expansions for the next run. It has the threads and finds the imports.
    pub(crate) session: Option<Arc<Session>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            profile: Profile::Full,
            checks: vec![Check::Bounds],
            generated: false,
            whole_program: false,
            library_paths: Vec::new(),
            installed_racket: true,
            jobs: None,
            exclusions: Exclusions::default(),
            declarations: Vec::new(),
            edited: BTreeMap::new(),
            session: None,
        }
    }
}
