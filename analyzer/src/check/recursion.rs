//! Loops, and every other recursion. The body is evaluated once, for parameters of which only an
//! invariant is known. The first call and each recursive call must establish that invariant.

use super::call::{Given, variables};
use super::cells::CellId;
use super::closure::{Closure, ClosureId};
use super::expr::At;
use super::stack::Purpose;
use super::variables::FrameId;
use super::{Obj, Path, Run, Shape};
use crate::Reason;
use crate::infer::Invariant;
use crate::survey::Site;
use crate::types::{Atom, Kinds};
use fencepost_expander::program::{Clause, ExprId, VarId};
use rustc_hash::FxHashSet;

#[derive(Clone)]
pub struct Loop {
    body: ExprId,
    frame: FrameId,
    pub invariant: usize,
    /// For each parameter, its value if that never changes.
    steady: Vec<Option<Obj>>,
    /// The assigned variables that go round with the parameters.
    cells: Vec<CellId>,
    /// The changing parameters and then those variables, each with the kinds it is hoped to keep.
    carried: Vec<(VarId, Kinds)>,
    /// Those of them that are hoped to walk down a list, by position, with their values.
    walks: Vec<(usize, Obj)>,
}

/// A variable that starts as an exact integer is taken to stay one, which spares the solver much
/// work. If an assignment or a recursive call does not plainly keep that, the run starts again.
#[derive(Clone, Default)]
pub struct Hopes {
    dashed: FxHashSet<VarId>,
    /// The same for the hope that a variable only walks down the list that it starts as.
    dashed_walks: FxHashSet<VarId>,
    /// The same for the hope that every call of an escape continuation is seen, by its body.
    dashed_exits: FxHashSet<Site>,
    pub newly_dashed: bool,
    pub abandoned: bool,
}

impl Hopes {
    /// Starts without the integers that another run through the same code had to give up.
    pub fn learn_from(&mut self, other: &Run<'_>) {
        self.dashed.extend(&other.hopes.dashed);
    }

    pub fn of_exit(&self, body: Site) -> bool {
        !self.abandoned && !self.dashed_exits.contains(&body)
    }

    pub fn dash_exit(&mut self, body: Site) {
        self.dashed_exits.insert(body);
        self.newly_dashed = true;
    }
}

impl<'p> Run<'p> {
    pub(super) fn hoped_kinds(&self, var: VarId, first: Obj) -> Kinds {
        let hopeful = !self.hopes.abandoned && !self.hopes.dashed.contains(&var);
        if hopeful && self.is_integer(first) { Kinds::INTEGER } else { Kinds::ANY }
    }

    pub(super) fn check_hope(&mut self, var: VarId, hoped: Kinds, value: Obj) {
        if self.kinds(value).within(hoped) {
            return;
        }
        let frame = self.empty_frame();
        let declared = self.declared_type(var, frame).map_or(Kinds::ANY, |ty| self.kinds_of(ty));
        if !declared.within(hoped) {
            self.hopes.dashed.insert(var);
            self.hopes.newly_dashed = true;
        }
    }

    /// An invariant that these first values must establish.
    pub(super) fn new_invariant(&mut self, first: &[Obj], evidence: Reason) -> usize {
        let (born, compared) = (self.objects.count(), self.compared.len());
        let global = self.variables.initialising > 0;
        let mut invariant = Invariant::new(born, compared, global, evidence);
        invariant.add_edge(self.state.path, first.to_vec());
        self.invariants.push(invariant.at(self.here));
        self.invariants.len() - 1
    }

    /// Takes new objects to satisfy an invariant.
    pub(super) fn describe_by(&mut self, invariant: usize, values: &[Obj]) {
        let reached = self.logic.flag();
        self.assume(reached);
        values.iter().for_each(|&value| self.objects[value].invariant = Some(invariant));
        self.invariants[invariant].uses.push((reached, values.to_vec()));
    }

