//! T-App. A call of a known function evaluates its body on the arguments, which gives its
//! result, what holds once it returns, and the context of each access and callback inside it.

use super::closure::{Callers, Closure, ClosureId};
use super::expr::At;
use super::stack::Purpose;
use super::{Demand, Obj, Question, Run, Shape, Way};
use crate::Reason;
use crate::types::Kinds;
use fencepost_expander::Symbol;
use fencepost_expander::program::{Clause, ExprId, Role, VarId};
use fencepost_theories::Prop;
use smallvec::SmallVec;

/// Limits on entering a function only to learn its result: its size in expressions, how many such
/// calls may be under way, and the steps after which none is entered.
const LARGEST_SUMMARY: usize = 160;
const DEEPEST_SUMMARY: u32 = 4;
const SUMMARY_STEPS: u32 = 6_000;
/// The same for a function that is handed a closure with accesses in it.
const LARGEST_ITERATOR: usize = 600;
/// The same for a function that holds the accesses being checked.
const DEEPEST_CALL: u32 = 1000;
const CALL_STEPS: u32 = 30_000;

#[derive(Clone, Default)]
pub struct Arguments {
    pub positional: SmallVec<[Obj; 4]>,
    pub keywords: Vec<(Symbol, Obj)>,
}

impl Arguments {
    pub fn of(values: &[Obj]) -> Self {
        Self { positional: values.into(), keywords: Vec::new() }
    }

    pub fn all(&self) -> impl Iterator<Item = Obj> {
        self.positional.iter().copied().chain(self.keywords.iter().map(|keyword| keyword.1))
    }
}

/// What a call gives for one parameter.
#[derive(Clone, Copy)]
pub enum Given {
    Supplied(Obj),
    Omitted,
    /// Supplied if the proposition holds.
    Perhaps(Obj, Prop),
}

impl Given {
    pub fn value(self) -> Option<Obj> {
        match self {
            Self::Supplied(value) | Self::Perhaps(value, _) => Some(value),
            Self::Omitted => None,
        }
    }

    pub fn when(self) -> Prop {
        match self {
            Self::Supplied(_) => Prop::TRUE,
            Self::Omitted => Prop::FALSE,
            Self::Perhaps(_, supplied) => supplied,
        }
    }
}

impl<'p> Run<'p> {
    pub(super) fn in_summary(&self) -> bool {
        self.calls.stack.in_summary
    }

    /// Whether the value was handed to a function under way by one of its callers.
    pub(super) fn came_from_caller(&self, value: Obj) -> bool {
        self.calls.under_way().any(|(_, activation)| match &activation.purpose {
            Purpose::Call(arguments) => arguments.contains(&value),
            _ => false,
        })
    }

    pub(super) fn apply(&mut self, callee: Obj, arguments: &Arguments, at: At<'p>) -> Option<Obj> {
        let callee = self.underlying(callee);
        let (plain, before) = (arguments.keywords.is_empty(), self.state.path);
        let result = match (self.objects[callee].shape.clone(), &arguments.positional[..]) {
            (Shape::Closure(closure), _) => self.call_across(callee, closure, arguments, at),
            (Shape::Primitive(primitive, name, target), values) if plain => {
                self.call_primitive(primitive, name, target, values, at.operand())
            }
            (Shape::StructOperation(role, target), values) if plain => {
                let values = self.stored_across(role, values, at);
                self.struct_operation(role, target, &values)
            }
            (Shape::TypeTest(ty), &[value]) if plain => Some(self.type_test(value, ty)),
            (Shape::Guarded { contract, inner, .. }, _) => {
                self.call_guarded(contract, inner, arguments, at.operand())
            }
            (Shape::Exit(exit), values) if plain => {
                self.leave_through(exit, values);
                None
            }
            (Shape::Library(name), &[receiver])
                if plain
                    && ["call-with-escape-continuation", "call/ec"].contains(&name.as_str())
                    && let Shape::Closure(closure) = self.objects[receiver].shape =>
            {
                self.with_exit(self.closures[closure].site, receiver, at)
            }
            (Shape::Library(name), values) if plain && name == "#%attempt" => {
                values.iter().for_each(|&value| self.hand_over(value, Callers::Attempting));
                self.call_unknown(callee, &Arguments::default())
            }
            (Shape::Library(name), values) if plain => self.call_library(callee, name, values, at),
            (Shape::Primitive(primitive, ..), _)
                if let Some(contract) = self.contract_with_options(primitive, arguments) =>
            {
                Some(contract)
            }
            _ => self.call_unknown(callee, arguments),
        };
        let result = result.filter(|_| !self.state.dead);
        match (result, &self.objects[callee].shape) {
            (Some(_), _) | (_, Shape::Closure(_)) => {}
            (None, Shape::Exit(_)) => self.depart(before, Way::Escape),
            (None, _) => self.depart(before, Way::Raise),
        }
        result
    }

