//! The precondition of a function that is handed to another, instead of being called.

use super::call::Arguments;
use super::expr::At;
use super::typed::Typed;
use super::{Demand, Obj, Question, Run, Shape};
use crate::Reason;
use crate::primitives::Rule;
use crate::types::Kinds;
use fencepost_expander::program::Operand;

impl<'p> Run<'p> {
    /// At a call that is handed a function with a precondition: every call that the callee's type
    /// lets it make must meet that.
    pub(super) fn require_of_callbacks(
        &mut self,
        operands: &[Operand],
        values: &[Obj],
        arguments: &Arguments,
        at: At<'p>,
    ) {
        if self.request.question != Question::Precondition {
            return;
        }
        for (position, operand) in operands.iter().enumerate() {
            let Some(site) = self.target(at.site(operand.value), at) else { continue };
            let before = self.state.clone();
            match self.callback_arguments(values[0], arguments, position, at) {
                Some(_) if self.state.dead => self.oblige(site, Demand::Unreached),
                Some(passed) => self.require_precondition(site, values[position + 1], &passed, at),
                None => self.oblige(site, Demand::Lost(Reason::PassedAsValue)),
            }
            self.state = before;
        }
    }

    /// Any arguments that the callee may pass to the function at this position.
    fn callback_arguments(
        &mut self,
        callee: Obj,
        arguments: &Arguments,
        position: usize,
        at: At<'p>,
    ) -> Option<Arguments> {
        arguments.keywords.is_empty().then_some(())?;
        let (function, is_library) = match self.objects[self.underlying(callee)].shape {
            Shape::Primitive(primitive, ..) if primitive.rule == Some(Rule::Apply) => {
                let (&list, leading) = arguments.positional.get(1..)?.split_last()?;
                let (members, rest) = self.spine(list);
                let known = position == 0 && self.kinds(rest) == Kinds::NULL;
                return known.then(|| Arguments::of(&[leading, &members].concat()));
            }
            Shape::Primitive(primitive, ..) => {
                (self.function_type(Typed::of_library(primitive.ty(), at.frame))?, true)
            }
            Shape::Closure(closure) => {
                (self.function_type(self.closures[closure].declared?)?, false)
            }
            _ => return None,
        };
        let cases: Vec<_> = function.accepting(arguments.positional.len()).collect();
        let [case] = cases[..] else { return None };
        let scope = self.instantiate(function, case, arguments).0;
        let scope = if is_library { scope } else { scope.sealed() };
        let callback = self.function_type(scope.with(case.type_at(position)?))?;
        let [call] = &callback.arrows.cases[..] else { return None };
        let fixed = call.required == call.positional.len() && call.rest.is_none();
        (fixed && call.keywords.is_empty()).then_some(())?;
        // They are passed later, when assigned variables and tables may have changed.
        self.forget_state();
        Some(Arguments::of(&self.any_arguments(callback.scope, call).0))
    }
}
