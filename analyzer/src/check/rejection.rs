//! Contracts as obligations: what must hold if one rejects a value.

use super::call::{Arguments, Given};
use super::contracts::Contract;
use super::expr::At;
use super::membership::Ask;
use super::requirement::Condition;
use super::typed::Typed;
use super::{Demand, Obj, Part, Run, Shape};
use crate::Reason;
use crate::primitives::{Combinator, Sameness};
use crate::survey::Site;
use crate::types::{Comparison, Kinds, Type};
use fencepost_expander::program::{Arrow, ArrowPart, ExprId};
use fencepost_theories::Prop;

/// How far into nested contracts, or joined results, their shapes are looked at.
const DEEPEST_SHAPE: u32 = 6;

impl<'p> Run<'p> {
    /// That the arguments of a call pass a function contract.
    pub(super) fn fits_contract(
        &mut self,
        contract: Obj,
        arguments: &Arguments,
    ) -> Option<Condition> {
        let (arrow, at) = self.arrow_scope(contract)?;
        let (mut passed, extra) = super::contracts::match_up(arrow, arguments);
        let accepted = |name| arrow.arguments.iter().any(|part| part.keyword == Some(name));
        let well_formed = arguments.keywords.iter().all(|keyword| accepted(keyword.0))
            && passed.iter().all(|(part, given)| part.optional || given.value().is_some());
        match &arrow.rest {
            _ if !well_formed => return None,
            Some(rest) => passed.push((rest, Given::Supplied(self.list(&extra)))),
            None => extra.is_empty().then_some(())?,
        }
        Some(self.passes_parts(&passed, &arrow.preconditions, at))
    }

    /// At the end of a function that was called through an arrow, whose arguments `at` binds.
    pub(super) fn require_range(
        &mut self,
        site: Site,
        result: Option<Obj>,
        scope: Option<(&'p Arrow, At<'p>)>,
    ) {
        let Some(result) = result else { return self.oblige(site, Demand::Unreached) };
        let Some((arrow, at)) = scope else {
            return self.oblige(site, Demand::Lost(Reason::UnknownFunction));
        };
        let parts = arrow.results.as_deref().unwrap_or_default();
        let values: Vec<Obj> =
            (0..parts.len()).map(|index| self.value_number(result, index, parts.len())).collect();
        let returned: Vec<_> =
            parts.iter().zip(values.iter().map(|&it| Given::Supplied(it))).collect();
        let mut condition = self.passes_parts(&returned, &arrow.postconditions, at);
        if arrow.results.is_some() && self.is_miscounted(result, parts.len(), DEEPEST_SHAPE) {
            condition = Condition::UNKNOWN;
        }
        self.require(site, condition, values);
    }

    /// At a value that is about to pass a contract.
    pub(super) fn require_contract(&mut self, site: Site, contract: Obj, value: Obj, at: At<'p>) {
        let kept = self.satisfies(contract, value, at);
        let broken = self.rejects(contract, value, at);
        self.require(site, Condition { kept, broken }, vec![value]);
    }

    fn passes_parts(
        &mut self,
        passed: &[(&ArrowPart, Given)],
        tests: &[ExprId],
        at: At<'p>,
    ) -> Condition {
        self.bind_parts(passed, at);
        let (mut conditions, mut unchanged) = (Vec::new(), true);
        for (part, given) in passed {
            let Some(value) = given.value() else { continue };
            conditions.push(self.condition_from(part.contract, at, |run, contract| {
                unchanged &= run.leaves_values_alone(contract);
                let kept = run.satisfies(contract, value, at);
                Condition { kept, broken: run.rejects(contract, value, at) }
            }));
        }
        for &test in tests {
            conditions.push(self.condition_from(test, at, |run, verdict| {
                let [kept, broken] =
                    [!Kinds::FALSE, Kinds::FALSE].map(|it| run.may_be(verdict, it));
                Condition { kept, broken }
            }));
        }
        if unchanged { self.all_of(&conditions) } else { Condition::UNKNOWN }
    }

