//! What the followed containers hold. One that is never written holds what it was made with. Any
//! other holds what an invariant of its first elements and of all its stores says.

use super::contents::{Family, Origin};
use super::facts::State;
use super::stack::Stack;
use super::{Obj, Path, Run};
use crate::Reason;
use crate::infer::Invariant;
use crate::primitives::Filling;
use crate::types::Kinds;
use fencepost_theories::{Linear, Prop};

/// What is to be believed of a family's reads, unless unseen code can have stored into it.
struct Description {
    id: usize,
    /// One for each read.
    facts: Vec<Prop>,
    writes: usize,
    /// Whether unseen code ran while it was being filled, and so may make that happen again.
    disturbed: bool,
    /// Whether no element has a wrapper.
    bare: bool,
}

impl Run<'_> {
    /// Runs last, when every use of every container has been seen.
    pub(super) fn describe_contents(&mut self) {
        self.describe_results();
        let is_read = |family: &Family| !family.reads.is_empty();
        if !self.contents.families.iter().any(is_read) && !self.awaits_projections() {
            return self.describe_tables();
        }
        self.expose_to_unchecked_closures();
        let families = 0..self.contents.families.len();
        let descriptions: Vec<_> = families.filter_map(|id| self.description(id)).collect();
        self.describe_projections();
        // Finding the first elements has run code again, which may have let more escape.
        self.check_escaped_closures();
        self.expose_to_unchecked_closures();
        let all_bare =
            self.contents.hoped_bare.iter().all(|&it| self.is_found_bare(it, &descriptions));
        for Description { id, facts, writes, disturbed, .. } in descriptions {
            let (lost, family) = (self.is_lost(id), &self.contents.families[id]);
            if family.writes.len() == writes && (!lost || all_bare && !disturbed) {
                let reads = facts.into_iter().zip(&family.reads);
                self.contents.facts.extend(reads.filter(|it| !lost || it.1.early).map(|it| it.0));
            }
        }
        self.describe_tables();
    }

    fn is_found_bare(&self, value: Obj, descriptions: &[Description]) -> bool {
        let gave_it = |Description { id, bare, .. }: &Description| {
            let read = self.contents.families[*id].reads.iter().find(|read| read.value == value);
            *bare && read.is_some_and(|read| read.early || !self.is_lost(*id))
        };
        match self.family_of(value) {
            Some(id) => !self.contents.families[id].mixed,
            None => descriptions.iter().any(gave_it),
        }
    }

    fn description(&mut self, id: usize) -> Option<Description> {
        let (lost, family) = (self.is_lost(id), &self.contents.families[id]);
        let family = family.reads.iter().any(|read| !lost || read.early).then(|| family.clone())?;
        let disturbances = self.contents.disturbances;
        let (facts, elements) = match &family.origins[..] {
            [origin] if family.writes.is_empty() && !family.appended => {
                self.as_first_made(&family, origin)
            }
            _ => self.by_invariant(&family),
        };
        let disturbed = self.contents.disturbances != disturbances;
        let bare = !disturbed && elements.into_iter().all(|element| self.is_bare(element));
        Some(Description { id, facts, writes: family.writes.len(), disturbed, bare })
    }

    /// The facts, and the elements that they come from.
    fn as_first_made(&mut self, family: &Family, origin: &Origin) -> (Vec<Prop>, Vec<Obj>) {
        let facts = family.reads.iter().map(|read| {
            self.start_at(read.path);
            let first = self.first_element(origin, read.index);
            let same = self.identical(read.value, first);
            self.assume(same);
            let facts = self.learnt_since(read.path);
            let facts = self.credited(Reason::Elements, facts);
            (self.logic.implies(read.made, facts), first)
        });
        facts.collect()
    }

    fn by_invariant(&mut self, family: &Family) -> (Vec<Prop>, Vec<Obj>) {
        let mut edges = family.writes.clone();
        for origin in &family.origins {
            self.start_at(origin.path);
            let first = self.first_element(origin, None);
            edges.extend((!self.state.dead).then_some((self.state.path, first)));
        }
        let blank =
            Invariant::new(family.birth + 1, family.compared, family.global, Reason::Elements);
        let elements = edges.iter().map(|edge| edge.1).collect();
        let invariant = self.invariant_over(blank, edges);
        let facts = family.reads.iter().map(|read| {
            let believed = self.logic.flag();
            let premise = self.logic.and(&[believed, read.made]);
            self.add_use(invariant, premise, read.value);
            believed
        });
        (facts.collect(), elements)
    }

    pub(super) fn start_at(&mut self, path: Path) {
        (self.state, self.calls.stack) = (State { path, ..State::default() }, Stack::default());
    }

    /// The element that the container was made with at this index, or at any.
    fn first_element(&mut self, origin: &Origin, index: Option<Obj>) -> Obj {
        let index = index.map(|index| self.view(index, Kinds::INTEGER)).unwrap_or_else(|| {
            let index = self.fresh(Kinds::INTEGER, Reason::Unrelated);
            let position = self.number(index);
            let within = self.is_position(&position, origin.container);
            self.assume(within);
            index
        });
        let first = match (origin.filling, &origin.arguments[..]) {
            (Filling::Items | Filling::ImmutableItems, items) => {
                let index = self.number(index);
                let at =
                    |(position, &item)| (item, self.logic.eq(&index, &Linear::constant(position)));
                let options = (0..).zip(items).map(at).collect();
                Some(self.any_of(options))
            }
            (Filling::Repeated, [_]) => Some(self.integer(0)),
            (Filling::Repeated, &[_, fill]) => Some(fill),
            (Filling::Generated, &[_, generator]) => self.past_call(generator, &[index]),
            (Filling::Listed, &[list]) => Some(self.member_of(list)),
            (Filling::Mapped, &[function, vector]) => {
                let element = self.vector_element(vector);
                self.past_call(function, &[element])
            }
            _ => None,
        };
        first.unwrap_or_else(|| self.fresh(Kinds::ANY, Reason::StoredValue))
    }
}
