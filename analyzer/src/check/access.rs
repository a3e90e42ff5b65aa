//! An access: the obligation that it leaves, and what is known once it has returned.

use super::expr::At;
use super::typed::Typed;
use super::{Bounds, Demand, Obj, Run, Shape};
use crate::Reason;
use crate::primitives::Access;
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::Symbol;
use fencepost_theories::{Linear, Prop};

impl<'p> Run<'p> {
    pub(super) fn access(
        &mut self,
        access: Access,
        name: Symbol,
        target: Option<Site>,
        values: &[Obj],
        result: Typed<'p>,
        at: At<'p>,
    ) -> Obj {
        let (container, index) = (values[0], values[1]);
        values[2..].iter().for_each(|&stored| self.escape(stored));
        if access.container == Kinds::VECTOR && access.writes {
            self.note_write(container, values[2]);
        }
        let mut evidence = self.objects[container].evidence.max(self.objects[index].evidence);
        if self.came_from_caller(container) || self.came_from_caller(index) {
            evidence = Reason::Callers;
        }
        let bounds = Bounds {
            access,
            container,
            index,
            stored: values.get(2).copied(),
            evidence,
            attempted: self.calls.stack.attempted,
            within: self.calls.stack.within,
        };
        if let Some(site) = target {
            self.oblige(site, Demand::InBounds(bounds));
            let (position, length) = (self.number(index), self.length(container));
            self.compared.extend(position.checked_sub(&length));
            self.length_names.entry(self.underlying(container)).or_insert(name);
        }
        let raises = access.checked && !self.survey.program.module(at.module).unsafe_mode;
        if raises && self.features.prior_checks {
            let [lower, upper] = self.limits(&bounds);
            let well_formed = self.well_formed(&bounds);
            self.assume(well_formed);
            let in_bounds = self.logic.and(&[lower, upper]);
            self.pass_check(container, in_bounds, target.is_some());
        }
        let constant = matches!(self.objects[container].shape, Shape::Literal(_));
        if access.writes {
            self.singleton(Kinds::VOID)
        } else if access.container == Kinds::VECTOR || access.container == Kinds::BYTES && constant
        {
            // An unchecked read out of bounds gives anything, so its result says nothing of its index.
            let known =
                raises || self.is_integer(index) && self.number(index).as_constant().is_some();
            self.element(container, Some(index).filter(|_| known))
        } else {
            self.some(result, Reason::StoredValue)
        }
    }

    /// That the container is of the right kind and the index is an exact integer.
    pub fn well_formed(&mut self, bounds: &Bounds) -> Prop {
        let kinds = [
            self.may_be(bounds.container, bounds.access.container),
            self.may_be(bounds.index, Kinds::INTEGER),
            if bounds.access.bare { !self.is_wrapped(bounds.container) } else { Prop::TRUE },
        ];
        self.logic.and(&kinds)
    }

    /// `0 ≤ index` and `index < length`.
    pub fn limits(&mut self, bounds: &Bounds) -> [Prop; 2] {
        let (index, length) = (self.number(bounds.index), self.length(bounds.container));
        [self.logic.le(&Linear::constant(0), &index), self.logic.lt(&index, &length)]
    }
}
