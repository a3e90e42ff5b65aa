//! The unproved accesses that a project has accepted for now, and how a run compares with them.

use super::Standing;
use crate::configuration::spelling;
use crate::paths::{RelativePaths, resolved, shortened};
use crate::report::json;
use crate::{Report, Row, Verdict};
use anyhow::{Context, Result, anyhow, bail};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const VERSION: u32 = 1;

pub(crate) struct Baseline {
    /// The entries' paths are relative to it.
    folder: PathBuf,
    entries: Vec<Entry>,
}

#[derive(Debug, Default)]
pub(crate) struct Comparison {
    /// The indices of the report's rows that an entry accounts for.
    pub known: FxHashSet<usize>,
    /// How many entries, of files that were checked or are gone, account for no row.
    pub spare: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    #[serde(rename = "version")]
    _version: u32,
    accepted: Vec<Entry>,
}

/// One access, without its line or column.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    file: String,
    function: Option<String>,
    operation: String,
    arguments: String,
    #[serde(serialize_with = "write_verdict", deserialize_with = "read_verdict")]
    verdict: Verdict,
}

/// The ways to pair a row with an entry, strictest first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pairing {
    InPlace,
    /// The entry's function no longer has an access in its file.
    FunctionRenamed,
    /// The entry's file no longer exists.
    FileMoved,
}

impl Baseline {
    /// One that accepts nothing if there is no such file.
    pub fn read_or_empty(file: &Path) -> Result<Self> {
        let name = shortened(file).display();
        let folder = resolved(&file.with_file_name("."));
        let text = match std::fs::read_to_string(file) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
            text => text.with_context(|| format!("cannot read the baseline {name}"))?,
        };
        let text = text.trim_start_matches('\u{feff}');
        if text.trim().is_empty() {
            return Ok(Self { folder, entries: Vec::new() });
        }
        let placed = |error: serde_json::Error| {
            let (line, column, message) = (error.line(), error.column(), error.to_string());
            let problem = message.rsplit_once(" at line ").map_or(&*message, |it| it.0);
            anyhow!("{name}:{line}:{column}: this is not a baseline: {problem}")
        };
        // The version comes first, since a newer format's keys would look like mistakes.
        let untyped: serde_json::Value = serde_json::from_str(text).map_err(placed)?;
        if let Some(version) = untyped.get("version")
            && let Err(problem) = spelling::check_version(version.as_i64(), VERSION)
        {
            bail!("{name}: {problem}");
        }
        let Contents { accepted, .. } = serde_json::from_str(text).map_err(placed)?;
        Ok(Self { folder, entries: accepted })
    }

    /// Accepts the report's open rows. The entries of files that it did not cover stay.
    pub fn update(&mut self, report: &Report) {
        let mut entries: Vec<Entry> = self.outside(report).cloned().collect();
        entries.extend(self.open_rows(report).into_iter().map(|it| it.1));
        entries.sort();
        self.entries = entries;
    }

    /// One entry a line, so that a change to the file reads well and merges well.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\n  \"version\": {VERSION},\n  \"accepted\": [")?;
        for (index, entry) in self.entries.iter().enumerate() {
            let separator = if index == 0 { "" } else { "," };
            write!(out, "{separator}\n    {}", json::inert(&serde_json::to_string(entry)?))?;
        }
        writeln!(out, "\n  ]\n}}")
    }

    pub fn compare(&self, report: &Report) -> Comparison {
        let mut paths = RelativePaths::from(&self.folder);
        let functions: FxHashSet<(String, Option<&str>)> =
            report.rows.iter().map(|row| (paths.of(&row.file), row.function.as_deref())).collect();
        let checked: FxHashSet<String> = report.checked.iter().map(|it| paths.of(it)).collect();
        let is_offered = |entry: &Entry, pairing| match pairing {
            Pairing::InPlace => true,
            Pairing::FunctionRenamed => {
                !functions.contains(&(entry.file.clone(), entry.function.as_deref()))
            }
            Pairing::FileMoved => !self.folder.join(&entry.file).exists(),
        };

        // The worst row chooses first, and takes the mildest entry that covers it.
        let mut rows = self.open_rows(report);
        rows.sort_by_key(|(_, row)| std::cmp::Reverse(row.gravity()));
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_by_key(|entry| entry.gravity());
        let mut known = FxHashSet::default();
        for pairing in [Pairing::InPlace, Pairing::FunctionRenamed, Pairing::FileMoved] {
            let mut offered: FxHashMap<_, Vec<&Entry>> = FxHashMap::default();
            for entry in entries.extract_if(.., |entry| is_offered(entry, pairing)) {
                offered.entry(entry.key(pairing)).or_default().push(entry);
            }
            for (index, row) in &rows {
                let alike = offered.get_mut(&row.key(pairing)).filter(|_| !known.contains(index));
                if let Some(alike) = alike
                    && let Some(at) = alike.iter().position(|entry| entry.covers(row))
                {
                    alike.remove(at);
                    known.insert(*index);
                }
            }
            entries.extend(offered.into_values().flatten());
            entries.sort_by_key(|&entry| (entry.gravity(), entry));
        }
        let is_spare =
            |it: &&Entry| checked.contains(&it.file) || is_offered(it, Pairing::FileMoved);
        Comparison { known, spare: entries.into_iter().filter(is_spare).count() }
    }

    fn outside(&self, report: &Report) -> impl Iterator<Item = &Entry> {
        let mut paths = RelativePaths::from(&self.folder);
        let checked: FxHashSet<String> = report.checked.iter().map(|it| paths.of(it)).collect();
        (self.entries.iter())
            .filter(move |it| !checked.contains(&it.file) && self.folder.join(&it.file).exists())
    }

    fn open_rows(&self, report: &Report) -> Vec<(usize, Entry)> {
        let mut paths = RelativePaths::from(&self.folder);
        let entry = |(index, row): (usize, &Row)| {
            let Row { function, operation, arguments, verdict, .. } = row.clone();
            (index, Entry { file: paths.of(&row.file), function, operation, arguments, verdict })
        };
        let rows = report.rows.iter().enumerate();
        rows.filter(|it| Standing::without_baseline(it.1) == Standing::Open).map(entry).collect()
    }
}

impl Entry {
    fn key(&self, pairing: Pairing) -> [&str; 4] {
        let file = if pairing == Pairing::FileMoved { "" } else { &self.file };
        let function = self.function.as_deref().filter(|_| pairing != Pairing::FunctionRenamed);
        let checked = self.operation.trim_start_matches("unsafe-");
        [file, function.unwrap_or_default(), checked, &self.arguments]
    }

    fn gravity(&self) -> (Verdict, bool) {
        (self.verdict, self.operation.starts_with("unsafe-"))
    }

    /// Losing its run-time check makes an access worse, as a worse verdict does.
    fn covers(&self, row: &Self) -> bool {
        let ((accepted, was_unsafe), (verdict, is_unsafe)) = (self.gravity(), row.gravity());
        verdict <= accepted && (was_unsafe || !is_unsafe)
    }
}

fn write_verdict<S: Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(verdict.name())
}

fn read_verdict<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Verdict, D::Error> {
    let name = String::deserialize(deserializer)?;
    let verdict = Verdict::ALL.into_iter().find(|it| it.name() == name);
    verdict.ok_or_else(|| serde::de::Error::custom(format!("`{name}` is not a verdict")))
}
