//! Fixes one by one, for tools that let their user choose among them.

use super::{Documents, Fix, Kind, Planner, edits_of};
use crate::{Diagnostic, Options, Position};
use fencepost_expander::SourceFile;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// A fix that held up when the program was checked again. It needs no other offer's imports.
#[derive(Clone, Debug)]
pub struct Offer {
    pub kind: Kind,
    /// What it does, as a command.
    pub title: String,
    /// The file that it edits.
    pub file: PathBuf,
    /// The rows of that file that it is for.
    pub rows: Vec<Position>,
    /// In order, and not overlapping.
    pub edits: Vec<Replacement>,
}

/// A change to the decoded text, in which every line ends in `\n`.
#[derive(Clone, Debug)]
pub struct Replacement {
    pub start: Position,
    pub end: Position,
    pub text: String,
}

/// The fixes of the program as it stands, or `only` those for the rows on some lines of one file.
pub fn offers(
    paths: &[PathBuf],
    options: &Options,
    kinds: &[Kind],
    only: Option<(&Path, RangeInclusive<u32>)>,
) -> Result<Vec<Offer>, Diagnostic> {
    let mut offers = Vec::new();
    for &kind in kinds {
        let mut planner = Planner::new(paths, options);
        let mut before = planner.snapshot(&Documents::new(), kind)?;
        let source = |(path, text): (&PathBuf, &String)| {
            (path.clone(), SourceFile::new(path.clone(), text.clone(), true))
        };
        let sources: BTreeMap<PathBuf, SourceFile> = before.texts.iter().map(source).collect();
        if let Some((file, lines)) = &only {
            before.fixes.retain(|fix| {
                let is_asked = |row: &Position| lines.contains(&row.line);
                fix.file == *file && rows(fix, &sources[&fix.file]).iter().any(is_asked)
            });
        }
        let fixes = planner.round(&before, kind)?.map(|it| it.1).unwrap_or_default();
        offers.extend(fixes.iter().map(|fix| offer(kind, fix, &sources[&fix.file])));
    }
    Ok(offers)
}

fn rows(fix: &Fix, source: &SourceFile) -> Vec<Position> {
    fix.rows.iter().filter(|row| row.0 == fix.file).map(|row| source.position(row.1)).collect()
}

fn offer(kind: Kind, fix: &Fix, source: &SourceFile) -> Offer {
    let edits = edits_of(std::slice::from_ref(fix)).into_values().flatten().map(|it| Replacement {
        start: source.position(it.start),
        end: source.position(it.end),
        text: it.text,
    });
    Offer {
        kind,
        title: fix.ways[0].title.clone(),
        file: fix.file.clone(),
        rows: rows(fix, source),
        edits: edits.collect(),
    }
}
