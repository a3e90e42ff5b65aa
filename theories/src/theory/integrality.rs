//! Which variables are known to be integers, and why.

use crate::linear::Var;
use crate::logic::{Logic, Prop, Sort};
use crate::stamped::StampedMap;

#[derive(Default)]
pub(crate) struct Integrality {
    /// The assumed `Integral` atoms and negations of them.
    assumed: Vec<(Var, Prop)>,
    /// Where a variable's entry in `assumed` is, or was before a backjump.
    positions: StampedMap,
    level_starts: Vec<usize>,
}

impl Integrality {
    pub fn clear(&mut self) {
        self.assumed.clear();
        self.positions.clear();
        self.level_starts.clear();
    }

    pub fn assume(&mut self, var: Var, literal: Prop) {
        self.positions.insert(var.index(), self.assumed.len());
        self.assumed.push((var, literal));
    }

    /// Why the variable is an integer: `TRUE` by its sort, or else an assumption.
    pub fn reason(&self, logic: &Logic, var: Var) -> Option<Prop> {
        if logic.sort(var) == Sort::Integer {
            return Some(Prop::TRUE);
        }
        let &(assumed, literal) = self.assumed.get(self.positions.get(var.index())?)?;
        (assumed == var && !literal.is_negated()).then_some(literal)
    }

    /// The variables assumed not to be integers, each with that assumption.
    pub fn denials(&self) -> impl Iterator<Item = (Var, Prop)> + '_ {
        self.assumed.iter().copied().filter(|entry| entry.1.is_negated())
    }

    pub fn push(&mut self) {
        self.level_starts.push(self.assumed.len());
    }

    pub fn pop_to(&mut self, level: usize) {
        self.assumed.truncate(self.level_starts[level]);
        self.level_starts.truncate(level);
    }
}
