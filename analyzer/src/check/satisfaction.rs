//! What holds of a value that a contract has accepted.

use super::call::{Arguments, Given};
use super::contracts::{Contract, match_up};
use super::expr::At;
use super::members::Claim;
use super::{Measure, Obj, Part, Run, Shape};
use crate::primitives::{Combinator, Sameness};
use crate::types::{Comparison, Kinds};
use fencepost_theories::{Linear, Prop};

impl<'p> Run<'p> {
    /// What holds of a value that the contract accepted.
    pub(super) fn satisfies(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Prop {
        self.visit(|run| run.satisfies_by_shape(contract, value, at)).unwrap_or(Prop::TRUE)
    }

    fn satisfies_by_shape(&mut self, contract: Obj, value: Obj, at: At<'p>) -> Prop {
        let kinds = self.kinds(contract);
        match self.contract_of(contract) {
            Some(Contract::Arrow(..)) if self.members.wrapped => {
                let facts = [
                    self.may_be(value, Kinds::INSTANCE),
                    self.for_all(value, Claim::Guarded(contract)),
                ];
                self.logic.and(&facts)
            }
            Some(Contract::Arrow(..)) => Prop::TRUE,
            None if self.is_library(contract, "immutable?") => self.is_immutable_table(value),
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

    pub(super) fn is_library(&self, obj: Obj, name: &str) -> bool {
        matches!(self.objects[obj].shape, Shape::Library(its) if its == name)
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
                // One part's wrapper may replace what another's has checked.
                let wrapped = self.members.wrapped;
                self.members.wrapped &= parts.iter().all(|&part| self.leaves_parts_alone(part));
                let facts = parts.iter().map(|&part| self.satisfies(part, value, at)).collect();
                self.members.wrapped = wrapped;
                facts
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
            (Combinator::Vectorof | Combinator::ImmutableVectorof, &[part]) => vec![
                self.may_be(value, Kinds::VECTOR),
                self.checks_each_read(part, value, None, at),
            ],
            (Combinator::Listof, &[part]) => vec![
                self.may_be(value, Kinds::LIST),
                self.is_list(value),
                self.all_pass(part, value, None, at),
                self.each_written_member(value, |run, it| run.satisfies(part, it, at)),
            ],
            (Combinator::NonEmptyListof, &[part]) => vec![
                self.may_be(value, Kinds::PAIR),
                self.is_list(value),
                self.all_pass(part, value, None, at),
                self.each_written_member(value, |run, it| run.satisfies(part, it, at)),
            ],
            (Combinator::List, _) => {
                let length = self.measure(value, Measure::Count);
                let mut facts = vec![self.is_list(value), self.logic.eq(&length, &count)];
                let mut rest = value;
                for &part in parts {
                    facts.push(self.may_be(rest, Kinds::PAIR));
                    let member = self.part(rest, Part::Car);
                    facts.push(self.satisfies(part, member, at));
                    rest = self.part(rest, Part::Cdr);
                }
                facts.push(self.may_be(rest, Kinds::NULL));
                facts
            }
            (Combinator::Not, &[part]) => return self.rejects(part, value, at),
            (Combinator::Box, &[part]) => {
                vec![self.may_be(value, Kinds::OTHER), self.checks_each_read(part, value, None, at)]
            }
            (Combinator::Hash, &[key, stored, ref option @ ..]) => vec![
                self.may_be(value, Kinds::OTHER),
                self.checks_each_read(key, value, Some(0), at),
                self.checks_each_read(stored, value, Some(1), at),
                match *option {
                    [it] if self.kinds(it) == Kinds::TRUE => self.is_immutable_table(value),
                    _ => Prop::TRUE,
                },
            ],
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

    /// Takes the result of a call to have passed the contracts that the callee is behind.
    pub(super) fn assume_range(&mut self, callee: Obj, arguments: &Arguments, result: Obj) {
        for (condition, contract) in self.guards_of(callee) {
            let (unchanged, facts) = self.aside(|run| {
                let (arrow, at) = run.arrow_scope(contract)?;
                let parts = arrow.results.as_deref()?;
                let passed = match_up(arrow, arguments).0;
                let dependent = passed.iter().any(|it| it.0.var.is_some());
                (!dependent || run.assume_parts(&passed, false, at)).then_some(())?;
                let mut value =
                    |index| Given::Supplied(run.value_number(result, index, parts.len()));
                let returned: Vec<_> = (0..).zip(parts).map(|it| (it.1, value(it.0))).collect();
                run.assume_parts(&returned, true, at).then_some(())
            });
            let fact = self.logic.implies(condition, unchanged.map_or(Prop::TRUE, |()| facts));
            self.assume(fact);
        }
    }
}
