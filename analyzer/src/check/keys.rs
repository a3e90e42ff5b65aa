//! Hash tables as finite maps, for `--checks keys`: which map a table holds at this point, and
//! which term stands for a key.

use super::lasting_keys::Lasting;
use super::{Obj, Part, Question, Run, Shape};
use crate::types::{FIXNUM, Kinds};
use fencepost_expander::program::Literal;
use fencepost_theories::{Choice, Linear, Map, Maps, Prop, Sort};
use rustc_hash::FxHashMap;

/// The terms of symbols, characters, integers and literal strings leave these remainders.
const CLASSES: i128 = 8;
const DISCRETE_CLASSES: [(Kinds, i128); 3] =
    [(Kinds::INTEGER, 0), (Kinds::SYMBOL, 1), (Kinds::CHAR, 2)];
const STRING_CLASS: i128 = 3;
const SINGLETON_TERMS: [(Kinds, i128); 2] = [(Kinds::FALSE, 4), (Kinds::TRUE, 4 + CLASSES)];

/// How a table compares keys. Each way has its own terms, since two strings may be the same key
/// in one table and different keys in another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Comparator {
    Equal,
    Eqv,
    Eq,
    /// Whichever this table has.
    Of(Obj),
}

#[derive(Clone, Copy)]
pub(super) struct Table {
    pub comparator: Comparator,
    /// Holds exactly if it is immutable.
    pub immutable: Prop,
    /// What it holds if it is.
    pub frozen: Map,
}

#[derive(Default)]
pub struct Tables<'p> {
    pub(super) maps: Maps<Obj>,
    pub(super) known: FxHashMap<Obj, Table>,
    terms: FxHashMap<(Obj, Comparator), Linear>,
    strings: FxHashMap<&'p str, i128>,
    /// An object, a condition, and the object that it is under that condition.
    aliases: Vec<(Obj, Prop, Obj)>,
    pub(super) lasting: Lasting,
}

/// What each mutable table has held since code last ran that could remove a key.
pub type Held = Vec<Holding>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Holding {
    table: Obj,
    pub(super) map: Map,
    /// An earlier map, from which the table has only grown.
    pub(super) growth: Map,
}

impl<'p> Run<'p> {
    pub(super) fn table(&mut self, obj: Obj) -> Table {
        let obj = self.underlying(obj);
        if let Some(&table) = self.tables.known.get(&obj) {
            return table;
        }
        let table = self.joined_table(obj).unwrap_or_else(|| Table {
            comparator: Comparator::Of(obj),
            immutable: self.logic.flag(),
            frozen: self.tables.maps.unknown(),
        });
        self.tables.known.insert(obj, table);
        table
    }

    fn joined_table(&mut self, obj: Obj) -> Option<Table> {
        let Shape::Join(selector, arms) = self.objects[obj].shape.clone() else { return None };
        let (mut joined, mut no_table): (Option<Table>, _) = (None, 0);
        for (index, &arm) in arms.iter().enumerate() {
            if !self.kinds(arm).meets(Kinds::OTHER) {
                no_table |= 1 << index;
                continue;
            }
            let (table, chosen) = (self.table(arm), self.logic.member(selector, 1 << index));
            let others = joined.unwrap_or(table);
            (others.comparator == table.comparator).then_some(())?;
            let cases = [[chosen, table.immutable], [!chosen, others.immutable]];
            let cases = cases.map(|case| self.logic.and(&case));
            let frozen = self.tables.maps.either(chosen, table.frozen, others.frozen);
            joined = Some(Table { immutable: self.logic.or(&cases), frozen, ..table });
        }
        // `immutable?` is also asked of strings, vectors and all else.
        let (table, no_table) = (joined?, self.logic.member(selector, no_table));
        let cases = [[no_table, self.logic.flag()], [!no_table, table.immutable]];
        let cases = cases.map(|case| self.logic.and(&case));
        Some(Table { immutable: self.logic.or(&cases), ..table })
    }

    /// What a type that says that a table is immutable tells.
    pub(super) fn is_immutable_table(&mut self, obj: Obj) -> Prop {
        if self.judges_claims() { self.table(obj).immutable } else { Prop::TRUE }
    }

