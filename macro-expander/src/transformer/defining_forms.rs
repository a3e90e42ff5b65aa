//! The library forms that define macros, rewritten to `define-syntax`.
//!
//! The `#%` forms that they leave on the right-hand side are known only to the interpreter.

use super::pattern::rebuild_list;
use crate::context::{Context, Failure};
use crate::quasi::form;
use crate::syntax::Syntax;

pub type Rewriter = fn(&mut dyn Context, &Syntax) -> Result<Syntax, Failure>;

/// The rewriter of the library form with this canonical name.
pub fn lookup(name: &str) -> Option<Rewriter> {
    Some(match name {
        "define-syntax-rule" => define_syntax_rule,
        "define-syntax-parse-rule" | "define-simple-macro" => define_syntax_parse_rule,
        "define-syntax-parser" => |_, form| define_as(form, "syntax-parser"),
        "define-sequence-syntax" => |_, form| define_as(form, "#%sequence-syntax"),
        "define-match-expander" => |_, form| define_as(form, "#%match-expander"),
        "define-syntax-class" => |_, form| define_class(form, "#%syntax-class"),
        "define-splicing-syntax-class" => |_, form| define_class(form, "#%splicing-syntax-class"),
        "define-inline" => define_inline,
        _ => return None,
    })
}

/// The second element of a definition, and the rest.
fn header_and_body(form: &Syntax) -> Result<(Syntax, Vec<Syntax>), Failure> {
    let header = form.child(1).filter(|_| form.is_list()).ok_or(Failure::BadSyntax)?;
    Ok((header, form.children_from(2).collect()))
}

/// The name in `(name . rest)`, and the rest.
fn name_and_rest(header: &Syntax) -> Result<(Syntax, Syntax), Failure> {
    let name = header.head().filter(Syntax::is_identifier).ok_or(Failure::BadSyntax)?;
    let (items, tail) = header.items_and_tail().ok_or(Failure::BadSyntax)?;
    Ok((name, rebuild_list(header, items[1..].to_vec(), tail)))
}

fn define_as(form: &Syntax, maker: &str) -> Result<Syntax, Failure> {
    let (name, body) = header_and_body(form)?;
    if !name.is_identifier() {
        return Err(Failure::BadSyntax);
    }
    Ok(form![form.span(); "define-syntax" name (maker body)])
}

fn define_syntax_rule(_: &mut dyn Context, form: &Syntax) -> Result<Syntax, Failure> {
    let (header, body) = header_and_body(form)?;
    let (name, _) = name_and_rest(&header)?;
    let [template] = &body[..] else { return Err(Failure::BadSyntax) };
    Ok(form![form.span(); "define-syntax" name ("syntax-rules" () [header template])])
}

fn define_syntax_parse_rule(_: &mut dyn Context, form: &Syntax) -> Result<Syntax, Failure> {
    let span = form.span();
    let (header, body) = header_and_body(form)?;
    let (name, rest) = name_and_rest(&header)?;
    let (template, directives) = body.split_last().ok_or(Failure::BadSyntax)?;
    let pattern = Syntax::dotted([form![span; "~var" name "id"]], rest, span);
    Ok(form![span; "define-syntax" name
        ("syntax-parser" [pattern directives ("syntax/loc" "this-syntax" template)])])
}

/// Gives `(maker formals option-or-variant ...)`.
fn define_class(form: &Syntax, maker: &str) -> Result<Syntax, Failure> {
    let (header, body) = header_and_body(form)?;
    let (name, formals) = if header.is_identifier() {
        (header, form![form.span();])
    } else {
        name_and_rest(&header)?
    };
    Ok(form![form.span(); "define-syntax" name (maker formals body)])
}

fn define_inline(_: &mut dyn Context, form: &Syntax) -> Result<Syntax, Failure> {
    let (header, body) = header_and_body(form)?;
    Ok(form![form.span(); "define" header body])
}
