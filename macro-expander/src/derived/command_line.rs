//! `command-line`, as closures that an unknown parser calls.

use super::Kind::Expression;
use super::control::thunks;
use super::use_site::{Use, items};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[("command-line", Expression, command_line)];

fn command_line(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let mut closures = Vec::new();
    for section in operands.chunk_by(|_, next| next.keyword().is_none()) {
        match (section[0].keyword(), &section[1..]) {
            (Some("once-each" | "once-any" | "multi" | "final"), flags) => {
                for flag in flags {
                    closures.extend(flag_closures(u, &items(flag)?)?);
                }
            }
            (Some("args"), function) => closures.push(form![u.span; "lambda" function]),
            (
                Some("program" | "argv" | "usage-help" | "help-labels" | "ps" | "handlers"),
                values,
            ) => {
                closures.extend(thunks(u, values));
            }
            _ => return Err(Failure::Unsupported),
        }
    }
    Ok(form![u.span; "#%unknown" closures])
}

/// `[flags id ... help body ...]` or `[flags => handler help]`.
fn flag_closures(u: &mut Use, flag: &[Syntax]) -> Result<Vec<Syntax>, Failure> {
    let (_spellings, rest) = flag.split_first().ok_or(Failure::BadSyntax)?;
    if rest.first().is_some_and(|arrow| u.is_literal(arrow, "=>")) {
        return Ok(thunks(u, &rest[1..]));
    }
    let (parameters, rest) = rest.split_at(rest.iter().take_while(|it| it.is_identifier()).count());
    let (help, body) = rest.split_first().ok_or(Failure::BadSyntax)?;
    let mut closures = thunks(u, &help.items().unwrap_or_default());
    closures.push(form![u.span; "lambda" (parameters) body]);
    Ok(closures)
}
