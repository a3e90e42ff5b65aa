//! Local binding and assignment forms that are variations on `let` and `set!`.

use super::Kind::{Definition, Expression};
use super::unseen::defined_names;
use super::use_site::{Use, identifier, identifiers, items, pairs};
use super::{Rewritten, Rule};
use crate::context::{Failure, Position};
use crate::quasi::form;
use crate::scope::{Scope, ScopeKind};
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("set!-values", Expression, set_values),
    ("local", Expression, local),
    ("block #%stratified-body", Expression, block),
    ("receive srfi/8:receive", Expression, receive),
    ("rec", Expression, rec),
    ("recur", Expression, |u, operands| Ok(form![u.span; "let" operands])),
    ("opt-lambda", Expression, |u, it| Ok(form![u.span; "lambda" it])),
    (
        "splicing-let splicing-let-values splicing-let-syntax splicing-let-syntaxes",
        Definition,
        splicing_let,
    ),
    ("splicing-letrec splicing-letrec-values", Definition, splicing_let),
    ("splicing-letrec-syntax splicing-letrec-syntaxes", Definition, splicing_let),
    ("splicing-parameterize", Definition, splicing_parameterize),
    ("splicing-local", Definition, splicing_local),
];

fn set_values(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [targets, values] = operands else { return Err(Failure::BadSyntax) };
    let targets = identifiers(targets)?;
    let results = u.temporaries("result", targets.len());
    let assignments: Vec<Syntax> =
        targets.iter().zip(&results).map(|(id, result)| form![u.span; "set!" id result]).collect();
    Ok(form![u.span; "let-values" ([(results) values]) assignments ("void")])
}

fn local(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [definitions, _, ..] = operands else { return Err(Failure::BadSyntax) };
    Ok(form![u.span; "let" () {items(definitions)?} ("let" () {&operands[1..]})])
}

fn block(u: &mut Use, body: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "let" () body {void_after_definition(u, body)}])
}

/// What completes a body that may end in a definition.
pub fn void_after_definition(u: &mut Use, body: &[Syntax]) -> Option<Syntax> {
    let head = body.last().map(Syntax::head);
    let name = head.clone().flatten().and_then(|head| u.library_name(&head));
    let defines = name.is_some_and(|it| it.contains("define") || it == "struct");
    (head.is_none() || defines).then(|| form![u.span; "void"])
}

fn receive(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [formals, values, body @ ..] = operands else { return Err(Failure::BadSyntax) };
    Ok(if formals.is_list() {
        form![u.span; "let-values" ([formals values]) body]
    } else {
        form![u.span; "call-with-values" ("lambda" () values) ("lambda" formals body)]
    })
}

fn rec(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (header, _) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let name = identifier(&header.head().unwrap_or_else(|| header.clone()))?;
    Ok(form![u.span; "let" () ("define" operands) name])
}

fn splicing_let(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let (lefts, values) = pairs(clauses)?;
    let has_lists = u.name.ends_with("es");
    let groups =
        lefts.iter().map(|it| if has_lists { identifiers(it) } else { Ok(vec![identifier(it)?]) });
    let groups = groups.collect::<Result<Vec<_>, _>>()?;
    let hiding = Hiding { names: groups.concat(), scope: u.cx.fresh_scope(ScopeKind::Local) };
    let define = match (u.name.contains("syntax"), has_lists) {
        (true, true) => "define-syntaxes",
        (true, false) => "define-syntax",
        (false, true) => "define-values",
        (false, false) => "define",
    };
    let definition = |(left, value): (&Syntax, Syntax)| {
        let value = if u.name.contains("letrec") { hiding.apply(&value) } else { value };
        form![u.span; define {hiding.apply(left)} value]
    };
    let definitions: Vec<Syntax> = lefts.iter().zip(values).map(definition).collect();
    hiding.splice(u, &definitions, body)
}

fn splicing_parameterize(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (clauses, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "begin" ("parameterize" clauses ("void")) body])
}

fn splicing_local(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (definitions, body) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let definitions = items(definitions)?;
    let names = definitions.iter().map(|it| defined_names(u, it)).collect::<Option<Vec<_>>>();
    let names = names.ok_or(Failure::Unsupported)?.concat();
    let hiding = Hiding { names, scope: u.cx.fresh_scope(ScopeKind::Local) };
    let definitions: Vec<Syntax> = definitions.iter().map(|it| hiding.apply(it)).collect();
    hiding.splice(u, &definitions, body)
}

/// Keeps some names private to a splicing form. Only they get its scope, so that the body's own
/// definitions are seen outside.
struct Hiding {
    names: Vec<Syntax>,
    scope: Scope,
}

impl Hiding {
    fn hides(&self, id: &Syntax) -> bool {
        self.names.iter().any(|name| name.symbol() == id.symbol())
    }

    fn apply(&self, form: &Syntax) -> Syntax {
        if form.unscoped_children().is_empty() {
            return if self.hides(form) {
                form.clone().with_scope(self.scope)
            } else {
                form.clone()
            };
        }
        form.with_children(form.children().map(|child| self.apply(&child)))
    }

    fn splice(&self, u: &mut Use, definitions: &[Syntax], body: &[Syntax]) -> Rewritten {
        if body.iter().filter_map(|it| defined_names(u, it)).flatten().any(|id| self.hides(&id)) {
            return Err(Failure::Unsupported);
        }
        let body: Vec<Syntax> = body.iter().map(|form| self.apply(form)).collect();
        Ok(match u.cx.position() {
            Position::Expression => form![u.span; "let" () definitions body],
            _ => form![u.span; "begin" definitions body],
        })
    }
}
