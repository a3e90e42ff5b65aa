//! The then- and else-propositions of numeric comparisons and of `eq?`, `eqv?` and `equal?`.

use super::{Obj, Run};
use crate::Reason;
use crate::primitives::Sameness;
use crate::types::{Comparison, FIXNUM, Kinds};
use fencepost_theories::{Linear, Prop};

impl Run<'_> {
    /// What must hold if the object's number is not its value.
    pub(super) fn may_mislead(&mut self, obj: Obj) -> Prop {
        match self.objects[obj].rounded {
            true => self.may_be(obj, !(Kinds::DISCRETE | Kinds::FRACTION)),
            false => Prop::FALSE,
        }
    }

    /// For `(< a b c)`: what holds if it is true, and what holds if it is false.
    pub(super) fn chain(&mut self, comparison: Comparison, values: &[Obj]) -> (Prop, Prop) {
        let links = values.windows(2).map(|pair| self.compare(comparison, pair[0], pair[1]));
        let (then, otherwise): (Vec<Prop>, Vec<Prop>) = links.unzip();
        (self.logic.and(&then), self.logic.or(&otherwise))
    }

    /// Numbers compare as reals. The solver tightens `i < n` to `i ≤ n - 1` only where it can
    /// show that both are integers.
    fn compare(&mut self, comparison: Comparison, a: Obj, b: Obj) -> (Prop, Prop) {
        let misleading = [self.may_mislead(a), self.may_mislead(b)];
        let misleading = self.logic.or(&misleading);
        if misleading == Prop::TRUE {
            return (Prop::TRUE, Prop::TRUE);
        }
        let (x, y) = (self.number(a), self.number(b));
        if self.kinds(a).meets(Kinds::INTEGER) && self.kinds(b).meets(Kinds::INTEGER) {
            self.compared.extend(x.checked_sub(&y));
        }
        let holds = match comparison {
            Comparison::Less => self.logic.lt(&x, &y),
            Comparison::AtMost => self.logic.le(&x, &y),
            Comparison::Equal => self.logic.eq(&x, &y),
            Comparison::AtLeast => self.logic.le(&y, &x),
            Comparison::Greater => self.logic.lt(&y, &x),
        };
        let then = [
            self.logic.or(&[misleading, holds]),
            self.may_be(a, !Kinds::NAN),
            self.may_be(b, !Kinds::NAN),
        ];
        // Every comparison with NaN is false, and `(= 1 1+2i)` is false with equal real parts.
        let otherwise = self.logic.or(&[misleading, !holds]);
        let otherwise = self.if_all(&[a, b], !(Kinds::NAN | Kinds::COMPLEX), otherwise);
        (self.logic.and(&then), otherwise)
    }

    pub(super) fn sameness_test(&mut self, sameness: Sameness, a: Obj, b: Obj) -> Obj {
        let is_atom =
            |kinds: Kinds| kinds.within(Kinds::NUMBER | Kinds::DISCRETE | Kinds::SINGLETON);
        if sameness == Sameness::Equal && !is_atom(self.kinds(a)) && !is_atom(self.kinds(b)) {
            // It may call the `prop:equal+hash` of a struct.
            self.forget_cells();
        }
        let then = self.same_value(a, b);
        let is_simple =
            |kinds: Kinds| kinds.is_single() && kinds.within(Kinds::DISCRETE | Kinds::SINGLETON);
        let (a, b) = if is_simple(self.kinds(a)) { (b, a) } else { (a, b) };
        let mut otherwise = if is_simple(self.kinds(b)) {
            self.differs_from_constant(a, b)
        } else if sameness == Sameness::Equal
            && let Some((empty, other)) =
                [(a, b), (b, a)].into_iter().find(|it| self.is_empty_text(it.0))
        {
            let length = self.length(other);
            let not_empty = self.logic.lt(&Linear::constant(0), &length);
            self.if_all(&[other], self.kinds(empty), not_empty)
        } else if self.kinds(a).meets(Kinds::INTEGER) && self.kinds(b).meets(Kinds::INTEGER) {
            let (x, y) = (self.number(a), self.number(b));
            let differ = self.logic.ne(&x, &y);
            self.if_all(&[a, b], Kinds::INTEGER, differ)
        } else {
            Prop::TRUE
        };
        if sameness == Sameness::Eq && self.kinds(b).meets(Kinds::INTEGER) {
            // Equal bignums need not be `eq?`.
            let big = self.outside(b, FIXNUM);
            otherwise = self.logic.or(&[otherwise, big]);
        }
        self.test(then, otherwise)
    }

    fn is_empty_text(&mut self, obj: Obj) -> bool {
        [Kinds::STRING, Kinds::BYTES].contains(&self.kinds(obj))
            && self.length(obj).as_constant() == Some(0)
    }

    /// The result of `memv`: if it is not `#f`, the value is an element of the list.
    pub(super) fn member(&mut self, value: Obj, list: Obj) -> Obj {
        let tail = self.fresh(Kinds::FALSE | Kinds::PAIR, Reason::StoredValue);
        let (same, facts) = self.aside(|run| {
            let element = run.member_of(list);
            run.same_value(value, element)
        });
        let found = self.logic.and(&[same, facts]);
        let fact = self.if_all(&[tail], Kinds::PAIR, found);
        self.assume(fact);
        tail
    }

    /// What holds if `obj` is not `other`, which is of one discrete or one-valued kind.
    pub(super) fn differs_from_constant(&mut self, obj: Obj, other: Obj) -> Prop {
        let kind = self.kinds(other);
        if kind.within(Kinds::SINGLETON) || !self.kinds(obj).meets(kind) {
            return self.may_be(obj, !kind);
        }
        let (x, y) = (self.number(obj), self.number(other));
        if kind == Kinds::INTEGER {
            self.compared.extend(x.checked_sub(&y));
        }
        let differ = self.logic.ne(&x, &y);
        self.if_all(&[obj], kind, differ)
    }

    /// What holds if two values are `equal?`.
    pub(super) fn same_value(&mut self, a: Obj, b: Obj) -> Prop {
        // An applicable struct may be known as either kind.
        let widened = |kinds: Kinds| {
            if kinds.meets(Kinds::INSTANCE) { kinds | Kinds::INSTANCE } else { kinds }
        };
        let common = widened(self.kinds(a)) & widened(self.kinds(b));
        let mut facts = vec![self.may_be(a, common), self.may_be(b, common)];
        for kinds in [Kinds::INTEGER, Kinds::FALSE, Kinds::CONTAINER] {
            if common.meets(kinds) && !common.within(kinds) {
                for (one, other) in [(a, b), (b, a)] {
                    let follows = self.may_be(other, kinds);
                    facts.push(self.if_all(&[one], kinds, follows));
                }
            }
        }
        if common.meets(Kinds::DISCRETE) {
            let (x, y) = (self.number(a), self.number(b));
            let equal = self.logic.eq(&x, &y);
            facts.push(self.if_all(&[a], Kinds::DISCRETE, equal));
        }
        facts.push(self.is_equal_key(a, b));
        if common.meets(Kinds::CONTAINER) {
            let (x, y) = (self.length(a), self.length(b));
            let equal = self.logic.eq(&x, &y);
            facts.push(self.if_all(&[a], Kinds::CONTAINER, equal));
        }
        self.logic.and(&facts)
    }

    /// What holds if `obj` is the very value `source`, whose types it then shares.
    pub(super) fn identical(&mut self, obj: Obj, source: Obj) -> Prop {
        let (same, (obj, source)) =
            (self.same_value(obj, source), (self.underlying(obj), self.underlying(source)));
        self.projections.identities.push((obj, source));
        if self.objects[source].types.is_empty() {
            return same;
        }
        let is_source = self.logic.flag();
        for (condition, typed) in self.objects[source].types.clone() {
            let condition = self.logic.and(&[is_source, condition]);
            self.objects[obj].types.push((condition, typed));
        }
        self.logic.and(&[same, is_source])
    }
}
