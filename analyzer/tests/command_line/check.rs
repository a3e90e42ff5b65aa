//! `fencepost check` and `fencepost expand`.

use crate::sandbox::{BROKEN, Outcome, SAFE, Sandbox, UNGUARDED, records};
use std::collections::BTreeSet;
use std::process::Stdio;

const OTHER_LANGUAGE: &str = "#lang datalog\nparent(john, douglas).\n";

#[test]
fn the_example_project_shows_all_four_verdicts() {
    let mut command = Sandbox::with(&[]).fencepost("check datasets/example --format csv");
    let outcome = Outcome::of(command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")));
    let rows = records(&outcome.exits(1).stdout);
    let verdicts: BTreeSet<&str> = rows.iter().map(|row| row["verdict"].as_str()).collect();
    assert_eq!(verdicts, ["proved", "needs-annotation", "beyond-scope", "refuted"].into());
}

#[test]
fn csv_has_the_documented_columns_and_counts_characters() {
    let source = "#lang racket/base\n(define (λ→ v)\t(vector-ref v 0))\n";
    let outcome = Sandbox::with(&[("src/a.rkt", source)]).run("check src --format csv").exits(0);
    outcome
        .prints("file,line,column,operation,origin,function,verdict,reason,annotation,via\r\n")
        .prints("\nsrc/a.rkt,2,17,vector-ref,written,λ→,")
        .says("1 access in 1 file checked; 0 skipped, 0 unreadable");
}

#[test]
fn text_quotes_what_is_not_proved_unless_asked_for_all() {
    let sandbox = Sandbox::with(&[("safe.rkt", SAFE), ("at.rkt", UNGUARDED)]);
    let outcome = (sandbox.run("check safe.rkt at.rkt").exits(0))
        .prints("--> at.rkt:4:4\n")
        .prints("4 |   (vector-ref v i))\n  |    ^^^^^^^^^^\n")
        .prints("2 accesses in 2 files checked")
        .says("no installed Racket was used");
    assert!(!outcome.stdout.contains("safe.rkt"));
    sandbox.run("check safe.rkt --show-proved").prints("--> safe.rkt:4:32\n");
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let sandbox = Sandbox::with(&[("at.rkt", UNGUARDED)]);
    let is_coloured = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        let outcome = Outcome::of(sandbox.fencepost("check at.rkt").envs(variables));
        [outcome.stdout, outcome.stderr].map(|text| text.contains('\x1b'))
    };
    assert_eq!(is_coloured(&[]), [false, false]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE"]), [true, true]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]), [false, false]);
}

#[test]
fn escapes_in_source_and_paths_do_not_reach_the_terminal() {
    let source = "#lang racket/base\n(define (|\x1b[2J| v i) (vector-ref v i)) ; \x07\n";
    let sandbox =
        Sandbox::with(&[("src/\x1b[2J.rkt", source), ("src/\x1b[1m.rkt", "#lang racket\n(")]);
    for words in ["check src", "check src --format csv"] {
        let outcome = sandbox.run(words).prints("␛[2J.rkt").says("␛[1m.rkt");
        assert!(!(outcome.stdout + &outcome.stderr).contains(['\x1b', '\x07']));
    }
}

#[test]
fn a_refuted_access_exits_1_unless_a_file_is_unreadable() {
    let sandbox = Sandbox::with(&[("bug.rkt", BROKEN)]);
    sandbox.run("check bug.rkt").exits(1).prints("refuted[");
    sandbox.run("check bug.rkt gone.rkt").exits(2).says("error: gone.rkt").prints("refuted[");
}

#[test]
fn a_malformed_file_is_placed_and_the_others_are_still_reported() {
    let unbalanced = "#lang racket/base\n(define (f x)\n  (+ x 1)\n";
    (Sandbox::with(&[("src/bad.rkt", unbalanced), ("src/good.rkt", SAFE)]).run("check src"))
        .exits(2)
        .says("error: src/bad.rkt:2:1")
        .prints("1 access in 1 file checked; 0 skipped, 1 unreadable");
}

#[test]
fn a_skipped_file_fails_the_run_only_if_named_or_alone() {
    let files = [("src/facts/a.rkt", OTHER_LANGUAGE), ("src/good.rkt", SAFE)];
    let sandbox = Sandbox::with(&files);
    sandbox.run("check src").exits(0).says("skipped: src/facts/a.rkt").prints("1 skipped");
    sandbox.run("check src/good.rkt src/facts/a.rkt").exits(2);
    sandbox.run("check src/facts").exits(2).says("no file could be checked");
}

#[test]
fn an_empty_folder_is_an_error() {
    Sandbox::with(&[("docs/notes.txt", "")]).run("check docs").exits(2).says("docs: ");
}

#[test]
fn a_missing_import_is_reported_once_until_a_library_path_holds_it() {
    let user = "#lang racket/base\n(require shapes/grid)\n(with-grid (vector-ref (vector 1) 0))\n";
    let grid = "#lang racket/base\n(provide with-grid)\n(define (with-grid x) x)\n";
    let files = [("src/a.rkt", user), ("src/b.rkt", user), ("lib/shapes/grid.rkt", grid)];
    let sandbox = Sandbox::with(&files);
    (sandbox.run("check src --no-installed-racket").exits(0))
        .says("1 import was not found, which left 2 accesses unproved")
        .says("shapes/grid, required at src/a.rkt:2:10 and 1 other place");
    let outcome = sandbox.run("check src --no-installed-racket --library-path lib").exits(0);
    assert!(!outcome.stderr.contains("not found"), "{outcome:#?}");
}

#[test]
fn generated_accesses_have_rows_only_on_request() {
    let source = "#lang racket\n(define (sum p) (match p [(vector x y) (+ x y)]))\n";
    let sandbox = Sandbox::with(&[("a.rkt", source)]);
    assert_eq!(records(&sandbox.run("check a.rkt -f csv").stdout).len(), 0);
    let rows = records(&sandbox.run("check a.rkt -f csv --generated").stdout);
    assert_eq!(rows.iter().map(|row| &row["origin"]).collect::<Vec<_>>(), ["pattern"; 2]);
}

#[test]
fn output_is_the_same_for_any_number_of_jobs() {
    let sandbox = Sandbox::with(&[]);
    for (index, source) in [SAFE, UNGUARDED, BROKEN, OTHER_LANGUAGE].repeat(8).iter().enumerate() {
        sandbox.write(&format!("src/{index}.rkt"), source);
    }
    let [one, many] = ["check src -j 1", "check src -j 7"].map(|words| sandbox.run(words));
    assert!(one.stdout.contains("24 accesses"), "{one:#?}");
    assert_eq!((one.stdout, one.stderr), (many.stdout, many.stderr));
}

#[test]
fn an_output_file_is_checked_first_and_replaced_only_by_a_report() {
    let sandbox = Sandbox::with(&[("a.rkt", SAFE), ("rows.csv", "earlier")]);
    let outcome = sandbox.run("check gone.rkt -o no/rows.csv").exits(2).says("cannot write no/");
    assert!(!outcome.stderr.contains("gone.rkt"));
    sandbox.run("check a.rkt -o a.rkt").exits(2).says("Racket source");
    sandbox.run("check gone.rkt -o rows.csv").exits(2);
    assert_eq!(sandbox.read("rows.csv"), "earlier");

    assert_eq!(sandbox.run("check a.rkt -o rows.csv").exits(0).stdout, "");
    assert_eq!(sandbox.read("rows.csv"), sandbox.run("check a.rkt -f csv").stdout);
    assert_eq!(sandbox.list("."), ["a.rkt", "rows.csv"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::with(&[("at.rkt", UNGUARDED)]);
    for words in ["check at.rkt", "check at.rkt -f csv", "expand at.rkt"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = Outcome::of(sandbox.fencepost(words).stdout(Stdio::from(writer))).exits(0);
        assert!(!outcome.stderr.contains("error"), "{outcome:#?}");
    }
}

#[test]
fn bad_usage_exits_2() {
    let sandbox = Sandbox::with(&[("a.rkt", SAFE)]);
    sandbox.run("check").exits(2).says("PATH");
    sandbox.run("check a.rkt --jobs 0").exits(2).says("--jobs");
    sandbox.run("check a.rkt --library-path nowhere").exits(2).says("no such folder");
}

#[test]
fn expand_prints_the_core_program() {
    let source = "#lang racket/base\n(define (f v) (when v (vector-ref v 0)))\n";
    let sandbox = Sandbox::with(&[("a.rkt", source)]);
    let outcome = sandbox.run("expand a.rkt").exits(0).prints("(if").prints("vector-ref");
    assert!(!outcome.stdout.contains("when"));
    sandbox.run("expand gone.rkt").exits(2).says("gone.rkt");
    sandbox.run("expand .").exits(2).says("folder");
}
