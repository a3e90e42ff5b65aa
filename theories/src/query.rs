//! The questions that can be asked of a [`Logic`], and their answers.

use crate::budget::{Budget, GaveUp, Limited};
use crate::logic::{Label, Logic, Prop, Symbols};
use crate::model::Model;
use crate::path::Facts;
use crate::recall::Recall;
use crate::search::{Origin, Outcome, Search};
use crate::slice::{Conjunct, Connected, Slicer};
use crate::theory::Theory;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Options {
    /// How much work one query may do before it answers "unknown".
    pub steps: u32,
    /// When off, each product of variables is an unconstrained number.
    pub products: bool,
    /// When off, the result of each bitwise operation is an unconstrained integer.
    pub bits: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { steps: 200_000, products: true, bits: true }
    }
}

#[derive(Debug, Clone)]
pub enum Answer {
    Valid(Proof),
    /// The model falsifies the goal and satisfies the facts connected to it.
    Invalid(Model),
    Unknown,
}

#[derive(Debug, Clone)]
pub enum Satisfiability {
    Yes(Model),
    No,
    Unknown,
}

/// What a proof rested on.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Proof {
    /// Sorted, without repeats.
    pub labels: Vec<Label>,
    pub used_products: bool,
    pub used_bits: bool,
}

/// The buffers that one query leaves for the next.
#[derive(Default)]
pub(crate) struct Workspace {
    slicer: Slicer,
    search: Search,
    recall: Recall,
    steps_spent: u64,
    /// How many existed at the end of the last query.
    vars: u32,
    choices: u32,
}

impl Logic {
    /// The variables of the goal and of the facts connected to it.
    pub fn connected<'a>(&mut self, facts: impl Into<Facts<'a>>, goal: Prop) -> Connected {
        self.with_workspace(|logic, workspace| {
            workspace.slicer.connected(logic, facts.into(), goal)
        })
    }

    /// For each atom, whether it occurs in the facts or in the axioms of their variables.
    pub fn occurring<'a>(&mut self, facts: impl Into<Facts<'a>>, atoms: &[Prop]) -> Vec<bool> {
        self.with_workspace(|logic, workspace| {
            workspace.slicer.occurring(logic, facts.into(), atoms)
        })
    }

    /// Whether the facts connected to the goal imply it. All facts count if the goal is `FALSE`.
    pub fn prove<'a>(
        &mut self,
        facts: impl Into<Facts<'a>>,
        goal: Prop,
        options: Options,
    ) -> Answer {
        if goal == Prop::TRUE {
            return Answer::Valid(Proof::default());
        }
        let facts = facts.into();
        self.with_workspace(|logic, workspace| {
            if goal == Prop::FALSE {
                return workspace.refute_any_component(logic, facts, options);
            }
            let slice = workspace.slicer.slice(logic, facts, goal);
            match workspace.recall.model_of(logic, &slice) {
                Some(model) => Answer::Invalid(model),
                None => workspace.refute(logic, &slice, options, &mut { options.steps }),
            }
        })
    }

    /// Consults one more theory in every later query, after the built-in ones.
    pub fn add_theory(&mut self, theory: impl Theory + 'static) {
        self.with_workspace(|_, workspace| {
            workspace.recall.forget();
            workspace.search.add_theory(Box::new(theory));
        });
    }

    /// Looks for a goal that the facts imply, starting from `goal`, in one search. Given a
    /// counter-model, `weaken` returns a goal that the last one implies and that has no other
    /// variables, or `None` to stop. Returns whether the last goal is proved.
    pub fn weaken_until_proved<'a>(
        &mut self,
        facts: impl Into<Facts<'a>>,
        goal: Prop,
        options: Options,
        mut weaken: impl FnMut(&mut Logic, &Model) -> Option<Prop>,
    ) -> bool {
        let facts = facts.into();
        goal == Prop::TRUE
            || self.with_workspace(|logic, workspace| {
                let slice = workspace.slicer.slice(logic, facts, goal);
                let known = workspace.recall.answer(&workspace.slicer, &slice, options);
                if let Some(Answer::Valid(_)) = known {
                    return true;
                }
                let (mut outcome, _) = workspace.limited(options, options.steps, |search| {
                    search.solve(logic, slice.iter().copied())
                });
                if let Ok(Outcome::Refuted(core)) = &outcome {
                    workspace.recall.note(&slice, &Answer::Valid(workspace.proof(core)));
                }
                while let Ok(Outcome::Satisfied(model)) = &outcome {
                    let Some(goal) = weaken(logic, model) else { return false };
                    // The lemmas that one search may try on an inexact model are used up.
                    if goal == Prop::TRUE || !model.is_exact() {
                        return goal == Prop::TRUE;
                    }
                    let further = |search: &mut Search| search.solve_further(logic, !goal);
                    outcome = workspace.limited(options, options.steps, further).0;
                }
                outcome.is_ok()
            })
    }

    /// The steps of all queries so far, for a caller that budgets many together.
    pub fn steps_spent(&self) -> u64 {
        self.workspace.as_ref().map_or(0, |it| it.steps_spent + it.slicer.visits() / 2)
    }

    /// Whether all the facts can hold together.
    pub fn satisfiable<'a>(
        &mut self,
        facts: impl Into<Facts<'a>>,
        options: Options,
    ) -> Satisfiability {
        match self.prove(facts, Prop::FALSE, options) {
            Answer::Valid(_) => Satisfiability::No,
            Answer::Invalid(model) => Satisfiability::Yes(model),
            Answer::Unknown => Satisfiability::Unknown,
        }
    }

    fn with_workspace<T>(&mut self, run: impl FnOnce(&mut Logic, &mut Workspace) -> T) -> T {
        let mut workspace = self.workspace.take().unwrap_or_default();
        // An axiom that is added to a variable of an earlier query may change its answer.
        let Symbols { var, choice } = self.redefined;
        if var.is_some_and(|it| it < workspace.vars)
            || choice.is_some_and(|it| it < workspace.choices)
        {
            workspace.recall.forget();
            workspace.slicer.forget();
        }
        let result = run(self, &mut workspace);
        (workspace.vars, workspace.choices) = (self.next_var().0, self.next_choice().0);
        self.redefined = Symbols::default();
        self.workspace = Some(workspace);
        result
    }
}

