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

/// The test of the guard that a definition gets, if it gets one.
#[track_caller]
fn guard_of(definition: &str) -> Option<String> {
    let fixed = fixed(&format!("#lang racket/base\n(provide f)\n{definition}\n"), "--annotate");
    Some(fixed.split_once("(unless ")?.1.lines().next()?.to_owned())
}

#[test]
fn a_guard_excuses_the_calls_that_do_not_reach_the_access() {
    for (definition, test) in [
        (
            "(define (f v from to) (for/list ([i (in-range from to)]) (vector-ref v i)))",
            "(or (<= to from) (and (<= 0 from) (<= to (vector-length v))))",
        ),
        (
            "(define (f v at n) (for/list ([i (in-range n)]) (vector-ref v (+ at i))))",
            "(or (<= n 0) (and (<= 0 at) (<= n (- (vector-length v) at))))",
        ),
        (
            "(define (f v i) (and (exact-integer? i) (vector-ref v i)))",
            "(or (not (exact-integer? i)) (< -1 i (vector-length v)))",
        ),
        (
            "(define (f v i) (if (fixnum? i) (vector-ref v i) (error 'f)))",
            "(< -1 i (vector-length v))",
        ),
        (
            "(define (f v wide?) (and wide? (vector-ref v 3)))",
            "(or (not wide?) (< 3 (vector-length v)))",
        ),
        (
            "(define (f v n) (build-list n (lambda (i) (vector-ref v i))))",
            "(<= n (vector-length v))",
        ),
    ] {
        assert_eq!(guard_of(definition).as_deref(), Some(test));
    }
}

#[test]
fn no_guard_is_added_where_a_call_may_stop_short_of_the_access() {
    for body in [
        "(for/or ([i (in-range n)]) (vector-ref v i))",
        "(let/ec k (for ([i (in-range n)]) (when (vector-ref v i) (k i))))",
        "(and (memv n '(1 5)) (vector-ref v n))",
        "(lambda () (vector-ref v n))",
    ] {
        assert_eq!(guard_of(&format!("(define (f v n) {body})")), None);
    }
}

#[test]
fn no_guard_is_added_to_a_file_whose_language_is_not_known() {
    let source = "(define (f v) (vector-ref v 3))\n";
    assert_eq!(fixed(source, "--annotate"), source);
}

const TYPED: &str = "#lang typed/racket/base
(provide at)
(: at (All (A) ((Vectorof A) Index -> A)))
(define (at v i) (vector-ref v i))
";

#[test]
fn a_typed_function_gets_a_precondition_unless_typed_code_would_have_to_prove_it() {
    let ty = "(: at (All (A) (-> ([v : (Vectorof A)] [i : Index])
                   #:pre (v i) (< i (vector-length v))
                   A)))
(define (at v i) (vector-ref v i))";
    let refined = fixed(TYPED, "--annotate");
    assert!(refined.contains(ty), "{refined}");
    assert_eq!(verdicts(&refined), ["proved"]);

    let called = fixed(&format!("{TYPED}(at (vector 1) 0)\n"), "--annotate");
    assert!(called.contains("(unless (< i (vector-length v))") && !called.contains("#:pre"));
}

#[test]
fn a_relation_between_fields_is_declared_once_on_the_struct() {
    let source = "#lang racket/base
(provide (all-defined-out))
(struct buffer (data size))
(define (at b i) (and (< -1 i (buffer-size b)) (vector-ref (buffer-data b) i)))
(define (clear! b) (for ([i (in-range (buffer-size b))]) (vector-set! (buffer-data b) i 0)))
(define (fresh) (buffer (make-vector 8) 0))
";
    let declared = fixed(source, "--declare");
    let comment = ";; fencepost: requires (<= size (vector-length data))\n";
    assert_eq!(declared, source.replace("(struct", &format!("{comment}(struct")));
    assert_eq!(verdicts(&declared), ["proved"; 3]);

    let broken = fixed(&source.replace("8) 0)", "8) 9)"), "--declare");
    assert!(
        !broken.contains(comment) && broken.contains("(buffer-data b)))\n(define (at"),
        "{broken}"
    );
}

#[test]
fn a_row_that_a_comment_allows_is_left_alone() {
    let source = "#lang racket/base
(require racket/unsafe/ops)
(provide f)
(define (f v) (unsafe-vector-ref v 3)) ; fencepost: allow (it is a quaternion)
";
    assert_eq!(fixed(source, "--annotate --declare --harden"), source);
}

#[test]
fn optimize_changes_only_what_racket_defines_and_typed_racket_has_types_for() {
    let optimized = |language: &str, body: &str| {
        fixed(&format!("#lang {language}\n{body}\n"), "--optimize").contains("(unsafe-")
    };
    for (body, in_untyped, in_typed) in [
        ("(vector-ref (vector 1) 0)", true, true),
        ("(bytes-set! (make-bytes 1) 0 7)", true, true),
        ("(string-set! (make-string 1) 0 #\\λ)", true, false),
        ("(string-set! \"a\" 0 #\\b)", false, false),
        ("(string-ref \"é\" 0)", true, false),
        ("(string-ref \"λ\" 0)", false, false),
    ] {
        let changed = ["racket/base", "typed/racket/base"].map(|it| optimized(it, body));
        assert_eq!(changed, [in_untyped, in_typed], "{body}");
    }
    assert!(!optimized("racket/base", "(require absent/library) (vector-ref (vector 1) 0)"));
    assert!(!optimized("mzscheme", "(vector-ref (vector 1) 0)"));
    for (holder, is_mutable) in [("Mutable-Vectorof", true), ("Vectorof", false)] {
        let body = format!(
            "(define (f [v : ({holder} Byte)]) (when (< 0 (vector-length v)) (vector-set! v 0 1)))"
        );
        assert_eq!(optimized("typed/racket/base", &body), is_mutable, "{holder}");
    }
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
