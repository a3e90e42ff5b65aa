//! A test at a function's entry under which an access is proved, and which only calls that would
//! have failed there do not pass. It asks for each missing bound on the turn that is worst for it,
//! unless the call does not get that far.

use super::nest::Repeat;
use super::passage::Toll;
use super::{Context, Placement, Wording};
use crate::Reason;
use crate::check::{Departure, Fork, Measure, Name, Obj, Path, Run, Way};
use crate::types::Kinds;
use fencepost_expander::program::Typing;
use fencepost_theories::{Answer, Linear, Prop, Var};

/// One of the `excuses` must hold, or else all the `conditions`. Each is Racket.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Proviso {
    /// In the order in which the function would have found them out.
    pub excuses: Vec<String>,
    pub conditions: Vec<String>,
}

/// If the tolls are paid, the access is made, and fails unless the term is at least zero.
struct Need {
    tolls: Vec<Toll>,
    term: Linear,
}

/// How needs are written so that they hold of inexact numbers too.
struct Form {
    /// The numbers that are required to be exact integers.
    integers: Vec<Obj>,
    /// A number that takes no part in arithmetic, so that nothing rounds it.
    alone: Option<Var>,
}

impl Run<'_> {
    pub(super) fn guard(&mut self, contexts: &[Context]) -> Option<Placement> {
        let (mut needs, mut lambda) = (Vec::new(), None);
        for &context in contexts {
            let mut levels = self.nest(context);
            let exits = levels.last()?.exits.clone();
            for level in &mut levels {
                level.forks.retain(|&fork| !self.raises_otherwise(fork, &exits));
            }
            let outermost = levels.last()?;
            let Repeat::Once(Some(entry)) = outermost.repeat else { return None };
            let escapes = outermost.exits.iter().any(|exit| exit.way == Way::Escape);
            if escapes || context.bounds.attempted || *lambda.get_or_insert(entry) != entry {
                return None;
            }
            for term in self.missing_terms(context)? {
                let turns = self.worst_turns(&term, &levels);
                (turns.len() + 1 == levels.len()).then_some(())?;
                // A call that raises was not a good one.
                let returns = |way| matches!(way, Way::To(_) | Way::Escape);
                let worst = turns.last().map_or(term, |turn| turn.term.clone());
                match worst.as_constant() {
                    Some(0..) => continue,
                    Some(_) => return None,
                    None => {}
                }
                let tolls = self.passage(&levels, &turns, &worst, returns)?;
                needs.push(Need { tolls: self.telling(tolls, &worst), term: worst });
            }
        }
        let terms =
            needs.iter().flat_map(|it| it.tolls.iter().filter_map(Toll::term).chain([&it.term]));
        let terms: Vec<Linear> = terms.cloned().collect();
        let mut named = self.measured_in(&terms);
        self.tell_characters(&named, contexts)?;
        let form = self.form_for(&needs, &terms, contexts)?;
        let typed = self.survey.program.module(lambda?.module).typing != Typing::Untyped;
        if typed && !named.iter().all(|&(obj, measure)| self.is_typed_for(obj, measure)) {
            return None;
        }
        let provisos = needs.iter().map(|need| self.proviso(need, &form));
        let provisos = provisos.collect::<Option<_>>()?;
        named.extend(needs.iter().flat_map(|need| &need.tolls).filter_map(|toll| match *toll {
            Toll::Truth(obj, _) => Some((obj, Measure::Number)),
            _ => None,
        }));
        self.placed_on(lambda?, &named, contexts, Wording::Guard(provisos))
    }

    /// Whether the other arm goes straight to a raise, so that no good call takes it.
    fn raises_otherwise(&mut self, fork: Fork, exits: &[Departure]) -> bool {
        let other = self.outcome(fork, false);
        let other = self.credited(Reason::Guard, other);
        exits.iter().filter(|exit| exit.way == Way::Raise).any(|exit| {
            let steps = self.steps_since(fork.tested, exit.path);
            let mut tests = steps.iter().filter(|step| step.2.reason == Reason::Guard);
            tests.next().is_some_and(|newest| (newest.0, newest.1) == (other, fork.tested))
        })
    }

    /// A way to write the needs that proves the access. What the index is computed from may be
    /// required to be exact. A loop's bound may not, since `(in-range 3.0)` gives good indices.
    fn form_for(&mut self, needs: &[Need], terms: &[Linear], contexts: &[Context]) -> Option<Form> {
        let facts =
            |run: &mut Self, form: &Form| Vec::from_iter(needs.iter().map(|it| run.met(it, form)));
        let integers = self.integers_needed(terms, contexts, |run, integers| {
            Some(facts(run, &Form { integers: integers.to_vec(), alone: None }))
        })?;
        let indices = Vec::from_iter(contexts.iter().map(|it| self.number(it.bounds.index)));
        let operands = self.measured_in(&indices);
        let (integers, bounds): (Vec<Obj>, Vec<Obj>) =
            integers.into_iter().partition(|&obj| operands.contains(&(obj, Measure::Number)));
        let Some(&bound) = bounds.first() else { return Some(Form { integers, alone: None }) };
        let form = Form { integers, alone: self.number(bound).as_var() };
        let facts = facts(self, &form);
        self.suffices(&facts, contexts, true).then_some(form)
    }

    /// Without the tolls that the earlier ones imply, or whose failure would meet the bound anyway.
    fn telling(&mut self, tolls: Vec<Toll>, term: &Linear) -> Vec<Toll> {
        let met = self.logic.le(&Linear::constant(0), term);
        let (mut kept, mut given) = (Vec::new(), Vec::new());
        for toll in tolls {
            let paid = self.paid(&toll);
            let is_idle = toll.term().is_some_and(|asked| {
                given.push(self.exactness(&[asked.clone(), term.clone()]));
                let goal = self.logic.or(&[paid, met]);
                matches!(self.entails(Path::default(), &given, goal), Answer::Valid(_))
            });
            given.push(paid);
            kept.extend((!is_idle).then_some(toll));
        }
        kept
    }

    /// The opposite of a toll, as it is written.
    fn excuse(&mut self, toll: &Toll, form: &Form) -> Prop {
        match toll {
            Toll::AtLeastZero(term) => {
                opposite(term).map_or(Prop::FALSE, |it| self.as_written(&it, form.alone))
            }
            _ => !self.paid(toll),
        }
    }

    fn met(&mut self, need: &Need, form: &Form) -> Prop {
        let mut conditions = vec![self.as_written(&need.term, form.alone)];
        conditions.extend(form.integers.iter().map(|&obj| self.may_be(obj, Kinds::INTEGER)));
        let mut cases: Vec<Prop> = need.tolls.iter().map(|toll| self.excuse(toll, form)).collect();
        cases.push(self.logic.and(&conditions));
        self.logic.or(&cases)
    }

    fn proviso(&self, need: &Need, form: &Form) -> Option<Proviso> {
        let excuse = |toll: &Toll| match *toll {
            Toll::AtLeastZero(ref term) => self.spell_inequality(&opposite(term)?, form.alone),
            Toll::NotZero(ref term) => self.spell_equation(term),
            Toll::Is(obj, _, test) => Some(format!("(not ({test} {}))", self.spell(obj)?)),
            Toll::Truth(obj, true) => Some(format!("(not {})", self.spell(obj)?)),
            Toll::Truth(obj, false) => self.spell(obj),
        };
        let mut conditions = self.spell_conditions(&[], &form.integers)?;
        conditions.push(self.spell_inequality(&need.term, form.alone)?);
        Some(Proviso { excuses: need.tolls.iter().map(excuse).collect::<Option<_>>()?, conditions })
    }

    /// Whether Typed Racket would let the entry of the function measure it.
    fn is_typed_for(&self, obj: Obj, measure: Measure) -> bool {
        let kinds = self.kinds(obj);
        let whole_is_typed = match self.objects[obj].name {
            Some(Name::Part(whole, _)) => self.kinds(whole).within(Kinds::INSTANCE),
            _ => true,
        };
        whole_is_typed
            && match measure {
                Measure::Number => kinds.within(Kinds::REAL) || kinds == Kinds::CHAR,
                Measure::Length => kinds.is_single(),
                Measure::Count => kinds.within(Kinds::LIST),
            }
    }
}

/// A term that is at least zero exactly when an integer term is not.
fn opposite(term: &Linear) -> Option<Linear> {
    term.checked_scale(-1)?.checked_offset(-1)
}