impl Workspace {
    /// Also returns how many of the steps were spent.
    fn limited(
        &mut self,
        options: Options,
        steps: u32,
        work: impl FnOnce(&mut Search) -> Limited<Outcome>,
    ) -> (Limited<Outcome>, u32) {
        self.search.set_limits(options, Budget::new(steps));
        let outcome = work(&mut self.search);
        let spent = steps - self.search.steps_left() as u32;
        self.steps_spent += u64::from(spent);
        (outcome, spent)
    }

    /// Takes the steps that it spends from `left`.
    fn refute(
        &mut self,
        logic: &mut Logic,
        conjuncts: &[Conjunct],
        options: Options,
        left: &mut u32,
    ) -> Answer {
        if let Some(known) = self.recall.answer(&self.slicer, conjuncts, options) {
            return known;
        }
        let (outcome, steps) =
            self.limited(options, *left, |search| search.solve(logic, conjuncts.iter().copied()));
        let answer = self.answer(outcome);
        if *left == options.steps || !matches!(answer, Answer::Unknown) {
            self.recall.note(conjuncts, &answer);
        }
        *left -= steps;
        answer
    }

    fn refute_any_component(
        &mut self,
        logic: &mut Logic,
        facts: Facts<'_>,
        options: Options,
    ) -> Answer {
        let (mut models, mut left) = (Some(Vec::new()), options.steps);
        for component in self.slicer.components(logic, facts) {
            match (self.refute(logic, &component, options, &mut left), &mut models) {
                (Answer::Valid(proof), _) => return Answer::Valid(proof),
                (Answer::Invalid(model), Some(models)) => models.push(model),
                _ => models = None,
            }
        }
        models.map_or(Answer::Unknown, |models| Answer::Invalid(Model::union(models)))
    }

    fn answer(&self, outcome: Limited<Outcome>) -> Answer {
        match outcome {
            Ok(Outcome::Refuted(core)) => Answer::Valid(self.proof(&core)),
            Ok(Outcome::Satisfied(model)) => Answer::Invalid(model),
            Err(GaveUp) => Answer::Unknown,
        }
    }

    fn proof(&self, core: &[Origin]) -> Proof {
        let mut proof = Proof::default();
        for &origin in core {
            match origin {
                Origin::Plain => {}
                Origin::Label(label) => proof.labels.push(label),
                Origin::Labels(chain) => proof.labels.extend(self.slicer.labels(chain)),
                Origin::Products => proof.used_products = true,
                Origin::Bits => proof.used_bits = true,
            }
        }
        proof.labels.sort_unstable();
        proof.labels.dedup();
        proof
    }
}
