//! Dependent function types: what they say of parameters and results.

use super::call::{Arguments, Given};
use super::closure::ClosureId;
use super::membership::Ask;
use super::typed::{Meaning, Resolved, Typed};
use super::{Demand, Few, Obj, Run, Shape};
use crate::Reason;
use crate::survey::Site;
use crate::types::{Arrows, Atom, Kinds, Signature, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::{Clause, ExprId, ModuleId};
use fencepost_theories::Prop;

/// Of a `case->` with more cases that fit a call, only the kinds of the results are used.
const MOST_CASES: usize = 6;

/// A function type, taken apart.
#[derive(Clone, Copy)]
pub(super) struct Function<'p> {
    pub scope: Typed<'p>,
    pub variables: &'p [Symbol],
    pub arrows: &'p Arrows,
    /// Whether it is a primitive's, whose argument types hold once a call has returned.
    pub library: bool,
}

impl<'p> Function<'p> {
    pub fn of(typed: Typed<'p, Atom>) -> Option<Self> {
        let Atom::Function(arrows) = typed.ty else { return None };
        Some(Self { scope: typed.with(Type::unknown()), variables: &[], arrows, library: false })
    }

    pub fn of_library(self) -> Self {
        Self { library: true, ..self }
    }

    pub fn accepting(self, count: usize) -> impl Iterator<Item = &'p Signature> {
        self.arrows.cases.iter().filter(move |case| case.accepts(count))
    }

    /// The cases by which this clause can be called.
    pub fn of_clause(self, clause: &Clause) -> Few<&'p Signature> {
        let positional =
            || clause.parameters.iter().filter(|parameter| parameter.keyword.is_none());
        let least = positional().filter(|parameter| parameter.default.is_none()).count();
        let overlaps = |case: &&Signature| {
            (clause.rest.is_some() || case.required <= positional().count())
                && (case.rest.is_some() || case.positional.len() >= least)
        };
        self.arrows.cases.iter().filter(overlaps).collect()
    }
}

impl<'p> Run<'p> {
    pub(super) fn function_type(&mut self, typed: Typed<'p>) -> Option<Function<'p>> {
        let Resolved::Type(outer) = self.unfold(typed) else { return None };
        let variables =
            if let Atom::All(names, _) = outer.ty.as_atom()? { &names[..] } else { &[] };
        let Resolved::Type(inner) = self.resolve(outer) else { return None };
        Some(Function { variables, ..Function::of(inner.with(inner.ty.as_atom()?))? })
    }

    /// Gives each of a case's argument names its value.
    pub(super) fn name_arguments(
        &mut self,
        scope: Typed<'p>,
        case: &Signature,
        values: &[Option<Obj>],
    ) -> Typed<'p> {
        case.positional.iter().enumerate().fold(scope, |scope, (index, argument)| {
            let value = values.get(index).copied().flatten();
            let meaning = value.map_or(Meaning::Unknown, Meaning::Value);
            argument.name.map_or(scope, |name| self.scopes.bind(scope, name, meaning))
        })
    }

    /// Values for a case's positional arguments that have its types and meet its precondition.
    pub(super) fn any_arguments(
        &mut self,
        scope: Typed<'p>,
        case: &'p Signature,
    ) -> (Vec<Obj>, Typed<'p>) {
        let values: Vec<Obj> =
            case.positional.iter().map(|_| self.fresh(Kinds::ANY, Reason::Unrelated)).collect();
        let named: Vec<Option<Obj>> = values.iter().copied().map(Some).collect();
        let scope = self.name_arguments(scope, case, &named);
        for (&value, argument) in values.iter().zip(&case.positional) {
            self.born_as(value, &[scope.with(&argument.ty)]);
        }
        self.assume_precondition(case, scope, false);
        (values, scope)
    }

