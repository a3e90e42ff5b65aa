//! Asking the solver, with the invariants found so far.

use crate::Reason;
use crate::check::{Obj, Path, Run, Source};
use fencepost_theories::{Answer, Facts, Logic, Model, Options, Prop, Satisfiability};
use rustc_hash::FxHashMap;

/// Solver steps: for one question, and for one of the many that a hard question is split into.
const QUERY_STEPS: u32 = 60_000;
const QUICK_QUERY_STEPS: u32 = 6_000;
/// Once a run has spent this many, it infers nothing more and asks only quick questions.
const RUN_STEPS: u64 = 2_000_000;
/// Once it has spent this many, every answer is "unknown".
const MOST_STEPS: u64 = 3 * RUN_STEPS;
/// About as many solver steps take as long as evaluating one expression.
const STEPS_AN_EXPRESSION: u64 = 10;

/// For each path, the uses of invariants that it may have passed: the invariant, and the use.
#[derive(Default)]
pub struct Described(FxHashMap<Path, Vec<(usize, usize)>>);

impl Described {
    /// Whether a query on the path has been given facts of the invariant.
    pub(super) fn may_rest_on(&self, path: Path, invariant: usize) -> bool {
        self.0.get(&path).is_some_and(|uses| uses.iter().any(|it| it.0 == invariant))
    }
}

