//! What fails a run: `--deny` and `--fail-under`.

use crate::sandbox::{BROKEN, OPAQUE, SAFE, Sandbox, UNCHECKED, UNGUARDED};

fn project() -> Sandbox {
    Sandbox::with(&[
        ("safe.rkt", SAFE),
        ("at.rkt", UNGUARDED),
        ("peek.rkt", UNCHECKED),
        ("opaque.rkt", OPAQUE),
        ("bug.rkt", BROKEN),
    ])
}

#[test]
fn each_denial_fails_only_its_own_rows() {
    let sandbox = project();
    let files = ["safe.rkt", "at.rkt", "peek.rkt", "opaque.rkt", "bug.rkt"];
    for (denied, statuses) in [
        ("refuted", [0, 0, 0, 0, 1]),
        ("needs-annotation", [0, 1, 1, 0, 1]),
        ("beyond-scope", [0, 0, 0, 1, 1]),
        ("unproved", [0, 1, 1, 1, 1]),
        ("unsafe", [0, 0, 1, 0, 1]),
        ("none", [0, 0, 0, 0, 0]),
        ("none,unsafe", [0, 0, 1, 0, 0]),
    ] {
        let status = |file| sandbox.run(&format!("check {file} --deny {denied}")).status.unwrap();
        assert_eq!(files.map(status), statuses, "--deny {denied}");
    }
}

#[test]
fn a_proved_unsafe_access_is_not_denied() {
    let source = "#lang racket\n(require racket/unsafe/ops)\n(unsafe-vector-ref (vector 1) 0)\n";
    Sandbox::with(&[("a.rkt", source)]).run("check . --deny unsafe").exits(0).prints("1 access");
}

#[test]
fn a_run_says_why_it_is_denied_even_when_quiet() {
    (project().run("check . --deny unsafe,needs-annotation --quiet").exits(1))
        .says("error: 1 access is denied as `unsafe`")
        .says("error: 2 accesses are denied as `needs-annotation`");
    project().run("check . --deny proved").exits(2).says("unproved");
}

#[test]
fn fail_under_compares_the_exact_share() {
    let sandbox = project();
    sandbox.run("check safe.rkt at.rkt --fail-under 50").exits(0);
    sandbox.run("check safe.rkt at.rkt --fail-under 50.01%").exits(1).says("50% is proved");
    sandbox.run("check safe.rkt at.rkt peek.rkt --fail-under 33.34").exits(1).says("33.33% is");
    for bad in ["101", "-1", "NaN", "half"] {
        sandbox.run(&format!("check safe.rkt --fail-under={bad}")).exits(2).says("0 to 100");
    }
}

#[test]
fn code_without_accesses_meets_any_share() {
    Sandbox::with(&[("a.rkt", "#lang racket/base\n")]).run("check . --fail-under 100").exits(0);
}
