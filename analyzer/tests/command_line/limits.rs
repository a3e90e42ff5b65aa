//! Past a limit, one file is refused or its rows say `budget`, within 1 GB and beside the others.
#![cfg(target_os = "linux")]

use super::sandbox::{Outcome, SAFE, Sandbox};

fn check_capped(sandbox: &Sandbox) -> Outcome {
    let script = "ulimit -v 1048576 && exec \"$0\" check --jobs 16 --format csv big.rkt safe.rkt";
    let mut command = sandbox.command("sh", "-c");
    let outcome = Outcome::of(command.args([script, env!("CARGO_BIN_EXE_fencepost")]));
    outcome.prints("safe.rkt,4,32,vector-ref,written,first-or-zero,proved")
}

fn check(body: &str) -> Outcome {
    let text = format!("#lang racket\n(provide f)\n{body}");
    check_capped(&Sandbox::with(&[("big.rkt", &text), ("safe.rkt", SAFE)]))
}

fn nested(opening: &str, count: usize, inside: &str) -> String {
    format!("{}{inside}{}", opening.repeat(count), ")".repeat(count))
}

/// The reason of the only row of the large file.
fn reason(body: &str) -> String {
    let [reason, _] = &check(body).exits(0).column("reason")[..] else { panic!("not two rows") };
    reason.clone()
}

#[test]
fn a_file_larger_than_the_memory_is_not_read() {
    let sandbox = Sandbox::with(&[("safe.rkt", SAFE)]);
    std::fs::File::create(sandbox.path("big.rkt")).unwrap().set_len(3 << 30).unwrap();
    check_capped(&sandbox).exits(2).says("big.rkt: the file is larger than 8 MiB");
}

#[test]
fn too_many_forms_or_levels_are_refused() {
    check(&"(f)".repeat(2_000_000)).exits(2).says("more than 750000 words and brackets");
    check(&nested("(", 100_000, "")).exits(2).says("big.rkt:3:1001: forms are nested more than");
}

#[test]
fn the_deepest_forms_and_calls_fit_the_stack() {
    let deep = nested("(let ([i (+ i 1)]) ", 980, "(vector-ref v i)");
    assert_eq!(reason(&format!("(define (f v i) {deep})")), "precondition");
    let link = |n| format!("(define (g{n}) {})", nested("(add1 ", 900, &format!("(g{})", n + 1)));
    let chain: String = (0..150).map(link).collect();
    let body = format!("(define (f v i) (define (g150) (vector-ref v i)) {chain} (g0))");
    assert_eq!(reason(&body), "precondition");
}

#[test]
fn a_long_line_of_structs_fits_the_memory() {
    let line: String = (0..3000).map(|n| format!("(struct s{} s{n} (a))", n + 1)).collect();
    let body = format!("(struct s0 ()) {line} (define (f) (vector-ref (vector 1) 0))");
    assert_eq!(reason(&body), "construction");
}

#[test]
fn endless_expansion_gives_a_budget_row() {
    let doubling = "(define-syntax-rule (twice e) (twice (begin e e)))";
    let growing = "(define-syntax (twice _) (let more ([s \"a\"]) (more (string-append s s))))";
    for definition in [doubling, growing] {
        let body = format!("{definition} (define (f v) (twice (vector-ref v 0)))");
        assert_eq!(reason(&body), "budget");
    }
}

#[test]
fn a_question_too_hard_for_the_solver_gives_a_budget_row() {
    let steps = "[i (if (odd? i) (+ i 1) (* i 2))]".repeat(2000);
    assert_eq!(reason(&format!("(define (f v i) (let* ({steps}) (vector-ref v i)))")), "budget");
}
