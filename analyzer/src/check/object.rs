//! Symbolic objects: each stands for one Racket value, and has a kind, a number and a length.

use super::closure::ClosureId;
use super::contracts::ContractId;
use super::typed::Typed;
use super::{Few, Measure, Part, Path, Run};
use crate::Reason;
use crate::infer::Subject;
use crate::primitives::Primitive;
use crate::survey::Site;
use crate::types::{Atom, Kinds, Operator};
use fencepost_expander::Symbol;
use fencepost_expander::program::{Literal, Role, StructId, VarId};
use fencepost_theories::{Choice, Linear, Prop, Var};
use rustc_hash::FxHashMap;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Obj(u32);

pub struct Object<'p> {
    /// What it can be on any path. Tests narrow it further through `tag`.
    pub kinds: Kinds,
    pub shape: Shape<'p>,
    tag: Option<Choice>,
    /// By measure: where its term is, once it has one.
    measures: [Option<NonZeroU32>; 3],
    /// Whether its number is that of exact arithmetic, which is its value only if it is exact:
    /// `(+ 1e18 1)` is `1e18`.
    pub rounded: bool,
    /// Types with more to say of its parts, each with the condition under which it has the type.
    pub(super) types: Vec<(Prop, Typed<'p, Atom>)>,
    /// Objects born before a loop keep their value through it.
    pub birth: u32,
    /// Whether it belongs to a module-level constant, which is older than any loop.
    pub global: bool,
    /// What stands in the way of a proof that needs to know more of it.
    pub blame: Reason,
    /// The reasoning by which it is known at all.
    pub evidence: Reason,
    pub name: Option<Name>,
    /// The expression that gave it.
    pub site: Option<Site>,
    /// The index of the invariant that describes it.
    pub invariant: Option<usize>,
    /// The struct or the variable whose invariant could describe it.
    pub subject: Option<Subject>,
    pub(super) escaped: bool,
    /// Holds if it is a chaperone or an impersonator.
    pub(super) wrapped: Option<Prop>,
}

#[derive(Clone)]
pub enum Shape<'p> {
    Plain,
    /// A boolean, with what holds if it is true and what holds if it is false.
    Test(Prop, Prop),
    /// The value of the arm that the selector names.
    Join(Choice, Rc<[Obj]>),
    /// The same value as the other, on a path where more is known of its kind.
    View(Obj),
    /// Another number, of the same kind as this one.
    Akin(Obj),
    Literal(&'p Literal),
    Pair(Obj, Obj),
    /// The `cdr` of a pair of which no more is known.
    Tail(Obj),
    /// The elements of a list that passed a test.
    Filtered(Obj, Obj),
    /// If it is a list, each of its members is a member of one of these.
    Drawn(Rc<[Obj]>),
    /// What a function returned for each element of a list.
    Mapped(Obj, Obj),
    /// What `in-list` gives for this list.
    Sequence(Obj),
    Values(Rc<[Obj]>),
    Instance(StructId),
    Closure(ClosureId),
    /// An escape continuation.
    Exit(super::exits::ExitId),
    /// With the target that named it, if one did.
    Primitive(&'static Primitive, Symbol, Option<Site>),
    StructOperation(Role, Option<Site>),
    /// A library value without a signature.
    Library(Symbol),
    TypeTest(Typed<'p>),
    Contract(ContractId),
    /// A function behind a contract, with what was known when it was put there.
    Guarded {
        contract: Obj,
        inner: Obj,
        path: Path,
    },
}

/// How the user would write it in an annotation.
#[derive(Clone, Copy)]
pub enum Name {
    Parameter(VarId),
    Global(VarId),
    Part(Obj, Part),
}

/// What makes two evaluations give the same object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Constant(Kinds, i128),
    View(Obj, Kinds),
    Operation(Operator, Obj, Obj),
    Measured(Obj, Measure),
}

#[derive(Default)]
pub struct Objects<'p> {
    all: Vec<Object<'p>>,
    /// Apart from the objects, most of which have none.
    terms: Vec<Linear>,
    pub owners: FxHashMap<Var, (Obj, Measure)>,
    /// What a result that may have wrapped around would be had it not. Only a hint.
    pub ideals: FxHashMap<Var, Linear>,
    /// Each with the facts that define it.
    shared: FxHashMap<Key, (Obj, Prop)>,
    pub(super) parts: FxHashMap<(Obj, Part), super::parts::Known>,
    /// Whether an object is an instance of a struct or, with `None`, a list.
    pub(super) traits: FxHashMap<(Obj, Option<StructId>), Prop>,
    joined_kinds: FxHashMap<(Obj, Kinds), Prop>,
    pub(super) symbols: FxHashMap<Symbol, i128>,
}