    /// Takes a clause's arguments to have the types by which it is called.
    pub(super) fn type_parameters(
        &mut self,
        declared: Typed<'p>,
        clause: &Clause,
        given: &[Given],
        newborn: bool,
    ) {
        let Some(function) = self.function_type(declared) else { return };
        let cases = function.of_clause(clause);
        if cases.len() > 1 && !newborn {
            return;
        }
        let positional = clause.parameters.iter().zip(given).filter(|it| it.0.keyword.is_none());
        let values: Few<Option<Obj>> = positional.map(|it| it.1.value()).collect();
        let scopes: Few<_> =
            cases.iter().map(|it| self.name_arguments(function.scope, it, &values)).collect();
        let mut position = 0;
        for (parameter, given) in clause.parameters.iter().zip(given) {
            let type_in = |(case, scope): (&&'p Signature, &Typed<'p>)| {
                let by_name = |name| case.keywords.iter().find(|it| it.0 == name).map(|it| &it.1);
                parameter
                    .keyword
                    .map_or_else(|| case.type_at(position), by_name)
                    .map(|ty| scope.with(ty))
            };
            let types: Few<Typed<'p>> = cases.iter().zip(&scopes).filter_map(type_in).collect();
            position += usize::from(parameter.keyword.is_none());
            let (Some(value), Some(&first)) = (given.value(), types.first()) else { continue };
            let ((), typed) = self.aside(|run| match newborn {
                true => run.born_as(value, &types),
                false => run.assume_declared(
                    value,
                    first,
                    Site { module: parameter.var.module, expr: clause.body },
                ),
            });
            let fact = self.logic.implies(given.when(), typed);
            self.assume(fact);
        }
        if let ([case], [scope]) = (&cases[..], &scopes[..]) {
            let rest = given.get(clause.parameters.len()).and_then(|it| it.value());
            if let Some((list, ty)) = rest.zip(case.rest.as_ref())
                && newborn
                && case.positional.len() <= position
            {
                self.born_as(list, &[scope.with(ty)]);
            }
            self.assume_precondition(case, *scope, !newborn);
        }
    }

    pub(super) fn assume_precondition(
        &mut self,
        case: &'p Signature,
        scope: Typed<'p>,
        audited: bool,
    ) {
        let Some((formula, _)) = case.precondition.as_ref().filter(|it| self.believes(it.1)) else {
            return;
        };
        let fact = self.formula(formula, scope, true);
        if audited && self.request.audit && !self.state.dead {
            self.oblige(Site { module: ModuleId(0), expr: ExprId(0) }, Demand::Declared(fact));
        }
        self.learn(Reason::Type, fact);
    }

