//! Values under which an access fails, in the user's names.

use super::Context;
use super::refutation::Side;
use crate::Reason;
use crate::check::Run;
use fencepost_theories::{Linear, Model, Prop};

/// The length that an example has if it can: large enough to show a loop, small enough to trace.
const HANDY_LENGTH: i128 = 3;
const MOST_VALUES: usize = 3;

/// An access that is not proved, but that only just fails.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum NearMiss {
    /// The index may be one step outside its bounds, and no further. With an example.
    OffByOne(String),
    /// The access is proved unless the container is empty. With an example.
    EmptyInput(String),
}

impl std::fmt::Display for NearMiss {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::OffByOne(example) => write!(out, "may be off by one: {example}"),
            Self::EmptyInput(example) => write!(out, "can fail only on empty input: {example}"),
        }
    }
}

impl Run<'_> {
    /// Such as "when `(vector-length v)` is 3, `i` is 3". `None` unless the facts have a model in
    /// which the access fails, and in which products and bitwise operations have their true values.
    pub(super) fn witness(
        &mut self,
        context: Context,
        side: Option<Side>,
        verb: &str,
    ) -> Option<String> {
        let (index, length) =
            (self.number(context.bounds.index), self.length(context.bounds.container));
        let [lower, upper] = self.limits(&context.bounds);
        let (fails, barely) = match side {
            Some(Side::Below) => (!lower, self.logic.eq(&index, &Linear::constant(-1))),
            Some(Side::Above) => (!upper, self.logic.eq(&index, &length)),
            None => (self.logic.or(&[!lower, !upper]), Prop::TRUE),
        };
        let handy = self.logic.eq(&length, &Linear::constant(HANDY_LENGTH));
        let mut wishes = vec![[barely, handy], [barely, Prop::TRUE], [Prop::TRUE; 2]];
        // The solver seldom gets a product right unless a factor is given.
        let products = self.vars_behind(std::slice::from_ref(&length)).into_iter();
        let factors: Vec<Linear> = (products.filter(|&var| self.logic.is_product(var)))
            .flat_map(|var| self.logic.operands(var).to_vec())
            .collect();
        if !factors.is_empty() {
            let small = factors.iter().map(|it| self.logic.eq(it, &Linear::constant(HANDY_LENGTH)));
            let small: Vec<Prop> = small.collect();
            wishes.insert(0, [barely, self.logic.and(&small)]);
        }
        let well_formed = self.well_formed(&context.bounds);
        let model = (wishes.into_iter())
            .find_map(|[one, other]| self.model(context.path, &[well_formed, fails, one, other]))?;
        Some(self.describe(&model, context, [&index, &length], verb))
    }

    fn describe(
        &self,
        model: &Model,
        context: Context,
        [index, length]: [&Linear; 2],
        verb: &str,
    ) -> String {
        let named = |term: &Linear| Some((self.in_words(term)?, model.integer(term)?));
        let mut values: Vec<(String, i128)> = Vec::new();
        let container = self.length_in_words(context.bounds.container);
        let container = container.map_or("the length".to_owned(), |it| format!("`{it}`"));
        values.extend(model.integer(length).map(|length| (container, length)));
        let parts = self.vars_behind(std::slice::from_ref(index)).into_iter();
        let parts = parts.filter(|it| {
            self.objects.owners.contains_key(it) && !self.objects.ideals.contains_key(it)
        });
        let parts = parts.map(Linear::var).filter(|part| part != length && part != index);
        for (name, value) in parts.filter_map(|part| named(&part)).take(MOST_VALUES) {
            values.push((format!("`{name}`"), value));
        }
        let when: Vec<String> = values.iter().map(|(name, it)| format!("{name} is {it}")).collect();
        let subject = self.variable_name(context.bounds.index);
        let subject = subject.map_or("the index".to_owned(), |name| format!("`{name}`"));
        let value = model.integer(index).map_or("out of bounds".to_owned(), |it| it.to_string());
        match when.is_empty() {
            true => format!("{subject} {verb} {value}"),
            false => format!("when {}, {subject} {verb} {value}", when.join(" and ")),
        }
    }

    /// `held` says which of the two bounds are proved.
    pub(super) fn near_miss(
        &mut self,
        context: Context,
        held: [bool; 2],
        annotated: bool,
    ) -> Option<NearMiss> {
        // Of a container that nothing is known of, index 0 says nothing.
        if self.blame(&context.bounds) > Reason::NoInvariant {
            return None;
        }
        let (index, length) =
            (self.number(context.bounds.index), self.length(context.bounds.container));
        let zero = Linear::constant(0);
        let (side, within_one) = match held {
            [true, false] => (Side::Above, self.logic.le(&index, &length)),
            [false, true] => (Side::Below, self.logic.le(&Linear::constant(-1), &index)),
            _ => return None,
        };
        // A loop over any vector that is too short stops at its end, so being one past it says nothing.
        let in_loop =
            self.departures.circuits.iter().any(|it| it.obligations.contains(&context.obligation));
        let runs_out =
            annotated && in_loop && context.bounds.access.checked && index.as_constant().is_none();
        if runs_out || !self.follows(context, within_one) {
            return None;
        }
        let [lower, upper] = self.limits(&context.bounds);
        let (empty, in_bounds) = (self.logic.le(&length, &zero), self.logic.and(&[lower, upper]));
        let unless_empty = self.logic.or(&[empty, in_bounds]);
        let kind = match self.follows(context, unless_empty) {
            true => NearMiss::EmptyInput,
            false => NearMiss::OffByOne,
        };
        self.witness(context, Some(side), "is").map(kind)
    }
}
