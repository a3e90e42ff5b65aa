//! The values of compile-time code. They live in arenas that last for one use of a macro.

use super::environment::Env;
use super::structs::{Instance, StructOperation};
use super::syntax_parse::Class;
use super::{Outcome, UNSUPPORTED};
use crate::program::Number;
use crate::scope::Scope;
use crate::syntax::Syntax;
use crate::transformer::pattern::same_number;
use crate::{Span, Symbol};
use std::cell::Cell;
use std::ptr;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Void,
    Null,
    Boolean(bool),
    Number(Number),
    Char(char),
    /// With the place it was read from, which an identifier made from it takes back.
    Symbol(Symbol, Option<Span>),
    Keyword(Symbol),
    String(&'a str),
    Pair(&'a (Value<'a>, Value<'a>)),
    Vector(&'a [Value<'a>]),
    Box(&'a Cell<Value<'a>>),
    Table(&'a Table<'a>),
    Syntax(&'a Syntax),
    /// The bytes, regexp, box, table or prefab that this syntax holds.
    Opaque(&'a Syntax),
    /// The elements of a list, or the integers from a number upwards.
    Sequence(&'a Value<'a>),
    /// Any number of results but one.
    Values(&'a [Value<'a>]),
    /// A library value, which may be one that the interpreter does not know.
    Library(&'static str),
    /// The clauses of a `lambda` or `case-lambda`.
    Closure(&'a [Lambda<'a>], Env<'a>),
    /// A `syntax-rules`, `syntax-id-rules` or `syntax-parser` form, which acts as a procedure.
    Parser(&'static str, &'a Syntax, Env<'a>),
    Introducer(Scope),
    Instance(&'a Instance<'a>),
    StructOperation(&'a StructOperation<'a>),
    Static(&'a Static<'a>),
}

#[derive(Clone, Copy)]
pub struct Lambda<'a> {
    pub formals: &'a Syntax,
    pub body: &'a [Syntax],
}

/// What `define-syntax` may bind, besides a procedure.
#[derive(Clone, Copy)]
pub enum Static<'a> {
    Rename(&'a Syntax),
    SetTransformer(Value<'a>),
    VariableLike {
        reference: Value<'a>,
        setter: Value<'a>,
    },
    /// The parts are evaluated apart, so that one beyond the interpreter does not fail the other.
    Sequence {
        expression: &'a Syntax,
        clause: &'a Syntax,
    },
    MatchExpander {
        pattern: &'a Syntax,
        expression: Option<&'a Syntax>,
    },
    Class(&'a Class<'a>),
}

/// A hash table or identifier table, as a list of pairs with the newest first.
pub struct Table<'a> {
    pub entries: Cell<Value<'a>>,
    /// The name of the primitive that compares its keys.
    pub comparison: &'static str,
}

impl<'a> Value<'a> {
    pub fn integer(value: i64) -> Self {
        Self::Number(Number::Integer(value))
    }

    pub fn count(count: usize) -> Self {
        Self::integer(count as i64)
    }

    pub fn is_true(self) -> bool {
        !matches!(self, Self::Boolean(false))
    }

    pub fn syntax(self) -> Outcome<&'a Syntax> {
        let Self::Syntax(syntax) = self else { return Err(UNSUPPORTED) };
        Ok(syntax)
    }

    pub fn identifier(self) -> Outcome<&'a Syntax> {
        self.syntax().ok().filter(|syntax| syntax.is_identifier()).ok_or(UNSUPPORTED)
    }

    pub fn string(self) -> Outcome<&'a str> {
        let Self::String(text) = self else { return Err(UNSUPPORTED) };
        Ok(text)
    }

    pub fn pair(self) -> Outcome<(Self, Self)> {
        let Self::Pair(pair) = self else { return Err(UNSUPPORTED) };
        Ok(*pair)
    }

    pub fn to_integer(self) -> Outcome<i64> {
        let Self::Number(Number::Integer(value)) = self else { return Err(UNSUPPORTED) };
        Ok(value)
    }

    pub fn to_index(self) -> Outcome<usize> {
        usize::try_from(self.to_integer()?).map_err(|_| UNSUPPORTED)
    }

    /// The elements of a chain of pairs, and what ends it.
    pub fn unchain(mut self) -> (Vec<Self>, Self) {
        let mut elements = Vec::new();
        while let Self::Pair(&(first, rest)) = self {
            elements.push(first);
            self = rest;
        }
        (elements, self)
    }

    /// `eqv?`. Where Racket's answer depends on what it allocates, there is none.
    pub fn same(self, other: Self) -> Outcome<bool> {
        let certainly = |same: bool| if same { Ok(true) } else { Err(UNSUPPORTED) };
        match (self, other) {
            (Self::Void, Self::Void) | (Self::Null, Self::Null) => Ok(true),
            (Self::Boolean(a), Self::Boolean(b)) => Ok(a == b),
            (Self::Number(a), Self::Number(b)) => same_number(a, b),
            (Self::Char(a), Self::Char(b)) => Ok(a == b),
            (Self::Symbol(a, _), Self::Symbol(b, _)) | (Self::Keyword(a), Self::Keyword(b)) => {
                Ok(a == b)
            }
            (Self::String(a), Self::String(b)) if a != b => Ok(false),
            (Self::Pair(a), Self::Pair(b)) => certainly(ptr::eq(a, b)),
            (Self::Syntax(a), Self::Syntax(b)) if a.symbol() != b.symbol() => Ok(false),
            (Self::Syntax(a), Self::Syntax(b)) => certainly(ptr::eq(a, b)),
            (Self::Library(a), Self::Library(b)) => certainly(a == b),
            (Self::Library(_) | Self::Opaque(_), Self::Boolean(_) | Self::Symbol(..))
            | (Self::Boolean(_) | Self::Symbol(..), Self::Library(_) | Self::Opaque(_)) => {
                Ok(false)
            }
            (Self::Library(_) | Self::Opaque(_), _) | (_, Self::Library(_) | Self::Opaque(_)) => {
                Err(UNSUPPORTED)
            }
            _ if std::mem::discriminant(&self) != std::mem::discriminant(&other) => Ok(false),
            _ => Err(UNSUPPORTED),
        }
    }
}
