//! Typed Racket's named types, with the numeric tower as unions of kinds and integer ranges.

use super::{Kinds, Range, Type};

/// The fixnums of 64-bit Racket CS.
pub const FIXNUM: Range = Range { least: Some(-(1 << 60)), most: Some((1 << 60) - 1) };

/// The largest `Index`. No container is longer.
pub const MAX_LENGTH: i128 = (1 << 58) - 1;

fn integers(least: Option<i128>, most: Option<i128>) -> Type {
    Type::Integers(Range { least, most })
}

/// The integers on one side of zero, and some other numbers whose sign is not tracked.
fn signed(least: Option<i128>, most: Option<i128>, others: Kinds) -> Type {
    Type::Union(vec![integers(least, most), Type::Within(others)])
}

pub fn named(name: &str) -> Option<Type> {
    let inexact_or_fraction = Kinds::FRACTION | Kinds::FLONUM;
    Some(match name {
        "Any" => Type::ANY,
        "Nothing" => Type::NOTHING,
        "Zero" => integers(Some(0), Some(0)),
        "One" => integers(Some(1), Some(1)),
        "Byte" => integers(Some(0), Some(255)),
        "Positive-Byte" => integers(Some(1), Some(255)),
        "Index" => integers(Some(0), Some(MAX_LENGTH)),
        "Positive-Index" => integers(Some(1), Some(MAX_LENGTH)),
        "Fixnum" => Type::Integers(FIXNUM),
        "Positive-Fixnum" => integers(Some(1), FIXNUM.most),
        "Nonnegative-Fixnum" => integers(Some(0), FIXNUM.most),
        "Negative-Fixnum" => integers(FIXNUM.least, Some(-1)),
        "Nonpositive-Fixnum" => integers(FIXNUM.least, Some(0)),
        "Integer" => Type::Kinds(Kinds::INTEGER),
        "Natural" | "Nonnegative-Integer" | "Exact-Nonnegative-Integer" => integers(Some(0), None),
        "Positive-Integer" | "Exact-Positive-Integer" => integers(Some(1), None),
        "Negative-Integer" => integers(None, Some(-1)),
        "Nonpositive-Integer" => integers(None, Some(0)),
        "Exact-Rational" => Type::Kinds(Kinds::EXACT),
        "Positive-Exact-Rational" => signed(Some(1), None, Kinds::FRACTION),
        "Nonnegative-Exact-Rational" => signed(Some(0), None, Kinds::FRACTION),
        "Negative-Exact-Rational" => signed(None, Some(-1), Kinds::FRACTION),
        "Nonpositive-Exact-Rational" => signed(None, Some(0), Kinds::FRACTION),
        "Real" => Type::Kinds(Kinds::REAL),
        "Real-Zero" => signed(Some(0), Some(0), Kinds::FLONUM),
        "Positive-Real" => signed(Some(1), None, inexact_or_fraction),
        "Nonnegative-Real" => signed(Some(0), None, inexact_or_fraction),
        "Negative-Real" => signed(None, Some(-1), inexact_or_fraction),
        "Nonpositive-Real" => signed(None, Some(0), inexact_or_fraction),
        "Number" | "Complex" => Type::Kinds(Kinds::NUMBER),
        "Exact-Number" => {
            Type::Union(vec![Type::Kinds(Kinds::EXACT), Type::Within(Kinds::COMPLEX)])
        }
        "Float" | "Flonum" | "Inexact-Real" => Type::Kinds(Kinds::FLONUM),
        "Float-Complex" | "Inexact-Complex" | "Imaginary" => Type::Within(Kinds::COMPLEX),
        "Boolean" => Type::Kinds(Kinds::BOOLEAN),
        "True" => Type::Kinds(Kinds::TRUE),
        "False" => Type::Kinds(Kinds::FALSE),
        "Null" => Type::Kinds(Kinds::NULL),
        "Void" => Type::Kinds(Kinds::VOID),
        "EOF" => Type::Kinds(Kinds::EOF),
        "Char" => Type::Kinds(Kinds::CHAR),
        "Symbol" => Type::Kinds(Kinds::SYMBOL),
        "String" => Type::Kinds(Kinds::STRING),
        "Bytes" => Type::Kinds(Kinds::BYTES),
        "VectorTop" => Type::Kinds(Kinds::VECTOR),
        "Mutable-VectorTop" => Type::Within(Kinds::VECTOR),
        "FlVector" => Type::Kinds(Kinds::FLVECTOR),
        "FxVector" => Type::Kinds(Kinds::FXVECTOR),
        "ExtFlVector" => Type::Kinds(Kinds::EXTFLVECTOR),
        "Procedure" => Type::Within(Kinds::INSTANCE),
        "Keyword" | "Path" | "Regexp" | "PRegexp" | "BoxTop" | "HashTableTop" => {
            Type::Within(Kinds::OTHER)
        }
        "Path-String" => Type::Within(Kinds::STRING | Kinds::OTHER),
        _ if is_signed_float(name) => Type::Within(Kinds::FLONUM),
        _ => return None,
    })
}

/// Types that the primitives' signatures need and Typed Racket has no name for.
pub fn named_for_primitives(name: &str) -> Option<Type> {
    Some(match name {
        "Homogeneous" => Type::Within(Kinds::HOMOGENEOUS),
        "Finite" => Type::Union(vec![Type::Kinds(Kinds::EXACT), Type::Within(Kinds::FLOAT)]),
        "Whole" => Type::Union(vec![Type::Kinds(Kinds::INTEGER), Type::Within(Kinds::FLOAT)]),
        "NaN" => Type::Kinds(Kinds::NAN),
        "Opaque" => Type::Within(Kinds::INSTANCE),
        _ => return None,
    })
}

fn is_signed_float(name: &str) -> bool {
    let floats = ["Float", "Flonum", "Inexact-Real"];
    !name.contains("Complex") && floats.iter().any(|float| name.contains(float))
}
