//! The environment Γ: the propositions known on the way to a point, and how branches join.

use super::cells::CellId;
use super::{Obj, Path, Run, Shape};
use crate::Reason;
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_theories::{Choice, Label, Prop};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A selector tells at most this many branches apart.
const MOST_ARMS: usize = 64;
/// Beyond this many checks of one container, those that are proved are shed.
const MANY_CHECKS: u32 = 64;

/// Where a fact was learnt, and how.
#[derive(Clone, Copy)]
pub struct Source {
    pub site: Option<Site>,
    pub reason: Reason,
}

#[derive(Default)]
pub struct Facts {
    /// Of the last fact of each path, by its number.
    sources: Vec<Source>,
    checks_of: FxHashMap<Obj, u32>,
    /// By obligation: the path that ends with what its check showed, if that may be shed.
    checks_passed: FxHashMap<usize, Path>,
    /// How many branches so far could be taken and did not return.
    pub exits: u32,
    /// How many checked accesses have returned so far.
    pub checks: u32,
}

#[derive(Clone, Default)]
pub struct State {
    pub path: Path,
    /// The present values of the assigned variables that are being followed.
    pub cells: Vec<(CellId, Obj)>,
    pub tables: super::keys::Held,
    /// Whether a fact that is plainly false has been assumed.
    pub dead: bool,
}

/// A branch that returned.
pub type Arm = (State, Obj);

