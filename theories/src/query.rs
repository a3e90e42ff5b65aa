//! The questions that can be asked of a [`Logic`], and their answers.

use crate::budget::{Budget, GaveUp, Limited};
use crate::logic::{Label, Logic, Prop};
use crate::model::Model;
use crate::search::{Origin, Outcome, Search};
use crate::slice::{Connected, Slicer};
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
    steps_spent: u64,
}

impl Logic {
    /// The variables of the goal and of the facts connected to it.
    pub fn connected(&mut self, facts: &[Prop], goal: Prop) -> Connected {
        self.with_workspace(|logic, workspace| {
            workspace.slicer.partition(logic, facts, goal);
            workspace.slicer.connected()
        })
    }

    /// Whether the facts connected to the goal imply it. All facts count if the goal is `FALSE`.
    pub fn prove(&mut self, facts: &[Prop], goal: Prop, options: Options) -> Answer {
        if goal == Prop::TRUE {
            return Answer::Valid(Proof::default());
        }
        self.with_workspace(|logic, workspace| {
            workspace.slicer.partition(logic, facts, goal);
            workspace.search.set_limits(options, Budget::new(options.steps));
            let answer = if goal == Prop::FALSE {
                workspace.refute_any_component(logic)
            } else {
                let outcome = workspace.search.solve(logic, workspace.slicer.slice());
                workspace.answer(outcome)
            };
            let searched = options.steps as usize - workspace.search.steps_left();
            workspace.steps_spent += searched as u64;
            answer
        })
    }

    /// Consults one more theory in every later query, after the built-in ones.
    pub fn add_theory(&mut self, theory: impl Theory + 'static) {
        self.with_workspace(|_, workspace| workspace.search.add_theory(Box::new(theory)));
    }

    /// The steps of all queries so far, for a caller that budgets many together.
    pub fn steps_spent(&self) -> u64 {
        self.workspace.as_ref().map_or(0, |it| it.steps_spent + it.slicer.visits / 2)
    }

    /// Whether all the facts can hold together.
    pub fn satisfiable(&mut self, facts: &[Prop], options: Options) -> Satisfiability {
        match self.prove(facts, Prop::FALSE, options) {
            Answer::Valid(_) => Satisfiability::No,
            Answer::Invalid(model) => Satisfiability::Yes(model),
            Answer::Unknown => Satisfiability::Unknown,
        }
    }

    fn with_workspace<T>(&mut self, run: impl FnOnce(&mut Logic, &mut Workspace) -> T) -> T {
        let mut workspace = self.workspace.take().unwrap_or_default();
        let result = run(self, &mut workspace);
        self.workspace = Some(workspace);
        result
    }
}

impl Workspace {
    fn refute_any_component(&mut self, logic: &mut Logic) -> Answer {
        let mut models = Some(Vec::new());
        for component in self.slicer.components() {
            let outcome = self.search.solve(logic, component.into_iter());
            match (self.answer(outcome), &mut models) {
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
