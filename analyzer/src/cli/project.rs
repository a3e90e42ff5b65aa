//! The flags that say which files a command reads, laid over the project's `fencepost.toml`.

use super::{console, existing_folder};
use crate::Options;
use crate::configuration::Configuration;
use crate::paths::{resolved, shortened};
use crate::report::notices;
use anyhow::{Result, anyhow};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Project")]
pub(super) struct ProjectArguments {
    /// Read the settings from this file [default: the nearest fencepost.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no fencepost.toml
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
    /// In folders, leave out what matches this .gitignore pattern (repeatable)
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,
    /// In folders, also check what .gitignore files ignore
    #[arg(long, overrides_with = "gitignore")]
    no_gitignore: bool,
    #[arg(long, hide = true)]
    gitignore: bool,
    /// Also look for collections in this folder (repeatable)
    #[arg(long = "library-path", value_name = "DIR", value_parser = existing_folder)]
    library_paths: Vec<PathBuf>,
    /// Never read imports from an installed Racket
    #[arg(long, overrides_with = "installed_racket")]
    no_installed_racket: bool,
    #[arg(long, hide = true)]
    installed_racket: bool,
}

impl ProjectArguments {
    /// The configuration for `paths`, and its options as these flags leave them.
    pub fn load(self, paths: &[PathBuf]) -> Result<(Configuration, Options)> {
        let configuration = match &self.config {
            Some(file) => Configuration::read(file)?,
            None if self.no_config => Configuration::default(),
            None => find(paths)?,
        };
        let mut options = configuration.options_for(paths);
        if let Some(file) = &configuration.file {
            let file = shortened(file).display();
            console::say(&notices::note(&format!("the settings are from {file}")));
        }
        if !self.exclude.is_empty() {
            let patterns = self.exclude.iter().map(String::as_str);
            (options.exclusions.set_patterns(Path::new("."), patterns))
                .map_err(|(_, problem)| anyhow!("--exclude: {problem}"))?;
        }
        if !self.library_paths.is_empty() {
            options.library_paths = self.library_paths;
        }
        options.exclusions.gitignore =
            switch(self.gitignore, self.no_gitignore, options.exclusions.gitignore);
        options.installed_racket =
            switch(self.installed_racket, self.no_installed_racket, options.installed_racket);
        Ok((configuration, options))
    }
}

/// A setting that `--NAME` turns on and `--no-NAME` turns off.
pub(super) fn switch(on: bool, off: bool, configured: bool) -> bool {
    on || configured && !off
}

/// Looks upward from the folder that holds all the paths, and then from the current folder.
fn find(paths: &[PathBuf]) -> Result<Configuration> {
    let shared = paths.iter().map(|path| resolved(path)).reduce(|shared, path| {
        shared
            .components()
            .zip(path.components())
            .map_while(|(a, b)| (a == b).then_some(a))
            .collect()
    });
    match Configuration::find(&shared.unwrap_or_default())? {
        found if found.file.is_none() => Configuration::find(Path::new(".")),
        found => Ok(found),
    }
}
