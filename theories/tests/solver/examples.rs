//! What the checker relies on being proved, each with a twin that is false.

use fencepost_theories::{Answer, Label, Linear, Options, Proof, Prop, Satisfiability, Sort};

use crate::syntax::{Builder, parse};

#[track_caller]
fn proof(facts: &str, goal: &str) -> Proof {
    match Builder::default().prove(facts, goal, Options::default()) {
        Answer::Valid(proof) => proof,
        other => panic!("{facts} should imply {goal}: {other:?}"),
    }
}

/// The facts in a random order, among others of the kind that surround them in a program.
fn in_context(facts: &str, goal: &str, seed: u64) -> String {
    let mut builder = Builder::default();
    builder.props(&parse(&format!("{facts} {goal}")));
    let mut random = fastrand::Rng::with_seed(seed);
    let mut all: Vec<String> = parse(facts).iter().map(|fact| format!("{fact:?}")).collect();
    for name in builder.vars.keys() {
        all.push(match random.u32(0..4) {
            0 => format!("(< {name} 288230376151711744)"),
            1 => format!("(< {name} other) (<= 3 other)"),
            2 => format!("(or (< {name} far) (= far (+ {name} -5)))"),
            _ => format!("(<= (* {name} side) area)"),
        });
    }
    random.shuffle(&mut all);
    all.join(" ")
}

