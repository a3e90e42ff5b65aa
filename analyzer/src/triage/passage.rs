//! The conditions under which a run is sure to make an access on a chosen turn of its loops.

use super::nest::{Level, Repeat, Turn};
use crate::check::{Fork, Measure, Obj, Path, Run, Way};
use crate::types::Kinds;
use fencepost_theories::{Answer, Linear, Prop};

pub(super) const KIND_TESTS: [(Kinds, &str); 7] = [
    (Kinds::INTEGER, "exact-integer?"),
    (Kinds::REAL, "real?"),
    (Kinds::VECTOR, "vector?"),
    (Kinds::STRING, "string?"),
    (Kinds::BYTES, "bytes?"),
    (Kinds::FLVECTOR, "flvector?"),
    (Kinds::FXVECTOR, "fxvector?"),
];

/// Something that a test on the way asks.
#[derive(Clone, PartialEq)]
pub(super) enum Toll {
    AtLeastZero(Linear),
    NotZero(Linear),
    /// With the predicate for these kinds.
    Is(Obj, Kinds, &'static str),
    /// Whether the value is other than `#f`.
    Truth(Obj, bool),
}

impl Toll {
    pub fn term(&self) -> Option<&Linear> {
        match self {
            Self::AtLeastZero(term) | Self::NotZero(term) => Some(term),
            Self::Is(..) | Self::Truth(..) => None,
        }
    }
}

pub(super) fn terms_of(tolls: &[Toll]) -> Vec<Linear> {
    tolls.iter().filter_map(|toll| toll.term().cloned()).collect()
}

impl Run<'_> {
    /// What must hold for the test to go the fork's way or, unless `taken`, the other.
    pub(super) fn outcome(&mut self, fork: Fork, taken: bool) -> Prop {
        self.may_be(fork.test, if fork.is_then == taken { !Kinds::FALSE } else { Kinds::FALSE })
    }

    /// What takes a run from the start of the last of `levels` to the access, on these turns,
    /// outermost first. `None` if a loop may end sooner in one of the ways that `counts`.
    pub(super) fn passage(
        &mut self,
        levels: &[Level],
        turns: &[Turn],
        bound: &Linear,
        counts: fn(Way) -> bool,
    ) -> Option<Vec<Toll>> {
        let mut passage = Vec::new();
        for (position, level) in levels.iter().enumerate() {
            let mut tolls = Vec::new();
            for &fork in &level.forks {
                tolls.extend(self.tolls(fork, level, bound)?);
            }
            let turn = turns.get(position);
            let last_if = turn.and_then(|turn| turn.last_if.clone());
            // After a call that is not a tail call, the first turn is the last to go on.
            let must_last = last_if.is_some() || self.came_back(level) != Prop::FALSE;
            if level.is_obscure || must_last && !self.goes_on(level, &tolls, counts) {
                return None;
            }
            if let Repeat::Tabulation { .. } = level.repeat {
                tolls.insert(0, Toll::AtLeastZero(self.limiter(level)?.0));
            }
            let inner = std::mem::take(&mut passage);
            let values = turn.map_or(&[][..], |turn| &turn.values);
            passage.extend(last_if.map(Toll::AtLeastZero));
            for toll in tolls.into_iter().chain(inner) {
                let toll = match toll {
                    Toll::AtLeastZero(term) => Toll::AtLeastZero(self.with_values(&term, values)?),
                    Toll::NotZero(term) => Toll::NotZero(self.with_values(&term, values)?),
                    other => other,
                };
                if !toll
                    .term()
                    .into_iter()
                    .flat_map(Linear::vars)
                    .all(|it| self.is_steady(it, level))
                {
                    return None;
                }
                if !passage.contains(&toll) && !self.is_valid(&toll) {
                    passage.push(toll);
                }
            }
        }
        Some(passage)
    }

    fn is_valid(&mut self, toll: &Toll) -> bool {
        let goal = self.paid(toll);
        matches!(self.entails(Path::default(), &[], goal), Answer::Valid(_))
    }

    pub(super) fn paid(&mut self, toll: &Toll) -> Prop {
        let zero = Linear::constant(0);
        match *toll {
            Toll::AtLeastZero(ref term) => self.logic.le(&zero, term),
            Toll::NotZero(ref term) => self.logic.ne(&zero, term),
            Toll::Is(obj, kinds, _) => self.may_be(obj, kinds),
            Toll::Truth(obj, true) => !self.may_be(obj, Kinds::FALSE),
            Toll::Truth(obj, false) => self.may_be(obj, Kinds::FALSE),
        }
    }

    /// The values that the terms measure.
    pub(super) fn measured_in(&self, terms: &[Linear]) -> Vec<(Obj, Measure)> {
        let vars = self.vars_behind(terms).into_iter();
        let plain = vars.filter(|var| !self.objects.ideals.contains_key(var));
        plain.filter_map(|var| self.objects.owners.get(&var).copied()).collect()
    }

