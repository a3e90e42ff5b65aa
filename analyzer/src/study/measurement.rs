//! Runs the checker on a subject under both profiles, and the ways of counting what it found.

use super::subject::{Revision, Subject};
use crate::report::summary::Tally;
use crate::run::{Progress, check_with_progress};
use crate::{Options, Origin, Profile, Report, Row};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A profile's rows at some of the places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Paper,
    /// The full profile, at the places that the paper's profile counts.
    FullAsPaper,
    /// The full profile, at the places that `check` reports by default.
    FullWritten,
    FullAll,
}

impl View {
    pub const ALL: [Self; 4] = [Self::Paper, Self::FullAsPaper, Self::FullWritten, Self::FullAll];
    /// Those that can stand beside a published figure.
    pub const COMPARABLE: [Self; 2] = [Self::Paper, Self::FullAsPaper];

    pub fn profile(self) -> Profile {
        if self == Self::Paper { Profile::Paper } else { Profile::Full }
    }

    pub fn scope_name(self) -> &'static str {
        match self {
            Self::Paper | Self::FullAsPaper => "as-paper",
            Self::FullWritten => "written",
            Self::FullAll => "all",
        }
    }
}

/// A file, a line and a column.
pub(crate) type Place<'a> = (&'a Path, u32, u32);

pub(crate) fn place(row: &Row) -> Place<'_> {
    (&row.file, row.line, row.column)
}

/// Its rows' paths are relative to the subject's folder.
pub(crate) struct Measurement<'a> {
    pub subject: Subject<'a>,
    pub full: Report,
    paper_rows: Vec<Row>,
    /// Under the full profile with the corpus's declarations, if it has any.
    pub declared_rows: Option<Vec<Row>>,
    /// In the files that were checked.
    pub lines: usize,
}

impl<'a> Measurement<'a> {
    pub fn take(
        subject: Subject<'a>,
        jobs: Option<usize>,
        profile_started: impl Fn(Profile),
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Self {
        let check = |profile, declarations| {
            profile_started(profile);
            let options = Options {
                checks: vec![crate::Check::Bounds],
                profile,
                generated: true,
                whole_program: false,
                library_paths: subject.libraries.iter().map(|(_, path)| path.clone()).collect(),
                // Otherwise the tables would depend on the machine.
                installed_racket: subject.installed,
                jobs,
                declarations,
                ..Options::default()
            };
            let folder = std::slice::from_ref(&subject.copy.folder);
            let mut report = check_with_progress(folder, &options, progress);
            report.rows.retain_mut(|row| make_relative(row, &subject));
            report
        };
        let [paper, full] = [Profile::Paper, Profile::Full].map(|it| check(it, Vec::new()));
        let declarations = &subject.corpus.declarations;
        let is_declared = subject.revision == Revision::Plain && !declarations.is_empty();
        let declared_rows = is_declared.then(|| check(Profile::Full, declarations.clone()).rows);
        let lines = full.checked.iter().filter_map(|file| fs::read(file).ok());
        let lines = lines.map(|text| text.split_inclusive(|&byte| byte == b'\n').count()).sum();
        Self { subject, full, paper_rows: paper.rows, declared_rows, lines }
    }

    pub fn rows(&self, view: View) -> Vec<&Row> {
        let full = self.full.rows.iter();
        match view {
            View::Paper => self.paper_rows.iter().collect(),
            View::FullAsPaper => {
                let counted = self.by_place(View::Paper);
                full.filter(|row| counted.contains_key(&place(row))).collect()
            }
            View::FullWritten => {
                full.filter(|row| matches!(row.origin, Origin::Written | Origin::Macro)).collect()
            }
            View::FullAll => full.collect(),
        }
    }

    /// The worst row at each place.
    pub fn by_place(&self, view: View) -> BTreeMap<Place<'_>, &Row> {
        let mut rows = self.rows(view);
        rows.sort_by_key(|row| row.verdict);
        rows.into_iter().map(|row| (place(row), row)).collect()
    }

    pub fn tally(&self, view: View) -> Tally {
        Tally::of(self.rows(view))
    }
}

/// Whether the row is the subject's own.
fn make_relative(row: &mut Row, subject: &Subject) -> bool {
    let Some(file) = relative(&row.file, &subject.copy.folder) else { return false };
    row.file = file;
    if let Some((template, _)) = &mut row.via {
        let in_library = |(name, folder): &(&str, PathBuf)| {
            Some(format!("{name}:{}", relative(template, folder)?.display()).into())
        };
        let own = relative(template, &subject.copy.folder);
        if let Some(short) = own.or_else(|| subject.libraries.iter().find_map(in_library)) {
            *template = short;
        }
    }
    true
}

fn relative(file: &Path, folder: &Path) -> Option<PathBuf> {
    if let Ok(inner) = file.strip_prefix(folder) {
        return Some(inner.to_owned());
    }
    // An import may have reached the file by another spelling of its path.
    let (file, folder) = (file.canonicalize().ok()?, folder.canonicalize().ok()?);
    file.strip_prefix(folder).ok().map(Path::to_owned)
}
