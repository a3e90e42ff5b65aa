//! Defining forms that amount to a plain definition, or to names with unknown values.

use super::Kind::{Definition, Expression};
use super::unseen::unseen;
use super::use_site::{Use, affixed, identifier, identifiers, items, without_keywords};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("define/final-prop define/subexpression-pos-prop", Definition, define),
    ("define-logger", Definition, define_logger),
    (
        "define-namespace-anchor define-runtime-path define-runtime-path-list",
        Definition,
        define_opaque,
    ),
    ("define-runtime-module-path define-runtime-module-path-index", Definition, define_opaque),
    ("define-runtime-paths", Definition, define_several_opaque),
    ("lazy-require", Definition, lazy_require),
    ("struct-field-index runtime-require runtime-paths declare-refinement", Expression, constant),
    (
        "quote-srcloc quote-srcloc-string quote-srcloc-prefix quote-source-file",
        Expression,
        constant,
    ),
    ("quote-line-number quote-column-number quote-character-position", Expression, constant),
    ("quote-character-span quote-module-name quote-module-path", Expression, constant),
    (
        "this-expression-source-directory this-expression-file-name typecheck-fail",
        Expression,
        constant,
    ),
];

fn define(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "define" operands])
}

/// A form that evaluates none of its operands.
pub fn constant(u: &mut Use, _: &[Syntax]) -> Rewritten {
    Ok(form![u.span; "#%opaque"])
}

/// Defines `name` as another name for the library's macro `target`.
pub fn macro_alias(u: &Use, name: &Syntax, target: &str) -> Syntax {
    form![u.span; "define-syntax" name ("make-rename-transformer" ("quote-syntax" target))]
}

fn define_logger(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (topic, options) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let topic = identifier(topic)?;
    let alias = |level| macro_alias(u, &affixed("log-", &topic, level), "log-error");
    let macros = ["-fatal", "-error", "-warning", "-info", "-debug"].map(alias).to_vec();
    let logger = form![u.span; "#%opaque" {without_keywords(options)}];
    Ok(form![u.span; "begin" ("define" {affixed("", &topic, "-logger")} logger) macros])
}

fn define_opaque(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "define" {identifier(name)?} {unseen(u, rest)}])
}

fn define_several_opaque(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (names, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "define-values" ({identifiers(names)?}) {unseen(u, rest)}])
}

fn lazy_require(u: &mut Use, clauses: &[Syntax]) -> Rewritten {
    let (mut names, mut lookups) = (Vec::new(), Vec::new());
    for clause in clauses {
        for import in items(&clause.child(1).ok_or(Failure::BadSyntax)?)? {
            let export = import.child(0).unwrap_or(import.clone());
            lookups.push(form![u.span; "dynamic-require" false ("quote" export)]);
            names.push(identifier(&import.child(1).unwrap_or(import))?);
        }
    }
    Ok(form![u.span; "begin" ("#%define-opaque" names) ("lambda" () lookups ("void"))])
}
