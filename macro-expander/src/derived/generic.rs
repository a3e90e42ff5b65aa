//! Generic interfaces. Their methods are unknown functions, and unknown code calls each
//! implementation.

use super::Kind::{Definition, Expression};
use super::definition::macro_alias;
use super::unseen::{all_unseen, header_name};
use super::use_site::{Use, affixed, identifier, items};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("define-generics", Definition, define_generics),
    ("define/generic", Definition, define_generic),
    ("chaperone-generics impersonate-generics redirect-generics", Expression, all_unseen),
];

/// The definitions of some methods, as a closure.
fn implementation(u: &Use, definitions: &[Syntax]) -> Syntax {
    form![u.span; "lambda" () ("#%open-body" definitions)]
}

fn define_generics(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, mut rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let name = identifier(name)?;
    let mut values = vec![affixed("", &name, "?")];
    let mut code = Vec::new();
    while !rest.is_empty() {
        rest = match (rest[0].keyword(), &rest[1..]) {
            (None, after) => {
                values.push(header_name(&rest[0]).ok_or(Failure::BadSyntax)?);
                after
            }
            (Some("defined-predicate" | "defined-table"), [id, after @ ..]) => {
                values.push(identifier(id)?);
                after
            }
            (Some("defaults" | "fast-defaults"), [clauses, after @ ..]) => {
                for clause in items(clauses)? {
                    code.extend(default_implementation(u, &items(&clause)?)?);
                }
                after
            }
            (Some("fallbacks"), [definitions, after @ ..]) => {
                code.push(implementation(u, &items(definitions)?));
                after
            }
            (Some("derive-property"), [property, value, after @ ..]) => {
                code.push(form![u.span; "lambda" () ("#%unknown" property value)]);
                after
            }
            (Some("requires"), [_, after @ ..]) => after,
            _ => return Err(Failure::Unsupported),
        };
    }
    let interface = form![u.span; "#%define-static" {affixed("gen:", &name, "")} ()];
    let contract = macro_alias(u, &affixed("", &name, "/c"), "generic-instance/c");
    Ok(form![u.span; "begin" interface contract ("#%define-opaque" values) ("#%unknown" code)])
}

fn default_implementation(u: &Use, clause: &[Syntax]) -> Result<[Syntax; 2], Failure> {
    let (predicates, definitions) = match clause {
        [predicate, keyword, dispatch, rest @ ..] if keyword.keyword() == Some("dispatch") => {
            (vec![predicate, dispatch], rest)
        }
        [predicate, rest @ ..] => (vec![predicate], rest),
        [] => return Err(Failure::BadSyntax),
    };
    Ok([form![u.span; "lambda" () ("#%unknown" predicates)], implementation(u, definitions)])
}

fn define_generic(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [name, _method] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "#%define-opaque" {identifier(name)?}])
}
