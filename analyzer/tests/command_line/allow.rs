//! `; fencepost: allow (reason)` comments.

use crate::sandbox::{Outcome, Sandbox};

fn check(body: &str, flags: &str) -> Outcome {
    let source = format!("#lang racket/base\n(provide (all-defined-out))\n{body}\n");
    Sandbox::with(&[("a.rkt", &source)]).run(&format!("check a.rkt {flags}"))
}

#[test]
fn an_allowed_row_is_silent_and_keeps_its_verdict() {
    let body = "(vector-ref (vector 1) 1) ; fencepost: allow (it tests the (error) message)";
    let text = check(body, "--deny unproved,unused-allow").exits(0);
    assert!(!text.prints("1 not proved but allowed by a comment").stdout.contains("-->"));
    assert_eq!(check(body, "-f csv").column("verdict"), ["refuted"]);
    assert_eq!(check(body, "-f github").stdout, "");
    let row = &check(body, "-f json").json()["rows"][0];
    assert_eq!([&row["status"], &row["allowed"]], ["allowed", "it tests the (error) message"]);
    check(body, "--fail-under 1").exits(1);
}

#[test]
fn a_comment_on_its_own_line_is_for_the_next_line_of_code_alone() {
    let body = ";; fencepost: allow (the caller tests i)\n;; More words.\n\n\
                (define (f v i) (vector-ref v i))\n(define (g v i) (vector-ref v i))";
    let outcome = check(body, "-f json");
    let report = outcome.json();
    assert_eq!([&report["rows"][0]["status"], &report["rows"][1]["status"]], ["allowed", "open"]);
    assert!(!outcome.stderr.contains("warning"), "{outcome:#?}");
}

#[test]
fn a_named_verdict_or_reason_does_not_cover_another() {
    let bug = |name| format!("(vector-ref (vector 1) 1) ; fencepost: allow ({name})");
    check(&bug("out-of-bounds"), "").exits(0);
    check(&bug("refuted"), "").exits(0);
    check(&bug("nonlinear"), "").exits(1).says("unused: the reason on line 3 is `out-of-bounds`");
    check(&bug("out-of-bonds"), "").exits(1).says("did you mean `out-of-bounds`?");
}

#[test]
fn an_unused_comment_is_placed_and_can_be_denied() {
    let proved = "(vector-ref (vector 1) 0) ; fencepost: allow (old)";
    check(proved, "")
        .exits(0)
        .says("warning: a.rkt:3:27: this `allow` is unused: line 3 is proved");
    check(proved, "--deny unused-allow").exits(1);
    check("(void) ; fencepost: allow (old)", "").says("unused: its line has no access");
    check("; fencepost: allow (at the end)", "").says("a.rkt:3:1: this `allow` is unused");
}

#[test]
fn a_comment_without_a_reason_allows_nothing() {
    for comment in ["allow", "allow ()", "allow (unclosed", "allow because"] {
        let body = format!("(vector-ref (vector 1) 1) ; fencepost: {comment}");
        check(&body, "").exits(1).says("needs a reason in parentheses");
    }
}

#[test]
fn only_a_line_comment_counts() {
    for text in ["\"; fencepost: allow (x)\"", "#| ; fencepost: allow (x) |#"] {
        let outcome = check(&format!("(vector-ref (vector 1) 1) {text}"), "").exits(1);
        assert!(!outcome.stderr.contains("allow"), "{outcome:#?}");
    }
    check("(vector-ref (vector #\\; \";\") 2) ; fencepost: allow (x)", "").exits(0);
}
