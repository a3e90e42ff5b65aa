//! Two's complement words and adders, as clauses for a SAT solver.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use crate::budget::{Budget, Limited};

const MAX_CONFLICTS: usize = 2_000;
const STEPS_PER_CONFLICT: usize = 16;

type Gate = fn(&mut Circuit, Lit, Lit) -> Lit;

/// Least significant bit first. The last is the sign, and repeats for ever.
pub(super) struct Word(Vec<Lit>);

impl Word {
    fn bit(&self, position: usize) -> Lit {
        self.0[position.min(self.0.len() - 1)]
    }

    pub fn is_natural(&self) -> Lit {
        !self.bit(usize::MAX)
    }
}

#[derive(Default)]
struct ConflictLimit {
    conflicts: usize,
}

impl Callbacks for ConflictLimit {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.conflicts += usize::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.conflicts >= MAX_CONFLICTS
    }
}

pub(super) struct Circuit {
    solver: Solver<ConflictLimit>,
    one: Lit,
    gates: usize,
    clause: Vec<Lit>,
}

impl Circuit {
    pub fn new() -> Circuit {
        let mut solver = Solver::new(SolverOpts::default(), ConflictLimit::default());
        let one = Lit::new(solver.new_var_default(), true);
        let mut circuit = Circuit { solver, one, gates: 0, clause: Vec::new() };
        circuit.require(&[one]);
        circuit
    }

    /// The gates made since the last call.
    pub fn take_gate_count(&mut self) -> usize {
        std::mem::take(&mut self.gates)
    }

    pub fn input(&mut self, width: usize, natural: bool) -> Word {
        let sign = if natural { !self.one } else { self.wire() };
        Word((1..width).map(|_| self.wire()).chain([sign]).collect())
    }

    pub fn constant(&self, value: i128, width: usize) -> Word {
        Word((0..width).map(|bit| self.one ^ (value >> bit.min(127) & 1 == 0)).collect())
    }

    /// `sum += coefficient·word`, wrapping at the width of `sum`.
    pub fn add_multiple(&mut self, sum: &mut Word, coefficient: i128, word: &Word) {
        let subtract = coefficient < 0;
        for shift in (0..128).filter(|shift| coefficient.unsigned_abs() >> shift & 1 == 1) {
            let mut carry = self.one ^ !subtract;
            for (position, bit) in sum.0.iter_mut().skip(shift).enumerate() {
                let addend = word.bit(position) ^ subtract;
                let half = self.xor(*bit, addend);
                let (generated, passed) = (self.and(*bit, addend), self.and(half, carry));
                *bit = self.xor(half, carry);
                carry = self.or(generated, passed);
            }
        }
    }

    pub fn require_bitwise(&mut self, result: &Word, gate: Gate, left: &Word, right: &Word) {
        for position in 0..result.0.len().max(left.0.len()).max(right.0.len()) {
            let output = gate(self, left.bit(position), right.bit(position));
            self.require(&[!output, result.bit(position)]);
            self.require(&[output, !result.bit(position)]);
        }
    }

    /// The positions of some assumptions that cannot all hold, if that is shown within the limit.
    pub fn refute(
        &mut self,
        assumptions: &[Lit],
        budget: &mut Budget,
    ) -> Limited<Option<Vec<usize>>> {
        let outcome = self.solver.solve_limited(assumptions);
        budget.spend(self.solver.num_conflicts() as usize * STEPS_PER_CONFLICT)?;
        let in_core = |&at: &usize| self.solver.unsat_core_contains_var(assumptions[at].var());
        Ok((outcome == lbool::FALSE).then(|| (0..assumptions.len()).filter(in_core).collect()))
    }

    fn wire(&mut self) -> Lit {
        self.gates += 1;
        Lit::new(self.solver.new_var_default(), true)
    }

    fn require(&mut self, clause: &[Lit]) {
        self.clause.clear();
        self.clause.extend_from_slice(clause);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    pub fn or(&mut self, left: Lit, right: Lit) -> Lit {
        !self.and(!left, !right)
    }

    pub fn and(&mut self, left: Lit, right: Lit) -> Lit {
        for (fixed, other) in [(left, right), (right, left)] {
            if fixed.var() == self.one.var() {
                return if fixed == self.one { other } else { fixed };
            }
        }
        let output = self.wire();
        self.require(&[!output, left]);
        self.require(&[!output, right]);
        self.require(&[output, !left, !right]);
        output
    }

    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        for (fixed, other) in [(left, right), (right, left)] {
            if fixed.var() == self.one.var() {
                return other ^ (fixed == self.one);
            }
        }
        let output = self.wire();
        for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
            self.require(&[left ^ a, right ^ b, output ^ (a == b)]);
        }
        output
    }
}
