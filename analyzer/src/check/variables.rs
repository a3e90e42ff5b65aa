//! Binding variables and looking them up.

use super::cells::CellId;
use super::expr::At;
use super::typed::Typed;
use super::{Demand, Entry, Measure, Name, Obj, Part, Path, Question, Run, Shape};
use crate::Reason;
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{Export, ExprId, ExprKind, ModuleId, Role, VarId};
use fencepost_theories::Prop;
use rustc_hash::FxHashMap;

/// A module-level definition with more expressions than this is known only by its type.
const LARGEST_CONSTANT: usize = 5000;
/// So is one that is reached through this many others.
const DEEPEST_CONSTANT: u32 = 50;

/// The variables of one call of one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FrameId(u32);

struct Frame {
    parent: Option<FrameId>,
    /// Whether its code is evaluated only for its value, because another run checks it.
    quiet: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Value(Obj),
    /// For a variable that earlier code names: what was known once it was defined.
    Forward(Obj, Path, Prop),
    Cell(CellId),
}

#[derive(Default)]
pub struct Variables {
    frames: Vec<Frame>,
    bindings: FxHashMap<(FrameId, VarId), Binding>,
    /// Each with what is known once it is defined. `None` while that is being worked out.
    globals: FxHashMap<Site, Option<(Obj, Prop)>>,
    /// How many module-level definitions are being evaluated for their values.
    pub initialising: u32,
}

impl<'p> Run<'p> {
    fn frame(&mut self, parent: Option<FrameId>, quiet: bool) -> FrameId {
        self.variables.frames.push(Frame { parent, quiet });
        FrameId(self.variables.frames.len() as u32 - 1)
    }

    pub(super) fn frame_within(&mut self, parent: FrameId) -> FrameId {
        self.frame(Some(parent), self.is_quiet(parent))
    }

    pub(super) fn quiet_frame_within(&mut self, parent: FrameId) -> FrameId {
        self.frame(Some(parent), true)
    }

    /// For a type that names no local variable.
    pub(super) fn empty_frame(&mut self) -> FrameId {
        self.frame(None, true)
    }

    pub(super) fn is_quiet(&self, frame: FrameId) -> bool {
        self.variables.frames[frame.0 as usize].quiet
    }

