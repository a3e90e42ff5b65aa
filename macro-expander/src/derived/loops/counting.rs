//! The sequences that count: ranges, and the positions of vectors, strings and their kin.

use super::sequence::{Sequences, integer, is_boolean};
use crate::derived::annotation::Binder;
use crate::derived::conditional::first_true;
use crate::program::{Origin, Provenance};
use crate::quasi::form;
use crate::syntax::Syntax;
use std::slice;

/// The primitives with which `in-vector` or one of its kin walks its container.
pub struct Container {
    length: &'static str,
    access: &'static str,
}

pub fn container(sequence_name: &str) -> Option<Container> {
    let (length, access) = match sequence_name {
        "in-vector" => ("vector-length", "unsafe-vector-ref"),
        "in-string" => ("string-length", "string-ref"),
        "in-bytes" => ("bytes-length", "unsafe-bytes-ref"),
        "in-flvector" => ("flvector-length", "unsafe-flvector-ref"),
        "in-fxvector" => ("fxvector-length", "unsafe-fxvector-ref"),
        "in-extflvector" => ("extflvector-length", "unsafe-extflvector-ref"),
        _ => return None,
    };
    Some(Container { length, access })
}

/// The name of an access that the sequence or comprehension named at `source` makes.
pub fn generated_access(name: &str, source: &Syntax) -> Syntax {
    let provenance = Provenance { origin: Origin::Sequence, via: None };
    Syntax::library(name, source.span()).with_provenance(provenance)
}

impl Sequences<'_, '_> {
    /// An expression that may stand in several places. Racket evaluates a step again on each turn,
    /// so `(for ([i (in-range 0 9 k)]) (set! k -1))` tests `(> i 9)` on its second.
    fn repeatable(&mut self, step: Option<&Syntax>) -> Syntax {
        let Some(step) = step else { return self.u.integer(1) };
        if self.is_arithmetic(step) {
            return step.clone();
        }
        let thunk = self.u.temporary("step");
        self.iteration.step_thunks.push(form![self.u.span; thunk ("lambda" () step)]);
        form![self.u.span; thunk]
    }

    fn is_arithmetic(&mut self, expression: &Syntax) -> bool {
        let parts = expression.items().unwrap_or_default();
        let Some((operator, operands)) = parts.split_first() else {
            return self.u.is_atom(expression);
        };
        matches!(
            self.u.library_name(operator),
            Some("+" | "-" | "*" | "/" | "add1" | "sub1" | "min" | "max" | "abs" | "vector-length")
        ) && operands.iter().all(|operand| self.is_arithmetic(operand))
    }

    /// The guard for a position that moves towards `end`, by the sign of `step`.
    fn approach(&mut self, position: &Syntax, end: &Syntax, step: &Syntax, [up, down]: [&str; 2]) {
        let span = self.u.span;
        let (rising, falling) = (form![span; up position end], form![span; down position end]);
        self.iteration.position_guards.push(match integer(step) {
            Some(0..) => rising,
            Some(_) => falling,
            None => form![span; "if" (">=" step 0) rising falling],
        });
    }

    pub(super) fn range(
        &mut self,
        binder: &Binder,
        start: &Syntax,
        end: &Syntax,
        step: Option<&Syntax>,
        comparisons: [&str; 2],
    ) {
        let step = self.repeatable(step);
        let operands = [start, end, &step].map(|operand| self.evaluated(operand));
        let unchecked: Vec<_> = operands.iter().filter(|it| it.is_identifier()).collect();
        if !unchecked.is_empty() {
            self.iteration.checks.push(form![self.u.span; "#%check-real" unchecked]);
        }
        let [start, end, increment] = operands;
        let position = self.counter(&start, &increment);
        self.approach(&position, &end, &step, comparisons);
        self.bind(slice::from_ref(binder), &position);
    }

    pub(super) fn naturals(&mut self, binder: &Binder, start: Option<&Syntax>) {
        let start = start.map(|start| self.evaluated(start)).unwrap_or_else(|| self.u.integer(0));
        if !matches!(integer(&start), Some(0..)) {
            self.iteration.checks.push(form![self.u.span; "#%check-natural" start]);
        }
        let position = self.counter(&start, &self.u.integer(1));
        self.bind(slice::from_ref(binder), &position);
    }

    pub(super) fn indexed(
        &mut self,
        container: &Container,
        binder: &Binder,
        head: &Syntax,
        whole: &Syntax,
        bounds: &[Syntax],
    ) {
        let span = self.u.span;
        let whole = self.evaluated(whole);
        let length = form![span; {container.length} whole];
        let position = match bounds {
            [] => {
                let position = self.counter(&self.u.integer(0), &self.u.integer(1));
                self.iteration.position_guards.push(form![span; "<" position length]);
                position
            }
            [start, rest @ ..] => self.slice_position(&length, start, rest.first(), rest.get(1)),
        };
        let element = form![span; {generated_access(container.access, head)} whole position];
        self.bind(slice::from_ref(binder), &element);
    }

    fn slice_position(
        &mut self,
        length: &Syntax,
        start: &Syntax,
        stop: Option<&Syntax>,
        step: Option<&Syntax>,
    ) -> Syntax {
        let span = self.u.span;
        let start = self.evaluated(start);
        let stop = match stop.filter(|stop| !is_boolean(stop, false)) {
            None => length.clone(),
            Some(stop) => {
                let (given, stop) = (self.evaluated(stop), self.u.temporary("stop"));
                let value = first_true(self.u, &given, length);
                self.iteration.checks.push(form![span; "define-values" (stop) value]);
                stop
            }
        };
        let step = self.repeatable(step);
        let first_step = self.evaluated(&step);
        self.iteration.checks.push(self.u.require(&[
            form![span; "exact-nonnegative-integer?" start],
            form![span; "exact-integer?" stop],
            form![span; "exact-integer?" first_step],
            form![span; "if" ("<" start length) true ("=" length start stop)],
            form![span; "<=" {-1} stop length],
            form![span; "not" ("=" first_step 0)],
            form![span; "if" (">" first_step 0) ("<=" start stop) (">=" start stop)],
        ]));
        self.iteration.has_user_step |= integer(&step).is_none();
        let position = self.counter(&start, &step);
        self.approach(&position, &stop, &first_step, ["<", ">"]);
        position
    }
}