    /// That the numbers in the terms are exact integers, and that their lists are lists.
    pub(super) fn exactness(&mut self, terms: &[Linear]) -> Prop {
        let measured = self.measured_in(terms);
        let fact = |(obj, measure): (Obj, Measure)| match measure {
            Measure::Number => self.may_be(obj, Kinds::DISCRETE),
            _ => self.may_be(obj, measure.applies_to()),
        };
        let facts: Vec<Prop> = measured.into_iter().map(fact).collect();
        self.logic.and(&facts)
    }

    /// Whether the tolls, if paid in exact integers, rule out `other` on the path.
    fn rule_out(&mut self, tolls: &[Toll], path: Path, other: Prop) -> bool {
        let mut given: Vec<Prop> = tolls.iter().map(|toll| self.paid(toll)).collect();
        given.push(self.exactness(&terms_of(tolls)));
        // As a goal, so that the solver looks at the facts that are connected to the tolls.
        given.push(other);
        let goal = !self.logic.and(&given);
        matches!(self.prove(path, &[], goal), Answer::Valid(_))
    }

    /// Conditions under which the test must go the fork's way.
    fn tolls(&mut self, fork: Fork, level: &Level, bound: &Linear) -> Option<Vec<Toll>> {
        let (taken, other) = (self.outcome(fork, true), self.outcome(fork, false));
        let terms = self.compared_by(fork, level);
        let mut tolls = Vec::new();
        let test = self.underlying(fork.test);
        tolls.extend(self.spell(test).map(|_| Toll::Truth(test, fork.is_then)));
        let subjects =
            if terms.is_empty() && tolls.is_empty() { std::slice::from_ref(bound) } else { &terms };
        tolls.extend(self.kinds_tested(fork, subjects));
        for term in &terms {
            let opposite = term.checked_scale(-1)?.checked_offset(-2)?;
            let falls = self.change(term, level)?.as_constant().is_some_and(|it| it < 0);
            let is_unequal = terms.contains(&opposite);
            let toll = match is_unequal && !falls {
                true => Toll::NotZero(term.checked_offset(1)?),
                false => Toll::AtLeastZero(term.clone()),
            };
            let mirror = [Toll::NotZero(opposite.checked_offset(1)?), Toll::AtLeastZero(opposite)];
            if is_unequal && falls {
                tolls.retain(|it| *it != mirror[0]);
            } else {
                let (exact, paid) = (self.exactness(std::slice::from_ref(term)), self.paid(&toll));
                let is_asked = self.entails(fork.tested, &[taken, exact], paid);
                if !matches!(is_asked, Answer::Valid(_))
                    || mirror.iter().any(|it| tolls.contains(it))
                {
                    continue;
                }
            }
            tolls.extend((!tolls.contains(&toll)).then_some(toll));
        }
        let is_possible = self.may_be_exact(fork.tested, taken, &terms_of(&tolls));
        (is_possible && self.rule_out(&tolls, fork.tested, other)).then_some(tolls)
    }

    /// Anything follows from the exactness of a flonum, or of a value that is measured both as a
    /// number and as a vector.
    pub(super) fn may_be_exact(&mut self, path: Path, given: Prop, terms: &[Linear]) -> bool {
        let exact = self.exactness(terms);
        exact == Prop::TRUE || self.is_reachable(path, &[given, exact])
    }

    /// What a test shows of the kinds of the named values in the terms.
    fn kinds_tested(&mut self, fork: Fork, terms: &[Linear]) -> Vec<Toll> {
        let taken = self.outcome(fork, true);
        let mut named = self.measured_in(terms);
        named.retain(|it| self.names_parameter(it.0));
        let test = |(obj, _): (Obj, Measure)| {
            let shown = KIND_TESTS.into_iter().find(|&(kinds, _)| {
                let is_so = !self.may_be(obj, !kinds);
                let mut follows =
                    |extra| matches!(self.entails(fork.tested, &[extra], is_so), Answer::Valid(_));
                follows(taken) && !follows(Prop::TRUE)
            });
            shown.map(|(kinds, predicate)| Toll::Is(obj, kinds, predicate))
        };
        named.into_iter().filter_map(test).collect()
    }

    /// Whether the loop goes on for as long as those of its tolls hold that, once false, stay so.
    fn goes_on(&mut self, level: &Level, tolls: &[Toll], counts: fn(Way) -> bool) -> bool {
        let mut lasting = tolls.to_vec();
        lasting.retain(|toll| {
            let change = toll.term().map(|term| self.change(term, level)?.as_constant());
            match (toll, change) {
                (Toll::AtLeastZero(_), Some(Some(change))) => change <= 0,
                (_, change) => matches!(change, None | Some(Some(0))),
            }
        });
        let came_back = self.came_back(level);
        let mut exits = level.exits.iter().filter(|exit| counts(exit.way));
        // A raise ends the run, wherever it is. A return after a recursive call ends nothing new.
        exits.all(|exit| {
            let is_return = matches!(exit.way, Way::To(_));
            self.rule_out(&lasting, exit.path, if is_return { !came_back } else { Prop::TRUE })
        })
    }

    fn came_back(&self, level: &Level) -> Prop {
        let Repeat::Loop(id) = level.repeat else { return Prop::FALSE };
        self.departures.circuit(id).map_or(Prop::FALSE, |circuit| circuit.came_back)
    }
}
