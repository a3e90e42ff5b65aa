//! What a vector holds, if the run sees everything that is ever done to it.
//!
//! Whether it does is known only at the end, so each read is an unknown value under a flag, and
//! the flags get their meaning afterwards. A vector that is never written holds what it was made
//! with. One that is written holds what an invariant of all its stores says.

use super::closure::{Closure, ClosureId};
use super::facts::State;
use super::stack::Stack;
use super::variables::Binding;
use super::{Obj, Path, Run, Shape};
use crate::Reason;
use crate::infer::Invariant;
use crate::primitives::Filling;
use crate::types::Kinds;
use fencepost_expander::program::VarId;
use fencepost_theories::{Linear, Prop};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Of a vector with more elements listed than this, or read more often, no more is said.
const MOST_ITEMS: usize = 64;
const MOST_READS: usize = 32;

#[derive(Clone)]
struct Vector {
    filling: Filling,
    /// The arguments of its constructor.
    arguments: Vec<Obj>,
    path: Path,
    compared: usize,
    global: bool,
    /// The module-level variable through which other definitions reach it.
    name: Option<VarId>,
    reads: Vec<Read>,
    writes: Vec<(Path, Obj)>,
}

#[derive(Clone, Copy)]
struct Read {
    path: Path,
    /// Holds if the read was made, within bounds.
    made: Prop,
    index: Option<Obj>,
    value: Obj,
}

/// What is to be believed of a vector's reads if it does not escape.
enum Description {
    Initial(Vec<Prop>),
    /// The edges that establish its invariant.
    Invariant(Vec<(Path, Obj)>),
}

#[derive(Default)]
pub struct Contents {
    vectors: BTreeMap<Obj, Vector>,
    /// The escaped closures whose bodies were not evaluated.
    pub(super) unchecked: Vec<ClosureId>,
    /// What the flags of the reads mean.
    pub facts: Vec<Prop>,
}

