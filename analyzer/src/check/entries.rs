//! What comes out of a table, a set or a promise, by its type, its contract or its stores.

use super::call::Arguments;
use super::expr::At;
use super::members::Claim;
use super::tables::stored_values;
use super::{Obj, Part, Run, Shape};
use crate::Reason;
use crate::primitives::Filling;
use crate::types::{Atom, Holder, Kinds};
use fencepost_expander::Symbol;
use fencepost_expander::program::Literal;
use fencepost_theories::{Map, Prop};

/// What a list or a sequence gives of each entry of a table.
#[derive(Clone, Copy)]
pub(super) enum Showing {
    Key,
    Value,
    /// As two values.
    Both,
    Pair,
}

#[derive(Clone, Copy)]
pub(super) struct Entries {
    pub table: Obj,
    pub showing: Showing,
    /// What the table held when a list was made. A sequence reads the table as it goes.
    pub snapshot: Option<Map>,
}

/// What a function that walks a table shows, and whether it gives a list.
fn walk(name: &str) -> Option<(Showing, bool)> {
    let sequence = ["in-hash", "in-immutable-hash", "in-mutable-hash"];
    Some(match (name, sequence.into_iter().find_map(|it| name.strip_prefix(it))) {
        ("hash-keys", _) => (Showing::Key, true),
        ("hash-values", _) => (Showing::Value, true),
        ("hash->list", _) => (Showing::Pair, true),
        (_, Some("")) => (Showing::Both, false),
        (_, Some("-keys")) => (Showing::Key, false),
        (_, Some("-values")) => (Showing::Value, false),
        (_, Some("-pairs")) => (Showing::Pair, false),
        _ => return None,
    })
}

impl<'p> Run<'p> {
    /// A call of a library function that has no signature.
    pub(super) fn call_library(
        &mut self,
        callee: Obj,
        name: Symbol,
        values: &[Obj],
        at: At<'p>,
    ) -> Option<Obj> {
        let name = if self.features.all_primitives { name.as_str() } else { "" };
        if self.judges_claims()
            && let Some(result) = self.table_operation(name, values, at)
        {
            return result;
        }
        let known = values.first().is_some_and(|&first| self.knows_entries_of(first));
        let unseen = |run: &mut Self, values| run.call_unknown(callee, &Arguments::of(values));
        match (name, values) {
            ("hash-ref", [table, _, default @ ..]) if known => {
                unseen(self, &values[1..])?;
                Some(self.value_or_default(*table, default.first().copied()))
            }
            ("hash-set!", &[table, _, value]) if known => {
                self.note_write(table, value);
                unseen(self, &values[1..])
            }
            ("hash-has-key?" | "hash-remove!", [_, _]) if known => unseen(self, &values[1..]),
            ("hash-for-each" | "hash-map", &[table, function]) if known => {
                self.visit_entries(table, function, at);
                unseen(self, &[])
            }
            (_, &[table]) | ("hash-keys" | "hash-values" | "hash->list", &[table, _])
                if known && let Some((showing, is_list)) = walk(name) =>
            {
                let kinds = if is_list { Kinds::LIST } else { Kinds::INSTANCE };
                let snapshot = (is_list && self.judges_claims()).then(|| self.entries(table));
                // Walking a table removes no key from any.
                let tables = std::mem::take(&mut self.state.tables);
                let members = unseen(self, &[])?;
                self.state.tables = tables;
                self.narrow_newborn(members, kinds);
                self.claim(members, Prop::TRUE, Claim::Of(Entries { table, showing, snapshot }));
                Some(members)
            }
            _ => unseen(self, values).inspect(|&result| self.describe_result(name, values, result)),
        }
    }

    fn describe_result(&mut self, name: &str, values: &[Obj], result: Obj) {
        match (name, values) {
            ("make-hash" | "make-hasheq" | "make-hasheqv", []) => {
                self.narrow_newborn(result, Kinds::OTHER);
                self.note_made(result, Filling::Items, &[]);
            }
            ("hash" | "hasheq" | "hasheqv", [_, ..]) => {
                self.narrow_newborn(result, Kinds::OTHER);
                self.note_made(result, Filling::ImmutableItems, &stored_values(values));
            }
            ("hash-ref!", &[table, _, _]) => {
                // It returns the default itself, without the wrapper that the table puts on it.
                let stored = self.fresh(Kinds::ANY, Reason::StoredValue);
                self.type_entry(table, 1, stored);
                let same = self.identical(result, stored);
                self.assume(same);
            }
            ("force", &[promise]) => self.type_held_value(promise, Holder::Promise, result),
            ("set-first", &[set]) => self.type_held_value(set, Holder::Set, result),
            ("in-set" | "set->list", &[set]) if self.knows_members_of(set) => {
                self.claim(result, Prop::TRUE, Claim::InSet(set));
            }
            _ => {}
        }
    }

