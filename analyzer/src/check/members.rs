//! What is known of every member of a list, without a type that says so. Such a claim is kept
//! with the list, and is stated of each member as that is read.

use super::call::Arguments;
use super::entries::Entries;
use super::expr::At;
use super::{Obj, Run, Shape};
use crate::Reason;
use crate::primitives::Rule;
use crate::types::{Comparison, Holder, Kinds, Operator};
use fencepost_theories::Prop;
use rustc_hash::FxHashMap;

/// Claims are not looked up while this many are being stated, nor behind this many `cdr`s.
const DEEPEST_CLAIM: u32 = 4;

#[derive(Clone, Copy)]
pub(super) enum Claim<'p> {
    /// The function's verdict on it was of these kinds.
    Tested(Obj, Kinds),
    /// It passed a contract. With a position, only the member there did.
    Passed {
        contract: Obj,
        at: At<'p>,
        position: Option<usize>,
        wrapped: bool,
    },
    /// It, or what the function returned for it, compares so with the bound if that is exact.
    Bounded {
        function: Option<Obj>,
        comparison: Comparison,
        bound: Obj,
    },
    /// It shows an entry of a table.
    Of(Entries),
    InSet(Obj),
    /// Not of a member: the value is a function behind this contract.
    Guarded(Obj),
}

#[derive(Default)]
pub struct Members<'p> {
    /// Each with the condition under which it holds.
    claims: FxHashMap<Obj, Vec<(Prop, Claim<'p>)>>,
    depth: u32,
    /// Whether the value being taken to pass a contract is the wrapper that the contract made,
    /// which checks every read. The caller's own vector is checked by nothing.
    pub(super) wrapped: bool,
}

impl<'p> Run<'p> {
    pub(super) fn claim(&mut self, holder: Obj, condition: Prop, claim: Claim<'p>) {
        self.members.claims.entry(self.underlying(holder)).or_default().push((condition, claim));
    }

    pub(super) fn has_claims(&self, list: Obj) -> bool {
        self.members.claims.contains_key(&self.underlying(list))
    }

    /// The contracts that a function may be behind, each with the condition under which it is.
    pub(super) fn guards_of(&self, function: Obj) -> Vec<(Prop, Obj)> {
        let claims = self.members.claims.get(&self.underlying(function)).into_iter().flatten();
        let guard = |&(condition, claim)| match claim {
            Claim::Guarded(contract) => Some((condition, contract)),
            _ => None,
        };
        claims.filter_map(guard).collect()
    }

    /// For a value that is the list or one of its tails.
    pub(super) fn inherit_claims(&mut self, list: Obj, tail: Obj) {
        let claims = self.members.claims.get(&self.underlying(list)).cloned();
        self.members.claims.extend(claims.map(|claims| (tail, claims)));
    }

    /// A proposition under which the claim holds of every member.
    pub(super) fn for_all(&mut self, holder: Obj, claim: Claim<'p>) -> Prop {
        let condition = self.logic.flag();
        self.claim(holder, condition, claim);
        condition
    }

    pub(super) fn assume_claims(&mut self, mut holder: Obj, member: Obj, position: Option<usize>) {
        if self.members.claims.is_empty() || self.members.depth == DEEPEST_CLAIM {
            return;
        }
        self.members.depth += 1;
        for _ in 0..DEEPEST_CLAIM {
            for (condition, claim) in self.members.claims.get(&holder).cloned().unwrap_or_default()
            {
                let (holds, facts) = self.aside(|run| run.claim_about(claim, member, position));
                let holds = self.logic.and(&[holds, facts]);
                let fact = self.logic.implies(condition, holds);
                let by_contract = matches!(claim, Claim::Passed { .. });
                self.learn(if by_contract { Reason::Contract } else { Reason::Elements }, fact);
            }
            let Shape::Tail(whole) = self.objects[holder].shape else { break };
            holder = whole;
        }
        self.members.depth -= 1;
    }

