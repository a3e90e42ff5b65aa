//! Matches what an ellipsis follows, and gathers its attributes.

use super::super::pattern::{Alternative, Attribute};
use super::{Env, Goal, Goals, Matcher, Outcome, UNSUPPORTED, Value};

#[derive(Clone, Copy)]
pub(super) struct Repetition<'a> {
    alternatives: &'a [Alternative<'a>],
    env: Env<'a>,
    latest: Option<&'a Turn<'a>>,
}

struct Turn<'a> {
    alternative: usize,
    env: Env<'a>,
    previous: Option<&'a Turn<'a>>,
}

impl<'a> Repetition<'a> {
    /// The bindings of each match of an alternative, latest first.
    fn turns(self, alternative: usize) -> impl Iterator<Item = Env<'a>> {
        let all = std::iter::successors(self.latest, |turn| turn.previous);
        all.filter(move |turn| turn.alternative == alternative).map(|turn| turn.env)
    }
}

impl<'a> Matcher<'_, 'a> {
    pub(super) fn start_repeating(&mut self, alternatives: &'a [Alternative<'a>]) {
        self.repeat(Repetition { alternatives, env: self.state.env, latest: None });
    }

    /// `alternative` has matched, from a position with `remaining` terms left.
    pub(super) fn count_turn(
        &mut self,
        repetition: Repetition<'a>,
        alternative: usize,
        remaining: usize,
    ) -> Outcome<()> {
        if self.state.cursor.items.len() == remaining {
            return Err(UNSUPPORTED);
        }
        let is_single = repetition.alternatives[alternative].is_single;
        if !is_single || repetition.turns(alternative).next().is_none() {
            let turn = Turn { alternative, env: self.state.env, previous: repetition.latest };
            self.repeat(Repetition { latest: Some(self.machine.alloc(turn)), ..repetition });
        }
        Ok(())
    }

    /// Offers one more match of each alternative, and then stopping.
    fn repeat(&mut self, repetition: Repetition<'a>) {
        self.state.env = repetition.env;
        self.offer(&[Goal::StopRepeating(repetition)]);
        let remaining = self.state.cursor.items.len();
        if remaining == 0 {
            return;
        }
        for (alternative, choice) in repetition.alternatives.iter().enumerate().rev() {
            let repeated = Goal::Repeated { repetition, alternative, remaining };
            self.offer(&[Goal::Match(std::slice::from_ref(&choice.pattern)), repeated]);
        }
    }

    pub(super) fn stop_repeating(&mut self, repetition: Repetition<'a>) -> Outcome<bool> {
        // Spares gathering attributes at each step back from a list that cannot end here.
        if matches!(self.state.goals, Some(Goals(Goal::Leave(_), _)))
            && !self.state.cursor.items.is_empty()
        {
            return Ok(false);
        }
        for (index, alternative) in repetition.alternatives.iter().enumerate().rev() {
            let turns: Vec<Env> = repetition.turns(index).collect();
            self.machine.fuel.burn(turns.len())?;
            if turns.len() < alternative.least {
                return Ok(false);
            }
            if turns.is_empty() {
                self.push_match(&alternative.defaults);
            }
            for Attribute { id, depth } in alternative.pattern.attributes() {
                let values =
                    turns.iter().rev().map(|&turn| self.machine.local(turn, id)?.value.get());
                let values = values.collect::<Option<Vec<_>>>().ok_or(UNSUPPORTED)?;
                if alternative.is_single {
                    let value = values.first().copied().unwrap_or(Value::Boolean(false));
                    self.bind(Attribute { id, depth }, value);
                } else {
                    let list = self.machine.list(&values)?;
                    self.bind(Attribute { id, depth: depth + 1 }, list);
                }
            }
        }
        Ok(true)
    }
}
