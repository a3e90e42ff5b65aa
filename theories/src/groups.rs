//! Which facts share a variable, directly or through other facts.
//!
//! One query mostly has the facts of the last. So the facts form a stack, each with what it added
//! to a union-find, and a query takes back only those that it lacks.

use crate::linear::Var;
use crate::logic::{Choice, Logic, Node, Prop};
use crate::path::{Facts, Path};
use crate::stamped::StampedMap;

/// A conjunct of a fact, or the goal.
pub(crate) type Member = u32;

/// What a member can be the first to reach.
#[derive(Clone, Copy)]
enum Item {
    Node,
    Var,
    Choice,
    /// A whole fact, which adds nothing the second time.
    Fact,
}

#[derive(Clone, Copy)]
enum Change {
    Reached(Item, u32),
    /// This root was put under another.
    United(Member),
}

/// A fact on the stack, and how things stood before it.
struct Level {
    /// `None` for a goal.
    fact: Option<Prop>,
    /// The path that ends with the fact, if it is on one.
    path: Option<Path>,
    changes: usize,
    members: usize,
}

#[derive(Clone, Copy)]
struct Link {
    parent: Member,
    /// How many members are under it.
    size: u32,
    /// The members of a group form a ring.
    next: Member,
    level: u32,
    /// Where its changes begin.
    changes: u32,
}

#[derive(Default)]
pub(crate) struct Groups {
    levels: Vec<Level>,
    changes: Vec<Change>,
    /// By [`Item`] and then by index: one more than the first member that reached it.
    owners: [Vec<u32>; 4],
    members: Vec<Link>,
    wanted: StampedMap,
    split: StampedMap,
    unheld: Vec<(Prop, Path)>,
    fresh: Vec<Prop>,
    conjunctions: Vec<Prop>,
    nodes: Vec<Prop>,
    vars: Vec<Var>,
    /// How many nodes have been visited so far.
    pub visits: u64,
}

impl Groups {
    /// Makes the stack hold exactly these facts.
    pub fn hold(&mut self, logic: &Logic, facts: Facts<'_>) {
        self.hold_path(logic, facts.path);
        const MISSING: usize = 0;
        const HELD: usize = 1;
        self.wanted.clear();
        facts.others.iter().for_each(|fact| self.wanted.insert(fact.index(), MISSING));
        let mut kept = facts.path.length();
        while let Some(&Level { fact: Some(fact), path: None, .. }) = self.levels.get(kept)
            && self.wanted.get(fact.index()).is_some()
        {
            self.wanted.insert(fact.index(), HELD);
            kept += 1;
        }
        self.pop_to(kept);
        let mut fresh = std::mem::take(&mut self.fresh);
        let is_missing = |fact: &&Prop| self.wanted.get(fact.index()) == Some(MISSING);
        fresh.extend(facts.others.iter().filter(is_missing));
        // Older facts are the likelier to be wanted again, so they go lower.
        fresh.sort_unstable();
        fresh.drain(..).for_each(|fact| self.push_fact(logic, fact, None));
        self.fresh = fresh;
    }

    fn hold_path(&mut self, logic: &Logic, mut path: Path) {
        while let Some((fact, before)) = logic.split_last(path)
            && self.levels.get(before.length()).is_none_or(|level| level.path != Some(path))
        {
            self.unheld.push((fact, path));
            path = before;
        }
        if !self.unheld.is_empty() {
            self.pop_to(path.length());
        }
        while let Some((fact, path)) = self.unheld.pop() {
            self.push_fact(logic, fact, Some(path));
        }
    }

    /// Adds the goal, until the next [`Groups::hold`]. Returns its group.
    pub fn add_goal(&mut self, logic: &Logic, goal: Prop) -> Member {
        self.open_level(None, None);
        let member = self.add_member(logic, goal);
        self.root(member)
    }

    /// The group of a proposition that occurs in the facts or their axioms.
    #[inline]
    pub fn group_of(&self, prop: Prop) -> Option<Member> {
        self.owner(Item::Node, prop.node_index()).map(|owner| self.root(owner))
    }

    fn members_of(&self, group: Member) -> impl Iterator<Item = Member> {
        let next =
            move |&it: &Member| Some(self.members[it as usize].next).filter(|&it| it != group);
        std::iter::successors(Some(group), next)
    }

    /// The facts of the path that have a conjunct in one of the groups, newest first.
    pub fn path_facts_in(&self, groups: impl Iterator<Item = Member>) -> Vec<Prop> {
        let members = groups.flat_map(|group| self.members_of(group));
        let mut levels: Vec<u32> = members.map(|it| self.members[it as usize].level).collect();
        levels.sort_unstable();
        levels.dedup();
        let levels = levels.into_iter().rev().map(|level| &self.levels[level as usize]);
        levels.filter_map(|level| level.path.and(level.fact)).collect()
    }

    /// The variables and choices of a group, in no order.
    pub fn symbols_of(&self, group: Member) -> (Vec<Var>, Vec<Choice>) {
        let (mut vars, mut choices) = (Vec::new(), Vec::new());
        let start =
            |member: Member| self.members.get(member as usize).map(|it| it.changes as usize);
        for member in self.members_of(group) {
            let own = start(member).unwrap_or(0)..start(member + 1).unwrap_or(self.changes.len());
            for &change in &self.changes[own] {
                match change {
                    Change::Reached(Item::Var, index) => vars.push(Var(index)),
                    Change::Reached(Item::Choice, index) => choices.push(Choice(index)),
                    _ => {}
                }
            }
        }
        (vars, choices)
    }

