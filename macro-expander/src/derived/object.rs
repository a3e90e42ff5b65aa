//! Making objects and using them: calls of unknown code, without the members' names.

use super::Kind::{Expression, Irregular};
use super::unseen::all_unseen;
use super::use_site::{Use, items, pairs, without_keywords};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("send send/apply send/keyword-apply", Irregular, send),
    ("send* send+", Expression, send_several),
    ("send-generic this this% make-object super-make-object", Irregular, call_or_value),
    ("super", Irregular, after_member_name),
    ("inner", Irregular, call_inner),
    ("new instantiate super-new super-instantiate", Expression, instantiate),
    ("get-field set-field! field-bound?", Expression, after_member_name),
    ("generic class-field-accessor class-field-mutator", Expression, select_member),
    ("with-method", Expression, with_method),
    ("interface interface* member-name-key", Expression, all_unseen),
];

fn call(u: &Use, arguments: &[Syntax]) -> Syntax {
    form![u.span; "#%unknown" {without_keywords(arguments)} {u.tail}]
}

pub fn call_or_value(u: &mut Use, arguments: &[Syntax]) -> Rewritten {
    Ok(if u.is_bare { form![u.span; "#%opaque"] } else { call(u, arguments) })
}

fn send(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [object, _method, arguments @ ..] = operands else { return Err(Failure::BadSyntax) };
    Ok(call(u, &[std::slice::from_ref(object), arguments].concat()))
}

fn send_several(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (object, messages) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let mut calls = Vec::new();
    for message in messages {
        let (parts, tail) = message.items_and_tail().ok_or(Failure::BadSyntax)?;
        let (_method, arguments) = parts.split_first().ok_or(Failure::BadSyntax)?;
        calls.push(form![u.span; "#%unknown" {without_keywords(arguments)} tail]);
    }
    Ok(form![u.span; "#%unknown" object calls])
}

fn after_member_name(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (_member, arguments) = operands.split_first().ok_or(Failure::BadSyntax)?;
    Ok(call(u, arguments))
}

fn call_inner(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [default, _method, arguments @ ..] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "if" {u.either_way()} {call(u, arguments)} default])
}

fn instantiate(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (class, positional, named) = match (u.name, operands) {
        ("new", [class, named @ ..]) => (Some(class), Vec::new(), named),
        ("instantiate", [class, positional, named @ ..]) => {
            (Some(class), items(positional)?, named)
        }
        ("super-new", named) => (None, Vec::new(), named),
        ("super-instantiate", [positional, named @ ..]) => (None, items(positional)?, named),
        _ => return Err(Failure::BadSyntax),
    };
    let (_names, named) = pairs(&form![u.span; named])?;
    Ok(form![u.span; "#%unknown" class positional named])
}

fn select_member(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [class, _member] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "#%unknown" class])
}

fn with_method(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (names, methods) = pairs(clauses)?;
    let (objects, _names) = pairs(&form![u.span; methods])?;
    let clauses: Vec<Syntax> =
        names.iter().zip(&objects).map(|(name, it)| form![u.span; name ("#%unknown" it)]).collect();
    Ok(form![u.span; "let" (clauses) body])
}
