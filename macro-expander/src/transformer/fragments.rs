//! Templates that are fragments of others.
//!
//! In `` #`(let ([table other]) #,#'(vector-ref table 0)) ``, the inner template's `table` is not
//! the module's, though on its own it looks so. And in `` #`(let ([i 0]) #,#'(set! i 9) ...) ``,
//! the outer template's `i` is assigned, though no hole could otherwise name it.

use super::holes::{Template, for_each_name, templates};
use crate::Symbol;
use crate::context::{Context, Meaning, Phase};
use crate::syntax::{Shape, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The templates of `source`, with a hole for each variable that one may share with another.
pub fn joined_templates(cx: &mut dyn Context, source: &Syntax) -> Vec<Template> {
    let mut all = templates(cx, source);
    let own = all.len();
    for helper in helpers(cx, source) {
        all.extend(
            templates(cx, &helper).into_iter().map(|it| Template { is_result: false, ..it }),
        );
    }
    let mut binders = FxHashMap::<Symbol, Vec<usize>>::default();
    let mut in_fragments = FxHashMap::<Symbol, Vec<usize>>::default();
    for (index, template) in all.iter().enumerate() {
        for name in possible_binders(cx, template) {
            binders.entry(name).or_default().push(index);
        }
        if !template.is_result {
            for_each_name(&template.body, &mut |it| {
                in_fragments.entry(it).or_default().push(index)
            });
        }
    }
    all.truncate(own);
    for (index, template) in all.iter_mut().enumerate() {
        let elsewhere = |places: &FxHashMap<Symbol, Vec<usize>>, id: &Syntax| {
            let places = id.symbol().and_then(|name| places.get(&name));
            places.is_some_and(|places| places.iter().any(|&other| other != index))
        };
        let (is_fragment, has_holes) = (!template.is_result, !template.holes.is_empty());
        template.open_names(|id| {
            let is_rebound = is_fragment && elsewhere(&binders, id);
            let is_shared = has_holes && elsewhere(&in_fragments, id);
            (is_rebound || is_shared)
                && match cx.meaning(id, Phase::Run) {
                    Meaning::Variable => is_rebound,
                    Meaning::Unbound => is_shared,
                    _ => false,
                }
        });
    }
    all
}

/// The compile-time definitions that `source` reaches.
fn helpers(cx: &mut dyn Context, source: &Syntax) -> Vec<Syntax> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = vec![source.clone()];
    while let Some(code) = pending.pop() {
        pending.extend(code.children());
        if code.is_identifier()
            && let Meaning::CompileTimeValue(helper) = cx.meaning(&code, Phase::Compile)
            && seen.insert(Arc::as_ptr(&helper))
        {
            found.push(helper.source().clone());
            pending.push(helper.source().clone());
        }
    }
    found
}

/// Every name in `template` but the operators of what are plainly calls.
fn possible_binders(cx: &mut dyn Context, template: &Template) -> Vec<Symbol> {
    let mut names = Vec::new();
    let mut pending = vec![(template.body.clone(), true)];
    while let Some((form, is_expression)) = pending.pop() {
        names.extend(form.symbol());
        let head = form.head().filter(Syntax::is_identifier);
        let is_operator = head.is_some() && is_expression && form.shape() == Shape::Round;
        let head = head.filter(|head| !template.is_hole(head));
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