    fn open_level(&mut self, fact: Option<Prop>, path: Option<Path>) {
        let (changes, members) = (self.changes.len(), self.members.len());
        self.levels.push(Level { fact, path, changes, members });
    }

    pub fn pop_to(&mut self, count: usize) {
        let Some(&Level { changes, members, .. }) = self.levels.get(count) else { return };
        for change in self.changes.drain(changes..).rev() {
            match change {
                Change::Reached(item, index) => self.owners[item as usize][index as usize] = 0,
                Change::United(child) => {
                    let Link { parent, size, next, .. } = self.members[child as usize];
                    let above = &mut self.members[parent as usize];
                    above.size -= size;
                    let next = std::mem::replace(&mut above.next, next);
                    let below = &mut self.members[child as usize];
                    (below.parent, below.next) = (child, next);
                }
            }
        }
        self.members.truncate(members);
        self.levels.truncate(count);
    }

    fn push_fact(&mut self, logic: &Logic, fact: Prop, path: Option<Path>) {
        self.open_level(Some(fact), path);
        if self.owner(Item::Fact, fact.index()).is_some() {
            return;
        }
        self.reach(Item::Fact, fact.index(), 0);
        self.split.clear();
        self.conjunctions.push(fact);
        while let Some(prop) = self.conjunctions.pop() {
            match logic.node(prop) {
                _ if !self.split.visit(prop.index()) => {}
                Node::And(parts) if !prop.is_negated() => self.conjunctions.extend(parts),
                Node::Labelled(_, body) => {
                    self.conjunctions.push(body.negated_if(prop.is_negated()))
                }
                _ => drop(self.add_member(logic, prop)),
            }
        }
    }

    /// Marks all that a conjunct reaches, and unites it with the members that got there first.
    fn add_member(&mut self, logic: &Logic, prop: Prop) -> Member {
        let member = self.members.len() as Member;
        let (level, changes) = (self.levels.len() as u32 - 1, self.changes.len() as u32);
        self.members.push(Link { parent: member, size: 1, next: member, level, changes });
        self.nodes.push(prop);
        while let Some(prop) = self.nodes.pop() {
            self.visits += 1;
            if !self.claim(Item::Node, prop.node_index(), member) {
                continue;
            }
            match logic.node(prop) {
                Node::And(parts) => self.nodes.extend(parts),
                Node::Labelled(_, body) => self.nodes.push(*body),
                Node::Integral(var) => self.claim_var(logic, *var, member),
                Node::Comparison(comparison) => {
                    for var in logic.form(comparison.form).vars() {
                        self.claim_var(logic, var, member);
                    }
                }
                &Node::Member(choice, _) => {
                    if self.claim(Item::Choice, choice.index(), member) {
                        self.nodes.extend(logic.choice_axioms(choice));
                    }
                }
            }
        }
        member
    }

    fn claim_var(&mut self, logic: &Logic, var: Var, member: Member) {
        self.vars.push(var);
        while let Some(var) = self.vars.pop() {
            if self.claim(Item::Var, var.index(), member) {
                self.nodes.extend(logic.axioms(var));
                logic.operands(var).iter().for_each(|operand| self.vars.extend(operand.vars()));
            }
        }
    }

    /// Whether the member is the first to reach the item.
    #[inline]
    fn claim(&mut self, item: Item, index: usize, member: Member) -> bool {
        let earlier = self.owner(item, index);
        match earlier {
            Some(earlier) if earlier == member => {}
            Some(earlier) => self.unite(earlier, member),
            None => self.reach(item, index, member),
        }
        earlier.is_none()
    }

    #[inline]
    fn owner(&self, item: Item, index: usize) -> Option<Member> {
        self.owners[item as usize].get(index)?.checked_sub(1)
    }

    #[inline]
    fn reach(&mut self, item: Item, index: usize, member: Member) {
        let owners = &mut self.owners[item as usize];
        if index >= owners.len() {
            owners.resize(index + 64, 0);
        }
        owners[index] = member + 1;
        self.changes.push(Change::Reached(item, index as u32));
    }

    /// The smaller group goes under the larger, since paths that were shortened could not be undone.
    fn unite(&mut self, left: Member, right: Member) {
        let (left, right) = (self.root(left), self.root(right));
        if left == right {
            return;
        }
        let size = |member: Member| self.members[member as usize].size;
        let (parent, child) = if size(left) >= size(right) { (left, right) } else { (right, left) };
        let Link { size, next, .. } = self.members[child as usize];
        let above = &mut self.members[parent as usize];
        above.size += size;
        let next = std::mem::replace(&mut above.next, next);
        let below = &mut self.members[child as usize];
        (below.parent, below.next) = (parent, next);
        self.changes.push(Change::United(child));
    }

    #[inline]
    fn root(&self, mut member: Member) -> Member {
        while self.members[member as usize].parent != member {
            member = self.members[member as usize].parent;
        }
        member
    }
}
