//! From a type to a proposition about one object: the paper's `o ∈ τ` and `o ∉ τ`.

use super::typed::{DEEPEST_TYPE, Meaning, Resolved, Typed};
use super::{Measure, Obj, Part, Run, Shape};
use crate::types::{
    Atom, Author, Branch, Comparison, Formula, Holder, Kinds, MAX_LENGTH, Mutability, Operator,
    Range, Refinement, Term, Type,
};
use fencepost_expander::program::{Literal, Parent, StructId};
use fencepost_theories::{Linear, Prop};
use smallvec::SmallVec;

/// An object keeps no more types than this, since each is applied to each of its parts.
const MOST_TYPES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ask {
    Has,
    /// Has it, on every path on which the object exists.
    BornWith,
    Lacks,
}

impl Ask {
    /// What is asked of one side of a union, or of the type under a negation.
    fn holding(self, holds: bool) -> Self {
        if (self == Self::Lacks) == holds { Self::Lacks } else { Self::Has }
    }
}

impl<'p> Run<'p> {
    /// What must hold if the object has the type, or lacks it.
    pub(super) fn membership(&mut self, obj: Obj, typed: Typed<'p>, ask: Ask) -> Prop {
        self.member_within(obj, typed, ask, DEEPEST_TYPE)
    }

    fn member_within(&mut self, obj: Obj, typed: Typed<'p>, ask: Ask, depth: u32) -> Prop {
        if let Type::Leaf(base) = typed.ty {
            return if ask == Ask::Lacks {
                self.lacks_base(obj, base)
            } else {
                self.has_base(obj, base)
            };
        }
        let resolved = self.resolve(typed);
        self.member_of_resolved(obj, resolved, ask, depth)
    }

    fn member_of_resolved(&mut self, obj: Obj, ty: Resolved<'p>, ask: Ask, depth: u32) -> Prop {
        match ty {
            Resolved::Type(typed @ Typed { ty: Type::Branch(branch), .. }) if depth > 0 => self
                .visit(|run| run.member_of_branch(obj, typed.with(&**branch), ask, depth))
                .unwrap_or(Prop::TRUE),
            Resolved::Type(typed @ Typed { ty: Type::Leaf(_), .. }) => {
                self.member_within(obj, typed, ask, depth)
            }
            Resolved::Sources(sources) if ask != Ask::Lacks => {
                let (same, facts) = self.aside(|run| {
                    let source = run.one_of_sources(&sources);
                    let same = [run.identical(obj, source), run.is_same_key(obj, source)];
                    run.logic.and(&same)
                });
                self.logic.and(&[same, facts])
            }
            _ => Prop::TRUE,
        }
    }

    /// To lack the type is to lack each of its three parts, so the connectives change places.
    fn member_of_branch(
        &mut self,
        obj: Obj,
        typed: Typed<'p, Branch>,
        ask: Ask,
        depth: u32,
    ) -> Prop {
        let Branch { atom, inside, either, outside, .. } = typed.ty;
        let ask = if typed.ty.is_conjunction() { ask } else { ask.holding(true) };
        let mut parts = SmallVec::<[Prop; 3]>::new();
        for (side, test) in
            [(either, None), (inside, Some(ask)), (outside, Some(ask.holding(false)))]
        {
            if side.is_nothing() {
                continue;
            }
            let test = test.map(|it| self.member_of_atom(obj, typed.with(&**atom), it, depth - 1));
            let side = self.member_within(obj, typed.with(side), ask, depth);
            parts.push(match test {
                Some(test) if ask == Ask::Lacks => self.logic.or(&[test, side]),
                Some(test) => self.logic.and(&[test, side]),
                None => side,
            });
        }
        if ask == Ask::Lacks { self.logic.and(&parts) } else { self.logic.or(&parts) }
    }

    fn member_of_atom(&mut self, obj: Obj, typed: Typed<'p, Atom>, ask: Ask, depth: u32) -> Prop {
        match self.unfolded(typed) {
            Some(Resolved::Type(meant)) => self.member_within(obj, meant, ask, depth),
            Some(sources) => self.member_of_resolved(obj, sources, ask, depth),
            None if ask == Ask::Lacks => {
                let facts = [self.lacks(obj, typed, depth), self.has_no_subtype(obj, typed.ty)];
                self.logic.and(&facts)
            }
            None => self.has(obj, typed, ask, depth),
        }
    }

