//! Boxes, hash tables and identifier tables. A mutable one may not outlive the use that made it,
//! and none may be iterated, since Racket does not fix the order.

use super::super::value::Table;
use super::{Machine, Outcome, UNSUPPORTED, Value};
use std::cell::Cell;

impl<'a> Machine<'a> {
    pub(super) fn table_primitive(
        &mut self,
        name: &'static str,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        match (name, arguments) {
            ("box", &[content]) => {
                self.only_during_use()?;
                Ok(Value::Box(self.alloc(Cell::new(content))))
            }
            ("unbox", [Value::Box(cell)]) => Ok(cell.get()),
            ("set-box!", &[Value::Box(cell), content]) => {
                cell.set(content);
                Ok(Value::Void)
            }
            ("make-hash", []) => self.mutable_table("equal?"),
            ("make-hasheq" | "make-hasheqv", []) => self.mutable_table("eqv?"),
            ("make-free-id-table" | "make-free-identifier-mapping", []) => {
                self.mutable_table("free-identifier=?")
            }
            ("make-bound-id-table" | "make-bound-identifier-mapping", []) => {
                self.mutable_table("bound-identifier=?")
            }
            ("hash" | "hasheq", _) if arguments.len().is_multiple_of(2) => {
                let entries = arguments.chunks(2).fold(Value::Null, |rest, entry| {
                    self.cons(self.cons(entry[0], entry[1]), rest)
                });
                Ok(self.table(entries, if name == "hash" { "equal?" } else { "eqv?" }))
            }
            ("hash-set", &[Value::Table(table), key, value]) => {
                Ok(self
                    .table(self.cons(self.cons(key, value), table.entries.get()), table.comparison))
            }
            (
                "hash-set!"
                | "free-id-table-set!"
                | "bound-id-table-set!"
                | "free-identifier-mapping-put!"
                | "bound-identifier-mapping-put!",
                &[Value::Table(table), key, value],
            ) => {
                table.entries.set(self.cons(self.cons(key, value), table.entries.get()));
                Ok(Value::Void)
            }
            ("hash-has-key?", &[Value::Table(table), key]) => {
                Ok(Value::Boolean(self.entry(table, key)?.is_true()))
            }
            (
                "hash-ref"
                | "free-id-table-ref"
                | "bound-id-table-ref"
                | "free-identifier-mapping-get"
                | "bound-identifier-mapping-get",
                &[Value::Table(table), key, ref default @ ..],
            ) => match self.entry(table, key)? {
                Value::Pair(&(_, value)) => Ok(value),
                _ => self.force_default(*default.first().ok_or(UNSUPPORTED)?),
            },
            _ => self.number_primitive(name, arguments),
        }
    }

    fn table(&self, entries: Value<'a>, comparison: &'static str) -> Value<'a> {
        Value::Table(self.alloc(Table { entries: Cell::new(entries), comparison }))
    }

    fn mutable_table(&self, comparison: &'static str) -> Outcome<Value<'a>> {
        self.only_during_use()?;
        Ok(self.table(Value::Null, comparison))
    }

    fn entry(&mut self, table: &Table<'a>, key: Value<'a>) -> Outcome<Value<'a>> {
        self.search("assoc", key, table.entries.get(), Value::Library(table.comparison))
    }
}
