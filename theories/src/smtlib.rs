//! Queries as SMT-LIB scripts, so that another solver can judge the answers.
//!
//! Operations are exported with their meanings and without their axioms, which are thereby
//! judged too.

use std::collections::BTreeSet;

use crate::linear::{Linear, Var};
use crate::logic::{Choice, Logic, Node, Prop, Sort};
use crate::model::Model;
use crate::operation::Operator;
use crate::rational::Rational;

const BIT_AND: &str = "(define-fun-rec bit-and ((a Int) (b Int)) Int
  (ite (or (= a 0) (= b 0)) 0 (ite (= a (- 1)) b (ite (= b (- 1)) a
    (+ (* 2 (bit-and (div a 2) (div b 2))) (ite (= 1 (mod a 2) (mod b 2)) 1 0))))))";

const POWER_OF_TWO: &str = "(define-fun-rec power-of-two ((n Int)) Int
  (ite (<= n 0) 1 (* 2 (power-of-two (- n 1)))))";

/// Stands in for the infinitesimal of a model.
const EPSILON: &str = "(/ 1.0 1000000000000.0)";

/// All that a query reaches. Sorted propositions have their parts before them.
#[derive(Default)]
struct Reach {
    props: BTreeSet<Prop>,
    vars: BTreeSet<Var>,
    choices: BTreeSet<Choice>,
    axioms: Vec<Prop>,
}

impl Logic {
    /// A script that is unsatisfiable exactly when the facts, all of them, imply the goal.
    pub fn smtlib(&self, facts: &[Prop], goal: Prop) -> String {
        self.script(facts, goal, &Model::default())
    }

    /// A script that is satisfiable when the model extends to a counter-example.
    pub fn smtlib_under(&self, model: &Model, facts: &[Prop], goal: Prop) -> String {
        self.script(facts, goal, model)
    }

    fn script(&self, facts: &[Prop], goal: Prop, model: &Model) -> String {
        let roots: Vec<Prop> = facts.iter().copied().chain([!goal]).collect();
        let reach = self.reach(&roots);
        let mut lines = Vec::new();
        if reach.vars.iter().any(|&var| self.is_bitwise(var)) {
            lines.extend([BIT_AND, POWER_OF_TWO].map(String::from));
        }
        for &var in &reach.vars {
            let sort = if self.sort(var) == Sort::Integer { "Int" } else { "Real" };
            lines.push(format!("(declare-const x{} {sort})", var.0));
        }
        for Choice(choice) in &reach.choices {
            lines.push(format!("(declare-const c{choice} (_ BitVec 6))"));
        }
        let mut assertions: Vec<String> =
            reach.vars.iter().filter_map(|&v| self.meaning(v)).collect();
        for &prop in &reach.props {
            lines.push(format!("(declare-const {} Bool)", name(prop)));
            assertions.push(format!("(= {} {})", name(prop), self.formula(prop)));
        }
        assertions.extend(roots.iter().chain(&reach.axioms).map(|&prop| name(prop)));
        for (var, value) in model.numbers.iter().filter(|entry| reach.vars.contains(&entry.0)) {
            let var = self.term(&Linear::var(*var), Sort::Real);
            let (standard, epsilons) = (fraction(value.standard), fraction(value.infinitesimal));
            assertions.push(format!("(= {var} (+ {standard} (* {epsilons} {EPSILON})))"));
        }
        for (choice, value) in model.choices.iter().filter(|entry| reach.choices.contains(&entry.0))
        {
            assertions.push(format!("(= c{} (_ bv{value} 6))", choice.0));
        }
        lines.extend(assertions.iter().map(|assertion| format!("(assert {assertion})")));
        lines.join("\n") + "\n(check-sat)\n"
    }

    fn reach(&self, roots: &[Prop]) -> Reach {
        let mut reach = Reach::default();
        let (mut props, mut vars) = (roots.to_vec(), Vec::new());
        loop {
            let known_axioms = reach.axioms.len();
            if let Some(var) = vars.pop() {
                if reach.vars.insert(var) {
                    vars.extend(self.operands(var).iter().flat_map(Linear::vars));
                    reach.axioms.extend(self.axioms_by_source(var).1);
                }
            } else if let Some(prop) = props.pop() {
                match self.node(prop) {
                    _ if !reach.props.insert(prop.positive()) => {}
                    Node::And(parts) => props.extend(parts),
                    Node::Labelled(_, body) => props.push(*body),
                    Node::Comparison(atom) => vars.extend(self.form(atom.form).vars()),
                    Node::Integral(var) => vars.push(*var),
                    Node::Member(choice, _) => {
                        if reach.choices.insert(*choice) {
                            reach.axioms.extend(self.choice_axioms(*choice));
                        }
                    }
                }
            } else {
                return reach;
            }
            props.extend(&reach.axioms[known_axioms..]);
        }
    }