    fn has(&mut self, obj: Obj, typed: Typed<'p, Atom>, ask: Ask, depth: u32) -> Prop {
        let parts = match typed.ty {
            Atom::Opaque(kinds, _) => return self.may_be(obj, *kinds),
            Atom::Refine(refinement) => vec![
                self.member_within(obj, typed.with(&refinement.base), ask, depth),
                self.refined(obj, typed.with(&refinement.base), refinement, ask),
            ],
            Atom::Values(types) => (types.iter().enumerate())
                .flat_map(|(index, ty)| {
                    let (value, facts) = self.aside(|run| run.part(obj, Part::Value(index as u32)));
                    let newborn =
                        ask == Ask::BornWith && matches!(self.objects[value].shape, Shape::Plain);
                    if newborn {
                        let kinds = self.kinds_of(typed.with(ty));
                        self.narrow_newborn(value, kinds);
                    }
                    let ask = if newborn { ask } else { Ask::Has };
                    [facts, self.member_within(value, typed.with(ty), ask, depth)]
                })
                .collect(),
            _ => return self.has_structure(obj, typed, ask),
        };
        self.logic.and(&parts)
    }

    /// What a type says of the parts of a value is looked up when a part is read.
    pub(super) fn has_structure(&mut self, obj: Obj, typed: Typed<'p, Atom>, ask: Ask) -> Prop {
        let kind = self.may_be(obj, typed.ty.kinds());
        if kind == Prop::FALSE {
            return kind;
        }
        let (outline, informative) = match typed.ty {
            Atom::Pair(halves) => (Prop::TRUE, !halves.iter().all(Type::says_nothing)),
            Atom::Listof(element) => (self.is_list(obj), !element.says_nothing()),
            Atom::Holder(_, element) => (Prop::TRUE, !element.says_nothing()),
            Atom::Vector(_, elements) => {
                let length = Linear::constant(elements.len() as i128);
                (self.has_length(obj, length, ask, typed.evidence), true)
            }
            Atom::Table(Mutability::Immutable, _) => (self.is_immutable_table(obj), true),
            Atom::Struct(_, id, arguments) => (self.is_instance(obj, *id), !arguments.is_empty()),
            _ => (Prop::TRUE, true),
        };
        let mut condition = Prop::TRUE;
        if informative && self.objects[self.underlying(obj)].types.len() < MOST_TYPES {
            // A type learnt on one path must not describe the object on another.
            condition = if ask == Ask::BornWith { Prop::TRUE } else { self.logic.flag() };
            let holder = self.underlying(obj);
            // A function can be given new values of a type variable, and give them back.
            let typed = if matches!(typed.ty, Atom::Function(_)) { typed.sealed() } else { typed };
            self.objects[holder].types.push((condition, typed));
        }
        let halves = match typed.ty {
            Atom::Pair(_) if informative => self.type_known_halves(obj, typed),
            Atom::Listof(member) if informative => self.each_written_member(obj, |run, value| {
                run.membership(value, typed.with(member), Ask::Has)
            }),
            _ => Prop::TRUE,
        };
        self.logic.and(&[kind, outline, condition, halves])
    }

    fn has_length(&mut self, obj: Obj, length: Linear, ask: Ask, evidence: crate::Reason) -> Prop {
        if ask != Ask::BornWith || self.objects.term(obj, Measure::Length).is_some() {
            let actual = self.length(obj);
            return self.logic.eq(&actual, &length);
        }
        self.set_measure(obj, Measure::Length, length.clone());
        self.objects[obj].evidence = self.objects[obj].evidence.max(evidence);
        self.between(&length, Range { least: Some(0), most: Some(MAX_LENGTH) })
    }

    /// L-Not: a value outside a type has none of the types within it.
    fn has_no_subtype(&mut self, obj: Obj, atom: &Atom) -> Prop {
        let known = self.objects[self.underlying(obj)].types.iter();
        let is_vector = matches!(atom, Atom::Vector(..) | Atom::Holder(Holder::Vector(_), _));
        let within = known.filter(|it| is_vector && it.1.ty.is_closed_subtype_of(atom));
        let facts: Vec<Prop> = within.map(|it| !it.0).collect();
        self.logic.and(&facts)
    }

    fn lacks(&mut self, obj: Obj, typed: Typed<'p, Atom>, depth: u32) -> Prop {
        match typed.ty {
            Atom::Refine(refinement) => {
                let base = self.member_within(obj, typed.with(&refinement.base), Ask::Lacks, depth);
                let formula =
                    self.refined(obj, typed.with(&refinement.base), refinement, Ask::Lacks);
                self.logic.or(&[base, formula])
            }
            Atom::Pair(halves) if halves.iter().all(Type::is_any) => self.may_be(obj, !Kinds::PAIR),
            Atom::Pair(halves) if self.kinds(obj).meets(Kinds::PAIR) => {
                let mut cases = vec![self.may_be(obj, !Kinds::PAIR)];
                for (part, ty) in [Part::Car, Part::Cdr].into_iter().zip(&halves[..]) {
                    let (half, read) = self.aside(|run| run.part(obj, part));
                    let lacks = self.member_within(half, typed.with(ty), Ask::Lacks, depth);
                    cases.push(self.logic.and(&[read, lacks]));
                }
                self.logic.or(&cases)
            }
            Atom::Listof(element) => {
                let not_list = if element.is_any() { !self.is_list(obj) } else { Prop::TRUE };
                let not_empty = self.may_be(obj, !Kinds::NULL);
                self.logic.and(&[not_list, not_empty])
            }
            Atom::Struct(_, id, arguments) if arguments.is_empty() => self.is_no_instance(obj, *id),
            _ => Prop::TRUE,
        }
    }

