//! The greatest set of guesses that every edge into a loop, or every assignment, keeps.

use super::Polarity;
use super::guess::Rank;
use crate::Reason;
use crate::check::{Obj, Path, Run, Source};
use crate::survey::Site;
use fencepost_theories::{Linear, Logic, Model, Prop, Sort, Var};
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
    /// What the guesses say of each use.
    pub(super) facts: Vec<Prop>,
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
            solved: false,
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

    pub fn as_facts(&self) -> impl Iterator<Item = (Prop, Source)> {
        self.facts.iter().map(|&fact| (fact, Source { site: self.site, reason: self.evidence }))
    }

    pub fn add_edge(&mut self, path: Path, values: Vec<Obj>) {
        self.edges.push(Edge { path, values });
    }

    pub(super) fn is_solved(&self) -> bool {
        self.solved
    }

    pub(super) fn is_loop(&self) -> bool {
        self.evidence == Reason::LoopInvariant
    }

    pub fn forget_solution(&mut self) {
        (self.solved, self.facts) = (false, Vec::new());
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

fn remove_where<T>(items: &mut Vec<T>, unwanted: &[bool]) {
    let mut unwanted = unwanted.iter();
    items.retain(|_| unwanted.next() == Some(&false));
}

fn leading(props: &[Prop], leaders: &[bool]) -> Vec<Prop> {
    props.iter().zip(leaders).filter(|it| *it.1).map(|it| *it.0).collect()
}

/// An invariant that is being solved. Each list of propositions has one for each guess left.
struct Candidate {
    id: usize,
    ranks: Vec<Rank>,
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
        // Outer loops first. Each is settled under the others as they stand, round and round.
        group.sort_unstable_by_key(|candidate| candidate.id);
        while group.iter().any(|candidate| candidate.kept.contains(&false)) {
            for at in 0..group.len() {
                while group[at].kept.contains(&false) {
                    (0..group[at].kept.len()).for_each(|edge| self.keep(&mut group, at, edge));
                }
            }
        }
    }

    /// Drops the guesses that the edge does not keep.
    fn keep(&mut self, group: &mut [Candidate], at: usize, edge: usize) {
        let Candidate { id, ranks, assumed, required, kept } = &mut group[at];
        if std::mem::replace(&mut kept[edge], true) {
            return;
        }
        let id = *id;
        let failing = self.failing(self.invariants[id].edges[edge].path, &required[edge], ranks);
        if !failing.contains(&true) {
            return;
        }
        remove_where(ranks, &failing);
        assumed.iter_mut().chain(required).for_each(|props| remove_where(props, &failing));
        self.restate(&group[at]);
        for candidate in group {
            for (kept, edge) in candidate.kept.iter_mut().zip(&self.invariants[candidate.id].edges)
            {
                *kept = *kept && !self.described.may_rest_on(edge.path, id);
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
        Candidate {
            id,
            ranks: Rank::of_each(&guesses),
            assumed,
            required,
            kept: vec![false; edges.len()],
        }
    }

    fn restate(&mut self, candidate: &Candidate) {
        let invariant = &self.invariants[candidate.id];
        let (evidence, begun) =
            (invariant.evidence, self.logic.le(&Linear::constant(0), &invariant.turn));
        let (mut facts, leaders) = (Vec::new(), Rank::leaders(&candidate.ranks));
        for (index, guesses) in candidate.assumed.iter().enumerate() {
            let holds = [self.logic.and(&leading(guesses, &leaders)), begun];
            let holds = self.logic.and(&holds);
            let holds = self.credited(evidence, holds);
            facts.push(self.logic.implies(self.invariants[candidate.id].uses[index].0, holds));
        }
        self.invariants[candidate.id].facts = facts;
    }

    /// The conjunction of the goals that are not plainly false.
    pub(super) fn all_possible(&mut self, goals: &[Prop]) -> Prop {
        let possible: Vec<Prop> =
            goals.iter().copied().filter(|&goal| goal != Prop::FALSE).collect();
        self.logic.and(&possible)
    }

    /// For each goal, whether it is not proved.
    pub(super) fn failing(&mut self, path: Path, goals: &[Prop], ranks: &[Rank]) -> Vec<bool> {
        let mut failing: Vec<bool> = goals.iter().map(|&goal| goal == Prop::FALSE).collect();
        let rest = |logic: &mut Logic, failing: &[bool]| {
            let (mut goals, mut ranks) = (goals.to_vec(), ranks.to_vec());
            remove_where(&mut goals, failing);
            remove_where(&mut ranks, failing);
            logic.and(&leading(&goals, &Rank::leaders(&ranks)))
        };
        let mut progress = true;
        while std::mem::take(&mut progress) && self.may_infer() {
            let first = rest(&mut self.logic, &failing);
            let weaken = |logic: &mut Logic, model: &Model| {
                let mut any = false;
                for (fails, &goal) in failing.iter_mut().zip(goals).filter(|it| !*it.0) {
                    *fails = logic.holds(model, goal) == Some(false);
                    any |= *fails;
                }
                progress |= any;
                any.then(|| rest(logic, &failing))
            };
            if self.weaken_until_proved(path, first, weaken) {
                return failing;
            }
        }
        goals
            .iter()
            .zip(failing)
            .map(|(&it, fails)| fails || !self.quickly_entails(path, it))
            .collect()
    }
}
