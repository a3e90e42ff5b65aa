//! The few facts that a proof needs: every fact, and every part of one, is dropped in turn, and
//! stays dropped if the goal still follows.

use crate::check::{Run, Source};
use fencepost_theories::{Answer, Linear, Options, Prop, Structure, Var};
use std::ops::Range;

/// Propositions share their parts, so one taken apart in full may be exponentially large.
const MOST_PARTS: usize = 1500;

struct Part {
    prop: Prop,
    /// Empty for one that is not taken apart.
    children: Vec<usize>,
    dropped: bool,
    /// Whether it is a comparison that can never hold, as that a length is negative.
    impossible: bool,
}

impl Run<'_> {
    /// Each comparison that is needed, as Racket. What is needed only of kinds is left out.
    pub(super) fn core(
        &mut self,
        mut facts: Vec<(Prop, Source)>,
        given: Prop,
        goal: Prop,
    ) -> Vec<(String, Source)> {
        // Runs of facts go at once, the latest first, since a long body has hundreds to spare.
        let mut pending = vec![Range { start: 0, end: facts.len() }];
        while let Some(Range { start, end }) = pending.pop() {
            let others = facts[..start].iter().chain(&facts[end..]);
            if self.suffice(others.map(|fact| fact.0).collect(), given, goal) {
                facts.drain(start..end);
            } else if end - start > 1 {
                pending.extend([start..start.midpoint(end), start.midpoint(end)..end]);
            }
        }
        let part = |prop| Part { prop, children: Vec::new(), dropped: false, impossible: false };
        let mut parts: Vec<Part> = facts.iter().map(|fact| part(fact.0)).collect();
        let mut next = 0;
        while next < parts.len() && parts.len() < MOST_PARTS {
            if let Structure::All(inner) | Structure::Any(inner) =
                self.logic.structure(parts[next].prop)
            {
                parts[next].children = (parts.len()..parts.len() + inner.len()).collect();
                parts.extend(inner.into_iter().map(part));
            }
            next += 1;
        }
        // Those that have no words go first, so that the proof is told with those that have.
        let mut order: Vec<usize> = (facts.len()..parts.len()).collect();
        order.sort_by_cached_key(|&index| {
            let words = self.comparison_in_words(parts[index].prop).map(|it| it.len());
            (parts[index].children.is_empty(), words.is_some(), std::cmp::Reverse(words))
        });
        for index in order {
            parts[index].dropped = true;
            let weakened = (0..facts.len()).map(|root| self.weakened(&parts, root)).collect();
            parts[index].dropped = self.suffice(weakened, given, goal);
        }
        for part in parts.iter_mut().filter(|it| !it.dropped && it.children.is_empty()) {
            part.impossible = self.suffice(Vec::new(), Prop::TRUE, !part.prop);
        }
        self.leave_out_turns(&mut parts, facts.len());
        let told = facts.iter().enumerate().map(|(root, fact)| (self.told(&parts, root), fact.1));
        told.flat_map(|(words, source)| words.into_iter().map(move |it| (it, source))).collect()
    }

    /// A count of turns that only says that a counter has moved one way is told without it:
    /// `lo + turns ≤ k` and `0 ≤ turns` become `lo ≤ k`.
    fn leave_out_turns(&mut self, parts: &mut [Part], roots: usize) {
        let (mut pending, mut kept) = (Vec::from_iter(0..roots), Vec::new());
        while let Some(index) = pending.pop() {
            let part = &parts[index];
            match self.logic.structure(part.prop) {
                _ if part.dropped => {}
                Structure::NotNegative { term, strict } => kept.push((index, term, strict)),
                _ => pending.extend(&part.children),
            }
        }
        let is_count = |&var: &Var| self.invariants.iter().any(|it| it.counts_turns_by(var));
        let mut counts: Vec<Var> =
            kept.iter().flat_map(|it| it.1.vars()).filter(is_count).collect();
        counts.retain(|&var| {
            kept.iter().all(|it| it.1.coefficient(var) <= 0 || it.1.as_var() == Some(var))
        });
        let zero = Linear::constant(0);
        for (index, term, strict) in
            kept.iter().filter(|it| it.1.vars().any(|var| counts.contains(&var)))
        {
            let Some(rest) = term.substitute(|var| counts.contains(&var).then(|| zero.clone()))
            else {
                continue;
            };
            parts[*index].prop =
                if *strict { self.logic.lt(&zero, &rest) } else { self.logic.le(&zero, &rest) };
        }
    }

    fn suffice(&mut self, mut facts: Vec<Prop>, given: Prop, goal: Prop) -> bool {
        facts.push(given);
        matches!(self.logic.prove(&facts, goal, Options::default()), Answer::Valid(_))
    }

    fn weakened(&mut self, parts: &[Part], index: usize) -> Prop {
        let part = &parts[index];
        if part.dropped || part.children.is_empty() {
            return if part.dropped { Prop::TRUE } else { part.prop };
        }
        let inner: Vec<Prop> = part.children.iter().map(|&it| self.weakened(parts, it)).collect();
        match self.logic.structure(part.prop) {
            Structure::Any(_) => self.logic.or(&inner),
            _ => self.logic.and(&inner),
        }
    }

    fn comparison_in_words(&self, prop: Prop) -> Option<String> {
        let Structure::NotNegative { term, strict } = self.logic.structure(prop) else {
            return None;
        };
        self.inequality_in_words(&term, strict)
    }

    /// The conjuncts of what is left of a part.
    fn told(&self, parts: &[Part], index: usize) -> Vec<String> {
        let part = &parts[index];
        let inner = part.children.iter().map(|&child| self.told(parts, child));
        match self.logic.structure(part.prop) {
            _ if part.dropped || part.impossible => Vec::new(),
            Structure::All(_) => inner.flatten().collect(),
            Structure::Any(_) => {
                let mut cases: Vec<Vec<String>> = inner.filter(|it| !it.is_empty()).collect();
                cases.dedup();
                if cases.len() <= 1 {
                    return cases.concat();
                }
                let case = |it: &Vec<String>| match &it[..] {
                    [only] => only.clone(),
                    _ => format!("(and {})", it.join(" ")),
                };
                vec![format!("(or {})", cases.iter().map(case).collect::<Vec<_>>().join(" "))]
            }
            Structure::NotNegative { .. } => {
                let unnamed = || "a bound on a value that has no name".to_owned();
                vec![self.comparison_in_words(part.prop).unwrap_or_else(unnamed)]
            }
            Structure::Other => Vec::new(),
        }
    }
}
