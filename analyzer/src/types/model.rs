//! Holds the diagrams against a plain model: a type is a predicate, over a universe with a value for
//! every difference that the generated types can tell.

use super::overloads::Overloads;
use super::{Atom, Author, Base, Kinds, Parser, Range, Signature, Signs, Type};
use proptest::prelude::*;
use std::sync::LazyLock;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Integer(i128),
    Float(Signs),
    Symbol(&'static str),
    Of(Kinds),
    Pair(Box<(Value, Value)>),
}

#[derive(Clone, Debug)]
enum Model {
    Kinds(Kinds),
    Integers(Option<i128>, Option<i128>),
    Floats(Signs),
    Symbol(&'static str),
    Pair(Box<(Model, Model)>),
    Listof(Box<Model>),
    Or(Box<(Model, Model)>),
    And(Box<(Model, Model)>),
    Not(Box<Model>),
}

fn cons(car: &Value, cdr: &Value) -> Value {
    Value::Pair(Box::new((car.clone(), cdr.clone())))
}

/// One value for each difference that a [`flat`] type can tell.
static FLAT: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let mut values: Vec<Value> = (-1..=3).map(Value::Integer).collect();
    values.extend([Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE].map(Value::Float));
    values.extend(["a", "b", "other"].map(Value::Symbol));
    values.extend([Kinds::FALSE, Kinds::TRUE, Kinds::NULL, Kinds::STRING].map(Value::Of));
    values.push(cons(&values[0], &values[0]));
    values
});

/// The same for pairs of those.
static UNIVERSE: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let pairs = FLAT.iter().flat_map(|car| FLAT.iter().map(|cdr| cons(car, cdr)));
    FLAT.iter().cloned().chain(pairs).collect()
});

/// The lists of up to two of those.
static LISTS: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let empty = Value::Of(Kinds::NULL);
    let singles: Vec<Value> = FLAT.iter().map(|it| cons(it, &empty)).collect();
    let doubles = FLAT.iter().flat_map(|car| singles.iter().map(|cdr| cons(car, cdr)));
    doubles.chain(singles.clone()).chain([empty]).collect()
});

impl Value {
    fn kind(&self) -> Kinds {
        match self {
            Self::Integer(_) => Kinds::INTEGER,
            Self::Float(_) => Kinds::FLOAT,
            Self::Symbol(_) => Kinds::SYMBOL,
            Self::Of(kind) => *kind,
            Self::Pair(_) => Kinds::PAIR,
        }
    }

    fn is_in(&self, ty: &Type) -> bool {
        let branch = match ty {
            Type::Leaf(base) => return self.is_in_base(base),
            Type::Branch(branch) => branch,
        };
        let side = if self.is_in_atom(&branch.atom) { &branch.inside } else { &branch.outside };
        self.is_in(side) || self.is_in(&branch.either)
    }

    fn is_in_atom(&self, atom: &Atom) -> bool {
        match (atom, self) {
            (Atom::Pair([car, cdr]), Self::Pair(it)) => it.0.is_in(car) && it.1.is_in(cdr),
            (Atom::Listof(member), Self::Pair(it)) => it.0.is_in(member) && it.1.is_in_atom(atom),
            (Atom::Listof(_), _) => self.kind() == Kinds::NULL,
            _ => false,
        }
    }

    /// By the views of a base set that the checker reads.
    fn is_in_base(&self, base: &Base) -> bool {
        let holds =
            |range: Range, it| range.least <= Some(it) && range.most.is_none_or(|m| it <= m);
        base.whole_kinds().meets(self.kind())
            || match *self {
                Self::Integer(integer) => base.ranges().any(|range| holds(range, integer)),
                Self::Float(sign) => {
                    base.signs().any(|it| it.0 == Kinds::FLOAT && it.1.meets(sign))
                }
                Self::Symbol(name) => base.has_symbol(name.into()),
                _ => false,
            }
    }
}

