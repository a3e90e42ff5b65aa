//! Fixes. Each is made in memory and the program is checked again; one that does not do what it
//! set out to, or that loses a proof, is withdrawn.

mod declare;
mod document;
mod exchange;
mod guard;
mod offer;
mod outline;
mod signature;
mod snapshot;

pub use document::Change;
pub use offer::{Offer, offers};

use crate::{Diagnostic, Options, Report, Verdict};
use document::{Document, Edit};
use snapshot::{Place, Seen, Snapshot};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// One fix can make room for another, and withdrawing one can break another.
const MOST_ROUNDS: usize = 8;
const MOST_ATTEMPTS: usize = 12;

/// In the order in which they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Annotate,
    Declare,
    Harden,
    Optimize,
}

pub struct Plan {
    pub changes: Vec<Change>,
    /// How many fixes of each kind it makes.
    pub made: Vec<(Kind, usize)>,
    /// Of the program as the changes leave it.
    pub report: Report,
}

/// One change to one file.
#[derive(Clone)]
struct Fix {
    file: PathBuf,
    /// The ways to make it that have not failed, best first.
    ways: Vec<Way>,
    /// The rows that it is for.
    rows: Vec<Place>,
    goal: Goal,
    /// The function whose rows, or whose calls, it can spoil.
    function: Option<String>,
}

#[derive(Clone)]
struct Way {
    /// What it does, as a command.
    title: String,
    edits: Vec<Edit>,
    imports: Vec<outline::Import>,
    /// Whether to try it only if the way before left a name unbound.
    if_unbound: bool,
}

#[derive(Clone)]
enum Goal {
    AllProved,
    SomeProved,
    Operation(String),
}

type Documents = BTreeMap<PathBuf, Document>;

struct Planner<'a> {
    paths: &'a [PathBuf],
    options: &'a Options,
    /// Each file that a fix has been proposed for, as it was read.
    originals: Documents,
    current: Documents,
}

pub fn plan(paths: &[PathBuf], options: &Options, kinds: &[Kind]) -> Result<Plan, Diagnostic> {
    let mut planner = Planner::new(paths, options);
    let (mut made, mut report) = (Vec::new(), Report::default());
    for &kind in kinds {
        let (mut snapshot, mut count) = (planner.snapshot(&planner.current, kind)?, 0);
        for _ in 0..MOST_ROUNDS {
            let Some((after, fixes)) = planner.round(&snapshot, kind)? else { break };
            (snapshot, count) = (after, count + fixes.len());
        }
        made.push((kind, count));
        report = snapshot.report;
    }
    let Planner { mut originals, current, .. } = planner;
    let change =
        |(path, after): (PathBuf, Document)| Change::between(originals.remove(&path)?, after, path);
    Ok(Plan { changes: current.into_iter().filter_map(change).collect(), made, report })
}

impl<'a> Planner<'a> {
    fn new(paths: &'a [PathBuf], options: &'a Options) -> Self {
        Self { paths, options, originals: Documents::new(), current: Documents::new() }
    }

    fn snapshot(&self, documents: &Documents, kind: Kind) -> Result<Snapshot, Diagnostic> {
        Snapshot::take(self.paths, self.options, documents, kind)
    }

    /// Makes those of the snapshot's fixes that hold up. Returns them, unless none does.
    fn round(
        &mut self,
        before: &Snapshot,
        kind: Kind,
    ) -> Result<Option<(Snapshot, Vec<Fix>)>, Diagnostic> {
        let mut fixes = before.fixes.clone();
        fixes.retain(|fix| self.open(&fix.file, before));
        for _ in 0..MOST_ATTEMPTS {
            if fixes.is_empty() {
                break;
            }
            let edits = edits_of(&fixes);
            let mut documents = self.current.clone();
            for (path, document) in &mut documents {
                edits.get(path).into_iter().for_each(|edits| document.apply(edits));
            }
            let after = self.snapshot(&documents, kind)?;
            let attempt = Attempt { before, after: &after, edits: &edits };
            if attempt.withdraw_failures(&mut fixes, kind) == 0 {
                self.current = documents;
                return Ok(Some((after, fixes)));
            }
        }
        Ok(None)
    }

