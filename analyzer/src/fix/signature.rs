//! Adds `#:pre` to a function's type, where Typed Racket 8.7 is known to accept the result.
//!
//! It can state linear conditions on integers and the lengths of plain vectors. It turns them into
//! a contract for untyped callers, but a typed caller must prove them, which few can.

use super::document::Edit;
use super::guard::{mentions, words};
use super::outline::Outline;
use crate::declarations::Function;
use crate::survey::Survey;
use fencepost_expander::Form;
use fencepost_expander::program::{Typing, VarId};

const OPERATORS: [&str; 8] = ["and", "or", "<", "<=", "=", "+", "-", "vector-length"];
const VECTOR_TYPES: [&str; 3] = ["Vectorof", "Mutable-Vectorof", "Immutable-Vectorof"];
const INTEGER_TYPES: [&str; 13] = [
    "Integer",
    "Natural",
    "Index",
    "Fixnum",
    "Byte",
    "Positive-Integer",
    "Positive-Index",
    "Positive-Fixnum",
    "Positive-Byte",
    "Nonnegative-Integer",
    "Nonnegative-Fixnum",
    "Exact-Positive-Integer",
    "Exact-Nonnegative-Integer",
];

pub fn with_precondition(
    survey: &Survey<'_>,
    outline: &Outline<'_>,
    function: Option<VarId>,
    condition: &str,
) -> Option<Edit> {
    let (program, function) = (survey.program, function?);
    let clause = Function::named(survey, function).ok()?.clause;
    let is_plain = clause.rest.is_none()
        && clause.parameters.iter().all(|it| it.keyword.is_none() && it.default.is_none());
    if !is_plain || !has_only_untyped_callers(survey, function) {
        return None;
    }
    let arrow = arrow_in(outline, outline.type_of(program.var(function).span)?);
    let (domain, result) = arrow_parts(outline, arrow)?;
    let names: Vec<&str> =
        clause.parameters.iter().map(|it| program.var(it.var).name.as_str()).collect();
    let old = outline.spelling(arrow);
    // A comment would be lost, and a parameter would hide a type of its name.
    if names.len() != domain.len()
        || old.contains([';', '#', '|'])
        || names.iter().any(|name| mentions(old, name) || OPERATORS.contains(name))
    {
        return None;
    }
    let can_measure = |ty: &Form| {
        VECTOR_TYPES.contains(&outline.head(ty)) || INTEGER_TYPES.contains(&outline.spelling(ty))
    };
    let typed = || names.iter().copied().zip(domain.iter().copied());
    let used: Vec<&str> = typed()
        .filter(|it| mentions(condition, it.0) && can_measure(it.1))
        .map(|it| it.0)
        .collect();
    let can_state =
        |it: &str| OPERATORS.contains(&it) || used.contains(&it) || it.parse::<i64>().is_ok();
    words(condition).all(can_state).then_some(())?;

    let bindings: Vec<String> =
        typed().map(|(name, ty)| format!("[{name} : {}]", outline.spelling(ty))).collect();
    let line_break = format!("{}    ", outline.break_to(arrow.span.start));
    let text = format!(
        "(-> ({}){line_break}#:pre ({}) {condition}{line_break}{})",
        bindings.join(" "),
        used.join(" "),
        outline.spelling(result),
    );
    Some(Edit { start: arrow.span.start, end: arrow.span.end, text })
}

/// A file that so much as spells the name and the word `typed` may give the function a type.
fn has_only_untyped_callers(survey: &Survey<'_>, function: VarId) -> bool {
    let (program, info) = (survey.program, survey.program.var(function));
    let is_untyped = |module| program.module(module).typing == Typing::Untyped;
    let home = program.file(info.span);
    let mut others = program.files.iter().filter(|file| file.path != home.path);
    program.module(function.module).typing == Typing::Typed
        && survey.binder(function).module_level
        && !info.leaked
        && survey.uses(function).iter().all(|site| is_untyped(site.module))
        && !others
            .any(|file| file.text.contains("typed") && mentions(&file.text, info.name.as_str()))
}

/// Looks through `All`.
fn arrow_in<'f>(outline: &Outline<'_>, ty: &'f Form) -> &'f Form {
    match &ty.items[..] {
        [_, _, body] if ["All", "∀"].contains(&outline.head(ty)) => body,
        _ => ty,
    }
}

/// The arguments and the result of `(-> A B R)` or `(A B -> R)`.
fn arrow_parts<'f>(outline: &Outline<'_>, ty: &'f Form) -> Option<(Vec<&'f Form>, &'f Form)> {
    let is_arrow = |form: &Form| ["->", "→"].contains(&outline.spelling(form));
    let position = ty.items.iter().position(is_arrow)?;
    let mut parts: Vec<&Form> = ty.items.iter().filter(|it| !is_arrow(it)).collect();
    let is_marker = |form: &&Form| [":", "*", "...", "All"].contains(&outline.spelling(form));
    let is_simple = parts.len() + 1 == ty.items.len() && !parts.iter().any(is_marker);
    let result = parts.pop().filter(|_| is_simple)?;
    (position == 0 || position == parts.len()).then_some((parts, result))
}
