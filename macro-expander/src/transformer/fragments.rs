//! Templates that are fragments of others.
//!
//! In `` #`(let ([table other]) #,#'(vector-ref table 0)) ``, the inner template's `table` is not
//! the module's, though on its own it looks so.

use super::holes::{COMPUTED_HOLE, Template, add_hole};
use crate::Symbol;
use crate::context::{Context, Meaning, Phase};
use crate::syntax::{Shape, Syntax};
use rustc_hash::FxHashMap;

/// Makes a hole of each variable that another template of the same macro may bind.
pub fn open_rebindable_variables(cx: &mut dyn Context, templates: &mut [Template]) {
    let is_whole = |template: &Template| {
        template.pattern.is_some() && !template.holes.iter().any(|it| it.is_spelled(COMPUTED_HOLE))
    };
    if templates.len() < 2 || templates.iter().all(is_whole) {
        return;
    }
    let mut binders = FxHashMap::<Symbol, Vec<usize>>::default();
    for (index, template) in templates.iter().enumerate() {
        for name in possible_binders(cx, template) {
            binders.entry(name).or_default().push(index);
        }
    }
    for (index, template) in templates.iter_mut().enumerate() {
        let mut pending = vec![template.body.clone()];
        while let Some(part) = pending.pop() {
            pending.extend(part.children());
            let rebinding = part.symbol().and_then(|name| binders.get(&name));
            if rebinding.is_some_and(|others| others.iter().any(|&other| other != index))
                && matches!(cx.meaning(&part, Phase::Run), Meaning::Variable)
            {
                add_hole(&mut template.holes, &part);
            }
        }
    }
}

/// Every name in `template` but the operators of what are plainly calls.
fn possible_binders(cx: &mut dyn Context, template: &Template) -> Vec<Symbol> {
    let mut names = Vec::new();
    let mut pending = vec![(template.body.clone(), true)];
    while let Some((form, is_expression)) = pending.pop() {
        names.extend(form.symbol());
        let head = form.head().filter(Syntax::is_identifier);
        let is_operator = head.is_some() && is_expression && form.shape() == Shape::Round;
        let head = head.filter(|head| !template.holes.iter().any(|hole| hole.binds_same(head)));
        let first_expression = match head.map(|head| cx.meaning(&head, Phase::Run)) {
            Some(Meaning::LibraryValue(_) | Meaning::Variable) => 1,
            // Formals, and the header of a definition, come first.
            Some(Meaning::LibrarySyntax(_)) => 2,
            _ => usize::MAX,
        };
        let parts = form.children().enumerate().skip(usize::from(is_operator));
        pending.extend(parts.map(|(index, part)| (part, index >= first_expression)));
    }
    names
}
