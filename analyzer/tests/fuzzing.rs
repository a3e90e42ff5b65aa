//! Random types and damaged programs never cause an internal error. The reader has its own tests.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a run longer or another.

use fencepost::{Check, Options, Reason, Report};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::sync::LazyLock;

const LEAVES: &str = "Integer Natural Index Byte Real Flonum Nothing Any Boolean True Null String \
    Symbol VectorTop A T v i n 0 -1 255 1.5 +nan.0 99999999999999999999999 #f #t 'a \"s\" #\\a () \
    : * ... -> ! Top Bot #:pre #:rest #:+ #:- #:object @ [i:] #(1)";
const HEADS: &str = "U Union ∩ Intersection -> ->* case-> All Rec Refine Listof List List* Pairof \
    Vectorof Vector Immutable-Vectorof Mutable-Vector Boxof HashTable Option Values Struct Opaque \
    quote : ! and or not if when < <= = + - * vector-length car modulo bitwise-and T";

fn word(words: &'static str) -> impl Strategy<Value = String> {
    select(words.split_whitespace().collect::<Vec<_>>()).prop_map(String::from)
}

/// Well formed at some levels, so that the parser gets far into it, and anything at others.
fn any_type() -> impl Strategy<Value = String> {
    word(LEAVES).prop_recursive(4, 40, 4, |part| {
        let parts = || prop::collection::vec(part.clone(), 0..5).prop_map(|all| all.join(" "));
        let two = || (part.clone(), part.clone());
        prop_oneof![
            6 => (word(HEADS), parts()).prop_map(|(head, parts)| format!("({head} {parts})")),
            1 => parts().prop_map(|parts| format!("({parts})")),
            2 => two().prop_map(|(base, test)| format!("(Refine [i : {base}] {test})")),
            1 => two().prop_map(|(a, b)| format!("(Refine [i : Integer] (<= {a} i {b}))")),
            1 => two().prop_map(|(a, b)| format!("(-> ([v : {a}] [n : (v) {b}]) {a})")),
            1 => two().prop_map(|(a, b)| format!("(-> Any Boolean : #:+ {a} #:- {b})")),
            1 => part.clone().prop_map(|body| format!("(Rec A {body})")),
            1 => part.clone().prop_map(|body| format!("(All (A) {body})")),
        ]
    })
}

/// The test programs, each cut after every space and bracket.
static PROGRAMS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/programs");
    let entries = walkdir::WalkDir::new(folder).min_depth(2).sort_by_file_name().into_iter();
    let texts = entries.filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok());
    texts.map(|text| text.split_inclusive([' ', '(', ')']).map(String::from).collect()).collect()
});

fn check_without_fault(text: &str) -> Report {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("m.rkt");
    std::fs::write(&file, text).unwrap();
    let mut options = Options::default();
    (options.installed_racket, options.jobs) = (false, Some(1));
    options.checks = vec![Check::Bounds, Check::Refinements, Check::Keys];
    let report = fencepost::check(&[file], &options);
    assert!(report.diagnostics.iter().all(|it| !it.message.contains("internal error")), "{text}");
    assert!(report.rows.iter().all(|row| row.reason != Reason::InternalError), "{text}");
    report
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(500)
    })]

    #[test]
    fn no_type_costs_an_access_its_row(types in [any_type(), any_type(), any_type()]) {
        let [alias, first, second] = types;
        let report = check_without_fault(&format!(
            "#lang typed/racket #:with-refinements
             (provide f g)
             (define-type T {alias})
             (: f {first})
             (define (f v i) (vector-ref v i))
             (struct s ([n : {second}]))
             (define (g [v : {first}] [i : {second}] [h : T]) : T
               (vector-ref (cast v {alias}) (if (h i) (f v i) (s-n (s (car i))))))"
        ));
        prop_assert_eq!(report.rows.iter().filter(|row| row.operation == "vector-ref").count(), 2);
    }

    #[test]
    fn no_damage_to_a_program_is_an_internal_error(
        program in any::<Index>(),
        edits in prop::collection::vec(any::<(Index, Index, bool)>(), 1..4),
    ) {
        let mut pieces = program.get(&PROGRAMS).clone();
        for (target, source, removes) in edits {
            let word = |piece: &str| piece.trim_end_matches([' ', '(', ')']).len();
            let copied = source.get(&pieces);
            let new = if removes { String::new() } else { format!(" {} ", &copied[..word(copied)]) };
            let piece = target.get_mut(&mut pieces);
            piece.replace_range(..word(piece), &new);
        }
        check_without_fault(&pieces.concat());
    }
}
