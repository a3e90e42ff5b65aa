//! The folder of results, which is never left half-written as if whole.

use super::labels::{self, Labels};
use super::measurement::Measurement;
use super::{declared, figure, headline, tables};
use crate::report::table::Table;
use crate::report::{csv, workbook};
use crate::staged_file::StagedFile;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// There only while files are being replaced, so a run killed just then leaves a sign.
const MARKER: &str = "INCOMPLETE";
const MARKER_TEXT: &str = "`fencepost study` was interrupted, so these tables are from two runs. \
                           Run it again.\n";

/// The name and contents of each file.
pub(crate) struct Results(Vec<(String, Vec<u8>)>);

impl Results {
    pub fn of(measurements: &[Measurement], labels: Option<&Labels>) -> Result<Self> {
        let mut tables = tables::all(measurements);
        tables.extend(declared::tables(measurements));
        let mut files = Vec::new();
        if let Some(labels) = labels {
            let (totals, sites) = labels.agreement(measurements)?;
            tables.push(totals);
            files.push(csv_file(&sites)?);
        }
        for table in &tables {
            files.push(csv_file(table)?);
        }
        let workbook = workbook::render(&tables).context("cannot make the workbook")?;
        files.push(("study.xlsx".into(), workbook));
        let figure = figure::render(&headline::headlines(measurements));
        files.push(("figure-9.svg".into(), figure.into_bytes()));
        Ok(Self(files))
    }
}

fn csv_name(table: &str) -> String {
    format!("{table}.csv")
}

fn csv_file(table: &Table) -> io::Result<(String, Vec<u8>)> {
    let mut contents = Vec::new();
    csv::write(table, &mut contents)?;
    Ok((csv_name(table.name), contents))
}

pub(crate) struct ResultsFolder(PathBuf);

impl ResultsFolder {
    /// Fails now, before any work is done, if the folder cannot be written. Creates nothing.
    pub fn open(path: &Path) -> Result<Self> {
        let folder = Self(path.to_owned());
        let probe = || {
            let path = std::path::absolute(path)?;
            let existing = path.ancestors().find(|it| it.exists()).unwrap_or(&path);
            tempfile::tempfile_in(existing)
        };
        probe().with_context(|| folder.failure())?;
        Ok(folder)
    }

    /// Leaves alone every file that is not the study's.
    pub fn replace(&self, results: &Results) -> Result<()> {
        self.stage_and_commit(results).with_context(|| self.failure())
    }

    fn stage_and_commit(&self, Results(files): &Results) -> io::Result<()> {
        let folder = &self.0;
        fs::create_dir_all(folder)?;
        let staged = files.iter().map(|(name, bytes)| StagedFile::new(&folder.join(name), bytes));
        let staged: Vec<StagedFile> = staged.collect::<io::Result<_>>()?;

        fs::write(folder.join(MARKER), MARKER_TEXT)?;
        // A run without labels must not leave an earlier run's agreement beside its own tables.
        for stale in [labels::TOTALS_TABLE, labels::SITES_TABLE].map(csv_name) {
            if folder.join(&stale).exists() && files.iter().all(|(name, _)| *name != stale) {
                fs::remove_file(folder.join(stale))?;
            }
        }
        staged.into_iter().try_for_each(StagedFile::commit)?;
        fs::remove_file(folder.join(MARKER))
    }

    fn failure(&self) -> String {
        format!("cannot write the results in {}", self.0.display())
    }
}
