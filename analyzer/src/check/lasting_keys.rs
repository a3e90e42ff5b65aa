//! Keys that outlast a loop or a call of unseen code.
//!
//! Whether they do is known only at the end of the run, so each such fact waits under a flag.

use super::keys::{Comparator, Held};
use super::projections::Projection;
use super::stack::Purpose;
use super::{Obj, Run, Shape};
use crate::Reason;
use crate::types::Kinds;
use fencepost_theories::{Linear, Map, Prop};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Lasting {
    /// By invariant, each loop that may remove no key: that it does not, and the tables before it.
    loops: BTreeMap<usize, (Prop, Held)>,
    /// Each mutable table that the run made: that it never loses a key, and the keys that it has
    /// had. Nothing is ever assumed to be missing from those.
    own: BTreeMap<Obj, (Prop, Map)>,
}

impl Run<'_> {
    /// At the start of a loop, whose earlier turns may have added any key.
    pub(super) fn hope_to_keep_keys(&mut self, invariant: usize) {
        if self.state.tables.is_empty() {
            return;
        }
        let kept = self.logic.flag();
        for held in &mut self.state.tables {
            let (grown, any) = (self.tables.maps.extension(held.map), self.tables.maps.unknown());
            held.map = self.tables.maps.either(kept, grown, any);
        }
        self.tables.lasting.loops.insert(invariant, (kept, self.state.tables.clone()));
    }

    /// Where the loop goes round.
    pub(super) fn check_kept_keys(&mut self, invariant: usize) {
        let Some((_, before)) = self.tables.lasting.loops.get(&invariant) else { return };
        let now = &self.state.tables;
        if !before.iter().all(|held| now.iter().any(|it| it.growth == held.growth)) {
            // The loops around it go on from its exit, which has not seen this turn's removal.
            for (_, activation) in self.calls.under_way() {
                if let Purpose::Loop(active) = &activation.purpose {
                    self.tables.lasting.loops.remove(&active.invariant);
                }
            }
        }
    }

    pub(super) fn note_own_table(&mut self, table: Obj) {
        let lasting = (self.logic.flag(), self.tables.maps.unknown());
        self.tables.lasting.own.insert(table, lasting);
    }

    /// What is to be remembered of the table's having the key now.
    pub(super) fn has_had_key(&mut self, table: Obj, key: Obj) -> Prop {
        let own = self.tables.lasting.own.get(&self.underlying(table)).copied();
        own.map_or(Prop::TRUE, |(_, keys)| {
            let term = self.key_term(table, key);
            self.tables.maps.has(&mut self.logic, keys, &term)
        })
    }

    /// That the table has had the key, and cannot have lost it.
    pub(super) fn still_has_key(&mut self, table: Obj, key: Obj) -> Prop {
        let own = self.tables.lasting.own.get(&self.underlying(table)).copied();
        let facts = [own.map_or(Prop::FALSE, |it| it.0), self.has_had_key(table, key)];
        self.logic.and(&facts)
    }

    /// A removal counts as an escape.
    pub(super) fn describe_tables(&mut self) {
        let Lasting { loops, own } = std::mem::take(&mut self.tables.lasting);
        self.contents.facts.extend(loops.into_values().map(|it| it.0));
        if !own.is_empty() {
            self.expose_to_unchecked_closures();
        }
        for (table, (keeps, _)) in own {
            let only_grows = |&id: &usize| {
                let name = self.contents.families[id].name;
                !self.has_escaped(id) && name.is_none_or(|it| self.survey.never_loses_keys(it))
            };
            self.contents.facts.extend(self.family_of(table).filter(only_grows).map(|_| keeps));
        }
    }

    /// If the table was made from one that a loop carries, an invariant may give that one the key.
    pub(super) fn ask_loop_for_key(&mut self, table: Obj, key: Obj) {
        let Comparator::Of(carried) = self.table(table).comparator else { return };
        let (Some(id), key) = (self.objects[carried].invariant, self.underlying(key)) else {
            return;
        };
        let is_literal = matches!(self.objects[key].shape, Shape::Literal(_));
        if is_literal || self.invariants[id].is_younger_than(self.objects[key].birth) {
            let indicator = self.fresh(Kinds::INTEGER, Reason::NoInvariant);
            self.note_projection(carried, Projection::Key(key), indicator);
            let (number, has) = (self.number(indicator), self.has_key_for_good(carried, key));
            let (is_one, has) =
                (self.logic.lt(&Linear::constant(0), &number), self.logic.and(&has));
            let fact = self.logic.implies(is_one, has);
            self.assume(fact);
        }
    }

    /// The value of [`Projection::Key`].
    pub(super) fn key_indicator(&mut self, table: Obj, key: Obj) -> Obj {
        self.ask_loop_for_key(table, key);
        let has = self.has_key_for_good(table, key);
        let has = self.logic.and(&has);
        let options = vec![(self.integer(1), has), (self.integer(0), !has)];
        self.any_of(options)
    }
}
