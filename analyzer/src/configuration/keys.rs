//! The keys of `fencepost.toml` as they are written, and where each mistake in them is.

use super::exclusions::Exclusions;
use super::spelling;
use crate::policy::{self, Denial};
use crate::report::Format;
use crate::{Check, Position, Profile};
use clap::ValueEnum;
use fencepost_expander::SourceFile;
use serde::de::{Error, IgnoredAny, Visitor};
use serde::{Deserialize, Deserializer};
use std::fmt;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use toml::Spanned;

const VERSION: u32 = 1;
const MOST_JOBS: usize = 1024;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Keys {
    #[serde(rename = "version")]
    _version: IgnoredAny,
    exclude: Vec<Spanned<String>>,
    gitignore: Option<bool>,
    library_paths: Vec<Spanned<PathBuf>>,
    pub installed_racket: Option<bool>,
    pub profile: Option<Named<Profile>>,
    checks: Option<Spanned<Vec<Named<Check>>>>,
    pub generated: bool,
    pub whole_program: bool,
    jobs: Option<Spanned<i64>>,
    pub format: Option<Named<Format>>,
    pub show_proved: bool,
    pub bom: bool,
    pub deny: Vec<Named<Denial>>,
    fail_under: Option<Spanned<f64>>,
    pub baseline: Option<PathBuf>,
}

/// Read first and alone, since a newer format's keys would look like mistakes.
#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<toml::Value>>,
}

/// A value under the name that its flag takes.
#[derive(Clone, Copy)]
pub(super) struct Named<T>(pub T);

pub(super) struct Mistake {
    offset: usize,
    pub message: String,
}

impl Keys {
    pub fn parse(text: &str) -> Result<Self, Mistake> {
        if let Some(version) = toml::from_str::<Header>(text)?.version {
            let number = version.get_ref().as_integer();
            spelling::check_version(number, VERSION).map_err(|it| Mistake::at(&version, it))?;
        }
        Ok(toml::from_str(text)?)
    }

    pub fn exclusions(&self, folder: &Path) -> Result<Exclusions, Mistake> {
        let mut exclusions = Exclusions::default();
        exclusions.gitignore = self.gitignore.unwrap_or(true);
        (exclusions.set_patterns(folder, self.exclude.iter().map(|it| it.get_ref().as_str())))
            .map_err(|(index, problem)| Mistake::at(&self.exclude[index], problem))?;
        Ok(exclusions)
    }

    pub fn library_paths(&self, folder: &Path) -> Result<Vec<PathBuf>, Mistake> {
        let existing = |path: &Spanned<PathBuf>| {
            let found = folder.join(path.get_ref()).canonicalize().ok().filter(|it| it.is_dir());
            found.ok_or_else(|| Mistake::at(path, "there is no such folder"))
        };
        self.library_paths.iter().map(existing).collect()
    }

    pub fn checks(&self) -> Result<Option<Vec<Check>>, Mistake> {
        let Some(checks) = &self.checks else { return Ok(None) };
        if checks.get_ref().is_empty() {
            return Err(Mistake::at(checks, "with no checks, nothing would be reported"));
        }
        Ok(Some(checks.get_ref().iter().map(|it| it.0).collect()))
    }

    pub fn jobs(&self) -> Result<Option<usize>, Mistake> {
        let valid = |jobs: &Spanned<i64>| {
            (usize::try_from(*jobs.get_ref()).ok().filter(|it| (1..=MOST_JOBS).contains(it)))
                .ok_or_else(|| Mistake::at(jobs, format!("expected 1 to {MOST_JOBS}")))
        };
        self.jobs.as_ref().map(valid).transpose()
    }

    pub fn fail_under(&self) -> Result<Option<f64>, Mistake> {
        let valid = |least: &Spanned<f64>| {
            policy::percentage(*least.get_ref()).map_err(|problem| Mistake::at(least, problem))
        };
        self.fail_under.as_ref().map(valid).transpose()
    }
}

impl<'de, T: ValueEnum> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(NameVisitor(PhantomData))
    }
}

/// An error made inside a visitor is placed at the value, and not at the list around it.
struct NameVisitor<T>(PhantomData<T>);

impl<T: ValueEnum> Visitor<'_> for NameVisitor<T> {
    type Value = Named<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        T::from_str(name, false).map(Named).map_err(|_| {
            let values = T::value_variants().iter().filter_map(ValueEnum::to_possible_value);
            let values: Vec<_> = values.collect();
            let names: Vec<&str> = values.iter().map(|it| it.get_name()).collect();
            Error::custom(spelling::unknown("value", name, &names))
        })
    }
}

impl Mistake {
    fn at<T>(value: &Spanned<T>, message: impl Into<String>) -> Self {
        Self { offset: value.span().start, message: message.into() }
    }

    pub fn position(&self, text: &str) -> Position {
        SourceFile::new(PathBuf::new(), text.to_owned(), false).position(self.offset as u32)
    }
}

impl From<toml::de::Error> for Mistake {
    fn from(error: toml::de::Error) -> Self {
        let message = unknown_key(error.message()).unwrap_or_else(|| error.message().to_owned());
        Self { offset: error.span().map_or(0, |span| span.start), message }
    }
}

/// Serde's message is the only list of the keys that cannot fall behind [`Keys`].
fn unknown_key(message: &str) -> Option<String> {
    let (key, known) =
        message.strip_prefix("unknown field `")?.rsplit_once("`, expected one of ")?;
    let known: Vec<&str> = known.split(", ").map(|it| it.trim_matches('`')).collect();
    Some(spelling::unknown("key", key, &known))
}