impl Run<'_> {
    pub(super) fn assume(&mut self, fact: Prop) {
        self.record(fact, Reason::Construction);
    }

    /// Every fact enters the environment here.
    fn record(&mut self, fact: Prop, reason: Reason) {
        let path = self.state.path;
        self.state.dead |= fact == Prop::FALSE;
        let repeated = self.logic.split_last(path).is_some_and(|last| last.0 == fact);
        if fact == Prop::TRUE || repeated {
            return;
        }
        self.facts.sources.push(Source { site: self.here, reason });
        self.state.path = self.logic.extend(path, fact);
    }

    /// Assumes a fact that a proof will credit to `reason`.
    pub(super) fn learn(&mut self, reason: Reason, fact: Prop) {
        let reason = if self.in_summary() { reason.max(Reason::Summary) } else { reason };
        let fact = self.credited(reason, fact);
        self.record(fact, reason);
    }

    pub fn credited(&mut self, reason: Reason, fact: Prop) -> Prop {
        self.logic.labelled(Label(reason as u32), fact)
    }

    /// Assumes that the check of the latest obligation, if it is this access's, has passed.
    pub(super) fn pass_check(&mut self, container: Obj, in_bounds: Prop, obliged: bool) {
        let before = self.state.path;
        self.learn(Reason::PriorCheck, in_bounds);
        self.facts.checks += 1;
        let count = self.facts.checks_of.entry(self.underlying(container)).or_default();
        *count += 1;
        if obliged && *count > MANY_CHECKS && self.state.path != before {
            self.facts.checks_passed.insert(self.obligations.len() - 1, self.state.path);
        }
    }

    /// The check of an access that is proved shows nothing new. Were it kept, each of n accesses
    /// to one vector would be proved from n facts.
    pub fn shed_check(&mut self, obligation: usize) {
        if let Some(&path) = self.facts.checks_passed.get(&obligation) {
            self.logic.withdraw_last(path);
        }
    }

    /// Newest first.
    pub fn sources_of(&self, path: Path) -> Vec<(Prop, Source)> {
        self.steps_since(Path::default(), path).into_iter().map(|it| (it.0, it.2)).collect()
    }

    /// The facts of `path` after its prefix `base`, newest first, each with the path before it.
    pub fn steps_since(&self, base: Path, path: Path) -> Vec<(Prop, Path, Source)> {
        let entry = |path: Path| {
            let (fact, before) = self.logic.split_last(path)?;
            Some((fact, before, self.facts.sources[path.number()?]))
        };
        let count = path.length().saturating_sub(base.length());
        std::iter::successors(entry(path), |it| entry(it.1)).take(count).collect()
    }

    /// What has been assumed since `base`, as one proposition.
    pub(super) fn learnt_since(&mut self, base: Path) -> Prop {
        if base == self.state.path {
            return Prop::TRUE;
        }
        let facts: SmallVec<[Prop; 8]> = self.logic.facts_since(base, self.state.path).collect();
        self.logic.and(&facts)
    }

    pub(super) fn knows_all_of(&self, path: Path) -> bool {
        self.logic.common_path(path, self.state.path) == path
    }

    /// Whether the way to `path` goes through `earlier`.
    pub fn extends(&self, path: Path, earlier: Path) -> bool {
        self.logic.common_path(path, earlier) == earlier
    }

    /// Runs `work` and takes back what it assumed, which is returned instead.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Prop) {
        let (path, dead) = (self.state.path, self.state.dead);
        let result = work(self);
        let learnt = self.learnt_since(path);
        (self.state.path, self.state.dead) = (path, dead);
        (result, learnt)
    }

    /// Evaluates one branch, from `start` with one more fact.
    pub(super) fn branch(
        &mut self,
        start: &State,
        fact: Prop,
        evaluate: impl FnOnce(&mut Self) -> Option<Obj>,
    ) -> Option<Arm> {
        self.state = start.clone();
        self.learn(Reason::Guard, fact);
        let value = evaluate(self).filter(|_| !self.state.dead);
        self.facts.exits += u32::from(value.is_none() && fact != Prop::FALSE);
        Some((self.state.clone(), value?))
    }

    /// Continues from wherever one of the arms ended. A fresh selector says which: the facts
    /// become one guarded disjunction, which the solver splits only if it has to.
    pub(super) fn join(&mut self, mut arms: Vec<Arm>) -> Option<Obj> {
        while arms.len() > MOST_ARMS {
            let last = arms.split_off(arms.len() - MOST_ARMS);
            let value = self.join(last)?;
            arms.push((self.state.clone(), value));
        }
        if arms.len() <= 1 {
            let (state, value) = arms.pop()?;
            self.state = state;
            return Some(value);
        }
        let paths = arms.iter().map(|(state, _)| state.path);
        let base = paths.reduce(|a, b| self.logic.common_path(a, b))?;
        let selector = self.logic.choice();
        let mut cases = Vec::with_capacity(arms.len());
        for (index, (state, _)) in arms.iter().enumerate() {
            let mut facts: SmallVec<[Prop; 8]> = self.logic.facts_since(base, state.path).collect();
            facts.push(self.logic.member(selector, 1 << index));
            cases.push(self.logic.and(&facts));
        }
        let mut cells = Vec::new();
        for &(cell, _) in &arms[0].0.cells {
            let value =
                |(state, _): &Arm| state.cells.iter().find(|it| it.0 == cell).map(|it| it.1);
            if let Some(values) = arms.iter().map(value).collect() {
                cells.push((cell, self.selected(selector, values)));
            }
        }
        let held: Vec<_> = arms.iter().map(|arm| &arm.0.tables).collect();
        let tables = self.join_tables(selector, &held);
        self.state = State { path: base, cells, tables, dead: false };
        let one_of_them = self.logic.or(&cases);
        self.assume(one_of_them);
        Some(self.selected(selector, arms.iter().map(|arm| arm.1).collect()))
    }

    /// One of several values, with no knowing which, each with what holds if it is the one. If
    /// there can be none, nothing after this point is reached.
    pub(super) fn any_of(&mut self, options: Vec<(Obj, Prop)>) -> Obj {
        let start = self.state.clone();
        let arms = options.into_iter().filter_map(|(value, fact)| {
            self.state = start.clone();
            self.assume(fact);
            (!self.state.dead).then(|| (self.state.clone(), value))
        });
        let arms = arms.collect();
        self.state = start;
        self.join(arms).unwrap_or_else(|| {
            self.assume(Prop::FALSE);
            self.fresh(Kinds::ANY, Reason::Unrelated)
        })
    }

    /// The value of whichever arm the selector names.
    pub(super) fn selected(&mut self, selector: Choice, arms: Vec<Obj>) -> Obj {
        if arms.iter().all(|&arm| arm == arms[0]) {
            return arms[0];
        }
        let joined = self.fresh(Kinds::NONE, Reason::Unrelated);
        for &arm in &arms {
            let arm = &self.objects[arm];
            let (kinds, blame, rounded, evidence) =
                (arm.kinds, arm.blame, arm.rounded, arm.evidence);
            let object = &mut self.objects[joined];
            object.kinds = object.kinds | kinds;
            object.blame = object.blame.max(blame);
            object.rounded |= rounded;
            object.evidence = object.evidence.max(evidence);
        }
        self.objects[joined].shape = Shape::Join(selector, arms.into());
        joined
    }
}
