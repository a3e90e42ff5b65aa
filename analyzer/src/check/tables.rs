//! The operations on hash tables, as finite maps. A run that is about bounds does not use them.

use super::call::Arguments;
use super::expr::At;
use super::keys::{Comparator, Table};
use super::requirement::Condition;
use super::{Obj, Part, Run};
use crate::Reason;
use crate::primitives::Filling;
use crate::survey::Site;
use crate::types::Kinds;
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

/// Of keys and values in turn.
pub(super) fn stored_values(entries: &[Obj]) -> Vec<Obj> {
    entries.iter().copied().skip(1).step_by(2).collect()
}

impl<'p> Run<'p> {
    /// At a `hash-ref` without a default.
    pub(super) fn require_key(&mut self, site: Site, arguments: &Arguments) {
        let [table, key] = arguments.positional[..] else { return };
        self.ask_loop_for_key(table, key);
        let (has, still_has) = (self.has_key(table, key), self.still_has_key(table, key));
        let broken = self.logic.and(&[!has, !still_has]);
        self.require(site, Condition { kept: has, broken }, vec![table, key]);
    }

    /// `None` if the function is no such operation, and then `Some(None)` if it does not return.
    pub(super) fn table_operation(
        &mut self,
        name: &str,
        values: &[Obj],
        at: At<'p>,
    ) -> Option<Option<Obj>> {
        // Hashing a struct runs its code, which is trusted only to leave tables alone.
        self.state.cells.clear();
        self.disturb();
        let result = match (name, values) {
            ("hash-ref", &[table, key, default]) => {
                return Some(self.look_up_or(table, key, Some(default), at));
            }
            ("hash-ref!", &[table, key, default]) => {
                let value = self.look_up_or(table, key, Some(default), at);
                return Some(value.inspect(|&value| self.store_in_mutable(table, key, value)));
            }
            ("hash-update" | "hash-update!", &[table, key, function, ref default @ ..]) => {
                let old = self.look_up_or(table, key, default.first().copied(), at);
                let new =
                    old.and_then(|it| self.apply(function, &Arguments::of(&[it]), at.operand()));
                let Some(new) = new else { return Some(None) };
                let name = if name == "hash-update" { "hash-set" } else { "hash-set!" };
                return self.table_operation(name, &[table, key, new], at);
            }
            ("hash-has-key?", &[table, key]) => {
                let has = [self.has_key(table, key), self.has_had_key(table, key)];
                let found = self.logic.and(&has);
                self.test(found, !has[0])
            }
            ("immutable?", &[table]) => {
                let immutable = self.table(table).immutable;
                self.test(immutable, !immutable)
            }
            ("hash-ref", &[table, key]) => self.look_up(table, key),
            ("hash-set" | "hash-set*", [table, entries @ ..]) => {
                let table = self.immutable(*table);
                self.with_entries(table, entries)?
            }
            ("hash-set!" | "hash-set*!", [table, entries @ ..]) => {
                entries.chunks_exact(2).for_each(|it| self.store_in_mutable(*table, it[0], it[1]));
                self.singleton(Kinds::VOID)
            }
            ("hash-remove", &[table, _]) | ("hash-clear", &[table]) => {
                let frozen = self.entries_without(table, values.get(1).copied());
                let table = self.immutable(table);
                self.new_table(Table { frozen, ..table })
            }
            ("hash-remove!", &[table, _]) | ("hash-clear!", &[table]) => {
                let rest = self.entries_without(table, values.get(1).copied());
                // Any other mutable table may be this one.
                self.state.tables.clear();
                self.hold(table, rest);
                self.escape(table);
                self.singleton(Kinds::VOID)
            }
            ("hash-copy", &[table]) => {
                let (entries, table) = (self.entries(table), self.table(table));
                self.new_mutable_table(table, entries)
            }
            _ => return self.table_constructor(name, values).map(Some),
        };
        values[1..].iter().for_each(|&value| self.escape(value));
        Some(Some(result))
    }

    /// What the table holds but for one key, or but for all.
    fn entries_without(&mut self, table: Obj, key: Option<Obj>) -> Map {
        let Some(key) = key else { return self.tables.maps.empty() };
        let (map, term) = (self.entries(table), self.key_term(table, key));
        self.tables.maps.remove(map, term)
    }

    fn new_mutable_table(&mut self, like: Table, entries: Map) -> Obj {
        let table = self.new_table(Table { immutable: Prop::FALSE, ..like });
        self.hold(table, entries);
        table
    }

    fn table_constructor(&mut self, name: &str, values: &[Obj]) -> Option<Obj> {
        if let Some(comparator) = comparator(name) {
            let table = self.empty_table(comparator);
            values.iter().for_each(|&value| self.escape(value));
            let table = self.with_entries(table, values)?;
            self.note_made(table, Filling::ImmutableItems, &stored_values(values));
            return Some(table);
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
        let obj = self.new_mutable_table(table, frozen);
        self.note_made(obj, Filling::Items, &stored_values(&entries));
        self.note_own_table(obj);
        for &key in entries.iter().step_by(2) {
            let has = self.has_had_key(obj, key);
            self.assume(has);
        }
        Some(obj)
    }

    /// The keys and values, in turn, of an association list whose length is known.
    fn associations(&mut self, list: Obj) -> Option<Vec<Obj>> {
        let (pairs, rest) = self.spine(list);
        (self.kinds(rest) == Kinds::NULL).then(|| self.halves(&pairs))
    }

    fn halves(&mut self, pairs: &[Obj]) -> Vec<Obj> {
        let parts = pairs.iter().flat_map(|&pair| [(pair, Part::Car), (pair, Part::Cdr)]);
        parts.map(|(pair, part)| self.part(pair, part)).collect()
    }

    /// Gives a table such as `#hash((a . 1))` its entries.
    pub(super) fn literal_table(&mut self, obj: Obj, pairs: &'p [Literal], site: Site) {
        if !self.judges_claims() {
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
        self.note_write(table, value);
        [key, value].into_iter().for_each(|it| self.escape(it));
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

    /// The value of a key that the table has.
    fn look_up(&mut self, table: Obj, key: Obj) -> Obj {
        let has = [self.has_key(table, key), self.has_had_key(table, key)];
        let has = self.logic.and(&has);
        self.learn(Reason::PriorCheck, has);
        let (map, term) = (self.entries(table), self.key_term(table, key));
        let mut options = Vec::new();
        for (condition, value) in self.tables.maps.select(&mut self.logic, map, &term) {
            let (value, facts) = self.aside(|run| value.unwrap_or_else(|| run.stored_value(table)));
            options.push((value, self.logic.and(&[condition, facts])));
        }
        self.any_of(options)
    }

    /// The key's value, or else the default, which is called if it is a procedure.
    fn look_up_or(
        &mut self,
        table: Obj,
        key: Obj,
        default: Option<Obj>,
        at: At<'p>,
    ) -> Option<Obj> {
        self.escape(key);
        let has = self.has_key(table, key);
        let start = self.state.clone();
        let found = self.branch(&start, has, |run| Some(run.look_up(table, key)));
        let missing = self.branch(&start, !has, |run| {
            let default = default?;
            match run.kinds(default) {
                Kinds::PROCEDURE => run.apply(default, &Arguments::default(), at.operand()),
                kinds if kinds.meets(Kinds::INSTANCE) => {
                    let unknown = run.unknown_result();
                    run.call_unknown(unknown, &Arguments::of(&[default]))
                }
                _ => Some(default),
            }
        });
        self.join(found.into_iter().chain(missing).collect())
    }
}
