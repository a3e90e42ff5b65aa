//! Queries of the checker's shape and size, held to a number of steps.

use fencepost_theories::{Answer, Options, Prop};

use crate::syntax::{Builder, parse};

fn repeat(count: usize, text: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|at| text(at, at + 1) + " ").collect()
}

fn is_valid_within(steps: u32, facts: &str, goal: &str) -> bool {
    let answer = Builder::default().prove(facts, goal, Options { steps, ..Options::default() });
    matches!(answer, Answer::Valid(_))
}

fn irrelevant_joins(count: usize) -> String {
    repeat(count, |k, _| {
        format!(
            "(or (and (in s{k} 1) (< i u{k}) (= v{k} i)) (and (in s{k} 2) (<= u{k} i) (= v{k} n)))"
        )
    })
}

#[test]
fn irrelevant_joins_cost_little() {
    let relevant = "(or (and (in t 1) (= j i)) (and (in t 2) (= j (- i 1)))) (< 0 i n)";
    let joins = irrelevant_joins(40);
    for facts in [format!("{relevant} {joins}"), format!("{joins} {relevant}")] {
        assert!(is_valid_within(20_000, &facts, "(< -1 j n)"));
        let options = Options { steps: 20_000, ..Options::default() };
        assert!(matches!(Builder::default().prove(&facts, "(< 0 j)", options), Answer::Invalid(_)));
    }
}

#[test]
fn a_chain_of_relevant_joins_is_not_exponential() {
    let chain = repeat(24, |k, next| {
        format!("(or (and (in s{k} 1) (= v{next} v{k})) (and (in s{k} 2) (= v{next} (+ v{k} 1))))")
    });
    assert!(is_valid_within(Options::default().steps, &chain, "(<= v0 v24 (+ v0 24))"));
    assert!(!is_valid_within(Options::default().steps, &chain, "(< v24 (+ v0 24))"));
}

#[test]
fn deep_nesting_needs_no_stack() {
    let mut builder = Builder::default();
    let (mut nested, goal) = (builder.read("(< i 0)"), builder.read("(< i 1)"));
    let (other, too_much) = (builder.read("(< i -1)"), builder.read("(< i -5)"));
    let logic = &mut builder.logic;
    for _ in 0..10_000 {
        let flag = logic.flag();
        let branches = [logic.and(&[flag, nested]), logic.and(&[!flag, other])];
        nested = logic.or(&branches);
    }
    let options = Options { steps: 2_000_000, ..Options::default() };
    assert!(matches!(logic.prove(&[nested], goal, options), Answer::Valid(_)));
    let Answer::Invalid(model) = logic.prove(&[nested], too_much, options) else {
        panic!("i may be -2");
    };
    assert_eq!(logic.holds(&model, nested), Some(true));
    assert!(logic.smtlib(&[nested], goal).ends_with("(check-sat)\n"));
}

#[test]
fn typical_queries_take_few_steps() {
    let unrelated = repeat(40, |k, _| format!("(or (in g{k} -2) (<= 0 w{k} 255)) (< w{k} e{k})"));
    let guards = repeat(6, |k, _| format!("(or (in h{k} -2) (< -1 f{k} n))"));
    let near = "(<= 0 n 288230376151711743) (<= 0 m 288230376151711743) (<= n m) (<= 0 l i) (< i h) (<= h n)";
    let facts = format!("{unrelated} {guards} {near} {}", irrelevant_joins(3));
    let candidates =
        repeat(10, |k, _| format!("(< i (+ n {k})) (<= l (+ h {k})) (<= (- h {k}) m)"));
    for (name, goal, valid) in [
        ("bounds", "(< -1 i m)".into(), true),
        ("midpoint", "(< -1 (quotient (+ l h) 2) m)".into(), true),
        ("counter-model", "(< (+ i 1) m)".into(), false),
        ("30 candidates", format!("(and {candidates})"), true),
        ("row-major", "(< (+ (* i n) l) (* m n))".into(), true),
        ("row-major counter-model", "(< (+ (* i n) m) (* m h))".into(), false),
        ("mask", "(< -1 (& k i) n)".into(), true),
        ("mask counter-model", "(< (^ (& k 255) (modulo l n)) (+ n 200))".into(), false),
    ] {
        let mut builder = Builder::default();
        let (facts, goal): (Vec<Prop>, Prop) = (builder.props(&parse(&facts)), builder.read(&goal));
        match builder.logic.prove(&facts, goal, Options { steps: 10_000, ..Options::default() }) {
            Answer::Valid(_) => assert!(valid, "{name}"),
            Answer::Invalid(_) => assert!(!valid, "{name}"),
            Answer::Unknown => panic!("{name} ran out of steps"),
        }
    }
}
