//! Calls of Racket's own functions: by their signature, and by their rule if they have one.

use super::call::Arguments;
use super::expr::At;
use super::membership::Ask;
use super::typed::Typed;
use super::{Few, Measure, Obj, Part, Run, Shape};
use crate::Reason;
use crate::primitives::{Primitive, Rule, Traversal};
use crate::survey::Site;
use crate::types::{Atom, FIXNUM, Kinds, MAX_LENGTH, Operator, Range, Type};
use fencepost_expander::Symbol;
use fencepost_theories::{Linear, Prop};

impl<'p> Run<'p> {
    pub(super) fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        name: Symbol,
        target: Option<Site>,
        values: &[Obj],
        at: At<'p>,
    ) -> Option<Obj> {
        let arguments = Arguments::of(values);
        let typed = Typed::of_library(primitive.ty(), at.frame);
        let function = self.function_type(typed).map(|it| it.of_library());
        let case = function.and_then(|function| function.accepting(values.len()).next());
        let (Some(function), Some(case)) = (function, case) else {
            target
                .into_iter()
                .for_each(|site| self.oblige(site, super::Demand::Lost(Reason::WrongArguments)));
            let unknown = self.unknown_result();
            return self.call_unknown(unknown, &arguments);
        };
        // Without their checks, `in-range` and `in-naturals` take any argument.
        if name.starts_with("#%check-") && self.survey.program.module(at.module).unsafe_mode {
            return Some(self.singleton(Kinds::VOID));
        }
        if primitive.runs_code {
            self.forget_cells();
        } else if primitive.runs_handlers {
            self.run_handlers(if primitive.access().is_some() { &values[..1] } else { values });
        }
        self.depart_through_primitive(primitive, name, values);
        let result_type = typed.with(&case.result);
        if let Some(access) = primitive.access() {
            return Some(self.access(access, name, target, values, result_type, at));
        }
        let plain =
            !self.features.all_primitives && !primitive.enriched && case.when_true.is_none();
        if plain {
            return Some(self.by_plain_type(primitive, values, result_type));
        }
        let follows_list = values.len() == 2
            || !matches!(
                primitive.rule,
                Some(Rule::Map | Rule::Traverse(Traversal::All | Traversal::Any))
            );
        let Some(rule) = primitive.rule.filter(|_| follows_list) else {
            let call = |run: &mut Self| run.call_function(function, &arguments);
            let result = self.calling(name.as_str(), values, call)?;
            primitive.filling.into_iter().for_each(|it| self.note_filling(result, it, values));
            return Some(result);
        };
        let raises_on_overflow = case.argument_types().any(|ty| ty.as_range() == Some(FIXNUM));
        if primitive.unchecked
            || raises_on_overflow && self.survey.program.module(at.module).unsafe_mode
        {
            return self.unchecked(rule, values, at);
        }
        let (scope, values) = self.instantiate(function, case, &arguments);
        if matches!(rule, Rule::Filter | Rule::Map | Rule::Traverse(_)) {
            self.hand_over_arguments(function, case, scope, &values);
        }
        if let (Rule::Operator(Operator::Length, _), [container]) = (rule, &values[..]) {
            self.length_names.entry(self.underlying(*container)).or_insert(name);
        }
        let kinds = self.kinds_of(result_type);
        let result = self.by_rule(rule, &values, kinds, at)?;
        primitive.filling.into_iter().for_each(|it| self.note_filling(result, it, &values));
        if !matches!(rule, Rule::Operator(Operator::Length | Operator::Count, _)) {
            let typed = self.membership(result, scope.with(&case.result), Ask::Has);
            self.assume(typed);
        }
        Some(self.view(result, kinds))
    }

    /// What Typed Racket knows without refinements: a type, and that naturals give a natural.
    fn by_plain_type(
        &mut self,
        primitive: &Primitive,
        values: &[Obj],
        mut result: Typed<'p>,
    ) -> Obj {
        values.iter().for_each(|&value| self.escape(value));
        while let Some(Atom::Refine(refinement)) = result.ty.as_atom() {
            result = result.with(&refinement.base);
        }
        let result = match (result.ty, result.ty.as_atom()) {
            (Type::Leaf(_), _) | (_, Some(Atom::Opaque(..))) => {
                self.some(result, Reason::UnknownFunction)
            }
            _ => self.unknown_result(),
        };
        let keeps_naturals = matches!(primitive.rule, Some(Rule::Operator(operator, None)) if operator != Operator::Subtract);
        if keeps_naturals
            && !values.is_empty()
            && values.iter().all(|&value| self.is_integer(value))
        {
            self.narrow_newborn(result, Kinds::INTEGER);
            let naturals = Range { least: Some(0), most: None };
            let mut cases: Vec<Prop> =
                values.iter().map(|&value| self.outside(value, naturals)).collect();
            cases.push(self.within(result, naturals));
            let fact = self.logic.or(&cases);
            self.assume(fact);
        }
        result
    }

    fn by_rule(&mut self, rule: Rule, values: &[Obj], kinds: Kinds, at: At<'p>) -> Option<Obj> {
        let value = match (rule, values) {
            (Rule::Operator(operator, constant), _) => {
                let values = self.followed_by(values, constant);
                self.operate(operator, &values)
            }
            (Rule::Compare(comparison, constant), _) => {
                let values = self.followed_by(values, constant);
                let (then, otherwise) = self.chain(comparison, &values);
                Some(self.test(then, otherwise))
            }
            (Rule::UncheckedLength(kind), &[container]) => {
                Some(self.unchecked_length(container, kind, Prop::FALSE))
            }
            (Rule::BareLength, &[vector]) => {
                let wrapped = self.is_wrapped(vector);
                Some(self.unchecked_length(vector, Kinds::VECTOR, wrapped))
            }
            (Rule::Not, &[value]) => {
                let (then, otherwise) =
                    (self.may_be(value, Kinds::FALSE), self.may_be(value, !Kinds::FALSE));
                Some(self.test(then, otherwise))
            }
            (Rule::Same(sameness), &[a, b]) => Some(self.sameness_test(sameness, a, b)),
            (Rule::Identity, &[value]) => Some(value),
            (Rule::Values, _) => Some(self.values(values)),
            (Rule::CallWithValues, &[producer, consumer]) => {
                return self.call_with_values(producer, consumer, at);
            }
            (Rule::Apply, [callee, spread @ ..]) => return self.apply_to_list(*callee, spread, at),
            (Rule::Cons, &[car, cdr]) => Some(self.cons(car, cdr)),
            (Rule::List, _) => Some(self.list(values)),
            (Rule::Path { steps, cdrs }, &[pair]) => Some((0..steps).fold(pair, |pair, step| {
                let fact = self.may_be(pair, Kinds::PAIR);
                self.assume(fact);
                self.part(pair, if cdrs >> step & 1 == 1 { Part::Cdr } else { Part::Car })
            })),
            (Rule::Enumerate, _) => {
                values.iter().for_each(|&value| self.escape(value));
                Some(self.container(kinds, Linear::constant(values.len() as i128)))
            }
            (Rule::Append, _) => {
                let total = values
                    .iter()
                    .try_fold(Linear::constant(0), |sum, &it| sum.checked_add(&self.length(it)));
                let result = total.map(|total| self.container(kinds, total));
                result.inspect(|&result| self.note_appended(result, values))
            }
            (Rule::Element, [holder, ..]) => Some(self.element(*holder, None)),
            (Rule::Member, &[value, list]) => Some(self.member(value, list)),
            (Rule::Sequence, &[list]) => Some(self.shaped(Kinds::INSTANCE, Shape::Sequence(list))),
            (Rule::SequenceMore, &[sequence, position]) => {
                Some(self.sequence_more(self.walked(sequence), position))
            }
            (Rule::SequenceRef, &[sequence, position]) => {
                Some(self.sequence_ref(self.walked(sequence), position))
            }
            (Rule::Filter, &[test, list]) => {
                Some(self.shaped(Kinds::LIST, Shape::Filtered(list, test)))
            }
            (Rule::Map, &[function, list]) => {
                Some(self.shaped(Kinds::LIST, Shape::Mapped(list, function)))
            }
            (Rule::Traverse(how), _) => self.traverse(how, values),
            (Rule::Contract(combinator), _) => Some(self.combined_contract(combinator, values)),
            _ => self.by_numeric_rule(rule, values, kinds),
        };
        Some(value.unwrap_or_else(|| self.fresh(kinds, Reason::UnknownFunction)))
    }

    /// The value whose elements a sequence gives.
    fn walked(&self, sequence: Obj) -> Obj {
        if let Shape::Sequence(list) = self.objects[sequence].shape { list } else { sequence }
    }

    fn followed_by(&mut self, values: &[Obj], constant: Option<i128>) -> Few<Obj> {
        values.iter().copied().chain(constant.map(|constant| self.integer(constant))).collect()
    }

    fn container(&mut self, kinds: Kinds, length: Linear) -> Obj {
        let container = self.fresh(kinds, Reason::Unrelated);
        let possible = self.between(&length, Range { least: None, most: Some(MAX_LENGTH) });
        self.assume(possible);
        self.set_measure(container, Measure::Length, length);
        container
    }

    fn unchecked_length(&mut self, container: Obj, kind: Kinds, wrapped: Prop) -> Obj {
        let length = self.measured(container, Measure::Length);
        let wrong_kind = self.may_be(container, !kind);
        let undefined = self.logic.or(&[wrong_kind, wrapped]);
        self.unless_undefined(length, undefined)
    }

    /// An unchecked fixnum operation means what the checked one does only where that would return.
    fn unchecked(&mut self, rule: Rule, values: &[Obj], at: At<'p>) -> Option<Obj> {
        let mut undefined: Vec<Prop> =
            values.iter().map(|&value| self.outside(value, FIXNUM)).collect();
        let integers: Vec<Obj> =
            values.iter().map(|&value| self.view(value, Kinds::INTEGER)).collect();
        let (ideal, _) = self.aside(|run| run.by_rule(rule, &integers, Kinds::INTEGER, at));
        let ideal = ideal?;
        if let Rule::Compare(..) = rule {
            let undefined = self.logic.or(&undefined);
            let [then, otherwise] = [Kinds::TRUE, Kinds::FALSE].map(|outcome| {
                let fact = self.may_be(ideal, outcome);
                self.logic.or(&[undefined, fact])
            });
            return Some(self.test(then, otherwise));
        }
        match (rule, values) {
            (
                Rule::Operator(Operator::Quotient | Operator::Remainder | Operator::Modulo, _),
                &[_, divisor],
            ) => {
                undefined.push(self.within(divisor, Range { least: Some(0), most: Some(0) }));
            }
            (Rule::Operator(Operator::Shift, _) | Rule::ShiftRight, &[_, by]) => {
                undefined.push(self.outside(by, Range { least: Some(0), most: Some(60) }));
            }
            _ => {}
        }
        undefined.push(self.outside(ideal, FIXNUM));
        let undefined = self.logic.or(&undefined);
        Some(self.unless_undefined(ideal, undefined))
    }

    /// A fixnum that equals `ideal` except where the operation that gave it is undefined.
    fn unless_undefined(&mut self, ideal: Obj, undefined: Prop) -> Obj {
        if undefined == Prop::FALSE {
            return ideal;
        }
        let result = self.fresh(Kinds::INTEGER, self.objects[ideal].blame.max(Reason::Wraparound));
        let (actual, ideal) = (self.number(result), self.number(ideal));
        let equal = self.logic.eq(&actual, &ideal);
        let facts = [self.logic.or(&[undefined, equal]), self.between(&actual, FIXNUM)];
        facts.into_iter().for_each(|fact| self.assume(fact));
        self.objects.ideals.extend(actual.as_var().map(|var| (var, ideal)));
        result
    }

    fn call_with_values(&mut self, producer: Obj, consumer: Obj, at: At<'p>) -> Option<Obj> {
        let produced = self.apply(producer, &Arguments::default(), at)?;
        if let Shape::Values(values) = self.objects[produced].shape.clone() {
            return self.apply(consumer, &Arguments::of(&values), at);
        }
        let unknown = self.unknown_result();
        self.call_unknown(unknown, &Arguments::of(&[consumer, produced]))
    }

    fn apply_to_list(&mut self, callee: Obj, spread: &[Obj], at: At<'p>) -> Option<Obj> {
        let (&last, leading) = spread.split_last()?;
        let (mut arguments, mut rest) = (Arguments::of(leading), last);
        while let Shape::Pair(car, cdr) = self.objects[rest].shape {
            arguments.positional.push(car);
            rest = cdr;
        }
        if self.kinds(rest) == Kinds::NULL {
            return self.apply(callee, &arguments, at);
        }
        let primitive = match self.objects[callee].shape {
            Shape::Primitive(primitive, ..) => Some(primitive),
            _ => None,
        };
        if let Some(cases) = primitive
            .filter(|it| it.rule == Some(Rule::Enumerate))
            .and_then(|it| it.ty().as_function())
        {
            arguments.all().for_each(|value| self.escape(value));
            let kinds = self.kinds_of(Typed::of_library(&cases.first()?.result, at.frame));
            let length = self
                .measure(rest, Measure::Count)
                .checked_offset(arguments.positional.len() as i128);
            return Some(match length {
                Some(length) => self.container(kinds, length),
                None => self.unknown_result(),
            });
        }
        let fails = primitive.is_some_and(Primitive::never_returns);
        if let Some(extremum) = self.extremum(callee, &arguments.positional, rest) {
            return Some(extremum);
        }
        arguments.positional.extend([rest, callee]);
        let unknown = self.unknown_result();
        self.call_unknown(unknown, &arguments).filter(|_| !fails)
    }
}
