//! Which module-level vectors are only ever read, and which tables never lose a key.

use super::{Site, Survey};
use crate::primitives::{Primitive, Rule, access_named};
use crate::types::Operator;
use fencepost_expander::program::{ExprId, ExprKind, ModuleId, VarId};
use rustc_hash::FxHashSet;

/// The functions that remove no key from their first argument, and hand it to no other code.
const KEEPING_KEYS: [&str; 14] = [
    "hash-ref",
    "hash-ref!",
    "hash-set!",
    "hash-set*!",
    "hash-update!",
    "hash-has-key?",
    "hash-count",
    "hash-keys",
    "hash-values",
    "hash->list",
    "hash-copy",
    "in-hash",
    "in-hash-keys",
    "in-hash-values",
];

impl Survey<'_> {
    /// Whether every use of the variable is seen, and is as the table of one of those.
    pub fn never_loses_keys(&self, var: VarId) -> bool {
        let info = self.program.var(var);
        let keeps = |site: &Site| {
            let exprs = &self.program.module(site.module).exprs;
            exprs.iter().any(|expr| {
                let ExprKind::Apply { operator, operands } = &expr.kind else { return false };
                operands.first().is_some_and(|first| first.value == site.expr)
                    && matches!(self.expr(Site { expr: *operator, ..*site }).kind,
                        ExprKind::Library(name, _) if KEEPING_KEYS.contains(&name.as_str()))
            })
        };
        !info.leaked && info.exports.is_empty() && self.uses(var).iter().all(keeps)
    }

    /// Whether every use of the variable is seen, and reads an element or the length.
    pub fn is_only_read(&self, var: VarId) -> bool {
        let info = self.program.var(var);
        let is_read = |site: &Site| {
            let read = self.reads[site.module.0 as usize].get_or_init(|| self.read_in(site.module));
            read.contains(&site.expr)
        };
        !info.leaked && info.exports.is_empty() && self.uses(var).iter().all(is_read)
    }

    /// The first operand of each such read.
    fn read_in(&self, module: ModuleId) -> FxHashSet<ExprId> {
        let only_reads =
            |operator: Site| match (self.access_at(operator), &self.expr(operator).kind) {
                _ if self.is_doubtful_alias(operator) => false,
                (Some((name, _)), _) => access_named(name).is_some_and(|access| !access.writes),
                (None, ExprKind::Library(name, _)) => matches!(
                    Primitive::named(*name).and_then(|primitive| primitive.rule),
                    Some(
                        Rule::Operator(Operator::Length, _)
                            | Rule::UncheckedLength(_)
                            | Rule::BareLength
                    )
                ),
                _ => false,
            };
        let first_operand = |kind: &ExprKind| match kind {
            ExprKind::Apply { operator, operands }
                if only_reads(Site { module, expr: *operator }) =>
            {
                operands.first().map(|operand| operand.value)
            }
            _ => None,
        };
        self.program.module(module).exprs.iter().filter_map(|it| first_operand(&it.kind)).collect()
    }
}
