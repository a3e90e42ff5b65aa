//! Symbolic objects: each stands for one Racket value, and has a kind, a number and a length.

use super::closure::ClosureId;
use super::contracts::ContractId;
use super::typed::Typed;
use super::{Part, Path, Run};
use crate::Reason;
use crate::infer::Subject;
use crate::primitives::Primitive;
use crate::survey::Site;
use crate::types::{Kinds, MAX_LENGTH, Operator};
use fencepost_expander::Symbol;
use fencepost_expander::program::{Literal, Number, Role, StructId, VarId};
use fencepost_theories::{Choice, Linear, Prop, Sort, Var};
use rustc_hash::FxHashMap;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Obj(u32);

/// The numbers that the solver knows of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Measure {
    /// A number's real part, a character's code or a symbol's serial number. An infinity is a
    /// number beyond all the others in play.
    Number,
    /// Of a container.
    Length,
    /// Of a list.
    Count,
}

pub struct Object<'p> {
    /// What it can be on any path. Tests narrow it further through `tag`.
    pub kinds: Kinds,
    pub shape: Shape<'p>,
    tag: Option<Choice>,
    pub measures: [Option<Linear>; 3],
    /// Whether its number is that of exact arithmetic, which is its value only if it is exact:
    /// `(+ 1e18 1)` is `1e18`.
    pub rounded: bool,
    /// Types with more to say of its parts, each with the condition under which it has the type.
    pub(super) types: Vec<(Prop, Typed<'p>)>,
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
    pub owners: FxHashMap<Var, (Obj, Measure)>,
    /// What a result that may have wrapped around would be had it not. Only a hint.
    pub ideals: FxHashMap<Var, Linear>,
    /// Each with the facts that define it.
    shared: FxHashMap<Key, (Obj, Prop)>,
    pub(super) parts: FxHashMap<(Obj, Part), super::parts::Known>,
    /// Whether an object is an instance of a struct or, with `None`, a list.
    pub(super) traits: FxHashMap<(Obj, Option<StructId>), Prop>,
    joined_kinds: FxHashMap<(Obj, Kinds), Prop>,
    symbols: FxHashMap<Symbol, i128>,
}

