//! Assigned variables. Every read is known to satisfy what every assignment keeps. A variable
//! that only its owner assigns is also followed from each assignment to the reads after it.

use super::expr::At;
use super::variables::{Binding, FrameId};
use super::{Demand, Obj, Run};
use crate::Reason;
use crate::infer::Subject;
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{ExprId, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellId(u32);

#[derive(Clone, Copy)]
pub struct Cell {
    pub var: VarId,
    tracked: bool,
    /// `None` if this run does not see every assignment.
    invariant: Option<usize>,
    kinds: Kinds,
}

impl<'p> Run<'p> {
    pub(super) fn cell(&self, cell: CellId) -> Cell {
        self.cells[cell.0 as usize]
    }

    pub(super) fn new_cell(&mut self, var: VarId, value: Obj) -> CellId {
        let id = CellId(self.cells.len() as u32);
        let tracked =
            self.features.invariants && self.survey.control(var.module).tracked.contains(&var);
        // In `(define next (let ([n 0]) (λ (k) (set! n k) ...)))`, other definitions assign too.
        let seen = self.features.invariants && self.variables.initialising == 0;
        let kinds = if seen { self.hoped_kinds(var, value) } else { Kinds::ANY };
        let invariant = seen.then(|| self.new_invariant(&[value], Reason::Assignments));
        self.cells.push(Cell { var, tracked, invariant, kinds });
        self.remember(id, value);
        id
    }

    /// For a variable that is never assigned, but whose definition may run again. Only unknown
    /// code can make it, so two reads with none between them agree.
    pub(super) fn new_reinitialised_cell(&mut self, var: VarId, value: Obj) -> CellId {
        let id = self.next_cell();
        self.cells.push(Cell {
            var,
            tracked: self.features.invariants,
            invariant: None,
            kinds: Kinds::ANY,
        });
        self.remember(id, value);
        id
    }

    fn remember(&mut self, cell: CellId, value: Obj) {
        let Cell { var, tracked, .. } = self.cell(cell);
        if tracked
            && !self.survey.may_resume_in_another_thread(var.module)
            && !(self.survey.program.var(var).assigned && self.closures.runs_beside_owner(cell))
        {
            self.state.cells.retain(|held| held.0 != cell);
            self.state.cells.push((cell, value));
        }
    }

    pub(super) fn next_cell(&self) -> CellId {
        CellId(self.cells.len() as u32)
    }

    /// Forgets what the followed variables hold. Unknown code cannot assign them, but it can
    /// return twice, and the second time they hold what was assigned since the first:
    ///
    /// ```racket
    /// (define top -1) (produce) (set! top (+ top 1)) (vector-ref one-slot top)
    /// ```
    pub(super) fn forget_cells(&mut self) {
        self.forget_state();
        self.disturb();
    }

    /// The same, for evaluating code that runs at some other time.
    pub(super) fn forget_state(&mut self) {
        self.state.cells.clear();
        self.state.tables.clear();
    }

    pub(super) fn read_cell(&mut self, cell: CellId, frame: FrameId) -> Obj {
        if let Some(&(_, value)) = self.state.cells.iter().find(|held| held.0 == cell) {
            return value;
        }
        let Cell { var, invariant, kinds, .. } = self.cell(cell);
        let value = self.unknown_value_of(var, kinds, frame);
        if let Some(invariant) = invariant {
            self.objects[value].rounded = true;
            self.describe_by(invariant, &[value]);
        }
        self.remember(cell, value);
        value
    }

    pub(super) fn t_set(
        &mut self,
        var: VarId,
        value: ExprId,
        site: Site,
        at: At<'p>,
    ) -> Option<Obj> {
        let Some(value) = self.defining(&[var], value, at) else {
            self.skip(site.expr, at);
            return None;
        };
        self.escape(value);
        let value = self.as_declared(var, value, at.frame);
        if let Some(site) = self.target(site, at) {
            self.oblige(site, Demand::Stored { values: vec![Some(value)], changed: None });
        }
        if let Some(Binding::Cell(cell)) = self.binding(var, at.frame) {
            let Cell { invariant, kinds, .. } = self.cell(cell);
            self.check_hope(var, kinds, value);
            if let Some(invariant) = invariant {
                self.constrain(invariant, vec![value]);
            }
            self.remember(cell, value);
        }
        Some(self.singleton(Kinds::VOID))
    }

    /// For a read of a module-level variable that is assigned.
    pub(super) fn assume_variable_invariant(&mut self, var: VarId, value: Obj) {
        if self.survey.program.var(var).assigned {
            self.objects[value].subject = Some(Subject::Variable(var));
            self.assume_invariant(Subject::Variable(var), &[Some(value)], Reason::Assignments);
        }
    }
}

impl CellId {
    pub(super) fn is_before(self, other: Self) -> bool {
        self.0 < other.0
    }
}
