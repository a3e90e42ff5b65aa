//! Obligations other than bounds: that a call meets its callee's precondition, and that a value
//! has the refinement that is claimed of it. Each is left before the claim is assumed.

use super::call::Arguments;
use super::expr::At;
use super::membership::Ask;
use super::signature::Function;
use super::typed::{Meaning, Typed};
use super::{Demand, Obj, Run, Shape};
use crate::Reason;
use crate::survey::{Precondition, Site};
use crate::types::{Formula, Kinds};
use fencepost_expander::program::{Clause, ExprKind, ModuleId, Role, Typing, VarId};
use fencepost_theories::Prop;

/// What is asked of a run's targets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Question {
    Bounds,
    /// Each target names a function that has a [`Precondition`].
    Precondition,
    /// Each target names a function, or a callback, that a comment declares.
    Declaration,
    /// Each is a `lambda` with a refined result type, or an expression with a refined type.
    ResultType,
    /// Each is a `lambda` behind a contract.
    ResultContract,
    /// Each is a `lambda` whose result a comment declares.
    DeclaredResult,
    /// Each is a `hash-ref` without a default.
    Keys,
}

impl Question {
    pub fn is_of_result(self) -> bool {
        matches!(self, Self::ResultType | Self::ResultContract | Self::DeclaredResult)
    }
}

/// The two sides of a condition. Each is only necessary, so the condition is proved by ruling out
/// `broken` and refuted by ruling out `kept`. Showing `kept` proves nothing.
#[derive(Clone, Copy)]
pub struct Condition {
    pub kept: Prop,
    pub broken: Prop,
}

impl Condition {
    pub const UNKNOWN: Self = Self { kept: Prop::TRUE, broken: Prop::TRUE };
}

#[derive(Clone)]
pub struct Requirement {
    pub condition: Condition,
    /// The values that it is about.
    pub values: Vec<Obj>,
    /// Whether a handler or a test is waiting for it to fail.
    pub attempted: bool,
}

impl<'p> Run<'p> {
    /// Whether this question is being asked of the site.
    pub(super) fn asks(&self, question: Question, site: Site, at: At<'p>) -> bool {
        self.request.question == question && self.target(site, at).is_some()
    }

    /// Whether the run is about a claim or a key. What only those need is left out of the others.
    pub(super) fn judges_claims(&self) -> bool {
        !matches!(
            self.request.question,
            Question::Bounds | Question::Declaration | Question::DeclaredResult
        )
    }

    pub(super) fn require(&mut self, site: Site, condition: Condition, values: Vec<Obj>) {
        let attempted = self.calls.stack.attempted;
        self.oblige(site, Demand::Meets(Requirement { condition, values, attempted }));
    }

    pub(super) fn all_of(&mut self, conditions: &[Condition]) -> Condition {
        let (kept, broken): (Vec<_>, Vec<_>) =
            conditions.iter().map(|it| (it.kept, it.broken)).unzip();
        Condition { kept: self.logic.and(&kept), broken: self.logic.or(&broken) }
    }

    /// That a value has a type, where a module's code supplies it.
    fn has_type(&mut self, value: Obj, typed: Typed<'p>, supplier: ModuleId) -> Condition {
        let before = self.state.clone();
        let (has, facts) = self.aside(|run| run.membership(value, typed, Ask::Has));
        // Typed Racket has seen to all but the refinements.
        let (lacks, more) = self.aside(|run| match run.survey.program.module(supplier).typing {
            Typing::Typed => run.breaks_refinements(value, typed),
            _ => run.membership(value, typed, Ask::Lacks),
        });
        self.state = before;
        Condition { kept: self.logic.and(&[has, facts]), broken: self.logic.and(&[lacks, more]) }
    }

    /// At a value of which a type is about to be assumed.
    pub(super) fn require_type(&mut self, site: Site, value: Obj, typed: Option<Typed<'p>>) {
        let condition =
            typed.map_or(Condition::UNKNOWN, |it| self.has_type(value, it, site.module));
        self.require(site, condition, vec![value]);
    }