/// Each row holds facts, a goal that follows and one that does not.
fn twins(rows: &[(&str, &str, &str)]) {
    let mut failures = Vec::new();
    for &(facts, follows, does_not) in rows {
        let answer = |facts: &str, goal| Builder::default().prove(facts, goal, Options::default());
        let contexts = (0..40).map(|seed| in_context(facts, follows, seed));
        for facts in contexts.chain([facts.into()]) {
            if !matches!(answer(&facts, follows), Answer::Valid(_)) {
                failures.push(format!("{facts} should imply {follows}"));
            }
        }
        if !matches!(answer(facts, does_not), Answer::Invalid(_)) {
            failures.push(format!("{facts} should have a model against {does_not}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn linear_arithmetic() {
    twins(&[
        ("(< i n)", "(<= (+ i 1) n)", "(<= (+ i 2) n)"),
        ("(< x n)", "(<= x n)", "(<= (+ x 1) n)"),
        ("(< x y) (integral x) (integral y)", "(<= (+ x 1) y)", "(<= (+ x 2) y)"),
        ("(= x i) (< x n)", "(<= (+ x 1) n)", "(<= (+ x 2) n)"),
        ("(integral (+ x x y)) (< 0 (+ x x y))", "(<= 1 (+ x x y))", "(integral y)"),
        ("(integral x) (= y (+ x 1))", "(integral y)", "(integral z)"),
        ("(or (in t 2) (integral x)) (< 0 x 1)", "(in t 2)", "(in t 4)"),
        ("(<= i n) (!= i n)", "(< i n)", "(< (+ i 1) n)"),
        ("(= i (* 2 t)) (< i (* 2 m))", "(< (+ i 1) (* 2 m))", "(< (+ i 2) (* 2 m))"),
        ("(= i (* 3 t)) (= 0 (modulo n 3)) (< i n)", "(< (+ i 2) n)", "(< (+ i 3) n)"),
        ("(= i (* 4 t)) (= n (* 6 m))", "(!= (+ i 1) n)", "(!= (+ i 2) n)"),
        (
            "(<= 0 i 18446744073709551616)",
            "(< i 18446744073709551617)",
            "(< i 18446744073709551616)",
        ),
    ]);
}

#[test]
fn division_and_extremes() {
    twins(&[
        ("(<= 0 l) (< l h)", "(<= l (quotient (+ l h) 2) (- h 1))", "(< l (quotient (+ l h) 2))"),
        ("(< 0 n)", "(< -1 (modulo k n) n)", "(< -1 (remainder k n))"),
        ("(< n 0)", "(< n (modulo k n) 1)", "(= (modulo k n) 0)"),
        ("(<= 0 k) (< 0 n)", "(= (modulo k n) (remainder k n))", "(= (modulo k n) k)"),
        ("(= k -7)", "(= (quotient k 2) -3)", "(= (shift k -1) -3)"),
        ("(= n 0) (= q (quotient k n)) (= r (modulo k n))", "(<= n 0)", "(< r n)"),
        ("(< 0 x 1) (= q (quotient x 2)) (= b (& x 3))", "(= q 0)", "(< x 0)"),
        ("(< 0 (min x y))", "(< 0 x)", "(<= 1 x)"),
        ("", "(<= 0 (abs x))", "(< 0 (abs x))"),
    ]);
}

#[test]
fn products() {
    let grid = "(< -1 i r) (< -1 j c)";
    let table = "(< -1 i m) (< -1 j n) (= s (* (+ m 1) (+ n 1)))";
    let triangle =
        "(<= 0 j i) (< i n) (= s (quotient (* n (+ n 1)) 2)) (= t (quotient (* i (+ i 1)) 2))";
    let cube = "(< -1 k d) (< -1 j h) (< -1 i w) (= p (+ (* (+ (* k h) j) w) i))";
    let boxed = "(integral x) (integral y) (< -1 i x) (< -1 j y)";
    twins(&[
        (grid, "(< -1 (+ (* i c) j) (* r c))", "(< (+ (* i c) j 1) (* r c))"),
        (grid, "(< -1 (+ (* j r) i) (* r c))", "(< (+ (* i r) j) (* r c))"),
        (
            grid,
            "(< (+ (* 4 (+ (* i c) j)) 3) (* 4 r c))",
            "(< (+ (* 4 (+ (* i c) j)) 4) (* 4 r c))",
        ),
        (boxed, "(< -1 (+ (* i y) j) (* x y))", "(< (+ (* i y) j 1) (* x y))"),
        (
            "(< -1 i r) (< -1 j c) (= c w) (= r h)",
            "(< (+ (* i c) j) (* h w))",
            "(< (* h w) (* r c))",
        ),
        ("(< -1 i k) (<= k r) (< -1 j c)", "(< (+ (* i c) j) (* r c))", "(< (* k c) (* r c))"),
        (table, "(< -1 (+ (* (+ i 1) (+ n 1)) j 1) s)", "(< (+ (* (+ i 1) (+ n 1)) j 2) s)"),
        (triangle, "(< -1 (+ t j) s)", "(< (+ t j 1) s)"),
        (cube, "(< -1 p (* d h w))", "(< (+ p 1) (* d h w))"),
        ("(< -1 k (* m n)) (<= 0 m) (<= 0 n)", "(< -1 (quotient k n) m)", "(< (quotient k n) n)"),
        ("(< -1 k (* m n)) (<= 0 m) (<= 0 n)", "(< -1 (remainder k n) n)", "(< (remainder k n) m)"),
        ("(< -1 k n)", "(= (modulo k n) k)", "(= (modulo (+ k 1) n) (+ k 1))"),
        ("", "(<= 0 (* k k))", "(< 0 (* k k))"),
        ("(< (* k k) n)", "(< k n)", "(< (+ k 1) n)"),
        ("(= p (+ o (* s t))) (= u (+ t 1))", "(= (+ p s) (+ o (* s u)))", "(= p (+ o (* s u)))"),
        ("(= p (+ o (* s t))) (< -1 t n) (< 0 s)", "(<= o p (+ o (* s (- n 1))))", "(< o p)"),
        ("(<= 0 i 9) (<= 0 j 9)", "(<= (* i j) 81)", "(<= (* i j) 80)"),
    ]);
}

#[test]
fn bits() {
    let bytes = "(<= 0 a 255) (<= 0 b 255)";
    let doubled = "(<= 0 b 255) (or (and (= 0 (& b 128)) (= p (shift b 1)))
                                    (and (!= 0 (& b 128)) (= p (^ (shift b 1) 283))))";
    twins(&[
        ("(< 0 n)", "(< -1 (& k (- n 1)) n)", "(< (& k n) n)"),
        ("", "(<= 0 (& (shift k -3) 7) 7)", "(< (& (shift k -3) 7) 7)"),
        ("", "(= (& k 7) (modulo k 8))", "(= (& k 7) (remainder k 8))"),
        ("", "(< (- k 8) (& k -8) (+ k 1))", "(< (& k -8) k)"),
        (bytes, "(<= 0 (^ a b) 255)", "(< (^ a b) 255)"),
        (bytes, "(<= a (| a b) 255)", "(<= a (^ a b))"),
        (bytes, "(= (^ (^ a b) b) a)", "(= (| (^ a b) b) a)"),
        (bytes, "(= (| (shift a 8) b) (+ (* 256 a) b))", "(= (| (shift a 7) b) (+ (* 128 a) b))"),
        ("(<= 0 a 4) (<= 0 b 2) (<= 0 c 1)", "(<= 0 (| a b c) 7)", "(<= (| a b c) 6)"),
        (doubled, "(<= 0 p 255)", "(<= p 254)"),
        (
            "(<= 0 x 255) (integral x) (<= 128 x)",
            "(< (^ (* 2 x) 283) 256)",
            "(< (^ (* 2 x) 27) 256)",
        ),
        ("(<= 0 b 255)", "(<= 0 (^ (& (shift b 1) 255) 27) 255)", "(<= (^ (shift b 1) 27) 255)"),
        ("(<= 0 k)", "(<= 1 (shift 1 k))", "(<= 2 (shift 1 k))"),
        ("(<= 0 k 7)", "(<= (shift 1 k) 128)", "(< (shift 1 k) 128)"),
        ("(< -1 j k)", "(< (shift 1 j) (shift 1 k))", "(< (shift 2 j) (shift 1 k))"),
        ("(<= 0 a) (<= 0 k)", "(<= 0 (shift a (- 0 k)) a)", "(< (shift a (- 0 k)) a)"),
        (
            "(<= 0 k) (< -1 a (shift 1 k)) (< -1 b (shift 1 k))",
            "(< (^ a b) (shift 1 k))",
            "(< (^ a b) k)",
        ),
    ]);
}

#[test]
fn a_proof_reports_only_what_it_used() {
    let facts =
        "(label 1 (and (< i j) (label 2 (< j n)))) (label 3 (< n m)) (label 4 (<= 0 i)) (<= 0 i)
                 (or (label 5 (< n 0)) (label 6 (< n 9))) (< (* i j) (& m n))";
    let labels = |goal| proof(facts, goal).labels;
    assert_eq!(proof(facts, "(< -1 i j)"), Proof { labels: vec![Label(1)], ..Proof::default() });
    assert_eq!(labels("(< i n)"), [1, 2].map(Label));
    assert_eq!(
        proof("(or (label 5 (< n 0)) (label 6 (< n 9)))", "(< n 20)").labels,
        [5, 6].map(Label)
    );
    assert!(proof("", "(<= 0 (* k k))").used_products);
    assert!(proof("", "(<= 0 (& k 3))").used_bits);
    assert!(!proof("(< 0 n)", "(< (modulo k n) n)").used_products);
}

#[test]
fn options_switch_theories_off() {
    let off = Options { products: false, bits: false, ..Options::default() };
    for goal in ["(<= 0 (* k k))", "(<= 0 (& k 3))"] {
        let answer = Builder::default().prove("", goal, off);
        assert!(matches!(answer, Answer::Invalid(model) if !model.is_exact()));
    }
}

#[test]
fn an_exhausted_budget_is_unknown() {
    let options = Options { steps: 3, ..Options::default() };
    assert!(matches!(Builder::default().prove("(< a b c d)", "(< a d)", options), Answer::Unknown));
}

#[test]
fn overflow_proves_nothing() {
    let (max, min) = (i128::MAX, i128::MIN);
    for (facts, goal) in [
        (format!("(< {max} i)"), "(< i 0)".into()),
        (format!("(<= {min} i {max})"), "(< i 0)".into()),
        (format!("(= (* {max} i) j) (= (* {max} j) k) (< 0 i)"), "(< k 0)".into()),
        ("(< 0 i)".into(), format!("(< (* (* {max} i) {max}) 0)")),
        ("(< 0 i)".into(), format!("(< 0 (quotient i {min}))")),
        ("(< 0 i)".into(), format!("(< (shift i {max}) (& i {min}))")),
    ] {
        let answer = Builder::default().prove(&facts, &goal, Options::default());
        assert!(!matches!(answer, Answer::Valid(_)), "{facts} {goal}");
    }
}

#[test]
fn an_axiom_follows_its_own_variable_only() {
    let mut builder = Builder::default();
    let (axiom, goal) = (builder.read("(<= 0 n m)"), builder.read("(<= 0 m)"));
    let (fact, unrelated) = (builder.read("(< n 9)"), builder.read("(< k 0)"));
    let [n, k] = ["n", "k"].map(|name| builder.vars[name].as_var().unwrap());
    let logic = &mut builder.logic;
    logic.define(n, axiom);
    assert!(matches!(logic.prove(&[], goal, Options::default()), Answer::Invalid(_)));
    assert!(matches!(logic.prove(&[fact], goal, Options::default()), Answer::Valid(_)));
    let both = logic.and(&[fact, unrelated]);
    let slice = logic.connected(&[both], goal);
    assert!(slice.has_var(n) && !slice.has_var(k));
}

#[test]
fn a_choice_brings_its_axioms() {
    let logic = &mut Builder::default().logic;
    let (tag, number) = (logic.choice(), Linear::var(logic.var(Sort::Real)));
    let (is_integer, integral) = (logic.member(tag, 1), logic.integral(&number));
    let axiom = logic.implies(is_integer, integral);
    logic.define_choice(tag, axiom);
    let facts = [is_integer, logic.lt(&Linear::constant(0), &number)];
    let goal = logic.le(&Linear::constant(1), &number);
    assert!(logic.connected(&facts, goal).has_choice(tag));
    assert!(matches!(logic.prove(&facts, goal, Options::default()), Answer::Valid(_)));
    assert!(matches!(logic.prove(&facts[1..], goal, Options::default()), Answer::Invalid(_)));
}

#[test]
fn satisfiability_looks_at_every_fact() {
    let mut builder = Builder::default();
    let facts = builder.props(&parse("(= i 3) (< 4 j 6) (< k l k)"));
    let logic = &mut builder.logic;
    assert!(matches!(logic.satisfiable(&facts, Options::default()), Satisfiability::No));
    assert!(matches!(logic.satisfiable(&[Prop::FALSE], Options::default()), Satisfiability::No));
    let Satisfiability::Yes(model) = logic.satisfiable(&facts[..2], Options::default()) else {
        panic!("the first two facts have a model");
    };
    let values = ["i", "j", "k"].map(|name| model.integer(&builder.vars[name]));
    assert_eq!(values, [Some(3), Some(5), None]);
    assert_eq!(logic.holds(&model, facts[2]), None);
}

#[test]
fn counter_models_whittle_candidates_down_to_the_true_ones() {
    let mut builder = Builder::default();
    let facts = builder.props(&parse("(< -1 i n)"));
    let all = builder.props(&parse("(<= 0 i) (< 0 n) (< 0 i) (<= i 0) (= i n) (< i m) (< n 9)"));
    let (logic, mut candidates) = (&mut builder.logic, all.clone());
    loop {
        let goal = logic.and(&candidates);
        let Answer::Invalid(model) = logic.prove(&facts, goal, Options::default()) else { break };
        assert_eq!(logic.holds(&model, goal), Some(false));
        candidates.retain(|&candidate| logic.holds(&model, candidate).unwrap());
    }
    assert_eq!(candidates, all[..2]);
}
