//! The propositions inside `Refine` and `#:pre`, and their parser.

use super::Type;
use super::parse::{Parser, form_name};
use fencepost_expander::Symbol;
use fencepost_expander::program::{
    Literal, NameMeaning, Number, TypeSyntax, TypeSyntaxKind, VarId,
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    Integer(i128),
    /// A name that the type binds, or else the program's variable of that name.
    Name(Symbol, Option<VarId>),
    Apply(Operator, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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

impl Formula {
    /// The types that it tests for.
    pub fn types(&self) -> Vec<&Type> {
        match self {
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::types).collect(),
            Self::Not(inner) => inner.types(),
            Self::Is(_, ty) => vec![ty],
            Self::Compare(..) | Self::Unknown => Vec::new(),
        }
    }

    /// Whether it names no value but this one.
    pub fn is_only_about(&self, name: Symbol) -> bool {
        match self {
            Self::And(parts) | Self::Or(parts) => parts.iter().all(|it| it.is_only_about(name)),
            Self::Not(inner) => inner.is_only_about(name),
            Self::Is(term, _) => term.is_only_about(name),
            Self::Compare(_, terms) => terms.iter().all(|term| term.is_only_about(name)),
            Self::Unknown => false,
        }
    }
}

impl Term {
    fn is_only_about(&self, name: Symbol) -> bool {
        match self {
            Self::Integer(_) => true,
            Self::Name(other, _) => *other == name,
            Self::Apply(_, terms) => terms.iter().all(|term| term.is_only_about(name)),
        }
    }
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
    fn takes(self, operands: usize) -> bool {
        match self {
            Self::Abs | Self::Length | Self::Count | Self::Car | Self::Cdr => operands == 1,
            Self::Quotient | Self::Remainder | Self::Modulo | Self::Shift => operands == 2,
            Self::Subtract | Self::Min | Self::Max => operands > 0,
            Self::Add | Self::Multiply | Self::BitAnd | Self::BitOr | Self::BitXor => true,
        }
    }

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
    /// The whole of a refinement, which says nothing if any part is malformed.
    pub(super) fn conjunction(&mut self, parts: &[TypeSyntax]) -> Formula {
        let faults = self.malformed.len();
        let formula = match parts {
            [only] => self.formula(only),
            _ => Formula::And(self.formulas(parts)),
        };
        if self.malformed.len() == faults { formula } else { Formula::Unknown }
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
            (":", [subject, ty]) => Formula::Is(self.term(subject)?, self.parse(ty)),
            ("!", [subject, ty]) => not(Formula::Is(self.term(subject)?, self.parse(ty))),
            (name, [_, _, ..]) => Formula::Compare(Comparison::named(name)?, self.terms(parts)?),
            _ => return None,
        })
    }

    fn terms(&mut self, parts: &[TypeSyntax]) -> Option<Vec<Term>> {
        parts.iter().map(|part| self.term(part)).collect()
    }

    pub(super) fn term(&mut self, syntax: &TypeSyntax) -> Option<Term> {
        match &syntax.kind {
            TypeSyntaxKind::Literal(Literal::Number(Number::Integer(value))) => {
                Some(Term::Integer(i128::from(*value)))
            }
            TypeSyntaxKind::Literal(Literal::Number(Number::Big { unsigned, .. })) => {
                unsigned.map(|value| Term::Integer(value.get().into()))
            }
            &TypeSyntaxKind::Name { spelling, meaning } => {
                let variable =
                    if let NameMeaning::Variable(it) = meaning { Some(it) } else { None };
                match variable {
                    _ if self.values.contains(&spelling) => {}
                    Some(variable) => self.free_variables.push((syntax.span, variable)),
                    None => self.malformed.push((syntax.span, "a variable that is in scope")),
                }
                Some(Term::Name(spelling, variable))
            }
            TypeSyntaxKind::List(items) => {
                let (head, parts) = items.split_first()?;
                let (name, mut parts) = (form_name(head)?, self.terms(parts)?);
                let (operator, constant) = match (name, parts.len()) {
                    ("add1", 1) => (Operator::Add, Some(1)),
                    ("sub1", 1) => (Operator::Add, Some(-1)),
                    ("bitwise-not", 1) => (Operator::BitXor, Some(-1)),
                    _ => (Operator::named(name)?, None),
                };
                parts.extend(constant.map(Term::Integer));
                operator.takes(parts.len()).then_some(Term::Apply(operator, parts))
            }
            _ => None,
        }
    }
}
