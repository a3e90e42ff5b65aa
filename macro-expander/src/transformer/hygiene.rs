//! Whether a transformer that cannot be run might make up identifiers.

use super::Transformer;
use crate::context::{Context, Meaning, Phase};
use crate::syntax::Syntax;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Which identifiers, beyond those in its input and templates, a transformer may produce.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hygiene {
    Kept,
    /// Any name in the context of its input.
    BrokenAtUse,
    /// Any name in the context of its definition, too.
    BrokenAtDefinition,
}

/// Reads `source` and every compile-time definition that it reaches.
pub fn hygiene(cx: &mut dyn Context, source: &Syntax) -> Hygiene {
    let mut worst = Hygiene::Kept;
    let mut seen = FxHashSet::<*const Transformer>::default();
    let mut pending = vec![source.clone()];
    while let Some(code) = pending.pop() {
        let head = code.unscoped_children().first().and_then(Syntax::symbol);
        match head.as_deref() {
            Some("syntax" | "quote-syntax" | "syntax-rules" | "syntax-id-rules") => continue,
            Some(name) if makes_identifiers(name) && code.child(1).is_some_and(is_own_context) => {
                return Hygiene::BrokenAtDefinition;
            }
            _ => pending.extend(code.children()),
        }
        let Some(name) = code.symbol() else { continue };
        match cx.meaning(&code, Phase::Compile) {
            Meaning::CompileTimeValue(helper) | Meaning::Macro(helper) => {
                pending.extend(seen.insert(Arc::as_ptr(&helper)).then(|| helper.source().clone()));
            }
            Meaning::LibraryValue(name) | Meaning::LibrarySyntax(name)
                if makes_identifiers(&name) =>
            {
                worst = Hygiene::BrokenAtUse;
            }
            Meaning::Unknown | Meaning::Variable => worst = Hygiene::BrokenAtUse,
            _ if makes_identifiers(&name) => worst = Hygiene::BrokenAtUse,
            _ => {}
        }
    }
    worst
}

fn makes_identifiers(name: &str) -> bool {
    matches!(
        name,
        "datum->syntax"
            | "datum->syntax-object"
            | "format-id"
            | "syntax-local-introduce"
            | "syntax-local-get-shadower"
            | "replace-context"
            | "build-struct-names"
            | "make-syntax-delta-introducer"
    )
}

/// `#'here` and the like, by the names that convention gives them.
fn is_own_context(context: Syntax) -> bool {
    match context.unscoped_children() {
        [head, _] if head.is_spelled("quote-syntax") => true,
        [head, id] => head.is_spelled("syntax") && (id.is_spelled("here") || !id.is_identifier()),
        _ => context.symbol().is_some_and(|name| name.contains("here")),
    }
}
