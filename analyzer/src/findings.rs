//! One finding for each place in the source that holds an access.

use crate::{Options, Reason, Verdict};
use fencepost_expander::program::{ExprKind, Origin, Program};
use fencepost_expander::{Span, Symbol};
use std::collections::BTreeMap;

pub(crate) struct Finding {
    pub span: Span,
    pub operation: Symbol,
    pub origin: Origin,
    pub function: Option<Symbol>,
    pub verdict: Verdict,
    pub reason: Reason,
    pub annotation: Option<String>,
    pub via: Option<Span>,
    pub detail: String,
    pub expansions: u32,
    pub expansions_proved: u32,
}

pub(crate) fn find(
    program: &Program,
    options: &Options,
    progress: &(dyn Fn() + Sync),
) -> Vec<Finding> {
    let names: Vec<Symbol> = crate::primitives::access_names().collect();
    let mut places = BTreeMap::new();
    for stray in &program.strays {
        places.insert(stray.span, (stray.name, Origin::Written, None));
    }
    for module in &program.modules {
        for expr in &module.exprs {
            if let ExprKind::Library(name, provenance) = expr.kind
                && names.contains(&name)
                && (options.generated || provenance.origin <= Origin::Macro)
            {
                places.insert(expr.span, (name, provenance.origin, provenance.via));
            }
        }
        progress();
    }
    places
        .into_iter()
        .filter(|(span, _)| program.file(*span).requested)
        .map(|(span, (operation, origin, via))| Finding {
            span,
            operation,
            origin,
            function: None,
            verdict: Verdict::BeyondScope,
            reason: Reason::UnknownMacro,
            annotation: None,
            via,
            detail: String::new(),
            expansions: 1,
            expansions_proved: 0,
        })
        .collect()
}