    fn claim_about(&mut self, claim: Claim<'p>, member: Obj, read_at: Option<usize>) -> Prop {
        match claim {
            Claim::Tested(test, outcome) => self
                .past_call(test, &[member])
                .map_or(Prop::FALSE, |verdict| self.may_be(verdict, outcome)),
            Claim::Passed { position, .. } if position.is_some() && position != read_at => {
                Prop::TRUE
            }
            Claim::Passed { contract, at, wrapped, .. } => {
                let outer = std::mem::replace(&mut self.members.wrapped, wrapped);
                let passed = self.satisfies(contract, member, at);
                self.members.wrapped = outer;
                passed
            }
            Claim::Bounded { function, comparison, bound } => {
                let value = function.map_or(Some(member), |it| self.past_call(it, &[member]));
                value.map_or(Prop::FALSE, |value| self.bounded_by(value, comparison, bound))
            }
            Claim::Of(entries) => {
                self.assume_entry(entries, member);
                Prop::TRUE
            }
            Claim::InSet(set) => {
                self.type_held_value(set, Holder::Set, member);
                Prop::TRUE
            }
            Claim::Guarded(_) => Prop::TRUE,
        }
    }

    /// The result of a call that library code made earlier and kept. Its accesses were checked
    /// when the function was handed over. `None` if there can have been no such call.
    pub(super) fn past_call(&mut self, function: Obj, arguments: &[Obj]) -> Option<Obj> {
        let (mut result, obligations) = (None, self.obligations.len());
        let wrapped = std::mem::take(&mut self.members.wrapped);
        let returned = self.earlier(|run, at| {
            result = run.apply(function, &Arguments::of(arguments), at);
            result.map(|_| Prop::TRUE)
        });
        self.members.wrapped = wrapped;
        self.obligations.truncate(obligations);
        self.assume(returned);
        result.inspect(|&result| self.escape(result))
    }

    /// A member of what `map` returned.
    pub(super) fn mapped_member(&mut self, list: Obj, function: Obj) -> Option<Obj> {
        if self.members.depth == DEEPEST_CLAIM {
            return None;
        }
        self.members.depth += 1;
        let member = self.member_of(list);
        let result = self.past_call(function, &[member]);
        self.members.depth -= 1;
        result
    }

    /// An exact maximum has only exact operands, so nothing was rounded.
    fn bounded_by(&mut self, value: Obj, comparison: Comparison, bound: Obj) -> Prop {
        let facts = [self.may_be(value, Kinds::EXACT), self.chain(comparison, &[value, bound]).0];
        let facts = self.logic.and(&facts);
        self.if_all(&[bound], Kinds::EXACT, facts)
    }

    /// `(apply max leading ... list)`, and the same of `min`.
    pub(super) fn extremum(&mut self, callee: Obj, leading: &[Obj], list: Obj) -> Option<Obj> {
        let Shape::Primitive(primitive, ..) = self.objects[callee].shape else { return None };
        let comparison = match primitive.rule.filter(|_| !primitive.unchecked)? {
            Rule::Operator(Operator::Max, None) => Comparison::AtMost,
            Rule::Operator(Operator::Min, None) => Comparison::AtLeast,
            _ => return None,
        };
        // A fold over an empty list returns its first value, whatever that is.
        let kinds = leading.iter().fold(Kinds::REAL, |kinds, &value| kinds | self.kinds(value));
        let (bound, list) = (self.fresh(kinds, Reason::StoredValue), self.underlying(list));
        let mut operands = vec![self.aside(|run| run.member_of(list))];
        operands.extend(leading.iter().map(|&value| (value, Prop::TRUE)));
        // An exact bound is one of the operands, and an inexact one is due to one.
        let mut facts = Vec::new();
        for kinds in [Kinds::EXACT, Kinds::FLONUM] {
            let mut origins = Vec::new();
            for &(operand, read) in &operands {
                let origin = match kinds {
                    Kinds::EXACT => self.same_value(bound, operand),
                    _ => self.may_be(operand, kinds),
                };
                origins.push(self.logic.and(&[origin, read]));
            }
            let origins = self.logic.or(&origins);
            facts.push(self.if_all(&[bound], kinds, origins));
        }
        facts.extend(leading.iter().map(|&value| self.bounded_by(value, comparison, bound)));
        facts.push(self.for_all(list, Claim::Bounded { function: None, comparison, bound }));
        if let Shape::Mapped(source, function) = self.objects[list].shape {
            let function = Some(function);
            facts.push(self.for_all(source, Claim::Bounded { function, comparison, bound }));
        }
        let facts = self.logic.and(&facts);
        self.learn(Reason::Elements, facts);
        Some(bound)
    }
}
