//! The ways in which control may leave a loop. Only triage reads them: no proof rests on them.

use super::call::Arguments;
use super::{Obj, Path, Run, Shape};
use fencepost_theories::Prop;
use std::ops::Range;

/// A point from which control may not go on to the next expression.
#[derive(Clone, Copy)]
struct Departure {
    path: Path,
    /// The depth of the call that it goes to instead: 0 for a raise or an escape.
    depth: u32,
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
}

impl Departures {
    /// What is known at each point where a turn may be the last.
    pub fn exits(&self, circuit: &Circuit) -> Vec<Path> {
        let inside = self.all[circuit.departures.clone()].iter();
        inside.filter(|it| it.depth < circuit.depth).map(|it| it.path).collect()
    }

    fn circuit_mut(&mut self, invariant: usize) -> Option<&mut Circuit> {
        self.circuits.iter_mut().rev().find(|circuit| circuit.invariant == invariant)
    }
}

impl Run<'_> {
    pub(super) fn depart(&mut self, path: Path, depth: u32) {
        if !self.departures.circuits.is_empty() {
            self.departures.all.push(Departure { path, depth });
        }
    }

    /// A procedure that is not seen may be a continuation, or call one.
    pub(super) fn depart_through(&mut self, callee: Obj, arguments: &Arguments) {
        let is_closure = |value| matches!(self.objects[value].shape, Shape::Closure(_));
        let from_library =
            matches!(self.objects[callee].shape, Shape::Library(_) | Shape::Primitive(..));
        if !from_library || arguments.all().any(is_closure) {
            self.depart(self.state.path, 0);
        }
    }

    pub(super) fn begin_circuit(&mut self, invariant: usize) {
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
            self.depart(self.state.path, self.calls.stack.depth - 1);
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
