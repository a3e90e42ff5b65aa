//! `do` and the `for` family, as named recursion.

mod clause;
mod comprehension;
mod counting;
mod nest;
mod sequence;
mod vector;

use super::Kind::Expression;
use super::use_site::{Use, items};
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub use comprehension::{comprehension, comprehensions};

pub const RULES: &[Rule] = &[("do", Expression, do_loop)];

fn do_loop(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (ty, [variables, exit, commands @ ..]) = u.annotation(operands) else {
        return Err(Failure::BadSyntax);
    };
    let (mut starts, mut steps) = (Vec::new(), Vec::new());
    for variable in items(variables)? {
        let variable = items(&variable)?;
        let (binder, values) = u.binder(&variable)?;
        let (start, step) = match values {
            [start] => (start, &binder.id),
            [start, step] => (start, step),
            _ => return Err(Failure::BadSyntax),
        };
        starts.push(binder.bound_to(start));
        steps.push(step.clone());
    }
    let exit = items(exit)?;
    let (test, results) = exit.split_first().ok_or(Failure::BadSyntax)?;
    let result = form![u.span; {if results.is_empty() { "void" } else { "begin" }} results];
    let again = u.temporary("loop");
    let turn = form![u.span; "if" test result ("begin" commands (again steps))];
    Ok(u.ascribed(form![u.span; "let" again (starts) turn], ty.as_ref()))
}
