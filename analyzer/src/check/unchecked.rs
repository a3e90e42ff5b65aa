//! What a checked access checks beside its bounds, all of which must be proved before the check
//! can go. An exact integer that is in bounds is a fixnum.

use super::{Bounds, Obj, Run, Shape};
use crate::types::{Atom, FIXNUM, Holder, Kinds, Mutability, Range};
use fencepost_expander::program::Literal;
use fencepost_theories::Prop;

impl Run<'_> {
    /// What must hold if the access raises for any reason but its bounds.
    pub fn may_be_misused(&mut self, bounds: &Bounds) -> Prop {
        let kind = bounds.access.container;
        let mut misuses =
            vec![self.may_be(bounds.container, !kind), self.may_be(bounds.index, !Kinds::INTEGER)];
        misuses.extend(bounds.access.bare.then(|| self.is_wrapped(bounds.container)));
        if let Some(stored) = bounds.stored {
            if kind.meets(Kinds::VECTOR | Kinds::BYTES | Kinds::STRING) {
                misuses.push(!self.is_mutable(bounds.container));
            }
            misuses.push(match kind {
                Kinds::VECTOR => Prop::FALSE,
                Kinds::FLVECTOR => self.may_be(stored, !Kinds::FLONUM),
                Kinds::FXVECTOR => self.outside(stored, FIXNUM),
                Kinds::BYTES => self.outside(stored, Range { least: Some(0), most: Some(255) }),
                Kinds::STRING => self.may_be(stored, !Kinds::CHAR),
                _ => Prop::TRUE,
            });
        } else if kind == Kinds::STRING && !self.is_latin_1(bounds.container) {
            return Prop::TRUE;
        }
        self.logic.or(&misuses)
    }

    /// `unsafe-string-ref` is defined only where it gives a Latin-1 character.
    fn is_latin_1(&self, string: Obj) -> bool {
        let shape = &self.objects[self.underlying(string)].shape;
        matches!(shape, Shape::Literal(Literal::String { text, .. }) if text.chars().all(|it| it <= 'ÿ'))
    }

    /// A proposition that shows it.
    fn is_mutable(&mut self, container: Obj) -> Prop {
        if self.is_newly_made(container) {
            return Prop::TRUE;
        }
        let says_so = |atom: &Atom| {
            matches!(
                atom,
                Atom::Holder(Holder::Vector(Mutability::Mutable), _)
                    | Atom::Vector(Mutability::Mutable, _)
            )
        };
        let types = self.objects[self.underlying(container)].types.iter();
        let conditions: Vec<Prop> = types.filter(|it| says_so(it.1.ty)).map(|it| it.0).collect();
        self.logic.or(&conditions)
    }
}
