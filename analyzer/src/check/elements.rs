//! Reading an element of a vector, a list or a sequence. Each read is a new object: only the
//! holder's type, or its being a constant, says anything of it.

use super::call::Arguments;
use super::membership::Ask;
use super::typed::Typed;
use super::{Measure, Obj, Run, Shape};
use crate::Reason;
use crate::types::{Atom, Comparison, Kinds, Range, Type};
use fencepost_expander::program::{Literal, Number};
use fencepost_theories::{Linear, Prop};

/// Of a list built from more pairs than this, or a holder behind more joins, nothing is said.
const LONGEST_LIST: usize = 24;
const DEEPEST_JOIN: u32 = 3;

impl<'p> Run<'p> {
    pub(super) fn element(&mut self, holder: Obj, index: Option<Obj>) -> Obj {
        self.element_within(holder, index, DEEPEST_JOIN)
    }

    fn element_within(&mut self, holder: Obj, index: Option<Obj>, depth: u32) -> Obj {
        let holder = self.underlying(holder);
        let position =
            index.filter(|&it| self.is_integer(it)).and_then(|it| self.number(it).as_constant());
        let position = position.and_then(|position| usize::try_from(position).ok());
        let known = match self.objects[holder].shape.clone() {
            Shape::Literal(Literal::Vector(items) | Literal::List(items)) => {
                match position.and_then(|position| items.get(position)) {
                    Some(item) => Some(self.literal(item)),
                    None => self.one_of_literals(items),
                }
            }
            Shape::Literal(Literal::Bytes(bytes)) => self.one_of_numbers(
                Kinds::INTEGER,
                Measure::Number,
                bytes.iter().map(|&it| Some(it.into())),
            ),
            Shape::Pair(..) if depth > 0 => self.member_of_list(holder, depth - 1),
            Shape::Filtered(list, test) if depth > 0 => {
                Some(self.accepted_member(list, test, depth - 1))
            }
            Shape::Mapped(list, function) => self.mapped_member(list, function),
            Shape::Join(selector, arms) if depth > 0 => {
                self.of_each_arm(selector, &arms, Kinds::ANY, |run, arm| {
                    run.element_within(arm, index, depth - 1)
                })
            }
            _ => None,
        };
        let value = known.unwrap_or_else(|| self.fresh(Kinds::ANY, Reason::StoredValue));
        for (condition, typed) in self.objects[holder].types.clone() {
            match typed.ty {
                Atom::Listof(element) => {
                    self.assume_if(condition, value, typed.with(element), known.is_none())
                }
                Atom::Holder(_, element) => {
                    self.assume_if(condition, value, typed.with(element).sealed(), known.is_none());
                }
                Atom::Vector(_, elements) => {
                    match position.and_then(|position| elements.get(position)) {
                        Some(ty) => self.assume_if(
                            condition,
                            value,
                            typed.with(ty).sealed(),
                            known.is_none(),
                        ),
                        None => {
                            self.assume_one_of(condition, value, typed.sealed(), elements, index)
                        }
                    }
                }
                _ => {}
            }
        }
        self.note_read(holder, index, value);
        self.assume_claims(holder, value, position);
        value
    }

    fn assume_one_of(
        &mut self,
        condition: Prop,
        value: Obj,
        vector: Typed<'p, Atom>,
        types: &'p [Type],
        index: Option<Obj>,
    ) {
        let index = index.map(|index| self.number(index));
        let mut cases = vec![!condition];
        for (position, ty) in types.iter().enumerate() {
            let position = Linear::constant(position as i128);
            let here = index.as_ref().map_or(Prop::TRUE, |index| self.logic.eq(index, &position));
            let has = self.membership(value, vector.with(ty), Ask::Has);
            cases.push(self.logic.and(&[here, has]));
        }
        let fact = self.logic.or(&cases);
        self.learn(Reason::Type, fact);
    }

    fn one_of_literals(&mut self, items: &[Literal]) -> Option<Obj> {
        let (kinds, measure) = match items.first()? {
            Literal::Number(_) => (Kinds::INTEGER, Measure::Number),
            Literal::Vector(_) => (Kinds::VECTOR, Measure::Length),
            Literal::String { .. } => (Kinds::STRING, Measure::Length),
            Literal::Bytes(_) => (Kinds::BYTES, Measure::Length),
            _ => return None,
        };
        let measured = items.iter().map(|item| match (item, kinds) {
            (Literal::Number(Number::Integer(value)), Kinds::INTEGER) => Some(i128::from(*value)),
            (Literal::Vector(inner), Kinds::VECTOR) => Some(inner.len() as i128),
            (Literal::String { length, .. }, Kinds::STRING) => Some(i128::from(*length)),
            (Literal::Bytes(bytes), Kinds::BYTES) => Some(bytes.len() as i128),
            _ => None,
        });
        self.one_of_numbers(kinds, measure, measured)
    }

