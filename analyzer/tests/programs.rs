//! Small programs with their expected verdicts. `programs/README.md` describes the markers.

use clap::ValueEnum;
use fencepost::{Check, Options, Profile, Row, Verdict};
use std::path::{Path, PathBuf};
use std::process::Command;
use walkdir::WalkDir;

/// The marker for a line that can raise in Racket, and so may have any verdict but `proved`.
const FAILS: &str = "fails";

/// The marker for a line that gets a warning. No other line of that program may.
const WARNED: &str = "warning";

struct Program {
    path: PathBuf,
    text: String,
}

/// `; => VERDICT [REASON]` at the end of a line.
struct Marker<'p> {
    line: u32,
    verdict: &'p str,
    reason: Option<&'p str>,
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs")
}

fn programs() -> Vec<Program> {
    let entries = WalkDir::new(folder()).min_depth(2).sort_by_file_name().into_iter();
    let programs: Vec<Program> = entries
        .map(|entry| entry.expect("the folder can be listed").into_path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "rkt"))
        .map(|path| Program { text: std::fs::read_to_string(&path).expect("UTF-8 text"), path })
        .collect();
    assert!(!programs.is_empty(), "no programs in {}", folder().display());
    programs
}

impl Program {
    fn markers(&self) -> impl Iterator<Item = Marker<'_>> {
        (1..).zip(self.text.lines()).filter_map(|(line, text)| {
            let mut words = text.rsplit_once("; => ")?.1.split_whitespace();
            Some(Marker { line, verdict: words.next()?, reason: words.next() })
        })
    }

    fn is_broken(&self) -> bool {
        self.path.to_string_lossy().ends_with("-broken.rkt")
    }

    /// What `run.rkt` must print: that each client, or else the program, fails at its line.
    fn expected_outcomes(&self) -> String {
        let raises = |marker: &Marker| [FAILS, Verdict::Refuted.name()].contains(&marker.verdict);
        let runs = self.text.matches(";; client: ").count().max(1);
        let failing = self.markers().filter(raises).take(runs);
        let outcomes: Vec<String> = failing.map(|it| format!("index-error {}", it.line)).collect();
        assert_eq!(outcomes.len(), runs, "{} lacks a line that fails", self.path.display());
        outcomes.join(", ")
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        (options.installed_racket, options.jobs) = (false, Some(1));
        let flags = self.text.lines().find_map(|line| line.strip_prefix(";; flags: "));
        let mut words = flags.unwrap_or_default().split_whitespace();
        while let Some(flag) = words.next() {
            let mut value = || words.next().expect("a value after the flag");
            match flag {
                "--whole-program" => options.whole_program = true,
                "--generated" => options.generated = true,
                "--profile" => options.profile = Profile::from_str(value(), false).unwrap(),
                "--checks" => {
                    let names = value().split(',');
                    options.checks = names.map(|it| Check::from_str(it, false).unwrap()).collect();
                }
                _ => panic!("{}: unknown flag {flag}", self.path.display()),
            }
        }
        options
    }

    fn mismatches(&self) -> Vec<String> {
        assert!(self.markers().next().is_some(), "{} has no marker", self.path.display());
        let report = fencepost::check(std::slice::from_ref(&self.path), &self.options());
        let mismatch = |marker: Marker| {
            let rows: Vec<&Row> = report.rows.iter().filter(|it| it.line == marker.line).collect();
            if !rows.is_empty() && rows.iter().all(|row| marker.accepts(row)) {
                return None;
            }
            let found: Vec<_> =
                rows.iter().map(|it| (it.verdict.name(), it.reason.name())).collect();
            let Marker { line, verdict, reason } = marker;
            let (path, reason) = (self.path.display(), reason.unwrap_or_default());
            Some(format!("{path}:{line}: marked `{verdict} {reason}`, but the rows are {found:?}"))
        };
        let (warned, judged): (Vec<_>, Vec<_>) =
            self.markers().partition(|it| it.verdict == WARNED);
        if !warned.is_empty() {
            let places = report.diagnostics.iter().filter_map(|it| it.position);
            let found: Vec<u32> = places.map(|place| place.line).collect();
            let marked: Vec<u32> = warned.iter().map(|marker| marker.line).collect();
            assert_eq!(found, marked, "the warnings of {}", self.path.display());
        }
        judged.into_iter().filter_map(mismatch).collect()
    }
}

impl Marker<'_> {
    fn accepts(&self, row: &Row) -> bool {
        let verdict_fits = match self.verdict {
            FAILS => row.verdict != Verdict::Proved,
            verdict => row.verdict.name() == verdict,
        };
        verdict_fits && self.reason.is_none_or(|reason| row.reason.name() == reason)
    }
}

#[test]
fn every_marked_line_gets_its_verdict() {
    let mismatches: Vec<String> = programs().iter().flat_map(Program::mismatches).collect();
    assert!(mismatches.is_empty(), "\n{}", mismatches.join("\n"));
}

#[test]
#[ignore = "needs Racket"]
fn every_broken_program_raises_an_index_error_in_racket() {
    let broken = programs().into_iter().filter(Program::is_broken);
    let failing: Vec<(String, PathBuf)> =
        broken.map(|it| (it.expected_outcomes(), it.path)).collect();
    let output = Command::new("racket")
        .arg(folder().join("run.rkt"))
        .args(failing.iter().map(|(_, path)| path))
        .output()
        .expect("`racket` is on the PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let outcomes = String::from_utf8_lossy(&output.stdout);
    assert_eq!(outcomes.lines().count(), failing.len(), "one outcome for each program");
    let surprises: Vec<String> = (failing.iter().zip(outcomes.lines()))
        .filter(|((expected, _), outcome)| outcome != expected)
        .map(|((expected, path), outcome)| format!("{}: {outcome}, not {expected}", path.display()))
        .collect();
    assert!(surprises.is_empty(), "\n{}", surprises.join("\n"));
}
