//! The operations on hash tables. Only `--checks keys` follows what a table holds; otherwise they
//! are unknown functions, whose results the table's type may describe.

use super::call::Arguments;
use super::keys::{Comparator, Table};
use super::members::Claim;
use super::requirement::Condition;
use super::{Obj, Part, Question, Run, Shape};
use crate::Reason;
use crate::survey::Site;
use crate::types::{Atom, Kinds};
use fencepost_expander::Symbol;
use fencepost_expander::program::Literal;
use fencepost_theories::{Map, Prop};

/// Of a table that is written with more entries than this, nothing is known.
const MOST_ENTRIES: usize = 2000;

/// The comparator that `hash`, `hasheq` or `hasheqv` names.
fn comparator(stem: &str) -> Option<Comparator> {
    match stem {
        "hash" => Some(Comparator::Equal),
        "hasheqv" => Some(Comparator::Eqv),
        "hasheq" => Some(Comparator::Eq),
        _ => None,
    }
}

impl<'p> Run<'p> {
    /// A call of a library function that has no signature.
    pub(super) fn call_library(
        &mut self,
        callee: Obj,
        name: Symbol,
        values: &[Obj],
    ) -> Option<Obj> {
        let followed = match self.request.question {
            Question::Keys => self.table_operation(name.as_str(), values),
            _ => None,
        };
        let result = match followed {
            Some(result) => result,
            None => self.call_unknown(callee, &Arguments::of(values))?,
        };
        if let [table, _, default @ ..] = values
            && name == "hash-ref"
            && self.features.all_primitives
        {
            self.type_stored_value(*table, result, default.first().copied());
        }
        Some(result)
    }

    fn type_stored_value(&mut self, table: Obj, value: Obj, default: Option<Obj>) {
        if default.is_some_and(|default| self.kinds(default).meets(Kinds::INSTANCE)) {
            return;
        }
        for (condition, typed) in self.objects[self.underlying(table)].types.clone() {
            let Atom::Table(_, entry) = typed.ty else { continue };
            let ((), stored) = self.aside(|run| {
                run.assume_if(condition, value, typed.with(&entry[1]).sealed(), false)
            });
            let missing = default.map_or(Prop::FALSE, |default| self.identical(value, default));
            let fact = self.logic.or(&[stored, missing]);
            self.assume(fact);
        }
    }

    /// At a `hash-ref` without a default.
    pub(super) fn require_key(&mut self, site: Site, arguments: &Arguments) {
        let [table, key] = arguments.positional[..] else { return };
        let has = self.has_key(table, key);
        self.require(site, Condition { kept: has, broken: !has }, vec![table, key]);
    }

    fn table_operation(&mut self, name: &str, values: &[Obj]) -> Option<Obj> {
        // Hashing a struct runs its code, which is trusted only to leave tables alone.
        self.state.cells.clear();
        let result = match (name, values) {
            ("hash-has-key?", &[table, key]) => {
                let has = self.has_key(table, key);
                self.test(has, !has)
            }
            ("immutable?", &[table]) => {
                let immutable = self.table(table).immutable;
                self.test(immutable, !immutable)
            }
            ("hash-ref", &[table, key]) => self.look_up(table, key, None),
            ("hash-ref", &[table, key, default]) if !self.kinds(default).meets(Kinds::INSTANCE) => {
                self.look_up(table, key, Some(default))
            }
            ("hash-set" | "hash-set*", [table, entries @ ..]) => {
                let table = self.immutable(*table);
                self.with_entries(table, entries)?
            }
            ("hash-update", &[table, key, ..]) => {
                self.forget_cells();
                let (table, value) = (self.immutable(table), self.unknown_result());
                self.with_entries(table, &[key, value])?
            }
            ("hash-remove", &[obj, key]) => {
                let (table, term) = (self.immutable(obj), self.key_term(obj, key));
                let frozen = self.tables.maps.remove(table.frozen, term);
                self.new_table(Table { frozen, ..table })
            }
            ("hash-set!", &[table, key, value]) => {
                self.store_in_mutable(table, key, value);
                self.singleton(Kinds::VOID)
            }
            ("hash-update!" | "hash-ref!", &[table, key, _, ..]) => {
                self.forget_cells();
                let value = self.unknown_result();
                self.store_in_mutable(table, key, value);
                self.unknown_result()
            }
            ("hash-keys" | "in-hash-keys", &[table]) => self.view_of(Claim::KeyOf(table)),
            ("in-hash", &[table]) => self.view_of(Claim::EntryOf(table)),
            _ => self.table_constructor(name, values)?,
        };
        values.iter().for_each(|&value| self.escape(value));
        Some(result)
    }

