//! The objects of literals. Equal atoms are one object.

use super::object::Key;
use super::{Measure, Obj, Run, Shape};
use crate::Reason;
use crate::types::Kinds;
use fencepost_expander::Symbol;
use fencepost_expander::program::{Literal, Number};
use fencepost_theories::Linear;

impl<'p> Run<'p> {
    /// The value of this kind that has this number.
    pub(super) fn constant(&mut self, kind: Kinds, number: i128) -> Obj {
        self.shared(Key::Constant(kind, number), |run| {
            let obj = run.derived(kind, &[]);
            run.objects[obj].evidence = Reason::Construction;
            run.set_measure(obj, Measure::Number, Linear::constant(number));
            obj
        })
    }

    pub(super) fn integer(&mut self, value: i128) -> Obj {
        self.constant(Kinds::INTEGER, value)
    }

    pub(super) fn singleton(&mut self, kind: Kinds) -> Obj {
        self.constant(kind, 0)
    }

    /// The name of a constant symbol.
    pub fn symbol_name(&self, obj: Obj) -> Option<Symbol> {
        let serial = self.objects.term(obj, Measure::Number)?.as_constant()?;
        let name = self.objects.symbols.iter().find(|symbol| *symbol.1 == serial)?.0;
        (self.kinds(obj) == Kinds::SYMBOL).then_some(*name)
    }

    pub(super) fn symbol(&mut self, name: Symbol) -> Obj {
        let next = self.objects.symbols.len() as i128;
        let serial = *self.objects.symbols.entry(name).or_insert(next);
        self.constant(Kinds::SYMBOL, serial)
    }

    pub(super) fn literal(&mut self, literal: &'p Literal) -> Obj {
        let (kinds, length) = match literal {
            Literal::Void => return self.singleton(Kinds::VOID),
            Literal::Boolean(true) => return self.singleton(Kinds::TRUE),
            Literal::Boolean(false) => return self.singleton(Kinds::FALSE),
            Literal::Number(number) => return self.number_literal(*number),
            Literal::Char(char) => return self.constant(Kinds::CHAR, i128::from(*char as u32)),
            Literal::Symbol(name) => return self.symbol(*name),
            Literal::List(items) if items.is_empty() => return self.singleton(Kinds::NULL),
            Literal::List(items) => (Kinds::PAIR, Some((Measure::Count, items.len()))),
            Literal::Pair(_) => (Kinds::PAIR, None),
            Literal::String { length, .. } => {
                (Kinds::STRING, Some((Measure::Length, *length as usize)))
            }
            Literal::Bytes(bytes) => (Kinds::BYTES, Some((Measure::Length, bytes.len()))),
            Literal::Vector(items) => (Kinds::VECTOR, Some((Measure::Length, items.len()))),
            Literal::Table(_) => (Kinds::OTHER, None),
            Literal::Other => (Kinds::ANY, None),
        };
        let obj = self.shaped(kinds, Shape::Literal(literal));
        if let Some((measure, length)) = length {
            self.set_measure(obj, measure, Linear::constant(length as i128));
        }
        obj
    }

    fn number_literal(&mut self, number: Number) -> Obj {
        let kinds = match number {
            Number::Integer(value) => return self.integer(i128::from(value)),
            Number::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => {
                return self.constant(Kinds::FLOAT, value as i128);
            }
            Number::Big { unsigned: Some(value), .. } => return self.integer(value.get().into()),
            Number::Float(value) if value.abs() < 1e15 && self.judges_claims() => {
                return self.float_above(value.floor() as i128);
            }
            Number::Float(value) if value.is_nan() => Kinds::NAN,
            Number::Float(_) => Kinds::FLOAT,
            Number::Big { .. } => Kinds::INTEGER,
            Number::Fraction => Kinds::FRACTION,
            Number::Complex => Kinds::NUMBER,
        };
        self.fresh(kinds, Reason::NotInteger)
    }

    /// A flonum strictly between this integer and the next.
    fn float_above(&mut self, floor: i128) -> Obj {
        let float = self.fresh(Kinds::FLOAT, Reason::NotInteger);
        let (number, [below, above]) =
            (self.number(float), [floor, floor + 1].map(Linear::constant));
        let bounds = [self.logic.lt(&below, &number), self.logic.lt(&number, &above)];
        bounds.into_iter().for_each(|bound| self.assume(bound));
        float
    }
}
