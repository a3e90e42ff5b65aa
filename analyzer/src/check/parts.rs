//! Paths into values that never change: pairs, immutable fields and multiple values.

use super::lists::LONGEST_LIST;
use super::membership::Ask;
use super::projections::Projection;
use super::typed::Typed;
use super::{Name, Obj, Run, Shape};
use crate::Reason;
use crate::types::{Atom, Kinds};
use fencepost_expander::program::{Literal, StructId};
use fencepost_theories::{Choice, Prop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Car,
    Cdr,
    Value(u32),
    Field(StructId, u32),
}

#[derive(Clone, Copy)]
pub struct Known {
    pub value: Obj,
    /// What holds of it whenever it has been read.
    pub facts: Prop,
    /// How many of the whole's types those facts cover.
    pub types_applied: usize,
}

impl<'p> Run<'p> {
    /// A part of a value that is known to have it. Reading it twice gives the same object.
    pub(super) fn part(&mut self, whole: Obj, part: Part) -> Obj {
        let whole = self.underlying(whole);
        match (&self.objects[whole].shape, part) {
            (&Shape::Pair(car, _), Part::Car) => return car,
            (&Shape::Pair(_, cdr), Part::Cdr) => return cdr,
            (Shape::Values(values), Part::Value(index)) if (index as usize) < values.len() => {
                return values[index as usize];
            }
            _ => {}
        }
        let cached = self.objects.parts.get(&(whole, part)).copied();
        let (mut known, newborn) = match cached {
            Some(known) => (known, false),
            None => {
                let ((value, newborn), facts) = self.aside(|run| run.new_part(whole, part));
                (Known { value, facts, types_applied: 0 }, newborn)
            }
        };
        // Entered first, since a field's type may name another field whose type names this one.
        let types = self.objects[whole].types[known.types_applied..].to_vec();
        known.types_applied += types.len();
        self.objects.parts.insert((whole, part), known);
        let ((), more) = self.aside(|run| {
            if let (Part::Field(id, field), true) = (part, newborn) {
                run.give_field_its_type(known.value, whole, id, field);
            }
            for (condition, typed) in types {
                run.type_part(known.value, part, condition, typed, newborn);
            }
        });
        known.facts = self.logic.and(&[known.facts, more]);
        self.objects.parts.insert((whole, part), known);
        self.assume(known.facts);
        if part == Part::Car {
            self.assume_claims(whole, known.value, None);
        }
        known.value
    }

    /// Takes a value to have a type wherever the condition holds.
    pub(super) fn assume_if(
        &mut self,
        condition: Prop,
        value: Obj,
        typed: Typed<'p>,
        newborn: bool,
    ) {
        if newborn && condition == Prop::TRUE {
            return self.born_as(value, &[typed]);
        }
        let has = self.membership(value, typed, Ask::Has);
        let fact = self.logic.implies(condition, has);
        self.learn(Reason::Type, fact);
    }

    /// The part, and whether it is an object that nothing has seen.
    fn new_part(&mut self, whole: Obj, part: Part) -> (Obj, bool) {
        match (self.objects[whole].shape.clone(), part) {
            (Shape::Join(selector, arms), _) => {
                let kinds = match part {
                    Part::Car | Part::Cdr => Kinds::PAIR,
                    Part::Field(..) => Kinds::INSTANCE,
                    Part::Value(_) => Kinds::ANY,
                };
                if let Some(value) =
                    self.of_each_arm(selector, &arms, kinds, |run, arm| run.part(arm, part))
                {
                    return (value, false);
                }
            }
            (Shape::Mapped(..) | Shape::Filtered(..) | Shape::Drawn(_), Part::Car) => {
                return (self.member_of(whole), false);
            }
            (Shape::Literal(Literal::List(items)), Part::Car) => {
                return (self.literal(&items[0]), false);
            }
            (Shape::Literal(Literal::List(items)), Part::Cdr) if items.len() <= LONGEST_LIST => {
                let rest: Vec<Obj> = items[1..].iter().map(|item| self.literal(item)).collect();
                return (self.list(&rest), false);
            }
            (Shape::Literal(Literal::Pair(pair)), Part::Car) => {
                return (self.literal(&pair.0), false);
            }
            (Shape::Literal(Literal::Pair(pair)), Part::Cdr) => {
                return (self.literal(&pair.1), false);
            }
            _ => {}
        }
        let value = self.derived(Kinds::ANY, &[whole]);
        let named = self.objects[whole].name.is_some() && !matches!(part, Part::Value(_));
        let object = &mut self.objects[value];
        object.name = named.then_some(Name::Part(whole, part));
        match part {
            Part::Value(_) => {}
            Part::Field(..) => object.blame = object.blame.max(Reason::StructField),
            Part::Car => object.blame = object.blame.max(Reason::StoredValue),
            Part::Cdr => {
                object.blame = object.blame.max(Reason::StoredValue);
                object.shape = Shape::Tail(whole);
            }
        }
        match part {
            Part::Field(..) => {}
            Part::Car => self.note_projection(whole, Projection::Member, value),
            _ => self.note_projection(whole, Projection::Part(part), value),
        }
        (value, true)
    }