    fn table_constructor(&mut self, name: &str, values: &[Obj]) -> Option<Obj> {
        if let Some(comparator) = comparator(name) {
            let table = self.empty_table(comparator);
            return self.with_entries(table, values);
        }
        let stem = name.strip_prefix("make-")?;
        let immutable_stem = stem.strip_prefix("immutable-");
        let table = self.empty_table(comparator(immutable_stem.unwrap_or(stem))?);
        let entries = match values {
            [] => Vec::new(),
            [list] => self.associations(*list)?,
            _ => return None,
        };
        let frozen = self.updated(table, &entries)?;
        if immutable_stem.is_some() {
            return Some(self.new_table(Table { frozen, ..table }));
        }
        let obj = self.new_table(Table { immutable: Prop::FALSE, ..table });
        self.state.tables.push((obj, frozen));
        Some(obj)
    }

    /// The keys and values, in turn, of an association list whose length is known.
    fn associations(&mut self, list: Obj) -> Option<Vec<Obj>> {
        let (mut rest, mut pairs) = (self.underlying(list), Vec::new());
        while let Shape::Pair(car, cdr) = self.objects[rest].shape {
            pairs.push(car);
            rest = cdr;
        }
        match self.objects[rest].shape {
            Shape::Literal(Literal::List(items)) => {
                pairs.extend(items.iter().map(|item| self.literal(item)));
            }
            _ => (self.kinds(rest) == Kinds::NULL).then_some(())?,
        }
        Some(self.halves(&pairs))
    }

    fn halves(&mut self, pairs: &[Obj]) -> Vec<Obj> {
        let parts = pairs.iter().flat_map(|&pair| [(pair, Part::Car), (pair, Part::Cdr)]);
        parts.map(|(pair, part)| self.part(pair, part)).collect()
    }

    /// Gives a table such as `#hash((a . 1))` its entries.
    pub(super) fn literal_table(&mut self, obj: Obj, pairs: &'p [Literal], site: Site) {
        if self.request.question != Question::Keys {
            return;
        }
        let span = self.survey.expr(site).span;
        let text = self.survey.program.file(span).text.get(span.start as usize..span.end as usize);
        let stem =
            text.and_then(|it| it.trim_start_matches('\'').strip_prefix('#')?.split('(').next());
        let table = self.empty_table(stem.and_then(comparator).unwrap_or(Comparator::Of(obj)));
        let pairs: Vec<Obj> = pairs.iter().map(|pair| self.literal(pair)).collect();
        let entries = self.halves(&pairs);
        if let Some(frozen) = self.updated(table, &entries) {
            self.tables.known.insert(obj, Table { frozen, ..table });
        }
    }

    fn empty_table(&mut self, comparator: Comparator) -> Table {
        Table { comparator, immutable: Prop::TRUE, frozen: self.tables.maps.empty() }
    }

    fn new_table(&mut self, table: Table) -> Obj {
        let obj = self.fresh(Kinds::OTHER, Reason::Unrelated);
        self.tables.known.insert(obj, table);
        obj
    }

    /// The table that a functional update was given, which raises unless it is immutable.
    fn immutable(&mut self, obj: Obj) -> Table {
        let table = self.table(obj);
        self.assume(table.immutable);
        Table { immutable: Prop::TRUE, ..table }
    }

    fn store_in_mutable(&mut self, table: Obj, key: Obj, value: Obj) {
        let mutable = !self.table(table).immutable;
        self.assume(mutable);
        self.store(table, key, value);
    }

    fn updated(&mut self, table: Table, entries: &[Obj]) -> Option<Map> {
        (entries.len().is_multiple_of(2) && entries.len() <= 2 * MOST_ENTRIES).then(|| {
            entries.chunks_exact(2).fold(table.frozen, |map, entry| {
                let term = self.term_under(table.comparator, entry[0]);
                self.tables.maps.update(map, term, entry[1])
            })
        })
    }

    fn with_entries(&mut self, table: Table, entries: &[Obj]) -> Option<Obj> {
        let frozen = self.updated(table, entries)?;
        Some(self.new_table(Table { frozen, ..table }))
    }

    fn look_up(&mut self, table: Obj, key: Obj, default: Option<Obj>) -> Obj {
        let (map, term) = (self.entries(table), self.key_term(table, key));
        let has = self.tables.maps.has(&mut self.logic, map, &term);
        let found = self.credited(Reason::PriorCheck, has);
        let mut options: Vec<(Obj, Prop)> = default.map(|it| (it, !has)).into_iter().collect();
        for (condition, value) in self.tables.maps.select(&mut self.logic, map, &term) {
            let value = value.unwrap_or_else(|| self.fresh(Kinds::ANY, Reason::StoredValue));
            options.push((value, self.logic.and(&[found, condition])));
        }
        self.any_of(options)
    }

    /// A list or a sequence that is drawn from a table.
    fn view_of(&mut self, claim: Claim<'p>) -> Obj {
        let members = self.fresh(Kinds::LIST | Kinds::INSTANCE, Reason::StoredValue);
        self.claim(members, Prop::TRUE, claim);
        members
    }
}
