//! `match` and its kin, as nested tests with a join point for each later clause.

mod pattern;
mod plan;

use super::Kind::{Definition, Expression};
use super::use_site::{Use, exactly, identifier, items, pairs};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;
use plan::Plan;
use std::slice;

pub const RULES: &[Rule] = &[
    ("match match/derived", Expression, match_one),
    ("match* match*/derived", Expression, match_many),
    ("match/values", Expression, match_values),
    ("match-lambda match-lambda*", Expression, match_lambda),
    ("match-lambda**", Expression, match_lambda_many),
    ("match-let", Expression, match_let),
    ("match-let-values", Expression, match_let_values),
    ("match-let* match-let*-values", Expression, match_let_sequentially),
    ("match-letrec match-letrec-values", Expression, match_letrec),
    ("match-define match-define-values", Definition, match_define),
    ("define/match", Definition, define_by_cases),
    ("failure-cont", Expression, failure_cont),
];

struct Clause {
    patterns: Vec<Syntax>,
    /// With its `#:when` or `(=> id)`.
    body: Vec<Syntax>,
}

/// Reads `[pattern body ...]`, or `[(pattern ...) body ...]` if there are several subjects.
fn read_clauses(clauses: &[Syntax], has_lists: bool) -> Result<Vec<Clause>, Failure> {
    let read = |clause| {
        let parts = items(clause)?;
        let (left, body) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let patterns = if has_lists { items(left)? } else { vec![left.clone()] };
        Ok(Clause { patterns, body: body.to_vec() })
    };
    clauses.iter().map(read).collect()
}

fn plan(u: &mut Use, patterns: &[Syntax], subjects: &[Syntax]) -> Result<Plan, Failure> {
    if patterns.len() != subjects.len() {
        return Err(Failure::BadSyntax);
    }
    let patterns =
        patterns.iter().map(|it| pattern::parse(u, it)).collect::<Result<Vec<_>, _>>()?;
    Plan::new(u, &patterns, subjects)
}

/// Tries the clauses on `subjects`, which are temporaries.
fn dispatch(u: &mut Use, subjects: &[Syntax], clauses: &[Clause]) -> Rewritten {
    let mut code = form![u.span; "#%fail" subjects];
    let mut joins = Vec::new();
    for clause in clauses.iter().rev() {
        let fail = u.temporary("fail");
        joins.push(form![u.span; "define-values" (fail) ("lambda" () code)]);
        let plan = plan(u, &clause.patterns, subjects)?;
        let (ids, values) = plan.bindings();
        let bindings: Vec<Syntax> =
            ids.iter().zip(&values).map(|(id, value)| form![u.span; id value]).collect();
        let body = clause_body(u, &clause.body, &bindings, &fail)?;
        code = plan.emit(u, body, &form![u.span; fail]);
    }
    Ok(form![u.span; "let" () joins code])
}

fn clause_body(u: &mut Use, body: &[Syntax], bindings: &[Syntax], fail: &Syntax) -> Rewritten {
    let span = u.span;
    let (first, rest) = body.split_first().ok_or(Failure::BadSyntax)?;
    let bound = |body: &[Syntax]| form![span; "#%with-failure" fail ("let" (bindings) body)];
    if let (Some("when"), [test, rest @ ..]) = (first.keyword(), rest) {
        return Ok(bound(&[form![span; "if" test {u.body(rest)?} (fail)]]));
    }
    match exactly(first) {
        // Calling `escape` abandons the body at any point, and tries the next clause.
        Ok([arrow, escape]) if arrow.is_spelled("=>") => {
            let body = form![span; "let" ([{identifier(&escape)?} "#%fail"]) {bound(rest)}];
            let attempt = form![span; "#%unknown" ("lambda" () body)];
            Ok(form![span; "if" attempt (fail) ("#%opaque")])
        }
        _ => Ok(bound(body)),
    }
}

fn failure_cont(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let fail = u.cx.match_failure().ok_or(Failure::Unsupported)?;
    Ok(form![u.span; fail operands])
}

fn match_expressions(u: &mut Use, expressions: &[Syntax], clauses: &[Clause]) -> Rewritten {
    let subjects = u.temporaries("subject", expressions.len());
    let bindings: Vec<Syntax> =
        subjects.iter().zip(expressions).map(|(subject, it)| form![u.span; subject it]).collect();
    Ok(form![u.span; "let" (bindings) {dispatch(u, &subjects, clauses)?}])
}

/// The subject and the clauses, without the original form that a `/derived` variant carries.
fn subject_and_clauses<'f>(
    u: &Use,
    operands: &'f [Syntax],
) -> Result<(&'f Syntax, &'f [Syntax]), Failure> {
    match (u.name.ends_with("/derived"), operands) {
        (true, [subject, _, clauses @ ..]) | (false, [subject, clauses @ ..]) => {
            Ok((subject, clauses))
        }
        _ => Err(Failure::BadSyntax),
    }
}

fn match_one(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (subject, clauses) = subject_and_clauses(u, operands)?;
    match_expressions(u, slice::from_ref(subject), &read_clauses(clauses, false)?)
}

