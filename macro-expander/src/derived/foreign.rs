//! The foreign interface: the names that its forms define, all with unknown values.

use super::Kind::{Definition, Expression, Irregular};
use super::definition::macro_alias;
use super::object::call_or_value;
use super::unseen::{all_unseen, header_name, unseen};
use super::use_site::{Use, affixed, identifier, items, leading_options};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    (
        "_fun _ptr _list _vector _box _hfun _hmfun _mfun _wfun tell tellv super-tell selector",
        Expression,
        all_unseen,
    ),
    ("_enum cpointer-has-tag? cpointer-push-tag!", Irregular, call_or_value),
    ("define-cstruct", Definition, define_cstruct),
    ("define-cpointer-type", Definition, define_pointer_type),
    ("define-ffi-definer", Definition, define_definer),
    (
        "#%define-foreign #%define-provided-foreign define-glib define-gmodule define-gobj",
        Definition,
        define_foreign,
    ),
    ("import-class import-protocol", Definition, |u, it| Ok(form![u.span; "#%define-opaque" it])),
    ("provide-protected", Definition, |u, it| Ok(form![u.span; "provide" it])),
];

/// `point` for `_point`.
fn without_underscore(ty: &Syntax) -> Result<Syntax, Failure> {
    let name =
        ty.symbol().and_then(|it| it.as_str().strip_prefix('_')).ok_or(Failure::BadSyntax)?;
    Ok(Syntax::identifier(name, ty.span()).in_context_of(ty))
}

fn define_cstruct(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [header, fields, options @ ..] = operands else { return Err(Failure::BadSyntax) };
    if options.iter().any(|option| option.keyword() == Some("define-unsafe")) {
        return Err(Failure::Unsupported);
    }
    let name = without_underscore(&header_name(header).ok_or(Failure::BadSyntax)?)?;
    let conversions = [
        ("_", ""),
        ("_", "-pointer"),
        ("_", "-pointer/null"),
        ("", "-tag"),
        ("", "->list"),
        ("", "->list*"),
        ("list->", ""),
        ("list*->", ""),
    ];
    let conversions = conversions.map(|(prefix, suffix)| affixed(prefix, &name, suffix)).to_vec();
    let mut names = vec![affixed("make-", &name, ""), affixed("", &name, "?")];
    let mut code: Vec<Syntax> = header.children_from(1).chain(options.to_vec()).collect();
    for field in items(fields)? {
        let field_name = identifier(&field.head().ok_or(Failure::BadSyntax)?)?;
        names.push(affixed("", &name, &format!("-{field_name}")));
        names.push(affixed("set-", &name, &format!("-{field_name}!")));
        code.extend(field.children_from(1));
    }
    let static_name = form![u.span; "#%define-static" name (names)];
    Ok(form![u.span; "begin" ("#%define-opaque" names conversions) static_name {unseen(u, &code)}])
}

fn define_pointer_type(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (ty, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let name = without_underscore(ty)?;
    let affixes = [("_", ""), ("_", "/null"), ("", "?"), ("", "-tag")];
    let names = affixes.map(|(prefix, suffix)| affixed(prefix, &name, suffix)).to_vec();
    Ok(form![u.span; "begin" ("#%define-opaque" names) {unseen(u, rest)}])
}

fn define_definer(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [name, library, rest @ ..] = operands else { return Err(Failure::BadSyntax) };
    let (options, []) = leading_options(rest) else { return Err(Failure::BadSyntax) };
    let mut definer = "#%define-foreign";
    let mut code = vec![library.clone()];
    for (keyword, value) in options {
        match (keyword, u.library_name(value)) {
            ("provide", Some("provide" | "provide-protected")) => {
                definer = "#%define-provided-foreign";
            }
            ("provide" | "define", _) => return Err(Failure::Unsupported),
            _ => code.push(value.clone()),
        }
    }
    Ok(form![u.span; "begin" {macro_alias(u, &identifier(name)?, definer)} {unseen(u, &code)}])
}

fn define_foreign(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [name, ty, rest @ ..] = operands else { return Err(Failure::BadSyntax) };
    let value = form![u.span; "#%unknown" ty {unseen(u, rest)}];
    let provide = u.name.contains("provided").then(|| form![u.span; "provide" name]);
    Ok(form![u.span; "begin" ("define" {identifier(name)?} value) provide])
}