impl Objects<'_> {
    pub fn count(&self) -> u32 {
        self.all.len() as u32
    }

    /// The first object whose number is the variable.
    pub fn numbered_by(&self, var: Var) -> Option<Obj> {
        let number = |obj| self.term(obj, Measure::Number)?.as_var();
        (0..self.count()).map(Obj).find(|&obj| number(obj) == Some(var))
    }

    /// Whether some path has taken the object to be of exactly these kinds.
    pub fn is_ever(&self, obj: Obj, kinds: Kinds) -> bool {
        self[obj].kinds == kinds || self.shared.contains_key(&Key::View(obj, kinds))
    }

    /// `None` if nothing has asked for this measure of the object yet.
    pub fn term(&self, obj: Obj, measure: Measure) -> Option<&Linear> {
        Some(&self.terms[self[obj].measures[measure as usize]?.get() as usize - 1])
    }

    pub(super) fn set_term(&mut self, obj: Obj, measure: Measure, term: Linear) {
        self.terms.push(term);
        self[obj].measures[measure as usize] = NonZeroU32::new(self.terms.len() as u32);
    }

    /// Whether it stands for one evaluation, and is not a function of other objects.
    pub(super) fn is_original(&self, obj: Obj) -> bool {
        self[obj].birth == obj.0
            && self.term(obj, Measure::Number).is_none_or(|it| it.as_constant().is_none())
    }

    pub(super) fn mark_global_since(&mut self, first: u32) {
        self.all[first as usize..].iter_mut().for_each(|object| object.global = true);
    }
}

impl<'p> Index<Obj> for Objects<'p> {
    type Output = Object<'p>;
    fn index(&self, obj: Obj) -> &Object<'p> {
        &self.all[obj.0 as usize]
    }
}

impl IndexMut<Obj> for Objects<'_> {
    fn index_mut(&mut self, obj: Obj) -> &mut Self::Output {
        &mut self.all[obj.0 as usize]
    }
}

impl<'p> Run<'p> {
    /// Every object is made here.
    pub fn fresh(&mut self, kinds: Kinds, blame: Reason) -> Obj {
        let obj = Obj(self.objects.count());
        let evidence = if self.in_summary() { Reason::Summary } else { Reason::Construction };
        self.objects.all.push(Object {
            kinds,
            shape: Shape::Plain,
            tag: None,
            measures: [None, None, None],
            rounded: false,
            types: Vec::new(),
            birth: obj.0,
            global: false,
            blame,
            evidence,
            name: None,
            site: self.here,
            invariant: None,
            subject: None,
            escaped: false,
            wrapped: None,
        });
        obj
    }

    pub(super) fn shaped(&mut self, kinds: Kinds, shape: Shape<'p>) -> Obj {
        let obj = self.fresh(kinds, Reason::Unrelated);
        self.objects[obj].shape = shape;
        obj
    }

    /// An object whose value is a function of the values of `sources`, and so as old as they.
    pub(super) fn derived(&mut self, kinds: Kinds, sources: &[Obj]) -> Obj {
        let obj = self.fresh(kinds, Reason::Unrelated);
        let (mut birth, mut global) = (0, true);
        for &source in sources {
            let Object { blame, evidence, birth: born, global: is_global, .. } =
                self.objects[source];
            (birth, global) = (birth.max(born), global && is_global);
            let object = &mut self.objects[obj];
            (object.blame, object.evidence) =
                (object.blame.max(blame), object.evidence.max(evidence));
        }
        (self.objects[obj].birth, self.objects[obj].global) = (birth, global);
        obj
    }

    /// Whether a variable's value was settled before `born` objects existed. With `globals`, that
    /// of a module-level constant counts as settled, whenever the run first met it.
    pub fn is_older(&self, var: Var, born: u32, globals: bool) -> bool {
        if let Some(&(owner, _)) = self.objects.owners.get(&var) {
            return self.objects[owner].birth < born || globals && self.objects[owner].global;
        }
        let operands = self.logic.operands(var);
        !operands.is_empty()
            && operands.iter().flat_map(Linear::vars).all(|it| self.is_older(it, born, globals))
    }

    pub fn kinds(&self, obj: Obj) -> Kinds {
        self.objects[obj].kinds
    }

