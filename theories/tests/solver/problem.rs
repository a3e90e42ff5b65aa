//! Seeded random problems.

use fastrand::Rng;
use fencepost_theories::{Label, Proof, Prop};

use crate::syntax::Expr;

pub const LINEAR: &[&str] = &["+", "-", "scale"];
pub const PIECEWISE: &[&str] = &["+", "-", "scale", "min", "max", "abs", "divide", "divide"];
pub const PRODUCTS: &[&str] = &["+", "-", "*", "*", "*", "quotient", "remainder", "modulo"];
pub const BITS: &[&str] = &["+", "-", "&", "&", "|", "^", "shift"];

#[derive(Debug)]
pub struct Problem {
    /// Each but the ranges is labelled with its position.
    pub facts: Vec<Expr>,
    pub goal: Expr,
}

impl Problem {
    /// The positions of the facts that a proof says are enough. `FALSE` keeps no label.
    pub fn core(&self, facts: &[Prop], proof: &Proof) -> impl Iterator<Item = usize> {
        (0..facts.len()).filter(|&at| {
            let labelled = matches!(&self.facts[at], Expr::Call(head, _) if head == "label");
            !labelled || facts[at] == Prop::FALSE || proof.labels.contains(&Label(at as u32))
        })
    }
}

pub struct Generator {
    pub random: Rng,
    pub names: &'static [&'static str],
    pub operators: &'static [&'static str],
    /// If given, every variable lies within this distance of zero.
    pub radius: Option<i128>,
}

fn call<const N: usize>(operator: &str, operands: [Expr; N]) -> Expr {
    Expr::Call(operator.into(), operands.into())
}

impl Generator {
    pub fn problem(&mut self) -> Problem {
        let mut facts: Vec<Expr> = (0..self.random.i128(1..7))
            .map(|position| call("label", [Expr::Number(position), self.prop(2)]))
            .collect();
        if let Some(radius) = self.radius {
            for &name in self.names {
                let low = if self.random.bool() { 0 } else { -radius };
                facts.push(call(
                    "<=",
                    [Expr::Number(low), Expr::Name(name.into()), Expr::Number(radius)],
                ));
            }
        }
        Problem { facts, goal: self.prop(2) }
    }

    /// Enough disjunctions that the search has to learn and backjump.
    pub fn crowded_problem(&mut self) -> Problem {
        let facts = (0..self.random.i128(15..45)).map(|position| {
            let case = call("and", [self.prop(0), self.prop(1)]);
            call("label", [Expr::Number(position), call("or", [case, self.prop(0), self.prop(0)])])
        });
        Problem { facts: facts.collect(), goal: self.prop(2) }
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }

    fn prop(&mut self, depth: u32) -> Expr {
        match self.random.u32(if depth == 0 { 5..16 } else { 0..16 }) {
            0..=1 => call("or", [self.prop(depth - 1), self.prop(depth - 1), self.prop(0)]),
            2 => call("or", [self.prop(depth - 1), self.prop(depth - 1)]),
            3 => call("and", [self.prop(depth - 1), self.prop(depth - 1)]),
            4 => call("not", [self.prop(depth - 1)]),
            5 => call("in", [Expr::Name("tag".into()), Expr::Number(self.random.i128(-8..8))]),
            6 => call("integral", [self.term(1)]),
            _ => call(self.pick(&["<", "<", "<=", "<=", "=", "!="]), [self.term(2), self.term(1)]),
        }
    }

    fn term(&mut self, depth: u32) -> Expr {
        if depth == 0 || self.random.u32(0..3) == 0 {
            return match self.random.u32(0..4) {
                0 => Expr::Number(self.random.i128(-4..9)),
                _ => Expr::Name(self.pick(self.names).into()),
            };
        }
        let (left, constant) = (self.term(depth - 1), Expr::Number(self.random.i128(-3..5)));
        match self.pick(self.operators) {
            "abs" => call("abs", [left]),
            "scale" => call("*", [left, constant]),
            "divide" => call(self.pick(&["quotient", "remainder", "modulo"]), [left, constant]),
            "shift" => call("shift", [left, self.term(0)]),
            operator => call(operator, [left, self.term(depth - 1)]),
        }
    }
}