impl Run<'_> {
    pub(super) fn note_vector(&mut self, vector: Obj, filling: Filling, arguments: &[Obj]) {
        if !self.features.invariants || arguments.is_empty() || arguments.len() > MOST_ITEMS {
            return;
        }
        let made = Vector {
            filling,
            arguments: arguments.to_vec(),
            path: self.state.path,
            compared: self.compared.len(),
            global: self.variables.initialising > 0,
            name: None,
            reads: Vec::new(),
            writes: Vec::new(),
        };
        self.contents.vectors.insert(self.underlying(vector), made);
    }

    pub(super) fn note_read(&mut self, vector: Obj, index: Option<Obj>, value: Obj) {
        let followed = |it: &Vector| it.reads.len() < MOST_READS;
        if !self.contents.vectors.get(&vector).is_some_and(followed) || self.is_exposed(vector) {
            return;
        }
        // A loop in the code that made the element starts on this path. Were the flag on it, the
        // loop's invariant would be assumed in its own proof.
        let (path, reached) = (self.state.path, self.logic.flag());
        self.assume(reached);
        // An unchecked read of an empty vector must not show that it has an element.
        let position = index.map_or(Linear::constant(0), |index| self.number(index));
        let within = self.is_position(&position, vector);
        let read = Read { path, made: self.logic.and(&[reached, within]), index, value };
        self.contents.vectors.entry(vector).and_modify(|it| it.reads.push(read));
    }

    pub(super) fn note_write(&mut self, vector: Obj, value: Obj) {
        let vector = self.underlying(vector);
        match self.contents.vectors.get_mut(&vector) {
            Some(followed) => followed.writes.push((self.state.path, value)),
            None => self.expose(vector, 0),
        }
    }

    /// Other definitions can reach a module-level value.
    pub(super) fn note_global(&mut self, vars: &[VarId], values: Obj, born: u32) {
        let values = self.underlying(values);
        match (self.contents.vectors.get_mut(&values), vars) {
            (Some(vector), &[var]) if vector.name.is_none() => vector.name = Some(var),
            _ => self.expose(values, born),
        }
    }

    fn is_position(&mut self, position: &Linear, vector: Obj) -> Prop {
        let length = self.length(vector);
        let limits =
            [self.logic.le(&Linear::constant(0), position), self.logic.lt(position, &length)];
        self.logic.and(&limits)
    }

    fn is_exposed(&self, vector: Obj) -> bool {
        self.contents.vectors.get(&vector).is_none_or(|it| {
            it.filling != Filling::ImmutableItems
                && (self.objects[vector].escaped
                    || it.name.is_some_and(|name| !self.survey.is_only_read(name)))
        })
    }

    /// Gives up on the vectors, born at or after `born`, that can be reached from a value.
    pub(super) fn expose(&mut self, value: Obj, born: u32) {
        let newest = self.contents.vectors.last_key_value();
        if newest.is_some_and(|(&vector, _)| self.objects[vector].birth >= born) {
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
                _ if self.contents.vectors.contains_key(&obj)
                    && self.objects[obj].birth >= born =>
                {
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

    fn expose_to_unchecked_closures(&mut self) {
        let unchecked = std::mem::take(&mut self.contents.unchecked);
        let captured = unchecked.into_iter().flat_map(|it| self.captured_by(it)).collect();
        self.expose_all(captured, 0);
    }

    fn vectors_read(&self) -> Vec<(Obj, Vector)> {
        let read = self.contents.vectors.iter().filter(|(_, vector)| !vector.reads.is_empty());
        read.filter(|it| !self.is_exposed(*it.0)).map(|(&obj, it)| (obj, it.clone())).collect()
    }

    /// Runs last, when every use of every vector has been seen.
    pub(super) fn describe_contents(&mut self) {
        if self.vectors_read().is_empty() {
            return;
        }
        self.expose_to_unchecked_closures();

        let vectors = self.vectors_read().into_iter();
        let descriptions: Vec<_> =
            vectors.map(|(obj, it)| (obj, self.description(obj, &it), it)).collect();
        // Finding the first elements has run code again, which may have let more escape.
        self.check_escaped_closures();
        self.expose_to_unchecked_closures();
        for (obj, description, vector) in descriptions {
            let writes = self.contents.vectors[&obj].writes.clone();
            match description {
                _ if self.is_exposed(obj) => {}
                Description::Initial(facts) if writes.is_empty() => {
                    self.contents.facts.extend(facts)
                }
                Description::Initial(_) => {}
                Description::Invariant(edges) => {
                    self.infer_contents(obj, &vector, [edges, writes].concat())
                }
            }
        }
    }

    fn description(&mut self, obj: Obj, vector: &Vector) -> Description {
        if vector.writes.is_empty() {
            let facts = vector.reads.iter().map(|read| {
                self.start_at(read.path);
                let first = self.first_element(obj, vector, read.index);
                let same = self.identical(read.value, first);
                self.assume(same);
                let facts = self.learnt_since(read.path);
                let facts = self.credited(Reason::Elements, facts);
                self.logic.implies(read.made, facts)
            });
            return Description::Initial(facts.collect());
        }
        // Guesses compare with the first edge's value, which is only one of the first elements.
        // The second edge stands for all the others.
        let edges = [(); 2].map(|()| {
            self.start_at(vector.path);
            let first = self.first_element(obj, vector, None);
            (self.state.path, first)
        });
        Description::Invariant(edges.into())
    }

    fn start_at(&mut self, path: Path) {
        (self.state, self.calls.stack) = (State { path, ..State::default() }, Stack::default());
    }

    /// The element that the vector was made with at this index, or at any.
    fn first_element(&mut self, obj: Obj, vector: &Vector, index: Option<Obj>) -> Obj {
        let index = index.map(|index| self.view(index, Kinds::INTEGER)).unwrap_or_else(|| {
            let index = self.fresh(Kinds::INTEGER, Reason::Unrelated);
            let position = self.number(index);
            let within = self.is_position(&position, obj);
            self.assume(within);
            index
        });
        let first = match (vector.filling, &vector.arguments[..]) {
            (Filling::Items | Filling::ImmutableItems, items) => {
                let index = self.number(index);
                let at =
                    |(position, &item)| (item, self.logic.eq(&index, &Linear::constant(position)));
                let options = (0..).zip(items).map(at).collect();
                Some(self.any_of(options))
            }
            (Filling::Repeated, [_]) => Some(self.integer(0)),
            (Filling::Repeated, &[_, fill]) => Some(fill),
            (Filling::Generated, &[_, generator]) => self.past_call(generator, index),
            (Filling::Listed, &[list]) => Some(self.element(list, None)),
            _ => None,
        };
        first.unwrap_or_else(|| self.fresh(Kinds::ANY, Reason::StoredValue))
    }

    fn infer_contents(&mut self, obj: Obj, vector: &Vector, edges: Vec<(Path, Obj)>) {
        let born = self.objects[obj].birth + 1;
        let mut invariant = Invariant::new(born, vector.compared, vector.global, Reason::Elements);
        edges.into_iter().for_each(|(path, value)| invariant.add_edge(path, vec![value], 0));
        for read in &vector.reads {
            invariant.uses.push((read.made, vec![read.value]));
            self.objects[read.value].invariant = Some(self.invariants.len());
        }
        self.invariants.push(invariant);
        self.invariants.iter_mut().for_each(Invariant::depend_on_all);
    }
}
