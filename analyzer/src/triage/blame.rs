//! What stood in the way of a proof: the least known of the values that the bounds depend on.

use crate::Reason;
use crate::check::{Bounds, Run};
use fencepost_theories::{Linear, Var};
use rustc_hash::FxHashSet;

impl Run<'_> {
    pub(super) fn blame(&mut self, bounds: &Bounds) -> Reason {
        let terms = [self.number(bounds.index), self.length(bounds.container)];
        let mut pending: Vec<Var> = terms.iter().flat_map(Linear::vars).collect();
        let (mut seen, mut blame) = (FxHashSet::default(), Reason::Unrelated);
        while let Some(var) = pending.pop() {
            if !seen.insert(var) {
                continue;
            }
            let owner = self.objects.owners.get(&var).map(|owner| self.objects[owner.0].blame);
            let theories = [
                (self.logic.is_nonlinear(var), Reason::Nonlinear),
                (self.logic.is_bitwise(var), Reason::Bitwise),
            ];
            blame = theories
                .into_iter()
                .filter(|it| it.0)
                .map(|it| it.1)
                .chain(owner)
                .fold(blame, Reason::max);
            let sources = self.logic.operands(var).iter().chain(self.objects.ideals.get(&var));
            pending.extend(sources.flat_map(Linear::vars));
        }
        blame
    }
}
