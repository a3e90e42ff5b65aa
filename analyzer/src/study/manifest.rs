//! The manifest: which codebases to study, at which commits, and what was published about them.

use crate::declarations::Listed;
use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// A link to `datasets/corpora.toml`: `cargo package` copies it in, but takes nothing outside.
const BUILT_IN: &str = include_str!("corpora.toml");
const VERSION: u32 = 1;
/// Appended to a corpus's name, it names the annotated revision.
pub(crate) const ANNOTATED_SUFFIX: &str = "-annotated";

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Manifest {
    version: u32,
    #[serde(rename = "corpus")]
    pub corpora: Vec<Corpus>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Corpus {
    pub name: String,
    pub url: Option<String>,
    pub commit: Option<Commit>,
    pub annotated_commit: Option<Commit>,
    /// A local folder, in place of `url` and `commit`.
    pub path: Option<PathBuf>,
    /// The part of the repository to study.
    #[serde(default)]
    pub folder: PathBuf,
    /// Its name among the packages of an installed Racket.
    pub package: Option<String>,
    /// The other corpora in which its imports are looked for.
    #[serde(default)]
    pub imports: Vec<String>,
    pub licence: Option<String>,
    #[serde(default)]
    pub published: Published,
    /// What is true of its functions but not written in its plain revision.
    #[serde(default)]
    pub declarations: Vec<Listed>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Published {
    pub lines: Option<usize>,
    pub accesses: Option<usize>,
    /// Proved with no change to the source.
    pub proved_percent: Option<f64>,
    /// Proved in all, after annotations and modifications.
    pub annotated_percent: Option<f64>,
    pub log_accesses: Option<usize>,
    pub log_proved: Option<usize>,
}

/// A full commit hash, in lower case. A branch or an abbreviation would not pin anything.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Commit(String);

impl Commit {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Commit {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let is_hash = text.len() == 40 && text.chars().all(|c| c.is_ascii_hexdigit());
        let commit = is_hash.then(|| Self(text.to_ascii_lowercase()));
        commit.ok_or("a commit is 40 hexadecimal digits, as `git rev-parse HEAD` prints")
    }
}

impl Manifest {
    pub fn built_in() -> Result<Self> {
        Self::parse(BUILT_IN, Path::new("corpora.toml"))
    }

    pub fn read(path: &Path) -> Result<Self> {
        let text = fs::read_to_string(path)
            .with_context(|| format!("cannot read the manifest {}", path.display()))?;
        let mut manifest = Self::parse(&text, path)?;
        let path = std::path::absolute(path)?;
        let base = path.parent().unwrap_or(&path);
        for corpus in &mut manifest.corpora {
            corpus.path = corpus.path.take().map(|path| base.join(path));
            // As for git, a URL without a colon is a local path.
            if let Some(url) = corpus.url.as_mut().filter(|url| !url.contains(':')) {
                *url = base.join(&*url).display().to_string();
            }
        }
        Ok(manifest)
    }

    fn parse(text: &str, path: &Path) -> Result<Self> {
        let manifest: Self = toml::from_str(text).map_err(|error| {
            let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
            let line = before.split('\n').count();
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            anyhow!("{}:{line}:{column}: {}", path.display(), error.message())
        })?;
        manifest.validate().with_context(|| path.display().to_string())?;
        Ok(manifest)
    }

    pub fn corpus(&self, name: &str) -> Result<&Corpus> {
        self.corpora.iter().find(|corpus| corpus.name == name).with_context(|| {
            let names: Vec<&str> = self.corpora.iter().map(|it| it.name.as_str()).collect();
            format!("the manifest has no corpus `{name}`, only {}", names.join(", "))
        })
    }

    fn validate(&self) -> Result<()> {
        let version = self.version;
        ensure!(version == VERSION, "this fencepost reads version {VERSION}, not {version}");
        ensure!(!self.corpora.is_empty(), "there is no [[corpus]]");
        let mut names = BTreeSet::new();
        for corpus in &self.corpora {
            ensure!(names.insert(&corpus.name), "two corpora are named `{}`", corpus.name);
            corpus.validate(self).with_context(|| format!("in the corpus `{}`", corpus.name))?;
        }
        Ok(())
    }
}

impl Corpus {
    fn validate(&self, manifest: &Manifest) -> Result<()> {
        // The name becomes part of a path in the cache.
        let is_plain = |c: char| c.is_alphanumeric() || "-_.".contains(c);
        ensure!(
            self.name.starts_with(char::is_alphanumeric) && self.name.chars().all(is_plain),
            "a name is a letter or digit, then letters, digits, `-`, `_` and `.`"
        );
        ensure!(!self.name.ends_with(ANNOTATED_SUFFIX), "a name cannot end in {ANNOTATED_SUFFIX}");
        let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        ensure!(self.folder.components().all(stays_inside), "`folder` must be inside the corpus");
        match (&self.url, &self.commit, &self.annotated_commit, &self.path) {
            (Some(_), Some(_), _, None) | (None, None, None, Some(_)) => {}
            _ => bail!("give either `url` and `commit`, or `path`"),
        }
        let percents = [self.published.proved_percent, self.published.annotated_percent];
        let in_range = percents.iter().flatten().all(|percent| (0.0..=100.0).contains(percent));
        ensure!(in_range, "a percentage is between 0 and 100");
        self.imports.iter().try_for_each(|name| manifest.corpus(name).map(drop))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(corpus: &str) -> String {
        let text = format!("version = 1\n[[corpus]]\n{corpus}");
        format!("{:#}", Manifest::parse(&text, Path::new("m.toml")).unwrap_err())
    }

    #[test]
    fn the_built_in_manifest_pins_both_revisions_of_three_corpora() {
        let manifest = Manifest::built_in().unwrap();
        assert_eq!(manifest.corpora.len(), 3);
        assert!(manifest.corpora.iter().all(|corpus| corpus.annotated_commit.is_some()));
    }

    #[test]
    fn mistakes_are_named() {
        assert!(error("nmae = 'a'").starts_with("m.toml:3:1: unknown field `nmae`"));
        assert!(error("name = 'a'\ncommit = 'main'").starts_with("m.toml:4:10: a commit is 40"));
        assert!(error("name = 'a'\nurl = 'b'").contains("either `url` and `commit`"));
        assert!(error("name = '../a'\npath = 'b'").contains("a name is"));
        assert!(error("name = 'a'\npath = 'b'\nfolder = '../c'").contains("must be inside"));
        assert!(error("name = 'a'\npath = 'b'\nimports = ['c']").contains("no corpus `c`, only a"));
    }
}
