//! Classes. A class body is a closure that unknown code runs, and its members are its definitions.

use super::Kind::{Definition, Expression};
use super::unseen::{defined_names, header_name};
use super::use_site::{Use, exactly, identifier, items, pairs};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

/// Declarations that make a definition a method which subclasses may replace.
const VISIBILITIES: &str =
    "public pubment public-final override overment override-final augment augride augment-final";

pub const RULES: &[Rule] = &[
    ("class class* mixin class/derived", Expression, class),
    ("define-serializable-class define-serializable-class*", Definition, define_class),
    (VISIBILITIES, Expression, declare_overridable),
    ("private", Expression, |u, _| Ok(form![u.span; "void"])),
    (
        "define/public define/pubment define/public-final define/override define/overment \
         define/override-final define/augment define/augride define/augment-final define/private",
        Definition,
        define_method,
    ),
    (
        "public* pubment* public-final* override* overment* override-final* augment* augride* \
         augment-final* private*",
        Definition,
        define_methods,
    ),
    ("inherit inherit/super inherit/inner rename-super rename-inner abstract", Definition, inherit),
    ("inherit-field", Definition, inherit),
    ("init init-field field init-rest", Definition, fields),
    ("inspect", Expression, |u, operands| Ok(form![u.span; "#%opaque" operands])),
    ("define-local-member-name", Definition, member_names),
];

fn class(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (parents, body) = match (u.name, operands) {
        ("class", [parent, forall, _, body @ ..]) if forall.keyword().is_some() => {
            (vec![parent.clone()], body)
        }
        ("class", [parent, body @ ..]) => (vec![parent.clone()], body),
        ("class*", [parent, interfaces, body @ ..]) => {
            ([vec![parent.clone()], items(interfaces)?].concat(), body)
        }
        ("mixin", [from, to, body @ ..]) => ([items(from)?, items(to)?].concat(), body),
        ("class/derived", [_, header, body @ ..]) => {
            let [_, parent, interfaces, deserialize] = exactly(header)?;
            ([vec![parent], items(&interfaces)?, vec![deserialize]].concat(), body)
        }
        _ => return Err(Failure::BadSyntax),
    };
    let body = hoist_methods(u, body);
    Ok(form![u.span; "#%unknown" parents ("lambda" () body ("void"))])
}

fn define_class(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let class = if u.name.ends_with('*') { "class*" } else { "class" };
    Ok(form![u.span; "define" {identifier(name)?} (class rest)])
}

/// Methods exist before any of the body has run. In
/// `(class p% (super-new) (unless (< i n) (error "")) (define/override (m) (vector-ref v i)))`,
/// the parent may call `m` before the test.
fn hoisted(u: &Use, definition: &Syntax) -> Syntax {
    form![u.span; "#%hoist" definition]
}

fn hoist_methods(u: &mut Use, body: &[Syntax]) -> Vec<Syntax> {
    let mut methods = Vec::new();
    for form in body {
        let declares = |name| name == "private" || VISIBILITIES.split(' ').any(|it| it == name);
        if form.head().and_then(|head| u.library_name(&head)).is_some_and(declares) {
            methods.extend(form.children().skip(1).filter_map(|member| header_name(&member)));
        }
    }
    if methods.is_empty() {
        return body.to_vec();
    }
    let is_method = |id: &Syntax| methods.iter().any(|method| method.binds_same(id));
    let hoist = |form: &Syntax| match defined_names(u, form) {
        Some(names) if names.iter().any(is_method) => hoisted(u, form),
        _ => form.clone(),
    };
    body.iter().map(hoist).collect()
}

/// The internal name of `id`, `(internal external)`, or either with an annotation.
fn internal_names(members: &[Syntax]) -> Result<Vec<Syntax>, Failure> {
    members.iter().map(|member| header_name(member).ok_or(Failure::BadSyntax)).collect()
}

/// Anybody may call the method, and a call by its name may reach an overriding one.
fn declare_overridable(u: &mut Use, members: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "#%clobber" {internal_names(members)?}])
}

fn method(u: &Use, definition: &[Syntax]) -> Rewritten {
    let name = definition.first().and_then(header_name).ok_or(Failure::BadSyntax)?;
    let define = hoisted(u, &form![u.span; "define" definition]);
    let overridable = (!u.name.contains("private")).then(|| form![u.span; "#%clobber" name]);
    Ok(form![u.span; "begin" define overridable])
}

fn define_method(u: &mut Use, definition: &[Syntax]) -> Rewritten {
    method(u, definition)
}

fn define_methods(u: &mut Use, clauses: &[Syntax]) -> Rewritten {
    let (names, functions) = pairs(&form![u.span; clauses])?;
    let methods = names.iter().zip(functions).map(|(name, it)| method(u, &[identifier(name)?, it]));
    Ok(form![u.span; "begin" {methods.collect::<Result<Vec<_>, _>>()?}])
}

fn inherit(u: &mut Use, members: &[Syntax]) -> Rewritten {
    let define = if u.name == "inherit-field" { "#%define-clobbered" } else { "#%define-opaque" };
    Ok(form![u.span; define {internal_names(members)?}])
}

fn fields(u: &mut Use, declarations: &[Syntax]) -> Rewritten {
    let span = u.span;
    let mut forms = Vec::new();
    for declaration in declarations {
        let name = header_name(declaration).ok_or(Failure::BadSyntax)?;
        let parts = declaration.items().unwrap_or_default();
        let (ty, default) = u.annotation(parts.get(1..).unwrap_or_default());
        forms.extend(ty.map(|ty| form![span; ":" name ty]));
        let value = match (u.name, default) {
            (_, []) => form![span; "#%opaque"],
            ("field", [value]) => value.clone(),
            (_, [default]) => form![span; "if" {u.either_way()} ("#%opaque") default],
            _ => return Err(Failure::BadSyntax),
        };
        if u.name.ends_with("field") {
            forms.push(form![span; "#%define-clobbered" name]);
            forms.extend((!default.is_empty()).then(|| form![span; "#%opaque" value]));
        } else {
            forms.push(form![span; "define" name value]);
        }
    }
    Ok(form![span; "begin" forms])
}

fn member_names(u: &mut Use, names: &[Syntax]) -> Rewritten {
    let define = |name| Ok(form![u.span; "#%define-static" {identifier(name)?} ()]);
    Ok(form![u.span; "begin" {names.iter().map(define).collect::<Result<Vec<_>, Failure>>()?}])
}