    /// Requires these values, here, to establish an invariant.
    pub(super) fn constrain(&mut self, invariant: usize, values: Vec<Obj>) {
        self.invariants[invariant].add_edge(self.state.path, values);
    }

    /// The values of a clause's parameters, with defaults filled in.
    fn arguments(
        &mut self,
        closure: ClosureId,
        clause: &Clause,
        given: &[Given],
    ) -> Option<Vec<Obj>> {
        if !has_defaults(clause) {
            return given.iter().map(|given| given.value()).collect();
        }
        let Closure { site, frame, .. } = self.closures[closure];
        let frame = self.frame_within(frame);
        let at = At::new(site.module, frame);
        // The defaults see their own copy of the parameters, and so not all assignments to them.
        self.variables.initialising += 1;
        let values = self.bind_parameters(clause, given, at);
        self.variables.initialising -= 1;
        values
    }

    pub(super) fn start_loop(
        &mut self,
        closure: ClosureId,
        clause: &Clause,
        given: &[Given],
        at: At<'p>,
    ) -> Option<Vec<Obj>> {
        let mut values = self.arguments(closure, clause, given)?;
        let control = self.survey.control(at.module);
        let held = self.state.cells.clone();
        let (mut steady, mut first) = (Vec::new(), Vec::new());
        for (var, &value) in variables(clause).zip(&values) {
            let is_steady = self.features.invariants && control.steady.contains(&var);
            steady.push(is_steady.then_some(value));
            first.extend((!is_steady).then_some((var, value)));
        }
        first.extend(held.iter().map(|&(cell, value)| (self.cell(cell).var, value)));
        let first_values: Vec<Obj> = first.iter().map(|it| it.1).collect();
        let invariant = self.new_invariant(&first_values, Reason::LoopInvariant);
        self.hope_to_keep_keys(invariant);
        let carried: Vec<_> =
            first.iter().map(|&(var, it)| (var, self.hoped_kinds(var, it))).collect();
        let turn: Vec<Obj> = (first.iter().zip(&carried))
            .map(|(&(var, value), &(_, kinds))| {
                self.value_on_some_turn(var, value, kinds, at.frame)
            })
            .collect();
        let walks =
            (0..turn.len()).filter(|&at| self.hope_to_walk(first[at].0, first[at].1, turn[at]));
        let walks = walks.map(|at| (at, turn[at])).collect();
        self.describe_by(invariant, &turn);

        let mut turn = turn.into_iter();
        for (value, steady) in values.iter_mut().zip(&steady) {
            *value = steady.or_else(|| turn.next())?;
        }
        let cells: Vec<CellId> = held.iter().map(|held| held.0).collect();
        self.state.cells = cells.iter().copied().zip(turn).collect();
        for (var, &value) in variables(clause).zip(&values) {
            if self.survey.is_constant(var) || !has_defaults(clause) {
                self.bind(var, value, at.frame);
            }
        }
        let held = self.state.cells.iter().map(|&(cell, value)| (self.cell(cell).var, value));
        for (var, value) in
            held.collect::<Vec<_>>().into_iter().chain(variables(clause).zip(values.clone()))
        {
            self.assume_declared_type(var, value, at.frame);
        }
        if let Some(declared) = self.closures[closure].declared.filter(|_| !has_defaults(clause)) {
            let given: Vec<Given> = values.iter().copied().map(Given::Supplied).collect();
            self.type_parameters(declared, clause, &given, false);
        }
        let purpose =
            Loop { body: clause.body, frame: at.frame, invariant, steady, cells, carried, walks };
        self.calls.push(closure, Purpose::Loop(purpose));
        self.begin_circuit(invariant);
        Some(values)
    }

    /// Gives a loop's variable the list types of its first value, which every tail of that has.
    fn hope_to_walk(&mut self, var: VarId, first: Obj, value: Obj) -> bool {
        let mut types = self.objects[self.underlying(first)].types.clone();
        types.retain(|(_, typed)| matches!(typed.ty, Atom::Listof(_)));
        let hopeful = (!types.is_empty() || self.has_claims(first))
            && !self.hopes.abandoned
            && !self.hopes.dashed_walks.contains(&var);
        if hopeful {
            self.objects[value].types = types;
            self.inherit_claims(first, value);
        }
        hopeful
    }

