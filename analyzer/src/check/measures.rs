//! An object's number, length and count, each made a term of the solver when first needed.

use super::{Few, Obj, Run, Shape};
use crate::types::{Kinds, MAX_LENGTH};
use fencepost_theories::{Linear, Sort};

/// The numbers that the solver knows of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Measure {
    /// A number's real part, a character's code or a symbol's serial number. An infinity is a
    /// number beyond all the others in play.
    Number,
    /// Of a container.
    Length,
    /// Of a list.
    Count,
}

impl Run<'_> {
    pub fn number(&mut self, obj: Obj) -> Linear {
        self.measure(obj, Measure::Number)
    }

    pub fn length(&mut self, obj: Obj) -> Linear {
        self.measure(obj, Measure::Length)
    }

    pub(super) fn set_measure(&mut self, obj: Obj, measure: Measure, term: Linear) {
        self.objects.set_term(obj, measure, term);
    }

    pub fn measure(&mut self, obj: Obj, measure: Measure) -> Linear {
        let obj = self.underlying(obj);
        if let Some(term) = self.objects.term(obj, measure) {
            return term.clone();
        }
        let term = match (&self.objects[obj].shape, measure) {
            (_, Measure::Count) if self.kinds(obj) == Kinds::NULL => Some(Linear::constant(0)),
            (&Shape::Pair(_, rest), Measure::Count) => {
                self.measure(rest, measure).checked_offset(1)
            }
            _ => None,
        };
        let term = term.unwrap_or_else(|| self.measuring_var(obj, measure));
        self.set_measure(obj, measure, term.clone());
        term
    }

    /// The axioms given here hold on every path, so each can be met whatever the others say.
    fn measuring_var(&mut self, obj: Obj, measure: Measure) -> Linear {
        let kinds = self.kinds(obj);
        let whole = measure != Measure::Number || !kinds.meets(Kinds::NUMBER & !Kinds::INTEGER);
        let var = self.logic.var(if whole { Sort::Integer } else { Sort::Real });
        self.objects.owners.insert(var, (obj, measure));
        let (term, zero) = (Linear::var(var), Linear::constant(0));
        let mut axioms = Few::new();
        if measure != Measure::Number {
            axioms.push(self.logic.le(&zero, &term));
            axioms.push(self.logic.le(&term, &Linear::constant(MAX_LENGTH)));
        }
        if let Shape::Join(selector, arms) = self.objects[obj].shape.clone() {
            for (index, &arm) in arms.iter().enumerate() {
                if self.kinds(arm).meets(measure.applies_to()) {
                    let value = self.measure(arm, measure);
                    let (chosen, equal) =
                        (self.logic.member(selector, 1 << index), self.logic.eq(&term, &value));
                    axioms.push(self.logic.implies(chosen, equal));
                }
            }
        } else if !whole {
            let integral = self.logic.integral(&term);
            axioms.push(self.if_all(&[obj], Kinds::DISCRETE, integral));
        } else if measure == Measure::Count {
            let (empty, not_empty) = (self.logic.le(&term, &zero), self.logic.lt(&zero, &term));
            axioms.push(self.if_all(&[obj], Kinds::NULL, empty));
            axioms.push(self.if_all(&[obj], Kinds::PAIR, not_empty));
            if let Shape::Tail(pair) = self.objects[obj].shape
                && let Some(shorter) = self.measure(pair, measure).checked_offset(-1)
            {
                let is_shorter = self.logic.eq(&term, &shorter);
                axioms.push(self.if_all(&[pair], Kinds::PAIR, is_shorter));
            }
        }
        axioms.into_iter().for_each(|axiom| self.logic.define(var, axiom));
        term
    }
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Number, Self::Length, Self::Count];

    pub fn applies_to(self) -> Kinds {
        match self {
            Self::Number => Kinds::NUMBER | Kinds::DISCRETE,
            Self::Length => Kinds::CONTAINER,
            Self::Count => Kinds::LIST,
        }
    }
}