    /// The map that the table holds here.
    pub(super) fn entries(&mut self, obj: Obj) -> Map {
        let (obj, table) = (self.underlying(obj), self.table(obj));
        if table.immutable == Prop::TRUE {
            return table.frozen;
        }
        let held = self.holding(obj).map;
        self.tables.maps.either(table.immutable, table.frozen, held)
    }

    fn holding(&mut self, table: Obj) -> Holding {
        let known = self.state.tables.iter().find(|held| held.table == table).copied();
        known.unwrap_or_else(|| {
            let map = self.tables.maps.unknown();
            self.hold(table, map)
        })
    }

    /// Gives a mutable table its contents, with no relation to what it held before.
    pub(super) fn hold(&mut self, table: Obj, map: Map) -> Holding {
        let (table, growth) = (self.underlying(table), self.tables.maps.unknown());
        let holding = Holding { table, map, growth };
        self.state.tables.push(holding);
        holding
    }

    /// Any other mutable table may be this one under another name, so it may gain the key too.
    pub(super) fn store(&mut self, obj: Obj, key: Obj, value: Obj) {
        let (obj, term) = (self.underlying(obj), self.key_term(obj, key));
        self.holding(obj);
        for held in &mut self.state.tables {
            held.map = match held.table == obj {
                true => self.tables.maps.update(held.map, term.clone(), value),
                false => self.tables.maps.extension(held.map),
            };
        }
        let has = self.has_had_key(obj, key);
        self.assume(has);
    }

    /// What the tables hold after whichever branch the selector names.
    pub(super) fn join_tables(&mut self, selector: Choice, arms: &[&Held]) -> Held {
        let mut joined = Held::new();
        for &first in arms[0] {
            joined.extend((0..).zip(arms).skip(1).try_fold(first, |others, (index, arm)| {
                let held = arm.iter().find(|held| held.table == first.table)?;
                let chosen = self.logic.member(selector, 1 << index);
                let map = self.tables.maps.either(chosen, held.map, others.map);
                let related = held.growth == others.growth;
                let growth = if related { held.growth } else { self.tables.maps.unknown() };
                Some(Holding { map, growth, ..first })
            }));
        }
        joined
    }

    /// Takes a key that a walk over the table has given to be in the snapshot, or in it now.
    pub(super) fn assume_key(&mut self, table: Obj, key: Obj, snapshot: Option<Map>) {
        if self.judges_claims() {
            let map = snapshot.unwrap_or_else(|| self.entries(table));
            let term = self.key_term(table, key);
            let has = self.tables.maps.has(&mut self.logic, map, &term);
            self.assume(has);
        }
    }

    /// A table is a sequence of keys and values. Of any other sequence, no key is ever asked for.
    pub(super) fn assume_key_of_sequence(&mut self, sequence: Obj, element: Obj) {
        if self.judges_claims() && self.kinds(sequence).meets(Kinds::OTHER) {
            let key = self.part(element, Part::Value(0));
            self.assume_key(sequence, key, None);
        }
    }

    pub(super) fn has_key(&mut self, table: Obj, key: Obj) -> Prop {
        let (map, term) = (self.entries(table), self.key_term(table, key));
        self.tables.maps.has(&mut self.logic, map, &term)
    }

    /// That the table is immutable, and that if so it has the key. Neither ever changes.
    pub fn has_key_for_good(&mut self, obj: Obj, key: Obj) -> [Prop; 2] {
        let (table, term) = (self.table(obj), self.key_term(obj, key));
        [table.immutable, self.tables.maps.has(&mut self.logic, table.frozen, &term)]
    }

    /// That two values are one key of an `equal?` table.
    pub(super) fn is_equal_key(&mut self, a: Obj, b: Obj) -> Prop {
        if self.request.question != Question::Keys {
            return Prop::TRUE;
        }
        let [a, b] = [a, b].map(|it| self.term_under(Comparator::Equal, it));
        self.logic.eq(&a, &b)
    }