impl Run<'_> {
    /// What is known beside the path's own facts.
    fn hypotheses(&mut self, path: Path, extra: &[Prop]) -> Vec<Prop> {
        let mut facts = extra.to_vec();
        facts.extend(self.invariant_facts(path).into_iter().map(|it| it.0));
        facts.extend(&self.contents.facts);
        facts.push(self.supposed);
        facts.retain(|&fact| fact != Prop::TRUE);
        facts
    }

    /// What the invariants that are solved say on this path.
    pub fn invariant_facts(&mut self, path: Path) -> Vec<(Prop, Source)> {
        if !self.invariants.iter().any(|invariant| invariant.is_solved()) {
            return Vec::new();
        }
        let passed = self.described.0.remove(&path).unwrap_or_else(|| self.uses_passed(path));
        let mut facts = Vec::new();
        for &(id, at) in &passed {
            let fact = self.fact_of_use(id, at);
            facts.extend((fact != Prop::TRUE).then(|| (fact, self.invariants[id].source())));
        }
        self.described.0.insert(path, passed);
        facts
    }

    /// What an invariant says of any other use holds only under a flag that nothing here asserts.
    fn uses_passed(&mut self, path: Path) -> Vec<(usize, usize)> {
        let uses = self.invariants.iter().enumerate().flat_map(|(id, invariant)| {
            invariant.uses.iter().enumerate().map(move |(at, it)| ((id, at), it.0))
        });
        let (uses, flags): (Vec<_>, Vec<Prop>) = uses.unzip();
        let occurring = self.logic.occurring(Facts { path, others: &self.contents.facts }, &flags);
        let is_passed = |&((id, _), occurs): &((usize, usize), bool)| {
            occurs || self.invariants[id].evidence == Reason::Elements
        };
        uses.into_iter().zip(occurring).filter(is_passed).map(|it| it.0).collect()
    }

    /// The work that the run has done, in solver steps.
    pub fn effort(&self) -> u64 {
        self.logic.steps_spent() + u64::from(self.steps) * STEPS_AN_EXPRESSION
    }

    pub(super) fn may_infer(&self) -> bool {
        self.logic.steps_spent() < RUN_STEPS
    }

    fn solver_options(&self) -> Options {
        let steps = match self.logic.steps_spent() {
            ..RUN_STEPS => QUERY_STEPS,
            RUN_STEPS..MOST_STEPS => QUICK_QUERY_STEPS,
            _ => 0,
        };
        Options { steps, products: self.features.more_theories, bits: self.features.more_theories }
    }

    /// Whether the goal follows, with no more inference.
    pub fn entails(&mut self, path: Path, extra: &[Prop], goal: Prop) -> Answer {
        self.entails_with(path, extra, goal, self.solver_options())
    }

    pub(super) fn quickly_entails(&mut self, path: Path, goal: Prop) -> bool {
        let steps = if self.may_infer() { QUICK_QUERY_STEPS } else { 0 };
        matches!(
            self.entails_with(path, &[], goal, Options { steps, ..self.solver_options() }),
            Answer::Valid(_)
        )
    }

    /// See [`Logic::weaken_until_proved`].
    pub(super) fn weaken_until_proved(
        &mut self,
        path: Path,
        goal: Prop,
        weaken: impl FnMut(&mut Logic, &Model) -> Option<Prop>,
    ) -> bool {
        goal == Prop::TRUE || {
            let facts = Facts { path, others: &self.hypotheses(path, &[]) };
            self.logic.weaken_until_proved(facts, goal, self.solver_options(), weaken)
        }
    }

    fn entails_with(&mut self, path: Path, extra: &[Prop], goal: Prop, options: Options) -> Answer {
        if goal == Prop::TRUE {
            return self.logic.prove(&[], goal, options);
        }
        if options.steps == 0 {
            return Answer::Unknown;
        }
        let facts = Facts { path, others: &self.hypotheses(path, extra) };
        self.logic.prove(facts, goal, options)
    }

    /// Whether the goal follows, inferring the invariants that bear on it.
    pub fn prove(&mut self, path: Path, extra: &[Prop], goal: Prop) -> Answer {
        loop {
            let answer = self.entails(path, extra, goal);
            if matches!(answer, Answer::Valid(_)) || !self.infer_for(path, extra, goal) {
                return answer;
            }
        }
    }

    /// Solves the invariants that bear on the goal. Returns whether there were any left to solve.
    pub(super) fn infer_for(&mut self, path: Path, extra: &[Prop], goal: Prop) -> bool {
        let unsolved = self.unsolved_near(path, extra, goal);
        let any = !unsolved.is_empty();
        self.solve_invariants(unsolved);
        any
    }

    /// Whether the facts are seen to have a model. They leave much out, so the point may be dead.
    pub fn is_reachable(&mut self, path: Path, extra: &[Prop]) -> bool {
        let facts = Facts { path, others: &self.hypotheses(path, extra) };
        matches!(self.logic.satisfiable(facts, self.solver_options()), Satisfiability::Yes(_))
    }

    /// Values that meet the facts, with each product and bitwise operation computed truly.
    pub fn model(&mut self, path: Path, extra: &[Prop]) -> Option<Model> {
        let facts = Facts { path, others: &self.hypotheses(path, extra) };
        match self.logic.satisfiable(facts, self.solver_options()) {
            Satisfiability::Yes(model) if model.is_exact() => Some(model),
            _ => None,
        }
    }

    /// The objects whose measures are connected to the goal through the facts.
    pub fn objects_near(&mut self, path: Path, extra: &[Prop], goal: Prop) -> Vec<Obj> {
        let facts = Facts { path, others: &self.hypotheses(path, extra) };
        let connected = self.logic.connected(facts, goal);
        let owners = connected.vars().iter().filter_map(|var| self.objects.owners.get(var));
        let mut objects: Vec<Obj> = owners.map(|owner| owner.0).collect();
        objects.sort_unstable();
        objects.dedup();
        objects
    }

    pub(super) fn unsolved_near(&mut self, path: Path, extra: &[Prop], goal: Prop) -> Vec<usize> {
        let all_solved = || self.invariants.iter().all(|invariant| invariant.is_solved());
        if goal == Prop::TRUE || !self.may_infer() || all_solved() {
            return Vec::new();
        }
        let near = self.objects_near(path, extra, goal).into_iter();
        let invariants = near.filter_map(|obj| self.objects[obj].invariant);
        invariants.filter(|&id| !self.invariants[id].is_solved()).collect()
    }
}
