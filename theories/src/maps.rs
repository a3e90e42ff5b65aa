//! Finite maps with `has`, `select` and `update`, decided by reduction to the other theories.
//!
//! A key is a term, and two keys are the same exactly if their terms are equal. A read over a
//! write becomes a comparison of keys. Reads of a map of which nothing is known are flags, tied by
//! the axiom that equal keys get equal answers.

use rustc_hash::FxHashMap;

use crate::linear::Linear;
use crate::logic::{Choice, Logic, Prop};

/// A read of an unknown map is tied to at most this many earlier ones.
const MOST_TIES: usize = 48;
/// `select` looks at this many writes before it gives up on the rest.
const MOST_WRITES: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Map(u32);

#[derive(Clone)]
enum Node<V> {
    Empty,
    Unknown,
    Update(Map, Linear, V),
    Remove(Map, Linear),
    Extension(Map),
    Either(Prop, Map, Map),
}

/// The arena of maps with values of type `V`, for use with one [`Logic`].
///
/// ```
/// use fencepost_theories::{Answer, Linear, Logic, Maps, Options, Sort};
///
/// let (mut logic, mut maps) = (Logic::default(), Maps::default());
/// let [a, b] = [(); 2].map(|()| Linear::var(logic.var(Sort::Integer)));
/// let before = maps.unknown();
/// let after = maps.update(before, a, "value");
/// let (had, has) = (maps.has(&mut logic, before, &b), maps.has(&mut logic, after, &b));
/// assert!(matches!(logic.prove(&[had], has, Options::default()), Answer::Valid(_)));
/// assert!(matches!(logic.prove(&[has], had, Options::default()), Answer::Invalid(_)));
/// ```
pub struct Maps<V> {
    nodes: Vec<Node<V>>,
    answers: FxHashMap<(Map, Linear), Prop>,
    unknown_reads: FxHashMap<Map, Vec<(Linear, Choice, Prop)>>,
}

impl<V> Default for Maps<V> {
    fn default() -> Self {
        Maps {
            nodes: Vec::new(),
            answers: FxHashMap::default(),
            unknown_reads: FxHashMap::default(),
        }
    }
}

impl<V: Clone> Maps<V> {
    fn add(&mut self, node: Node<V>) -> Map {
        self.nodes.push(node);
        Map(self.nodes.len() as u32 - 1)
    }

    pub fn empty(&mut self) -> Map {
        self.add(Node::Empty)
    }

    pub fn unknown(&mut self) -> Map {
        self.add(Node::Unknown)
    }

    pub fn update(&mut self, map: Map, key: Linear, value: V) -> Map {
        self.add(Node::Update(map, key, value))
    }

    pub fn remove(&mut self, map: Map, key: Linear) -> Map {
        self.add(Node::Remove(map, key))
    }

    /// The map after any number of unknown updates.
    pub fn extension(&mut self, map: Map) -> Map {
        self.add(Node::Extension(map))
    }

    pub fn either(&mut self, condition: Prop, then: Map, otherwise: Map) -> Map {
        match condition {
            _ if then == otherwise => then,
            Prop::TRUE => then,
            Prop::FALSE => otherwise,
            _ => self.add(Node::Either(condition, then, otherwise)),
        }
    }

    /// Holds exactly if the map has the key.
    pub fn has(&mut self, logic: &mut Logic, map: Map, key: &Linear) -> Prop {
        if let Some(&answer) = self.answers.get(&(map, key.clone())) {
            return answer;
        }
        let answer = match self.nodes[map.0 as usize].clone() {
            Node::Empty => Prop::FALSE,
            Node::Unknown => self.unknown_read(logic, map, key),
            Node::Update(before, written, _) => {
                let cases = [logic.eq(key, &written), self.has(logic, before, key)];
                logic.or(&cases)
            }
            Node::Remove(before, removed) => {
                let both = [logic.ne(key, &removed), self.has(logic, before, key)];
                logic.and(&both)
            }
            Node::Extension(before) => {
                let cases = [self.has(logic, before, key), self.unknown_read(logic, map, key)];
                logic.or(&cases)
            }
            Node::Either(condition, then, otherwise) => {
                let cases = [(condition, then), (!condition, otherwise)].map(|(taken, map)| {
                    let has = self.has(logic, map, key);
                    logic.and(&[taken, has])
                });
                logic.or(&cases)
            }
        };
        self.answers.insert((map, key.clone()), answer);
        answer
    }

    fn unknown_read(&mut self, logic: &mut Logic, map: Map, key: &Linear) -> Prop {
        let choice = logic.choice();
        let answer = logic.member(choice, !1);
        let reads = self.unknown_reads.entry(map).or_default();
        for (other_key, other_choice, other) in reads.iter().rev().take(MOST_TIES) {
            let differ = logic.ne(key, other_key);
            let halves =
                [[differ, !answer, *other], [differ, answer, !*other]].map(|it| logic.or(&it));
            let axiom = logic.and(&halves);
            logic.define_choice(choice, axiom);
            logic.define_choice(*other_choice, axiom);
        }
        reads.push((key.clone(), choice, answer));
        answer
    }

    /// The values that the key may have, each with the condition under which it has. If the map
    /// has the key, one of the conditions holds. `None` is a value of which nothing is known.
    pub fn select(&self, logic: &mut Logic, map: Map, key: &Linear) -> Vec<(Prop, Option<V>)> {
        let (mut cases, mut pending, mut steps) = (Vec::new(), vec![(Prop::TRUE, map)], 0);
        while let Some((path, map)) = pending.pop() {
            steps += 1;
            match &self.nodes[map.0 as usize] {
                _ if path == Prop::FALSE => {}
                _ if steps > MOST_WRITES => cases.push((path, None)),
                Node::Empty => {}
                Node::Unknown | Node::Extension(_) => cases.push((path, None)),
                Node::Update(before, written, value) => {
                    let same = logic.eq(key, written);
                    cases.push((logic.and(&[path, same]), Some(value.clone())));
                    pending.push((logic.and(&[path, !same]), *before));
                }
                Node::Remove(before, _) => pending.push((path, *before)),
                Node::Either(condition, then, otherwise) => {
                    pending.push((logic.and(&[path, *condition]), *then));
                    pending.push((logic.and(&[path, !*condition]), *otherwise));
                }
            }
        }
        cases.retain(|case| case.0 != Prop::FALSE);
        cases
    }
}
