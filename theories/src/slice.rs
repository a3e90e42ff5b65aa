//! Slicing: the facts that share a variable with the goal, directly or through other facts.

use crate::linear::Var;
use crate::logic::{Choice, Label, Logic, Node, Prop};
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

/// Groups conjuncts by union-find, in one walk over their shared graph.
#[derive(Default)]
pub(crate) struct Slicer {
    conjuncts: Vec<Conjunct>,
    chains: Vec<(Label, Option<LabelChain>)>,
    split: StampedMap,
    /// For each node, variable and choice, the first conjunct that reached it.
    node_owners: StampedMap,
    var_owners: StampedMap,
    choice_owners: StampedMap,
    vars: Vec<(Var, usize)>,
    choices: Vec<(Choice, usize)>,
    parents: Vec<usize>,
    stack: Vec<Prop>,
    /// How many nodes all partitions so far have visited.
    pub visits: u64,
}

impl Slicer {
    /// Splits the facts into conjuncts, latest first, and groups them. The goal comes first.
    pub fn partition(&mut self, logic: &Logic, facts: &[Prop], goal: Prop) {
        self.conjuncts.clear();
        self.chains.clear();
        self.split.clear();
        self.conjuncts.push(Conjunct { prop: !goal, labels: None });
        self.split_conjunctions(logic, facts);

        self.node_owners.clear();
        self.var_owners.clear();
        self.choice_owners.clear();
        self.vars.clear();
        self.choices.clear();
        self.parents.clear();
        self.parents.extend(0..self.conjuncts.len());
        for owner in 0..self.conjuncts.len() {
            self.claim(logic, owner);
        }
        // A parent is never later than its child, so one pass leaves every parent a root.
        for member in 0..self.parents.len() {
            self.parents[member] = self.parents[self.parents[member]];
        }
    }

    /// The negated goal and the conjuncts connected to it.
    pub fn slice(&self) -> impl Iterator<Item = Conjunct> + '_ {
        let members = self.conjuncts.iter().zip(&self.parents);
        members.filter(|&(conjunct, &root)| root == 0 || conjunct.prop == Prop::FALSE).map(|m| *m.0)
    }

    /// Every group of conjuncts. No two groups share a variable.
    pub fn components(&self) -> Vec<Vec<Conjunct>> {
        let mut groups = vec![Vec::new(); self.conjuncts.len()];
        for (&conjunct, &root) in self.conjuncts.iter().zip(&self.parents) {
            groups[root].push(conjunct);
        }
        groups.retain(|group| group.iter().any(|conjunct| conjunct.prop != Prop::TRUE));
        groups
    }

    pub fn connected(&self) -> Connected {
        Connected { vars: self.in_slice(&self.vars), choices: self.in_slice(&self.choices) }
    }

    pub fn labels(&self, chain: LabelChain) -> impl Iterator<Item = Label> + '_ {
        let link = |chain: LabelChain| self.chains[chain.0 as usize];
        std::iter::successors(Some(link(chain)), move |(_, outer)| outer.map(link)).map(|l| l.0)
    }

    fn in_slice<T: Copy + Ord>(&self, owned: &[(T, usize)]) -> Vec<T> {
        let mut symbols: Vec<T> =
            owned.iter().filter(|entry| self.parents[entry.1] == 0).map(|entry| entry.0).collect();
        symbols.sort_unstable();
        symbols
    }

    /// Labelled facts go last, so that a fact also known without a label does not report one.
    fn split_conjunctions(&mut self, logic: &Logic, facts: &[Prop]) {
        self.stack.extend_from_slice(facts);
        let (mut labels, mut next_chain) = (None, 0);
        let mut labelled_bodies = Vec::new();
        loop {
            while let Some(prop) = self.stack.pop() {
                if !self.split.visit(prop.index()) {
                    continue;
                }
                match logic.node(prop) {
                    Node::And(parts) if !prop.is_negated() => self.stack.extend_from_slice(parts),
                    &Node::Labelled(label, body) => {
                        self.chains.push((label, labels));
                        labelled_bodies.push(body.negated_if(prop.is_negated()));
                    }
                    _ => self.conjuncts.push(Conjunct { prop, labels }),
                }
            }
            let Some(&body) = labelled_bodies.get(next_chain) else { return };
            self.stack.push(body);
            labels = Some(LabelChain(next_chain as u32));
            next_chain += 1;
        }
    }

    /// Marks all that a conjunct reaches, and unites it with the conjuncts that got there first.
    fn claim(&mut self, logic: &Logic, owner: usize) {
        self.stack.push(self.conjuncts[owner].prop);
        while let Some(prop) = self.stack.pop() {
            self.visits += 1;
            if let Some(earlier) = self.node_owners.get(prop.node_index()) {
                self.unite(earlier, owner);
                continue;
            }
            self.node_owners.insert(prop.node_index(), owner);
            match logic.node(prop) {
                Node::And(parts) => self.stack.extend_from_slice(parts),
                Node::Labelled(_, body) => self.stack.push(*body),
                Node::Integral(var) => self.claim_var(logic, *var, owner),
                Node::Comparison(comparison) => {
                    for var in logic.form(comparison.form).vars() {
                        self.claim_var(logic, var, owner);
                    }
                }
                &Node::Member(choice, _) => match self.choice_owners.get(choice.index()) {
                    Some(earlier) => self.unite(earlier, owner),
                    None => {
                        self.choice_owners.insert(choice.index(), owner);
                        self.choices.push((choice, owner));
                        self.stack.extend_from_slice(logic.choice_axioms(choice));
                    }
                },
            }
        }
    }

    fn claim_var(&mut self, logic: &Logic, var: Var, owner: usize) {
        let mut unvisited = self.vars.len();
        self.mark_var(var, owner);
        while let Some(&(var, _)) = self.vars.get(unvisited) {
            unvisited += 1;
            self.stack.extend_from_slice(logic.axioms(var));
            for operand in logic.operands(var) {
                operand.vars().for_each(|var| self.mark_var(var, owner));
            }
        }
    }

    fn mark_var(&mut self, var: Var, owner: usize) {
        match self.var_owners.get(var.index()) {
            Some(earlier) => self.unite(earlier, owner),
            None => {
                self.var_owners.insert(var.index(), owner);
                self.vars.push((var, owner));
            }
        }
    }

    fn unite(&mut self, left: usize, right: usize) {
        let (left, right) = (self.root(left), self.root(right));
        self.parents[left.max(right)] = left.min(right);
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }
}
