//! The primitives whose meaning is a rule of the checker, beside the types of their arguments.

use crate::types::{Comparison, Kinds, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Access(Access),
    /// The operator, on the arguments and then the constant, if there is one.
    Operator(Operator, Option<i128>),
    Compare(Comparison, Option<i128>),
    /// The length of a container of this kind, read without looking at the kind.
    UncheckedLength(Kinds),
    /// The same, of a vector that is taken to have no chaperone or impersonator.
    BareLength,
    ShiftRight,
    BitNot,
    BitField,
    BitSet,
    QuotientRemainder,
    Square,
    Power,
    Divide,
    /// Whether an integer leaves this remainder when halved.
    Parity(i128),
    Round(Rounding),
    /// A number, a character or a symbol with the same code as the argument.
    Convert,
    Not,
    Same(Sameness),
    /// The first argument, as it is.
    Identity,
    Values,
    CallWithValues,
    Apply,
    Cons,
    List,
    /// A chain of `car` (a clear bit) and `cdr` (a set bit), lowest bit first.
    Path {
        steps: u8,
        cdrs: u16,
    },
    /// A container with one element for each argument.
    Enumerate,
    /// A container as long as all of its arguments together.
    Append,
    /// Something that the first argument holds.
    Element,
    /// Whether the first argument is `eqv?` to an element of the second.
    Member,
    /// The sequence of a list's elements.
    Sequence,
    SequenceMore,
    SequenceRef,
    Filter,
    /// `map`, over one list.
    Map,
    Traverse(Traversal),
    Contract(Combinator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub container: Kinds,
    pub writes: bool,
    pub checked: bool,
    /// Whether a chaperone or an impersonator is the wrong kind of container.
    pub bare: bool,
}

/// What a function does with the members of one list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traversal {
    /// `andmap`.
    All,
    /// `ormap`.
    Any,
    /// `filter-not`.
    Reject,
    /// `takef`.
    Prefix,
    Partition,
    Find,
    Associate,
    Fold,
}

/// Where the elements of a new vector or list come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filling {
    Items,
    ImmutableItems,
    /// The second argument, or 0.
    Repeated,
    /// What the second argument returns for each index.
    Generated,
    /// The elements of a list.
    Listed,
    /// What the first argument returns for each element of the second.
    Mapped,
    /// The members of the first argument.
    Sublist,
    /// The members of any argument.
    Joined,
}