    /// Whether the file can be edited, and is still what was checked.
    fn open(&mut self, path: &PathBuf, checked: &Snapshot) -> bool {
        if !self.current.contains_key(path) {
            let unsaved = path.canonicalize().ok().and_then(|it| self.options.edited.get(&it));
            let bytes = unsaved.or(self.options.edited.get(path)).cloned();
            let bytes = bytes.or_else(|| std::fs::read(path).ok());
            let document = bytes.zip(checked.texts.get(path));
            let document = document.and_then(|(bytes, text)| Document::of(bytes, text));
            let Some(document) = document else { return false };
            self.originals.insert(path.clone(), document.clone());
            self.current.insert(path.clone(), document);
        }
        true
    }
}

fn edits_of(fixes: &[Fix]) -> BTreeMap<PathBuf, BTreeSet<Edit>> {
    let mut by_file: BTreeMap<PathBuf, Vec<&Way>> = BTreeMap::new();
    fixes.iter().for_each(|fix| by_file.entry(fix.file.clone()).or_default().push(&fix.ways[0]));
    let edits = |ways: Vec<&Way>| {
        let imports = outline::requires(ways.iter().flat_map(|way| &way.imports));
        ways.iter().flat_map(|way| way.edits.clone()).chain(imports).collect()
    };
    by_file.into_iter().map(|(file, ways)| (file, edits(ways))).collect()
}

struct Attempt<'a> {
    before: &'a Snapshot,
    after: &'a Snapshot,
    edits: &'a BTreeMap<PathBuf, BTreeSet<Edit>>,
}

impl Attempt<'_> {
    fn moved(&self, (file, offset): &Place) -> Place {
        let moved = self.edits.get(file).map_or(*offset, |edits| document::moved(*offset, edits));
        (file.clone(), moved)
    }

    fn row(&self, place: &Place) -> Option<&Seen> {
        self.after.rows.get(&self.moved(place))
    }

    fn meets_goal(&self, fix: &Fix) -> bool {
        let proved = |place| self.row(place).is_some_and(|row| row.verdict == Verdict::Proved);
        match &fix.goal {
            Goal::AllProved => fix.rows.iter().all(proved),
            Goal::SomeProved => fix.rows.iter().any(proved),
            Goal::Operation(wanted) => fix.rows.iter().all(|place| {
                let is_bound = self.before.unexpanded.contains(place)
                    || !self.after.unexpanded.contains(&self.moved(place));
                is_bound && self.row(place).is_some_and(|row| row.operation == *wanted)
            }),
        }
    }

    /// Moves each fix that failed on to its next way, or drops it. Returns how many failed.
    fn withdraw_failures(&self, fixes: &mut Vec<Fix>, kind: Kind) -> usize {
        let mut failures = 0;
        for fix in fixes.iter_mut().filter(|fix| !self.meets_goal(fix)) {
            let edited = (fix.file.clone(), fix.ways.remove(0).edits[0].start);
            let unbound = self.after.unexpanded.contains(&self.moved(&edited));
            fix.ways.retain(|way| unbound || !way.if_unbound);
            failures += 1;
        }
        fixes.retain(|fix| !fix.ways.is_empty());
        // A check where there was none spoils nothing.
        if failures > 0 || kind == Kind::Harden {
            return failures;
        }
        let count = fixes.len();
        for (place, row) in &self.before.rows {
            if row.verdict == Verdict::Proved
                && self.row(place).is_none_or(|it| it.verdict != Verdict::Proved)
            {
                let is_near = |fix: &Fix| fix.file == place.0 && fix.function == row.function;
                let blames_file = !self.before.fixes.iter().any(is_near);
                fixes.retain(|fix| !(is_near(fix) || blames_file && fix.file == place.0));
            }
        }
        let known: BTreeSet<Place> = self.before.rows.keys().map(|it| self.moved(it)).collect();
        for (_, row) in self.after.rows.iter().filter(|it| !known.contains(it.0)) {
            if row.verdict == Verdict::Refuted {
                fixes.retain(|fix| fix.function.as_ref() != Some(&row.spelling));
            }
        }
        count - fixes.len()
    }
}
