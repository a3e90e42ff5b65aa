//! What is to be inferred of a loop's variables, an assigned variable or a container's elements.

use super::{Guess, Polarity};
use crate::Reason;
use crate::check::{Obj, Path, Run, Source};
use crate::survey::Site;
use fencepost_theories::{Linear, Prop, Sort, Var};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone)]
pub struct Invariant {
    /// The first establishes it; the others must keep it.
    pub(super) edges: Vec<Edge>,
    /// The objects that it describes, each row with the proposition that says it was reached.
    pub uses: Vec<(Prop, Vec<Obj>)>,
    /// Objects born before this keep their values, and so may occur in it.
    pub(super) born: u32,
    /// The comparisons made while it was in force.
    pub compared: Range<usize>,
    /// Whether it is part of a module-level constant's definition.
    pub(super) global: bool,
    pub(super) evidence: Reason,
    /// How many times the loop has gone round.
    turn: Linear,
    /// The strongest of the guesses that stand. `None` until a proof needs it.
    held: Option<Arc<[Guess]>>,
    /// What they say of each use, once that has been asked.
    facts: Vec<Option<Prop>>,
    site: Option<Site>,
}

#[derive(Clone)]
pub(super) struct Edge {
    pub path: Path,
    pub values: Vec<Obj>,
}

impl Invariant {
    pub fn new(born: u32, compared: usize, global: bool, evidence: Reason) -> Self {
        Self {
            edges: Vec::new(),
            uses: Vec::new(),
            born,
            compared: compared..usize::MAX,
            global,
            evidence,
            turn: Linear::constant(0),
            held: None,
            facts: Vec::new(),
            site: None,
        }
    }

    /// One with no edges or uses yet, which may name the same values as this.
    pub fn beside(&self, evidence: Reason) -> Self {
        Self::new(self.born, self.compared.start, self.global, evidence).at(self.site)
    }

    /// The value at this position on each edge.
    pub fn values_at(&self, index: usize) -> Vec<(Path, Obj)> {
        self.edges.iter().map(|edge| (edge.path, edge.values[index])).collect()
    }

    pub fn at(mut self, site: Option<Site>) -> Self {
        self.site = site;
        self
    }

    pub fn counts_turns_by(&self, var: Var) -> bool {
        self.turn.as_var() == Some(var)
    }

    pub(super) fn source(&self) -> Source {
        Source { site: self.site, reason: self.evidence }
    }

    pub fn add_edge(&mut self, path: Path, values: Vec<Obj>) {
        self.edges.push(Edge { path, values });
    }

    pub(super) fn is_solved(&self) -> bool {
        self.held.is_some()
    }

    pub(super) fn is_loop(&self) -> bool {
        self.evidence == Reason::LoopInvariant
    }

    pub fn forget_solution(&mut self) {
        self.held = None;
    }

    pub(super) fn hold(&mut self, guesses: Arc<[Guess]>) {
        (self.held, self.facts) = (Some(guesses), vec![None; self.uses.len()]);
    }

    /// Each edge that goes round, with the values that it passes on.
    pub fn rounds(&self) -> Vec<(Path, Vec<Obj>)> {
        self.edges[1..].iter().map(|edge| (edge.path, edge.values.clone())).collect()
    }

    /// What was known when the loop began.
    pub fn start(&self) -> Path {
        self.edges[0].path
    }

    pub fn is_younger_than(&self, birth: u32) -> bool {
        birth < self.born
    }

    /// The first value of what it describes at this position.
    pub fn first_value(&self, index: usize) -> Obj {
        self.edges[0].values[index]
    }
}

fn row(values: &[Obj]) -> Vec<Option<Obj>> {
    values.iter().copied().map(Some).collect()
}

impl Run<'_> {
    pub(super) fn count_turns(&mut self, id: usize) {
        self.invariants[id].turn = match self.invariants[id].is_loop() {
            true => Linear::var(self.logic.var(Sort::Integer)),
            false => Linear::constant(0),
        };
    }

    /// What the invariant says of one of its uses. Most uses are never asked about.
    pub(super) fn fact_of_use(&mut self, id: usize, at: usize) -> Prop {
        let invariant = &self.invariants[id];
        let Some(guesses) = invariant.held.clone() else { return Prop::TRUE };
        if let Some(fact) = invariant.facts[at] {
            return fact;
        }
        let (reached, values) = (invariant.uses[at].0, row(&invariant.uses[at].1));
        let (evidence, turn) = (invariant.evidence, invariant.turn.clone());
        let said = |guess| self.guess_about(guess, &values, &turn, Polarity::Assumed);
        let said: Vec<Prop> = guesses.iter().filter_map(said).collect();
        let holds = [self.logic.and(&said), self.logic.le(&Linear::constant(0), &turn)];
        let holds = self.logic.and(&holds);
        let holds = self.credited(evidence, holds);
        *self.invariants[id].facts[at].insert(self.logic.implies(reached, holds))
    }

    /// What each guess asks of the values on an edge.
    pub(super) fn goals_of_edge(&mut self, id: usize, edge: usize, guesses: &[Guess]) -> Vec<Prop> {
        let invariant = &self.invariants[id];
        let goes_round = edge > 0 && invariant.is_loop();
        let turn = invariant.turn.checked_offset(1).filter(|_| goes_round).unwrap_or_default();
        let values = row(&invariant.edges[edge].values);
        let asked = |guess| self.guess_about(guess, &values, &turn, Polarity::Required);
        guesses.iter().map(asked).map(|goal| goal.unwrap_or(Prop::FALSE)).collect()
    }
}
