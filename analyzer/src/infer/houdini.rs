//! The greatest set of guesses that every edge into a loop, or every assignment, keeps.

use super::Guess;
use super::guess::{Rank, strongest};
use crate::check::{Path, Run};
use fencepost_theories::{Logic, Model, Prop};

fn remove_where<T>(items: &mut Vec<T>, unwanted: &[bool]) {
    let mut unwanted = unwanted.iter();
    items.retain(|_| unwanted.next() == Some(&false));
}

fn leading(props: &[Prop], leaders: &[bool]) -> Vec<Prop> {
    props.iter().zip(leaders).filter(|it| *it.1).map(|it| *it.0).collect()
}

/// An invariant that is being solved.
struct Candidate {
    id: usize,
    guesses: Vec<Guess>,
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
            let guesses = if self.may_infer() { self.loop_guesses(id) } else { Vec::new() };
            let (held, edges) = (strongest(&guesses), self.invariants[id].edges.len());
            self.count_turns(id);
            self.invariants[id].hold(held.clone());
            for edge in 0..edges {
                let goals = self.goals_of_edge(id, edge, &held);
                let goal = self.all_possible(&goals);
                pending.extend(self.unsolved_near(self.invariants[id].edges[edge].path, &[], goal));
            }
            group.push(Candidate { id, guesses, kept: vec![false; edges] });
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
        let Candidate { id, guesses, kept } = &mut group[at];
        if std::mem::replace(&mut kept[edge], true) {
            return;
        }
        let id = *id;
        let (goals, ranks) = (self.goals_of_edge(id, edge, guesses), Rank::of_each(guesses));
        let failing = self.failing(self.invariants[id].edges[edge].path, &goals, &ranks);
        if !failing.contains(&true) {
            return;
        }
        remove_where(guesses, &failing);
        self.invariants[id].hold(strongest(guesses));
        for candidate in group {
            for (kept, edge) in candidate.kept.iter_mut().zip(&self.invariants[candidate.id].edges)
            {
                *kept = *kept && !self.described.may_rest_on(edge.path, id);
            }
        }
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