impl Model {
    fn holds(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Kinds(kinds), _) => kinds.meets(value.kind()),
            (Self::Integers(least, most), &Value::Integer(it)) => {
                least.is_none_or(|least| least <= it) && most.is_none_or(|most| it <= most)
            }
            (Self::Floats(signs), Value::Float(sign)) => signs.meets(*sign),
            (Self::Symbol(name), Value::Symbol(it)) => name == it,
            (Self::Pair(types), Value::Pair(it)) => types.0.holds(&it.0) && types.1.holds(&it.1),
            (Self::Listof(member), Value::Pair(it)) => member.holds(&it.0) && self.holds(&it.1),
            (Self::Listof(_), _) => value.kind() == Kinds::NULL,
            (Self::Or(types), _) => types.0.holds(value) || types.1.holds(value),
            (Self::And(types), _) => types.0.holds(value) && types.1.holds(value),
            (Self::Not(inner), _) => !inner.holds(value),
            _ => false,
        }
    }

    fn ty(&self) -> Type {
        match self {
            Self::Kinds(kinds) => Type::of_kinds(*kinds),
            &Self::Integers(least, most) => Type::integers(Range { least, most }),
            Self::Floats(signs) => Type::Leaf(Base::signed(Kinds::FLOAT, *signs)),
            Self::Symbol(name) => Type::symbol((*name).into()),
            Self::Pair(types) => Type::pair(types.0.ty(), types.1.ty()),
            Self::Listof(member) => Atom::Listof(member.ty()).into(),
            Self::Or(types) => types.0.ty().union(&types.1.ty()),
            Self::And(types) => types.0.ty().intersection(&types.1.ty()),
            Self::Not(inner) => inner.ty().complement(),
        }
    }

    fn is_within(&self, other: &Self, universe: &[Value]) -> bool {
        universe.iter().all(|value| !self.holds(value) || other.holds(value))
    }
}

fn combinations(leaf: impl Strategy<Value = Model> + 'static) -> impl Strategy<Value = Model> {
    leaf.prop_recursive(3, 8, 2, |inner| {
        let two = || (inner.clone(), inner.clone()).prop_map(Box::new);
        let not = inner.clone().prop_map(|it| Model::Not(Box::new(it)));
        prop_oneof![two().prop_map(Model::Or), two().prop_map(Model::And), not]
    })
}

fn flat() -> impl Strategy<Value = Model> {
    let kinds = [Kinds::ANY, Kinds::FALSE, Kinds::BOOLEAN, Kinds::SYMBOL, Kinds::NULL, Kinds::PAIR];
    let bound = || prop::option::of(0..3_i128);
    combinations(prop_oneof![
        prop::sample::select(kinds.to_vec()).prop_map(Model::Kinds),
        (bound(), bound()).prop_map(|(least, most)| Model::Integers(least, most)),
        prop::sample::select(vec![Signs::POSITIVE, Signs::NONPOSITIVE, Signs::ZERO, Signs::ALL])
            .prop_map(Model::Floats),
        prop::sample::select(vec!["a", "b"]).prop_map(Model::Symbol),
    ])
}

fn product() -> impl Strategy<Value = Model> {
    (flat(), flat()).prop_map(|it| Model::Pair(Box::new(it)))
}

fn list() -> impl Strategy<Value = Model> {
    flat().prop_map(|it| Model::Listof(Box::new(it)))
}

fn without_lists() -> impl Strategy<Value = Model> {
    combinations(prop_oneof![flat(), product()])
}

fn any_type() -> impl Strategy<Value = Model> {
    combinations(prop_oneof![flat(), product(), list()])
}

fn cases() -> impl Strategy<Value = Vec<(Model, Model)>> {
    prop::collection::vec((flat(), flat()), 1..4)
}

/// A function may map `x` to `y` unless some case covers `x` and not `y`.
fn may_map(cases: &[(Model, Model)], x: &Value, y: &Value) -> bool {
    cases.iter().all(|case| !case.0.holds(x) || case.1.holds(y))
}

fn function(cases: &[(Model, Model)]) -> Type {
    Type::function(cases.iter().map(|it| Signature::plain(vec![it.0.ty()], it.1.ty())).collect())
}

