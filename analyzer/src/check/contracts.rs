//! Contracts as facts, on the side of the boundary that they guard.

use super::call::{Arguments, Given};
use super::expr::At;
use super::members::Claim;
use super::{Measure, Obj, Part, Question, Run, Shape};
use crate::Reason;
use crate::primitives::{Combinator, Sameness};
use crate::types::{Comparison, Kinds};
use fencepost_expander::program::{Arrow, ArrowPart, Clause, ExprId};
use fencepost_theories::{Linear, Prop};
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct ContractId(u32);

#[derive(Clone)]
pub enum Contract<'p> {
    Combined(Combinator, Rc<[Obj]>),
    Arrow(&'p Arrow, At<'p>),
}

fn parts(arrow: &Arrow) -> impl Iterator<Item = &ArrowPart> {
    arrow.arguments.iter().chain(&arrow.rest).chain(arrow.results.iter().flatten())
}

impl<'p> Run<'p> {
    fn contract_value(&mut self, contract: Contract<'p>) -> Obj {
        self.contracts.push(contract);
        self.shaped(Kinds::ANY, Shape::Contract(ContractId(self.contracts.len() as u32 - 1)))
    }

    pub(super) fn contract_of(&self, obj: Obj) -> Option<Contract<'p>> {
        let Shape::Contract(id) = self.objects[self.underlying(obj)].shape else { return None };
        Some(self.contracts[id.0 as usize].clone())
    }

    pub(super) fn combined_contract(&mut self, combinator: Combinator, parts: &[Obj]) -> Obj {
        parts.iter().for_each(|&part| self.escape(part));
        self.contract_value(Contract::Combined(combinator, parts.into()))
    }

    /// Checks the code inside a function contract, for any values of the arguments that it names.
    pub(super) fn arrow(&mut self, arrow: &'p Arrow, at: At<'p>) -> Obj {
        self.forget_cells();
        let start = self.state.clone();
        let inner = At { frame: self.frame_within(at.frame), ..at.operand() };
        let conditions = arrow.preconditions.iter().chain(&arrow.postconditions).copied();
        for expr in
            parts(arrow).map(|part| part.contract).chain(conditions).collect::<Vec<ExprId>>()
        {
            let value = self.eval(expr, inner);
            value.into_iter().for_each(|value| self.escape(value));
            self.state = start.clone();
        }
        self.contract_value(Contract::Arrow(arrow, at.operand()))
    }

    /// A value that has passed through a contract.
    pub(super) fn contracted(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Obj {
        match self.contract_of(contract) {
            Some(Contract::Arrow(..)) => {
                let guarded = self.guarded(contract, value);
                // Its range is checked for any arguments, whoever calls it.
                if self.request.question == Question::ResultContract {
                    self.escape(guarded);
                }
                guarded
            }
            _ => self.pass_through(contract, value, at),
        }
    }

    pub(super) fn guarded(&mut self, contract: Obj, inner: Obj) -> Obj {
        self.shaped(Kinds::INSTANCE, Shape::Guarded { contract, inner, path: self.state.path })
    }

    fn pass_through(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Obj {
        self.escape(contract);
        self.escape(value);
        self.forget_cells();
        if !self.leaves_values_alone(contract) {
            return self.unknown_result();
        }
        self.assume_contract(contract, value, at);
        value
    }

    /// A contract of the user's making may replace the value that it checks with any other.
    pub(super) fn leaves_values_alone(&self, contract: Obj) -> bool {
        self.is_harmless(contract, &mut FxHashSet::default())
    }

    fn is_harmless(&self, contract: Obj, seen: &mut FxHashSet<Obj>) -> bool {
        match (&self.objects[contract].shape, self.contract_of(contract)) {
            _ if !seen.insert(contract) => true,
            (
                _,
                Some(Contract::Combined(
                    Combinator::And
                    | Combinator::Or
                    | Combinator::Cons
                    | Combinator::Struct
                    | Combinator::List
                    | Combinator::Listof
                    | Combinator::NonEmptyListof,
                    parts,
                )),
            ) => parts.iter().all(|&part| self.is_harmless(part, seen)),
            (_, Some(_)) | (Shape::Library(_), _) => true,
            _ => {
                self.kinds(contract) == Kinds::PROCEDURE
                    || !self.kinds(contract).meets(Kinds::INSTANCE)
            }
        }
    }

    fn assume_contract(&mut self, contract: Obj, value: Obj, at: At<'p>) {
        if self.features.contracts {
            let fact = self.satisfies(contract, value, at);
            self.learn(Reason::Contract, fact);
        }
    }

    /// What holds of a value that the contract accepted.
    pub(super) fn satisfies(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Prop {
        self.visit(|run| run.satisfies_by_shape(contract, value, at)).unwrap_or(Prop::TRUE)
    }

    fn satisfies_by_shape(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Prop {
        let kinds = self.kinds(contract);
        match self.contract_of(contract) {
            Some(Contract::Arrow(..)) => Prop::TRUE,
            Some(Contract::Combined(combinator, parts)) => {
                let (fact, learnt) =
                    self.aside(|run| run.satisfies_combined(combinator, &parts, value, at));
                self.logic.and(&[fact, learnt])
            }
            None if kinds == Kinds::PROCEDURE => self.earlier(|run, _| {
                let wrapped = std::mem::take(&mut run.members.wrapped);
                let verdict = run.apply(contract, &Arguments::of(&[value]), at.operand());
                run.members.wrapped = wrapped;
                let verdict = verdict?;
                Some(run.may_be(verdict, !Kinds::FALSE))
            }),
            // A number stands for everything that is `=` to it.
            None if kinds.within(Kinds::EXACT) => {
                self.compares(Comparison::Equal, value, contract, Kinds::NUMBER)
            }
            None if kinds.within(Kinds::SYMBOL | Kinds::BOOLEAN | Kinds::NULL) => {
                let same = self.sameness_test(Sameness::Eqv, value, contract);
                self.may_be(same, Kinds::TRUE)
            }
            None => Prop::TRUE,
        }
    }

    fn compares(&mut self, comparison: Comparison, value: Obj, bound: Obj, kinds: Kinds) -> Prop {
        let facts = [self.may_be(value, kinds), self.chain(comparison, &[value, bound]).0];
        self.logic.and(&facts)
    }

    fn satisfies_combined(
        &mut self,
        combinator: Combinator,
        parts: &[Obj],
        value: Obj,
        at: At<'p>,
    ) -> Prop {
        let count = Linear::constant(parts.len() as i128);
        let facts: Vec<Prop> = match (combinator, parts) {
            (Combinator::And, _) => {
                parts.iter().map(|&part| self.satisfies(part, value, at)).collect()
            }
            (Combinator::Or, _) => {
                let cases: Vec<Prop> =
                    parts.iter().map(|&part| self.satisfies(part, value, at)).collect();
                return self.logic.or(&cases);
            }
            (Combinator::Compare(comparison), &[bound]) => {
                return self.compares(comparison, value, bound, Kinds::REAL);
            }
            (Combinator::Between | Combinator::IntegerIn, &[least, most]) => {
                let kinds =
                    if combinator == Combinator::Between { Kinds::REAL } else { Kinds::INTEGER };
                let mut facts = vec![self.may_be(value, kinds)];
                // `integer-in` takes `#f` for no bound.
                for (comparison, bound) in
                    [(Comparison::AtLeast, least), (Comparison::AtMost, most)]
                {
                    let bounded = self.compares(comparison, value, bound, kinds);
                    facts.push(self.if_all(&[bound], !Kinds::FALSE, bounded));
                }
                facts
            }
            (Combinator::Vector, _) => {
                let length = self.length(value);
                let mut facts =
                    vec![self.may_be(value, Kinds::VECTOR), self.logic.eq(&length, &count)];
                for (position, &part) in parts.iter().enumerate() {
                    facts.push(self.checks_each_read(part, value, Some(position), at));
                }
                facts
            }
            (Combinator::Vectorof, &[part]) => vec![
                self.may_be(value, Kinds::VECTOR),
                self.checks_each_read(part, value, None, at),
            ],
            (Combinator::Listof, &[part]) => vec![
                self.may_be(value, Kinds::LIST),
                self.is_list(value),
                self.all_pass(part, value, None, at),
            ],
            (Combinator::NonEmptyListof, &[part]) => vec![
                self.may_be(value, Kinds::PAIR),
                self.is_list(value),
                self.all_pass(part, value, None, at),
            ],
            (Combinator::List, _) => {
                let length = self.measure(value, Measure::Count);
                vec![self.may_be(value, Kinds::LIST), self.logic.eq(&length, &count)]
            }
            (Combinator::Cons, &[first, rest]) => {
                let (car, cdr) = (self.part(value, Part::Car), self.part(value, Part::Cdr));
                vec![
                    self.may_be(value, Kinds::PAIR),
                    self.satisfies(first, car, at),
                    self.satisfies(rest, cdr, at),
                ]
            }
            // A predicate, then each accessor with its contract.
            (Combinator::Struct, [predicate, fields @ ..]) => {
                let mut facts = vec![self.satisfies(*predicate, value, at)];
                for pair in fields.chunks_exact(2) {
                    if matches!(self.objects[pair[0]].shape, Shape::StructOperation(..))
                        && let Some(field) = self.apply(pair[0], &Arguments::of(&[value]), at)
                    {
                        facts.push(self.satisfies(pair[1], field, at));
                    }
                }
                facts
            }
            _ => Vec::new(),
        };
        self.logic.and(&facts)
    }

    fn all_pass(
        &mut self,
        contract: Obj,
        holder: Obj,
        position: Option<usize>,
        at: At<'p>,
    ) -> Prop {
        let wrapped = self.members.wrapped;
        self.for_all(holder, Claim::Passed { contract, at, position, wrapped })
    }

    fn checks_each_read(
        &mut self,
        contract: Obj,
        vector: Obj,
        position: Option<usize>,
        at: At<'p>,
    ) -> Prop {
        let checked = self.members.wrapped && self.leaves_values_alone(contract);
        if checked { self.all_pass(contract, vector, position, at) } else { Prop::TRUE }
    }

    /// A place to evaluate an arrow's parts again, now that their variables have values.
    pub(super) fn arrow_scope(&mut self, contract: Obj) -> Option<(&'p Arrow, At<'p>)> {
        let Some(Contract::Arrow(arrow, at)) = self.contract_of(contract) else { return None };
        self.forget_cells();
        Some((arrow, At { frame: self.quiet_frame_within(at.frame), ..at }))
    }

    /// Evaluates a part of an arrow, or `None` if that does not return.
    pub(super) fn arrow_part(&mut self, expr: ExprId, at: At<'p>) -> Option<Obj> {
        let (before, born) = (self.state.clone(), self.objects.count());
        let value = self.eval(expr, at);
        // The real contract was made once, and every call has had its vectors since.
        value.into_iter().for_each(|value| self.expose(value, born));
        self.forget_cells();
        if value.is_none() {
            self.state = before;
        }
        value
    }

    pub(super) fn bind_parts(&mut self, passed: &[(&ArrowPart, Given)], at: At<'p>) {
        for (part, given) in passed {
            if let (Some(var), Some(value)) = (part.var, given.value()) {
                self.bind(var, value, at.frame);
            }
        }
    }

    /// Takes values to have passed their parts of an arrow. Returns whether all came out unchanged.
    fn assume_parts(&mut self, passed: &[(&ArrowPart, Given)], wrapped: bool, at: At<'p>) -> bool {
        self.bind_parts(passed, at);
        let mut unchanged = true;
        for (part, given) in passed {
            let Some(value) = given.value() else { continue };
            let ((), facts) = self.aside(|run| match run.arrow_part(part.contract, at) {
                Some(contract) if run.leaves_values_alone(contract) => {
                    run.members.wrapped = wrapped;
                    run.assume_contract(contract, value, at);
                    run.members.wrapped = false;
                }
                _ => unchanged = false,
            });
            let fact = self.logic.implies(given.when(), facts);
            self.assume(fact);
            if !part.optional {
                self.assume(given.when());
            }
        }
        unchanged
    }

    fn assume_conditions(&mut self, conditions: &[ExprId], at: At<'p>) {
        for &condition in conditions.iter().filter(|_| self.features.contracts).collect::<Vec<_>>()
        {
            if let Some(verdict) = self.arrow_part(condition, at) {
                let holds = self.may_be(verdict, !Kinds::FALSE);
                self.learn(Reason::Contract, holds);
            }
        }
    }

    /// Takes the arguments of a call from outside to have passed the contract. Returns the
    /// scope in which its range sees them.
    pub(super) fn contract_parameters(
        &mut self,
        contract: Obj,
        clause: &Clause,
        given: &[Given],
    ) -> Option<(&'p Arrow, At<'p>)> {
        let (arrow, at) = self.arrow_scope(contract)?;
        let with = |keyword| {
            clause
                .parameters
                .iter()
                .zip(given)
                .filter(move |it| it.0.keyword == keyword)
                .map(|it| *it.1)
        };
        let mut positional = with(None);
        let passed: Vec<(&ArrowPart, Given)> = (arrow.arguments.iter())
            .filter_map(|part| {
                Some((
                    part,
                    if part.keyword.is_none() {
                        positional.next()?
                    } else {
                        with(part.keyword).next()?
                    },
                ))
            })
            .collect();
        // A condition sees an argument before its contract has replaced it.
        let (unchanged, facts) = self.aside(|run| run.assume_parts(&passed, true, at));
        let dependent = arrow.arguments.iter().any(|part| part.var.is_some());
        if unchanged || !dependent {
            self.assume(facts);
            self.assume_conditions(&arrow.preconditions, at);
        }
        (unchanged || !dependent).then_some((arrow, at))
    }

    pub(super) fn call_guarded(
        &mut self,
        contract: Obj,
        inner: Obj,
        arguments: &Arguments,
        caller: At<'p>,
    ) -> Option<Obj> {
        let guarded = self.guarded(contract, inner);
        let Some((arrow, at)) = self.arrow_scope(contract) else {
            return self.call_unknown(guarded, arguments);
        };
        let (passed, extra) = match_up(arrow, arguments);
        // The wrappers that it puts on functions may call them.
        arguments.all().for_each(|value| self.escape(value));
        let result = if self.assume_parts(&passed, false, at) && extra.is_empty() {
            self.assume_conditions(&arrow.preconditions, at);
            self.apply(inner, arguments, caller)?
        } else {
            self.call_unknown(guarded, arguments)?
        };
        let Some(parts) = &arrow.results else { return Some(result) };
        self.escape(result);
        let value =
            |(index, part)| (part, Given::Supplied(self.value_number(result, index, parts.len())));
        let returned: Vec<(&ArrowPart, Given)> = parts.iter().enumerate().map(value).collect();
        if !self.assume_parts(&returned, false, at) {
            return Some(self.unknown_result());
        }
        self.assume_conditions(&arrow.postconditions, at);
        Some(result)
    }
}

/// The argument for each part of an arrow, and the positional arguments that are left over.
pub(super) fn match_up<'a>(
    arrow: &'a Arrow,
    arguments: &Arguments,
) -> (Vec<(&'a ArrowPart, Given)>, Vec<Obj>) {
    let mut positional = arguments.positional.iter().copied();
    let passed: Vec<(&ArrowPart, Given)> = (arrow.arguments.iter())
        .map(|part| match part.keyword {
            None => (part, positional.next()),
            Some(name) => (part, arguments.keywords.iter().find(|it| it.0 == name).map(|it| it.1)),
        })
        .map(|(part, value)| (part, value.map_or(Given::Omitted, Given::Supplied)))
        .collect();
    (passed, positional.collect())
}
