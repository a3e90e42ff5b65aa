//! Answers on small integer problems, against trying every assignment.
//!
//! The evaluator here shares nothing with the solver, so it also judges how terms are normalised.

use fencepost_theories::{Answer, Options};
use proptest::prelude::*;

use crate::problem::{BITS, Generator, LINEAR, PIECEWISE, PRODUCTS};
use crate::syntax::{Builder, Expr};

const NAMES: &[&str] = &["a", "b", "c"];
const RADIUS: i128 = 5;

struct Point {
    numbers: [i128; 3],
    tag: u32,
}

impl Point {
    fn all() -> impl Iterator<Item = Point> {
        let side = 2 * RADIUS + 1;
        (0..side.pow(3) * 4).map(move |index| Point {
            numbers: [0, 1, 2].map(|digit| index / side.pow(digit) % side - RADIUS),
            tag: (index / side.pow(3)) as u32,
        })
    }

    /// Division by zero may give any quotient, so 0 is as good as any.
    fn value(&self, expr: &Expr) -> i128 {
        let (operator, operands) = match expr {
            Expr::Number(value) => return *value,
            Expr::Name(name) => return self.numbers[NAMES.iter().position(|n| n == name).unwrap()],
            Expr::Call(operator, operands) => (operator.as_str(), operands),
        };
        let a = self.value(&operands[0]);
        let b = operands.get(1).map_or(0, |operand| self.value(operand));
        match operator {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "quotient" => a.checked_div(b).unwrap_or(0),
            "remainder" => a.checked_rem(b).unwrap_or(a),
            "modulo" => a.checked_rem(b).map_or(a, |rest| (rest + b) % b),
            "min" => a.min(b),
            "max" => a.max(b),
            "abs" => a.abs(),
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            "shift" if b < 0 => a >> -b,
            "shift" => a << b,
            _ => panic!("not an operator: {operator}"),
        }
    }

    fn satisfies(&self, expr: &Expr) -> bool {
        let Expr::Call(operator, operands) = expr else { panic!("not a proposition: {expr:?}") };
        let chain = |related: fn(&i128, &i128) -> bool| {
            operands.windows(2).all(|pair| related(&self.value(&pair[0]), &self.value(&pair[1])))
        };
        match operator.as_str() {
            "and" => operands.iter().all(|part| self.satisfies(part)),
            "or" => operands.iter().any(|part| self.satisfies(part)),
            "not" => !self.satisfies(&operands[0]),
            "label" => self.satisfies(&operands[1]),
            "in" => self.value(&operands[1]) >> self.tag & 1 == 1,
            "integral" => true,
            "<" => chain(i128::lt),
            "<=" => chain(i128::le),
            "=" => chain(i128::eq),
            _ => chain(i128::ne),
        }
    }
}

fn check(seed: u64, operators: &'static [&'static str]) {
    let random = fastrand::Rng::with_seed(seed);
    let problem = Generator { random, names: NAMES, operators, radius: Some(RADIUS) }.problem();
    let mut builder = Builder::default();
    let (facts, goal) = (builder.props(&problem.facts), builder.prop(&problem.goal));
    match builder.logic.prove(&facts, goal, Options::default()) {
        Answer::Valid(proof) => {
            let core: Vec<&Expr> =
                problem.core(&facts, &proof).map(|at| &problem.facts[at]).collect();
            for point in Point::all().filter(|point| !point.satisfies(&problem.goal)) {
                assert!(!core.iter().all(|fact| point.satisfies(fact)), "{problem:?} {proof:?}");
            }
        }
        Answer::Invalid(model) => {
            assert_eq!(builder.logic.holds(&model, goal), Some(false), "{problem:?}");
            let broken = facts.iter().any(|&fact| builder.logic.holds(&model, fact) == Some(false));
            assert!(!broken, "{problem:?}");
        }
        Answer::Unknown => assert!(operators != LINEAR, "{problem:?}"),
    }
}

proptest! {
    #[test]
    fn linear(seed: u64) {
        check(seed, LINEAR);
    }

    #[test]
    fn piecewise_linear(seed: u64) {
        check(seed, PIECEWISE);
    }

    #[test]
    fn products(seed: u64) {
        check(seed, PRODUCTS);
    }

    #[test]
    fn bits(seed: u64) {
        check(seed, BITS);
    }
}