    /// A call whose body is not seen. Only the callee's declared type says anything of it.
    pub(super) fn call_unknown(&mut self, callee: Obj, arguments: &Arguments) -> Option<Obj> {
        self.depart_through(callee);
        self.escape(callee);
        self.forget_cells();
        let declared = match self.objects[callee].shape {
            Shape::Closure(closure) => self.closures[closure].declared,
            _ => None,
        };
        let result = self.call_by_type(callee, declared, arguments)?;
        self.assume_range(callee, arguments, result);
        Some(result)
    }

    pub(super) fn call_closure(
        &mut self,
        callee: Obj,
        closure: ClosureId,
        arguments: &Arguments,
        at: At<'p>,
    ) -> Option<Obj> {
        let mut clauses = self.closures[closure].clauses.iter();
        let Some(clause) = clauses.find(|clause| fits(clause, arguments)) else {
            return self.call_unknown(callee, arguments);
        };
        if self.wait_at_join_point(closure, at) {
            return None;
        }
        let given = self.distribute(clause, arguments);
        if let Some((depth, active)) = self.active_loop(closure, clause, &given) {
            self.go_round(closure, &active, clause, &given)?;
            self.depart(self.state.path, Way::To(depth));
            // In tail position it has no result of its own: whatever the loop returns, it returns
            // through one of the exits of some turn, and the body stands for every turn.
            if at.tail_of <= depth {
                return None;
            }
            self.come_back(active.invariant);
            self.forget_cells();
            let born = self.objects.count();
            let result = self.result_by_type(self.closures[closure].declared, arguments)?;
            self.note_recursive_call(active.invariant, result, born);
            return Some(result);
        }
        if !self.worth_entering(closure, arguments) {
            return self.call_unknown(callee, arguments);
        }
        if let Some(declared) = self.closures[closure].declared {
            self.type_parameters(declared, clause, &given, false);
        }
        self.enter(closure, clause, &given, at, false)
    }

    pub(super) fn is_module_level(&self, closure: ClosureId) -> bool {
        self.closures[closure].name.is_some_and(|name| self.survey.binder(name).module_level)
    }

    fn is_named_by_user(&self, closure: ClosureId) -> bool {
        let name = self.closures[closure].name;
        name.is_some_and(|name| self.survey.program.var(name).role != Role::Temporary)
    }

    /// Whether its name is written once outside its own body.
    fn is_used_once(&self, closure: ClosureId) -> bool {
        let Closure { site, name: Some(name), .. } = self.closures[closure] else { return false };
        let mentions = self.survey.outline(site.module).mentions_in(site.expr);
        let own_calls = mentions.iter().filter(|mention| mention.var == name).count();
        self.survey.binder(name).mentions as usize <= own_calls + 1
    }

    fn worth_entering(&self, closure: ClosureId, arguments: &Arguments) -> bool {
        let Closure { site, recursive, .. } = self.closures[closure];
        let (stack, size) = (self.calls.stack, self.survey.extent(site).len());
        let active = self.calls.under_way().filter(|(_, activation)| activation.closure == closure);
        if stack.depth >= DEEPEST_CALL
            || self.nesting > super::DEEPEST_NESTING
            || active.count() > 2
        {
            return false;
        }
        let local = !self.is_module_level(closure);
        let inline = local && (!self.is_named_by_user(closure) || self.is_used_once(closure));
        if !self.features.summaries {
            return inline
                && (recursive || !self.is_named_by_user(closure))
                && self.steps < CALL_STEPS;
        }
        // Entering a function at its only call costs no more than checking it apart.
        if local && !stack.in_summary && self.is_used_once(closure) {
            return true;
        }
        if self.steps >= CALL_STEPS {
            return false;
        }
        let worth_a_summary = size <= LARGEST_SUMMARY
            && stack.summaries < DEEPEST_SUMMARY
            && self.steps < SUMMARY_STEPS
            && !self.returns_inexact(closure);
        inline
            || worth_a_summary
            || self.matters(closure)
            || size <= LARGEST_ITERATOR && arguments.all().any(|value| self.value_matters(value))
    }

    /// The value for each parameter, then the list for a rest parameter.
    pub(super) fn distribute(&mut self, clause: &Clause, arguments: &Arguments) -> Vec<Given> {
        let mut positional = arguments.positional.iter().copied();
        let mut given: Vec<Given> = (clause.parameters.iter())
            .map(|parameter| match parameter.keyword {
                None => positional.next(),
                Some(name) => arguments.keywords.iter().find(|it| it.0 == name).map(|it| it.1),
            })
            .map(|value| value.map_or(Given::Omitted, Given::Supplied))
            .collect();
        if clause.rest.is_some() {
            let rest: Vec<Obj> = positional.collect();
            given.push(Given::Supplied(self.list(&rest)));
        }
        given
    }