    /// At the end of a function with a declared type, which may be that of a predicate.
    pub(super) fn require_result_type(
        &mut self,
        site: Site,
        result: Obj,
        declared: Option<Typed<'p>>,
        clause: &Clause,
        values: &[Obj],
    ) {
        let Some(promised) = declared.and_then(|ty| self.result_type(ty, clause, values)) else {
            return self.require_type(site, result, None);
        };
        let mut conditions = vec![self.has_type(result, promised, site.module)];
        let function = declared.and_then(|ty| self.function_type(ty));
        for case in function.map(|it| it.of_clause(clause)).unwrap_or_default() {
            for (formula, outcome) in
                [(&case.when_true, !Kinds::FALSE), (&case.when_false, Kinds::FALSE)]
            {
                let refined =
                    |it: &&Formula| it.types().iter().any(|ty| self.survey.is_refined(ty));
                let Some(formula) = formula.as_ref().filter(refined) else { continue };
                let [holds, fails] = [true, false].map(|it| self.formula(formula, promised, it));
                let broken = [self.may_be(result, outcome), fails];
                let kept = self.if_all(&[result], outcome, holds);
                conditions.push(Condition { kept, broken: self.logic.and(&broken) });
            }
        }
        let condition = self.all_of(&conditions);
        self.require(site, condition, vec![result]);
    }

    /// At the right-hand side of a definition.
    pub(super) fn require_declared_types(
        &mut self,
        vars: &[VarId],
        values: Obj,
        site: Site,
        at: At<'p>,
    ) {
        for (index, &var) in vars.iter().enumerate() {
            if let Some(typed) = self.declared_type(var, at.frame) {
                let value = self.value_number(values, index, vars.len());
                self.require_type(site, value, Some(typed));
            }
        }
    }

    /// At a call whose operator is a target.
    pub(super) fn require_precondition(
        &mut self,
        site: Site,
        callee: Obj,
        arguments: &Arguments,
        at: At<'p>,
    ) {
        let callee = self.underlying(callee);
        let (before, disturbances) = (self.state.clone(), self.contents.disturbances);
        let (condition, facts) = self.aside(|run| match run.survey.expr(site).kind {
            ExprKind::Variable(var, _) => run.fits_variable(var, callee, arguments, at),
            _ => run.fits_value_type(callee, arguments, at.module),
        });
        (self.state, self.contents.disturbances) = (before, disturbances);
        let Some(Condition { kept, broken }) = condition else {
            return self.oblige(site, Demand::Lost(Reason::UnknownFunction));
        };
        let [kept, broken] = [kept, broken].map(|side| self.logic.and(&[facts, side]));
        self.require(site, Condition { kept, broken }, arguments.all().collect());
    }

    fn fits_variable(
        &mut self,
        var: VarId,
        callee: Obj,
        arguments: &Arguments,
        at: At<'p>,
    ) -> Option<Condition> {
        match self.survey.precondition(var, at.module)? {
            Precondition::Type => {
                let function = self.function_type(self.declared_type(var, at.frame)?)?;
                self.fits_type(function, arguments, at.module)
            }
            Precondition::ValueType => self.fits_value_type(callee, arguments, at.module),
            Precondition::Parameters => self.fits_parameters(callee, arguments, at.module),
            Precondition::Fields => self.fits_fields(var, arguments, at.module),
            Precondition::Contract => match self.objects[callee].shape {
                Shape::Guarded { contract, .. } => self.fits_contract(contract, arguments),
                _ => None,
            },
            Precondition::Stated(expr) => {
                let contract = self.quietly(Site { module: var.module, expr })?;
                self.fits_contract(contract, arguments)
            }
        }
    }

    /// That the arguments fit each function type that the callee may have been given.
    fn fits_value_type(
        &mut self,
        callee: Obj,
        arguments: &Arguments,
        caller: ModuleId,
    ) -> Option<Condition> {
        let types = self.objects[callee].types.clone().into_iter();
        let each = types.map(|it| self.fits_type(Function::of(it.1)?, arguments, caller));
        let each: Vec<Condition> = each.collect::<Option<_>>()?;
        (!each.is_empty()).then(|| Condition { kept: Prop::TRUE, ..self.all_of(&each) })
    }

