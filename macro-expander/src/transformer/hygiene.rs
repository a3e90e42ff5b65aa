//! Whether a transformer that cannot be run might make up identifiers.

use super::Transformer;
use crate::Symbol;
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
    let mut pending = vec![(source.clone(), false)];
    // The `x` of each context `#'x`, and the names outside templates, where patterns bind theirs.
    let (mut contexts, mut bound) = (Vec::new(), FxHashSet::default());
    while let Some((code, quoted)) = pending.pop() {
        let head = code.unscoped_children().first().and_then(Syntax::symbol);
        match head.as_deref() {
            Some("syntax" | "quote-syntax" | "syntax-rules" | "syntax-id-rules") => continue,
            Some(name) if makes_identifiers(name) && code.child(1).is_some_and(is_own_context) => {
                return Hygiene::BrokenAtDefinition;
            }
            Some(name) if makes_identifiers(name) => {
                contexts.extend(code.unscoped_children().get(1).and_then(template_name));
            }
            _ => {}
        }
        let quotes = match head.as_deref() {
            Some("quasisyntax" | "quote") => true,
            Some("unsyntax" | "unsyntax-splicing") => false,
            _ => quoted,
        };
        pending.extend(code.children().map(|child| (child, quotes)));
        let Some(name) = code.symbol() else { continue };
        if !quoted {
            bound.insert(variable_in(name));
        }
        match cx.meaning(&code, Phase::Compile) {
            Meaning::CompileTimeValue(helper) | Meaning::Macro(helper) => {
                pending.extend(
                    seen.insert(Arc::as_ptr(&helper)).then(|| (helper.source().clone(), false)),
                );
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
    // In `(format-id #'m ...)`, an `m` that is no pattern variable is the macro's own name.
    if contexts.iter().all(|name| bound.contains(name)) {
        worst
    } else {
        Hygiene::BrokenAtDefinition
    }
}

fn template_name(context: &Syntax) -> Option<&'static str> {
    let [head, id] = context.unscoped_children() else { return None };
    id.symbol().filter(|_| head.is_spelled("syntax")).map(variable_in)
}

/// The `x` of `x`, `x:class` or `x.attribute`.
fn variable_in(name: Symbol) -> &'static str {
    name.as_str().split([':', '.']).next().unwrap_or_default()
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