    /// A condition under which an object is the same key as a source that was made after it.
    pub(super) fn is_same_key(&mut self, obj: Obj, source: Obj) -> Prop {
        let (obj, source) = (self.underlying(obj), self.underlying(source));
        if !self.judges_claims() || source <= obj {
            return Prop::TRUE;
        }
        let condition = self.logic.flag();
        self.tables.aliases.push((obj, condition, source));
        condition
    }

    pub(super) fn key_term(&mut self, table: Obj, key: Obj) -> Linear {
        let comparator = self.table(table).comparator;
        self.term_under(comparator, key)
    }

    pub(super) fn term_under(&mut self, comparator: Comparator, key: Obj) -> Linear {
        let key = self.underlying(key);
        if let Some(term) = self.tables.terms.get(&(key, comparator)) {
            return term.clone();
        }
        let by_value = matches!(comparator, Comparator::Equal | Comparator::Eqv);
        let term = self.constant_term(comparator, key);
        let term = term.unwrap_or_else(|| self.variable_term(comparator, key, by_value));
        // Two evaluations of `(+ a b)` are one object here, but may be two bignums in Racket.
        if by_value || !self.kinds(key).within(Kinds::NUMBER) || self.objects.is_original(key) {
            self.tables.terms.insert((key, comparator), term.clone());
        } else {
            self.tables.terms.remove(&(key, comparator));
        }
        term
    }

    fn constant_term(&mut self, comparator: Comparator, key: Obj) -> Option<Linear> {
        if let (Shape::Literal(Literal::String { text, .. }), Comparator::Equal) =
            (&self.objects[key].shape, comparator)
        {
            let next = self.tables.strings.len() as i128;
            let serial = *self.tables.strings.entry(text).or_insert(next);
            return Some(Linear::constant(serial * CLASSES + STRING_CLASS));
        }
        let (_, class) = DISCRETE_CLASSES.into_iter().find(|it| it.0 == self.kinds(key))?;
        let number = self.number(key).as_constant()?;
        (Some(number) >= FIXNUM.least && Some(number) <= FIXNUM.most)
            .then(|| Linear::constant(number * CLASSES + class))
    }

    fn variable_term(&mut self, comparator: Comparator, key: Obj, by_value: bool) -> Linear {
        let var = self.logic.var(Sort::Real);
        let term = Linear::var(var);
        if let Shape::Join(selector, arms) = self.objects[key].shape.clone() {
            for (index, &arm) in arms.iter().enumerate() {
                let other = self.term_under(comparator, arm);
                let cases =
                    [!self.logic.member(selector, 1 << index), self.logic.eq(&term, &other)];
                let axiom = self.logic.or(&cases);
                self.logic.define(var, axiom);
            }
            return term;
        }
        // Entered first, since a source may be a join that has this key as an arm.
        self.tables.terms.insert((key, comparator), term.clone());
        let aliases = self.tables.aliases.iter().filter(|it| it.0 == key);
        for (_, condition, source) in aliases.copied().collect::<Vec<_>>() {
            let other = self.term_under(comparator, source);
            let cases = [!condition, self.logic.eq(&term, &other)];
            let axiom = self.logic.or(&cases);
            self.logic.define(var, axiom);
        }
        for (kind, code) in SINGLETON_TERMS {
            let cases = [self.may_be(key, !kind), self.logic.eq(&term, &Linear::constant(code))];
            let axiom = self.logic.or(&cases);
            self.logic.define(var, axiom);
        }
        for (kinds, class) in DISCRETE_CLASSES.into_iter() {
            if !self.kinds(key).meets(kinds) {
                continue;
            }
            let coded =
                self.number(key).checked_scale(CLASSES).and_then(|it| it.checked_offset(class));
            let Some(coded) = coded else { continue };
            let mut cases = vec![self.may_be(key, !kinds), self.logic.eq(&term, &coded)];
            cases.extend((kinds == Kinds::INTEGER && !by_value).then(|| self.outside(key, FIXNUM)));
            let axiom = self.logic.or(&cases);
            self.logic.define(var, axiom);
        }
        term
    }
}