    pub(super) fn top_level(&mut self, module: ModuleId, quiet: bool) -> At<'p> {
        At::new(module, self.frame(None, quiet))
    }

    /// The value of a top-level expression.
    pub(super) fn quietly(&mut self, site: Site) -> Option<Obj> {
        let at = self.top_level(site.module, true);
        self.variables.initialising += 1;
        let value = self.eval(site.expr, at);
        self.variables.initialising -= 1;
        value
    }

    pub(super) fn binding(&self, var: VarId, frame: FrameId) -> Option<Binding> {
        let parent = |frame: &FrameId| self.variables.frames[frame.0 as usize].parent;
        std::iter::successors(Some(frame), parent)
            .find_map(|frame| self.variables.bindings.get(&(frame, var)).copied())
    }

    /// The first of the user's variables that was bound to the value.
    pub fn variable_holding(&self, obj: Obj) -> Option<VarId> {
        let holders = self.variables.bindings.iter().filter_map(|(&(frame, var), binding)| {
            let (Binding::Value(value) | Binding::Forward(value, ..)) = *binding else {
                return None;
            };
            let holds = self.underlying(value) == self.underlying(obj)
                && !self.is_quiet(frame)
                && self.survey.program.var(var).role == Role::Plain;
            holds.then_some((frame.0, self.survey.binder(var).position, var))
        });
        holders.min().map(|holder| holder.2)
    }

    /// Evaluates the right-hand side of a definition.
    pub(super) fn defining(&mut self, vars: &[VarId], value: ExprId, at: At<'p>) -> Option<Obj> {
        let expected = match vars {
            [var] => self.declared_type(*var, at.frame),
            _ => None,
        };
        let site = at.site(value);
        let values = self.eval(value, At { expected, ..at.operand() });
        if self.asks(Question::ResultType, site, at)
            && !matches!(self.survey.expr(site).kind, ExprKind::Lambda(_))
        {
            match values {
                Some(values) => self.require_declared_types(vars, values, site, at),
                None => self.oblige(site, Demand::Unreached),
            }
        }
        values
    }

    pub(super) fn declared_type(&self, var: VarId, frame: FrameId) -> Option<Typed<'p>> {
        self.survey.type_of_var(var).map(|ty| Typed::new(ty, frame))
    }

    pub(super) fn assume_declared_type(&mut self, var: VarId, value: Obj, frame: FrameId) {
        if let Some(ty) = self.declared_type(var, frame) {
            let binder = self.survey.binder(var);
            let place = binder.definition.map(|it| it.value).or(binder.lambda).unwrap_or(ExprId(0));
            self.assume_declared(value, ty, Site { module: var.module, expr: place });
        }
    }

    /// The value that a definition gives a variable, with its declared type. To the paper's
    /// checker, that type replaces the length that the container was made with.
    pub(super) fn annotated(&mut self, var: VarId, value: Obj, frame: FrameId) -> Obj {
        let typed = self.as_declared(var, value, frame);
        let made_here =
            self.objects[value].name.is_none() && self.kinds(value).within(Kinds::CONTAINER);
        if self.features.summaries || !made_here || self.survey.type_of_var(var).is_none() {
            return typed;
        }
        self.unknown_value_of(var, Kinds::ANY, frame)
    }

    /// One of the `count` values that an expression returned.
    pub(super) fn value_number(&mut self, values: Obj, index: usize, count: usize) -> Obj {
        if count == 1 { values } else { self.part(values, Part::Value(index as u32)) }
    }

    pub(super) fn bind(&mut self, var: VarId, value: Obj, frame: FrameId) {
        let info = self.survey.program.var(var);
        let constant = self.survey.is_constant(var);
        if info.leaked || !constant {
            self.escape(value);
        }
        let binding = if constant {
            Binding::Value(value)
        } else if info.clobbered || info.assigned && self.survey.binder(var).reinitialised {
            return;
        } else if !info.assigned {
            Binding::Cell(self.new_reinitialised_cell(var, value))
        } else {
            Binding::Cell(self.new_cell(var, value))
        };
        self.variables.bindings.insert((frame, var), binding);
    }

    /// A definition that may run again gives the same integer, or a container of the same
    /// length, each time if that depends only on objects born before its block.
    pub(super) fn bind_what_repeats(&mut self, var: VarId, value: Obj, born: u32, frame: FrameId) {
        let (info, kinds) = (self.survey.program.var(var), self.kinds(value));
        let measure = if kinds == Kinds::INTEGER { Measure::Number } else { Measure::Length };
        if info.assigned || info.clobbered || !kinds.within(measure.applies_to()) {
            return;
        }
        let term = self.measure(value, measure);
        if term.vars().all(|var| self.is_older(var, born, self.variables.initialising == 0)) {
            let outline = self.fresh(kinds, Reason::Unrelated);
            self.set_measure(outline, measure, term);
            self.variables.bindings.insert((frame, var), Binding::Value(outline));
        }
    }

    /// A closure made before a variable was defined can read it only afterwards, so reading it
    /// shows that everything since `block_start` has happened.
    pub(super) fn note_definition(&mut self, var: VarId, frame: FrameId, block_start: Path) {
        if let Some(&Binding::Value(value)) = self.variables.bindings.get(&(frame, var)) {
            let binding = Binding::Forward(value, self.state.path, self.learnt_since(block_start));
            self.variables.bindings.insert((frame, var), binding);
        }
    }

    pub(super) fn t_var(&mut self, var: VarId, site: Site, at: At<'p>) -> Obj {
        let role = self.survey.program.var(var).role;
        if let Role::Constructor(_) | Role::Predicate(_) | Role::Accessor(..) | Role::Mutator(..) =
            role
            && self.survey.is_constant(var)
        {
            let shape = Shape::StructOperation(
                role,
                self.target(site, at).filter(|_| self.request.question == Question::Bounds),
            );
            return self.shaped(Kinds::PROCEDURE, shape);
        }
        if let Some(target) = self.target(site, at)
            && let Some((name, _)) = self.survey.access_at(site)
        {
            if !self.survey.is_doubtful_alias(site) {
                return self.library_value(name, Some(target));
            }
            self.oblige(target, Demand::Lost(Reason::UnknownMacro));
        }
        self.imported(var, at).unwrap_or_else(|| self.read(var, at.frame))
    }

    /// A variable of another file, as it is seen through the contract that it is provided under.
    fn imported(&mut self, var: VarId, at: At<'p>) -> Option<Obj> {
        let (program, info) = (self.survey.program, self.survey.program.var(var));
        let guarded = info.exports.iter().any(|export| matches!(export, Export::Contract(_)));
        if !guarded || program.module(var.module).span.file == program.module(at.module).span.file {
            return None;
        }
        let value = self.global(var);
        // A macro's template may name it directly, and so may another export.
        if let ([Export::Contract(expr)], false) = (&info.exports[..], info.leaked)
            && self.variables.initialising < DEEPEST_CONSTANT
        {
            let before = self.state.clone();
            match self.quietly(Site { module: var.module, expr: *expr }) {
                Some(contract) => return Some(self.contracted(contract, value, at)),
                None => self.state = before,
            }
        }
        self.escape(value);
        Some(self.unknown_result())
    }

    pub(super) fn read(&mut self, var: VarId, frame: FrameId) -> Obj {
        if self.survey.binder(var).module_level {
            return self.global(var);
        }
        match self.binding(var, frame) {
            Some(Binding::Value(value)) => value,
            Some(Binding::Forward(value, path, facts)) => {
                if facts != Prop::TRUE && !self.knows_all_of(path) {
                    self.assume(facts);
                }
                value
            }
            Some(Binding::Cell(cell)) => self.read_cell(cell, frame),
            None => self.unknown_value_of(var, Kinds::ANY, frame),
        }
    }

    /// A value of which only its kinds and the variable's declared type are known.
    pub(super) fn unknown_value_of(&mut self, var: VarId, kinds: Kinds, frame: FrameId) -> Obj {
        let blame = match self.survey.program.var(var).role {
            _ if !self.survey.is_constant(var) => Reason::MutableVariable,
            Role::Opaque => Reason::UnknownFunction,
            _ => Reason::Unrelated,
        };
        let value = self.fresh(kinds, blame);
        if let Some(ty) = self.declared_type(var, frame) {
            self.born_as(value, &[ty]);
        }
        value
    }

    pub(super) fn global(&mut self, var: VarId) -> Obj {
        let known = self.survey.binder(var).definition.filter(|_| self.survey.is_constant(var));
        let values = known.and_then(|it| self.defined(Site { module: var.module, expr: it.value }));
        let (Some(definition), Some(values)) = (known, values) else {
            let frame = self.empty_frame();
            let value = self.unknown_value_of(var, Kinds::ANY, frame);
            self.assume_variable_invariant(var, value);
            return value;
        };
        let value = self.value_number(values, definition.index as usize, definition.count as usize);
        self.objects[value].name.get_or_insert(Name::Global(var));
        value
    }

    /// The values of a module-level definition. A reference raises until the definition has
    /// returned, which it does once, so all that it established is known.
    fn defined(&mut self, site: Site) -> Option<Obj> {
        if !self.variables.globals.contains_key(&site) {
            self.variables.globals.insert(site, None);
            let evaluated = self.initialise(site);
            self.variables.globals.insert(site, evaluated);
        }
        let (values, facts) = self.variables.globals[&site]?;
        self.assume(facts);
        Some(values)
    }

    fn initialise(&mut self, site: Site) -> Option<(Obj, Prop)> {
        let is_function = matches!(self.survey.expr(site).kind, ExprKind::Lambda(_));
        let too_much = self.survey.extent(site).len() > LARGEST_CONSTANT
            || self.variables.initialising > DEEPEST_CONSTANT
            || self.nesting > super::DEEPEST_NESTING;
        if too_much && !is_function {
            return None;
        }
        let unit = self.survey.unit_of(site);
        let vars = &self.survey.unit(unit).vars;
        let first = self.objects.count();
        let (state, calls) =
            (std::mem::take(&mut self.state), std::mem::take(&mut self.calls.stack));
        self.variables.initialising += 1;
        let checked_here =
            self.request.entry == Entry::Unit(unit) || self.request.through.contains(&vars[0]);
        let at = self.top_level(site.module, !(is_function && checked_here));
        let values = self.defining(vars, site.expr, at).map(|mut values| {
            if !is_function
                && !self.features.summaries
                && self.survey.type_of_var(vars[0]).is_some()
            {
                values = self.fresh(Kinds::ANY, Reason::Unrelated);
            }
            for (index, &var) in vars.iter().enumerate().filter(|_| !is_function) {
                let value = self.value_number(values, index, vars.len());
                self.assume_declared_type(var, value, at.frame);
            }
            values
        });
        values.into_iter().for_each(|values| self.note_global(vars, values, first));
        let facts = self.learnt_since(Path::default());
        self.variables.initialising -= 1;
        (self.state, self.calls.stack) = (state, calls);
        self.objects.mark_global_since(first);
        values.filter(|_| facts != Prop::FALSE).map(|values| (values, facts))
    }
}
