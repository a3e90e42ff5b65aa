//! What the names in a comment mean. The expander never sees them, so they go by spelling.

use crate::survey::{Site, Survey};
use fencepost_expander::program::{ModuleId, Role, StructId, VarId};
use fencepost_expander::{Span, Symbol};

fn spelled(survey: &Survey<'_>, module: ModuleId, name: Symbol) -> impl Iterator<Item = VarId> {
    let vars = (0..).zip(&survey.program.module(module).vars);
    vars.filter(move |(_, var)| var.name == name && var.role != Role::Temporary)
        .map(move |(index, _)| VarId { module, index })
}

/// The first definition of the name from a place on: several variables, if it is in a template.
pub fn defined_after(survey: &Survey<'_>, name: &str, place: Span) -> Vec<VarId> {
    let program = survey.program;
    let modules = survey.module_ids().filter(|&id| program.module(id).span.file == place.file);
    let mut vars: Vec<VarId> = modules.flat_map(|id| spelled(survey, id, name.into())).collect();
    vars.retain(|&var| {
        let span = program.var(var).span;
        span.file == place.file && span.start >= place.start && !survey.binder(var).parameter
    });
    let first = vars.iter().map(|&var| program.var(var).span).min();
    vars.retain(|&var| Some(program.var(var).span) == first);
    vars
}

/// A parameter of a function at or around the site, or else a variable of its module.
pub fn variable(survey: &Survey<'_>, site: Site, name: Symbol) -> Option<VarId> {
    let (module, start) = (site.module, survey.extent(site).start);
    let depth = |var: VarId| {
        let binder = survey.binder(var);
        let around = binder.lambda.map(|expr| survey.extent(Site { module, expr }));
        match around.filter(|extent| binder.parameter && extent.contains(&start)) {
            Some(extent) => Some(extent.start + 1),
            None => binder.module_level.then_some(0),
        }
    };
    spelled(survey, module, name).filter_map(|var| Some((depth(var)?, var))).max().map(|it| it.1)
}

/// A variable at the top level of a module.
pub fn global(survey: &Survey<'_>, module: ModuleId, name: Symbol) -> Option<VarId> {
    spelled(survey, module, name).find(|&var| survey.binder(var).module_level)
}

/// The field that an accessor reads, looking in the module first and then ever further imports.
pub fn field(survey: &Survey<'_>, module: ModuleId, name: Symbol) -> Option<(StructId, u32)> {
    let (mut modules, mut next) = (vec![module], 0);
    while let Some(&module) = modules.get(next) {
        for var in spelled(survey, module, name) {
            if let Role::Accessor(id, field) = survey.program.var(var).role {
                return Some((id, field));
            }
        }
        let info = survey.program.module(module);
        for &import in info.parent.iter().chain(&info.imports) {
            modules.extend((!modules.contains(&import)).then_some(import));
        }
        next += 1;
    }
    None
}
