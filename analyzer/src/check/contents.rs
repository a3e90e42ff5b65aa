//! Following a vector or a table that the run made, for as long as it sees all that is done to it.
//!
//! Whether it does is known only at the end, so each read is an unknown value under a flag.
//! `fillings.rs` gives the flags their meaning afterwards.

use super::closure::{Closure, ClosureId};
use super::stack::Purpose;
use super::variables::Binding;
use super::{Obj, Path, Run, Shape};
use crate::primitives::Filling;
use crate::types::Kinds;
use fencepost_expander::program::VarId;
use fencepost_theories::{Linear, Prop};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Of a container with more elements listed than this, or read more often, no more is said.
const MOST_ITEMS: usize = 64;
const MOST_READS: usize = 32;

/// Containers that may be one and the same, since a loop's variable holds them in turn.
#[derive(Clone, Default)]
pub(super) struct Family {
    members: Vec<Obj>,
    pub origins: Vec<Origin>,
    pub reads: Vec<Read>,
    pub writes: Vec<(Path, Obj)>,
    /// Of the oldest member: its birth, and the comparisons and disturbances before it.
    pub birth: u32,
    pub compared: usize,
    disturbances: u32,
    pub global: bool,
    immutable: bool,
    /// Whether its loop's variable may also hold a value that is not followed.
    pub mixed: bool,
    /// Whether a member was made by appending others, which moves their elements.
    pub appended: bool,
    /// The module-level variable through which other definitions reach it.
    pub name: Option<VarId>,
}

/// The call of a constructor.
#[derive(Clone)]
pub(super) struct Origin {
    pub container: Obj,
    pub filling: Filling,
    pub arguments: Vec<Obj>,
    pub path: Path,
}

#[derive(Clone, Copy)]
pub(super) struct Read {
    pub path: Path,
    /// Holds if the read was made, within bounds.
    pub made: Prop,
    pub index: Option<Obj>,
    pub value: Obj,
    /// Whether it is over for good before the container escapes, if that ever happens.
    pub early: bool,
}

#[derive(Default)]
pub struct Contents {
    /// One that has been merged into another is left empty.
    pub(super) families: Vec<Family>,
    family_of: BTreeMap<Obj, usize>,
    /// How often so far unseen code has run, or has been given a closure.
    pub(super) disturbances: u32,
    /// The values that are hoped to have no wrapper. If one may have, no read is early.
    pub(super) hoped_bare: Vec<Obj>,
    /// The escaped closures whose bodies were not evaluated.
    pub(super) unchecked: Vec<ClosureId>,
    /// What the flags of the reads mean.
    pub facts: Vec<Prop>,
}

