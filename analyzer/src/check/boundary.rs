//! Values that cross between typed and untyped code, or through a `cast`. A function, a vector or
//! a box is wrapped there, and only the wrapper has the type:
//!
//! ```racket
//! (cast codes (Vectorof Byte)) (vector-ref table-of-256 (vector-ref codes 0))
//! ```

use super::call::Arguments;
use super::closure::ClosureId;
use super::expr::At;
use super::{Obj, Run, Shape};
use crate::types::Kinds;
use fencepost_expander::program::{ModuleId, Role, Typing};

impl<'p> Run<'p> {
    /// An object for what comes out on the other side.
    pub(super) fn wrapper(&mut self, value: Obj) -> Obj {
        let kinds = self.kinds(value);
        let shape = self.objects[self.underlying(value)].shape.clone();
        if !kinds.meets(Kinds::VECTOR | Kinds::PAIR | Kinds::INSTANCE) {
            return value;
        }
        match shape {
            Shape::Instance(id) if self.survey.program.structure(id).type_parameters.is_empty() => {
                value
            }
            Shape::Closure(_) => self.shaped(kinds, shape),
            Shape::Values(values) => {
                let wrapped: Vec<Obj> = values.iter().map(|&it| self.wrapper(it)).collect();
                self.values(&wrapped)
            }
            _ => {
                self.escape(value);
                let wrapper = self.fresh(kinds, self.objects[value].blame);
                self.objects[wrapper].name = self.objects[value].name;
                let same = self.identical(wrapper, value);
                self.assume(same);
                wrapper
            }
        }
    }

    /// The arguments of a struct's operation, as a typed struct keeps those of untyped code.
    pub(super) fn stored_across(&mut self, role: Role, values: &[Obj], at: At<'p>) -> Vec<Obj> {
        let typing = |module| self.survey.program.module(module).typing;
        let crosses = matches!(role, Role::Constructor(id) if typing(id.module) == Typing::Typed)
            && typing(at.module) != Typing::Typed;
        values.iter().map(|&value| if crosses { self.wrapper(value) } else { value }).collect()
    }

    /// A call of a known function, which may be on the other side.
    pub(super) fn call_across(
        &mut self,
        callee: Obj,
        closure: ClosureId,
        arguments: &Arguments,
        at: At<'p>,
    ) -> Option<Obj> {
        let is_typed =
            |module: ModuleId| self.survey.program.module(module).typing == Typing::Typed;
        match (is_typed(at.module), is_typed(self.closures[closure].site.module)) {
            (false, true) => {
                let mut wrapped = arguments.clone();
                let keywords = wrapped.keywords.iter_mut().map(|keyword| &mut keyword.1);
                for value in wrapped.positional.iter_mut().chain(keywords) {
                    *value = self.wrapper(*value);
                }
                self.call_closure(callee, closure, &wrapped, at)
            }
            (true, false) => {
                let result = self.call_closure(callee, closure, arguments, at)?;
                Some(self.wrapper(result))
            }
            _ => self.call_closure(callee, closure, arguments, at),
        }
    }
}