    /// Reads from whichever arm was taken. Arms of other kinds were not, since the read returned.
    pub(super) fn of_each_arm(
        &mut self,
        selector: Choice,
        arms: &[Obj],
        kinds: Kinds,
        mut read: impl FnMut(&mut Self, Obj) -> Obj,
    ) -> Option<Obj> {
        let mut values = Vec::with_capacity(arms.len());
        for (index, &arm) in arms.iter().enumerate() {
            let chosen = self.logic.member(selector, 1 << index);
            let read = self.kinds(arm).meets(kinds).then(|| self.aside(|run| read(run, arm)));
            let fact = self.logic.implies(chosen, read.map_or(Prop::FALSE, |it| it.1));
            self.assume(fact);
            values.push(read.map(|it| it.0));
        }
        let any = values.iter().flatten().copied().next()?;
        Some(self.selected(selector, values.into_iter().map(|it| it.unwrap_or(any)).collect()))
    }

    /// Takes a part to have what the whole's type says of it, wherever the condition holds.
    fn type_part(
        &mut self,
        value: Obj,
        part: Part,
        condition: Prop,
        whole: Typed<'p, Atom>,
        newborn: bool,
    ) {
        if let (Atom::Listof(_), Part::Cdr) = (whole.ty, part) {
            let certain = newborn && condition == Prop::TRUE;
            if certain {
                self.narrow_newborn(value, Kinds::LIST);
            }
            let has =
                self.has_structure(value, whole, if certain { Ask::BornWith } else { Ask::Has });
            let fact = self.logic.implies(condition, has);
            self.learn(if certain { whole.evidence } else { Reason::Type }, fact);
        } else if let Some(typed) = self.type_of_part(whole, part) {
            self.assume_if(condition, value, typed, newborn);
        }
    }

    /// What a type that a pair is found to have says of the halves that are in hand already.
    pub(super) fn type_known_halves(&mut self, pair: Obj, typed: Typed<'p, Atom>) -> Prop {
        let pair = self.underlying(pair);
        let halves = match self.objects[pair].shape {
            Shape::Pair(car, cdr) => [Some(car), Some(cdr)],
            _ => [Part::Car, Part::Cdr].map(|it| Some(self.objects.parts.get(&(pair, it))?.value)),
        };
        let ((), facts) = self.aside(|run| {
            for (part, half) in [Part::Car, Part::Cdr].into_iter().zip(halves) {
                let Some(half) = half else { continue };
                run.visit(|run| run.type_part(half, part, Prop::TRUE, typed, false));
            }
        });
        self.if_all(&[pair], Kinds::PAIR, facts)
    }

    fn type_of_part(&mut self, whole: Typed<'p, Atom>, part: Part) -> Option<Typed<'p>> {
        match (whole.ty, part) {
            (Atom::Pair(halves), Part::Car) => Some(whole.with(&halves[0])),
            (Atom::Pair(halves), Part::Cdr) => Some(whole.with(&halves[1])),
            (Atom::Listof(element), Part::Car) => Some(whole.with(element)),
            (Atom::Struct(_, id, arguments), Part::Field(owner, field)) if *id == owner => {
                let names = &self.survey.program.structure(owner).type_parameters;
                let ty = self.survey.type_of_field(owner, field)?;
                let declared = Typed::new(ty, self.empty_frame());
                (names.iter().any(|&name| ty.mentions(name)))
                    .then(|| self.scopes.apply(declared, names, arguments, whole.sealed()))
            }
            _ => None,
        }
    }

    pub(super) fn cons(&mut self, car: Obj, cdr: Obj) -> Obj {
        self.escape(car);
        self.escape(cdr);
        self.shaped(Kinds::PAIR, Shape::Pair(car, cdr))
    }

    pub(super) fn list(&mut self, values: &[Obj]) -> Obj {
        let empty = self.singleton(Kinds::NULL);
        values.iter().rfold(empty, |rest, &value| self.cons(value, rest))
    }

    pub(super) fn values(&mut self, values: &[Obj]) -> Obj {
        match values {
            [only] => *only,
            _ => self.shaped(Kinds::ANY, Shape::Values(values.into())),
        }
    }
}
