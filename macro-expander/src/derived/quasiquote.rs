//! `quasiquote`, as calls of the list and vector constructors.

use super::Kind::Expression;
use super::use_site::Use;
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::{Datum, Syntax};

pub const RULES: &[Rule] = &[
    ("quasiquote", Expression, quasiquote),
    // Its pairs are mutable ones.
    ("r5rs:quasiquote", Expression, |u, it| Ok(form![u.span; "#%opaque" {quasiquote(u, it)?}])),
];

/// An expression, or `None` for a template that is plain data.
type Built = Result<Option<Syntax>, Failure>;

enum Element {
    One(Syntax),
    Spliced(Syntax),
}

fn quasiquote(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [template] = operands else { return Err(Failure::BadSyntax) };
    Ok(build(u, template, 0)?.unwrap_or_else(|| quoted(template)))
}

fn quoted(datum: &Syntax) -> Syntax {
    form![datum.span(); "quote" datum]
}

fn build(u: &mut Use, template: &Syntax, level: u32) -> Built {
    let span = template.span();
    let children: Vec<Syntax> = template.children().collect();
    match template.datum() {
        Datum::List(_) => build_list(u, &children, level),
        Datum::Dotted(_) => {
            let (tail, children) = children.split_last().ok_or(Failure::BadSyntax)?;
            let built_tail = build(u, tail, level)?;
            let (elements, is_data) = elements(u, children, level)?;
            if is_data && built_tail.is_none() {
                return Ok(None);
            }
            Ok(Some(assemble(u, elements, Some(built_tail.unwrap_or_else(|| quoted(tail))))))
        }
        Datum::Vector(_) => {
            let list = build_list(u, &children, level)?;
            Ok(list.map(|list| match list.items().as_deref() {
                Some([head, elements @ ..])
                    if head.resolved_name().is_some_and(|it| it == "list") =>
                {
                    form![span; "vector" elements]
                }
                _ => form![span; "list->vector" list],
            }))
        }
        Datum::Box(_) => {
            let list = build_list(u, &children, level)?;
            Ok(list.map(|list| form![span; "apply" "box" list]))
        }
        Datum::Hash(_) | Datum::Prefab(_) => {
            Ok(build_list(u, &children, level)?.map(|list| form![span; "#%unknown" list]))
        }
        _ => Ok(None),
    }
}

fn quoting_name(u: &mut Use, head: &Syntax) -> Option<&'static str> {
    u.library_name(head)
        .filter(|&name| matches!(name, "quasiquote" | "unquote" | "unquote-splicing"))
}

/// `(a . ,b)` is `(a unquote b)`, so a quoting form may start at any element.
fn build_list(u: &mut Use, children: &[Syntax], level: u32) -> Built {
    let quoting = children.iter().enumerate().find_map(|(at, it)| Some((at, quoting_name(u, it)?)));
    let Some((at, name)) = quoting else {
        let (elements, is_data) = elements(u, children, level)?;
        return Ok((!is_data).then(|| assemble(u, elements, None)));
    };
    let (mut elements, is_data) = elements(u, &children[..at], level)?;
    let rest = &children[at + 1..];
    let inner_level = match (name, level, rest) {
        ("unquote", 0, [tail]) => return Ok(Some(assemble(u, elements, Some(tail.clone())))),
        ("quasiquote", ..) => level + 1,
        (_, 0, _) => return Err(Failure::BadSyntax),
        _ => level - 1,
    };
    if rest.len() > 1 {
        return Err(Failure::Unsupported);
    }
    let tail = build_list(u, rest, inner_level)?;
    if is_data && tail.is_none() {
        return Ok(None);
    }
    elements.push(Element::One(quoted(&children[at])));
    Ok(Some(assemble(u, elements, Some(tail.unwrap_or_else(|| quoted(&form![u.span; rest]))))))
}

/// The elements, and whether all are plain data.
fn elements(u: &mut Use, children: &[Syntax], level: u32) -> Result<(Vec<Element>, bool), Failure> {
    let mut is_data = true;
    let mut elements = Vec::with_capacity(children.len());
    for child in children {
        let element = match child.items().as_deref() {
            Some([head, list])
                if level == 0 && quoting_name(u, head) == Some("unquote-splicing") =>
            {
                Some(Element::Spliced(list.clone()))
            }
            _ => build(u, child, level)?.map(Element::One),
        };
        is_data &= element.is_none();
        elements.push(element.unwrap_or_else(|| Element::One(quoted(child))));
    }
    Ok((elements, is_data))
}

fn assemble(u: &Use, elements: Vec<Element>, tail: Option<Syntax>) -> Syntax {
    let mut lists = Vec::new();
    let mut run = Vec::new();
    for element in elements {
        match element {
            Element::One(value) => run.push(value),
            Element::Spliced(list) if run.is_empty() => lists.push(list),
            Element::Spliced(list) => {
                lists.extend([form![u.span; "list" {std::mem::take(&mut run)}], list]);
            }
        }
    }
    match tail {
        Some(tail) if run.is_empty() => lists.push(tail),
        Some(tail) => lists.push(form![u.span; "list*" run tail]),
        None if run.is_empty() => {}
        None => lists.push(form![u.span; "list" run]),
    }
    match lists.as_slice() {
        [only] => only.clone(),
        _ => form![u.span; "append" lists],
    }
}
