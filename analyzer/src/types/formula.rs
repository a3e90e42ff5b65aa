//! The propositions inside `Refine` and `#:pre`, and their parser.

use super::Type;
use super::parse::{Parser, form_name, spelling};
use fencepost_expander::Symbol;
use fencepost_expander::program::{
    Literal, NameMeaning, Number, TypeSyntax, TypeSyntaxKind, VarId,
};

#[derive(Clone, Debug)]
pub enum Formula {
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Not(Box<Formula>),
    /// A chain, as `(< a b c)`.
    Compare(Comparison, Vec<Term>),
    Is(Term, Type),
    /// Neither it nor its negation says anything.
    Unknown,
}

#[derive(Clone, Debug)]
pub enum Term {
    Integer(i128),
    /// A name that the type binds, or else the program's variable of that name.
    Name(Symbol, Option<VarId>),
    Apply(Operator, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    Modulo,
    Min,
    Max,
    Abs,
    BitAnd,
    BitOr,
    BitXor,
    Shift,
    /// Of a vector, a string or their kin.
    Length,
    /// Of a list.
    Count,
    Car,
    Cdr,
}

impl Comparison {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "<" => Self::Less,
            "<=" | "≤" => Self::AtMost,
            "=" => Self::Equal,
            ">=" | "≥" => Self::AtLeast,
            ">" => Self::Greater,
            _ => return None,
        })
    }
}

impl Operator {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "quotient" => Self::Quotient,
            "remainder" => Self::Remainder,
            "modulo" => Self::Modulo,
            "min" => Self::Min,
            "max" => Self::Max,
            "abs" => Self::Abs,
            "bitwise-and" => Self::BitAnd,
            "bitwise-ior" => Self::BitOr,
            "bitwise-xor" => Self::BitXor,
            "arithmetic-shift" => Self::Shift,
            "len" | "vector-length" | "flvector-length" | "fxvector-length" | "bytes-length"
            | "string-length" => Self::Length,
            "length" => Self::Count,
            "car" => Self::Car,
            "cdr" => Self::Cdr,
            _ => return None,
        })
    }
}

impl Parser {
    pub(super) fn conjunction(&mut self, parts: &[TypeSyntax]) -> Formula {
        match parts {
            [only] => self.formula(only),
            _ => Formula::And(self.formulas(parts)),
        }
    }

    fn formulas(&mut self, parts: &[TypeSyntax]) -> Vec<Formula> {
        parts.iter().map(|part| self.formula(part)).collect()
    }

    pub(super) fn formula(&mut self, syntax: &TypeSyntax) -> Formula {
        self.known_formula(syntax).unwrap_or_else(|| {
            let expected =
                "a comparison of integer terms, a type test, or `and`, `or` or `not` of those";
            self.malformed.push((syntax.span, expected));
            Formula::Unknown
        })
    }

    fn known_formula(&mut self, syntax: &TypeSyntax) -> Option<Formula> {
        let TypeSyntaxKind::List(items) = &syntax.kind else {
            return match form_name(syntax)? {
                "Top" => Some(Formula::And(Vec::new())),
                "Bot" => Some(Formula::Or(Vec::new())),
                _ => None,
            };
        };
        let (head, parts) = items.split_first()?;
        let not = |formula| Formula::Not(Box::new(formula));
        Some(match (form_name(head)?, parts) {
            ("and", _) => Formula::And(self.formulas(parts)),
            ("or", _) => Formula::Or(self.formulas(parts)),
            ("not", [part]) => not(self.formula(part)),
            ("when", [test, then]) => {
                Formula::Or(vec![not(self.formula(test)), self.formula(then)])
            }
            ("unless", [_, _]) => Formula::Or(self.formulas(parts)),
            ("if", [test, then, otherwise]) => {
                let test = self.formula(test);
                Formula::Or(vec![
                    Formula::And(vec![test.clone(), self.formula(then)]),
                    Formula::And(vec![not(test), self.formula(otherwise)]),
                ])
            }
            (":", [subject, ty]) => Formula::Is(term(subject)?, self.parse(ty)),
            ("!", [subject, ty]) => not(Formula::Is(term(subject)?, self.parse(ty))),
            (name, [_, _, ..]) => Formula::Compare(Comparison::named(name)?, terms(parts)?),
            _ => return None,
        })
    }
}

fn terms(parts: &[TypeSyntax]) -> Option<Vec<Term>> {
    parts.iter().map(term).collect()
}

fn term(syntax: &TypeSyntax) -> Option<Term> {
    match &syntax.kind {
        TypeSyntaxKind::Literal(Literal::Number(Number::Integer(value))) => {
            Some(Term::Integer(i128::from(*value)))
        }
        TypeSyntaxKind::Name { meaning, .. } => {
            let variable = if let NameMeaning::Variable(var) = meaning { Some(*var) } else { None };
            Some(Term::Name(spelling(syntax)?, variable))
        }
        TypeSyntaxKind::List(items) => {
            let (head, parts) = items.split_first()?;
            let mut parts = terms(parts)?;
            let operator = match form_name(head)? {
                name @ ("add1" | "sub1") if parts.len() == 1 => {
                    parts.push(Term::Integer(if name == "add1" { 1 } else { -1 }));
                    Operator::Add
                }
                name => Operator::named(name)?,
            };
            Some(Term::Apply(operator, parts))
        }
        _ => None,
    }
}
