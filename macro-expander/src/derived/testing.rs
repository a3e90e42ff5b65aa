//! RackUnit. A test's failure is caught, so nothing that it establishes holds afterwards.

use super::Kind::{Definition, Expression, Irregular};
use super::control::thunks;
use super::definition::macro_alias;
use super::unseen::all_unseen;
use super::use_site::{Use, identifier, identifiers, leading_options, pairs};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("test-case test-suite", Expression, named_test),
    ("test-begin delay-test", Expression, |u, body| {
        Ok(form![u.span; "#%unknown" {u.thunk(body)?}])
    }),
    (
        "test-check test-pred test-eq? test-eqv? test-equal? test-= test-within test-true \
         test-false test-not-false before after around",
        Expression,
        |u, operands| Ok(form![u.span; "#%unknown" {thunks(u, operands)}]),
    ),
    ("test-exn test-not-exn", Expression, |u, it| Ok(form![u.span; "#%attempt" {thunks(u, it)}])),
    (
        "check check-= check-eq? check-eqv? check-equal? check-not-eq? check-not-eqv? \
         check-not-equal? check-true check-false check-not-false check-pred check-within \
         check-regexp-match check-exn check-not-exn fail",
        Irregular,
        check,
    ),
    ("check-match", Expression, all_unseen),
    ("with-check-info", Expression, with_check_info),
    ("define-check define-simple-check define-binary-check", Definition, define_check),
    ("define-test-suite define/provide-test-suite", Definition, define_test_suite),
];

fn named_test(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (options, body) = leading_options(rest);
    let options: Vec<&Syntax> = options.into_iter().map(|(_, value)| value).collect();
    Ok(form![u.span; "#%unknown" name options ("lambda" () body ("void"))])
}

/// An exception in an operand is caught too: `(check-true (vector-ref v i))` returns for any `i`.
fn check(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let caller = if u.name == "check-exn" { "#%attempt" } else { "#%unknown" };
    Ok(match u.is_bare {
        true => form![u.span; "#%opaque"],
        false => form![u.span; "#%unknown" ("lambda" () (caller operands {u.tail}))],
    })
}

fn with_check_info(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (names, values) = pairs(clauses)?;
    let info: Vec<Syntax> = names.into_iter().zip(values).flat_map(<[Syntax; 2]>::from).collect();
    Ok(form![u.span; "#%unknown" info {u.thunk(body)?}])
}

fn define_check(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (header, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let header = identifiers(header)?;
    let (name, parameters) = header.split_first().ok_or(Failure::BadSyntax)?;
    // `(define-binary-check (name predicate actual expected))` has no body.
    let check = match (parameters, body) {
        ([predicate, _, _], []) => predicate.clone(),
        _ => form![u.span; "lambda" (parameters) body],
    };
    Ok(form![u.span; "begin" {macro_alias(u, name, "check")} ("#%opaque" check)])
}

fn define_test_suite(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let name = identifier(operands.first().ok_or(Failure::BadSyntax)?)?;
    let suite = form![u.span; "test-suite" false {&operands[1..]}];
    let provide = u.name.contains("provide").then(|| form![u.span; "provide" name]);
    Ok(form![u.span; "begin" ("define" name suite) provide])
}