    /// The declared type of what a clause returns for these values of its parameters.
    pub(super) fn result_type(
        &mut self,
        declared: Typed<'p>,
        clause: &Clause,
        values: &[Obj],
    ) -> Option<Typed<'p>> {
        let function = self.function_type(declared)?;
        let [case] = function.of_clause(clause)[..] else { return None };
        let positional = clause.parameters.iter().zip(values).filter(|it| it.0.keyword.is_none());
        let values: Few<Option<Obj>> = positional.map(|it| Some(*it.1)).collect();
        Some(self.name_arguments(function.scope, case, &values).with(&case.result).sealed())
    }

    /// Whether the closure is declared to return what can be no index, length or test.
    pub(super) fn returns_inexact(&self, closure: ClosureId) -> bool {
        let is_inexact = |ty: &Type| ty.kinds().within(Kinds::FLONUM) && !ty.is_nothing();
        let cases = self.closures[closure].declared.and_then(|it| it.ty.as_function());
        cases.is_some_and(|cases| cases.iter().all(|case| is_inexact(&case.result)))
    }

    /// A call of which only the callee's types are known.
    pub(super) fn call_by_type(
        &mut self,
        callee: Obj,
        declared: Option<Typed<'p>>,
        arguments: &Arguments,
    ) -> Option<Obj> {
        let types = self.objects[callee].types.clone();
        let certain = match declared {
            Some(declared) => self.function_type(declared),
            None => types.iter().find(|it| it.0 == Prop::TRUE).and_then(|it| Function::of(it.1)),
        };
        if let Some(function) = certain {
            return self.call_function(function, arguments);
        }
        arguments.all().for_each(|value| self.escape(value));
        if let Some(result) = self.result_of_either(callee, arguments) {
            return Some(result);
        }
        let result = self.unknown_result();
        let functions: Vec<_> =
            types.into_iter().filter_map(|it| Some((it.0, Function::of(it.1)?))).collect();
        if let [(condition, function)] = functions[..] {
            let (value, facts) = self.aside(|run| run.result_of(function, arguments, false));
            let typed = value.map(|value| (value, self.logic.and(&[condition, facts])));
            return Some(self.any_of(typed.into_iter().chain([(result, !condition)]).collect()));
        }
        for (condition, function) in functions {
            let (same, facts) = self.aside(|run| {
                let value = run.result_of(function, arguments, false)?;
                Some(run.identical(result, value))
            });
            let typed = self.logic.and(&[facts, same.unwrap_or(Prop::FALSE)]);
            let fact = self.logic.implies(condition, typed);
            self.assume(fact);
        }
        Some(result)
    }

    /// The result of a function that a branch chose, if a type or a contract describes some choice.
    fn result_of_either(&mut self, callee: Obj, arguments: &Arguments) -> Option<Obj> {
        let Shape::Join(selector, arms) = self.objects[callee].shape.clone() else { return None };
        let is_described = |&arm: &Obj| {
            self.has_claims(arm) || !self.objects[self.underlying(arm)].types.is_empty()
        };
        (arms.iter().any(is_described) && arguments.keywords.is_empty()).then_some(())?;
        self.of_each_arm(selector, &arms, Kinds::INSTANCE, |run, arm| {
            run.past_call(arm, &arguments.positional).unwrap_or(arm)
        })
    }

    /// Only the result of a call whose arguments are accounted for.
    pub(super) fn result_by_type(
        &mut self,
        declared: Option<Typed<'p>>,
        arguments: &Arguments,
    ) -> Option<Obj> {
        match declared.and_then(|typed| self.function_type(typed)) {
            Some(function) => self.result_of(function, arguments, false),
            None => Some(self.unknown_result()),
        }
    }

    pub(super) fn call_function(
        &mut self,
        function: Function<'p>,
        arguments: &Arguments,
    ) -> Option<Obj> {
        arguments.keywords.iter().for_each(|keyword| self.escape(keyword.1));
        self.result_of(function, arguments, true)
    }

    fn result_of(
        &mut self,
        function: Function<'p>,
        arguments: &Arguments,
        hand_over: bool,
    ) -> Option<Obj> {
        let cases: Few<&Signature> = function.accepting(arguments.positional.len()).collect();
        if let [case] = cases[..] {
            let (scope, values) = self.instantiate(function, case, arguments);
            if hand_over {
                self.hand_over_arguments(function, case, scope, &values);
            }
            let result = self.single_result(case, scope);
            return (!self.state.dead).then_some(result);
        }
        if hand_over {
            arguments.all().for_each(|value| self.escape(value));
        }
        let result = self.unknown_result();
        let kinds = cases
            .iter()
            .map(|case| self.kinds_of(function.scope.with(&case.result)))
            .reduce(|a, b| a | b);
        self.narrow_newborn(result, kinds.unwrap_or(Kinds::ANY));
        // A primitive's signature promises only that one of its cases holds.
        if !function.library
            && arguments.keywords.is_empty()
            && !self.kinds(result).within(Kinds::FLONUM)
        {
            self.apply_overloads(function, &arguments.positional, result);
        }
        if (2..=MOST_CASES).contains(&cases.len()) {
            let mut options = Vec::new();
            for case in cases {
                let function = Function { library: true, ..function };
                let (has, facts) = self.aside(|run| {
                    let (scope, _) = run.instantiate(function, case, arguments);
                    run.membership(result, scope.with(&case.result), Ask::Has)
                });
                options.push(self.logic.and(&[has, facts]));
            }
            let one_case_holds = self.logic.or(&options);
            self.learn(Reason::Type, one_case_holds);
        }
        (!self.state.dead).then_some(result)
    }

    fn single_result(&mut self, case: &'p Signature, scope: Typed<'p>) -> Obj {
        if case.result.as_kinds() == Some(Kinds::BOOLEAN) && case.is_predicate() {
            let [then, otherwise] = self.latent(case, scope);
            return self.test(then, otherwise);
        }
        let result = self.some(scope.with(&case.result), Reason::UnknownFunction);
        let fact = self.latent_of(result, case, scope);
        self.learn(Reason::Type, fact);
        result
    }

    /// What a predicate's type says holds when its result is true, and when it is `#f`.
    fn latent(&mut self, case: &'p Signature, scope: Typed<'p>) -> [Prop; 2] {
        [&case.when_true, &case.when_false]
            .map(|it| it.as_ref().map_or(Prop::TRUE, |formula| self.formula(formula, scope, true)))
    }

    /// What a predicate's type says, given its result.
    pub(super) fn latent_of(&mut self, result: Obj, case: &'p Signature, scope: Typed<'p>) -> Prop {
        if !case.is_predicate() {
            return Prop::TRUE;
        }
        let [then, otherwise] = self.latent(case, scope);
        let facts = [
            self.if_all(&[result], !Kinds::FALSE, then),
            self.if_all(&[result], Kinds::FALSE, otherwise),
        ];
        self.logic.and(&facts)
    }
}
