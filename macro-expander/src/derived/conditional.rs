//! `cond`, `case`, the boolean connectives and assertions.

use super::Kind::Expression;
use super::use_site::{Use, identifier, items};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("cond mzscheme:cond r5rs:cond", Expression, cond),
    ("case mzscheme:case r5rs:case", Expression, case),
    ("when unless", Expression, one_armed),
    ("and", Expression, |u, tests| Ok(u.all(tests))),
    ("or", Expression, or),
    ("nand", Expression, |u, tests| Ok(form![u.span; "not" {u.all(tests)}])),
    ("nor", Expression, |u, tests| Ok(form![u.span; "not" {or(u, tests)?}])),
    ("implies", Expression, implies),
    ("and-let*", Expression, and_let),
    ("assert", Expression, assert),
    ("with-asserts", Expression, with_asserts),
];

fn cond(u: &mut Use, clauses: &[Syntax]) -> Rewritten {
    let mut rest = form![u.span; "void"];
    for (from_end, clause) in clauses.iter().rev().enumerate() {
        let span = clause.span();
        rest = match items(clause)?.as_slice() {
            [test, body @ ..] if u.is_literal(test, "else") => match from_end {
                0 => u.body(body)?,
                _ => return Err(Failure::BadSyntax),
            },
            [test] => first_true(u, test, &rest),
            [test, arrow, receiver] if u.is_literal(arrow, "=>") => {
                let value = u.temporary("value");
                form![span; "let" ([value test]) ("if" value (receiver value) rest)]
            }
            // The hole may be `=>`.
            [test, hole, last] if u.cx.is_hole(hole) => {
                form![span; "if" test ("begin" hole ("#%unknown" last)) rest]
            }
            [test, body @ ..] => form![span; "if" test {u.body(body)?} rest],
            [] => return Err(Failure::BadSyntax),
        };
    }
    Ok(rest)
}

fn case(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (subject, clauses) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let key = u.temporary("key");
    let mut rest = form![u.span; "void"];
    for (from_end, clause) in clauses.iter().rev().enumerate() {
        let clause = items(clause)?;
        let (data, body) = clause.split_first().ok_or(Failure::BadSyntax)?;
        let body = u.body(body)?;
        if from_end == 0 && u.is_literal(data, "else") {
            rest = body;
            continue;
        }
        let test = |datum| match u.name {
            "case" => u.equals_datum(&key, datum),
            _ => form![u.span; "eqv?" key ("quote" datum)],
        };
        let data = items(data)?;
        let tests: Vec<Syntax> = data.iter().map(test).collect();
        rest = form![u.span; "if" {u.any(&tests)} body rest];
    }
    Ok(form![u.span; "let" ([key subject]) rest])
}

fn one_armed(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (test, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let body = u.body(body)?;
    Ok(match u.name {
        "when" => form![u.span; "if" test body ("void")],
        _ => form![u.span; "if" test ("void") body],
    })
}

fn or(u: &mut Use, tests: &[Syntax]) -> Rewritten {
    let Some((last, tests)) = tests.split_last() else { return Ok(u.boolean(false)) };
    Ok(tests.iter().rev().fold(last.clone(), |rest, test| first_true(u, test, &rest)))
}

pub fn first_true(u: &mut Use, test: &Syntax, otherwise: &Syntax) -> Syntax {
    let value = u.temporary("value");
    form![u.span; "let" ([value test]) ("if" value value otherwise)]
}

fn implies(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [premise, conclusion] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "if" premise conclusion true])
}

/// SRFI 2, with a body.
fn and_let(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [clauses, _, ..] = operands else { return Err(Failure::Unsupported) };
    let body = u.body(&operands[1..])?;
    items(clauses)?.iter().rev().try_fold(body, |rest, clause| {
        Ok(match clause.items().as_deref() {
            None => form![u.span; "if" {identifier(clause)?} rest false],
            Some([test]) => form![u.span; "if" test rest false],
            Some([id, value]) => form![u.span; "let" ([id value]) ("if" id rest false)],
            Some(_) => return Err(Failure::BadSyntax),
        })
    })
}

fn assert(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    match operands {
        [test] => Ok(first_true(u, test, &form![u.span; "#%fail"])),
        [subject, predicate] => {
            let value = u.temporary("value");
            let checked = form![u.span; "if" (predicate value) value ("#%fail" value)];
            Ok(form![u.span; "let" ([value subject]) checked])
        }
        _ => Err(Failure::BadSyntax),
    }
}

fn with_asserts(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let test = |clause| match items(clause)?.as_slice() {
        [id] => identifier(id),
        [id, predicate] => Ok(form![u.span; predicate {identifier(id)?}]),
        _ => Err(Failure::BadSyntax),
    };
    let clauses = items(clauses)?;
    let tests = clauses.iter().map(test).collect::<Result<Vec<_>, _>>()?;
    let body = u.body(body)?;
    Ok(u.branch(&tests, body, &form![u.span; "#%fail"]))
}
