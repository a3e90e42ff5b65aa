//! `fencepost explain`, and what `check` says to do about a row.

use crate::sandbox::{Sandbox, records};

const WINDOW: &str = "#lang racket/base
(provide total pick)
(define (total v from to)
  (unless (<= 0 from to (vector-length v)) (error 'total \"bad window\"))
  (unless (< to 1000) (error 'total \"too long\"))
  (for/sum ([k (in-range from to)])
    (vector-ref v k)))
(define (pick table key)
  (define row (hash-ref table key))
  (list (vector-ref row 2) (string-ref \"ab\" 1)))
";

#[test]
fn a_proof_is_told_by_the_facts_that_it_needs() {
    let outcome = (Sandbox::with(&[("a.rkt", WINDOW)]).run("explain a.rkt:7").exits(0))
        .prints("lower bound (<= 0 k) holds\n  line 4: (<= 0 from), by a test\n")
        .prints(" k), on every turn of a loop\n")
        .prints("upper bound (< k (vector-length v)) holds\n")
        .prints("  line 4: (<= to (vector-length v)), by a test\n");
    assert!(!outcome.stdout.contains("1000"), "{outcome:#?}");
}

#[test]
fn a_counter_that_only_rises_is_told_without_a_count_of_turns() {
    let source = "#lang racket/base
(provide window)
(define (window v lo hi)
  (unless (and (<= 0 lo) (<= hi (vector-length v))) (error 'window))
  (for/list ([k (in-range lo hi)]) (vector-ref v k)))
";
    Sandbox::with(&[("a.rkt", source)]).run("explain a.rkt:5").exits(0).prints(
        "holds\n  line 4: (<= 0 lo), by a test\n  line 5: (<= lo k), on every turn of a loop\nupper",
    );
}

#[test]
fn a_missing_bound_is_traced_to_where_it_was_lost() {
    let sandbox = Sandbox::with(&[("a.rkt", WINDOW)]);
    let outcome = (sandbox.run("explain a.rkt:10:10").exits(0))
        .prints("upper bound (< 2 (vector-length row)) is missing\n  line 9: `row` ");
    assert_eq!(outcome.stdout.matches("upper bound").count(), 1);
    assert_eq!(sandbox.run("explain a.rkt:10").stdout.matches("upper bound").count(), 2);
}

#[test]
fn a_bound_that_is_missed_by_one_shows_what_does_hold() {
    let source = "#lang racket/base
(provide f)
(define (f v)
  (for ([k (in-inclusive-range 0 (vector-length v))])
    (vector-set! v k 0)))
";
    (Sandbox::with(&[("a.rkt", source)]).run("explain a.rkt:5").exits(0))
        .prints("when `(vector-length v)` is 3, `k` reaches 3")
        .prints("upper bound (< k (vector-length v)) fails\n")
        .prints("  only (<= k (vector-length v)) holds\n  line 4: ");
}

#[test]
fn smtlib_has_one_script_for_each_access() {
    let outcome = Sandbox::with(&[("a.rkt", WINDOW)]).run("explain a.rkt:10 --smtlib").exits(0);
    let counts = ["(check-sat)", "(reset)"].map(|it| outcome.stdout.matches(it).count());
    assert_eq!(counts, [2, 1], "{outcome:#?}");
}

#[test]
fn a_place_without_an_access_is_an_error() {
    let sandbox = Sandbox::with(&[("a.rkt", WINDOW)]);
    sandbox.run("explain a.rkt:6").exits(2).says("the nearest is at a.rkt:7:6");
    sandbox.run("explain a.rkt").exits(2).says("FILE:LINE");
    sandbox.run("explain gone.rkt:1").exits(2).says("gone.rkt");
}

#[test]
fn rows_are_ranked_by_risk_and_annotations_by_use() {
    let source = "#lang racket/base
(require racket/unsafe/ops)
(provide (all-defined-out))
(define (any v i) (vector-ref v i))
(define (initial s) (string-ref s 0))
(define (inclusive v i) (and (<= 0 i (vector-length v)) (vector-ref v i)))
(define (pair v) (cons (unsafe-vector-ref v 0) (unsafe-vector-ref v 1)))
(define (last v) (vector-ref v (vector-length v)))
";
    let outcome = (Sandbox::with(&[("a.rkt", source)]).run("check a.rkt").exits(1))
        .prints("can fail only on empty input: when `(string-length s)` is 0, the index is 0")
        .prints("may be off by one: when `(vector-length v)` is 3, `i` is 3")
        .prints(
            "would prove:\n     2  `pair` at a.rkt:7\n        requires (< 1 (vector-length v))\n",
        );
    let places = outcome.stdout.split("--> a.rkt:").skip(1);
    assert_eq!(places.map(|it| &it[..1]).collect::<String>(), "877564");
}

#[test]
fn an_annotation_is_stated_where_its_callers_can_meet_it() {
    let source = "#lang racket/base
(provide second-of delayed firsts)
(define (at v i) (vector-ref v i))
(define (second-of row) (at row 1))
(define (delayed shape f) (box f))
(define (firsts) (delayed (vector 2 2) (lambda (js) (vector-ref js 0))))
";
    let rows = records(&Sandbox::with(&[("a.rkt", source)]).run("check a.rkt -f csv").stdout);
    assert_eq!(rows[0]["annotation"], "(< 1 (vector-length row)) #|on second-of|#");
    let refined = "(Refine [js : Any] (= (vector-length js) (vector-length shape)))";
    let ty = format!("(-> ([shape : Any] [f : (shape) (-> {refined} Any)]) Any)");
    assert_eq!(rows[1]["annotation"], format!("{ty} #|on delayed|#"));
}

#[test]
fn a_malformed_declaration_is_placed_and_proves_nothing() {
    for (declaration, problem) in [
        ("requires (< -1 j (vector-length v))", "`j` is not a parameter or a constant"),
        ("requires (valid? v i)", "this use of `valid?` is not a condition"),
        ("requires (< -1 i", "expected one form"),
        ("ensures (< i 1)", "expected `requires CONDITION` or `type TYPE`"),
        ("type (-> Index Any)", "its type has 1 arguments, but the function 2"),
    ] {
        let source = format!(
            "#lang racket/base\n;; fencepost: {declaration}\n(define (at v i) (vector-ref v i))\n"
        );
        (Sandbox::with(&[("a.rkt", &source)]).run("check a.rkt -f csv").exits(0))
            .says(&format!("a.rkt:2:1: this declaration is ignored: {problem}"))
            .prints(",needs-annotation,");
    }
}

#[test]
fn a_declared_function_in_an_exported_macro_keeps_an_open_row() {
    let source = "#lang racket/base
(provide first-of)
(define-syntax-rule (first-of v) (at v 0))
;; fencepost: requires (< -1 i (vector-length v))
(define (at v i) (vector-ref v i))
";
    (Sandbox::with(&[("a.rkt", source)]).run("check a.rkt -f csv"))
        .prints("a.rkt,5,10,precondition,written,at,beyond-scope,unknown-macro");
}

#[test]
fn an_annotation_measures_a_parameter_as_the_kind_that_it_must_be() {
    let source = "#lang racket/base
(provide f)
(define (f text) (vector-ref #(a b c) (string-length (string-append text \"!\"))))
";
    (Sandbox::with(&[("a.rkt", source)]).run("check a.rkt -f csv"))
        .prints("(<= (string-length text) 1)");
}
