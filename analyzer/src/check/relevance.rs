//! Which code can bear on a run's targets. What cannot is not evaluated.

use super::closure::{Closure, ClosureId};
use super::expr::At;
use super::variables::{Binding, FrameId};
use super::{Around, Obj, Question, Run, Shape};
use crate::survey::{Site, Usage, parts};
use crate::types::Kinds;
use fencepost_expander::program::{ExprId, ExprKind, Item, ModuleId, VarId};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// A stretch of a module, and where its free variables are bound.
struct Code {
    module: ModuleId,
    extent: Range<u32>,
    frame: FrameId,
}

/// What is to become of code that turns out not to matter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// It is taken as unseen code, which may do anything with what it names.
    Unseen,
    /// It is left out. So it must not name a container that is followed.
    Dropped,
}

impl<'p> Run<'p> {
    /// Whether running the closure can leave an obligation or constrain an invariant.
    pub(super) fn matters(&self, closure: ClosureId) -> bool {
        match self.is_module_level(closure) {
            true => self.holds_landmark(&self.code_of(closure)),
            false => self.bears_on_targets(self.code_of(closure), Fate::Unseen),
        }
    }

    /// Whether calling the value can leave an obligation.
    pub(super) fn value_matters(&self, obj: Obj) -> bool {
        let mut closures = Vec::new();
        self.carries_target(obj, Fate::Unseen, &mut |closure| closures.push(closure))
            || closures.into_iter().any(|closure| self.matters(closure))
    }

    /// Whether evaluation may stop wherever no target lies ahead. The other questions are also
    /// about results, and triage reads how each turn of a loop ends.
    pub(super) fn may_stop_early(&self) -> bool {
        let repeats = |around| matches!(around, Around::Loop(_) | Around::Tabulation(_));
        matches!(self.request.question, Question::Bounds | Question::Declaration)
            && !self.request.audit
            && !self.request.guarding
            && !self.surroundings.of(self.calls.stack.within).any(repeats)
    }

    /// Whether nothing from this expression on can bear on a target.
    pub(super) fn is_needless(&self, expr: ExprId, at: At<'p>) -> bool {
        let site = at.site(expr);
        let is_compound = || {
            use ExprKind::{Apply, Block, If};
            matches!(self.survey.expr(site).kind, Apply { .. } | Block { .. } | If { .. })
        };
        at.last && is_compound() && self.can_drop(self.survey.extent(site), at)
    }

    /// The same, from these last items of a block on.
    pub(super) fn are_needless(&self, items: &[Item], result: ExprId, at: At<'p>) -> bool {
        let extent = |expr| self.survey.extent(at.site(expr));
        let start = || extent(items.first().map_or(result, |item| parts(item).1)).start;
        // A closure that has escaped is checked later, and would find the variable unbound.
        let is_awaited =
            |&var: &VarId| self.survey.binder(var).first_mention.is_some_and(|it| it < start());
        at.last
            && self.can_drop(start()..extent(result).end, at)
            && !items.iter().flat_map(|item| parts(item).0).any(is_awaited)
    }

    fn can_drop(&self, extent: Range<u32>, at: At<'p>) -> bool {
        !self.bears_on_targets(Code { module: at.module, extent, frame: at.frame }, Fate::Dropped)
    }

    fn code_of(&self, closure: ClosureId) -> Code {
        let Closure { site, frame, .. } = self.closures[closure];
        Code { module: site.module, extent: self.survey.extent(site), frame }
    }

    /// Where the targets are, and the names of the functions through which they are reached.
    pub(super) fn find_landmarks(&mut self) {
        let uses = self.request.through.iter().flat_map(|&it| self.survey.uses(it));
        let place = |site: &Site| (site.module, self.survey.extent(*site).start);
        self.landmarks = self.request.targets.iter().chain(uses).map(place).collect();
        self.landmarks.sort_unstable();
    }

    fn holds_landmark(&self, code: &Code) -> bool {
        let first = self.landmarks.partition_point(|&it| it < (code.module, code.extent.start));
        let inside =
            self.landmarks.get(first).is_some_and(|&it| it < (code.module, code.extent.end));
        (inside || self.request.audit) && !self.is_quiet(code.frame)
    }

    fn bears_on_targets(&self, code: Code, fate: Fate) -> bool {
        if self.holds_landmark(&code) {
            return true;
        }
        let (mut pending, mut seen): (SmallVec<[Code; 4]>, _) =
            (smallvec![code], FxHashSet::default());
        while let Some(code) = pending.pop() {
            if self.holds_landmark(&code) {
                return true;
            }
            let Code { module, extent, frame } = code;
            for mention in self.survey.outline(module).mentions_between(extent.clone()) {
                let binder = self.survey.binder(mention.var);
                let is_own = binder.position.is_some_and(|at| at > extent.start && at < extent.end);
                if binder.module_level || is_own {
                    continue;
                }
                let value = match self.binding(mention.var, frame) {
                    Some(Binding::Value(value) | Binding::Forward(value, ..)) => value,
                    Some(Binding::Cell(_)) if mention.usage == Usage::Assignment => return true,
                    _ => continue,
                };
                let mut found = |it| pending.extend(seen.insert(it).then(|| self.code_of(it)));
                if self.carries_target(value, fate, &mut found) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether the value is, or may be, a target. Reports each closure that it may be.
    fn carries_target(&self, obj: Obj, fate: Fate, found: &mut impl FnMut(ClosureId)) -> bool {
        let holders = match fate {
            Fate::Unseen => Kinds::PROCEDURE,
            Fate::Dropped => !(Kinds::NUMBER | Kinds::BOOLEAN),
        };
        if !self.kinds(obj).meets(holders) {
            return false;
        }
        let (mut pending, mut seen): (SmallVec<[Obj; 4]>, _) =
            (smallvec![obj], FxHashSet::default());
        while let Some(obj) = pending.pop() {
            match &self.objects[obj].shape {
                Shape::Closure(closure) => found(*closure),
                Shape::Exit(exit) if self.follows_exit(*exit) => return true,
                Shape::Primitive(_, _, Some(_)) | Shape::StructOperation(_, Some(_)) => {
                    return true;
                }
                Shape::Guarded { inner, .. } | Shape::View(inner) => pending.push(*inner),
                Shape::Join(_, parts) | Shape::Values(parts)
                    if self.kinds(obj).meets(holders) && seen.insert(obj) =>
                {
                    pending.extend(parts.iter().copied());
                }
                _ if fate == Fate::Dropped && self.family_of(obj).is_some() => return true,
                _ => {}
            }
        }
        false
    }
}
