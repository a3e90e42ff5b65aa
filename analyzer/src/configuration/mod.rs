//! `fencepost.toml`: a project's settings, which every command and the language server share.

pub(crate) mod exclusions;
mod keys;
pub(crate) mod spelling;

use crate::paths::{resolved, shortened};
use crate::policy::Denial;
use crate::report::Format;
use crate::{Options, Position};
use anyhow::{Context, Result, anyhow};
use exclusions::Exclusions;
use keys::{Keys, Mistake};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};

pub(crate) const FILE_NAME: &str = "fencepost.toml";

/// What a file says, with the defaults for what it does not. Paths are absolute.
#[derive(Debug)]
pub(crate) struct Configuration {
    pub file: Option<PathBuf>,
    /// `whole_program` is true of the file's folder. See [`Configuration::options_for`].
    options: Options,
    pub format: Option<Format>,
    pub show_proved: bool,
    pub bom: bool,
    pub deny: Vec<Denial>,
    pub fail_under: Option<f64>,
    pub baseline: Option<PathBuf>,
}

impl Default for Configuration {
    fn default() -> Self {
        Self {
            file: None,
            options: Options { exclusions: Exclusions::of_git(), ..Options::default() },
            format: None,
            show_proved: false,
            bom: false,
            deny: Vec::new(),
            fail_under: None,
            baseline: None,
        }
    }
}

impl Configuration {
    /// The nearest file at or above `start`, which need not exist. The defaults if there is none.
    pub fn find(start: &Path) -> Result<Self> {
        let start = resolved(start);
        let mut candidates = start.ancestors().map(|folder| folder.join(FILE_NAME));
        candidates.find(|it| it.is_file()).map_or_else(|| Ok(Self::default()), |it| Self::read(&it))
    }

    /// An error's first line starts with the place of the mistake.
    pub fn read(file: &Path) -> Result<Self> {
        let name = || shortened(file).display().to_string();
        let text =
            std::fs::read_to_string(file).with_context(|| format!("cannot read {}", name()))?;
        let file = resolved(file);
        Keys::parse(&text).and_then(|keys| Self::of(keys, file)).map_err(|mistake| {
            let Position { line, column } = mistake.position(&text);
            anyhow!("{}:{line}:{column}: {}", name(), mistake.message)
        })
    }

    fn of(keys: Keys, file: PathBuf) -> Result<Self, Mistake> {
        let folder = file.parent().unwrap_or(&file);
        let defaults = Self::default().options;
        let options = Options {
            exclusions: keys.exclusions(folder)?,
            library_paths: keys.library_paths(folder)?,
            checks: keys.checks()?.unwrap_or_else(|| defaults.checks.clone()),
            jobs: keys.jobs()?,
            profile: keys.profile.map_or(defaults.profile, |it| it.0),
            generated: keys.generated,
            whole_program: keys.whole_program,
            installed_racket: keys.installed_racket.unwrap_or(defaults.installed_racket),
            ..defaults
        };
        Ok(Self {
            options,
            fail_under: keys.fail_under()?,
            format: keys.format.map(|it| it.0),
            show_proved: keys.show_proved,
            bom: keys.bom,
            deny: keys.deny.iter().map(|it| it.0).collect(),
            baseline: keys.baseline.map(|it| folder.join(it)),
            file: Some(file),
        })
    }

    /// The options for a run on `paths`.
    ///
    /// `whole-program` says that the project holds every caller, so it applies only if the run
    /// holds the project. Checked alone, a file's exported functions would seem to have no callers.
    pub fn options_for(&self, paths: &[PathBuf]) -> Options {
        let files = |paths: &[PathBuf]| -> FxHashSet<PathBuf> {
            fencepost_expander::discover(paths).files.into_iter().map(|it| it.identity).collect()
        };
        let is_covered = |folder: &Path| files(&[folder.to_owned()]).is_subset(&files(paths));
        let whole_program = self.whole_program_folder().is_some_and(is_covered);
        Options { whole_program, ..self.options.clone() }
    }

    /// The project's folder, if it is said to hold every caller.
    pub fn whole_program_folder(&self) -> Option<&Path> {
        self.file.as_deref().filter(|_| self.options.whole_program)?.parent()
    }
}
