//! Classes. A class body is a closure that unknown code runs, and its members are its definitions.

use super::Kind::{Definition, Expression};
use super::unseen::header_name;
use super::use_site::{Use, exactly, identifier, items, pairs};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("class class* mixin class/derived", Expression, class),
    ("define-serializable-class define-serializable-class*", Definition, define_class),
    (
        "public pubment public-final override overment override-final augment augride \
         augment-final private",
        Definition,
        |u, members| Ok(declare_methods(u, &internal_names(members)?)),
    ),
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
    let constants: Vec<Syntax> = body.iter().filter_map(|it| constant_field(u, it, body)).collect();
    let body = form![u.span; "lambda" () ("#%as-letrec") ("#%hoist" constants) body ("void")];
    Ok(form![u.span; "#%unknown" parents body])
}

/// The name of a private field whose value depends on nothing. Making it early changes nothing
/// either, and lets the methods see it.
fn constant_field(u: &mut Use, member: &Syntax, body: &[Syntax]) -> Option<Syntax> {
    let [define, name, value] = exactly(member).ok()?;
    if !name.is_identifier() || u.library_name(&define) != Some("define") {
        return None;
    }
    let is_literal = |it: &Syntax| !it.is_identifier() && it.head().is_none();
    let Some(maker) = value.head() else { return is_literal(&value).then_some(name) };
    let is_maker = matches!(
        u.library_name(&maker)?,
        "make-vector" | "make-bytes" | "make-string" | "make-flvector" | "make-fxvector"
    );
    let is_redefined = |it: Syntax| header_name(&it).is_some_and(|it| it.binds_same(&maker));
    let is_constant = is_maker
        && value.unscoped_children()[1..].iter().all(is_literal)
        && !body.iter().filter_map(|it| it.child(1)).any(is_redefined);
    is_constant.then_some(name)
}

fn define_class(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let class = if u.name.ends_with('*') { "class*" } else { "class" };
    Ok(form![u.span; "define" {identifier(name)?} (class rest)])
}

/// The internal name of `id`, `(internal external)`, or either with an annotation.
fn internal_names(members: &[Syntax]) -> Result<Vec<Syntax>, Failure> {
    members.iter().map(|member| header_name(member).ok_or(Failure::BadSyntax)).collect()
}

/// Methods exist before any of the body has run. In
/// `(class p% (super-new) (unless (< i n) (error "")) (define/override (m) (vector-ref v i)))`,
/// the parent may call `m` before the test. Unless a method is private, anybody may call it, and
/// a call by its name may reach an overriding one.
fn declare_methods(u: &Use, names: &[Syntax]) -> Syntax {
    let overridable = (!u.name.contains("private")).then(|| form![u.span; "#%clobber" names]);
    form![u.span; "begin" ("#%hoist" names) overridable]
}

fn define_method(u: &mut Use, definition: &[Syntax]) -> Rewritten {
    let name = definition.first().and_then(header_name).ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "begin" ("define" definition) {declare_methods(u, &[name])}])
}

fn define_methods(u: &mut Use, clauses: &[Syntax]) -> Rewritten {
    let (names, functions) = pairs(&form![u.span; clauses])?;
    let methods =
        names.iter().zip(functions).map(|(name, it)| define_method(u, &[identifier(name)?, it]));
    let methods = methods.collect::<Result<Vec<_>, _>>()?;
    Ok(form![u.span; "begin" methods])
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
