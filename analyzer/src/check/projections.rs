//! Invariants of what a changing value holds: the members of a list that a loop builds, the
//! halves of a pair, a key of a table, and the result of a recursive call.
//!
//! A value with an invariant stands for the values on that invariant's edges. So a part of it
//! stands for their parts, and gets an invariant of its own, if an obligation may depend on it.

use super::expr::At;
use super::stack::Purpose;
use super::{Obj, Part, Path, Run, Shape};
use crate::Reason;
use crate::infer::Invariant;
use crate::types::Kinds;
use fencepost_theories::{Linear, Prop, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

/// A run makes no more invariants of parts than this.
const MOST_INVARIANTS: usize = 24;
/// Nor any, if it has evaluated more expressions than this. They would use up the solver steps that
/// its loops' own invariants need.
const LONGEST_RUN: u32 = 800;
/// Each looks for bounds in this many comparisons of either sort.
const MOST_COMPARISONS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Projection {
    /// Any `car` of a pair or of the pairs after it.
    Member,
    /// Anything that `for` gets from it, whatever its kind.
    Element,
    Part(Part),
    /// 1 for an immutable table that has this key, and otherwise 0.
    Key(Obj),
}

#[derive(Clone, Copy)]
struct Reading {
    whole: Obj,
    projection: Projection,
    value: Obj,
    /// Holds if it was made. Without one, it counts as made wherever the whole has such a part.
    made: Option<Prop>,
}

#[derive(Default)]
pub struct Projections {
    readings: Vec<Reading>,
    /// Each value with one that it may be.
    pub(super) identities: Vec<(Obj, Obj)>,
    /// The recursive calls that are not tail calls: the loop, that it returned, and its result.
    calls: Vec<(usize, Prop, Obj)>,
    /// What the turns of each loop return, if no turn leaves that to a loop or a thunk outside.
    results: Vec<(usize, Path, Obj)>,
    /// The followed vectors that loops have returned, and that have not escaped for it.
    returned: Vec<Obj>,
    /// Whether a recursive call that is not a tail call has been met.
    reentered: bool,
}

impl<'p> Run<'p> {
    pub(super) fn note_projection(&mut self, whole: Obj, projection: Projection, value: Obj) {
        self.projections.readings.push(Reading { whole, projection, value, made: None });
    }

    /// An element of a sequence, which is seldom known to be a list.
    pub(super) fn element_of_sequence(&mut self, sequence: Obj) -> Obj {
        if self.kinds(sequence).within(Kinds::LIST) {
            return self.member_of(sequence);
        }
        let (value, whole) = (self.element(sequence, None), self.underlying(sequence));
        let object = &self.objects[whole];
        if matches!(object.shape, Shape::Plain)
            && object.name.is_none()
            && object.kinds.meets(Kinds::PAIR)
        {
            let (projection, made) = (Projection::Element, self.logic.flag());
            self.assume(made);
            self.projections.readings.push(Reading { whole, projection, value, made: Some(made) });
        }
        value
    }

    /// At a recursive call that is not a tail call. Its result may be what any loop returns.
    pub(super) fn note_recursive_call(&mut self, invariant: usize, result: Obj, born: u32) {
        std::mem::take(&mut self.projections.returned).into_iter().for_each(|it| self.escape(it));
        self.projections.reentered = true;
        let object = &self.objects[result];
        if object.birth >= born && matches!(object.shape, Shape::Plain) {
            let returned = self.logic.flag();
            self.assume(returned);
            self.projections.calls.push((invariant, returned, result));
        }
    }

    /// At the end of the innermost loop, whose body was evaluated `at` this place.
    pub(super) fn note_loop_result(&mut self, result: Obj, at: At<'p>) {
        match self.family_of(result).filter(|_| !self.projections.reentered) {
            Some(_) => self.projections.returned.push(result),
            None => self.escape(result),
        }
        self.settle_reads();
        let mut finished = self.calls.under_way().take_while(|it| it.1.depth >= at.tail_of);
        if let Some(Purpose::Loop(own)) = finished.next().map(|it| &it.1.purpose)
            && finished.all(|it| matches!(it.1.purpose, Purpose::Call(_)))
        {
            self.projections.results.push((own.invariant, self.state.path, result));
        }
    }

    pub(super) fn describe_results(&mut self) {
        if self.projections.calls.is_empty() || !self.may_project() {
            return;
        }
        let (wanted, calls) = (self.wanted(), std::mem::take(&mut self.projections.calls));
        for (id, path, result) in std::mem::take(&mut self.projections.results) {
            let uses: Vec<_> = calls.iter().filter(|call| call.0 == id).collect();
            if uses.iter().any(|it| wanted.contains(&it.2)) {
                let blank = self.invariants[id].beside(Reason::Summary);
                let invariant = self.invariant_over(blank, vec![(path, result)]);
                uses.into_iter().for_each(|it| self.add_use(invariant, it.1, it.2));
            }
        }
    }

    /// The values that are worth an invariant. A claim's condition may read any that is measured.
    fn wanted(&self) -> FxHashSet<Obj> {
        let Projections { readings, identities, calls, .. } = &self.projections;
        let wholes = readings.iter().map(|reading| (reading.value, self.root_of(reading)));
        let values = readings.iter().map(|it| it.value).chain(calls.iter().map(|it| it.2));
        let measured = values.filter(|&it| self.judges_claims() && self.sizes_of(it).count() > 0);
        self.wanted_values(measured.collect(), wholes.chain(identities.iter().copied()))
    }

    /// A member of a list's tail is a member of the list.
    fn root_of(&self, reading: &Reading) -> Obj {
        let mut whole = reading.whole;
        while let (Shape::Tail(longer), Projection::Member) =
            (&self.objects[whole].shape, reading.projection)
        {
            whole = *longer;
        }
        whole
    }

    fn may_project(&self) -> bool {
        self.features.invariants && self.steps <= LONGEST_RUN
    }

    pub(super) fn awaits_projections(&self) -> bool {
        let has_place = |reading: &Reading| self.place_of(reading).is_some();
        self.may_project() && self.projections.readings.iter().any(has_place)
    }

    pub(super) fn describe_projections(&mut self) {
        if !self.awaits_projections() {
            return;
        }
        let (wanted, own) = (self.wanted(), self.projections.readings.len());
        let (mut known, mut next) = (FxHashMap::default(), 0);
        // Reading a part on each edge adds to the readings, and each of those is wanted.
        while let Some(&reading) = self.projections.readings.get(next) {
            next += 1;
            let root = self.root_of(&reading);
            let Some((id, slot, exists)) = self.place_of(&reading) else { continue };
            let key = (id, slot, reading.projection);
            let is_wanted = next > own || wanted.contains(&reading.value);
            if is_wanted && !known.contains_key(&key) && known.len() < MOST_INVARIANTS {
                // Code that was run again for an element may have left closures that add edges.
                self.check_escaped_closures();
                known.insert(key, self.projected(id, slot, reading.projection));
            }
            let Some(&invariant) = known.get(&key) else { continue };
            // The whole may itself be a reading that its invariant describes only on a condition.
            let mut premises = vec![exists];
            premises.extend(reading.made);
            if matches!(reading.projection, Projection::Member | Projection::Part(Part::Cdr)) {
                premises.extend([root, reading.whole].map(|it| !self.may_be(it, !Kinds::PAIR)));
            }
            let premise = self.logic.and(&premises);
            self.add_use(invariant, premise, reading.value);
        }
    }

    /// The invariant that describes a value, its position there, and that it exists.
    pub(super) fn place_in_invariant(&self, value: Obj) -> Option<(usize, usize, Prop)> {
        let id = self.objects[value].invariant?;
        self.invariants[id].uses.iter().find_map(|(exists, values)| {
            Some((id, values.iter().position(|&it| it == value)?, *exists))
        })
    }

    /// The same for the whole that was read, unless it begins as a vector or an unknown list.
    fn place_of(&self, reading: &Reading) -> Option<(usize, usize, Prop)> {
        self.place_in_invariant(self.root_of(reading)).filter(|&(id, slot, _)| {
            let first = self.invariants[id].first_value(slot);
            matches!(reading.projection, Projection::Key(_))
                || !self.kinds(first).meets(Kinds::PAIR | Kinds::VECTOR)
                || self.kinds(first).meets(Kinds::PAIR) && self.knows_members_of(first)
        })
    }

    fn projected(&mut self, id: usize, slot: usize, projection: Projection) -> usize {
        let mut edges = Vec::new();
        for (path, whole) in self.invariants[id].values_at(slot) {
            self.start_at(path);
            let part = match projection {
                Projection::Member => self.member_of(whole),
                Projection::Element => self.element_of_sequence(whole),
                Projection::Part(part) => {
                    let kinds = if part == Part::Cdr { Kinds::PAIR } else { Kinds::ANY };
                    let has_part = self.may_be(whole, kinds);
                    self.assume(has_part);
                    self.part(whole, part)
                }
                Projection::Key(key) => self.key_indicator(whole, key),
            };
            edges.extend((!self.state.dead).then_some((self.state.path, part)));
        }
        self.invariant_over(self.invariants[id].beside(Reason::Elements), edges)
    }

    /// Completes an invariant of one value that may be any of those on the edges.
    pub(super) fn invariant_over(
        &mut self,
        mut blank: Invariant,
        edges: Vec<(Path, Obj)>,
    ) -> usize {
        // Guesses compare with the value on the first edge, which must not be of one turn only.
        self.start_at(Path::default());
        self.assume(Prop::FALSE);
        let (nowhere, any) = (self.state.path, self.fresh(Kinds::INTEGER, Reason::Unrelated));
        blank.add_edge(nowhere, vec![any]);
        let (earlier, start) = (blank.compared.start..self.compared.len(), self.compared.len());
        let unknown = Linear::var(self.logic.var(Sort::Integer));
        for (path, value) in edges {
            blank.add_edge(path, vec![value]);
            let arms = match &self.objects[value].shape {
                Shape::Join(_, arms) => &arms[..],
                _ => std::slice::from_ref(&value),
            };
            let sizes = arms.iter().flat_map(|&it| self.sizes_of(self.underlying(it)));
            let hints: Vec<_> = sizes.filter_map(|it| unknown.checked_sub(it)).collect();
            self.compared.extend(hints);
        }
        let first = earlier.start..earlier.end.min(earlier.start + MOST_COMPARISONS);
        let last = earlier.end.saturating_sub(MOST_COMPARISONS).max(first.end)..earlier.end;
        [last, first].into_iter().for_each(|range| self.compared.extend_from_within(range));
        blank.compared = start..self.compared.len();
        self.invariants.push(blank);
        self.invariants.len() - 1
    }

    pub(super) fn add_use(&mut self, invariant: usize, premise: Prop, value: Obj) {
        self.invariants[invariant].uses.push((premise, vec![value]));
        self.objects[value].invariant = Some(invariant);
    }
}
