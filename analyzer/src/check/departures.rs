//! The ways in which control may leave a loop. Only triage reads them: no proof rests on them.

use super::{Around, Obj, Path, Run, Shape};
use crate::primitives::Primitive;
use crate::types::{Kinds, Signature};
use fencepost_expander::Symbol;
use fencepost_theories::Prop;
use std::ops::Range;

/// Library functions that are taken to return, whatever they are handed.
const RETURNING: [&str; 29] = [
    "display",
    "displayln",
    "write",
    "writeln",
    "print",
    "println",
    "printf",
    "fprintf",
    "eprintf",
    "newline",
    "format",
    "~a",
    "~s",
    "write-char",
    "write-byte",
    "write-string",
    "write-bytes",
    "hash-set",
    "hash-set!",
    "set-box!",
    "set-add",
    "set-add!",
    "string-join",
    "string-split",
    "string-trim",
    "flush-output",
    "pretty-print",
    "~v",
    "~r",
];

/// A point from which control may not go on to the next expression.
#[derive(Clone, Copy)]
pub struct Departure {
    pub path: Path,
    pub way: Way,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// To the call at this depth.
    To(u32),
    /// Through the continuation of a `let/ec`.
    Escape,
    Raise,
    /// Into code that is not seen, which may escape.
    Unseen,
    /// By dividing by this value.
    Dividing(Obj),
    /// By going this far down a list.
    Walking(Obj),
}

/// One evaluation of a loop's body.
pub struct Circuit {
    pub invariant: usize,
    /// The obligations that the body left.
    pub obligations: Range<usize>,
    /// Holds once a recursive call that is not a tail call has returned.
    pub came_back: Prop,
    depth: u32,
    departures: Range<usize>,
}

#[derive(Default)]
pub struct Departures {
    all: Vec<Departure>,
    pub circuits: Vec<Circuit>,
    /// Whether a loop has been met. Until then only a guard has a use for departures.
    pub(super) watched: bool,
}

impl Departures {
    /// Each point at which a turn may be the last.
    pub fn exits(&self, circuit: &Circuit) -> Vec<Departure> {
        let inside = self.all[circuit.departures.clone()].iter().copied();
        inside.filter(|it| !matches!(it.way, Way::To(depth) if depth >= circuit.depth)).collect()
    }

    /// The ways out of a function other than returning.
    pub fn jumps(&self, (start, end): (usize, usize)) -> Vec<Departure> {
        let inside = self.all[start..end].iter().copied();
        inside.filter(|it| !matches!(it.way, Way::To(_))).collect()
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    pub fn circuit(&self, invariant: usize) -> Option<&Circuit> {
        self.circuits.iter().rev().find(|circuit| circuit.invariant == invariant)
    }

    fn circuit_mut(&mut self, invariant: usize) -> Option<&mut Circuit> {
        self.circuits.iter_mut().rev().find(|circuit| circuit.invariant == invariant)
    }
}

impl Run<'_> {
    pub(super) fn depart(&mut self, path: Path, way: Way) {
        if self.departures.watched || self.request.guarding {
            self.departures.all.push(Departure { path, way });
        }
    }

    /// A procedure that is not seen may be a continuation, or call one.
    pub(super) fn depart_through(&mut self, callee: Obj) {
        if !matches!(self.objects[callee].shape, Shape::Library(name) if RETURNING.contains(&name.as_str()))
        {
            self.depart(self.state.path, Way::Unseen);
        }
    }

    /// A primitive may call what it is handed, unless it only stores or inspects it.
    pub(super) fn depart_through_primitive(
        &mut self,
        primitive: &Primitive,
        name: Symbol,
        values: &[Obj],
    ) {
        if !self.departures.watched || RETURNING.contains(&name.as_str()) {
            return;
        }
        match (name.as_str(), values) {
            ("/", &[.., divisor]) => self.depart(self.state.path, Way::Dividing(divisor)),
            ("list-ref" | "list-tail" | "take" | "drop", &[_, count]) => {
                self.depart(self.state.path, Way::Walking(count));
            }
            _ => {}
        }
        let takes_function =
            |case: &Signature| case.argument_types().any(|it| it.as_function().is_some());
        let higher_order =
            primitive.ty().as_function().is_none_or(|cases| cases.iter().any(takes_function));
        let is_procedure = |&value: &Obj| self.kinds(value) == Kinds::PROCEDURE;
        let only_stores =
            primitive.rule.is_some() && !higher_order && !values.iter().any(is_procedure);
        let may_be_handed = values.iter().any(|&it| self.kinds(it).meets(Kinds::PROCEDURE));
        let may_call = primitive.runs_code
            || higher_order
            || name.starts_with("#%") && !name.starts_with("#%check-")
            || values.iter().any(is_procedure);
        if !only_stores && may_call && may_be_handed {
            self.depart(self.state.path, Way::Unseen);
        }
    }

    pub(super) fn begin_circuit(&mut self, invariant: usize) {
        self.departures.watched = true;
        self.surround(Around::Loop(invariant));
        let (obligations, departures) = (self.obligations.len(), self.departures.all.len());
        self.departures.circuits.push(Circuit {
            invariant,
            obligations: obligations..obligations,
            came_back: Prop::FALSE,
            depth: self.calls.stack.depth,
            departures: departures..departures,
        });
    }

    pub(super) fn end_circuit(&mut self, invariant: usize, returns: bool) {
        if returns {
            self.depart(self.state.path, Way::To(self.calls.stack.depth - 1));
        }
        let (obligations, departures) = (self.obligations.len(), self.departures.all.len());
        if let Some(circuit) = self.departures.circuit_mut(invariant) {
            (circuit.obligations.end, circuit.departures.end) = (obligations, departures);
        }
    }

    pub(super) fn come_back(&mut self, invariant: usize) {
        let Some(circuit) = self.departures.circuit_mut(invariant) else { return };
        if circuit.came_back == Prop::FALSE {
            circuit.came_back = self.logic.flag();
        }
        let came_back = circuit.came_back;
        self.assume(came_back);
    }
}
