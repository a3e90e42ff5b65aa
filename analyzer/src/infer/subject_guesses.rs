//! Guesses for a struct or a module-level variable, from the values that are stored in it.

use super::guess::{Guess, Relation, Slot};
use crate::check::{Demand, Measure, Run};
use crate::types::Kinds;
use fencepost_theories::{Linear, Prop};
use std::collections::{BTreeMap, BTreeSet};

const MOST_CONSTANTS: usize = 8;
/// Of the fields that hold numbers, and of those that hold containers.
const MOST_FIELDS: usize = 16;
const MOST_GUESSES: usize = 600;
/// How many elements a flat table has for each cell, as in a pixel buffer.
const CELL_SIZES: [i128; 4] = [1, 2, 3, 4];

#[derive(Default)]
pub(super) struct Samples {
    /// By position: the kinds that are stored there.
    kinds: BTreeMap<usize, Kinds>,
    constants: BTreeMap<(usize, Measure), BTreeSet<i128>>,
    /// The constants that the writers compare with or divide by.
    limits: BTreeSet<i128>,
}

impl Samples {
    pub fn take_from(&mut self, run: &mut Run<'_>) {
        let stored = run.obligations.iter().filter_map(|obligation| match &obligation.demand {
            Demand::Stored { values, changed } => Some((values.clone(), *changed)),
            _ => None,
        });
        for (values, changed) in stored.collect::<Vec<_>>() {
            let written =
                values.into_iter().enumerate().filter(|it| changed.is_none_or(|at| at == it.0));
            for (index, value) in written.filter_map(|(index, value)| Some((index, value?))) {
                let kinds = self.kinds.entry(index).or_insert(Kinds::NONE);
                *kinds = *kinds | run.kinds(value);
                for (measure, kinds) in
                    [(Measure::Number, Kinds::INTEGER), (Measure::Length, Kinds::CONTAINER)]
                {
                    let Some(term) =
                        run.kinds(value).meets(kinds).then(|| run.measure(value, measure))
                    else {
                        continue;
                    };
                    self.constants.entry((index, measure)).or_default().extend(term.as_constant());
                    let ideal = run.idealised(&term);
                    let operands = ideal.vars().flat_map(|var| run.logic.operands(var));
                    self.limits.extend(operands.filter_map(Linear::as_constant));
                }
            }
        }
        self.limits.extend(run.compared.iter().map(|difference| difference.constant_part().abs()));
    }

    fn slots(&self, fields: &[(usize, bool)], measure: Measure, kinds: Kinds) -> Vec<Slot> {
        let holds = |index: &usize| self.kinds.get(index).is_some_and(|stored| stored.meets(kinds));
        fields
            .iter()
            .map(|field| field.0)
            .filter(holds)
            .take(MOST_FIELDS)
            .map(|index| Slot { index, measure })
            .collect()
    }

    pub fn guesses(&self, fields: &[(usize, bool)]) -> Vec<Guess> {
        let numbers = self.slots(fields, Measure::Number, Kinds::INTEGER);
        let lengths = self.slots(fields, Measure::Length, Kinds::CONTAINER);
        let is_mutable = |index: usize| fields.contains(&(index, true));
        let at_least =
            |terms: &[(Slot, i128)], least: i128| Relation::new(terms, Linear::constant(-least));
        let mut relations = Vec::new();
        for &slot in lengths.iter().chain(&numbers) {
            let constants =
                self.constants.get(&(slot.index, slot.measure)).into_iter().flatten().copied();
            let (least, most) = (constants.clone().min(), constants.max());
            let tested = self.limits.iter().copied().filter(|_| slot.measure == Measure::Length);
            let floors = BTreeSet::from_iter(
                [1].into_iter()
                    .chain(least)
                    .chain(tested.take(MOST_CONSTANTS))
                    .chain((slot.measure == Measure::Number).then_some(0)),
            );
            relations.extend(floors.into_iter().map(|floor| at_least(&[(slot, 1)], floor)));
            let limits =
                self.limits.iter().copied().filter(|&it| it > 1 && slot.measure == Measure::Number);
            let ceilings = BTreeSet::from_iter(
                limits.take(MOST_CONSTANTS).flat_map(|it| [it - 1, it]).chain(most),
            );
            relations.extend(ceilings.into_iter().map(|ceiling| at_least(&[(slot, -1)], -ceiling)));
        }
        for &high in lengths.iter().chain(&numbers) {
            for &low in lengths.iter().chain(&numbers).filter(|low| low.index != high.index) {
                relations.extend([0, 1].map(|gap| at_least(&[(high, 1), (low, -1)], gap)));
            }
        }
        for &length in &lengths {
            let others: Vec<Slot> =
                numbers.iter().copied().filter(|it| it.index != length.index).collect();
            for (position, &a) in others.iter().enumerate() {
                for &b in &others[position + 1..] {
                    relations.push(at_least(&[(length, 1), (a, -1), (b, -1)], 0));
                    let table = |size: i128| Relation {
                        product: Some((a, b, -size)),
                        ..at_least(&[(length, 1)], 0)
                    };
                    relations.extend(CELL_SIZES.map(table));
                }
            }
        }
        let integers = numbers.iter().map(|slot| Guess::Integer(slot.index, Prop::FALSE));
        // Two mutable fields are read at different moments, so nothing relates what is read.
        let readable =
            |guess: &Guess| guess.indices().into_iter().filter(|&it| is_mutable(it)).count() <= 1;
        integers
            .chain(relations.into_iter().map(Box::new).map(Guess::Relation))
            .filter(readable)
            .take(MOST_GUESSES)
            .collect()
    }
}
