//! The bounds that every case of a disjunction agrees on.
//!
//! Twenty joins that each add 0 or 1 to a counter have a million paths, and no clause over the
//! query's atoms sums them up. Knowing `0 ≤ next - previous ≤ 1` at each join needs no split.

use smallvec::SmallVec;

use super::Search;
use crate::budget::{Budget, Limited};
use crate::comparison::Form;
use crate::logic::{Logic, Node, Prop};
use crate::rational::Rational;

const MAX_DEPTH: usize = 6;
const MAX_BOUNDS: usize = 32;
/// How many nodes are looked at under one disjunction.
const MAX_NODES: usize = 256;

#[derive(Clone, Copy)]
struct Bound {
    literal: Prop,
    form: Form,
    /// Orders upper bounds from tightest to loosest, and lower bounds the other way.
    rank: (Rational, bool),
}

impl Bound {
    fn is_like(&self, other: &Bound) -> bool {
        self.form == other.form && self.literal.is_negated() == other.literal.is_negated()
    }

    fn implies(&self, other: &Bound) -> bool {
        if self.literal.is_negated() { self.rank >= other.rank } else { self.rank <= other.rank }
    }
}

type Bounds = SmallVec<[Bound; 4]>;

struct Walk<'a> {
    logic: &'a Logic,
    nodes: usize,
}

impl Walk<'_> {
    /// Some bounds that `prop` implies. Labelled parts are skipped, as they would go unreported.
    fn implied(&mut self, prop: Prop, depth: usize) -> Bounds {
        let mut bounds = Bounds::new();
        self.nodes += 1;
        match self.logic.node(prop) {
            Node::Comparison(atom) => {
                bounds.push(Bound {
                    literal: prop,
                    form: atom.form,
                    rank: (atom.limit, !atom.strict),
                });
            }
            Node::And(_) if depth == MAX_DEPTH || self.nodes > MAX_NODES => {}
            Node::And(parts) if prop.is_negated() => {
                return self.common(parts.iter().map(|&part| !part), depth + 1);
            }
            Node::And(parts) => {
                for bound in parts.iter().flat_map(|&part| self.implied(part, depth + 1)) {
                    match bounds.iter().position(|other| other.is_like(&bound)) {
                        Some(at) if bound.implies(&bounds[at]) => bounds[at] = bound,
                        None if bounds.len() < MAX_BOUNDS => bounds.push(bound),
                        _ => {}
                    }
                }
            }
            Node::Labelled(..) | Node::Integral(_) | Node::Member(..) => {}
        }
        bounds
    }

    fn common(&mut self, mut cases: impl Iterator<Item = Prop>, depth: usize) -> Bounds {
        let mut common = cases.next().map_or_else(Bounds::new, |case| self.implied(case, depth));
        while let Some(case) = cases.next().filter(|_| !common.is_empty()) {
            let bounds = self.implied(case, depth);
            common.retain(|kept| {
                let Some(other) = bounds.iter().find(|other| other.is_like(kept)) else {
                    return false;
                };
                if kept.implies(other) {
                    *kept = *other;
                }
                true
            });
        }
        common
    }
}

fn hull(logic: &Logic, cases: impl Iterator<Item = Prop>, budget: &mut Budget) -> Limited<Bounds> {
    let mut walk = Walk { logic, nodes: 0 };
    let bounds = walk.common(cases, 0);
    budget.spend(walk.nodes)?;
    Ok(bounds)
}

impl Search {
    pub(super) fn add_hulls(&mut self, logic: &Logic) -> Limited<()> {
        for disjunction in self.agenda.disjunctions().to_vec() {
            let inactive = disjunction.guard.map(|guard| !guard);
            let cases = self.clauses.literals(disjunction.clause).iter().copied();
            let cases = cases.filter(|&case| Some(case) != inactive).map(|c| self.encoding.prop(c));
            for bound in hull(logic, cases, &mut self.shared.budget)? {
                let Some(implied) = self.encoding.find(bound.literal) else { continue };
                let literals: SmallVec<[_; 2]> = inactive.into_iter().chain([implied]).collect();
                self.clauses
                    .add(&literals, self.clauses.clauses[disjunction.clause.index()].origin);
            }
        }
        Ok(())
    }
}