proptest! {
    #[test]
    fn a_type_has_the_values_of_its_model(model in any_type()) {
        let ty = model.ty();
        for value in UNIVERSE.iter().chain(&*LISTS) {
            prop_assert_eq!(value.is_in(&ty), model.holds(value), "{:?}", value);
            prop_assert!(!model.holds(value) || ty.kinds().meets(value.kind()));
        }
    }

    #[test]
    fn subtyping_is_inclusion(a in without_lists(), b in without_lists()) {
        prop_assert_eq!(a.ty().is_subtype_of(&b.ty()), a.is_within(&b, &UNIVERSE));
    }

    /// No finite universe tells all list types apart, so only one direction can be tested.
    #[test]
    fn a_subtype_has_no_other_lists(a in any_type(), b in any_type()) {
        let included = a.is_within(&b, &UNIVERSE) && a.is_within(&b, &LISTS);
        prop_assert!(included || !a.ty().is_subtype_of(&b.ty()));
    }

    /// A list with one member outside each of two types is in neither.
    #[test]
    fn lists_are_compared_by_their_members(a in list(), b in list(), c in list()) {
        let union = Model::Or(Box::new((b, c)));
        prop_assert_eq!(a.ty().is_subtype_of(&union.ty()), a.is_within(&union, &LISTS));
    }

    /// A function may fail on an argument that no case covers.
    #[test]
    fn arrows_are_compared_by_what_they_may_map(ours in cases(), theirs in cases()) {
        let covers = |cases: &[(Model, Model)], x| cases.iter().any(|case| case.0.holds(x));
        let included = FLAT.iter().filter(|x| covers(&theirs, x)).all(|x| {
            covers(&ours, x) && FLAT.iter().all(|y| !may_map(&ours, x, y) || may_map(&theirs, x, y))
        });
        prop_assert_eq!(function(&ours).is_subtype_of(&function(&theirs)), included);
    }

    #[test]
    fn application_and_its_inverse_are_exact(cases in cases(), asked in flat()) {
        let ranges: Vec<Type> = cases.iter().map(|case| case.1.ty()).collect();
        let arrows: Vec<_> = cases.iter().map(|case| case.0.ty()).zip(&ranges).collect();
        let overloads = Overloads::of(&arrows).expect("three cases make at most eight regions");
        let (results, arguments) = (overloads.apply(&asked.ty()), overloads.invert(&asked.ty()));
        let others = || FLAT.iter().filter(|other| asked.holds(other));
        for value in FLAT.iter() {
            prop_assert_eq!(value.is_in(&results), others().any(|x| may_map(&cases, x, value)));
            prop_assert_eq!(value.is_in(&arguments), others().any(|y| may_map(&cases, value, y)));
        }
    }
}

#[test]
fn written_types_are_related_as_sets() {
    let mut parser = Parser::new(Author::Library);
    let mut parse = |text| parser.parse(&fencepost_expander::read_type(text).expect("one datum"));
    for (smaller, larger, equal) in [
        ("(U Zero Positive-Byte)", "Byte", true),
        ("(U Negative-Integer Natural)", "Integer", true),
        ("(U Negative-Real Real-Zero Positive-Real)", "Real", true),
        ("(∩ Nonnegative-Real Fixnum)", "Nonnegative-Fixnum", true),
        ("Positive-Flonum", "Nonnegative-Real", false),
        ("(U (Pairof Byte True) (Pairof Byte False))", "(Pairof Byte Boolean)", true),
        ("(U Null (Pairof Byte (Listof Byte)))", "(Listof Byte)", true),
        ("(List Byte Byte)", "(Listof Index)", false),
        ("(case-> (-> True One) (-> False Zero))", "(-> Boolean Byte)", false),
        ("(Vector Byte Byte)", "(Vectorof Byte)", false),
        ("(Immutable-Vectorof Byte)", "(Vectorof Index)", false),
        ("(∩ (Vector Any) (Vector Any Any))", "Nothing", true),
        ("(Refine [i : Byte] (< i 9))", "Index", false),
    ] {
        let (a, b) = (parse(smaller), parse(larger));
        assert!(a.is_subtype_of(&b), "{smaller} is within {larger}");
        assert_eq!(b.is_subtype_of(&a), equal, "{larger} against {smaller}");
    }
    for (a, b) in [("(Vectorof Byte)", "(Vectorof Index)"), ("Keyword", "Path")] {
        assert!(!parse(a).is_subtype_of(&parse(b)), "{a} is not within {b}");
    }
}
