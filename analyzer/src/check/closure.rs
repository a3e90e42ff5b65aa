//! T-Abs: closures, and checking those that escape against any arguments at all.
//!
//! A closure's body is checked at each call that the run sees. Once the closure reaches code that
//! the run does not see, it has escaped, and is also checked once for unknown arguments.

use super::call::Given;
use super::cells::CellId;
use super::expr::At;
use super::facts::State;
use super::stack::Stack;
use super::typed::Typed;
use super::variables::FrameId;
use super::{Demand, Entry, Name, Obj, Path, Question, Run, Shape};
use crate::Reason;
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{Clause, VarId};
use std::collections::VecDeque;
use std::ops::Index;

/// Past this many steps, nothing more is checked and every target is given up.
const MOST_STEPS: u32 = 1_000_000;
/// A closure that is handed over more often than this is checked once, for any callers.
const MOST_HANDOVERS: u8 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClosureId(u32);

#[derive(Clone, Copy)]
pub struct Closure<'p> {
    pub site: Site,
    pub clauses: &'p [Clause],
    pub frame: FrameId,
    pub name: Option<VarId>,
    pub declared: Option<Typed<'p>>,
    pub recursive: bool,
    /// What was known, and which calls were under way, when it was made.
    path: Path,
    stack: Stack,
    entered: bool,
    handovers: u8,
}

/// What is known of the calls that unseen code makes.
#[derive(Clone, Copy)]
pub(super) enum Callers<'p> {
    Anyone,
    /// Code that is waiting for it to fail.
    Attempting,
    /// Code that knows it by this type.
    Typed(Typed<'p>),
    /// Code that calls it through this contract.
    Contract(Obj),
    /// A function that declares this parameter, and whose parameters are bound in the frame.
    Declared(VarId, FrameId),
}

struct Escape<'p> {
    closure: ClosureId,
    callers: Callers<'p>,
    path: Path,
    stack: Stack,
}

#[derive(Default)]
pub struct Closures<'p> {
    all: Vec<Closure<'p>>,
    escapes: VecDeque<Escape<'p>>,
    /// While an escaped closure is checked, the first cell that belongs to that call.
    own_cells: Option<CellId>,
}

impl Closures<'_> {
    /// Whether the code being checked may run, in another thread, while the cell is assigned.
    pub(super) fn runs_beside_owner(&self, cell: CellId) -> bool {
        self.own_cells.is_some_and(|first| cell.is_before(first))
    }
}

impl<'p> Index<ClosureId> for Closures<'p> {
    type Output = Closure<'p>;
    fn index(&self, id: ClosureId) -> &Closure<'p> {
        &self.all[id.0 as usize]
    }
}

impl<'p> Run<'p> {
    pub(super) fn t_abs(&mut self, site: Site, clauses: &'p [Clause], at: At<'p>) -> Obj {
        let control = self.survey.control(site.module);
        let id = ClosureId(self.closures.all.len() as u32);
        self.closures.all.push(Closure {
            site,
            clauses,
            frame: at.frame,
            name: control.names.get(&site.expr).copied(),
            declared: at.expected,
            recursive: control.recursive.contains(&site.expr),
            path: self.state.path,
            stack: self.calls.stack,
            entered: false,
            handovers: 0,
        });
        self.shaped(Kinds::PROCEDURE, Shape::Closure(id))
    }

    pub(super) fn note_entered(&mut self, closure: ClosureId) {
        self.closures.all[closure.0 as usize].entered = true;
    }

    /// Hands a value to code that may do anything with it. Whatever stores a value where the run
    /// will not find it again, or passes it to a function that it does not enter, calls this.
    pub(super) fn escape(&mut self, obj: Obj) {
        if std::mem::replace(&mut self.objects[obj].escaped, true) {
            return;
        }
        match self.objects[obj].shape.clone() {
            Shape::Closure(closure) => {
                self.defer(closure, Callers::Anyone, self.closures[closure].path)
            }
            Shape::Guarded { contract, inner, path } => match self.objects[inner].shape {
                Shape::Closure(closure) => self.defer(closure, Callers::Contract(contract), path),
                _ => self.escape(inner),
            },
            Shape::Primitive(_, _, Some(site)) | Shape::StructOperation(_, Some(site)) => {
                self.oblige(site, Demand::Lost(Reason::PassedAsValue));
            }
            Shape::Join(_, parts) | Shape::Values(parts) => {
                parts.iter().for_each(|&part| self.escape(part));
            }
            Shape::View(inner) => self.escape(inner),
            Shape::Exit(exit) => self.lose_exit(exit),
            _ => {}
        }
    }

    fn defer(&mut self, closure: ClosureId, callers: Callers<'p>, path: Path) {
        self.disturb();
        let stack = self.closures[closure].stack;
        self.closures.escapes.push_back(Escape { closure, callers, path, stack });
    }