    /// Evaluates a clause's body. `unseen` says that the arguments stand for any at all.
    pub(super) fn enter(
        &mut self,
        closure: ClosureId,
        clause: &'p Clause,
        given: &[Given],
        caller: At<'p>,
        unseen: bool,
    ) -> Option<Obj> {
        self.note_entered(closure);
        let Closure { site, frame, recursive, declared, .. } = self.closures[closure];
        let below = self.calls.stack;
        let (start, born) = (self.state.path, self.objects.count());
        let frame = self.frame_within(frame);
        let tail_of = caller.tail_of.min(below.depth + 1);
        // A promised result is checked, and a loop's is also that of its recursive calls.
        let discarded = caller.discarded && !recursive && declared.is_none();
        let at = At {
            tail_of,
            discarded,
            last: caller.last && !recursive,
            ..At::new(site.module, frame)
        };
        let summary = self.is_quiet(frame);
        self.calls.stack.summaries += u32::from(summary && self.is_module_level(closure));
        self.calls.stack.in_summary = summary;
        let values = if recursive {
            self.start_loop(closure, clause, given, at)
        } else {
            let called = !unseen && !summary && self.is_named_by_user(closure);
            let arguments = given.iter().filter_map(|it| it.value()).filter(|_| called);
            self.calls.push(closure, Purpose::Call(arguments.collect()));
            self.bind_parameters(clause, given, at)
        };
        let Some(values) = values else {
            self.skip(clause.body, at);
            self.calls.stack = below;
            return None;
        };
        if !summary {
            self.assume_declaration(closure, frame);
        }
        let promised = declared.and_then(|ty| self.result_type(ty, clause, &values));
        // A recursive call's result has the type for its own arguments, which may not be this one.
        let asked = self.asks(Question::ResultType, site, at);
        let is_declared = self.asks(Question::DeclaredResult, site, at);
        let body = if asked || is_declared { at.operand() } else { at };
        let result = self.eval(clause.body, At { expected: promised, ..body });
        if is_declared {
            self.require_result(closure, frame, result);
        }
        match result {
            Some(result) if asked => {
                self.require_result_type(site, result, declared, clause, &values)
            }
            None if asked => self.oblige(site, Demand::Unreached),
            _ => {}
        }
        if recursive {
            self.end_loop(result.is_some());
            result.into_iter().for_each(|result| self.leave_loop(result, start, born, at));
        }
        if let (Some(result), Some(promised)) = (result, promised) {
            self.calls.stack.in_summary = below.in_summary;
            self.assume_declared(result, promised, site);
        }
        self.calls.stack = below;
        result.filter(|_| !self.state.dead)
    }

    /// Binds each parameter in `at.frame`, and returns their values.
    pub(super) fn bind_parameters(
        &mut self,
        clause: &Clause,
        given: &[Given],
        at: At<'p>,
    ) -> Option<Vec<Obj>> {
        let defaults = clause.parameters.iter().map(|it| it.default).chain([None]);
        let mut values = Vec::with_capacity(given.len());
        for ((var, default), &given) in variables(clause).zip(defaults).zip(given) {
            let value = self.parameter(given, default, at)?;
            self.bind(var, value, at.frame);
            values.push(value);
        }
        // After all are bound, since the type of one may name another.
        for (var, &value) in variables(clause).zip(&values) {
            self.assume_declared_type(var, value, at.frame);
        }
        Some(values)
    }

    fn parameter(&mut self, given: Given, default: Option<ExprId>, at: At<'p>) -> Option<Obj> {
        match given {
            Given::Supplied(value) => {
                default.into_iter().for_each(|unused| self.skip(unused, at));
                Some(value)
            }
            Given::Omitted => self.eval(default?, at.operand()),
            Given::Perhaps(value, supplied) => {
                let start = self.state.clone();
                let with = self.branch(&start, supplied, |_| Some(value));
                let without =
                    self.branch(&start, !supplied, |run| run.eval(default?, at.operand()));
                let either = self.join(with.into_iter().chain(without).collect())?;
                if matches!(self.objects[either].shape, Shape::Join(..)) {
                    self.objects[either].name = self.objects[value].name;
                }
                Some(either)
            }
        }
    }

    /// A result of which nothing is known.
    pub(super) fn unknown_result(&mut self) -> Obj {
        self.fresh(Kinds::ANY, Reason::UnknownFunction)
    }
}

/// The parameters, then the rest parameter.
pub(super) fn variables(clause: &Clause) -> impl Iterator<Item = VarId> {
    clause.parameters.iter().map(|parameter| parameter.var).chain(clause.rest)
}

pub(super) fn fits(clause: &Clause, arguments: &Arguments) -> bool {
    let positional = || clause.parameters.iter().filter(|parameter| parameter.keyword.is_none());
    let count = arguments.positional.len();
    let supplied = |name| arguments.keywords.iter().any(|keyword| keyword.0 == name);
    let accepted = |name| clause.parameters.iter().any(|it| it.keyword == Some(name));
    let required = || clause.parameters.iter().filter(|parameter| parameter.default.is_none());
    count >= positional().filter(|parameter| parameter.default.is_none()).count()
        && (clause.rest.is_some() || count <= positional().count())
        && required().filter_map(|parameter| parameter.keyword).all(supplied)
        && arguments.keywords.iter().all(|keyword| accepted(keyword.0))
}
