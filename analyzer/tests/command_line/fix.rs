//! `fencepost fix`.

use crate::sandbox::{Sandbox, records};
use std::fs;

const UNGUARDED: &str = "#lang racket/base
(provide swap!)
;; Exchanges two slots.
(define (swap! v i)
  (define first (vector-ref v 0))
  (vector-set! v 0 (vector-ref v i))
  (vector-set! v i first))
";

/// The file after the fix, which must change nothing the second time.
#[track_caller]
fn fixed(source: &str, flags: &str) -> String {
    let sandbox = Sandbox::with(&[("a.rkt", source)]);
    sandbox.run(&format!("fix a.rkt --write {flags}")).exits(0);
    assert_eq!(sandbox.run(&format!("fix a.rkt {flags}")).exits(0).stdout, "");
    sandbox.read("a.rkt")
}

fn verdicts(source: &str) -> Vec<String> {
    let rows = records(&Sandbox::with(&[("a.rkt", source)]).run("check a.rkt -f csv").stdout);
    rows.iter().map(|row| row["verdict"].clone()).collect()
}

#[test]
fn without_write_it_prints_a_diff_and_changes_nothing() {
    let sandbox = Sandbox::with(&[("a.rkt", UNGUARDED)]);
    (sandbox.run("fix a.rkt").exits(0))
        .prints("--- a.rkt\n+++ a.rkt\n@@ ")
        .prints(" (define (swap! v i)\n+  (unless (and ")
        .says("--write would change 1 file");
    assert_eq!(sandbox.read("a.rkt"), UNGUARDED);
    sandbox.run("fix gone.rkt").exits(2).says("gone.rkt");
}

#[test]
fn a_guard_or_a_declaration_proves_all_of_a_function() {
    assert_eq!(verdicts(&fixed(UNGUARDED, "--annotate")), ["proved"; 4]);
    let declared = fixed(UNGUARDED, "--declare");
    assert!(declared.contains("slots.\n;; fencepost: requires (and "), "{declared}");
    assert_eq!(verdicts(&declared), ["proved"; 4]);
}

#[test]
fn no_guard_is_added_that_an_unrelated_test_makes_too_strict() {
    let source =
        "#lang racket/base\n(provide f)\n(define (f v wide?) (and wide? (vector-ref v 3)))\n";
    assert_eq!(fixed(source, "--annotate"), source);
}

#[test]
fn no_guard_is_added_for_a_mere_bound_on_an_unknown_length() {
    let source = "#lang racket/base
(provide f)
(define (f n size) (vector-ref (make-vector (if (size) 4 (* 2 n))) n))
";
    assert_eq!(fixed(source, "--annotate"), source);
}

#[test]
fn a_fix_that_does_not_check_again_is_not_offered() {
    let source = "#lang racket/base
(provide f)
(define (raise-arguments-error . details) #f)
(define (f v) (vector-ref v 3))
";
    assert_eq!(fixed(source, "--annotate"), source);
}

#[test]
fn harden_checks_what_is_not_proved_and_imports_what_it_needs() {
    let source = "#lang racket/base
(require racket/unsafe/ops) ; for speed
(provide f)
(define-syntax-rule (at i v) (unsafe-bytes-ref v i))
(define (f v xs b vector-ref)
  (list (unsafe-vector-ref (vector 1) 0) (unsafe-vector-ref v 1) (unsafe-flvector-ref xs 2) (at 3 b)))
";
    let expected = "#lang racket/base
(require racket/unsafe/ops) ; for speed
(require (only-in racket/base [vector-ref racket:vector-ref]))
(require (only-in racket/flonum flvector-ref))
(provide f)
(define-syntax-rule (at i v) (bytes-ref v i))
(define (f v xs b vector-ref)
  (list (unsafe-vector-ref (vector 1) 0) (racket:vector-ref v 1) (flvector-ref xs 2) (at 3 b)))
";
    assert_eq!(fixed(source, "--harden"), expected);
}

#[test]
fn optimize_needs_the_kind_the_mutability_and_an_exact_index() {
    let source = "#lang racket/base
(provide (all-defined-out))
(define (sum v) (for/sum ([i (in-range (vector-length v))]) (vector-ref v i)))
(define (fresh n) (let ([v (make-vector n)]) (for ([i (in-range n)]) (vector-set! v i i)) v))
(define (maybe-immutable v) (for ([i (in-range (vector-length v))]) (vector-set! v i 0)))
(define (maybe-inexact v i) (and (< -1 i (vector-length v)) (vector-ref v i)))
(define (other-kind s) (and (< 0 (string-length s)) (vector-ref s 0)))
(define (maybe-not-a-byte x) (bytes-set! (make-bytes 1) 0 x))
;; fencepost: requires (and (vector? v) (< 0 (vector-length v)))
(define (only-declared v) (vector-ref v 0))
";
    let import =
        "racket/base\n(require (only-in racket/unsafe/ops unsafe-vector-ref unsafe-vector-set!))";
    let expected = (source.replacen("racket/base", import, 1))
        .replacen("(vector-ref v i)", "(unsafe-vector-ref v i)", 1)
        .replacen("(vector-set! v i i)", "(unsafe-vector-set! v i i)", 1);
    assert_eq!(fixed(source, "--optimize"), expected);
}

#[test]
fn line_ends_and_stray_bytes_are_kept() {
    let sandbox = Sandbox::with(&[]);
    let with = |line: &[u8]| {
        [b"#lang racket/base\r\n; caf\xE9\r\n", line, b"(define (f v) (vector-ref v 0))"].concat()
    };
    fs::write(sandbox.path("a.rkt"), with(b"")).unwrap();
    sandbox.run("fix a.rkt --declare --write").exits(0);
    let declaration = b";; fencepost: requires (< 0 (vector-length v))\r\n";
    assert_eq!(fs::read(sandbox.path("a.rkt")).unwrap(), with(declaration));
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_mode_and_a_read_only_one_is_refused() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::with(&[("src/a.rkt", UNGUARDED), ("src/b.rkt", UNGUARDED)]);
    for (name, mode) in [("src/a.rkt", 0o750), ("src/b.rkt", 0o444)] {
        fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    sandbox.run("fix src --write").exits(2).says("b.rkt is left as it was: it is read-only");
    assert_eq!(
        fs::metadata(sandbox.path("src/a.rkt")).unwrap().permissions().mode() & 0o777,
        0o750
    );
    assert_eq!(
        [sandbox.read("src/a.rkt") == UNGUARDED, sandbox.read("src/b.rkt") == UNGUARDED],
        [false, true]
    );
    assert_eq!(sandbox.list("src"), ["a.rkt", "b.rkt"]);
}