    fn formula(&self, prop: Prop) -> String {
        match self.node(prop) {
            Node::And(parts) if parts.is_empty() => "true".into(),
            Node::And(parts) => apply("and", parts.iter().map(|&part| name(part))),
            Node::Labelled(_, body) => name(*body),
            Node::Integral(var) => format!("(is_int x{})", var.0),
            Node::Member(Choice(choice), mask) => {
                let index = format!("((_ zero_extend 58) c{choice})");
                format!("(= #b1 ((_ extract 0 0) (bvlshr #x{mask:016x} {index})))")
            }
            Node::Comparison(atom) => {
                let form = self.form(atom.form);
                let sort = self.sort_of(form);
                let limit = match sort {
                    Sort::Integer => numeral(atom.limit.numerator(), sort),
                    Sort::Real => fraction(atom.limit),
                };
                apply(if atom.strict { "<" } else { "<=" }, [self.term(form, sort), limit])
            }
        }
    }

    /// The formula that defines an operation's variable.
    fn meaning(&self, var: Var) -> Option<String> {
        let (operator, sort) = (self.operator(var)?, self.common_sort(self.operands(var)));
        let operands: Vec<String> = self.operands(var).iter().map(|t| self.term(t, sort)).collect();
        let (a, b) = (operands.first()?, operands.last()?);
        let (result, zero) = (self.term(&Linear::var(var), sort), numeral(0, sort));
        let floor = |a: &str, b: &str| match sort {
            Sort::Integer => format!("(ite (> {b} 0) (div {a} {b}) (div (- {a}) (- {b})))"),
            Sort::Real => format!("(to_real (to_int (/ {a} {b})))"),
        };
        let truncated = || {
            let (down, up) = (floor(a, b), floor(&format!("(- {a})"), b));
            format!("(ite (= (>= {a} {zero}) (> {b} {zero})) {down} (- {up}))")
        };
        let rest =
            |quotient: String| format!("(ite (= {b} {zero}) {a} (- {a} (* {b} {quotient})))");
        let value = match operator {
            Operator::Alias => a.clone(),
            Operator::Product => apply("*", operands.clone()),
            Operator::Quotient => format!("(ite (= {b} {zero}) {result} {})", truncated()),
            Operator::Remainder => rest(truncated()),
            Operator::Modulo => rest(floor(a, b)),
            Operator::Floor => floor(a, b),
            Operator::Min => format!("(ite (<= {a} {b}) {a} {b})"),
            Operator::Max => format!("(ite (<= {a} {b}) {b} {a})"),
            Operator::BitAnd => format!("(bit-and {a} {b})"),
            Operator::BitOr => format!("(- (- 1) (bit-and (- (- 1) {a}) (- (- 1) {b})))"),
            Operator::BitXor => {
                format!("(+ (bit-and {a} (- (- 1) {b})) (bit-and (- (- 1) {a}) {b}))")
            }
            Operator::PowerOfTwo => format!("(power-of-two {a})"),
            Operator::Shift => format!("(div (* {a} (power-of-two {b})) (power-of-two (- {b})))"),
        };
        Some(format!("(= {result} {value})"))
    }

    fn term(&self, term: &Linear, sort: Sort) -> String {
        let mut parts = Vec::new();
        for &(var, coefficient) in term.terms() {
            let mut part = format!("x{}", var.0);
            if self.sort(var) != sort {
                part = apply("to_real", [part]);
            }
            parts.push(if coefficient == 1 {
                part
            } else {
                apply("*", [numeral(coefficient, sort), part])
            });
        }
        if parts.is_empty() || term.constant_part() != 0 {
            parts.push(numeral(term.constant_part(), sort));
        }
        if parts.len() == 1 { parts.concat() } else { apply("+", parts) }
    }
}

fn name(prop: Prop) -> String {
    let name = format!("p{}", prop.node_index());
    if prop.is_negated() { apply("not", [name]) } else { name }
}

fn apply(operator: &str, operands: impl IntoIterator<Item = String>) -> String {
    format!("({operator} {})", operands.into_iter().collect::<Vec<_>>().join(" "))
}

fn numeral(value: i128, sort: Sort) -> String {
    let digits = format!("{}{}", value.unsigned_abs(), if sort == Sort::Real { ".0" } else { "" });
    if value < 0 { apply("-", [digits]) } else { digits }
}

fn fraction(value: Rational) -> String {
    apply("/", [value.numerator(), value.denominator()].map(|part| numeral(part, Sort::Real)))
}
