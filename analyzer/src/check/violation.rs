//! What must hold if a value breaks the refinements in a type, given that it has the plain type
//! that is left when they are erased. Typed Racket has checked that one.

use super::call::Arguments;
use super::membership::Ask;
use super::typed::{DEEPEST_TYPE, Meaning, Resolved, Typed};
use super::{Obj, Part, Run};
use crate::Reason;
use crate::types::{Kinds, Signature, Type};
use fencepost_theories::Prop;

/// A type whose variables lead to more types than this is taken to be refined.
const MOST_NAMED: usize = 64;

impl<'p> Run<'p> {
    pub(super) fn breaks_refinements(&mut self, obj: Obj, typed: Typed<'p>) -> Prop {
        self.breaks(obj, typed, DEEPEST_TYPE)
    }

    /// A type variable may stand for a refinement, as in `(Two Small)` for an alias `Two`.
    fn may_be_refined(&self, typed: Typed<'p>) -> bool {
        self.survey.is_refined(typed.ty)
            || self
                .scopes
                .types_named_in(typed)
                .enumerate()
                .any(|(count, meant)| count > MOST_NAMED || self.survey.is_refined(meant.ty))
    }

    fn breaks(&mut self, obj: Obj, typed: Typed<'p>, depth: u32) -> Prop {
        self.visit(|run| run.breaks_resolved(obj, typed, depth)).unwrap_or(Prop::TRUE)
    }

    fn breaks_resolved(&mut self, obj: Obj, typed: Typed<'p>, depth: u32) -> Prop {
        if !self.may_be_refined(typed) {
            return Prop::FALSE;
        }
        let (Resolved::Type(typed), Some(depth)) = (self.resolve(typed), depth.checked_sub(1))
        else {
            return Prop::TRUE;
        };
        let cases: Vec<Prop> = match typed.ty {
            _ if !self.may_be_refined(typed) => Vec::new(),
            Type::Refine(refinement) => {
                let base = typed.with(&refinement.base);
                let kinds = self.kinds_of(base);
                let subject = self.view(obj, kinds);
                let scope = self.scopes.bind(typed, refinement.name, Meaning::Value(subject));
                let fails = [
                    self.membership(obj, base, Ask::Has),
                    self.formula(&refinement.formula, scope, false),
                ];
                vec![self.breaks(obj, base, depth), self.logic.and(&fails)]
            }
            Type::Union(types) => return self.breaks_union(obj, typed, types, depth),
            Type::Intersection(types) => {
                types.iter().map(|ty| self.breaks(obj, typed.with(ty), depth)).collect()
            }
            Type::Pair(halves) => ([Part::Car, Part::Cdr].into_iter().zip(&halves[..]))
                .map(|(part, ty)| {
                    self.part_breaks(typed.with(ty), depth, |run| run.part(obj, part))
                })
                .collect(),
            Type::Values(types) => ((0..).zip(types))
                .map(|(index, ty)| {
                    self.part_breaks(typed.with(ty), depth, |run| run.part(obj, Part::Value(index)))
                })
                .collect(),
            Type::Listof(element) => {
                let facts = [
                    self.may_be(obj, Kinds::PAIR),
                    self.part_breaks(typed.with(element), depth, |run| run.element(obj, None)),
                ];
                return self.logic.and(&facts);
            }
            Type::Holder(Kinds::VECTOR, element) => {
                return self.part_breaks(typed.with(element), depth, |run| run.element(obj, None));
            }
            Type::Vector(types) => ((0..).zip(types))
                .map(|(position, ty)| {
                    let index = self.integer(position);
                    self.part_breaks(typed.with(ty), depth, |run| run.element(obj, Some(index)))
                })
                .collect(),
            Type::Function(cases) => {
                cases.iter().map(|case| self.result_breaks(obj, typed, case, depth)).collect()
            }
            _ => return Prop::TRUE,
        };
        self.logic.or(&cases)
    }

    /// The value has the plain type of some member, and lacks or breaks each of them.
    fn breaks_union(&mut self, obj: Obj, union: Typed<'p>, types: &'p [Type], depth: u32) -> Prop {
        let (mut each, mut some) = (Vec::new(), Vec::new());
        for ty in types {
            let member = union.with(ty);
            let kinds = self.kinds_of(member);
            let broken = [self.may_be(obj, kinds), self.breaks(obj, member, depth)];
            some.push(self.logic.and(&broken));
            each.push(self.membership(obj, member, Ask::Lacks));
        }
        each.push(self.logic.or(&some));
        self.logic.and(&each)
    }

    /// An element that is read stands for any, so also for the one that breaks the type.
    fn part_breaks(
        &mut self,
        typed: Typed<'p>,
        depth: u32,
        read: impl FnOnce(&mut Self) -> Obj,
    ) -> Prop {
        if !self.may_be_refined(typed) {
            return Prop::FALSE;
        }
        let (broken, facts) = self.aside(|run| {
            let part = read(run);
            run.breaks(part, typed, depth)
        });
        self.logic.and(&[broken, facts])
    }

    /// Some call within the function type's domain gives a result outside its range. If the
    /// function asks more of its arguments than that, the place that names it has its own row.
    fn result_breaks(
        &mut self,
        obj: Obj,
        typed: Typed<'p>,
        case: &'p Signature,
        depth: u32,
    ) -> Prop {
        if !self.may_be_refined(typed.with(&case.result)) {
            return Prop::FALSE;
        }
        if case.rest.is_some() || !case.keywords.is_empty() || case.required < case.positional.len()
        {
            return Prop::TRUE;
        }
        self.earlier(|run, at| {
            let values: Vec<Obj> =
                case.positional.iter().map(|_| run.fresh(Kinds::ANY, Reason::Unrelated)).collect();
            let named: Vec<Option<Obj>> = values.iter().copied().map(Some).collect();
            let scope = run.name_arguments(typed.sealed(), case, &named);
            for (&value, argument) in values.iter().zip(&case.positional) {
                run.born_as(value, &[scope.with(&argument.ty)]);
            }
            let result = run.apply(obj, &Arguments::of(&values), at)?;
            Some(run.breaks(result, scope.with(&case.result), depth))
        })
    }
}
