//! What must hold if a value breaks the refinements in a type, given that it has the plain type
//! that is left when they are erased. Typed Racket has checked that one.

use super::call::Arguments;
use super::membership::Ask;
use super::typed::{DEEPEST_TYPE, Meaning, Resolved, Typed};
use super::{Obj, Part, Run};
use crate::types::{Atom, Holder, Kinds, Signature, Type};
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
        if let Some(atom) = typed.ty.as_atom() {
            return self.breaks_atom(obj, typed.with(atom), depth);
        }
        // The value has the plain type of some member of the union, and lacks or breaks each.
        let facts =
            [self.breaks_member(obj, typed, depth), self.membership(obj, typed, Ask::Lacks)];
        self.logic.and(&facts)
    }

    fn breaks_member(&mut self, obj: Obj, typed: Typed<'p>, depth: u32) -> Prop {
        let Type::Branch(branch) = typed.ty else { return Prop::FALSE };
        let atom = typed.with(&*branch.atom);
        let (kinds, broken) = match self.unfolded(atom) {
            Some(Resolved::Type(meant)) => (self.kinds_of(meant), self.breaks(obj, meant, depth)),
            Some(Resolved::Sources(_)) => (Kinds::ANY, Prop::TRUE),
            None => (atom.ty.kinds(), self.breaks_atom(obj, atom, depth)),
        };
        let inside = [broken, self.breaks_member(obj, typed.with(&branch.inside), depth)];
        let inside = [self.may_be(obj, kinds), self.logic.or(&inside)];
        let cases = [
            self.logic.and(&inside),
            self.breaks_member(obj, typed.with(&branch.either), depth),
            self.breaks_member(obj, typed.with(&branch.outside), depth),
        ];
        self.logic.or(&cases)
    }

    /// L-Sub: where the object is known to have a subtype, it breaks nothing.
    fn breaks_atom(&mut self, obj: Obj, typed: Typed<'p, Atom>, depth: u32) -> Prop {
        let believed = self.here.is_some_and(|site| self.survey.trusts_refinements(site.module));
        let known = self.objects[self.underlying(obj)].types.iter().filter(|_| believed);
        let within = known.filter(|it| it.1.ty.is_closed_subtype_of(typed.ty));
        let mut facts: Vec<Prop> = within.map(|it| !it.0).collect();
        if !facts.contains(&Prop::FALSE) {
            facts.push(self.breaks_parts(obj, typed, depth));
        }
        self.logic.and(&facts)
    }

    fn breaks_parts(&mut self, obj: Obj, typed: Typed<'p, Atom>, depth: u32) -> Prop {
        let cases: Vec<Prop> = match typed.ty {
            Atom::Refine(refinement) => {
                let base = typed.with(&refinement.base);
                let kinds = self.kinds_of(base);
                let subject = self.view(obj, kinds);
                let scope = self.scopes.bind(base, refinement.name, Meaning::Value(subject));
                let fails = [
                    self.membership(obj, base, Ask::Has),
                    self.formula(&refinement.formula, scope, false),
                ];
                vec![self.breaks(obj, base, depth), self.logic.and(&fails)]
            }
            Atom::Pair(halves) => ([Part::Car, Part::Cdr].into_iter().zip(&halves[..]))
                .map(|(part, ty)| {
                    self.part_breaks(typed.with(ty), depth, |run| run.part(obj, part))
                })
                .collect(),
            Atom::Values(types) => ((0..).zip(types))
                .map(|(index, ty)| {
                    self.part_breaks(typed.with(ty), depth, |run| run.part(obj, Part::Value(index)))
                })
                .collect(),
            Atom::Listof(element) => {
                return self.part_breaks(typed.with(element), depth, |run| run.member_of(obj));
            }
            Atom::Holder(Holder::Vector(_), element) => {
                return self.part_breaks(typed.with(element), depth, |run| run.vector_element(obj));
            }
            Atom::Holder(Holder::Box | Holder::Promise, element) => {
                return self.part_breaks(typed.with(element), depth, |run| run.element(obj, None));
            }
            Atom::Table(_, [key, value]) => vec![
                self.part_breaks(typed.with(key), depth, |run| run.stored_key(obj)),
                self.part_breaks(typed.with(value), depth, |run| run.stored_value(obj)),
            ],
            Atom::Vector(_, types) => ((0..).zip(types))
                .map(|(position, ty)| {
                    let index = self.integer(position);
                    self.part_breaks(typed.with(ty), depth, |run| run.element(obj, Some(index)))
                })
                .collect(),
            Atom::Function(arrows) => (arrows.cases.iter())
                .map(|case| self.result_breaks(obj, typed.with(&case.result), case, depth))
                .collect(),
            atom if atom.children().iter().any(|&ty| self.may_be_refined(typed.with(ty))) => {
                return Prop::TRUE;
            }
            _ => Vec::new(),
        };
        self.logic.or(&cases)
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
        if !self.may_be_refined(typed) {
            return Prop::FALSE;
        }
        if case.rest.is_some() || !case.keywords.is_empty() || case.required < case.positional.len()
        {
            return Prop::TRUE;
        }
        self.earlier(|run, at| {
            let (values, scope) = run.any_arguments(typed.sealed(), case);
            let result = run.apply(obj, &Arguments::of(&values), at)?;
            Some(run.breaks(result, scope.with(&case.result), depth))
        })
    }
}
