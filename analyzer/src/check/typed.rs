//! A type together with the meanings of the names in it, and taking values to have types.

use super::membership::Ask;
use super::variables::FrameId;
use super::{Demand, Few, Obj, Run};
use crate::Reason;
use crate::survey::Site;
use crate::types::{Atom, Kinds, Type};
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

/// A [`Type`], or one [`Atom`] of one.
pub struct Typed<'p, T = Type> {
    pub ty: &'p T,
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
    MemberOf(Obj),
    ElementOf(Obj),
}

#[derive(Clone)]
pub(super) enum Meaning<'p> {
    Type(Typed<'p>),
    /// The variable of this `Rec`.
    Recursion(Typed<'p, Atom>),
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
}

impl<T> Clone for Typed<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Typed<'_, T> {}

impl<'p, T> Typed<'p, T> {
    /// A part of the type.
    pub fn with<U>(self, ty: &'p U) -> Typed<'p, U> {
        let Self { scope, frame, sealed, evidence, .. } = self;
        Typed { ty, scope, frame, sealed, evidence }
    }

    pub fn sealed(self) -> Self {
        Self { sealed: true, ..self }
    }
}

impl<'p> Scopes<'p> {
    pub(super) fn bind<T>(
        &mut self,
        typed: Typed<'p, T>,
        name: Symbol,
        meaning: Meaning<'p>,
    ) -> Typed<'p, T> {
        self.0.push((name, meaning, typed.scope));
        Typed { scope: self.0.len() as u32, ..typed }
    }

    /// Binds each name to the argument in its place, where there is one.
    pub(super) fn apply(
        &mut self,
        typed: Typed<'p>,
        names: &[Symbol],
        arguments: &'p [Type],
        outer: Typed<'p, Atom>,
    ) -> Typed<'p> {
        let arguments = if arguments.len() == names.len() { arguments } else { &[] };
        names.iter().enumerate().fold(typed, |typed, (index, &name)| {
            let argument = arguments.get(index).map(|ty| Meaning::Type(outer.with(ty)));
            self.bind(typed, name, argument.unwrap_or(Meaning::Unknown))
        })
    }

    /// The types that the variables in a type stand for, and those that theirs stand for.
    pub(super) fn types_named_in(&self, typed: Typed<'p>) -> impl Iterator<Item = Typed<'p>> {
        let atoms = |typed: Typed<'p>| typed.ty.atoms().into_iter().map(move |it| typed.with(it));
        let mut pending: Vec<_> = atoms(typed).collect();
        std::iter::from_fn(move || {
            loop {
                let typed = pending.pop()?;
                pending
                    .extend(typed.ty.children().into_iter().flat_map(|it| atoms(typed.with(it))));
                if let Atom::Variable(name) = typed.ty
                    && let Some(&Meaning::Type(meant)) = self.meaning(typed, *name)
                {
                    pending.extend(atoms(meant));
                    return Some(meant);
                }
                if let Atom::Variable(name) = typed.ty
                    && let Some(&Meaning::Recursion(outer)) = self.meaning(typed, *name)
                    && let Atom::Rec(_, body) = outer.ty
                {
                    pending.extend(atoms(outer.with(body)));
                    return Some(outer.with(body));
                }
            }
        })
    }

    pub(super) fn meaning<T>(&self, typed: Typed<'p, T>, name: Symbol) -> Option<&Meaning<'p>> {
        let entry = |scope: u32| self.0.get((scope as usize).checked_sub(1)?);
        let mut entries = std::iter::successors(entry(typed.scope), |outer| entry(outer.2));
        entries.find(|entry| entry.0 == name).map(|entry| &entry.1)
    }
}

impl<'p> Run<'p> {
    /// What a name or a binding form stands for. The variables of an `All` then stand for anything.
    pub(super) fn unfolded(&mut self, typed: Typed<'p, Atom>) -> Option<Resolved<'p>> {
        Some(Resolved::Type(match typed.ty {
            Atom::Variable(name) => match self.scopes.meaning(typed, *name) {
                Some(&Meaning::Type(it)) => Typed { sealed: typed.sealed || it.sealed, ..it },
                Some(&Meaning::Recursion(it)) => {
                    return self.unfolded(Typed { sealed: typed.sealed || it.sealed, ..it });
                }
                Some(Meaning::Sources(sources)) if !typed.sealed => {
                    return Some(Resolved::Sources(Rc::clone(sources)));
                }
                _ => typed.with(Type::unknown()),
            },
            Atom::Rec(name, body) => {
                self.scopes.bind(typed.with(body), *name, Meaning::Recursion(typed))
            }
            Atom::All(names, body) => self.scopes.apply(typed.with(body), names, &[], typed),
            Atom::Alias(_, alias, arguments) => {
                let parameters = &self.survey.program.alias(*alias).parameters;
                let body = self.survey.type_of_alias(*alias);
                let (names, body) = match body.as_atom() {
                    Some(Atom::All(names, body))
                        if parameters.is_empty() && !arguments.is_empty() =>
                    {
                        (names, body)
                    }
                    _ => (parameters, body),
                };
                self.scopes.apply(Typed { scope: 0, ..typed.with(body) }, names, arguments, typed)
            }
            _ => return None,
        }))
    }

    fn unfold_until(&mut self, mut typed: Typed<'p>, stop: fn(&Atom) -> bool) -> Resolved<'p> {
        for _ in 0..MOST_UNFOLDINGS {
            let atom = typed.ty.as_atom().filter(|atom| !stop(atom));
            typed = match atom.and_then(|atom| self.unfolded(typed.with(atom))) {
                Some(Resolved::Type(meant)) => meant,
                Some(sources) => return sources,
                None => return Resolved::Type(typed),
            };
        }
        Resolved::Type(typed.with(Type::unknown()))
    }

    /// Unfolds names until something else shows, which may be `All`.
    pub(super) fn unfold(&mut self, typed: Typed<'p>) -> Resolved<'p> {
        self.unfold_until(typed, |atom| matches!(atom, Atom::All(..)))
    }

    /// Unfolds through `All` too.
    pub(super) fn resolve(&mut self, typed: Typed<'p>) -> Resolved<'p> {
        self.unfold_until(typed, |_| false)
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
        if !typed.ty.has_names() || depth == 0 || *visits > MOST_VISITS {
            return typed.ty.kinds();
        }
        let Resolved::Type(typed) = self.resolve(typed) else { return Kinds::ANY };
        let Type::Branch(branch) = typed.ty else { return typed.ty.kinds() };
        let atom = match (self.unfolded(typed.with(&*branch.atom)), &*branch.atom) {
            (Some(Resolved::Type(meant)), _) => self.kinds_within(meant, depth - 1, visits),
            (_, Atom::Refine(it)) => self.kinds_within(typed.with(&it.base), depth - 1, visits),
            (_, atom) => atom.kinds(),
        };
        let [inside, either, outside] = [&branch.inside, &branch.either, &branch.outside]
            .map(|ty| self.kinds_within(typed.with(ty), depth, visits));
        atom & inside | either | outside
    }

    /// Takes an object that nothing has seen yet to have one of these types.
    pub(super) fn born_as(&mut self, obj: Obj, types: &[Typed<'p>]) {
        let kinds = types.iter().fold(Kinds::NONE, |kinds, &ty| kinds | self.kinds_of(ty));
        self.narrow_newborn(obj, kinds);
        let ask = if types.len() == 1 { Ask::BornWith } else { Ask::Has };
        let cases: Few<_> = types.iter().map(|&ty| self.membership(obj, ty, ask)).collect();
        let fact = self.logic.or(&cases);
        self.learn(types.first().map_or(Reason::Type, |ty| ty.evidence), fact);
    }

    /// Some value of the type.
    pub(super) fn some(&mut self, typed: Typed<'p>, blame: Reason) -> Obj {
        if let Resolved::Sources(sources) = self.unfold(typed) {
            return self.one_of_sources(&sources);
        }
        let value = self.fresh(Kinds::ANY, blame);
        self.born_as(value, &[typed]);
        value
    }

    pub(super) fn one_of_sources(&mut self, sources: &[Source]) -> Obj {
        let options = sources.iter().map(|&it| self.aside(|run| run.drawn_from(it))).collect();
        self.any_of(options)
    }

    fn drawn_from(&mut self, source: Source) -> Obj {
        match source {
            Source::Itself(value) => value,
            Source::MemberOf(list) => self.member_of(list),
            Source::ElementOf(vector) => self.vector_element(vector),
        }
    }

    /// Takes the type checker's word for the type of a value that is already in use. For a new one,
    /// see [`Self::born_as`].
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