    pub fn is_integer(&self, obj: Obj) -> bool {
        self.kinds(obj).within(Kinds::INTEGER)
    }

    /// The object that a view is of.
    pub fn underlying(&self, obj: Obj) -> Obj {
        if let Shape::View(inner) = self.objects[obj].shape { inner } else { obj }
    }

    /// The same value, for use only where it has been assumed to be of these kinds.
    pub(super) fn view(&mut self, obj: Obj, kinds: Kinds) -> Obj {
        if self.kinds(obj).within(kinds) || !self.kinds(obj).meets(kinds) {
            return obj;
        }
        let (kinds, inner) = (self.kinds(obj) & kinds, self.underlying(obj));
        self.shared(Key::View(inner, kinds), |run| {
            let view = run.derived(kinds, &[inner]);
            run.objects[view].shape = Shape::View(inner);
            run.objects[view].rounded = run.objects[inner].rounded;
            view
        })
    }

    /// Narrows an object that nothing has seen yet, so that no path knows it as anything else.
    pub(super) fn narrow_newborn(&mut self, obj: Obj, kinds: Kinds) {
        if self.kinds(obj).meets(kinds) {
            self.objects[obj].kinds = self.kinds(obj) & kinds;
        }
    }

    /// Makes an object once, and assumes the facts that define it each time.
    pub(super) fn shared(&mut self, key: Key, make: impl FnOnce(&mut Self) -> Obj) -> Obj {
        let (obj, facts) = match self.objects.shared.get(&key) {
            Some(&known) => known,
            None => {
                let made = self.aside(make);
                self.objects.shared.insert(key, made);
                made
            }
        };
        self.assume(facts);
        obj
    }

    /// A boolean with these then- and else-propositions, which need not exclude each other.
    pub(super) fn test(&mut self, then: Prop, otherwise: Prop) -> Obj {
        if then == Prop::FALSE && otherwise == Prop::TRUE {
            return self.singleton(Kinds::FALSE);
        }
        if then == Prop::TRUE && otherwise == Prop::FALSE {
            return self.singleton(Kinds::TRUE);
        }
        if !then == otherwise {
            return self.shaped(Kinds::BOOLEAN, Shape::Test(then, otherwise));
        }
        let yes = self.logic.flag();
        let shape = Shape::Test(self.logic.and(&[yes, then]), self.logic.and(&[!yes, otherwise]));
        self.shaped(Kinds::BOOLEAN, shape)
    }

    /// What must hold if the value is of one of these kinds. It may hold otherwise too, so its
    /// negation shows that the value is not, and it never shows that the value is.
    pub fn may_be(&mut self, obj: Obj, kinds: Kinds) -> Prop {
        let possible = self.kinds(obj) & kinds;
        if possible == Kinds::NONE {
            return Prop::FALSE;
        }
        if possible == self.kinds(obj) {
            return Prop::TRUE;
        }
        match self.objects[obj].shape.clone() {
            Shape::Test(then, _) if possible == Kinds::TRUE => then,
            Shape::Test(_, otherwise) => otherwise,
            Shape::View(other) | Shape::Akin(other) => self.may_be(other, possible),
            Shape::Join(selector, arms) => self.join_may_be(obj, selector, &arms, possible),
            _ => {
                let tag = *self.objects[obj].tag.get_or_insert_with(|| self.logic.choice());
                self.logic.member(tag, possible.bits())
            }
        }
    }

    fn join_may_be(&mut self, obj: Obj, selector: Choice, arms: &[Obj], kinds: Kinds) -> Prop {
        if let Some(&known) = self.objects.joined_kinds.get(&(obj, kinds)) {
            return known;
        }
        let mut cases = Vec::with_capacity(arms.len());
        for (index, &arm) in arms.iter().enumerate() {
            let case = [self.logic.member(selector, 1 << index), self.may_be(arm, kinds)];
            cases.push(self.logic.and(&case));
        }
        let prop = self.logic.or(&cases);
        self.objects.joined_kinds.insert((obj, kinds), prop);
        prop
    }

    /// That `fact` holds if every one of the values is of these kinds.
    pub fn if_all(&mut self, objs: &[Obj], kinds: Kinds, fact: Prop) -> Prop {
        let mut cases: Few<Prop> = objs.iter().map(|&obj| self.may_be(obj, !kinds)).collect();
        cases.push(fact);
        self.logic.or(&cases)
    }
}