    /// That the arguments fit some case of a function type.
    fn fits_type(
        &mut self,
        function: Function<'p>,
        arguments: &Arguments,
        caller: ModuleId,
    ) -> Option<Condition> {
        let values: Vec<Option<Obj>> = arguments.positional.iter().copied().map(Some).collect();
        let cases: Vec<_> = function.accepting(values.len()).collect();
        // The type checker vouches for the plain types of some case, but does not say which.
        let (mut kept, mut broken) = (Vec::new(), Vec::new());
        for case in &cases {
            let scope = self.name_arguments(function.scope, case, &values);
            let positional =
                arguments.positional.iter().enumerate().map(|(at, &it)| (it, case.type_at(at)));
            let by_name = |name| case.keywords.iter().find(|it| it.0 == name).map(|it| &it.1);
            let keywords = arguments.keywords.iter().map(|&(name, it)| (it, by_name(name)));
            let mut conditions = Vec::new();
            for (value, ty) in positional.chain(keywords) {
                let mut condition = self.has_type(value, scope.with(ty?), caller);
                if cases.len() > 1 {
                    condition.broken = self.membership(value, scope.with(ty?), Ask::Lacks);
                }
                conditions.push(condition);
            }
            if let Some((formula, _)) = &case.precondition {
                let [kept, broken] = [true, false].map(|it| self.formula(formula, scope, it));
                conditions.push(Condition { kept, broken });
            }
            let all = self.all_of(&conditions);
            kept.push(all.kept);
            broken.push(all.broken);
        }
        (!cases.is_empty())
            .then(|| Condition { kept: self.logic.or(&kept), broken: self.logic.and(&broken) })
    }

    fn fits_parameters(
        &mut self,
        callee: Obj,
        arguments: &Arguments,
        caller: ModuleId,
    ) -> Option<Condition> {
        let Shape::Closure(closure) = self.objects[callee].shape else { return None };
        let clause =
            self.closures[closure].clauses.iter().find(|it| super::call::fits(it, arguments))?;
        let given = self.distribute(clause, arguments);
        let frame = self.quiet_frame_within(self.closures[closure].frame);
        let supplied: Vec<(VarId, Obj)> = (super::call::variables(clause).zip(given))
            .filter_map(|(var, given)| Some((var, given.value()?)))
            .collect();
        for &(var, value) in supplied.iter().filter(|it| self.survey.is_constant(it.0)) {
            self.bind(var, value, frame);
        }
        let mut conditions = Vec::new();
        for (var, value) in supplied {
            let declared = self.declared_type(var, frame);
            conditions.extend(declared.map(|typed| self.has_type(value, typed, caller)));
        }
        Some(self.all_of(&conditions))
    }

    fn fits_fields(
        &mut self,
        operation: VarId,
        arguments: &Arguments,
        caller: ModuleId,
    ) -> Option<Condition> {
        let stored: Vec<_> =
            match (self.survey.program.var(operation).role, &arguments.positional[..]) {
                (Role::Constructor(id), values) => (self.survey.layout(id).into_iter())
                    .zip(self.spread(id, values)?)
                    .filter_map(|((owner, index, _), value)| Some((owner, index, value?)))
                    .collect(),
                (Role::Mutator(id, field), &[_, value]) => vec![(id, field, value)],
                _ => return None,
            };
        let mut conditions = Vec::new();
        for &(owner, index, value) in &stored {
            let mut typed =
                Typed::new(self.survey.type_of_field(owner, index)?, self.empty_frame());
            for (position, field) in (0..).zip(&self.survey.program.structure(owner).fields) {
                let meaning = match stored.iter().find(|it| (it.0, it.1) == (owner, position)) {
                    _ if field.mutable => Meaning::Unknown,
                    Some(sibling) => Meaning::Value(sibling.2),
                    None => Meaning::Field(arguments.positional[0], owner, position),
                };
                typed = self.scopes.bind(typed, field.name, meaning);
            }
            conditions.push(self.has_type(value, typed, caller));
        }
        Some(self.all_of(&conditions))
    }
}