    pub(super) fn believes(&self, author: Author) -> bool {
        match author {
            Author::Library => true,
            Author::Module(module) => self.survey.trusts_refinements(module),
        }
    }

    fn refined(
        &mut self,
        obj: Obj,
        typed: Typed<'p>,
        refinement: &'p Refinement,
        ask: Ask,
    ) -> Prop {
        if !self.believes(refinement.author) {
            return Prop::TRUE;
        }
        let kinds = self.kinds_of(typed);
        let subject = self.view(obj, kinds);
        let typed = self.scopes.bind(typed, refinement.name, Meaning::Value(subject));
        // A constructor's result simply has the length that it was given, with no new variable.
        if let (Ask::BornWith, Formula::Compare(Comparison::Equal, sides)) =
            (ask, &refinement.formula)
            && let [Term::Apply(Operator::Length, of), other] = &sides[..]
            && matches!(of[..], [Term::Name(name, _)] if name == refinement.name)
            && let (Some(length), facts) = self.aside(|run| run.term(other, typed))
            && self.is_integer(length)
        {
            let (blame, evidence) = (self.objects[length].blame, self.objects[length].evidence);
            (self.objects[obj].blame, self.objects[obj].evidence) = (blame, evidence);
            let length = self.number(length);
            let has_length = self.has_length(obj, length, ask, typed.evidence);
            return self.logic.and(&[facts, has_length]);
        }
        self.formula(&refinement.formula, typed, ask != Ask::Lacks)
    }

    /// Holds exactly if the object is an instance of the struct, or with `None` a list.
    fn has_trait(&mut self, obj: Obj, what: Option<StructId>) -> Prop {
        *self.objects.traits.entry((obj, what)).or_insert_with(|| self.logic.flag())
    }

    pub(super) fn is_list(&mut self, mut obj: Obj) -> Prop {
        loop {
            obj = match self.objects[obj].shape {
                Shape::View(inner) | Shape::Pair(_, inner) => inner,
                Shape::Literal(Literal::List(_)) => return Prop::TRUE,
                _ if self.kinds(obj) == Kinds::NULL => return Prop::TRUE,
                _ if !self.kinds(obj).meets(Kinds::LIST) => return Prop::FALSE,
                _ => return self.has_trait(obj, None),
            };
        }
    }

    /// Holds exactly if the object is an instance. `None` for a struct that is defined in a body,
    /// since each run of that body makes another type.
    fn instance_test(&mut self, obj: Obj, id: StructId) -> Option<Prop> {
        let (obj, program) = (self.underlying(obj), self.survey.program);
        let structure = program.structure(id);
        if structure.local || structure.prefab {
            return None;
        }
        if let Shape::Instance(own) = self.objects[obj].shape {
            if self.survey.lineage(own).any(|ancestor| ancestor == id) {
                return Some(Prop::TRUE);
            }
            if self.survey.lineage(own).all(|it| program.structure(it).parent != Parent::Unknown) {
                return Some(Prop::FALSE);
            }
        }
        Some(self.has_trait(obj, Some(id)))
    }

    pub(super) fn is_instance(&mut self, obj: Obj, id: StructId) -> Prop {
        let mut facts = SmallVec::<[Prop; 4]>::from_slice(&[self.may_be(obj, Kinds::INSTANCE)]);
        for ancestor in self.survey.lineage(id) {
            facts.extend(self.instance_test(obj, ancestor));
        }
        self.logic.and(&facts)
    }

    pub(super) fn is_no_instance(&mut self, obj: Obj, id: StructId) -> Prop {
        self.instance_test(obj, id).map_or(Prop::TRUE, |instance| !instance)
    }

    /// The result of the predicate for a type.
    pub(super) fn type_test(&mut self, obj: Obj, typed: Typed<'p>) -> Obj {
        let [then, otherwise] = [Ask::Has, Ask::Lacks].map(|it| self.membership(obj, typed, it));
        self.test(then, otherwise)
    }
}
