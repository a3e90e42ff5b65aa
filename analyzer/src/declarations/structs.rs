//! Declarations on structs: conditions on immutable fields, which each construction must meet.

use crate::survey::Survey;
use fencepost_expander::Span;
use fencepost_expander::program::{Role, StructId, VarId};

/// The structs that the form at a place defines: several, if it is in a template. A declaration
/// that is listed apart has no place, and goes by name.
pub fn defined_at(survey: &Survey<'_>, name: &str, place: Span) -> Vec<StructId> {
    let in_module = |module| {
        let structs = (0..).zip(&survey.program.module(module).structs);
        let here = structs.filter(move |(_, it)| {
            it.span.file == place.file
                && if place.start == 0 { it.name == name } else { it.span.start == place.start }
        });
        here.map(move |(index, _)| StructId { module, index })
    };
    survey.module_ids().flat_map(in_module).collect()
}

/// The struct and its descendants.
fn family(survey: &Survey<'_>, id: StructId) -> Vec<StructId> {
    let descendants = survey.children(id).iter().flat_map(|&child| family(survey, child));
    std::iter::once(id).chain(descendants).collect()
}

/// The variables that make its instances.
pub fn constructors(survey: &Survey<'_>, id: StructId) -> impl Iterator<Item = VarId> {
    family(survey, id).into_iter().flat_map(|id| survey.vars_in_role(id, Role::Constructor(id)))
}

/// Fails unless the fields of each instance are what a constructor was given.
pub fn check_declarable(survey: &Survey<'_>, id: StructId) -> Result<(), String> {
    for id in family(survey, id) {
        let structure = survey.program.structure(id);
        if survey.vars_in_role(id, Role::Descriptor(id)).any(|it| !survey.uses(it).is_empty()) {
            let name = structure.name;
            return Err(format!("`struct:{name}` is used, and can make a `{name}` unseen"));
        }
        if structure.guard.is_some() {
            return Err(format!("the guard of `{}` may change its fields", structure.name));
        }
        if structure.prefab {
            return Err(format!("anyone can make a `{}`, which is a prefab", structure.name));
        }
    }
    Ok(())
}