    fn is_tail_of(&self, list: Obj, whole: Obj) -> bool {
        let longer = |&list: &Obj| match self.objects[list].shape {
            Shape::Tail(longer) | Shape::View(longer) => Some(longer),
            _ => None,
        };
        std::iter::successors(Some(list), longer).any(|list| list == whole)
    }

    fn value_on_some_turn(&mut self, var: VarId, first: Obj, hoped: Kinds, frame: FrameId) -> Obj {
        let value = self.fresh(hoped, self.objects[first].blame.max(Reason::NoInvariant));
        self.carry_into(value, first);
        self.objects[value].rounded = true;
        if let Some(ty) = self.declared_type(var, frame) {
            let kinds = self.kinds_of(ty);
            self.narrow_newborn(value, kinds);
        }
        value
    }

    pub(super) fn end_loop(&mut self, returns: bool) {
        let innermost = self.calls.under_way().next().map(|(_, activation)| &activation.purpose);
        if let Some(&Purpose::Loop(Loop { invariant, .. })) = innermost {
            self.invariants[invariant].compared.end = self.compared.len();
            self.end_circuit(invariant, returns);
        }
    }

    /// Continues after a loop that began at `start`, when `born` objects existed.
    pub(super) fn leave_loop(&mut self, result: Obj, start: Path, born: u32, at: At<'p>) {
        self.note_loop_result(result, at);
        let is_new = |obj: Obj| self.objects[obj].birth >= born;
        let says_nothing = self.kinds(result) == Kinds::VOID
            || !is_new(result) && self.kinds(result).within(Kinds::CONTAINER);
        // The facts about its last turn would only slow down every later proof.
        if says_nothing && !self.state.cells.iter().any(|held| is_new(held.1)) {
            self.state.path = start;
        }
    }

    /// The loop that this call continues, if it is a recursive one, and the loop's depth.
    pub(super) fn active_loop(
        &self,
        closure: ClosureId,
        clause: &Clause,
        given: &[Given],
    ) -> Option<(u32, Loop)> {
        if !self.closures[closure].recursive {
            return None;
        }
        self.calls.under_way().find_map(|(_, activation)| {
            let Purpose::Loop(active) = &activation.purpose else { return None };
            let kept = |(steady, given): (&Option<Obj>, &Given)| {
                steady.is_none() || *steady == given.value()
            };
            let continues = activation.closure == closure
                && active.body == clause.body
                && active.steady.iter().zip(given).all(kept);
            continues.then(|| (activation.depth, active.clone()))
        })
    }

    /// A recursive call.
    pub(super) fn go_round(
        &mut self,
        closure: ClosureId,
        active: &Loop,
        clause: &Clause,
        given: &[Given],
    ) -> Option<()> {
        let values = self.arguments(closure, clause, given)?;
        let changing = values.iter().zip(&active.steady).filter(|it| it.1.is_none());
        let mut next: Vec<Obj> = changing.map(|it| *it.0).collect();
        next.extend(active.cells.iter().map(|&cell| self.read_cell(cell, active.frame)));
        self.check_kept_keys(active.invariant);
        for (slot, (&(var, hoped), &value)) in active.carried.iter().zip(&next).enumerate() {
            self.carry_round(self.invariants[active.invariant].uses[0].1[slot], value);
            self.check_hope(var, hoped, value);
        }
        for &(at, list) in &active.walks {
            if !self.is_tail_of(next[at], list) {
                self.hopes.dashed_walks.insert(active.carried[at].0);
                self.hopes.newly_dashed = true;
            }
        }
        self.constrain(active.invariant, next);
        Some(())
    }
}

fn has_defaults(clause: &Clause) -> bool {
    clause.parameters.iter().any(|parameter| parameter.default.is_some())
}
