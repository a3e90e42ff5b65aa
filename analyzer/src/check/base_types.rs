//! Membership in the leaves of a type: kinds, ranges of integers, signs and symbols.

use super::{Obj, Run};
use crate::types::{Base, Kinds, Range, Signs};
use fencepost_expander::Symbol;
use fencepost_theories::{Linear, Prop};
use smallvec::{SmallVec, smallvec};

impl Run<'_> {
    /// What must hold if the object is in the set.
    pub(super) fn has_base(&mut self, obj: Obj, base: &Base) -> Prop {
        let whole = base.whole_kinds();
        let mut cases: SmallVec<[Prop; 4]> = smallvec![self.may_be(obj, whole)];
        if self.kinds(obj) & base.kinds() & !whole == Kinds::NONE {
            return cases[0];
        }
        cases.extend(base.ranges().map(|range| self.within(obj, range)));
        for (kind, signs) in base.signs() {
            let facts = [self.may_be(obj, kind), self.has_sign(obj, kind, signs)];
            cases.push(self.logic.and(&facts));
        }
        if let (most, names @ [_, ..]) = base.symbols() {
            let named = self.is_symbol_among(obj, names, !most);
            let symbol = self.may_be(obj, Kinds::SYMBOL);
            cases.push(self.logic.and(&[symbol, named]));
        }
        self.logic.or(&cases)
    }

    /// What must hold if it is not.
    pub(super) fn lacks_base(&mut self, obj: Obj, base: &Base) -> Prop {
        let whole = base.whole_kinds();
        let mut facts: SmallVec<[Prop; 4]> = smallvec![self.may_be(obj, !whole)];
        if self.kinds(obj) & base.kinds() & !whole == Kinds::NONE {
            return facts[0];
        }
        facts.extend(base.ranges().map(|range| self.outside(obj, range)));
        for (kind, signs) in base.signs() {
            let other_sign = self.has_sign(obj, kind, signs.complement());
            facts.push(self.if_all(&[obj], kind, other_sign));
        }
        if let (most, names @ [_, ..]) = base.symbols() {
            let named = self.is_symbol_among(obj, names, most);
            facts.push(self.if_all(&[obj], Kinds::SYMBOL, named));
        }
        self.logic.and(&facts)
    }

    /// What must hold of a symbol that is among these, or with `among` false of one that is not.
    fn is_symbol_among(&mut self, obj: Obj, names: &[Symbol], among: bool) -> Prop {
        let compare = |&name: &Symbol| match (self.symbol(name), among) {
            (symbol, true) => self.same_value(obj, symbol),
            (symbol, false) => self.differs_from_constant(obj, symbol),
        };
        let each: Vec<Prop> = names.iter().map(compare).collect();
        if among { self.logic.or(&each) } else { self.logic.and(&each) }
    }

    /// What must hold of a number of this kind that has one of these signs. Zero is never ruled
    /// out, since a positive flonum can underflow to it.
    fn has_sign(&mut self, obj: Obj, kind: Kinds, signs: Signs) -> Prop {
        if !self.kinds(obj).meets(kind) {
            return Prop::TRUE;
        }
        let bound = |side| (!signs.meets(side)).then_some(0);
        let range = Range { least: bound(Signs::NEGATIVE), most: bound(Signs::POSITIVE) };
        let number = self.number(obj);
        let cases = [self.may_mislead(obj), self.between(&number, range)];
        self.logic.or(&cases)
    }

    pub(super) fn between(&mut self, term: &Linear, range: Range) -> Prop {
        let above = range.least.map_or(Prop::TRUE, |it| self.logic.le(&Linear::constant(it), term));
        let below = range.most.map_or(Prop::TRUE, |it| self.logic.le(term, &Linear::constant(it)));
        self.logic.and(&[above, below])
    }

    pub(super) fn within(&mut self, obj: Obj, range: Range) -> Prop {
        let integer = self.may_be(obj, Kinds::INTEGER);
        if integer == Prop::FALSE {
            return integer;
        }
        let number = self.number(obj);
        let inside = self.between(&number, range);
        self.logic.and(&[integer, inside])
    }

    pub(super) fn outside(&mut self, obj: Obj, range: Range) -> Prop {
        if !self.kinds(obj).meets(Kinds::INTEGER) {
            return Prop::TRUE;
        }
        let number = self.number(obj);
        if self.judges_claims() {
            // An invariant may have to show that it is not outside.
            let bounds = range.least.into_iter().chain(range.most);
            self.compared.extend(bounds.filter_map(|bound| number.checked_offset(-bound)));
        }
        let outside = !self.between(&number, range);
        self.if_all(&[obj], Kinds::INTEGER, outside)
    }
}
