//! Instantiating a function type at a call, with local type inference for its variables.

use super::call::Arguments;
use super::closure::Callers;
use super::membership::Ask;
use super::signature::Function;
use super::typed::{Meaning, Source, Typed};
use super::{Few, Obj, Run};
use crate::survey::Site;
use crate::types::{Atom, Holder, Kinds, Signature, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::{ExprId, ModuleId};

impl<'p> Run<'p> {
    /// The scope of a case at a call, and the arguments as narrowly as they are then known.
    pub(super) fn instantiate(
        &mut self,
        function: Function<'p>,
        case: &'p Signature,
        arguments: &Arguments,
    ) -> (Typed<'p>, Few<Obj>) {
        let mut scope = function.scope;
        for &variable in function.variables {
            let sources = sources(variable, case, arguments).filter(|sources| !sources.is_empty());
            scope = self.scopes.bind(
                scope,
                variable,
                sources.map_or(Meaning::Unknown, |it| Meaning::Sources(it.into())),
            );
        }
        let mut values = Few::from_slice(&arguments.positional);
        if function.library {
            for (position, value) in values.iter_mut().enumerate() {
                let kinds = case.type_at(position).map(|ty| self.kinds_of(scope.with(ty).sealed()));
                let kinds = kinds.filter(|&kinds| kinds != Kinds::INSTANCE).unwrap_or(Kinds::ANY);
                let fact = self.may_be(*value, kinds);
                self.assume(fact);
                *value = self.view(*value, kinds);
            }
        }
        let named: Few<Option<Obj>> = values.iter().copied().map(Some).collect();
        let scope = self.name_arguments(scope, case, &named);
        for (position, &value) in arguments.positional.iter().enumerate() {
            match case.type_at(position) {
                None => {}
                Some(ty) if ty.as_kinds().is_some() || ty.as_function().is_some() => {}
                Some(ty) if function.library && matches!(ty.as_atom(), Some(Atom::Holder(..))) => {}
                Some(ty) if function.library => {
                    let fact = self.membership(value, scope.with(ty).sealed(), Ask::Has);
                    self.assume(fact);
                }
                Some(ty) if self.request.audit => {
                    self.assume_declared(
                        value,
                        scope.with(ty).sealed(),
                        Site { module: ModuleId(0), expr: ExprId(0) },
                    );
                }
                Some(_) => {}
            }
        }
        if self.request.audit {
            self.assume_precondition(case, scope, true);
        }
        (scope, values)
    }

    /// A closure that is passed at a function type is called only at that type.
    pub(super) fn hand_over_arguments(
        &mut self,
        function: Function<'p>,
        case: &'p Signature,
        scope: Typed<'p>,
        values: &[Obj],
    ) {
        if function.library && case.when_true.is_some() {
            return;
        }
        // The user's function may keep the closure, and call it with values that come later.
        let scope = if function.library { scope } else { scope.sealed() };
        let is_vector = |ty: Typed<'p>| matches!(ty.ty.as_atom(), Some(Atom::Holder(..)));
        for (position, &value) in values.iter().enumerate() {
            let ty = case.type_at(position).map(|ty| scope.with(ty));
            match ty.filter(|&ty| !ty.ty.says_nothing() && self.function_type(ty).is_some()) {
                Some(ty) => {
                    self.forget_cells();
                    self.hand_over(value, Callers::Typed(ty));
                }
                None if function.library && ty.is_some_and(is_vector) => {}
                None => self.escape(value),
            }
        }
    }
}

/// Local type inference, by parametricity: a function can only give back values of a type
/// variable that it was given. `None` if one may come from somewhere that is not followed.
fn sources(variable: Symbol, case: &Signature, arguments: &Arguments) -> Option<Vec<Source>> {
    let is_variable = |ty: &Type| ty.as_atom() == Some(&Atom::Variable(variable));
    let is_apart = |ty: &Type| !ty.mentions(variable) && !ty.has_unknown();
    if !case.keywords.iter().all(|keyword| is_apart(&keyword.1)) {
        return None;
    }
    let mut sources = Vec::new();
    for (position, &value) in arguments.positional.iter().enumerate() {
        let ty = case.type_at(position)?;
        match ty.as_atom() {
            _ if is_variable(ty) => sources.push(Source::Itself(value)),
            Some(Atom::Listof(member)) if is_variable(member) => {
                sources.push(Source::MemberOf(value));
            }
            Some(Atom::Holder(Holder::Vector(_), element)) if is_variable(element) => {
                sources.push(Source::ElementOf(value));
            }
            Some(Atom::Function(callbacks)) => {
                let only_receives = |callback: &Signature| {
                    // A predicate for the variable makes one of its values out of any.
                    callback.promised_types().all(is_apart)
                        && callback.argument_types().all(|it| is_variable(it) || is_apart(it))
                };
                callbacks.cases.iter().all(only_receives).then_some(())?;
            }
            _ => is_apart(ty).then_some(())?,
        }
    }
    Some(sources)
}