fn match_many(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (subjects, clauses) = subject_and_clauses(u, operands)?;
    match_expressions(u, &items(subjects)?, &read_clauses(clauses, true)?)
}

/// As many temporaries as the clauses have patterns, and the dispatch on them.
fn dispatch_on_many(u: &mut Use, clauses: &[Syntax]) -> Result<(Vec<Syntax>, Syntax), Failure> {
    let clauses = read_clauses(clauses, true)?;
    let subjects =
        u.temporaries("subject", clauses.first().ok_or(Failure::BadSyntax)?.patterns.len());
    let code = dispatch(u, &subjects, &clauses)?;
    Ok((subjects, code))
}

fn match_values(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (values, clauses) = subject_and_clauses(u, operands)?;
    let (subjects, code) = dispatch_on_many(u, clauses)?;
    Ok(form![u.span; "let-values" ([(subjects) values]) code])
}

fn match_lambda(u: &mut Use, clauses: &[Syntax]) -> Rewritten {
    let subject = u.temporary("subject");
    let code = dispatch(u, slice::from_ref(&subject), &read_clauses(clauses, false)?)?;
    Ok(match u.name {
        "match-lambda" => form![u.span; "lambda" (subject) code],
        _ => form![u.span; "lambda" subject code],
    })
}

fn match_lambda_many(u: &mut Use, clauses: &[Syntax]) -> Rewritten {
    let (subjects, code) = dispatch_on_many(u, clauses)?;
    Ok(form![u.span; "lambda" (subjects) code])
}

fn only_clause(
    u: &mut Use,
    patterns: Vec<Syntax>,
    body: &[Syntax],
) -> Result<[Clause; 1], Failure> {
    if body.is_empty() {
        return Err(Failure::BadSyntax);
    }
    Ok([Clause { patterns, body: vec![form![u.span; "let" () body]] }])
}

fn match_let(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, bindings, body) = match operands {
        [name, bindings, body @ ..] if name.is_identifier() => (Some(name), bindings, body),
        [bindings, body @ ..] => (None, bindings, body),
        [] => return Err(Failure::BadSyntax),
    };
    let (patterns, values) = pairs(bindings)?;
    let clause = only_clause(u, patterns, body)?;
    let Some(name) = name else { return match_expressions(u, &values, &clause) };
    let subjects = u.temporaries("subject", values.len());
    let function = form![u.span; "lambda" (subjects) {dispatch(u, &subjects, &clause)?}];
    // Unlike those of a named `let`, the starting values see the name.
    Ok(form![u.span; "letrec" ([name function]) (name values)])
}

fn match_let_values(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (bindings, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (lists, values) = pairs(bindings)?;
    let (mut patterns, mut subjects, mut clauses) = (Vec::new(), Vec::new(), Vec::new());
    for (list, values) in lists.iter().zip(values) {
        patterns.extend(items(list)?);
        let names = u.temporaries("subject", patterns.len() - subjects.len());
        clauses.push(form![u.span; (names) values]);
        subjects.extend(names);
    }
    let clause = only_clause(u, patterns, body)?;
    Ok(form![u.span; "let-values" (clauses) {dispatch(u, &subjects, &clause)?}])
}

/// Each binding is read when its turn comes, since the earlier ones may shadow a struct's name.
fn match_let_sequentially(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (bindings, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let single = if u.name == "match-let*" { "match-let" } else { "match-let-values" };
    let body = u.body(body)?;
    Ok(items(bindings)?.iter().rev().fold(body, |body, it| form![u.span; single (it) body]))
}

fn match_letrec(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (bindings, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let define = if u.name == "match-letrec" { "match-define" } else { "match-define-values" };
    let (patterns, values) = pairs(bindings)?;
    let definitions: Vec<Syntax> = patterns
        .iter()
        .zip(&values)
        .map(|(pattern, it)| form![u.span; define pattern it])
        .collect();
    Ok(form![u.span; "let" () definitions body])
}

fn match_define(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [left, values] = operands else { return Err(Failure::BadSyntax) };
    let patterns = if u.name == "match-define" { vec![left.clone()] } else { items(left)? };
    let subjects = u.temporaries("subject", patterns.len());
    let plan = plan(u, &patterns, &subjects)?;
    let (ids, parts) = plan.bindings();
    let code = plan.emit(u, u.values(&parts), &form![u.span; "#%fail" subjects]);
    Ok(form![u.span; "define-values" (ids) ("let-values" ([(subjects) values]) code)])
}

fn define_by_cases(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (header, clauses) = operands.split_first().ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "define" header ("match*" ({parameters(header)?}) clauses)])
}

/// The parameters of a function header that may be curried, from left to right.
fn parameters(header: &Syntax) -> Result<Vec<Syntax>, Failure> {
    let (parts, rest) = header.items_and_tail().ok_or(Failure::BadSyntax)?;
    let (function, formals) = parts.split_first().ok_or(Failure::BadSyntax)?;
    let mut names = if function.is_identifier() { Vec::new() } else { parameters(function)? };
    for formal in formals.iter().filter(|formal| formal.keyword().is_none()).chain(&rest) {
        names.push(identifier(&formal.head().unwrap_or_else(|| formal.clone()))?);
    }
    Ok(names)
}
