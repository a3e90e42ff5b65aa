//! The greatest set of guesses that every edge into a loop, or every assignment, keeps.

use super::{Guess, Polarity};
use crate::Reason;
use crate::check::{Obj, Path, Run};
use fencepost_theories::{Answer, Linear, Prop, Sort};
use std::ops::Range;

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
    /// `None` until a proof needs it.
    guesses: Option<Vec<Guess>>,
    /// What the guesses say of the uses.
    pub(super) fact: Prop,
}

#[derive(Clone)]
pub(super) struct Edge {
    pub path: Path,
    pub values: Vec<Obj>,
}

impl Invariant {
    pub fn new(
        path: Path,
        first: &[Obj],
        born: u32,
        compared: usize,
        global: bool,
        evidence: Reason,
    ) -> Self {
        Self {
            edges: vec![Edge { path, values: first.to_vec() }],
            uses: Vec::new(),
            born,
            compared: compared..usize::MAX,
            global,
            evidence,
            turn: Linear::constant(0),
            guesses: None,
            fact: Prop::TRUE,
        }
    }

    pub fn add_edge(&mut self, path: Path, values: Vec<Obj>) {
        self.edges.push(Edge { path, values });
    }

    pub(super) fn is_solved(&self) -> bool {
        self.guesses.is_some()
    }

    pub(super) fn is_loop(&self) -> bool {
        self.evidence == Reason::LoopInvariant
    }

    pub fn forget_solution(&mut self) {
        (self.guesses, self.fact) = (None, Prop::TRUE);
    }

    /// Each edge that goes round, with the values that it passes on.
    pub fn rounds(&self) -> Vec<(Path, Vec<Obj>)> {
        self.edges[1..].iter().map(|edge| (edge.path, edge.values.clone())).collect()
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
    /// Solves these invariants together with all that they depend on.
    pub(super) fn solve_invariants(&mut self, mut pending: Vec<usize>) {
        let mut group = Vec::new();
        while let Some(id) = pending.pop() {
            if self.invariants[id].is_solved() {
                continue;
            }
            self.invariants[id].guesses = Some(self.loop_guesses(id));
            if self.invariants[id].is_loop() {
                self.invariants[id].turn = Linear::var(self.logic.var(Sort::Integer));
            }
            self.restate(id);
            group.push(id);
            for edge in 0..self.invariants[id].edges.len() {
                let goals = self.required(id, edge);
                let goal = self.logic.and(&goals);
                pending.extend(self.unsolved_near(self.invariants[id].edges[edge].path, &[], goal));
            }
        }
        // Outer loops first, and first edges first, since those rule out the most.
        group.sort_unstable();
        let mut edges: Vec<(usize, usize)> = group.iter().map(|&id| (id, 0)).collect();
        edges.extend(
            group
                .iter()
                .flat_map(|&id| (1..self.invariants[id].edges.len()).map(move |edge| (id, edge))),
        );
        // The guesses are inductive once every edge in turn has passed with nothing dropped.
        let (mut passed, mut next) = (0, 0);
        while passed < edges.len() {
            let (id, edge) = edges[next % edges.len()];
            if self.drop_failing(id, edge) {
                self.restate(id);
                passed = 0;
            } else {
                (passed, next) = (passed + 1, next + 1);
            }
        }
    }

    fn restate(&mut self, id: usize) {
        let Invariant { uses, guesses, turn, evidence, .. } = self.invariants[id].clone();
        let mut facts = Vec::new();
        for (reached, values) in uses {
            let values = row(&values);
            let holds = |guess| self.guess_about(guess, &values, &turn, Polarity::Assumed);
            let mut holds: Vec<Prop> = guesses.iter().flatten().filter_map(holds).collect();
            holds.push(self.logic.le(&Linear::constant(0), &turn));
            let holds = self.logic.and(&holds);
            let holds = self.credited(evidence, holds);
            facts.push(self.logic.implies(reached, holds));
        }
        self.invariants[id].fact = self.logic.and(&facts);
    }

    /// What each guess asks of an edge.
    fn required(&mut self, id: usize, edge: usize) -> Vec<Prop> {
        let invariant = &mut self.invariants[id];
        let values = row(&invariant.edges[edge].values);
        let turn = invariant.turn.checked_offset(1).filter(|_| edge > 0 && invariant.is_loop());
        let (turn, guesses) = (turn.unwrap_or(Linear::constant(0)), invariant.guesses.take());
        let asks = |guess| {
            self.guess_about(guess, &values, &turn, Polarity::Required).unwrap_or(Prop::FALSE)
        };
        let goals = guesses.iter().flatten().map(asks).collect();
        self.invariants[id].guesses = guesses;
        goals
    }

    /// Whether any guess was dropped.
    fn drop_failing(&mut self, id: usize, edge: usize) -> bool {
        let goals = self.required(id, edge);
        let failing = self.some_failing(self.invariants[id].edges[edge].path, &goals);
        let mut fails = failing.iter();
        if let Some(guesses) = &mut self.invariants[id].guesses {
            guesses.retain(|_| fails.next() == Some(&false));
        }
        failing.contains(&true)
    }

    /// For each goal, whether it is seen to fail. None does only if all are proved.
    pub(super) fn some_failing(&mut self, path: Path, goals: &[Prop]) -> Vec<bool> {
        let possible: Vec<Prop> =
            goals.iter().copied().filter(|&goal| goal != Prop::FALSE).collect();
        let all = self.logic.and(&possible);
        let failing: Vec<bool> = match self.entails(path, &[], all) {
            Answer::Valid(_) => return goals.iter().map(|&goal| goal == Prop::FALSE).collect(),
            Answer::Invalid(model) => {
                goals.iter().map(|&goal| self.logic.holds(&model, goal) == Some(false)).collect()
            }
            Answer::Unknown => Vec::new(),
        };
        if failing.contains(&true) {
            return failing;
        }
        goals
            .iter()
            .map(|&goal| !matches!(self.entails(path, &[], goal), Answer::Valid(_)))
            .collect()
    }
}