impl Objects<'_> {
    pub fn count(&self) -> u32 {
        self.all.len() as u32
    }

    /// The first object whose number is the variable.
    pub fn numbered_by(&self, var: Var) -> Option<Obj> {
        let number =
            |object: &Object<'_>| object.measures[Measure::Number as usize].as_ref()?.as_var();
        self.all.iter().position(|object| number(object) == Some(var)).map(|at| Obj(at as u32))
    }

    /// Whether it stands for one evaluation, and is not a function of other objects.
    pub(super) fn is_original(&self, obj: Obj) -> bool {
        self[obj].birth == obj.0
            && !matches!(&self[obj].measures[0], Some(it) if it.as_constant().is_some())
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

    /// The value of this kind that has this number.
    pub(super) fn constant(&mut self, kind: Kinds, number: i128) -> Obj {
        self.shared(Key::Constant(kind, number), |run| {
            let obj = run.derived(kind, &[]);
            run.objects[obj].evidence = Reason::Construction;
            run.set_measure(obj, Measure::Number, Linear::constant(number));
            obj
        })
    }

    pub(super) fn integer(&mut self, value: i128) -> Obj {
        self.constant(Kinds::INTEGER, value)
    }

    pub(super) fn singleton(&mut self, kind: Kinds) -> Obj {
        self.constant(kind, 0)
    }

    /// The name of a constant symbol.
    pub fn symbol_name(&self, obj: Obj) -> Option<Symbol> {
        let serial =
            self.objects[obj].measures[Measure::Number as usize].as_ref()?.as_constant()?;
        let name = self.objects.symbols.iter().find(|symbol| *symbol.1 == serial)?.0;
        (self.kinds(obj) == Kinds::SYMBOL).then_some(*name)
    }

    pub(super) fn symbol(&mut self, name: Symbol) -> Obj {
        let next = self.objects.symbols.len() as i128;
        let serial = *self.objects.symbols.entry(name).or_insert(next);
        self.constant(Kinds::SYMBOL, serial)
    }

    pub(super) fn literal(&mut self, literal: &'p Literal) -> Obj {
        let (kinds, length) = match literal {
            Literal::Void => return self.singleton(Kinds::VOID),
            Literal::Boolean(true) => return self.singleton(Kinds::TRUE),
            Literal::Boolean(false) => return self.singleton(Kinds::FALSE),
            Literal::Number(number) => return self.number_literal(*number),
            Literal::Char(char) => return self.constant(Kinds::CHAR, i128::from(*char as u32)),
            Literal::Symbol(name) => return self.symbol(*name),
            Literal::List(items) if items.is_empty() => return self.singleton(Kinds::NULL),
            Literal::List(items) => (Kinds::PAIR, Some((Measure::Count, items.len()))),
            Literal::Pair(_) => (Kinds::PAIR, None),
            Literal::String { length, .. } => {
                (Kinds::STRING, Some((Measure::Length, *length as usize)))
            }
            Literal::Bytes(bytes) => (Kinds::BYTES, Some((Measure::Length, bytes.len()))),
            Literal::Vector(items) => (Kinds::VECTOR, Some((Measure::Length, items.len()))),
            Literal::Table(_) => (Kinds::OTHER, None),
            Literal::Other => (Kinds::ANY, None),
        };
        let obj = self.shaped(kinds, Shape::Literal(literal));
        if let Some((measure, length)) = length {
            self.set_measure(obj, measure, Linear::constant(length as i128));
        }
        obj
    }

    fn number_literal(&mut self, number: Number) -> Obj {
        let kinds = match number {
            Number::Integer(value) => return self.integer(i128::from(value)),
            Number::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => {
                return self.constant(Kinds::FLOAT, value as i128);
            }
            Number::Float(value) if value.is_nan() => Kinds::NAN,
            Number::Float(_) => Kinds::FLOAT,
            Number::Big { .. } => Kinds::INTEGER,
            Number::Fraction => Kinds::FRACTION,
            Number::Complex => Kinds::NUMBER,
        };
        self.fresh(kinds, Reason::NotInteger)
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
        let mut cases: Vec<Prop> = objs.iter().map(|&obj| self.may_be(obj, !kinds)).collect();
        cases.push(fact);
        self.logic.or(&cases)
    }

    pub fn number(&mut self, obj: Obj) -> Linear {
        self.measure(obj, Measure::Number)
    }

    pub fn length(&mut self, obj: Obj) -> Linear {
        self.measure(obj, Measure::Length)
    }

    pub(super) fn set_measure(&mut self, obj: Obj, measure: Measure, term: Linear) {
        self.objects[obj].measures[measure as usize] = Some(term);
    }

    pub fn measure(&mut self, obj: Obj, measure: Measure) -> Linear {
        let obj = self.underlying(obj);
        if let Some(term) = &self.objects[obj].measures[measure as usize] {
            return term.clone();
        }
        let term = match (&self.objects[obj].shape, measure) {
            (_, Measure::Count) if self.kinds(obj) == Kinds::NULL => Some(Linear::constant(0)),
            (&Shape::Pair(_, rest), Measure::Count) => {
                self.measure(rest, measure).checked_offset(1)
            }
            _ => None,
        };
        let term = term.unwrap_or_else(|| self.measuring_var(obj, measure));
        self.set_measure(obj, measure, term.clone());
        term
    }

    /// The axioms given here hold on every path, so each can be met whatever the others say.
    fn measuring_var(&mut self, obj: Obj, measure: Measure) -> Linear {
        let kinds = self.kinds(obj);
        let whole = measure != Measure::Number || !kinds.meets(Kinds::NUMBER & !Kinds::INTEGER);
        let var = self.logic.var(if whole { Sort::Integer } else { Sort::Real });
        self.objects.owners.insert(var, (obj, measure));
        let (term, zero) = (Linear::var(var), Linear::constant(0));
        let mut axioms = Vec::new();
        if measure != Measure::Number {
            axioms.push(self.logic.le(&zero, &term));
            axioms.push(self.logic.le(&term, &Linear::constant(MAX_LENGTH)));
        }
        if let Shape::Join(selector, arms) = self.objects[obj].shape.clone() {
            for (index, &arm) in arms.iter().enumerate() {
                if self.kinds(arm).meets(measure.applies_to()) {
                    let value = self.measure(arm, measure);
                    let (chosen, equal) =
                        (self.logic.member(selector, 1 << index), self.logic.eq(&term, &value));
                    axioms.push(self.logic.implies(chosen, equal));
                }
            }
        } else if !whole {
            let integral = self.logic.integral(&term);
            axioms.push(self.if_all(&[obj], Kinds::DISCRETE, integral));
        } else if measure == Measure::Count {
            let (empty, not_empty) = (self.logic.le(&term, &zero), self.logic.lt(&zero, &term));
            axioms.push(self.if_all(&[obj], Kinds::NULL, empty));
            axioms.push(self.if_all(&[obj], Kinds::PAIR, not_empty));
            if let Shape::Tail(pair) = self.objects[obj].shape
                && let Some(shorter) = self.measure(pair, measure).checked_offset(-1)
            {
                let is_shorter = self.logic.eq(&term, &shorter);
                axioms.push(self.if_all(&[pair], Kinds::PAIR, is_shorter));
            }
        }
        axioms.retain(|&axiom| axiom != Prop::TRUE);
        axioms.into_iter().for_each(|axiom| self.logic.define(var, axiom));
        term
    }
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Number, Self::Length, Self::Count];

    pub fn applies_to(self) -> Kinds {
        match self {
            Self::Number => Kinds::NUMBER | Kinds::DISCRETE,
            Self::Length => Kinds::CONTAINER,
            Self::Count => Kinds::LIST,
        }
    }
}