    /// Hands a value, here, to code of which something is known.
    pub(super) fn hand_over(&mut self, obj: Obj, callers: Callers<'p>) {
        let Shape::Closure(closure) = self.objects[obj].shape else { return self.escape(obj) };
        let handovers = &mut self.closures.all[closure.0 as usize].handovers;
        if *handovers == MOST_HANDOVERS {
            return self.escape(obj);
        }
        *handovers += 1;
        self.disturb();
        let (path, stack) = (self.state.path, self.calls.stack);
        self.closures.escapes.push_back(Escape { closure, callers, path, stack });
    }

    /// Runs after the entry, when every variable that the closures name has been bound.
    pub(super) fn check_escaped_closures(&mut self) {
        let mut unvisited = 0;
        loop {
            while let Some(escape) = self.closures.escapes.pop_front() {
                if self.steps > MOST_STEPS {
                    return self.give_up();
                }
                if self.matters(escape.closure) {
                    self.check_for_unseen_callers(&escape);
                } else {
                    self.contents.unchecked.push(escape.closure);
                }
            }
            let Some(closure) = self.next_never_called(&mut unvisited) else { return };
            self.defer(closure, Callers::Anyone, self.closures[closure].path);
        }
    }

    /// A closure that nothing calls still gets rows, as if anything might.
    fn next_never_called(&self, from: &mut usize) -> Option<ClosureId> {
        let Entry::Unit(unit) = self.request.entry else { return None };
        let unseen = |site| !self.obligations.iter().any(|obligation| obligation.site == site);
        while let Some(closure) = self.closures.all.get(*from) {
            *from += 1;
            if !closure.entered
                && !self.is_quiet(closure.frame)
                && self.survey.unit_of(closure.site) == unit
                && self.targets_in(closure.site).any(unseen)
            {
                return Some(ClosureId(*from as u32 - 1));
            }
        }
        None
    }

    fn give_up(&mut self) {
        for (module, _, expr) in self.positions.clone() {
            self.oblige(Site { module, expr }, Demand::Lost(Reason::Budget));
        }
    }

    fn check_for_unseen_callers(&mut self, escape: &Escape<'p>) {
        for clause in self.closures[escape.closure].clauses {
            self.state = State { path: escape.path, ..State::default() };
            self.calls.stack = escape.stack;
            self.calls.stack.attempted |= matches!(escape.callers, Callers::Attempting);
            self.closures.own_cells = Some(self.next_cell());
            let result =
                self.enter_unseen(escape.closure, clause, escape.callers, self.may_stop_early());
            result.into_iter().for_each(|result| self.escape(result));
        }
    }

    /// Calls one clause with arguments of which only types and contracts say anything.
    pub(super) fn enter_unseen(
        &mut self,
        closure: ClosureId,
        clause: &'p Clause,
        callers: Callers<'p>,
        last: bool,
    ) -> Option<Obj> {
        let Closure { declared, site, frame, .. } = self.closures[closure];
        self.here = Some(site);
        self.disturb();
        let mut given = Vec::with_capacity(clause.parameters.len() + 1);
        for parameter in &clause.parameters {
            let value = self.parameter_value(parameter.var, Kinds::ANY);
            if let Some(ty) = self.declared_type(parameter.var, frame) {
                let kinds = self.kinds_of(ty);
                self.narrow_newborn(value, kinds);
            }
            given.push(match parameter.default {
                Some(_) => Given::Perhaps(value, self.logic.flag()),
                None => Given::Supplied(value),
            });
        }
        given.extend(clause.rest.map(|it| Given::Supplied(self.parameter_value(it, Kinds::LIST))));
        if let Some(declared) = declared {
            self.type_parameters(declared, clause, &given, true);
        }
        let mut arrow = None;
        match callers {
            Callers::Anyone | Callers::Attempting => {}
            Callers::Declared(callback, frame) => {
                self.assume_callback(callback, frame, clause, &given)
            }
            Callers::Typed(ty) => self.type_parameters(ty, clause, &given, true),
            Callers::Contract(contract) => {
                arrow = self.contract_parameters(contract, clause, &given)
            }
        }
        let at = At { last, ..self.top_level(site.module, true) };
        let first = given.first().and_then(|it| it.value());
        let result =
            self.as_unseen(site, first, |run| run.enter(closure, clause, &given, at, true));
        if matches!(callers, Callers::Contract(_))
            && self.asks(Question::ResultContract, site, At { frame, ..at })
        {
            self.require_range(site, result, arrow);
        }
        result
    }

    fn parameter_value(&mut self, var: VarId, kinds: Kinds) -> Obj {
        let value = self.fresh(kinds, Reason::Unrelated);
        self.objects[value].name = Some(Name::Parameter(var));
        value
    }
}
