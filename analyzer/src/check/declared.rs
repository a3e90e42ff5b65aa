//! Declarations at work: assumed inside a function and its callbacks, and required at its calls.

use super::call::{Arguments, Given, fits};
use super::closure::{Callers, ClosureId};
use super::expr::At;
use super::requirement::Condition;
use super::variables::FrameId;
use super::{Demand, Obj, Question, Run, Shape};
use crate::Reason;
use crate::declarations::{Function, Statement, Term};
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{Clause, ExprKind, Role, VarId};
use fencepost_theories::Prop;

/// A `lambda` that is written as an argument of a named function.
#[derive(Clone)]
pub struct Handoff {
    pub lambda: Site,
    pub callee: VarId,
    pub position: usize,
    pub arguments: Vec<Obj>,
}

/// Where a statement's names get their values.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub frame: FrameId,
    pub arguments: &'a [Obj],
}

/// What the operands of one test must be, and what is known of their results if they are.
#[derive(Default)]
struct Operands {
    kinds: Vec<(Obj, Kinds)>,
    facts: Vec<Prop>,
}

impl<'p> Run<'p> {
    /// At any call whose operator is an expression at `site`, before the call is made.
    pub(super) fn meet_declaration(&mut self, site: Site, arguments: &mut Arguments, at: At<'p>) {
        let ExprKind::Variable(var, _) = self.survey.expr(site).kind else { return };
        if self.asks(Question::Declaration, site, at) {
            match self.survey.program.var(var).role {
                Role::Constructor(id) => self.require_invariants(site, var, id, arguments),
                _ => self.require_declaration(site, var, arguments, at.frame),
            }
        }
        if !self.is_quiet(at.frame) {
            self.note_handoffs(var, arguments);
        }
        if self.request.declared {
            self.hand_over_callbacks(var, arguments, at.frame);
        }
    }

    fn note_handoffs(&mut self, callee: VarId, arguments: &Arguments) {
        for (position, &value) in arguments.positional.iter().enumerate() {
            if let Shape::Closure(closure) = self.objects[value].shape
                && self.closures[closure].name.is_none()
            {
                let (lambda, arguments) =
                    (self.closures[closure].site, arguments.positional.to_vec());
                self.handoffs.push(Handoff { lambda, callee, position, arguments });
            }
        }
    }

    fn require_declaration(&mut self, site: Site, var: VarId, given: &Arguments, frame: FrameId) {
        let (survey, before) = (self.survey, self.state.clone());
        let mut conditions = Vec::new();
        let scope = Scope { frame, arguments: &given.positional };
        for statement in survey.declared.of_callback(var) {
            conditions.push(self.statement(statement, scope));
        }
        if !survey.binder(var).parameter {
            let Some(frame) = self.frame_of_call(var, given, frame) else {
                self.state = before;
                return self.oblige(site, Demand::Lost(Reason::WrongArguments));
            };
            let trials = self.request.trials.clone();
            let tried = trials.as_ref().and_then(|it| Some(&it.get(&var)?[..]));
            let declared = survey.declared.of_function(var).map(|it| &it.requires[..]);
            for statement in tried.or(declared).unwrap_or_default() {
                conditions.push(self.statement(statement, Scope { frame, arguments: &[] }));
            }
        }
        if self.request.trials.is_none() {
            conditions = vec![self.all_of(&conditions)];
        }
        conditions.into_iter().for_each(|it| self.require(site, it, given.all().collect()));
        self.state = before;
    }

    /// A frame in which the function's parameters have the values that this call gives them.
    pub(super) fn frame_of_call(
        &mut self,
        var: VarId,
        given: &Arguments,
        outer: FrameId,
    ) -> Option<FrameId> {
        let clause =
            Function::named(self.survey, var).ok().filter(|it| fits(it.clause, given))?.clause;
        let frame = self.quiet_frame_within(outer);
        let given = self.distribute(clause, given);
        let at = At::new(var.module, frame);
        self.bind_parameters(clause, &given, at).map(|_| frame)
    }

    /// Each declared callback is checked for the arguments that are declared. The function gets
    /// an unknown procedure in its place, so that the callback does not also escape from there.
    fn hand_over_callbacks(&mut self, var: VarId, arguments: &mut Arguments, outer: FrameId) {
        let survey = self.survey;
        if survey.declared.of_function(var).is_none_or(|it| it.callbacks.is_empty()) {
            return;
        }
        let Ok(function) = Function::named(survey, var) else { return };
        let before = self.state.clone();
        let frame = self.frame_of_call(var, arguments, outer);
        self.state = before;
        let Some(frame) = frame else { return };
        let parameters = function.clause.parameters.iter().filter(|it| it.keyword.is_none());
        for (parameter, value) in parameters.zip(&mut arguments.positional) {
            let is_declared = survey.declared.of_callback(parameter.var).next().is_some();
            if is_declared && matches!(self.objects[*value].shape, Shape::Closure(_)) {
                self.hand_over(*value, Callers::Declared(parameter.var, frame));
                self.forget_cells();
                *value = self.fresh(Kinds::PROCEDURE, Reason::UnknownFunction);
            }
        }
    }