impl Filling {
    pub(super) fn flagged(flag: &str) -> Option<Self> {
        Some(match flag {
            "#:items" => Self::Items,
            "#:immutable-items" => Self::ImmutableItems,
            "#:repeated" => Self::Repeated,
            "#:generated" => Self::Generated,
            "#:listed" => Self::Listed,
            "#:mapped" => Self::Mapped,
            "#:sublist" => Self::Sublist,
            "#:joined" => Self::Joined,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Down,
    Up,
    Nearest,
    TowardZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sameness {
    Eq,
    Eqv,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combinator {
    And,
    Or,
    Compare(Comparison),
    Between,
    IntegerIn,
    Vector,
    Vectorof,
    ImmutableVectorof,
    Listof,
    NonEmptyListof,
    List,
    Cons,
    Struct,
    Not,
    /// A name, and then the contract that it is for.
    Named,
    Hash,
    Box,
}

fn container(name: &str) -> Option<Kinds> {
    Some(match name {
        "vector" | "vector*" => Kinds::VECTOR,
        "flvector" => Kinds::FLVECTOR,
        "fxvector" => Kinds::FXVECTOR,
        "extflvector" => Kinds::EXTFLVECTOR,
        "homogeneous" => Kinds::HOMOGENEOUS,
        "bytes" => Kinds::BYTES,
        "string" => Kinds::STRING,
        _ => return None,
    })
}

impl Rule {
    pub(super) fn may_call(self) -> bool {
        use Rule::{Apply, CallWithValues, Same, SequenceMore, SequenceRef};
        matches!(self, Apply | CallWithValues | SequenceMore | SequenceRef | Same(Sameness::Equal))
    }

    pub(super) fn read(words: &[&str]) -> Option<Self> {
        Some(match *words {
            [verb @ ("read" | "write"), kind, ref unsafety @ ..] => Self::Access(Access {
                container: container(kind)?,
                writes: verb == "write",
                checked: unsafety.is_empty(),
                bare: kind == "vector*",
            }),
            ["unchecked-length", "vector*"] => Self::BareLength,
            ["unchecked-length", kind] => Self::UncheckedLength(container(kind)?),
            ["shift-right"] => Self::ShiftRight,
            ["bit-not"] => Self::BitNot,
            ["bit-field"] => Self::BitField,
            ["bit-set"] => Self::BitSet,
            ["quotient-remainder"] => Self::QuotientRemainder,
            ["square"] => Self::Square,
            ["divide"] => Self::Divide,
            ["power"] => Self::Power,
            ["parity", remainder] => Self::Parity(remainder.parse().ok()?),
            ["round", "down"] => Self::Round(Rounding::Down),
            ["round", "up"] => Self::Round(Rounding::Up),
            ["round", "nearest"] => Self::Round(Rounding::Nearest),
            ["round", "toward-zero"] => Self::Round(Rounding::TowardZero),
            ["convert"] => Self::Convert,
            ["not"] => Self::Not,
            ["eq"] => Self::Same(Sameness::Eq),
            ["eqv"] => Self::Same(Sameness::Eqv),
            ["equal"] => Self::Same(Sameness::Equal),
            ["identity"] => Self::Identity,
            ["values"] => Self::Values,
            ["call-with-values"] => Self::CallWithValues,
            ["apply"] => Self::Apply,
            ["cons"] => Self::Cons,
            ["list"] => Self::List,
            ["path", letters] => Self::Path {
                steps: u8::try_from(letters.len()).ok()?,
                cdrs: letters.bytes().fold(0, |cdrs, letter| cdrs << 1 | u16::from(letter == b'd')),
            },
            ["enumerate"] => Self::Enumerate,
            ["append"] => Self::Append,
            ["element"] => Self::Element,
            ["member"] => Self::Member,
            ["sequence"] => Self::Sequence,
            ["sequence-more"] => Self::SequenceMore,
            ["sequence-ref"] => Self::SequenceRef,
            ["map"] => Self::Map,
            ["all"] => Self::Traverse(Traversal::All),
            ["any"] => Self::Traverse(Traversal::Any),
            ["reject"] => Self::Traverse(Traversal::Reject),
            ["prefix"] => Self::Traverse(Traversal::Prefix),
            ["partition"] => Self::Traverse(Traversal::Partition),
            ["find"] => Self::Traverse(Traversal::Find),
            ["associate"] => Self::Traverse(Traversal::Associate),
            ["fold"] => Self::Traverse(Traversal::Fold),
            ["filter"] => Self::Filter,
            ["contract", name] => Self::Contract(Combinator::named(name)?),
            [name, ref constant @ ..] => {
                let constant = constant.first().map(|text| text.parse()).transpose().ok()?;
                match Comparison::named(name) {
                    Some(comparison) => Self::Compare(comparison, constant),
                    None => Self::Operator(Operator::named(name)?, constant),
                }
            }
            [] => return None,
        })
    }
}

impl Combinator {
    /// Whether it gives the value, or its parts, to other contracts at once.
    pub fn passes_on(self) -> bool {
        use Combinator::{And, Cons, List, Listof, NonEmptyListof, Or, Struct};
        matches!(self, And | Or | Cons | Struct | List | Listof | NonEmptyListof)
    }

    /// Whether it gives them the parts through a wrapper, as they are read.
    pub fn wraps(self) -> bool {
        use Combinator::{Box, Hash, ImmutableVectorof, Vector, Vectorof};
        matches!(self, Vector | Vectorof | ImmutableVectorof | Hash | Box)
    }

    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "and" => Self::And,
            "or" => Self::Or,
            "between" => Self::Between,
            "integer-in" => Self::IntegerIn,
            "vector" => Self::Vector,
            "vectorof" => Self::Vectorof,
            "immutable-vectorof" => Self::ImmutableVectorof,
            "listof" => Self::Listof,
            "non-empty-listof" => Self::NonEmptyListof,
            "list" => Self::List,
            "cons" => Self::Cons,
            "struct" => Self::Struct,
            "not" => Self::Not,
            "named" => Self::Named,
            "hash" => Self::Hash,
            "box" => Self::Box,
            _ => Self::Compare(Comparison::named(name)?),
        })
    }
}
