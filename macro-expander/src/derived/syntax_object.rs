//! Matching and building syntax objects at run time.
//!
//! A template is data whose names leak. Pattern variables mean something only in templates, so
//! they are not bound.

use super::Kind::{Definition, Expression, Irregular};
use super::definition::constant;
use super::object::call_or_value;
use super::unseen::{header_name, unseen};
use super::use_site::{Use, items, mentions, pairs};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;
use std::slice;

pub const RULES: &[Rule] = &[
    (
        "syntax quote-syntax quote-syntax/prune quote-syntax/keep-srcloc syntax-rules syntax-id-rules",
        Expression,
        leak,
    ),
    ("#%variable-reference", Expression, leak),
    ("syntax/loc", Expression, |u, operands| located(u, "syntax", operands)),
    ("quasisyntax/loc", Expression, |u, operands| located(u, "quasisyntax", operands)),
    ("quasisyntax", Expression, quasisyntax),
    ("syntax-case syntax-case* kernel-syntax-case kernel-syntax-case*", Expression, syntax_case),
    ("with-syntax with-syntax*", Expression, with_syntax),
    ("define/with-syntax define/syntax-parse", Definition, define_pattern),
    ("syntax-parse syntax-parser", Expression, syntax_parse),
    ("define-syntax-class define-splicing-syntax-class", Definition, define_syntax_class),
    ("define-literal-set", Definition, define_literal_set),
    ("attribute datum literal-set->predicate", Expression, constant),
    ("this-syntax", Irregular, call_or_value),
];

fn leak(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "#%leak" operands])
}

fn located(u: &mut Use, quoter: &str, operands: &[Syntax]) -> Rewritten {
    let [place, template] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "#%opaque" place (quoter template)])
}

fn quasisyntax(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [template] = operands else { return Err(Failure::BadSyntax) };
    let mut escapes = Vec::new();
    let data = take_escapes(u, template, 0, &mut escapes);
    Ok(form![u.span; "#%opaque" escapes ("#%leak" data)])
}

/// The template without its `unsyntax`ed expressions, which go to `escapes`.
fn take_escapes(
    u: &mut Use,
    template: &Syntax,
    mut level: u32,
    escapes: &mut Vec<Syntax>,
) -> Syntax {
    let children: Vec<Syntax> = template.children().collect();
    if children.is_empty() {
        return template.clone();
    }
    let mut kept = Vec::with_capacity(children.len());
    for (at, child) in children.iter().enumerate() {
        let quoting = (at + 2 == children.len()).then(|| u.library_name(child)).flatten();
        match (quoting, level) {
            (Some("unsyntax" | "unsyntax-splicing"), 0) => {
                escapes.push(children[at + 1].clone());
                break;
            }
            (Some("unsyntax" | "unsyntax-splicing"), _) => level -= 1,
            (Some("quasisyntax"), _) => level += 1,
            _ => {}
        }
        kept.push(take_escapes(u, child, level, escapes));
    }
    Syntax::list(kept, template.span())
}

fn syntax_case(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (inputs, clauses) = match (u.name, operands) {
        ("syntax-case", [input, _, clauses @ ..]) => (vec![input], clauses),
        ("syntax-case*", [input, _, other, clauses @ ..])
        | ("kernel-syntax-case", [input, other, clauses @ ..])
        | ("kernel-syntax-case*", [input, other, _, clauses @ ..]) => (vec![input, other], clauses),
        _ => return Err(Failure::BadSyntax),
    };
    let mut rest = form![u.span; "#%fail"];
    for clause in clauses.iter().rev() {
        let clause = items(clause)?;
        let ([_, fender @ .., result], 2..=3) = (clause.as_slice(), clause.len()) else {
            return Err(Failure::BadSyntax);
        };
        let tests = [&[form![u.span; "#%unknown"]], fender].concat();
        let result = u.body(slice::from_ref(result))?;
        rest = u.branch(&tests, result, &rest);
    }
    Ok(form![u.span; "let" () ("#%unknown" inputs) rest])
}