    /// On entering a function whose parameters are bound in `frame`.
    pub(super) fn assume_declaration(&mut self, closure: ClosureId, frame: FrameId) {
        let survey = self.survey;
        let name = self.closures[closure].name.filter(|_| self.request.declared);
        let Some(declaration) = name.and_then(|it| survey.declared.of_function(it)) else { return };
        let caller = self.here.replace(self.closures[closure].site);
        for statement in &declaration.requires {
            self.assume_statement(statement, Scope { frame, arguments: &[] });
        }
        self.here = caller;
    }

    /// On entering a clause of a callback.
    pub(super) fn assume_callback(
        &mut self,
        parameter: VarId,
        frame: FrameId,
        clause: &Clause,
        given: &[Given],
    ) {
        let survey = self.survey;
        let positional = clause.parameters.iter().zip(given).filter(|it| it.0.keyword.is_none());
        let arguments: Vec<Obj> = positional.map_while(|it| it.1.value()).collect();
        for statement in survey.declared.of_callback(parameter) {
            self.assume_statement(statement, Scope { frame, arguments: &arguments });
        }
    }

    pub(super) fn assume_statement(&mut self, statement: &Statement, scope: Scope<'_>) {
        let kept = self.statement(statement, scope).kept;
        self.learn(Reason::Declared, kept);
    }

    pub(super) fn statement(&mut self, statement: &Statement, scope: Scope<'_>) -> Condition {
        let mut operands = Operands::default();
        let (then, otherwise) = match statement {
            Statement::All(parts) => {
                let parts: Vec<_> = parts.iter().map(|it| self.statement(it, scope)).collect();
                return self.all_of(&parts);
            }
            Statement::Not(inner) => {
                let Condition { kept, broken } = self.statement(inner, scope);
                return Condition { kept: broken, broken: kept };
            }
            Statement::Is(term, kinds) => {
                let value =
                    self.operands_of(std::slice::from_ref(term), *kinds, scope, &mut operands);
                if value.is_none() {
                    return Condition::UNKNOWN;
                }
                (Prop::TRUE, Prop::FALSE)
            }
            Statement::Compare(comparison, terms) => {
                let Some(values) = self.operands_of(terms, Kinds::REAL, scope, &mut operands)
                else {
                    return Condition::UNKNOWN;
                };
                self.chain(*comparison, &values)
            }
        };
        let facts = self.logic.and(&operands.facts);
        let (mut kept, mut broken) = (vec![facts, then], vec![self.logic.and(&[facts, otherwise])]);
        for (value, kinds) in operands.kinds {
            kept.push(self.may_be(value, kinds));
            broken.push(self.may_be(value, !kinds));
        }
        Condition { kept: self.logic.and(&kept), broken: self.logic.or(&broken) }
    }

    fn operands_of(
        &mut self,
        terms: &[Term],
        kinds: Kinds,
        scope: Scope<'_>,
        operands: &mut Operands,
    ) -> Option<Vec<Obj>> {
        let mut values = Vec::with_capacity(terms.len());
        for term in terms {
            let value = self.declared_term(term, scope, operands)?;
            // Arithmetic on reals gives a real.
            if !(matches!(term, Term::Apply(..)) && kinds == Kinds::REAL) {
                operands.kinds.push((value, kinds));
            }
            values.push(value);
        }
        Some(values)
    }

    fn declared_term(
        &mut self,
        term: &Term,
        scope: Scope<'_>,
        operands: &mut Operands,
    ) -> Option<Obj> {
        match term {
            Term::Integer(value) => Some(self.integer(*value)),
            Term::Variable(var) => Some(self.read(*var, scope.frame)),
            Term::Argument(position) => scope.arguments.get(*position).copied(),
            Term::Part(whole, part) => {
                let whole = self.operands_of(
                    std::slice::from_ref(whole),
                    Kinds::INSTANCE,
                    scope,
                    operands,
                )?;
                let (value, facts) = self.aside(|run| run.part(whole[0], *part));
                operands.facts.push(facts);
                Some(value)
            }
            Term::Apply(operator, kinds, terms) => {
                let values = self.operands_of(terms, *kinds, scope, operands)?;
                let (value, facts) = self.aside(|run| run.operate(*operator, &values));
                operands.facts.push(facts);
                value
            }
        }
    }
}
