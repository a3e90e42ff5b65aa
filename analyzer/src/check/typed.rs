//! A type together with the meanings of the names in it, and taking values to have types.

use super::membership::Ask;
use super::variables::FrameId;
use super::{Demand, Obj, Run};
use crate::Reason;
use crate::survey::Site;
use crate::types::{Kinds, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::{StructId, VarId};
use std::rc::Rc;

/// Aliases that unfold more often than this without reaching a constructor say nothing.
const MOST_UNFOLDINGS: usize = 32;
/// Nor do unions nested deeper than this.
pub(super) const DEEPEST_TYPE: u32 = 8;
/// Nor does the rest of a type or a contract, once this many of its parts have been visited.
/// Names let a short one have exponentially many.
const MOST_VISITS: u32 = 2000;

#[derive(Clone, Copy)]
pub struct Typed<'p> {
    pub ty: &'p Type,
    /// One more than the index of the innermost name.
    scope: u32,
    /// Where the program's variables that a refinement names are found.
    pub frame: FrameId,
    /// Whether it describes something that can take in new values later, such as the elements of
    /// a mutable vector. There, a type variable stands for more than its [`Source`]s.
    sealed: bool,
    /// What a proof that uses it rests on: an annotation, or only a primitive's meaning.
    pub evidence: Reason,
}

/// Where a polymorphic function can have got a value of a type variable from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Itself(Obj),
    ElementOf(Obj),
}

#[derive(Clone)]
pub(super) enum Meaning<'p> {
    Type(Typed<'p>),
    Sources(Rc<[Source]>),
    Value(Obj),
    Field(Obj, StructId, u32),
    Unknown,
}

pub(super) enum Resolved<'p> {
    Type(Typed<'p>),
    Sources(Rc<[Source]>),
}

/// The parts visited by the walk over a type or a contract that is under way.
#[derive(Default)]
pub struct Visits {
    count: u32,
    depth: u32,
}

#[derive(Default)]
pub struct Scopes<'p>(Vec<(Symbol, Meaning<'p>, u32)>);

impl<'p> Typed<'p> {
    pub fn new(ty: &'p Type, frame: FrameId) -> Self {
        Self { ty, scope: 0, frame, sealed: false, evidence: Reason::Type }
    }

    pub fn of_library(ty: &'p Type, frame: FrameId) -> Self {
        Self { evidence: Reason::Construction, ..Self::new(ty, frame) }
    }

    /// A part of the type.
    pub fn with(self, ty: &'p Type) -> Self {
        Self { ty, ..self }
    }

    pub fn sealed(self) -> Self {
        Self { sealed: true, ..self }
    }
}

