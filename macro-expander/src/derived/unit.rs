//! Units. A unit's body is a closure that unknown code runs, with unknown values for its imports.

use super::Kind::{Definition, Expression};
use super::binding::void_after_definition;
use super::signature::{Members, define_signature};
use super::unseen::{all_unseen, leak_definitions, unseen};
use super::use_site::{Use, identifier, items};
use super::{Rewritten, Rule};
use crate::Symbol;
use crate::context::{Failure, Meaning};
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("define-signature", Definition, define_signature),
    ("unit", Expression, unit),
    ("define-unit", Definition, define_unit),
    ("compound-unit compound-unit/infer unit/new-import-export", Expression, all_unseen),
    ("define-compound-unit define-compound-unit/infer", Definition, define_linked),
    ("define-unit/new-import-export", Definition, define_linked),
    ("unit-from-context", Expression, from_context),
    ("define-unit-from-context", Definition, define_unit_from_context),
    ("invoke-unit", Expression, invoke),
    ("define-values/invoke-unit", Definition, define_invoked),
    ("invoke-unit/infer define-values/invoke-unit/infer", Definition, invoke_inferred),
    ("provide-signature-elements", Definition, provide_members),
];

/// The operands of `(import ...)` or `(export ...)`.
fn section(form: &Syntax, name: &str) -> Result<Vec<Syntax>, Failure> {
    match items(form)?.split_first() {
        Some((head, specifications)) if head.is_spelled(name) => Ok(specifications.to_vec()),
        _ => Err(Failure::Unsupported),
    }
}

fn unit(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [imports, exports, body @ ..] = operands else { return Err(Failure::BadSyntax) };
    let body = match body {
        [first, rest @ ..] if section(first, "init-depend").is_ok() => rest,
        _ => body,
    };
    let imports = Members::of_all(u, &section(imports, "import")?)?.definitions(u);
    let exports = match Members::of_all(u, &section(exports, "export")?) {
        Ok(members) => form![u.span; "#%leak" {members.variables}],
        Err(_) => leak_definitions(u, body),
    };
    let body = form![u.span; "let" () exports body {void_after_definition(u, body)}];
    Ok(form![u.span; "#%opaque" ("lambda" () imports body)])
}

/// Keeps the signatures of the unit `name`, for the forms that infer links.
fn define_static(
    u: &Use,
    name: &Syntax,
    imports: &Syntax,
    exports: &Syntax,
    unit: &Syntax,
) -> Rewritten {
    let kept = form![u.span; "#:unit" imports exports];
    Ok(form![u.span; "begin" ("#%define-static" {identifier(name)?} kept) unit])
}

fn define_unit(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [name, imports, exports, ..] = operands else { return Err(Failure::BadSyntax) };
    define_static(u, name, imports, exports, &form![u.span; "unit" {&operands[1..]}])
}

fn define_linked(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [name, imports, exports, ..] = operands else { return Err(Failure::BadSyntax) };
    let unit = unseen(u, &operands[1..]);
    define_static(u, name, imports, exports, &unit)
}

/// The variables that a unit takes from the place where it is made or invoked.
fn from_context(u: &mut Use, specifications: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "#%leak" {Members::of_all(u, specifications)?.variables}])
}

fn define_unit_from_context(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [name, signature] = operands else { return Err(Failure::BadSyntax) };
    let unit = form![u.span; "unit-from-context" signature];
    define_static(u, name, &form![u.span; "import"], &form![u.span; "export" signature], &unit)
}

fn invoke(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (unit, imports) = match operands {
        [unit] => (unit, Vec::new()),
        [unit, imports] => (unit, section(imports, "import")?),
        _ => return Err(Failure::BadSyntax),
    };
    Ok(form![u.span; "#%unknown" unit {from_context(u, &imports)?}])
}

fn define_invoked(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let [unit, imports, exports] = operands else { return Err(Failure::Unsupported) };
    let definitions = Members::of_all(u, &section(exports, "export")?)?.definitions(u);
    Ok(form![u.span; "begin" definitions ("invoke-unit" unit imports)])
}

fn invoke_inferred(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (chosen_exports, units) = match operands {
        [units] => (None, units),
        [exports, units] => (Some(section(exports, "export")?), units),
        _ => return Err(Failure::Unsupported),
    };
    let units = if units.is_identifier() { vec![units.clone()] } else { section(units, "link")? };
    let (mut imports, mut exports) = (Members::default(), Members::default());
    for unit in &units {
        imports.extend(inferred(u, unit, 1, "import")?);
        exports.extend(inferred(u, unit, 2, "export")?);
    }
    if let Some(chosen) = chosen_exports {
        exports = Members::of_all(u, &chosen)?;
    }
    let call = form![u.span; "#%unknown" ("#%leak" {imports.variables})];
    Ok(match u.name {
        "invoke-unit/infer" => call,
        _ => form![u.span; "begin" {exports.definitions(u)} call],
    })
}

/// The members of the signatures that `unit` imports or exports, in the context of its name.
fn inferred(u: &mut Use, unit: &Syntax, at: usize, name: &str) -> Result<Members, Failure> {
    let Meaning::Static(kept) = u.meaning(unit) else { return Err(Failure::Unsupported) };
    let mut signatures = section(&kept.child(at).ok_or(Failure::Unsupported)?, name)?;
    for signature in &mut signatures {
        // Only the signature counts here, not how the unit's body renames its members.
        while let Some(parts) = signature.items() {
            let is_last =
                parts.first().is_some_and(|it| it.is_spelled("prefix") || it.is_spelled("tag"))
                    || parts.get(1).is_some_and(|it| it.is_spelled(":"));
            *signature = parts.get(if is_last { 2 } else { 1 }).ok_or(Failure::BadSyntax)?.clone();
        }
    }
    Ok(Members::of_all(u, &signatures)?.in_context_of(unit))
}

fn provide_members(u: &mut Use, specifications: &[Syntax]) -> Rewritten {
    let members = Members::of_all(u, specifications)?;
    Ok(form![u.span; "provide" {members.variables} {members.macros}])
}

/// The forms of the module `name` in `#lang racket/unit`, which defines and provides one unit.
pub fn unit_module(name: Symbol, language: &Syntax, mut forms: Vec<Syntax>) -> Vec<Syntax> {
    let is_import = |form: &Syntax| form.head().is_some_and(|head| head.is_spelled("import"));
    let unit = forms.split_off(forms.iter().position(is_import).unwrap_or(0));
    let name = named_after(name, "-unit", '@', language);
    forms.extend([form![name.span(); "define-unit" name unit], form![name.span(); "provide" name]]);
    forms
}

/// The same for `#lang racket/signature`.
pub fn signature_module(name: Symbol, language: &Syntax, mut forms: Vec<Syntax>) -> Vec<Syntax> {
    let is_require = |form: &&Syntax| form.head().is_some_and(|head| head.is_spelled("require"));
    let elements = forms.split_off(forms.iter().take_while(is_require).count());
    let name = named_after(name, "-sig", '^', language);
    forms.push(form![name.span(); "define-signature" name (elements)]);
    forms.push(form![name.span(); "provide" name]);
    forms
}

fn named_after(module: Symbol, suffix: &str, mark: char, language: &Syntax) -> Syntax {
    let stem = module.as_str().strip_suffix(suffix).unwrap_or(module.as_str());
    Syntax::identifier(format!("{stem}{mark}"), language.span()).in_context_of(language)
}
