//! The contract combinators that are macros, other than the arrows.

use super::Kind::{Expression, Irregular};
use super::object::call_or_value;
use super::structure::StructView;
use super::unseen::{all_unseen, unseen};
use super::use_site::Use;
use super::{Rewritten, Rule};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

pub const RULES: &[Rule] = &[
    ("struct/c", Expression, struct_contract),
    ("new-∀/c new-∃/c current-contract-region", Irregular, call_or_value),
    ("recursive-contract", Expression, recursive_contract),
    ("unconstrained-domain-> invariant-assertion struct-guard/c", Expression, |u, operands| {
        Ok(form![u.span; "#%unknown" operands])
    }),
    (
        "case-> ->d ->m ->*m ->dm case->m class/c object/c object-contract unit/c struct/dc cons/dc \
         hash/dc opt/c parametric->/c prompt-tag/c flat-rec-contract flat-murec-contract \
         generic-instance/c mzlib/contract:->d mzlib/contract:case-> \
         mzlib/contract:object-contract mzlib/contract:struct/c",
        Expression,
        all_unseen,
    ),
];

/// `(#%struct/c predicate accessor contract ...)`, with a contract after each accessor.
fn struct_contract(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, contracts) = operands.split_first().ok_or(Failure::BadSyntax)?;
    let Ok(view) = StructView::named(u, name) else { return Ok(unseen(u, operands)) };
    let accessors = view.accessors(u, contracts.len())?;
    let fields: Vec<Syntax> =
        accessors.into_iter().zip(contracts).flat_map(|(get, it)| [get, it.clone()]).collect();
    Ok(form![u.span; "#%struct/c" {view.predicate} fields])
}

fn recursive_contract(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (contract, _options) = operands.split_first().ok_or(Failure::BadSyntax)?;
    Ok(form![u.span; "#%opaque" ("lambda" () contract)])
}