impl<'p> Scopes<'p> {
    pub(super) fn bind(
        &mut self,
        typed: Typed<'p>,
        name: Symbol,
        meaning: Meaning<'p>,
    ) -> Typed<'p> {
        self.0.push((name, meaning, typed.scope));
        Typed { scope: self.0.len() as u32, ..typed }
    }

    /// Binds each name to the argument in its place, where there is one.
    pub(super) fn apply(
        &mut self,
        typed: Typed<'p>,
        names: &[Symbol],
        arguments: &'p [Type],
        outer: Typed<'p>,
    ) -> Typed<'p> {
        let arguments = if arguments.len() == names.len() { arguments } else { &[] };
        names.iter().enumerate().fold(typed, |typed, (index, &name)| {
            let argument = arguments.get(index).map(|ty| Meaning::Type(outer.with(ty)));
            self.bind(typed, name, argument.unwrap_or(Meaning::Unknown))
        })
    }

    /// The types that the variables in a type stand for, and those that theirs stand for.
    pub(super) fn types_named_in(&self, typed: Typed<'p>) -> impl Iterator<Item = Typed<'p>> {
        let mut pending = vec![typed];
        std::iter::from_fn(move || {
            loop {
                let typed = pending.pop()?;
                pending.extend(typed.ty.children().into_iter().map(|child| typed.with(child)));
                if let Type::Variable(name) = typed.ty
                    && let Some(&Meaning::Type(meant)) = self.meaning(typed, *name)
                {
                    pending.push(meant);
                    return Some(meant);
                }
            }
        })
    }

    pub(super) fn meaning(&self, typed: Typed<'p>, name: Symbol) -> Option<&Meaning<'p>> {
        let entry = |scope: u32| self.0.get((scope as usize).checked_sub(1)?);
        let mut entries = std::iter::successors(entry(typed.scope), |outer| entry(outer.2));
        entries.find(|entry| entry.0 == name).map(|entry| &entry.1)
    }
}

impl<'p> Run<'p> {
    /// Unfolds names until a constructor shows, which may be `All`.
    pub(super) fn unfold(&mut self, mut typed: Typed<'p>) -> Resolved<'p> {
        for _ in 0..MOST_UNFOLDINGS {
            typed = match typed.ty {
                Type::Variable(name) => match self.scopes.meaning(typed, *name) {
                    Some(Meaning::Type(meant)) => {
                        Typed { sealed: typed.sealed || meant.sealed, ..*meant }
                    }
                    Some(Meaning::Sources(sources)) if !typed.sealed => {
                        return Resolved::Sources(Rc::clone(sources));
                    }
                    _ => break,
                },
                Type::Rec(name, body) => {
                    self.scopes.bind(typed.with(body), *name, Meaning::Type(typed))
                }
                Type::Alias(alias, arguments) => {
                    let parameters = &self.survey.program.alias(*alias).parameters;
                    let (names, body) = match self.survey.type_of_alias(*alias) {
                        Type::All(names, body)
                            if parameters.is_empty() && !arguments.is_empty() =>
                        {
                            (names, &**body)
                        }
                        body => (parameters, body),
                    };
                    self.scopes.apply(
                        Typed { ty: body, scope: 0, ..typed },
                        names,
                        arguments,
                        typed,
                    )
                }
                _ => return Resolved::Type(typed),
            };
        }
        Resolved::Type(typed.with(&Type::UNKNOWN))
    }

    /// Unfolds through `All` too, whose variables then stand for anything.
    pub(super) fn resolve(&mut self, mut typed: Typed<'p>) -> Resolved<'p> {
        for _ in 0..MOST_UNFOLDINGS {
            match self.unfold(typed) {
                Resolved::Type(all @ Typed { ty: Type::All(names, body), .. }) => {
                    typed = self.scopes.apply(all.with(body), names, &[], all);
                }
                resolved => return resolved,
            }
        }
        Resolved::Type(typed.with(&Type::UNKNOWN))
    }

    pub(super) fn kinds_of(&mut self, typed: Typed<'p>) -> Kinds {
        self.kinds_within(typed, DEEPEST_TYPE, &mut 0)
    }

    /// One step of a walk over a type or a contract. `None` if it has gone on too long.
    pub(super) fn visit<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let visits = &mut self.visits;
        visits.count = if visits.depth == 0 { 0 } else { visits.count.saturating_add(1) };
        (visits.count <= MOST_VISITS).then_some(())?;
        visits.depth += 1;
        let result = step(self);
        self.visits.depth -= 1;
        Some(result)
    }

    fn kinds_within(&mut self, typed: Typed<'p>, depth: u32, visits: &mut u32) -> Kinds {
        *visits += 1;
        if *visits > MOST_VISITS {
            return Kinds::ANY;
        }
        let (Resolved::Type(typed), Some(depth)) = (self.resolve(typed), depth.checked_sub(1))
        else {
            return Kinds::ANY;
        };
        let mut each = |ty| self.kinds_within(typed.with(ty), depth, visits);
        match typed.ty {
            Type::Kinds(kinds) | Type::Within(kinds) | Type::Holder(kinds, _) => *kinds,
            Type::Integers(_) => Kinds::INTEGER,
            Type::Symbol(_) => Kinds::SYMBOL,
            Type::Union(types) => types.iter().fold(Kinds::NONE, |kinds, ty| kinds | each(ty)),
            Type::Intersection(types) => {
                types.iter().fold(Kinds::ANY, |kinds, ty| kinds & each(ty))
            }
            Type::Pair(_) => Kinds::PAIR,
            Type::Table { .. } => Kinds::OTHER,
            Type::Listof(_) => Kinds::LIST,
            Type::Vector(_) => Kinds::VECTOR,
            Type::Struct(..) | Type::Function(_) => Kinds::INSTANCE,
            Type::Refine(refinement) => each(&refinement.base),
            _ => Kinds::ANY,
        }
    }

    /// Takes an object that nothing has seen yet to have one of these types.
    pub(super) fn born_as(&mut self, obj: Obj, types: &[Typed<'p>]) {
        let kinds = types.iter().fold(Kinds::NONE, |kinds, &ty| kinds | self.kinds_of(ty));
        self.narrow_newborn(obj, kinds);
        let ask = if types.len() == 1 { Ask::BornWith } else { Ask::Has };
        let cases: Vec<_> = types.iter().map(|&ty| self.membership(obj, ty, ask)).collect();
        let fact = self.logic.or(&cases);
        self.learn(types.first().map_or(Reason::Type, |ty| ty.evidence), fact);
    }

    /// Some value of the type.
    pub(super) fn some(&mut self, typed: Typed<'p>, blame: Reason) -> Obj {
        if let Resolved::Sources(sources) = self.unfold(typed) {
            let options =
                sources.iter().map(|&source| self.aside(|run| run.drawn_from(source))).collect();
            return self.any_of(options);
        }
        let value = self.fresh(Kinds::ANY, blame);
        self.born_as(value, &[typed]);
        value
    }

    pub(super) fn drawn_from(&mut self, source: Source) -> Obj {
        match source {
            Source::Itself(value) => value,
            Source::ElementOf(holder) => self.element(holder, None),
        }
    }

    /// Takes the type checker's word for the type of a value. Every such assumption is made here.
    pub(super) fn assume_declared(&mut self, value: Obj, typed: Typed<'p>, place: Site) {
        let fact = self.membership(value, typed, Ask::Has);
        if self.request.audit && !self.state.dead {
            self.oblige(place, Demand::Declared(fact));
        }
        self.learn(Reason::Type, fact);
    }

    /// The value, known to have the variable's declared type.
    pub(super) fn as_declared(&mut self, var: VarId, value: Obj, frame: FrameId) -> Obj {
        let Some(typed) = self.declared_type(var, frame) else { return value };
        self.assume_declared_type(var, value, frame);
        let kinds = self.kinds_of(typed);
        if kinds.within(Kinds::NUMBER) { self.view(value, kinds) } else { value }
    }

    /// A `cast`, which raises unless the value has the type.
    pub(super) fn cast(&mut self, value: Obj, typed: Typed<'p>) -> Obj {
        let value = self.wrapper(value);
        let fact = self.membership(value, typed, Ask::Has);
        self.learn(Reason::Type, fact);
        value
    }
}
