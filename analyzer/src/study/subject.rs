//! From the manifest and the user's choices to the folders that are measured.

use super::cache::{Cache, Event};
use super::manifest::{ANNOTATED_SUFFIX, Corpus, Manifest};
use anyhow::{Context, Result, anyhow, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Revision {
    Plain,
    /// With the annotations and modifications of the study's authors.
    Annotated,
}

impl Revision {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Annotated => "annotated",
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Selection {
    /// The corpora to study; all of them if empty.
    pub only: Vec<String>,
    /// Folders to use in place of fetched ones, by [`Subject::name`].
    pub local_copies: Vec<(String, PathBuf)>,
    /// Whether to study the packages of an installed Racket rather than the pinned commits.
    pub installed: bool,
}

/// One revision of one corpus, on disk.
#[derive(Debug)]
pub(crate) struct Subject<'a> {
    pub corpus: &'a Corpus,
    pub revision: Revision,
    pub copy: Checkout,
    /// The corpora that it imports, by name.
    pub libraries: Vec<(&'a str, PathBuf)>,
    pub installed: bool,
}

#[derive(Debug)]
pub(crate) struct Checkout {
    pub folder: PathBuf,
    /// A commit, `local` or `installed`: never a path, which would differ between machines.
    pub source: String,
}

impl Subject<'_> {
    pub fn name(&self) -> String {
        name(self.corpus, self.revision)
    }
}

fn name(corpus: &Corpus, revision: Revision) -> String {
    match revision {
        Revision::Plain => corpus.name.clone(),
        Revision::Annotated => format!("{}{ANNOTATED_SUFFIX}", corpus.name),
    }
}

/// Finds or fetches every subject, in the manifest's order.
pub(crate) fn gather<'a>(
    manifest: &'a Manifest,
    selection: &Selection,
    tell: &dyn Fn(Event),
) -> Result<Vec<Subject<'a>>> {
    for name in &selection.only {
        manifest.corpus(name)?;
    }
    for (name, _) in &selection.local_copies {
        manifest.corpus(name.strip_suffix(ANNOTATED_SUFFIX).unwrap_or(name))?;
    }
    let package_folders = if selection.installed { installed_package_folders()? } else { vec![] };
    let locator = Locator { selection, package_folders, tell };

    let mut subjects = Vec::new();
    let is_chosen = |it: &&Corpus| selection.only.is_empty() || selection.only.contains(&it.name);
    for corpus in manifest.corpora.iter().filter(is_chosen) {
        for revision in [Revision::Plain, Revision::Annotated] {
            let Some(copy) = locator.locate(corpus, revision)? else {
                if revision == Revision::Plain {
                    let name = &corpus.name;
                    tell(Event::Notice(&format!("{name} is not installed, so it is left out")));
                }
                continue;
            };
            let mut libraries = Vec::new();
            for name in &corpus.imports {
                let library = locator.locate(manifest.corpus(name)?, Revision::Plain)?;
                libraries.extend(library.map(|copy| (name.as_str(), copy.folder)));
            }
            let installed = selection.installed;
            subjects.push(Subject { corpus, revision, copy, libraries, installed });
        }
    }
    ensure!(
        !subjects.is_empty(),
        "the installed Racket has none of these packages\n\
         install them with `raco pkg install`, or leave out --installed"
    );
    Ok(subjects)
}

struct Locator<'a> {
    selection: &'a Selection,
    package_folders: Vec<PathBuf>,
    tell: &'a dyn Fn(Event),
}

impl Locator<'_> {
    fn locate(&self, corpus: &Corpus, revision: Revision) -> Result<Option<Checkout>> {
        let name = name(corpus, revision);
        let found = |folder, source: &str| Ok(Some(Checkout { folder, source: source.into() }));
        if let Some(root) = self.local_copy(&name) {
            // The user may name the repository, or the folder inside it.
            let folder = folder_in(root, corpus).unwrap_or_else(|_| root.to_owned());
            return found(folder, "local");
        }
        // The pinned annotated revision says nothing about some other copy of the plain one.
        let is_replaced = self.selection.installed || self.local_copy(&corpus.name).is_some();
        let commit = match revision {
            Revision::Plain => corpus.commit.as_ref(),
            Revision::Annotated if is_replaced || corpus.annotated_commit.is_none() => {
                return Ok(None);
            }
            Revision::Annotated => corpus.annotated_commit.as_ref(),
        };
        if self.selection.installed {
            let Some(package) = &corpus.package else { return Ok(None) };
            let mut candidates = self.package_folders.iter().map(|folder| folder.join(package));
            return candidates.find(|it| it.is_dir()).map_or(Ok(None), |it| found(it, "installed"));
        }
        if let Some(root) = &corpus.path {
            return found(folder_in(root, corpus)?, "local");
        }
        let (Some(url), Some(commit)) = (&corpus.url, commit) else { return Ok(None) };
        let root = Cache::of_user()?
            .get(&name, url, commit, self.tell)
            .map_err(|error| anyhow!("{error:#}\nor give a local copy: --corpus {name}=DIR"))?;
        found(folder_in(&root, corpus)?, commit.as_str())
    }

    fn local_copy(&self, name: &str) -> Option<&Path> {
        self.selection.local_copies.iter().rfind(|(of, _)| of == name).map(|(_, path)| &**path)
    }
}

fn folder_in(root: &Path, corpus: &Corpus) -> Result<PathBuf> {
    let folder: PathBuf = root.join(&corpus.folder).components().collect();
    ensure!(
        folder.is_dir(),
        "there is no folder {}\ncorrect the corpus `{}` in the manifest",
        folder.display(),
        corpus.name
    );
    Ok(folder)
}

fn installed_package_folders() -> Result<Vec<PathBuf>> {
    const QUERY: &str = "(for-each displayln (cons (find-user-pkgs-dir) (get-pkgs-search-dirs)))";
    let output = Command::new("racket")
        .args(["-l", "racket/base", "-l", "setup/dirs", "-e", QUERY])
        .stdin(Stdio::null())
        .output();
    let output = output.ok().filter(|output| output.status.success()).context(
        "cannot run `racket`\ninstall Racket and put it on the PATH, or leave out --installed",
    )?;
    Ok(String::from_utf8_lossy(&output.stdout).lines().map(PathBuf::from).collect())
}
