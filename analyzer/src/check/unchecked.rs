//! What a checked access checks beside its bounds, all of which must be proved before the check
//! can go. An exact integer that is in bounds is a fixnum.

use super::{Bounds, Run};
use crate::types::{FIXNUM, Kinds, Range};
use fencepost_theories::Prop;

impl Run<'_> {
    /// What must hold if the access raises for any reason but its bounds.
    pub fn may_be_misused(&mut self, bounds: &Bounds) -> Prop {
        let kind = bounds.access.container;
        let mut misuses =
            vec![self.may_be(bounds.container, !kind), self.may_be(bounds.index, !Kinds::INTEGER)];
        misuses.extend(bounds.access.bare.then(|| self.is_wrapped(bounds.container)));
        if let Some(stored) = bounds.stored {
            let immutable =
                kind.meets(Kinds::VECTOR | Kinds::BYTES) && !self.is_newly_made(bounds.container);
            misuses.push(match kind {
                _ if immutable => Prop::TRUE,
                Kinds::VECTOR => Prop::FALSE,
                Kinds::FLVECTOR => self.may_be(stored, !Kinds::FLONUM),
                Kinds::FXVECTOR => self.outside(stored, FIXNUM),
                Kinds::BYTES => self.outside(stored, Range { least: Some(0), most: Some(255) }),
                _ => Prop::TRUE,
            });
        }
        self.logic.or(&misuses)
    }
}
