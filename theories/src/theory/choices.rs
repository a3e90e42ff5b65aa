//! Finite choices: each has a set of values still possible, which assumptions narrow.

use smallvec::SmallVec;

use super::{Shared, Theory};
use crate::budget::Limited;
use crate::logic::{Choice, Logic, Node, Prop};
use crate::model::Model;
use crate::stamped::StampedMap;

/// A literal and the values that it allows.
type Restriction = (Prop, u64);

struct Domain {
    choice: Choice,
    atoms: SmallVec<[Restriction; 4]>,
    /// The assumptions that each removed some value.
    narrowings: SmallVec<[Restriction; 2]>,
}

impl Domain {
    fn possible(&self) -> u64 {
        self.narrowings.iter().fold(u64::MAX, |possible, narrowing| possible & narrowing.1)
    }

    /// The candidate value. Never 64, as a narrowing that would leave nothing is not recorded.
    fn value(&self) -> u32 {
        self.possible().trailing_zeros()
    }

    /// A literal that allows no possible value, and enough assumptions to rule it out.
    fn clash(&self, (literal, mut allowed): Restriction) -> SmallVec<[Prop; 4]> {
        let mut literals = SmallVec::from_slice(&[literal]);
        if let Some(decisive) = self.narrowings.iter().find(|narrowing| narrowing.1 & allowed == 0)
        {
            literals.push(decisive.0);
            return literals;
        }
        for &(assumption, mask) in &self.narrowings {
            if allowed & !mask != 0 {
                literals.push(assumption);
                allowed &= mask;
            }
        }
        literals
    }
}

#[derive(Default)]
pub(super) struct Choices {
    positions: StampedMap,
    domains: Vec<Domain>,
    /// The domain that each narrowing went to.
    trail: Vec<usize>,
    level_starts: Vec<usize>,
}

impl Choices {
    fn locate(&self, logic: &Logic, literal: Prop) -> Option<(usize, u64)> {
        let &Node::Member(choice, mask) = logic.node(literal) else { return None };
        Some((self.positions.get(choice.index())?, if literal.is_negated() { !mask } else { mask }))
    }
}

impl Theory for Choices {
    fn clear(&mut self) {
        self.positions.clear();
        self.domains.clear();
        self.trail.clear();
        self.level_starts.clear();
    }

    fn adopt(&mut self, logic: &Logic, atom: Prop) -> bool {
        let &Node::Member(choice, mask) = logic.node(atom) else { return false };
        let position = self.positions.get(choice.index()).unwrap_or_else(|| {
            self.positions.insert(choice.index(), self.domains.len());
            self.domains.push(Domain {
                choice,
                atoms: SmallVec::new(),
                narrowings: SmallVec::new(),
            });
            self.domains.len() - 1
        });
        self.domains[position].atoms.push((atom, mask));
        true
    }

    fn assert(&mut self, logic: &Logic, literal: Prop, shared: &mut Shared) -> Limited<()> {
        let Some((position, allowed)) = self.locate(logic, literal) else { return Ok(()) };
        let domain = &mut self.domains[position];
        let (before, after) = (domain.possible(), domain.possible() & allowed);
        if after == before {
            return Ok(());
        }
        if after == 0 {
            shared.forbid(domain.clash((literal, allowed)));
            return Ok(());
        }
        domain.narrowings.push((literal, allowed));
        self.trail.push(position);
        for &(atom, mask) in domain.atoms.iter().filter(|atom| atom.0 != literal.positive()) {
            for restriction in [(atom, mask), (!atom, !mask)] {
                if restriction.1 & after == 0 && restriction.1 & before != 0 {
                    shared.forbid(domain.clash(restriction));
                }
            }
        }
        shared.budget.spend(domain.atoms.len() / 4)
    }

    fn holds(&self, logic: &Logic, literal: Prop, _: &Shared) -> Limited<bool> {
        let located = self.locate(logic, literal);
        Ok(located.is_some_and(|(at, allowed)| allowed >> self.domains[at].value() & 1 == 1))
    }

    fn push(&mut self, _: &mut Shared) {
        self.level_starts.push(self.trail.len());
    }

    fn pop_to(&mut self, level: usize, _: &mut Shared) {
        for position in self.trail.drain(self.level_starts[level]..) {
            self.domains[position].narrowings.pop();
        }
        self.level_starts.truncate(level);
    }

    fn record(&self, _: &Shared, model: &mut Model) {
        model.choices.extend(self.domains.iter().map(|domain| (domain.choice, domain.value())));
    }
}
