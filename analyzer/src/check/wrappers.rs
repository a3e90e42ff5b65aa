//! Chaperones and impersonators. Using a wrapped vector, box or struct runs its handlers.

use super::{Obj, Run, Shape};
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::ExprKind;
use fencepost_theories::Prop;

/// What these return is new, so it is mutable and has no wrapper.
const MAKERS: [&str; 20] = [
    "vector",
    "make-vector",
    "build-vector",
    "list->vector",
    "vector-copy",
    "bytes",
    "make-bytes",
    "bytes-copy",
    "list->bytes",
    "subbytes",
    "bytes-append",
    "vector-append",
    "vector-map",
    "string",
    "make-string",
    "build-string",
    "string-copy",
    "list->string",
    "substring",
    "string-append",
];

const DEEPEST_JOIN: u32 = 3;

impl Run<'_> {
    pub(super) fn is_newly_made(&self, value: Obj) -> bool {
        self.maker(value).is_some_and(|name| MAKERS.contains(&name))
    }

    fn maker(&self, value: Obj) -> Option<&'static str> {
        let site = self.objects[self.underlying(value)].site?;
        let ExprKind::Apply { operator, .. } = self.survey.expr(site).kind else { return None };
        match self.survey.expr(Site { expr: operator, ..site }).kind {
            ExprKind::Library(name, _) => Some(name.as_str()),
            _ => None,
        }
    }

    fn may_be_wrapped(&self, value: Obj, depth: u32) -> bool {
        match &self.objects[self.underlying(value)].shape {
            _ if !self.kinds(value).meets(Kinds::VECTOR | Kinds::INSTANCE) => false,
            Shape::Literal(_) | Shape::Instance(_) => false,
            Shape::Join(_, arms) if depth > 0 => {
                arms.iter().any(|&arm| self.may_be_wrapped(arm, depth - 1))
            }
            _ => !self.is_newly_made(value) && self.maker(value) != Some("box"),
        }
    }

    /// Holds if the value has a wrapper.
    pub(super) fn is_wrapped(&mut self, value: Obj) -> Prop {
        if !self.may_be_wrapped(value, DEEPEST_JOIN) {
            return Prop::FALSE;
        }
        let value = self.underlying(value);
        *self.objects[value].wrapped.get_or_insert_with(|| self.logic.flag())
    }

    /// A handler is unknown code, so it may return twice:
    ///
    /// ```racket
    /// (define i 0) (unbox wrapped) (vector-ref one-slot i) (set! i 9)
    /// ```
    pub(super) fn run_handlers(&mut self, values: &[Obj]) {
        let follows_any = !self.state.cells.is_empty() || !self.contents.families.is_empty();
        for &value in values {
            if follows_any && !self.is_bare(value) {
                self.state.cells.clear();
                self.disturb_unless_bare(value);
            }
        }
    }

    pub(super) fn is_bare(&self, value: Obj) -> bool {
        !self.may_be_wrapped(value, DEEPEST_JOIN)
    }
}
