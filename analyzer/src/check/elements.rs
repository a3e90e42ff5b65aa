//! Reading an element of a vector, a list or a sequence. Each read is a new object: only the
//! holder's type, or its being a constant, says anything of it.

use super::call::Arguments;
use super::lists::LONGEST_LIST;
use super::membership::Ask;
use super::projections::Projection;
use super::typed::{Resolved, Typed};
use super::{Measure, Obj, Run, Shape};
use crate::Reason;
use crate::types::{Atom, Comparison, Kinds, Range, Type};
use fencepost_expander::program::{Literal, ModuleId, Number};
use fencepost_theories::{Linear, Prop};

/// Of a holder behind more joins than this, nothing is said.
const DEEPEST_JOIN: u32 = 3;

impl<'p> Run<'p> {
    pub(super) fn element(&mut self, holder: Obj, index: Option<Obj>) -> Obj {
        self.element_within(holder, index, DEEPEST_JOIN)
    }

    /// A member of a list, which shows that it has one.
    pub(super) fn member_of(&mut self, list: Obj) -> Obj {
        self.member_of_pair(list, DEEPEST_JOIN)
    }

    /// An element of a vector, which shows that it has one.
    pub(super) fn vector_element(&mut self, vector: Obj) -> Obj {
        let has_one = self.is_position(&Linear::constant(0), vector);
        self.assume(has_one);
        self.element(vector, None)
    }

    pub(super) fn member_of_pair(&mut self, list: Obj, depth: u32) -> Obj {
        let is_pair = self.may_be(list, Kinds::PAIR);
        self.assume(is_pair);
        self.element_within(list, None, depth)
    }

    fn element_within(&mut self, holder: Obj, index: Option<Obj>, depth: u32) -> Obj {
        let holder = self.underlying(holder);
        let position =
            index.filter(|&it| self.is_integer(it)).and_then(|it| self.number(it).as_constant());
        let position = position.and_then(|position| usize::try_from(position).ok());
        let mut types = self.objects[holder].types.clone();
        let known = match self.objects[holder].shape.clone() {
            _ if self.kinds(holder) == Kinds::NULL => Some(self.any_of(Vec::new())),
            Shape::Literal(Literal::Vector(items) | Literal::List(items)) => {
                match position.and_then(|position| items.get(position)) {
                    Some(item) => Some(self.literal(item)),
                    None => self.one_of_literals(items.iter()),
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
            Shape::Drawn(lists) if depth > 0 => Some(self.drawn_member(holder, &lists, depth - 1)),
            Shape::Mapped(list, function) => self.mapped_member(list, function),
            Shape::Join(selector, arms) if depth > 0 => {
                self.of_each_arm(selector, &arms, Kinds::ANY, |run, arm| {
                    run.element_within(arm, index, depth - 1)
                })
            }
            _ => self.member_by_parametricity(&mut types),
        };
        let value = known.unwrap_or_else(|| self.fresh(Kinds::ANY, Reason::StoredValue));
        if known.is_none() && self.kinds(holder).meets(Kinds::PAIR) {
            self.note_projection(holder, Projection::Member, value);
        }
        for (condition, typed) in types {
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
        if self.kinds(holder).meets(Kinds::VECTOR) {
            self.note_read(holder, index, value);
        }
        self.assume_claims(holder, value, position);
        value
    }

    /// A member of a `(Listof A)` that a polymorphic function returned. Takes that type out.
    fn member_by_parametricity(&mut self, types: &mut Vec<(Prop, Typed<'p, Atom>)>) -> Option<Obj> {
        let &(Prop::TRUE, typed @ Typed { ty: Atom::Listof(member), .. }) = types.first()? else {
            return None;
        };
        let Resolved::Sources(sources) = self.unfold(typed.with(member)) else { return None };
        types.remove(0);
        Some(self.one_of_sources(&sources))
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

    /// Many numbers or texts are known by their range, and a few of anything else one by one.
    pub(super) fn one_of_literals(
        &mut self,
        items: impl ExactSizeIterator<Item = &'p Literal> + Clone,
    ) -> Option<Obj> {
        let is_compound = |it: &Literal| matches!(it, Literal::Pair(_) | Literal::List(_));
        if items.len() <= LONGEST_LIST && (self.judges_claims() || items.clone().any(is_compound)) {
            let options = items.map(|item| (self.literal(item), Prop::TRUE)).collect();
            return Some(self.any_of(options));
        }
        let (kinds, measure) = match items.clone().next()? {
            Literal::Number(_) => (Kinds::INTEGER, Measure::Number),
            Literal::Vector(_) => (Kinds::VECTOR, Measure::Length),
            Literal::String { .. } => (Kinds::STRING, Measure::Length),
            Literal::Bytes(_) => (Kinds::BYTES, Measure::Length),
            _ => return None,
        };
        let measured = items.map(|item| match (item, kinds) {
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
        if self.kinds(list).meets(Kinds::PAIR) {
            options.push(self.aside(|run| run.member_of_pair(list, depth)));
        }
        Some(self.any_of(options))
    }

    /// An element of what `filter` returned: the test, when it ran, was true of it.
    fn accepted_member(&mut self, list: Obj, test: Obj, depth: u32) -> Obj {
        let value = self.member_of_pair(list, depth);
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
        self.forget_state();
        let at = self.top_level(self.here.map_or(ModuleId(0), |site| site.module), true);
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
        let value = self.element_of_sequence(sequence);
        self.assume_key_of_sequence(sequence, value);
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
