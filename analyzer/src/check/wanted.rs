//! The values that an access could depend on. Only for those is it worth inferring more.

use super::{Demand, Measure, Obj, Run, Shape};
use fencepost_theories::{Linear, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// A value is followed through this many comparisons with others.
const MOST_COMPARISONS: usize = 2;

impl Run<'_> {
    /// With those that are `pending`. Of each pair in `links`, the second value is wanted if the first is.
    pub(super) fn wanted_values(
        &self,
        mut pending: Vec<Obj>,
        links: impl Iterator<Item = (Obj, Obj)>,
    ) -> FxHashSet<Obj> {
        let mut linked: FxHashMap<Obj, Vec<Obj>> = FxHashMap::default();
        links.for_each(|(from, to)| linked.entry(from).or_default().push(to));
        for obligation in &self.obligations {
            match &obligation.demand {
                Demand::InBounds(bounds) => pending.extend([bounds.index, bounds.container]),
                Demand::Stored { values, .. } => pending.extend(values.iter().flatten()),
                _ => {}
            }
        }
        let mut wanted = FxHashSet::default();
        for _ in 0..=MOST_COMPARISONS {
            while let Some(obj) = pending.pop() {
                if wanted.insert(obj) {
                    pending.extend(linked.get(&obj).into_iter().flatten());
                    self.add_sources(obj, &mut pending);
                }
            }
            for difference in &self.compared {
                let before = pending.len();
                self.add_owners(difference, &mut pending);
                if !pending[before..].iter().any(|it| wanted.contains(it)) {
                    pending.truncate(before);
                }
            }
        }
        wanted
    }

    fn add_sources(&self, obj: Obj, sources: &mut Vec<Obj>) {
        let object = &self.objects[obj];
        match &object.shape {
            &Shape::View(inner) | &Shape::Akin(inner) => sources.push(inner),
            &Shape::Pair(car, cdr) => sources.extend([car, cdr]),
            Shape::Join(_, parts) | Shape::Values(parts) => sources.extend(parts.iter()),
            _ => {}
        }
        self.sizes_of(obj).for_each(|size| self.add_owners(size, sources));
        if let Some((id, slot, _)) = self.place_in_invariant(obj) {
            sources.extend(self.invariants[id].values_at(slot).into_iter().map(|edge| edge.1));
        }
    }

    fn add_owners(&self, term: &Linear, owners: &mut Vec<Obj>) {
        let (mut pending, mut seen): (Vec<Var>, _) = (term.vars().collect(), FxHashSet::default());
        while let Some(var) = pending.pop() {
            owners.extend(self.objects.owners.get(&var).map(|owner| owner.0));
            let ideal = self.objects.ideals.get(&var);
            let operands = self.logic.operands(var).iter().chain(ideal).flat_map(Linear::vars);
            pending.extend(operands.filter(|&it| seen.insert(it)));
        }
    }

    /// Its number and its length, if they have been asked for.
    pub(super) fn sizes_of(&self, obj: Obj) -> impl Iterator<Item = &Linear> {
        [Measure::Number, Measure::Length]
            .into_iter()
            .filter_map(move |it| self.objects.term(obj, it))
    }
}
