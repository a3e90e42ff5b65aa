//! The parts of a form that are left unexpanded, and what they may do to the names in them.

use super::Rewritten;
use super::use_site::Use;
use crate::context::Meaning;
use crate::quasi::form;
use crate::syntax::Syntax;

/// An expression for forms that mix data with code, and bind nothing outside themselves. Unlike an
/// unknown macro's, their variables can be assigned only by a `set!` or a macro of the user's.
pub fn unseen(u: &mut Use, forms: &[Syntax]) -> Syntax {
    let mut assigned = Vec::new();
    forms.iter().for_each(|form| find_assignments(u, form, &mut assigned));
    let clobber = (!assigned.is_empty()).then(|| form![u.span; "#%clobber" assigned]);
    form![u.span; "#%unknown" ("#%leak" forms) clobber]
}

/// A rewriter for forms whose operands are all left [`unseen`].
pub fn all_unseen(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    Ok(unseen(u, operands))
}

fn find_assignments(u: &mut Use, form: &Syntax, assigned: &mut Vec<Syntax>) {
    let Some(head) = form.child(0) else { return };
    match u.meaning(&head) {
        Meaning::LibrarySyntax(name) if name.contains("set!") || name.ends_with("fluid-let") => {
            form.child(1).iter().for_each(|target| find_variables(u, target, assigned));
        }
        Meaning::Macro(_) | Meaning::Unknown | Meaning::Unbound if head.is_identifier() => {
            return find_variables(u, form, assigned);
        }
        _ => {}
    }
    form.children().for_each(|child| find_assignments(u, &child, assigned));
}

/// A macro stands for the variables that its templates name.
fn find_variables(u: &mut Use, form: &Syntax, variables: &mut Vec<Syntax>) {
    let is_wanted = |id: &Syntax| matches!(u.meaning(id), Meaning::Variable | Meaning::Macro(_));
    variables.extend(form.identifiers().into_iter().filter(is_wanted));
}

/// The name in a definition's header, which may be curried.
pub fn header_name(header: &Syntax) -> Option<Syntax> {
    std::iter::successors(Some(header.clone()), Syntax::head).last().filter(Syntax::is_identifier)
}

/// The names that `form` defines, if it is one of the plain defining forms.
pub fn defined_names(u: &mut Use, form: &Syntax) -> Option<Vec<Syntax>> {
    let (head, header) = (form.head()?, form.child(1)?);
    match u.library_name(&head)? {
        "define" | "define-syntax" | "define-syntax-rule" | "define/generic" | "define/match" => {
            Some(vec![header_name(&header)?])
        }
        "define-values" | "define-syntaxes" => header.items(),
        _ => None,
    }
}

/// An expression that shows unseen code whatever the forms of a body may define.
pub fn leak_definitions(u: &mut Use, body: &[Syntax]) -> Syntax {
    let names =
        body.iter().map(|form| defined_names(u, form).unwrap_or_else(|| vec![form.clone()]));
    let names: Vec<Syntax> = names.flatten().collect();
    form![u.span; "#%leak" names]
}
