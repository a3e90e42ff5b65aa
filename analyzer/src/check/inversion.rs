//! Calls by a `case->` type. Every case whose domain holds the arguments holds of the result, so
//! the arguments bound the result, and what a test later shows of the result bounds the arguments.

use super::signature::Function;
use super::typed::{Resolved, Typed};
use super::{Obj, Part, Run};
use crate::Reason;
use crate::types::{Kinds, Overloads, Set, Signature, Type};
use fencepost_theories::Prop;

/// Limits that keep the diagrams small: cases, arguments, constructors around a part of a type,
/// and the pair types in all the cases together.
const MOST_CASES: usize = 12;
const MOST_ARGUMENTS: usize = 3;
const DEEPEST_SET: u32 = 5;
const MOST_PAIRS: u32 = 6;

/// Which way to err where a type is not exactly a [`Set`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Inside,
    Around,
}

/// Several arguments are one value, of nested pairs.
fn tuple(sets: Vec<Set>) -> Option<Set> {
    sets.into_iter().rev().reduce(|rest, first| Set::pair(first, rest))
}

impl<'p> Run<'p> {
    /// Relates the arguments to a result that nothing has seen yet.
    pub(super) fn apply_overloads(
        &mut self,
        function: Function<'p>,
        cases: &[&'p Signature],
        arguments: &[Obj],
        result: Obj,
    ) -> Option<()> {
        (cases.len() <= MOST_CASES && arguments.len() <= MOST_ARGUMENTS).then_some(())?;
        let (mut sets, mut pairs) = (Vec::new(), MOST_PAIRS);
        for case in cases.iter().filter(|case| case.precondition.is_none()) {
            let mut set = |ty, side| {
                self.set_of(function.scope.with(ty).sealed(), side, DEEPEST_SET, &mut pairs)
            };
            let domain = (0..arguments.len()).map(|at| Some(set(case.type_at(at)?, Side::Inside)));
            sets.push((tuple(domain.collect::<Option<_>>()?)?, set(&case.result, Side::Around)));
        }
        let overloads = Overloads::of(&sets)?;
        let given = tuple(arguments.iter().map(|&it| Set::of_kinds(self.kinds(it))).collect())?;
        let possible = overloads.apply(&given);
        self.narrow_newborn(result, possible.kinds());
        let mut facts = vec![self.may_be_in(&[result], &possible)];
        let mut outcomes: Vec<Set> = sets.iter().map(|case| case.1.complement()).collect();
        outcomes.sort();
        outcomes.dedup();
        for outcome in outcomes {
            let cases = [
                self.may_be_in(&[result], &outcome.complement()),
                self.may_be_in(arguments, &overloads.invert(&outcome)),
            ];
            facts.push(self.logic.or(&cases));
        }
        let facts = self.logic.and(&facts);
        self.learn(Reason::Type, facts);
        Some(())
    }

    fn set_of(&mut self, typed: Typed<'p>, side: Side, depth: u32, pairs: &mut u32) -> Set {
        let set = self.visit(|run| match (run.resolve(typed), depth.checked_sub(1)) {
            (Resolved::Type(typed), Some(depth)) => {
                Some(run.set_of_resolved(typed, side, depth, pairs))
            }
            _ => None,
        });
        set.flatten().unwrap_or_else(if side == Side::Around {
            Set::anything
        } else {
            Set::nothing
        })
    }

    fn set_of_resolved(
        &mut self,
        typed: Typed<'p>,
        side: Side,
        depth: u32,
        pairs: &mut u32,
    ) -> Set {
        match typed.ty {
            Type::Kinds(kinds) => Set::of_kinds(*kinds),
            Type::Integers(range) => Set::integers(*range),
            Type::Symbol(name) => Set::symbol(*name),
            Type::Union(types) => types.iter().fold(Set::nothing(), |all, ty| {
                all.union(&self.set_of(typed.with(ty), side, depth, pairs))
            }),
            Type::Intersection(types) => types.iter().fold(Set::anything(), |all, ty| {
                all.intersection(&self.set_of(typed.with(ty), side, depth, pairs))
            }),
            Type::Pair(halves) if *pairs > 0 => {
                *pairs -= 1;
                let [car, cdr] =
                    [0, 1].map(|at| self.set_of(typed.with(&halves[at]), side, depth, pairs));
                Set::pair(car, cdr)
            }
            _ if side == Side::Around => Set::of_kinds(self.kinds_of(typed)),
            Type::Listof(_) => Set::of_kinds(Kinds::NULL),
            _ => Set::nothing(),
        }
    }

    /// What must hold if the values, as a tuple, are in the set.
    fn may_be_in(&mut self, values: &[Obj], set: &Set) -> Prop {
        let [first, rest @ ..] = values else { return Prop::TRUE };
        let mut cases = if rest.is_empty() { self.may_be_atom_in(*first, set) } else { Vec::new() };
        for (car, cdr) in set.products() {
            let facts = if !rest.is_empty() {
                vec![self.may_be_in(&[*first], &car), self.may_be_in(rest, &cdr)]
            } else if self.kinds(*first).meets(Kinds::PAIR) {
                let mut facts = vec![self.may_be(*first, Kinds::PAIR)];
                for (part, set) in [(Part::Car, car), (Part::Cdr, cdr)] {
                    if !Set::anything().is_subtype_of(&set) {
                        let (half, read) = self.aside(|run| run.part(*first, part));
                        facts.extend([read, self.may_be_in(&[half], &set)]);
                    }
                }
                facts
            } else {
                continue;
            };
            cases.push(self.logic.and(&facts));
        }
        self.logic.or(&cases)
    }

    fn may_be_atom_in(&mut self, value: Obj, set: &Set) -> Vec<Prop> {
        let mut cases = vec![self.may_be(value, set.atoms.whole_kinds)];
        cases.extend(set.atoms.ranges().into_iter().map(|range| self.within(value, range)));
        let symbols: Vec<Obj> =
            set.atoms.exceptions.iter().map(|&it| self.symbol(it.into())).collect();
        if set.atoms.most_symbols {
            let mut facts = vec![self.may_be(value, Kinds::SYMBOL)];
            facts.extend(symbols.into_iter().map(|it| self.differs_from_constant(value, it)));
            cases.push(self.logic.and(&facts));
        } else {
            cases.extend(symbols.into_iter().map(|symbol| self.same_value(value, symbol)));
        }
        cases
    }
}
