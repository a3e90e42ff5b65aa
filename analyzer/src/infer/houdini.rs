//! The greatest set of guesses that every edge into a loop, or every assignment, keeps.

use super::Polarity;
use crate::Reason;
use crate::check::{Obj, Path, Run, Source};
use crate::survey::Site;
use fencepost_theories::{Answer, Linear, Prop, Sort, Var};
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
    /// It is not, until a proof needs it.
    solved: bool,
    /// What the guesses say of the uses.
    pub(super) fact: Prop,
    site: Option<Site>,
}

#[derive(Clone)]
pub(super) struct Edge {
    pub path: Path,
    pub values: Vec<Obj>,
    /// How many invariants existed when it was taken. It cannot depend on a later one.
    known: usize,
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
            solved: false,
            fact: Prop::TRUE,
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

    pub fn as_fact(&self) -> (Prop, Source) {
        (self.fact, Source { site: self.site, reason: self.evidence })
    }

    pub fn add_edge(&mut self, path: Path, values: Vec<Obj>, known: usize) {
        self.edges.push(Edge { path, values, known });
    }

    /// For when an invariant is added that describes values which earlier edges have used.
    pub fn depend_on_all(&mut self) {
        self.edges.iter_mut().for_each(|edge| edge.known = usize::MAX);
    }

    pub(super) fn is_solved(&self) -> bool {
        self.solved
    }

    pub(super) fn is_loop(&self) -> bool {
        self.evidence == Reason::LoopInvariant
    }

    pub fn forget_solution(&mut self) {
        (self.solved, self.fact) = (false, Prop::TRUE);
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

/// An invariant that is being solved. Each list of propositions has one for each guess left.
struct Candidate {
    id: usize,
    /// For each use, what the guesses say of it.
    assumed: Vec<Vec<Prop>>,
    /// For each edge, what the guesses ask of it.
    required: Vec<Vec<Prop>>,
    /// For each edge, whether it has been seen to keep the guesses as they all now stand.
    kept: Vec<bool>,
}

impl Run<'_> {
    /// Solves these invariants together with all that they depend on.
    pub(super) fn solve_invariants(&mut self, mut pending: Vec<usize>) {
        let mut group: Vec<Candidate> = Vec::new();
        while let Some(id) = pending.pop() {
            if self.invariants[id].is_solved() {
                continue;
            }
            let candidate = self.candidate(id);
            self.restate(&candidate);
            for (edge, goals) in candidate.required.iter().enumerate() {
                let goal = self.all_possible(goals);
                pending.extend(self.unsolved_near(self.invariants[id].edges[edge].path, &[], goal));
            }
            group.push(candidate);
        }
        // Outer loops first, and first edges first, since those rule out the most.
        group.sort_unstable_by_key(|candidate| candidate.id);
        let next = |group: &[Candidate]| {
            let unkept =
                |(at, it): (usize, &Candidate)| Some((at, it.kept.iter().position(|kept| !kept)?));
            group.iter().enumerate().filter_map(unkept).min_by_key(|&(_, edge)| edge > 0)
        };
        while let Some((at, edge)) = next(&group) {
            let id = group[at].id;
            let failing =
                self.some_failing(self.invariants[id].edges[edge].path, &group[at].required[edge]);
            if !failing.contains(&true) {
                group[at].kept[edge] = true;
                continue;
            }
            let Candidate { assumed, required, .. } = &mut group[at];
            for props in assumed.iter_mut().chain(required) {
                let mut fails = failing.iter();
                props.retain(|_| fails.next() == Some(&false));
            }
            self.restate(&group[at]);
            for candidate in &mut group {
                for (kept, edge) in
                    candidate.kept.iter_mut().zip(&self.invariants[candidate.id].edges)
                {
                    *kept &= edge.known <= id;
                }
            }
        }
    }

    fn candidate(&mut self, id: usize) -> Candidate {
        let guesses = if self.may_infer() { self.loop_guesses(id) } else { Vec::new() };
        let zero = Linear::constant(0);
        let turn = match self.invariants[id].is_loop() {
            true => Linear::var(self.logic.var(Sort::Integer)),
            false => zero.clone(),
        };
        let next_turn = turn.checked_offset(1).filter(|_| turn != zero).unwrap_or(zero.clone());
        (self.invariants[id].solved, self.invariants[id].turn) = (true, turn.clone());
        let Invariant { uses, edges, .. } = self.invariants[id].clone();
        let mut about = |values: &[Obj], turn: &Linear, polarity, unsaid| -> Vec<Prop> {
            let values = row(values);
            guesses
                .iter()
                .map(|it| self.guess_about(it, &values, turn, polarity).unwrap_or(unsaid))
                .collect()
        };
        let assumed =
            uses.iter().map(|it| about(&it.1, &turn, Polarity::Assumed, Prop::TRUE)).collect();
        let turn_after = |edge: usize| if edge == 0 { &zero } else { &next_turn };
        let required = (edges.iter().enumerate())
            .map(|(at, edge)| about(&edge.values, turn_after(at), Polarity::Required, Prop::FALSE))
            .collect();
        Candidate { id, assumed, required, kept: vec![false; edges.len()] }
    }

    fn restate(&mut self, candidate: &Candidate) {
        let invariant = &self.invariants[candidate.id];
        let (evidence, begun) =
            (invariant.evidence, self.logic.le(&Linear::constant(0), &invariant.turn));
        let mut facts = Vec::new();
        for (index, guesses) in candidate.assumed.iter().enumerate() {
            let holds = [self.logic.and(guesses), begun];
            let holds = self.logic.and(&holds);
            let holds = self.credited(evidence, holds);
            facts.push(self.logic.implies(self.invariants[candidate.id].uses[index].0, holds));
        }
        self.invariants[candidate.id].fact = self.logic.and(&facts);
    }

    /// The conjunction of the goals that are not plainly false.
    pub(super) fn all_possible(&mut self, goals: &[Prop]) -> Prop {
        let possible: Vec<Prop> =
            goals.iter().copied().filter(|&goal| goal != Prop::FALSE).collect();
        self.logic.and(&possible)
    }

    /// For each goal, whether it is seen to fail. None does only if all are proved.
    pub(super) fn some_failing(&mut self, path: Path, goals: &[Prop]) -> Vec<bool> {
        if !self.may_infer() {
            return goals.iter().map(|&goal| goal != Prop::TRUE).collect();
        }
        let all = self.all_possible(goals);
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
        goals.iter().map(|&goal| !self.quickly_entails(path, goal)).collect()
    }
}
