//! Models: a value for each variable and choice of a query.

use rustc_hash::FxHashMap;

use crate::linear::{Linear, Var};
use crate::logic::{Choice, Logic, Node, Prop};
use crate::rational::Value;

const QUICK_NODES: u32 = 200;

#[derive(Debug, Clone, Default)]
pub struct Model {
    pub(crate) numbers: Vec<(Var, Value)>,
    pub(crate) choices: Vec<(Choice, u32)>,
    pub(crate) approximate: bool,
}

impl Model {
    /// The term's value, if the model gives it one and that is an integer.
    pub fn integer(&self, term: &Linear) -> Option<i128> {
        self.value(term)?.as_integer()
    }

    pub fn choice(&self, choice: Choice) -> Option<u32> {
        look_up(&self.choices, choice)
    }

    /// Whether every product and bitwise operation has its true value. If not, the model only
    /// shows that the solver's lemmas about them do not settle the question.
    pub fn is_exact(&self) -> bool {
        !self.approximate
    }

    pub(crate) fn union(parts: Vec<Model>) -> Model {
        let mut whole = Model::default();
        for part in parts {
            whole.numbers.extend(part.numbers);
            whole.choices.extend(part.choices);
            whole.approximate |= part.approximate;
        }
        whole.sorted()
    }

    pub(crate) fn sorted(mut self) -> Model {
        self.numbers.sort_unstable_by_key(|entry| entry.0);
        self.choices.sort_unstable_by_key(|entry| entry.0);
        self
    }

    fn value(&self, term: &Linear) -> Option<Value> {
        term.evaluate(|var| look_up(&self.numbers, var)).ok()
    }
}

fn look_up<K: Ord + Copy, V: Copy>(entries: &[(K, V)], key: K) -> Option<V> {
    entries.binary_search_by_key(&key, |entry| entry.0).ok().map(|at| entries[at].1)
}

impl Logic {
    /// The truth of `prop` in the model, or `None` if that depends on variables it lacks.
    pub fn holds(&self, model: &Model, prop: Prop) -> Option<bool> {
        let mut fuel = QUICK_NODES;
        let truth = self.holds_within(model, prop, &mut fuel);
        if fuel > 0 {
            return truth;
        }
        let mut truths: FxHashMap<Prop, Option<bool>> = FxHashMap::default();
        let signed = |truth: Option<bool>, prop: Prop| Some(truth? != prop.is_negated());
        let mut stack = vec![prop.positive()];
        while let Some(&top) = stack.last() {
            let parts = match self.node(top) {
                Node::And(parts) => parts.as_slice(),
                Node::Labelled(_, body) => std::slice::from_ref(body),
                _ => {
                    truths.insert(top, self.literal_holds(model, top));
                    stack.pop();
                    continue;
                }
            };
            let depth = stack.len();
            stack.extend(
                parts.iter().map(|part| part.positive()).filter(|p| !truths.contains_key(p)),
            );
            if stack.len() > depth {
                continue;
            }
            let values = || parts.iter().map(|&part| signed(truths[&part.positive()], part));
            let truth = if values().any(|value| value == Some(false)) {
                Some(false)
            } else {
                values().all(|value| value.is_some()).then_some(true)
            };
            truths.insert(top, truth);
            stack.pop();
        }
        signed(truths[&prop.positive()], prop)
    }

    /// Whether it is quickly seen to hold.
    pub(crate) fn plainly_holds(&self, model: &Model, prop: Prop) -> bool {
        self.holds_within(model, prop, &mut { QUICK_NODES }) == Some(true)
    }

    /// Walks the proposition as a tree, which may be exponentially larger than its graph.
    fn holds_within(&self, model: &Model, prop: Prop, fuel: &mut u32) -> Option<bool> {
        *fuel = fuel.checked_sub(1)?;
        let parts = match self.node(prop) {
            Node::And(parts) => parts.as_slice(),
            Node::Labelled(_, body) => std::slice::from_ref(body),
            _ => return self.literal_holds(model, prop),
        };
        let mut known = true;
        for &part in parts {
            match self.holds_within(model, part, fuel) {
                Some(false) => return Some(prop.is_negated()),
                truth => known &= truth.is_some(),
            }
        }
        known.then_some(!prop.is_negated())
    }

    fn literal_holds(&self, model: &Model, literal: Prop) -> Option<bool> {
        let truth = match self.node(literal) {
            Node::Comparison(atom) => atom.holds_at(model.value(self.form(atom.form))?),
            Node::Integral(var) => look_up(&model.numbers, *var)?.as_integer().is_some(),
            Node::Member(choice, mask) => mask >> model.choice(*choice)? & 1 == 1,
            Node::And(_) | Node::Labelled(..) => return None,
        };
        Some(truth != literal.is_negated())
    }
}