fn with_syntax(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (_patterns, values) = pairs(clauses)?;
    Ok(form![u.span; "let" () ("#%opaque" values) {u.body(body)?}])
}

/// A pattern of `syntax-parse`, which may hold expressions.
fn parse_pattern(u: &mut Use, pattern: &Syntax) -> Rewritten {
    if mentions(pattern, &[u.library("~do")]) {
        return Err(Failure::Unsupported);
    }
    Ok(unseen(u, slice::from_ref(pattern)))
}

fn define_pattern(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [pattern, value] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "#%opaque" value {parse_pattern(u, pattern)?}])
}

/// Backtracking may run any clause's directives many times.
fn syntax_parse(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let input_count = usize::from(u.name == "syntax-parse").min(operands.len());
    let (input, mut rest) = operands.split_at(input_count);
    let mut options = Vec::new();
    while let Some(keyword) = rest.first().and_then(Syntax::keyword) {
        let width =
            if matches!(keyword, "disable-colon-notation" | "track-literals") { 1 } else { 2 };
        let (option, after) = rest.split_at_checked(width).ok_or(Failure::BadSyntax)?;
        options.extend_from_slice(option);
        rest = after;
    }
    let clauses = rest.iter().map(|clause| parse_clause(u, &items(clause)?));
    let clauses = clauses.collect::<Result<Vec<_>, _>>()?;
    Ok(form![u.span; "#%unknown" input ("lambda" () {unseen(u, &options)}) clauses])
}

/// A closure for a pattern, its directives and the body after them, if there is one.
fn parse_clause(u: &mut Use, clause: &[Syntax]) -> Rewritten {
    let span = u.span;
    let (pattern, mut rest) = clause.split_first().ok_or(Failure::BadSyntax)?;
    let mut steps = vec![vec![parse_pattern(u, pattern)?]];
    while let Some(keyword) = rest.first().and_then(Syntax::keyword) {
        let (step, after) = match (keyword, &rest[1..]) {
            ("cut", after) => (Vec::new(), after),
            ("do", [forms, after @ ..]) => (items(forms)?, after),
            ("when", [test, after @ ..]) => (vec![u.require(slice::from_ref(test))], after),
            ("fail-when", [test, message, after @ ..]) => {
                (vec![form![span; "if" test ("#%fail" message) ("void")]], after)
            }
            ("fail-unless", [test, message, after @ ..]) => {
                (vec![form![span; "if" test ("void") ("#%fail" message)]], after)
            }
            ("with" | "attr", [pattern, value, after @ ..]) => {
                (vec![form![span; "#%opaque" value], parse_pattern(u, pattern)?], after)
            }
            ("declare", [_, pattern, after @ ..])
            | ("and" | "post" | "undo" | "role", [pattern, after @ ..]) => {
                (vec![parse_pattern(u, pattern)?], after)
            }
            _ => return Err(Failure::Unsupported),
        };
        steps.push(step);
        rest = after;
    }
    let body = if rest.is_empty() { form![span; "void"] } else { u.body(rest)? };
    let body = steps.iter().rev().fold(body, |rest, step| form![span; "let" () step rest]);
    Ok(form![span; "lambda" () body])
}

fn define_syntax_class(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (header, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let name = header_name(header).ok_or(Failure::BadSyntax)?;
    let formals = match header.items_and_tail() {
        Some((parts, Some(tail))) => Syntax::dotted(parts.into_iter().skip(1), tail, u.span),
        _ => Syntax::list(header.children_from(1), u.span),
    };
    let mut parts = Vec::new();
    for part in rest {
        parts.push(match part.items().as_deref() {
            Some([head, clause @ ..]) if u.is_literal(head, "pattern") => parse_clause(u, clause)?,
            _ => unseen(u, slice::from_ref(part)),
        });
    }
    let parser = form![u.span; "lambda" formals ("#%unknown" parts)];
    Ok(form![u.span; "begin" ("#%define-static" name ()) ("#%opaque" parser)])
}

fn define_literal_set(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let name = operands.first().filter(|name| name.is_identifier()).ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "#%define-static" name ()])
}
