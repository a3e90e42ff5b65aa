//! Problems as S-expressions, with their translation into a `Logic`.
//!
//! Variables `x`, `y` and `z` are real and the rest integers, except that the name after `in` is a
//! choice.

use std::collections::BTreeMap;
use std::fmt;

use fencepost_theories::{Answer, Choice, Label, Linear, Logic, Options, Prop, Sort};

#[derive(Clone)]
pub enum Expr {
    Number(i128),
    Name(String),
    Call(String, Vec<Expr>),
}

impl fmt::Debug for Expr {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Expr::Number(value) => write!(out, "{value}"),
            Expr::Name(name) => write!(out, "{name}"),
            Expr::Call(operator, operands) => {
                write!(out, "({operator}")?;
                operands.iter().try_for_each(|operand| write!(out, " {operand:?}"))?;
                write!(out, ")")
            }
        }
    }
}

pub fn parse(text: &str) -> Vec<Expr> {
    let mut lists = vec![Vec::new()];
    for token in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        let expr = match token {
            "(" => {
                lists.push(Vec::new());
                continue;
            }
            ")" => {
                let mut items = lists.pop().unwrap();
                Expr::Call(format!("{:?}", items.remove(0)), items)
            }
            _ => token.parse().map_or_else(|_| Expr::Name(token.into()), Expr::Number),
        };
        lists.last_mut().unwrap().push(expr);
    }
    assert_eq!(lists.len(), 1, "unbalanced: {text}");
    lists.remove(0)
}

#[derive(Default)]
pub struct Builder {
    pub logic: Logic,
    pub vars: BTreeMap<String, Linear>,
    choices: BTreeMap<String, Choice>,
}

impl Builder {
    pub fn prove(&mut self, facts: &str, goal: &str, options: Options) -> Answer {
        let (facts, goal) = (self.props(&parse(facts)), self.read(goal));
        self.logic.prove(&facts, goal, options)
    }

    pub fn read(&mut self, text: &str) -> Prop {
        self.prop(&parse(text)[0])
    }

    pub fn props(&mut self, exprs: &[Expr]) -> Vec<Prop> {
        exprs.iter().map(|expr| self.prop(expr)).collect()
    }

    pub fn prop(&mut self, expr: &Expr) -> Prop {
        let Expr::Call(operator, operands) = expr else { panic!("not a proposition: {expr:?}") };
        let parts = match (operator.as_str(), &operands[..]) {
            ("in", [Expr::Name(name), Expr::Number(mask)]) => {
                let choice =
                    *self.choices.entry(name.clone()).or_insert_with(|| self.logic.choice());
                return self.logic.member(choice, *mask as u64);
            }
            ("label", [Expr::Number(label), body]) => {
                let body = self.prop(body);
                return self.logic.labelled(Label(*label as u32), body);
            }
            ("integral", [term]) => {
                let term = self.term(term);
                return self.logic.integral(&term);
            }
            ("not", [body]) => return !self.prop(body),
            ("or", _) => {
                let parts = self.props(operands);
                return self.logic.or(&parts);
            }
            ("and", _) => self.props(operands),
            (relation, _) => {
                let compare = match relation {
                    "<" => Logic::lt,
                    "<=" => Logic::le,
                    "=" => Logic::eq,
                    "!=" => Logic::ne,
                    _ => panic!("not a relation: {relation}"),
                };
                let terms: Vec<Linear> = operands.iter().map(|term| self.term(term)).collect();
                terms.windows(2).map(|pair| compare(&mut self.logic, &pair[0], &pair[1])).collect()
            }
        };
        self.logic.and(&parts)
    }

    pub fn term(&mut self, expr: &Expr) -> Linear {
        let (operator, operands) = match expr {
            Expr::Number(value) => return Linear::constant(*value),
            Expr::Name(name) => {
                let sort =
                    if matches!(&name[..], "x" | "y" | "z") { Sort::Real } else { Sort::Integer };
                let fresh = || Linear::var(self.logic.var(sort));
                return self.vars.entry(name.clone()).or_insert_with(fresh).clone();
            }
            Expr::Call(operator, operands) => (operator.as_str(), operands),
        };
        let terms: Vec<Linear> = operands.iter().map(|operand| self.term(operand)).collect();
        let operation: fn(&mut Logic, &Linear, &Linear) -> Linear = match operator {
            "abs" => return self.logic.abs(&terms[0]),
            "+" => |_, a, b| a.checked_add(b).unwrap(),
            "-" => |_, a, b| a.checked_sub(b).unwrap(),
            "*" => Logic::product,
            "quotient" => Logic::quotient,
            "remainder" => Logic::remainder,
            "modulo" => Logic::modulo,
            "min" => Logic::min,
            "max" => Logic::max,
            "&" => Logic::bit_and,
            "|" => Logic::bit_or,
            "^" => Logic::bit_xor,
            "shift" => Logic::shift,
            _ => panic!("not an operator: {operator}"),
        };
        terms.into_iter().reduce(|a, b| operation(&mut self.logic, &a, &b)).unwrap()
    }
}
