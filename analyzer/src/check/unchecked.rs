//! What a checked access checks beside its bounds, all of which must be proved before the check
//! can go. An exact integer that is in bounds is a fixnum.

use super::{Bounds, Obj, Run};
use crate::survey::Site;
use crate::types::{FIXNUM, Kinds, Range};
use fencepost_expander::program::ExprKind;
use fencepost_theories::Prop;

/// Vectors and byte strings may be immutable, unless one of these made them.
const MAKERS_OF_MUTABLE: [&str; 9] = [
    "vector",
    "make-vector",
    "build-vector",
    "list->vector",
    "vector-copy",
    "bytes",
    "make-bytes",
    "bytes-copy",
    "list->bytes",
];

impl Run<'_> {
    /// What must hold if the access raises for any reason but its bounds.
    pub fn may_be_misused(&mut self, bounds: &Bounds) -> Prop {
        let kind = bounds.access.container;
        let mut misuses =
            vec![self.may_be(bounds.container, !kind), self.may_be(bounds.index, !Kinds::INTEGER)];
        if let Some(stored) = bounds.stored {
            let immutable =
                kind.meets(Kinds::VECTOR | Kinds::BYTES) && !self.is_mutable(bounds.container);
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

    fn is_mutable(&self, container: Obj) -> bool {
        let Some(site) = self.objects[self.underlying(container)].site else { return false };
        let ExprKind::Apply { operator, .. } = self.survey.expr(site).kind else { return false };
        let maker = &self.survey.expr(Site { expr: operator, ..site }).kind;
        matches!(maker, ExprKind::Library(name, _) if MAKERS_OF_MUTABLE.contains(&name.as_str()))
    }
}
