//! Holds the sets against a plain model: a type is a predicate, over a universe with a value for
//! every difference that the generated types can tell.

use super::{Overloads, Set};
use crate::types::{Kinds, Range};
use proptest::prelude::*;
use std::sync::LazyLock;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Integer(i128),
    Symbol(&'static str),
    Of(Kinds),
    Pair(Box<(Value, Value)>),
}

#[derive(Clone, Debug)]
enum Model {
    Kinds(Kinds),
    Integers(Option<i128>, Option<i128>),
    Symbol(&'static str),
    Pair(Box<(Model, Model)>),
    Or(Box<(Model, Model)>),
    And(Box<(Model, Model)>),
    Not(Box<Model>),
}

static UNIVERSE: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let pair = |car: &Value, cdr: &Value| Value::Pair(Box::new((car.clone(), cdr.clone())));
    let mut halves: Vec<Value> = (-1..=3).map(Value::Integer).collect();
    halves.extend(["a", "b", "other"].map(Value::Symbol));
    halves.extend([Kinds::FALSE, Kinds::TRUE, Kinds::STRING].map(Value::Of));
    let atoms = halves.clone();
    halves.push(pair(&atoms[0], &atoms[0]));
    let pairs = halves.iter().flat_map(|car| halves.iter().map(|cdr| pair(car, cdr)));
    atoms.into_iter().chain(pairs).collect()
});

impl Value {
    fn kind(&self) -> Kinds {
        match self {
            Self::Integer(_) => Kinds::INTEGER,
            Self::Symbol(_) => Kinds::SYMBOL,
            Self::Of(kind) => *kind,
            Self::Pair(_) => Kinds::PAIR,
        }
    }

    fn is_in(&self, set: &Set) -> bool {
        let holds =
            |range: &Range, it| range.least <= Some(it) && range.most.is_none_or(|m| it <= m);
        match self {
            Self::Integer(integer) => set.atoms.ranges().iter().any(|it| holds(it, *integer)),
            Self::Symbol(name) => set.atoms.has_symbol(name),
            Self::Of(kind) => set.atoms.whole_kinds.meets(*kind),
            Self::Pair(it) => set.products().iter().any(|(a, d)| it.0.is_in(a) && it.1.is_in(d)),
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
            (Self::Symbol(name), Value::Symbol(it)) => name == it,
            (Self::Pair(types), Value::Pair(it)) => types.0.holds(&it.0) && types.1.holds(&it.1),
            (Self::Or(types), _) => types.0.holds(value) || types.1.holds(value),
            (Self::And(types), _) => types.0.holds(value) && types.1.holds(value),
            (Self::Not(inner), _) => !inner.holds(value),
            _ => false,
        }
    }

    fn set(&self) -> Set {
        match self {
            Self::Kinds(kinds) => Set::of_kinds(*kinds),
            &Self::Integers(least, most) => Set::integers(Range { least, most }),
            Self::Symbol(name) => Set::symbol((*name).into()),
            Self::Pair(types) => Set::pair(types.0.set(), types.1.set()),
            Self::Or(types) => types.0.set().union(&types.1.set()),
            Self::And(types) => types.0.set().intersection(&types.1.set()),
            Self::Not(inner) => inner.set().complement(),
        }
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
    let kinds =
        [Kinds::ANY, Kinds::FALSE, Kinds::BOOLEAN, Kinds::INTEGER, Kinds::SYMBOL, Kinds::PAIR];
    let bound = || prop::option::of(0..3_i128);
    combinations(prop_oneof![
        prop::sample::select(kinds.to_vec()).prop_map(Model::Kinds),
        (bound(), bound()).prop_map(|(least, most)| Model::Integers(least, most)),
        prop::sample::select(vec!["a", "b"]).prop_map(Model::Symbol),
    ])
}

fn any_type() -> impl Strategy<Value = Model> {
    combinations(prop_oneof![flat(), (flat(), flat()).prop_map(|it| Model::Pair(Box::new(it)))])
}

proptest! {
    #[test]
    fn a_set_has_the_values_of_its_model(model in any_type()) {
        let set = model.set();
        for value in UNIVERSE.iter() {
            prop_assert_eq!(value.is_in(&set), model.holds(value), "{:?}", value);
        }
    }

    #[test]
    fn subtyping_is_inclusion(a in any_type(), b in any_type()) {
        let included = UNIVERSE.iter().all(|value| !a.holds(value) || b.holds(value));
        prop_assert_eq!(a.set().is_subtype_of(&b.set()), included);
    }

    /// A function may map `x` to `y` unless some case covers `x` and not `y`.
    #[test]
    fn application_and_its_inverse_are_exact(
        cases in prop::collection::vec((flat(), flat()), 0..4),
        asked in flat(),
    ) {
        let sets: Vec<_> = cases.iter().map(|case| (case.0.set(), case.1.set())).collect();
        let overloads = Overloads::of(&sets).expect("three cases make at most eight regions");
        let (results, arguments) = (overloads.apply(&asked.set()), overloads.invert(&asked.set()));
        let maps = |x, y| cases.iter().all(|case| !case.0.holds(x) || case.1.holds(y));
        let others = || UNIVERSE.iter().filter(|other| asked.holds(other));
        for value in UNIVERSE.iter() {
            prop_assert_eq!(value.is_in(&results), others().any(|x| maps(x, value)));
            prop_assert_eq!(value.is_in(&arguments), others().any(|y| maps(value, y)));
        }
    }
}
