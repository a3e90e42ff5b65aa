//! One bound of an access, in the user's names.

use super::{Bound, Case, Note};
use crate::Reason;
use crate::check::{Bounds, Name, Obj, Path, Run, Source};
use crate::survey::Site;
use fencepost_expander::program::{ExprKind, Typing};
use fencepost_theories::{Answer, Linear, Prop};
use std::path::PathBuf;

impl Run<'_> {
    pub(super) fn case(&mut self, path: Path, bounds: &Bounds, caller: Option<String>) -> Case {
        let (well_formed, [lower, upper]) = (self.well_formed(bounds), self.limits(bounds));
        let terms = [self.number(bounds.index), self.length(bounds.container)];
        let index = self.variable_name(bounds.index).or_else(|| self.in_words(&terms[0]));
        let index = index.unwrap_or_else(|| "index".into());
        let length = self.length_in_words(bounds.container).or_else(|| self.in_words(&terms[1]));
        let length = length.unwrap_or_else(|| "length".into());
        let weaker = [
            (self.logic.le(&Linear::constant(-1), &terms[0]), format!("(<= -1 {index})")),
            (self.logic.le(&terms[0], &terms[1]), format!("(<= {index} {length})")),
        ];
        let mut bounds = [
            self.bound(path, well_formed, lower, format!("(<= 0 {index})"), &terms[..1]),
            self.bound(path, well_formed, upper, format!("(< {index} {length})"), &terms),
        ];
        // Any length is at least 0, which says nothing of where a bound on index 0 was lost.
        let is_telling = terms[0].as_constant().is_none();
        for (bound, weaker) in bounds.iter_mut().zip(weaker).filter(|it| !it.0.holds && is_telling)
        {
            let mut notes = self.near_thing(path, well_formed, weaker);
            if !notes.is_empty() {
                notes.sort();
                notes.dedup();
                bound.notes = notes;
            }
        }
        let mut facts: Vec<Prop> = self.known_at(path).into_iter().map(|it| it.0).collect();
        facts.push(well_formed);
        let goal = self.logic.and(&[lower, upper]);
        Case { caller, bounds, smtlib: self.logic.smtlib(&facts, goal) }
    }

    fn bound(
        &mut self,
        path: Path,
        given: Prop,
        limit: Prop,
        goal: String,
        terms: &[Linear],
    ) -> Bound {
        let holds = matches!(self.prove(path, &[given], limit), Answer::Valid(_));
        let mut notes = match holds {
            true => self.facts_used(path, given, limit),
            false => self.losses(terms),
        };
        notes.sort();
        notes.dedup();
        Bound { goal, holds, is_refuted: false, notes }
    }

    /// The facts on a path, and the invariants found so far.
    fn known_at(&mut self, path: Path) -> Vec<(Prop, Source)> {
        let mut facts = self.sources_of(path);
        facts.extend(self.invariant_facts(path));
        facts.retain(|fact| fact.0 != Prop::TRUE);
        facts
    }

    fn facts_used(&mut self, path: Path, given: Prop, goal: Prop) -> Vec<Note> {
        let known = self.known_at(path);
        let used = self.core(known, given, goal).into_iter();
        let note = |(fact, source): (String, Source)| {
            let why = match source.reason {
                Reason::Guard => "by a test",
                Reason::Type => "by a type",
                Reason::Contract => "by a contract",
                Reason::Declared => "by a declaration",
                Reason::PriorCheck => "since a checked access returned",
                Reason::LoopInvariant => "on every turn of a loop",
                Reason::Summary => "in a function that was called",
                Reason::Assignments => "after every assignment",
                Reason::StructInvariant => "of every instance of the struct",
                _ => &self.meaning_at(source.site),
            };
            Note { place: self.line_of(source.site), text: format!("{fact}, {why}") }
        };
        used.map(note).collect()
    }

    /// Why a fact that is credited to nothing in particular is known at an expression. What the
    /// arms of an `and` or an `or` knew is kept at its test.
    fn meaning_at(&self, site: Option<Site>) -> String {
        let Some(site) = site else { return "by the way it is computed".into() };
        let called = match self.survey.expr(site).kind {
            ExprKind::If { .. } | ExprKind::Block { .. } => return "by a test".into(),
            ExprKind::Apply { operator, .. } => {
                match self.survey.expr(Site { expr: operator, ..site }).kind {
                    ExprKind::Library(name, _) => Some(name.as_str()),
                    _ => None,
                }
            }
            _ => None,
        };
        match (called, self.survey.program.module(site.module).typing) {
            (Some(name), _) if name.ends_with(['<', '=', '>', '?']) || name == "not" => "by a test",
            (Some(name), _) if name.starts_with("#%") => "since the loop accepted its sequence",
            (Some(name), _) => return format!("since `{name}` returned"),
            (None, Typing::Typed) => "by a type",
            (None, _) => "by the way it is computed",
        }
        .into()
    }

    /// What is known of a bound that is missing by just one.
    fn near_thing(
        &mut self,
        path: Path,
        given: Prop,
        (weaker, words): (Prop, String),
    ) -> Vec<Note> {
        if !matches!(self.prove(path, &[given], weaker), Answer::Valid(_)) {
            return Vec::new();
        }
        let mut notes = vec![Note { place: None, text: format!("only {words} holds") }];
        notes.extend(self.facts_used(path, given, weaker));
        notes
    }

    /// Where each value that the terms depend on came from.
    fn losses(&self, terms: &[Linear]) -> Vec<Note> {
        let owners =
            self.vars_behind(terms).into_iter().filter_map(|it| self.objects.owners.get(&it));
        owners.filter_map(|owner| self.loss(owner.0)).collect()
    }

    fn loss(&self, obj: Obj) -> Option<Note> {
        let object = &self.objects[obj];
        let how = match (object.name, object.blame) {
            (Some(Name::Parameter(_)), _) => "is a parameter, so it is up to the callers",
            (_, Reason::NoInvariant) => "changes from turn to turn of a loop",
            (_, Reason::NotInteger) => "comes from inexact or fractional arithmetic",
            (_, Reason::Wraparound) => "comes from an unchecked operation that may overflow",
            (_, Reason::StructField) => "is a field of a struct",
            (_, Reason::UnknownFunction) => "comes from a function that says nothing of it",
            (_, Reason::StoredValue) => "was read from a vector, list, box or table",
            (_, Reason::MutableField) => "was read from a mutable field, which may have changed",
            (_, Reason::MutableVariable) => "was read from a variable that is assigned",
            (_, Reason::MacroArgument) => "is an argument of a macro whose uses are not all seen",
            (_, Reason::UnknownMacro | Reason::MissingImport) => {
                "comes from a form that is not expanded"
            }
            _ => return None,
        };
        let subject = self.value_in_words(obj).map_or("a value".into(), |it| format!("`{it}`"));
        Some(Note { place: self.line_of(object.site), text: format!("{subject} {how}") })
    }

    fn line_of(&self, site: Option<Site>) -> Option<(PathBuf, u32)> {
        let span = self.survey.expr(site?).span;
        let file = self.survey.program.file(span);
        Some((file.path.clone(), file.position(span.start).line))
    }
}
