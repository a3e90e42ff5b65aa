//! Writes syntax objects, much as Racket's `write` does.

use super::{Datum, Shape, Syntax};
use crate::program::Number;
use std::fmt;

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let prefix = match &self.datum {
            Datum::Identifier(name) => return write!(f, "{name}"),
            Datum::Keyword(name) => return write!(f, "#:{name}"),
            Datum::Number(Number::Integer(value)) => return write!(f, "{value}"),
            Datum::Number(Number::Float(value)) => return write!(f, "{value:?}"),
            Datum::Number(_) => return f.write_str("#<number>"),
            Datum::String(text) => return write!(f, "{text:?}"),
            Datum::Bytes(bytes) => return write!(f, "#\"{}\"", bytes.escape_ascii()),
            Datum::Char(char) => return write!(f, "#\\{char}"),
            Datum::Boolean(value) => return f.write_str(if *value { "#t" } else { "#f" }),
            Datum::Other(text) => return f.write_str(text),
            Datum::List(_) | Datum::Dotted(_) => "",
            Datum::Vector(_) => "#",
            Datum::Box(_) => "#&",
            Datum::Hash(_) => "#hash",
            Datum::Prefab(_) => "#s",
        };
        let (open, close) = match (&self.datum, self.shape) {
            (Datum::Box(_), _) => ("", ""),
            (_, Shape::Round) => ("(", ")"),
            (_, Shape::Square) => ("[", "]"),
            (_, Shape::Curly) => ("{", "}"),
        };
        write!(f, "{prefix}{open}")?;
        let children = self.unscoped_children();
        for (index, child) in children.iter().enumerate() {
            let is_tail = matches!(self.datum, Datum::Dotted(_)) && index + 1 == children.len();
            let gap = if is_tail { " . " } else { &" "[..index.min(1)] };
            write!(f, "{gap}{child}")?;
        }
        f.write_str(close)
    }
}

impl fmt::Debug for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