impl Run<'_> {
    /// Unseen code can return twice, or start a thread, so a read that follows it may come after
    /// an escape that is written later.
    pub(super) fn disturb(&mut self) {
        self.contents.disturbances += 1;
    }

    /// For a value whose handlers run if it has a wrapper. Whether a followed container or one of
    /// its elements has is seen at the end.
    pub(super) fn disturb_unless_bare(&mut self, value: Obj) {
        let value = self.underlying(value);
        let mut reads = self.contents.families.iter().flat_map(|family| &family.reads);
        if self.family_of(value).is_some() || reads.any(|read| read.value == value) {
            self.contents.hoped_bare.push(value);
        } else {
            self.disturb();
        }
    }

    pub(super) fn family_of(&self, container: Obj) -> Option<usize> {
        self.contents.family_of.get(&self.underlying(container)).copied()
    }

    /// Begins to follow a container that has just been made.
    pub(super) fn note_made(&mut self, container: Obj, filling: Filling, arguments: &[Obj]) {
        if !self.features.invariants || arguments.len() > MOST_ITEMS {
            return;
        }
        let (container, path) = (self.underlying(container), self.state.path);
        self.contents.family_of.insert(container, self.contents.families.len());
        self.contents.families.push(Family {
            members: vec![container],
            origins: vec![Origin { container, filling, arguments: arguments.to_vec(), path }],
            birth: self.objects[container].birth,
            compared: self.compared.len(),
            disturbances: self.contents.disturbances,
            global: self.variables.initialising > 0,
            immutable: filling == Filling::ImmutableItems,
            ..Family::default()
        });
    }

    pub(super) fn note_read(&mut self, container: Obj, index: Option<Obj>, value: Obj) {
        let followed =
            |&id: &usize| self.contents.families[id].reads.len() < MOST_READS && !self.is_lost(id);
        let Some(id) = self.family_of(container).filter(followed) else { return };
        // A loop in the code that made the element starts on this path. Were the flag on it, the
        // loop's invariant would be assumed in its own proof.
        let (path, mut made) = (self.state.path, self.logic.flag());
        self.assume(made);
        if self.kinds(container).meets(Kinds::VECTOR) {
            // An unchecked read of an empty vector must not show that it has an element.
            let position = index.map_or(Linear::constant(0), |index| self.number(index));
            let within = self.is_position(&position, container);
            made = self.logic.and(&[made, within]);
        }
        let early = self.is_undisturbed(id, 0);
        self.contents.families[id].reads.push(Read { path, made, index, value, early });
    }

    pub(super) fn note_write(&mut self, container: Obj, value: Obj) {
        match self.family_of(container) {
            Some(id) => self.contents.families[id].writes.push((self.state.path, value)),
            None => self.expose(container, 0),
        }
    }

    /// Other definitions can reach a module-level value.
    pub(super) fn note_global(&mut self, vars: &[VarId], values: Obj, born: u32) {
        match (self.family_of(values).map(|id| &mut self.contents.families[id]), vars) {
            (Some(family), &[var]) if family.name.is_none() => family.name = Some(var),
            _ => self.expose(values, born),
        }
    }

    /// Whether no read so far can be repeated once the family has escaped. A loop that began after
    /// it was made may go round again, unless it is among the innermost that have `ended`.
    fn is_undisturbed(&self, id: usize, ended: usize) -> bool {
        let family = &self.contents.families[id];
        let loops = self.calls.under_way().filter_map(|it| match &it.1.purpose {
            Purpose::Loop(active) => Some(&self.invariants[active.invariant]),
            _ => None,
        });
        !family.global
            && family.disturbances == self.contents.disturbances
            && !self.has_escaped(id)
            && !loops.skip(ended).take(1).any(|it| it.is_younger_than(family.birth))
    }

    /// At the end of a loop.
    pub(super) fn settle_reads(&mut self) {
        for id in 0..self.contents.families.len() {
            let waiting = self.contents.families[id].reads.iter().any(|read| !read.early);
            if waiting && self.is_undisturbed(id, 1) {
                self.contents.families[id].reads.iter_mut().for_each(|read| read.early = true);
            }
        }
    }

    /// Gives a loop's variable its first value.
    pub(super) fn carry_into(&mut self, variable: Obj, first: Obj) {
        match self.family_of_vector(first).filter(|&id| !self.has_escaped(id)) {
            Some(id) => self.adopt(id, variable),
            None => self.escape(first),
        }
    }

    /// Gives it a value for the next turn.
    pub(super) fn carry_round(&mut self, variable: Obj, next: Obj) {
        match (self.family_of(variable), self.family_of_vector(next)) {
            (Some(ours), Some(theirs)) => self.merge(ours, theirs),
            (Some(ours), None) => {
                self.contents.families[ours].mixed = true;
                [variable, next].into_iter().for_each(|it| self.escape(it));
            }
            (None, _) => self.escape(next),
        }
    }

    /// A carried vector that grows by copying is taken to stay the same vector.
    pub(super) fn note_appended(&mut self, result: Obj, parts: &[Obj]) {
        let families: Option<Vec<usize>> =
            parts.iter().map(|&part| self.family_of_vector(part)).collect();
        if let Some(&[first, second]) = families.as_deref()
            && self.contents.families[first].members.len() > 1
        {
            self.merge(first, second);
            self.adopt(first.min(second), result);
            self.contents.families[first.min(second)].appended = true;
        }
    }

    fn family_of_vector(&self, obj: Obj) -> Option<usize> {
        let is_local_vector = |&id: &usize| {
            let family = &self.contents.families[id];
            family.name.is_none() && self.kinds(family.origins[0].container) == Kinds::VECTOR
        };
        self.family_of(obj).filter(is_local_vector)
    }

    fn adopt(&mut self, id: usize, member: Obj) {
        self.contents.family_of.insert(member, id);
        self.contents.families[id].members.push(member);
        self.contents.families[id].immutable = false;
    }

    fn merge(&mut self, a: usize, b: usize) {
        if a == b {
            return;
        }
        let newer = std::mem::take(&mut self.contents.families[a.max(b)]);
        newer.members.into_iter().for_each(|member| self.adopt(a.min(b), member));
        let older = &mut self.contents.families[a.min(b)];
        older.origins.extend(newer.origins);
        older.reads.extend(newer.reads);
        older.writes.extend(newer.writes);
        older.global |= newer.global;
        older.mixed |= newer.mixed;
    }

    pub(super) fn is_position(&mut self, position: &Linear, vector: Obj) -> Prop {
        let length = self.length(vector);
        let limits =
            [self.logic.le(&Linear::constant(0), position), self.logic.lt(position, &length)];
        self.logic.and(&limits)
    }

    pub(super) fn has_escaped(&self, id: usize) -> bool {
        self.contents.families[id].members.iter().any(|&member| self.objects[member].escaped)
    }

    /// Whether code that the run does not see may store into it.
    pub(super) fn is_lost(&self, id: usize) -> bool {
        let family = &self.contents.families[id];
        !family.immutable
            && (self.has_escaped(id)
                || family.name.is_some_and(|name| !self.survey.is_only_read(name)))
    }

    /// Gives up on the containers, born at or after `born`, that can be reached from a value.
    pub(super) fn expose(&mut self, value: Obj, born: u32) {
        let newest = self.contents.family_of.last_key_value();
        if newest.is_some_and(|(&container, _)| self.objects[container].birth >= born) {
            self.expose_all(vec![value], born);
        }
    }

    fn expose_all(&mut self, mut pending: Vec<Obj>, born: u32) {
        let mut seen = FxHashSet::default();
        while let Some(obj) = pending.pop() {
            match &self.objects[obj].shape {
                _ if !seen.insert(obj) => {}
                Shape::Closure(closure) => pending.extend(self.captured_by(*closure)),
                Shape::Guarded { inner, .. } | Shape::View(inner) => pending.push(*inner),
                Shape::Join(_, parts) | Shape::Values(parts) => pending.extend(parts.iter()),
                _ if self.family_of(obj).is_some() && self.objects[obj].birth >= born => {
                    self.escape(obj);
                }
                _ => {}
            }
        }
    }

    /// The values of assigned variables have escaped already.
    fn captured_by(&self, closure: ClosureId) -> Vec<Obj> {
        let Closure { site, frame, .. } = self.closures[closure];
        let mentions = self.survey.outline(site.module).mentions_in(site.expr).iter();
        let local = mentions.filter(|mention| !self.survey.binder(mention.var).module_level);
        let value = |binding| match binding {
            Binding::Value(value) | Binding::Forward(value, ..) => Some(value),
            Binding::Cell(_) => None,
        };
        local.filter_map(|mention| value(self.binding(mention.var, frame)?)).collect()
    }

    pub(super) fn expose_to_unchecked_closures(&mut self) {
        let unchecked = std::mem::take(&mut self.contents.unchecked);
        let captured = unchecked.into_iter().flat_map(|it| self.captured_by(it)).collect();
        self.expose_all(captured, 0);
    }
}