    /// Evaluates a part of an arrow on the side, since nothing that it checks may be assumed yet.
    fn condition_from(
        &mut self,
        expr: ExprId,
        at: At<'p>,
        judge: impl FnOnce(&mut Self, Obj) -> Condition,
    ) -> Condition {
        let (condition, facts) =
            self.aside(|run| run.arrow_part(expr, at).map(|value| judge(run, value)));
        let Some(Condition { kept, broken }) = condition else { return Condition::UNKNOWN };
        let [kept, broken] = [kept, broken].map(|side| self.logic.and(&[facts, side]));
        Condition { kept, broken }
    }

    /// What must hold if the contract rejects the value, now or at some later use.
    pub(super) fn rejects(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Prop {
        self.visit(|run| run.rejects_by_shape(contract, value, at)).unwrap_or(Prop::TRUE)
    }

    fn rejects_by_shape(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Prop {
        let kinds = self.kinds(contract);
        let (rejected, facts) = self.aside(|run| match run.contract_of(contract) {
            Some(Contract::Combined(combinator, parts)) => {
                run.combined_rejects(combinator, &parts, value, at)
            }
            Some(Contract::Arrow(..)) => Prop::TRUE,
            None if run.is_library(contract, "any/c") => Prop::FALSE,
            None if run.is_library(contract, "immutable?") && run.judges_claims() => {
                !run.is_immutable_table(value)
            }
            None if kinds == Kinds::PROCEDURE => run.predicate_rejects(contract, value, at),
            None if kinds.within(Kinds::EXACT) => {
                run.fails_comparison(Comparison::Equal, value, contract)
            }
            None if kinds.within(Kinds::SYMBOL | Kinds::BOOLEAN | Kinds::NULL) => {
                let same = run.sameness_test(Sameness::Eqv, value, contract);
                run.may_be(same, Kinds::FALSE)
            }
            None => Prop::TRUE,
        });
        self.logic.and(&[rejected, facts])
    }

    fn predicate_rejects(&mut self, predicate: Obj, value: Obj, at: At<'p>) -> Prop {
        let answers_no = self.earlier(|run, _| {
            let verdict = run.apply(predicate, &Arguments::of(&[value]), at.operand())?;
            Some(run.may_be(verdict, Kinds::FALSE))
        });
        let cases = [answers_no, self.predicate_raises(predicate, value, at)];
        self.logic.or(&cases)
    }

    /// `(positive? "a")` raises instead of answering.
    fn predicate_raises(&mut self, predicate: Obj, value: Obj, at: At<'p>) -> Prop {
        let Shape::Primitive(primitive, ..) = self.objects[self.underlying(predicate)].shape else {
            return Prop::FALSE;
        };
        let domain = primitive.ty().as_function().and_then(|it| it.first()?.type_at(0));
        let domain = Typed::of_library(domain.unwrap_or(Type::unknown()), at.frame);
        self.membership(value, domain, Ask::Lacks)
    }

    fn fails_comparison(&mut self, comparison: Comparison, value: Obj, bound: Obj) -> Prop {
        let cases = [self.may_be(value, !Kinds::REAL), self.chain(comparison, &[value, bound]).1];
        self.logic.or(&cases)
    }

    fn combined_rejects(
        &mut self,
        combinator: Combinator,
        parts: &[Obj],
        value: Obj,
        at: At<'p>,
    ) -> Prop {
        let cases: Vec<Prop> = match (combinator, parts) {
            (Combinator::And, _) => parts.iter().map(|&it| self.rejects(it, value, at)).collect(),
            (Combinator::Or, _) => {
                // It also raises if two parts that are not flat both seem to fit.
                let flat: Vec<Obj> =
                    parts.iter().copied().filter(|&it| self.is_flat(it, DEEPEST_SHAPE)).collect();
                let parts = if parts.len() > flat.len() + 1 { &flat } else { parts };
                let all: Vec<Prop> = parts.iter().map(|&it| self.rejects(it, value, at)).collect();
                return self.logic.and(&all);
            }
            (Combinator::Compare(comparison), &[bound]) => {
                return self.fails_comparison(comparison, value, bound);
            }
            (Combinator::Between | Combinator::IntegerIn, &[least, most]) => {
                let kinds =
                    if combinator == Combinator::Between { Kinds::REAL } else { Kinds::INTEGER };
                let mut cases = vec![self.may_be(value, !kinds)];
                for (comparison, bound) in
                    [(Comparison::AtLeast, least), (Comparison::AtMost, most)]
                {
                    let beyond = [
                        self.may_be(bound, !Kinds::FALSE),
                        self.fails_comparison(comparison, value, bound),
                    ];
                    cases.push(self.logic.and(&beyond));
                }
                cases
            }
            (Combinator::Cons, &[first, rest]) => {
                let mut cases = vec![self.may_be(value, !Kinds::PAIR)];
                for (part, contract) in [(Part::Car, first), (Part::Cdr, rest)] {
                    cases.push(self.part_rejected(contract, at, |run| run.part(value, part)));
                }
                cases
            }
            (Combinator::Listof | Combinator::NonEmptyListof, &[contract]) => {
                let kinds =
                    if combinator == Combinator::Listof { Kinds::LIST } else { Kinds::PAIR };
                let other_kind = self.may_be(value, Kinds::LIST & !kinds);
                let member = self.part_rejected(contract, at, |run| run.member_of(value));
                vec![!self.is_list(value), other_kind, member]
            }
            (Combinator::List, _) => {
                let (mut cases, mut rest) = (Vec::new(), value);
                for &contract in parts {
                    cases.push(self.may_be(rest, !Kinds::PAIR));
                    cases.push(self.part_rejected(contract, at, |run| run.part(rest, Part::Car)));
                    rest = self.aside(|run| run.part(rest, Part::Cdr)).0;
                }
                cases.push(self.may_be(rest, !Kinds::NULL));
                cases
            }
            (Combinator::Vectorof, &[contract]) => vec![
                self.may_be(value, !Kinds::VECTOR),
                self.part_rejected(contract, at, |run| run.vector_element(value)),
            ],
            (Combinator::Not, &[contract]) => {
                vec![
                    self.satisfies(contract, value, at),
                    self.predicate_raises(contract, value, at),
                ]
            }
            _ => return Prop::TRUE,
        };
        self.logic.or(&cases)
    }

    /// Whether the contract surely makes no wrapper.
    fn is_flat(&self, contract: Obj, depth: u32) -> bool {
        match self.contract_of(contract) {
            Some(Contract::Combined(combinator, parts)) if combinator.passes_on() => {
                depth > 0 && parts.iter().all(|&part| self.is_flat(part, depth - 1))
            }
            Some(Contract::Combined(combinator, _)) => !combinator.wraps(),
            Some(Contract::Arrow(..)) => false,
            None => self.leaves_values_alone(contract),
        }
    }

    /// Whether the result is seen to be another number of values, on some way to it.
    fn is_miscounted(&self, result: Obj, count: usize, depth: u32) -> bool {
        match &self.objects[result].shape {
            Shape::Values(values) => values.len() != count,
            Shape::Join(_, arms) if depth > 0 => {
                arms.iter().any(|&arm| self.is_miscounted(arm, count, depth - 1))
            }
            _ => count != 1 && self.kinds(result) != Kinds::ANY,
        }
    }

    fn part_rejected(
        &mut self,
        contract: Obj,
        at: At<'p>,
        read: impl FnOnce(&mut Self) -> Obj,
    ) -> Prop {
        let (rejected, facts) = self.aside(|run| {
            let part = read(run);
            run.rejects(contract, part, at)
        });
        self.logic.and(&[rejected, facts])
    }
}
