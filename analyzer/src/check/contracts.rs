//! Contracts as values, and the boundaries at which they become facts.

use super::call::{Arguments, Given};
use super::expr::At;
use super::{Obj, Question, Run, Shape};
use crate::Reason;
use crate::primitives::{Combinator, Primitive, Rule};
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{Arrow, ArrowPart, Clause, ExprId, ExprKind, StructId};
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct ContractId(u32);

#[derive(Clone)]
pub enum Contract<'p> {
    Combined(Combinator, Rc<[Obj]>),
    /// With whether it leaves all arguments and results alone.
    Arrow(&'p Arrow, At<'p>, bool),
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
        self.contract_value(match combinator {
            Combinator::Named => Contract::Combined(Combinator::And, parts[1..].into()),
            _ => Contract::Combined(combinator, parts.into()),
        })
    }

    /// `(hash/c key value #:immutable option)`, whose option becomes a third part.
    pub(super) fn contract_with_options(
        &mut self,
        primitive: &Primitive,
        arguments: &Arguments,
    ) -> Option<Obj> {
        let (&[key, value], &[(name, option)]) =
            (&arguments.positional[..], &arguments.keywords[..])
        else {
            return None;
        };
        (primitive.rule == Some(Rule::Contract(Combinator::Hash)) && name == "immutable")
            .then(|| self.combined_contract(Combinator::Hash, &[key, value, option]))
    }

    /// Checks the code inside a function contract, for any values of the arguments that it names.
    pub(super) fn arrow(&mut self, arrow: &'p Arrow, at: At<'p>) -> Obj {
        self.forget_cells();
        let start = self.state.clone();
        let inner = At { frame: self.frame_within(at.frame), ..at.operand() };
        let conditions = arrow.preconditions.iter().chain(&arrow.postconditions).copied();
        let contracts = parts(arrow).map(|part| (part.contract, true));
        let mut harmless = true;
        for (expr, is_contract) in contracts.chain(conditions.map(|it| (it, false))) {
            if let Some(value) = self.eval(expr, inner) {
                self.escape(value);
                harmless &= !is_contract || self.leaves_parts_alone(value);
            }
            self.state = start.clone();
        }
        self.contract_value(Contract::Arrow(arrow, at.operand(), harmless))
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
            _ => {
                let asked = |&site: &Site| self.asks(Question::ResultContract, site, at);
                if let Some(site) = self.here.filter(asked) {
                    self.require_contract(site, contract, value, at);
                }
                self.pass_through(contract, value, at)
            }
        }
    }

    /// Takes a field that has been read to have passed its `struct/contract`.
    pub(super) fn assume_field_contract(&mut self, id: StructId, field: u32, value: Obj) {
        let structure = self.survey.program.structure(id);
        let Some(expr) = structure.contract.filter(|_| !structure.local) else { return };
        let site = Site { module: id.module, expr };
        if let ExprKind::Arrow(arrow) = &self.survey.expr(site).kind {
            let at = self.top_level(id.module, true);
            let part = &arrow.arguments[field as usize];
            self.assume_parts(&[(part, Given::Supplied(value))], true, at);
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
        let value = if self.leaves_parts_alone(contract) { value } else { self.unknown_result() };
        self.assume_contract(contract, value, at);
        value
    }

    /// A contract of the user's making may replace the value that it checks with any other.
    pub(super) fn leaves_values_alone(&self, contract: Obj) -> bool {
        self.is_harmless(contract, false, &mut FxHashSet::default())
    }

    /// The same, also of what is read from the value or passed through it, to any depth.
    pub(super) fn leaves_parts_alone(&self, contract: Obj) -> bool {
        self.is_harmless(contract, true, &mut FxHashSet::default())
    }

    fn is_harmless(&self, contract: Obj, deeply: bool, seen: &mut FxHashSet<Obj>) -> bool {
        match (&self.objects[contract].shape, self.contract_of(contract)) {
            _ if !seen.insert(contract) => true,
            (_, Some(Contract::Combined(combinator, parts)))
                if combinator.passes_on() || deeply && combinator.wraps() =>
            {
                parts.iter().all(|&part| self.is_harmless(part, deeply, seen))
            }
            (_, Some(Contract::Arrow(.., harmless))) => harmless || !deeply,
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

    /// A place to evaluate an arrow's parts again, now that their variables have values.
    pub(super) fn arrow_scope(&mut self, contract: Obj) -> Option<(&'p Arrow, At<'p>)> {
        let Some(Contract::Arrow(arrow, at, _)) = self.contract_of(contract) else { return None };
        self.forget_state();
        Some((arrow, At { frame: self.quiet_frame_within(at.frame), ..at }))
    }

    /// Evaluates a part of an arrow, or `None` if that does not return.
    pub(super) fn arrow_part(&mut self, expr: ExprId, at: At<'p>) -> Option<Obj> {
        let (before, born) = (self.state.clone(), self.objects.count());
        let value = self.eval(expr, at);
        // The real contract was made once, and every call has had its vectors since.
        value.into_iter().for_each(|value| self.expose(value, born));
        self.forget_state();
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
    pub(super) fn assume_parts(
        &mut self,
        passed: &[(&ArrowPart, Given)],
        wrapped: bool,
        at: At<'p>,
    ) -> bool {
        self.bind_parts(passed, at);
        let mut unchanged = true;
        for (part, given) in passed {
            let Some(value) = given.value() else { continue };
            let ((), facts) = self.aside(|run| match run.arrow_part(part.contract, at) {
                Some(contract) if run.leaves_values_alone(contract) => {
                    unchanged &= wrapped || run.leaves_parts_alone(contract);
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
        let mut passed: Vec<(&ArrowPart, Given)> = (arrow.arguments.iter())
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
        let fixed = arrow.arguments.iter().filter(|part| part.keyword.is_none()).count();
        let rest = given.get(clause.parameters.len()).filter(|_| with(None).count() == fixed);
        passed.extend(arrow.rest.as_ref().zip(rest.copied()));
        // A condition sees an argument before its contract has replaced it.
        let (unchanged, facts) = self.aside(|run| run.assume_parts(&passed, true, at));
        let dependent = arrow.arguments.iter().chain(&arrow.rest).any(|part| part.var.is_some());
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
        self.disturb();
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
