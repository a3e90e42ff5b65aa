//! What stood in the way of a proof: the least known of the values that the bounds depend on.

use crate::Reason;
use crate::check::{Bounds, Run};
use fencepost_theories::{Linear, Var};
use std::collections::BTreeSet;

impl Run<'_> {
    pub(super) fn blame(&mut self, bounds: &Bounds) -> Reason {
        let terms = [self.number(bounds.index), self.length(bounds.container)];
        let mut blame = Reason::Unrelated;
        for var in self.vars_behind(&terms) {
            let owner = self.objects.owners.get(&var).map(|owner| self.objects[owner.0].blame);
            let theories = [
                (self.logic.is_nonlinear(var), Reason::Nonlinear),
                (self.logic.is_bitwise(var), Reason::Bitwise),
            ];
            let theories = theories.into_iter().filter(|it| it.0).map(|it| it.1);
            blame = theories.chain(owner).fold(blame, Reason::max);
        }
        blame
    }

    /// The terms' variables, and those that they were computed from.
    pub(crate) fn vars_behind(&self, terms: &[Linear]) -> BTreeSet<Var> {
        let mut pending: Vec<Var> = terms.iter().flat_map(Linear::vars).collect();
        let mut seen = BTreeSet::new();
        while let Some(var) = pending.pop() {
            if seen.insert(var) {
                let sources = self.logic.operands(var).iter().chain(self.objects.ideals.get(&var));
                pending.extend(sources.flat_map(Linear::vars));
            }
        }
        seen
    }
}
