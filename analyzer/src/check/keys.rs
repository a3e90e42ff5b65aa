//! Hash tables as finite maps, for `--checks keys`: which map a table holds at this point, and
//! which term stands for a key.

use super::{Obj, Question, Run, Shape};
use crate::types::{FIXNUM, Kinds};
use fencepost_expander::program::Literal;
use fencepost_theories::{Choice, Linear, Map, Maps, Prop, Sort};
use rustc_hash::FxHashMap;

/// The terms of symbols, characters, integers and literal strings leave these remainders.
const CLASSES: i128 = 8;
const DISCRETE_CLASSES: [(Kinds, i128); 3] =
    [(Kinds::INTEGER, 0), (Kinds::SYMBOL, 1), (Kinds::CHAR, 2)];
const STRING_CLASS: i128 = 3;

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
}

/// What each mutable table has held since code last ran that could remove a key.
pub type Held = Vec<(Obj, Map)>;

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
        let mut joined: Option<Table> = None;
        for (index, &arm) in arms.iter().enumerate() {
            if !self.kinds(arm).meets(Kinds::OTHER) {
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
        joined
    }

    /// What a type that says that a table is immutable tells.
    pub(super) fn is_immutable_table(&mut self, obj: Obj) -> Prop {
        if self.request.question == Question::Keys { self.table(obj).immutable } else { Prop::TRUE }
    }

    /// The map that the table holds here.
    pub(super) fn entries(&mut self, obj: Obj) -> Map {
        let (obj, table) = (self.underlying(obj), self.table(obj));
        if table.immutable == Prop::TRUE {
            return table.frozen;
        }
        let held = self.state.tables.iter().find(|held| held.0 == obj).map(|held| held.1);
        let held = held.unwrap_or_else(|| {
            let map = self.tables.maps.unknown();
            self.state.tables.push((obj, map));
            map
        });
        self.tables.maps.either(table.immutable, table.frozen, held)
    }

    /// Any other mutable table may be this one under another name, so it may gain the key too.
    pub(super) fn store(&mut self, obj: Obj, key: Obj, value: Obj) {
        let (obj, before, term) =
            (self.underlying(obj), self.entries(obj), self.key_term(obj, key));
        self.state.tables.retain(|held| held.0 != obj);
        for held in &mut self.state.tables {
            held.1 = self.tables.maps.extension(held.1);
        }
        self.state.tables.push((obj, self.tables.maps.update(before, term, value)));
    }

    /// What the tables hold after whichever branch the selector names.
    pub(super) fn join_tables(&mut self, selector: Choice, arms: &[&Held]) -> Held {
        let mut joined = Held::new();
        for &(obj, first) in arms[0] {
            let either = (0..).zip(arms).skip(1).try_fold(first, |others, (index, arm)| {
                let map = arm.iter().find(|held| held.0 == obj)?.1;
                let chosen = self.logic.member(selector, 1 << index);
                Some(self.tables.maps.either(chosen, map, others))
            });
            joined.extend(either.map(|map| (obj, map)));
        }
        joined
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
