//! Forms that delay, repeat, escape from or wrap the running of their bodies.

use super::Kind::Expression;
use super::use_site::{Use, identifier, items, leading_options, pairs, without_keywords};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("#%unexpandable", Expression, |_, _| Err(Failure::Unsupported)),
    ("begin0", Expression, begin0),
    ("time", Expression, time),
    ("parameterize parameterize*", Expression, parameterize),
    ("parameterize-break with-contract-continuation-mark", Expression, after_first_operand),
    ("with-continuation-mark", Expression, with_continuation_mark),
    ("with-handlers", Expression, with_handlers),
    ("with-handlers*", Expression, with_handlers),
    ("let/ec", Expression, let_escape),
    ("let/cc", Expression, let_continuation),
    ("thunk", Expression, |u, body| u.thunk(body)),
    ("thunk* delay lazy delay/name r5rs:delay", Expression, delayed),
    ("delay/strict delay/sync delay/thread delay/idle", Expression, detached),
    ("infinite-generator in-generator stream-lazy", Expression, detached),
    ("prompt prompt0 reset reset0 with-disappeared-uses with-autorelease", Expression, detached),
    ("shift shift0 control control0 place place/context", Expression, with_unknown_argument),
    ("stream stream* stream-cons", Expression, each_detached),
    ("generator", Expression, generator),
    ("log-fatal log-error log-warning log-info log-debug", Expression, log),
];

/// Functions that return one value, whatever their arguments.
const SINGLE_VALUED: &str = "+ - * add1 sub1 cons list vector make-vector make-bytes make-string \
    car cdr unbox vector-ref bytes-ref string-ref unsafe-vector-ref unsafe-bytes-ref vector-length";

fn begin0(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (first, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let result = u.temporary("result");
    let operator = first.head().and_then(|head| u.library_name(&head));
    if u.is_atom(first) || SINGLE_VALUED.split_whitespace().any(|name| operator == Some(name)) {
        return Ok(form![u.span; "let" ([result first]) ("begin" rest result)]);
    }
    let results = form![u.span; "call-with-values" ("lambda" () first) "list"];
    Ok(form![u.span; "let" ([result results]) ("begin" rest ("apply" "values" result))])
}

fn time(u: &mut Use, body: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "#%unknown" {u.thunk(body)?}])
}

/// A parameter's guard is unknown code.
fn parameterize(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (parameters, values) = pairs(clauses)?;
    let settings = parameters.into_iter().zip(values);
    let effects: Vec<Syntax> = match u.name {
        "parameterize*" => settings.map(|(key, new)| form![u.span; "#%unknown" key new]).collect(),
        _ => {
            let operands: Vec<Syntax> = settings.flat_map(<[Syntax; 2]>::from).collect();
            vec![form![u.span; "#%unknown" operands]]
        }
    };
    Ok(form![u.span; "let" () ("#%expression" ("begin" effects {u.body(body)?}))])
}

fn after_first_operand(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (setting, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "let" () ("#%unknown" setting) {u.body(body)?}])
}

fn with_continuation_mark(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [key, mark, body] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "let" () ("#%unknown" key mark) body])
}

/// The body may be left at any point, so nothing that it establishes holds afterwards:
/// `(with-handlers ([void void]) (vector-ref v i))` returns for any `i`.
fn with_handlers(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (predicates, handlers) = pairs(clauses)?;
    let operands: Vec<Syntax> =
        predicates.into_iter().zip(handlers).flat_map(<[Syntax; 2]>::from).collect();
    Ok(form![u.span; "#%attempt" operands {u.thunk(body)?}])
}

fn let_escape(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (continuation, body) = u.binder(operands)?;
    Ok(form![u.span; "call-with-escape-continuation" ("lambda" ({continuation.id}) body)])
}

/// Calling the continuation never returns, and the form may then return anything.
fn let_continuation(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (continuation, body) = u.binder(operands)?;
    let body = form![u.span; "let" ([{continuation.id} "#%fail"]) body];
    Ok(form![u.span; "#%unknown" ("lambda" () body)])
}

fn delayed(u: &mut Use, body: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "#%opaque" {u.thunk(body)?}])
}

/// Keyword options, then a body that may run now, later, often or never.
fn detached(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (options, body) = leading_options(operands);
    if body.iter().any(|form| form.keyword().is_some()) {
        return Err(Failure::Unsupported);
    }
    let options: Vec<Syntax> = options.into_iter().map(|(_, value)| value.clone()).collect();
    Ok(form![u.span; "#%unknown" {thunks(u, &options)} {u.thunk(body)?}])
}

pub fn each_detached(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "#%unknown" {thunks(u, &without_keywords(operands))}])
}

pub fn thunks(u: &Use, expressions: &[Syntax]) -> Vec<Syntax> {
    expressions.iter().map(|expression| form![u.span; "lambda" () expression]).collect()
}

fn with_unknown_argument(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [id, _, ..] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "#%unknown" ("lambda" ({identifier(id)?}) {&operands[1..]})])
}

fn generator(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    if operands.first().is_none_or(|formals| items(formals).is_err() && !formals.is_identifier()) {
        return Err(Failure::Unsupported);
    }
    Ok(form![u.span; "#%opaque" ("lambda" operands)])
}

/// The operands are evaluated only if somebody listens.
fn log(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "if" {u.either_way()} ("#%unknown" operands) ("void")])
}
