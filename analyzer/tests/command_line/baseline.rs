//! `--baseline`: only what got worse is reported.

use crate::sandbox::{BROKEN, SAFE, Sandbox, UNCHECKED, UNGUARDED};

/// Projects have committed files like this one, so every later release must read it.
const VERSION_1: &str = include_str!("../stored/baseline-1.json");
const CHECK: &str = "check src --baseline known.json --deny unproved --format csv";

fn project() -> Sandbox {
    Sandbox::with(&[
        ("src/safe.rkt", SAFE),
        ("src/at.rkt", UNGUARDED),
        ("src/bug.rkt", BROKEN),
        ("known.json", VERSION_1),
    ])
}

/// The places that are reported once `file` holds `text`.
fn worse_after(file: &str, text: &str) -> Vec<String> {
    let sandbox = project();
    sandbox.write(file, text);
    let outcome = sandbox.run(CHECK);
    let places = outcome.column("file").into_iter().zip(outcome.column("line"));
    let places: Vec<_> = places.map(|(file, line)| format!("{file}:{line}")).collect();
    outcome.exits(i32::from(!places.is_empty()));
    places
}

#[test]
fn version_1_is_read_and_written() {
    let sandbox = project();
    sandbox.run(CHECK).exits(0).says("0 worse than the baseline, which accepts 2");
    sandbox.run("check src --baseline new.json --update-baseline").exits(0).says("wrote");
    assert_eq!(sandbox.read("new.json"), VERSION_1);
}

#[test]
fn moved_lines_new_layout_and_a_new_name_are_not_worse() {
    let moved = UNGUARDED.replace("(define", ";; New.\n(define zero 0)\n\n(define");
    let reflowed = UNGUARDED.replace("(vector-ref v i)", "(vector-ref v ; why\n      i)");
    let renamed = UNGUARDED.replace("at", "item");
    for text in [&moved, &reflowed, &renamed, &moved.replace('\n', "\r\n")] {
        assert_eq!(worse_after("src/at.rkt", text), [""; 0], "{text}");
    }
}

#[test]
fn a_moved_file_is_not_worse_but_a_copy_is() {
    assert_eq!(worse_after("src/copy.rkt", UNGUARDED), ["src/copy.rkt:4"]);
    let sandbox = project();
    std::fs::rename(sandbox.path("src/at.rkt"), sandbox.path("src/moved.rkt")).unwrap();
    sandbox.run(CHECK).exits(0);
}

#[test]
fn a_new_access_a_lost_proof_and_a_lost_check_are_worse() {
    let another =
        UNGUARDED.replace("(define", "(provide f)\n(define (f v i) (vector-ref v i))\n(define");
    assert_eq!(worse_after("src/at.rkt", &another), ["src/at.rkt:4"]);
    assert_eq!(worse_after("src/safe.rkt", &SAFE.replace("(< 0", "(<= 0")), ["src/safe.rkt:4"]);
    assert_eq!(worse_after("src/at.rkt", &UNCHECKED.replace("peek", "at")), ["src/at.rkt:5"]);
}

#[test]
fn an_entry_accepts_one_access_and_no_worse_verdict() {
    let twice = "#lang racket\n(provide at)\n(define (at v i)\n(if (read) (vector-ref v i)\n(vector-ref v i)))";
    assert_eq!(worse_after("src/at.rkt", twice).len(), 1);
    let bug =
        "#lang racket\n(define (at)\n(define v (vector)) (define i 0) (vector-ref v i))\n(at)";
    assert_eq!(worse_after("src/at.rkt", bug), ["src/at.rkt:3"]);
}

#[test]
fn paths_are_relative_to_the_baseline() {
    let sandbox = project();
    sandbox.run_in("src", "check . --baseline ../known.json --deny unproved").exits(0);
    let absolute = sandbox.path("src/bug.rkt");
    sandbox.run(&format!("check {} --baseline known.json", absolute.display())).exits(0);
}

#[test]
fn an_update_prunes_only_the_files_that_it_checked() {
    let sandbox = project();
    sandbox.write("src/bug.rkt", SAFE);
    sandbox.run(CHECK).exits(0).says("1 entry of the baseline is no longer matched");
    sandbox.run("check src/bug.rkt --baseline known.json --update-baseline").exits(0);
    let text = sandbox.read("known.json");
    assert!(text.contains("at.rkt") && !text.contains("bug.rkt"), "{text}");
}

#[test]
fn a_failed_run_leaves_the_baseline_whole() {
    let sandbox = project();
    sandbox.write("src/at.rkt", "#lang racket/base\n(define (at");
    for paths in ["src", "absent"] {
        let outcome =
            sandbox.run(&format!("check {paths} --baseline known.json --update-baseline"));
        outcome.exits(2).says("known.json is not updated");
    }
    sandbox.run("check src --baseline known.json -o ./known.json").exits(2).says("would replace");
    assert_eq!(sandbox.read("known.json"), VERSION_1);
}

#[test]
fn a_bad_baseline_is_an_error_before_the_work_and_is_not_replaced() {
    let sandbox = project();
    for (text, message) in [
        ("{\n  \"version\": 1,\n<<<<<<< HEAD", "bad.json:3:1: this is not a baseline"),
        (r#"{"version": 2, "groups": {}}"#, "format version 2 is newer"),
        (r#"{"accepted": []}"#, "missing field `version`"),
        (r#"{"name": "a-package"}"#, "this is not a baseline"),
        (&VERSION_1.replace("refuted", "bad"), "`bad` is not a verdict"),
    ] {
        sandbox.write("bad.json", text);
        let outcome = sandbox.run("check src --baseline bad.json --update-baseline");
        assert_eq!(outcome.exits(2).says(message).stdout, "");
        assert_eq!(sandbox.read("bad.json"), text);
    }
    sandbox.run("check src --baseline gone.json").exits(2).says("--update-baseline writes it");
    sandbox.run("check src --baseline no/b.json --update-baseline").exits(2).says("cannot write");
    sandbox.run("check src --update-baseline").exits(2).says("no baseline to update");
}