    fn knows_entries_of(&self, table: Obj) -> bool {
        let object = &self.objects[self.underlying(table)];
        object.kinds.meets(Kinds::OTHER)
            && (self.judges_claims()
                || matches!(object.shape, Shape::Literal(Literal::Table(_)))
                || object.types.iter().any(|it| matches!(it.1.ty, Atom::Table(..)))
                || self.has_claims(table)
                || self.family_of(table).is_some())
    }

    pub(super) fn type_held_value(&mut self, holder: Obj, kind: Holder, value: Obj) {
        for (condition, typed) in self.objects[self.underlying(holder)].types.clone() {
            if let Atom::Holder(its, element) = typed.ty
                && *its == kind
            {
                self.assume_if(condition, value, typed.with(element).sealed(), false);
            }
        }
    }

    /// Takes a key, at position 0, or a value, at 1, to be as the table's type and contract say.
    fn type_entry(&mut self, table: Obj, position: usize, part: Obj) {
        let table = self.underlying(table);
        for (condition, typed) in self.objects[table].types.clone() {
            if let Atom::Table(_, entry) = typed.ty {
                self.assume_if(condition, part, typed.with(&entry[position]).sealed(), false);
            }
        }
        self.assume_claims(table, part, Some(position));
    }

    /// Some key of the table.
    pub(super) fn stored_key(&mut self, table: Obj) -> Obj {
        let key = self.fresh(Kinds::ANY, Reason::StoredValue);
        self.type_entry(table, 0, key);
        key
    }

    /// Some value in the table.
    pub(super) fn stored_value(&mut self, table: Obj) -> Obj {
        let listed = match self.objects[self.underlying(table)].shape {
            Shape::Literal(Literal::Table(pairs)) => {
                let value = |pair: &'p Literal| match pair {
                    Literal::Pair(halves) => Some(&halves.1),
                    _ => None,
                };
                pairs.iter().map(value).collect::<Option<Vec<_>>>()
            }
            _ => None,
        };
        let listed = listed.and_then(|values| self.one_of_literals(values.into_iter()));
        let value = listed.unwrap_or_else(|| self.fresh(Kinds::ANY, Reason::StoredValue));
        self.type_entry(table, 1, value);
        self.note_read(table, None, value);
        value
    }

    fn value_or_default(&mut self, table: Obj, default: Option<Obj>) -> Obj {
        let mut options = vec![self.aside(|run| run.stored_value(table))];
        options.extend(default.map(|default| {
            self.aside(|run| match run.kinds(default) {
                Kinds::PROCEDURE => run.past_call(default, &[]).unwrap_or(default),
                kinds if kinds.meets(Kinds::INSTANCE) => run.unknown_result(),
                _ => default,
            })
        }));
        self.any_of(options)
    }

    /// One call that stands for the function's call on each entry.
    fn visit_entries(&mut self, table: Obj, function: Obj, at: At<'p>) {
        self.forget_cells();
        self.earlier(|run, _| {
            let entry = [run.stored_key(table), run.stored_value(table)];
            if run.judges_claims() {
                let [immutable, has] = run.has_key_for_good(table, entry[0]);
                let fact = run.logic.implies(immutable, has);
                run.assume(fact);
            }
            let result = run.apply(function, &Arguments::of(&entry), at.operand())?;
            run.escape(result);
            Some(Prop::TRUE)
        });
    }

    /// Takes a member of a list or a sequence to show an entry of the table.
    pub(super) fn assume_entry(
        &mut self,
        Entries { table, showing, snapshot }: Entries,
        member: Obj,
    ) {
        let (key, value) = match showing {
            Showing::Key => (Some(member), None),
            Showing::Value => (None, Some(member)),
            Showing::Both => [0, 1].map(|it| Some(self.part(member, Part::Value(it)))).into(),
            Showing::Pair => [Part::Car, Part::Cdr].map(|it| Some(self.part(member, it))).into(),
        };
        if let Some(value) = value {
            let stored = self.stored_value(table);
            let same = self.identical(value, stored);
            self.assume(same);
        }
        if let Some(key) = key {
            self.type_entry(table, 0, key);
            self.assume_key(table, key, snapshot);
        }
    }
}
