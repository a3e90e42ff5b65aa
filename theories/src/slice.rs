//! Slicing: the facts that share a variable with the goal, directly or through other facts.

use crate::groups::{Groups, Member};
use crate::linear::Var;
use crate::logic::{Choice, Label, Logic, Node, Prop};
use crate::path::{Facts, Path};
use crate::stamped::StampedMap;

/// The variables of a slice, those of its axioms included.
#[derive(Debug, Clone, Default)]
pub struct Connected {
    vars: Vec<Var>,
    choices: Vec<Choice>,
}

impl Connected {
    pub fn has_var(&self, var: Var) -> bool {
        self.vars.binary_search(&var).is_ok()
    }

    pub fn has_choice(&self, choice: Choice) -> bool {
        self.choices.binary_search(&choice).is_ok()
    }

    /// In order of creation.
    pub fn vars(&self) -> &[Var] {
        &self.vars
    }

    /// In order of creation.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }
}

/// The labels around a conjunct, as an index into [`Slicer::labels`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct LabelChain(u32);

#[derive(Clone, Copy)]
pub(crate) struct Conjunct {
    pub prop: Prop,
    pub labels: Option<LabelChain>,
}

#[derive(Default)]
pub(crate) struct Slicer {
    groups: Groups,
    conjuncts: Vec<Conjunct>,
    chains: Vec<(Label, Option<LabelChain>)>,
    labelled_bodies: Vec<Prop>,
    split: StampedMap,
    stack: Vec<Prop>,
    /// How many conjuncts have been listed so far.
    listed: u64,
}

impl Slicer {
    pub fn forget(&mut self) {
        self.groups.pop_to(0);
    }

    fn group_of_goal(&mut self, logic: &Logic, facts: Facts<'_>, goal: Prop) -> Member {
        self.groups.hold(logic, facts);
        self.groups.add_goal(logic, !goal)
    }

    /// The work done so far, in nodes.
    pub fn visits(&self) -> u64 {
        self.groups.visits + self.listed
    }

    /// The negated goal, and the conjuncts connected to it, latest first.
    pub fn slice(&mut self, logic: &Logic, facts: Facts<'_>, goal: Prop) -> Vec<Conjunct> {
        let group = Some(self.group_of_goal(logic, facts, goal));
        let absurd = self.groups.group_of(Prop::FALSE);
        let on_path = self.groups.path_facts_in(group.into_iter().chain(absurd));
        self.split_conjunctions(logic, &on_path, facts.others);
        let mut slice = Vec::with_capacity(self.conjuncts.len() + 1);
        slice.push(Conjunct { prop: !goal, labels: None });
        let bears =
            |it: &&Conjunct| self.groups.group_of(it.prop) == group || it.prop == Prop::FALSE;
        slice.extend(self.conjuncts.iter().filter(bears));
        slice
    }

    /// Every group of conjuncts. No two groups share a variable.
    pub fn components(&mut self, logic: &Logic, facts: Facts<'_>) -> Vec<Vec<Conjunct>> {
        self.group_of_goal(logic, facts, Prop::FALSE);
        let on_path: Vec<Prop> = logic.facts_since(Path::default(), facts.path).collect();
        self.split_conjunctions(logic, &on_path, facts.others);
        let mut components: Vec<Vec<Conjunct>> = Vec::new();
        self.split.clear();
        for &conjunct in &self.conjuncts {
            let group = self.groups.group_of(conjunct.prop).unwrap_or_default() as usize;
            let position = self.split.get(group).unwrap_or(components.len());
            self.split.insert(group, position);
            components.resize_with(components.len().max(position + 1), Vec::new);
            components[position].push(conjunct);
        }
        components
    }

    pub fn connected(&mut self, logic: &Logic, facts: Facts<'_>, goal: Prop) -> Connected {
        let group = self.group_of_goal(logic, facts, goal);
        let (mut vars, mut choices) = self.groups.symbols_of(group);
        vars.sort_unstable();
        choices.sort_unstable();
        Connected { vars, choices }
    }

    pub fn occurring(&mut self, logic: &Logic, facts: Facts<'_>, atoms: &[Prop]) -> Vec<bool> {
        self.groups.hold(logic, facts);
        atoms.iter().map(|&atom| self.groups.group_of(atom).is_some()).collect()
    }

    pub fn labels(&self, chain: LabelChain) -> impl Iterator<Item = Label> + '_ {
        let link = |chain: LabelChain| self.chains[chain.0 as usize];
        std::iter::successors(Some(link(chain)), move |(_, outer)| outer.map(link)).map(|l| l.0)
    }

    /// Labelled facts go last, so that a fact also known without a label does not report one.
    fn split_conjunctions(&mut self, logic: &Logic, on_path: &[Prop], others: &[Prop]) {
        self.conjuncts.clear();
        self.chains.clear();
        self.labelled_bodies.clear();
        self.split.clear();
        self.stack.extend_from_slice(on_path);
        self.stack.extend_from_slice(others);
        let (mut labels, mut next_chain) = (None, 0);
        loop {
            while let Some(prop) = self.stack.pop() {
                self.listed += 1;
                if !self.split.visit(prop.index()) {
                    continue;
                }
                match logic.node(prop) {
                    Node::And(parts) if !prop.is_negated() => self.stack.extend(parts),
                    &Node::Labelled(label, body) => {
                        self.chains.push((label, labels));
                        self.labelled_bodies.push(body.negated_if(prop.is_negated()));
                    }
                    _ => self.conjuncts.push(Conjunct { prop, labels }),
                }
            }
            let Some(&body) = self.labelled_bodies.get(next_chain) else { return };
            self.stack.push(body);
            labels = Some(LabelChain(next_chain as u32));
            next_chain += 1;
        }
    }
}