    fn one_of_numbers(
        &mut self,
        kinds: Kinds,
        measure: Measure,
        numbers: impl Iterator<Item = Option<i128>>,
    ) -> Option<Obj> {
        let numbers: Vec<i128> = numbers.collect::<Option<_>>()?;
        let range =
            Range { least: Some(*numbers.iter().min()?), most: numbers.iter().copied().max() };
        let value = self.fresh(kinds, Reason::StoredValue);
        let term = self.measure(value, measure);
        let fact = self.between(&term, range);
        self.assume(fact);
        Some(value)
    }

    fn member_of_list(&mut self, mut list: Obj, depth: u32) -> Option<Obj> {
        let mut options = Vec::new();
        while let Shape::Pair(car, cdr) = self.objects[list].shape {
            if options.len() == LONGEST_LIST {
                return None;
            }
            options.push((car, Prop::TRUE));
            list = cdr;
        }
        if self.kinds(list) != Kinds::NULL {
            options.push(self.aside(|run| run.element_within(list, None, depth)));
        }
        Some(self.any_of(options))
    }

    /// An element of what `filter` returned: the test, when it ran, was true of it.
    fn accepted_member(&mut self, list: Obj, test: Obj, depth: u32) -> Obj {
        let value = self.element_within(list, None, depth);
        let accepted = self.earlier(|run, at| {
            let verdict = run.apply(test, &Arguments::of(&[value]), at)?;
            Some(run.may_be(verdict, !Kinds::FALSE))
        });
        self.learn(Reason::Summary, accepted);
        value
    }

    /// What is known from a call that was made at some earlier time and gave this outcome.
    pub(super) fn earlier(
        &mut self,
        call: impl FnOnce(&mut Self, super::expr::At<'p>) -> Option<Prop>,
    ) -> Prop {
        let before = self.state.clone();
        self.forget_cells();
        let at = self.top_level(fencepost_expander::program::ModuleId(0), true);
        let outcome = call(self, at).map_or(Prop::FALSE, |outcome| {
            self.assume(outcome);
            self.learnt_since(before.path)
        });
        self.state = before;
        outcome
    }

    /// Whether a sequence has an element at a position that counts from 0.
    pub(super) fn sequence_more(&mut self, sequence: Obj, position: Obj) -> Obj {
        let countable = Kinds::INTEGER | Kinds::LIST | Kinds::CONTAINER;
        if !self.kinds(sequence).within(countable) {
            self.forget_cells();
        }
        let (mut then, mut otherwise) = (Vec::new(), Vec::new());
        for measure in Measure::ALL {
            let kinds = measure.applies_to() & countable;
            if self.kinds(sequence).meets(kinds) {
                let size = self.measured(sequence, measure);
                let (more, done) = self.chain(Comparison::Less, &[position, size]);
                then.push(self.if_all(&[sequence], kinds, more));
                otherwise.push(self.if_all(&[sequence], kinds, done));
            }
        }
        let (then, otherwise) = (self.logic.and(&then), self.logic.and(&otherwise));
        self.test(then, otherwise)
    }

    pub(super) fn sequence_ref(&mut self, sequence: Obj, position: Obj) -> Obj {
        let kinds = self.kinds(sequence);
        if kinds.within(Kinds::INTEGER) {
            return position;
        }
        if !kinds.within(Kinds::INTEGER | Kinds::LIST | Kinds::CONTAINER) {
            self.forget_cells();
        }
        self.run_handlers(&[sequence]);
        let value = self.element(sequence, None);
        if kinds.meets(Kinds::INTEGER) {
            let counts = self.same_value(value, position);
            let fact = self.if_all(&[sequence], Kinds::INTEGER, counts);
            self.assume(fact);
        }
        if kinds.meets(Kinds::BYTES) {
            let byte = self.within(value, Range { least: Some(0), most: Some(255) });
            let fact = self.if_all(&[sequence], Kinds::BYTES, byte);
            self.assume(fact);
        }
        value
    }
}
