//! Typed Racket's named types. The numeric tower is unions of integer ranges and of signs.

use super::{Base, Kinds, Parser, Range, Signs, Type};

/// The fixnums of 64-bit Racket CS.
pub const FIXNUM: Range = Range { least: Some(-(1 << 60)), most: Some((1 << 60) - 1) };

/// The largest `Index`. No container is longer.
pub const MAX_LENGTH: i128 = (1 << 58) - 1;

const SIGNS: [(&str, Signs); 4] = [
    ("Positive-", Signs::POSITIVE),
    ("Nonnegative-", Signs::NONNEGATIVE),
    ("Negative-", Signs::NEGATIVE),
    ("Nonpositive-", Signs::NONPOSITIVE),
];

fn up_to(most: i128) -> Type {
    Type::integers(Range { least: Some(0), most: Some(most) })
}

/// The real numbers that a name stands for: a family, and perhaps a sign.
fn tower(name: &str) -> Option<Type> {
    let signed = |signs| Type::Leaf(Base::signed(Kinds::REAL, signs));
    let prefixed = SIGNS.iter().find_map(|it| Some((name.strip_prefix(it.0)?, it.1)));
    if let Some((family, signs)) = prefixed.or(name.strip_suffix("-Zero").zip(Some(Signs::ZERO))) {
        return Some(tower(family)?.intersection(&signed(signs)));
    }
    Some(match name {
        "Zero" => up_to(0),
        "One" => Type::integers(Range { least: Some(1), most: Some(1) }),
        "Byte" => up_to(255),
        "Index" => up_to(MAX_LENGTH),
        "Fixnum" => Type::integers(FIXNUM),
        "Natural" | "Exact-Nonnegative-Integer" => Type::integers(Signs::NONNEGATIVE.integers()),
        "Exact-Positive-Integer" => Type::integers(Signs::POSITIVE.integers()),
        "Integer" => Type::of_kinds(Kinds::INTEGER),
        "Exact-Rational" => Type::of_kinds(Kinds::EXACT),
        "Float" | "Flonum" | "Inexact-Real" => Type::of_kinds(Kinds::FLONUM),
        "Real" => Type::of_kinds(Kinds::REAL),
        _ => return None,
    })
}

fn whole_kinds(name: &str) -> Option<Kinds> {
    Some(match name {
        "Any" => Kinds::ANY,
        "Nothing" => Kinds::NONE,
        "Number" | "Complex" => Kinds::NUMBER,
        "Boolean" => Kinds::BOOLEAN,
        "True" => Kinds::TRUE,
        "False" => Kinds::FALSE,
        "Null" => Kinds::NULL,
        "Void" => Kinds::VOID,
        "EOF" => Kinds::EOF,
        "Char" => Kinds::CHAR,
        "Symbol" => Kinds::SYMBOL,
        "String" => Kinds::STRING,
        "Bytes" => Kinds::BYTES,
        "VectorTop" => Kinds::VECTOR,
        "FlVector" => Kinds::FLVECTOR,
        "FxVector" => Kinds::FXVECTOR,
        "ExtFlVector" => Kinds::EXTFLVECTOR,
        _ => return None,
    })
}

impl Parser {
    pub(super) fn named(&mut self, name: &str) -> Option<Type> {
        if let Some(exact) = whole_kinds(name).map(Type::of_kinds).or_else(|| tower(name)) {
            return Some(exact);
        }
        let is_float = ["Float", "Flonum", "Inexact-Real"].iter().any(|it| name.contains(it));
        Some(match name {
            "Exact-Number" => self.opaque(Kinds::COMPLEX).union(&Type::of_kinds(Kinds::EXACT)),
            "Float-Complex" | "Inexact-Complex" | "Imaginary" => self.opaque(Kinds::COMPLEX),
            "Mutable-VectorTop" => self.opaque(Kinds::VECTOR),
            "Procedure" => self.opaque(Kinds::INSTANCE),
            "Keyword" | "Path" | "Regexp" | "PRegexp" | "BoxTop" | "HashTableTop" => {
                self.opaque(Kinds::OTHER)
            }
            "Path-String" => self.opaque(Kinds::STRING | Kinds::OTHER),
            _ if is_float && !name.contains("Complex") && !name.contains("ExtFl") => {
                self.opaque(Kinds::FLONUM)
            }
            _ => return None,
        })
    }

    /// Types that the primitives' signatures need and Typed Racket has no name for.
    pub(super) fn named_for_primitives(&mut self, name: &str) -> Option<Type> {
        Some(match name {
            "Homogeneous" => self.opaque(Kinds::HOMOGENEOUS),
            "Finite" => self.opaque(Kinds::FLOAT).union(&Type::of_kinds(Kinds::EXACT)),
            "Whole" => self.opaque(Kinds::FLOAT).union(&Type::of_kinds(Kinds::INTEGER)),
            "NaN" => Type::of_kinds(Kinds::NAN),
            "Opaque" => self.opaque(Kinds::INSTANCE),
            _ => return None,
        })
    }
}
