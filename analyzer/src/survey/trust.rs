//! Which declared types are believed.

use super::{Site, Survey, Unit};
use fencepost_expander::program::{DetachedKind, ModuleId, Program, Role, StructId, Typing, VarId};
use rustc_hash::FxHashSet;

/// What unchecked values can reach. Typed Racket checks nothing at an `unsafe-require/typed`, so
/// a wrong value travels on through every annotation that it meets:
///
/// ```racket
/// (unsafe-require/typed "m.rkt" [code (-> Char Byte)])
/// (define (slot [b : Byte]) (vector-ref table-of-256 b))
/// (slot (code #\λ))
/// ```
#[derive(Default)]
pub struct Distrust {
    modules: FxHashSet<ModuleId>,
    /// The definitions elsewhere that those modules can call.
    units: FxHashSet<Unit>,
    structs: FxHashSet<StructId>,
    /// Modules whose refinements may rest on one that is false.
    refinements: FxHashSet<ModuleId>,
}

impl Distrust {
    pub(super) fn of(survey: &Survey<'_>) -> Self {
        let program = survey.program;
        let typed = |id: &ModuleId| program.module(*id).typing == Typing::Typed;
        let ids = || survey.module_ids().filter(typed);
        let mut modules = ids().filter(|&id| program.module(id).imports_unchecked).collect();
        add_importers(program, &mut modules);
        modules.extend(ids().filter(|&id| program.module(id).exports_unchecked));
        let mut distrust = Self { modules, ..Self::default() };
        distrust.reach_unchecked_exports(survey);

        let sources = distrust.modules.iter().copied().filter(typed);
        let mut pending: Vec<Unit> = sources.flat_map(|id| survey.units_of(id)).collect();
        pending.extend(distrust.units.iter().copied());
        while let Some(unit) = pending.pop() {
            for mention in survey.outline(unit.module).mentions_in(survey.unit(unit).expr) {
                if let Role::Constructor(id) | Role::Mutator(id, _) = program.var(mention.var).role
                {
                    distrust.structs.extend(survey.lineage(id));
                }
                let callee = survey.unit_of_var(mention.var).filter(|it| typed(&it.module));
                pending.extend(callee.filter(|&callee| distrust.units.insert(callee)));
            }
        }
        let compiled = |id: ModuleId| {
            let module = program.module(id);
            let detached = (module.body.len() as u32..).zip(&module.detached);
            let compiled = detached.filter(|it| it.1.kind == DetachedKind::CompileTime);
            compiled.map(move |(index, _)| Unit { module: id, index })
        };
        // Typed Racket does not check the code that runs at compile time.
        distrust.units.extend(ids().flat_map(compiled));
        distrust
    }

    /// `unsafe-provide` may name a definition of an enclosing module, or an import.
    fn reach_unchecked_exports(&mut self, survey: &Survey<'_>) {
        let program = survey.program;
        let mut pending: Vec<ModuleId> =
            survey.module_ids().filter(|&id| program.module(id).exports_unchecked).collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            pending.extend(neighbours(program, id).filter(|&near| seen.insert(near)));
            if program.module(id).typing == Typing::Typed {
                self.units.extend(survey.units_of(id));
                let structs = 0..program.module(id).structs.len() as u32;
                self.structs.extend(structs.map(|index| StructId { module: id, index }));
            }
        }
    }
}

fn neighbours(program: &Program, id: ModuleId) -> impl Iterator<Item = ModuleId> {
    let module = program.module(id);
    module.imports.iter().copied().chain(module.parent)
}

/// Untyped importers too, since a binding that one provides again meets no contract.
fn add_importers(program: &Program, modules: &mut FxHashSet<ModuleId>) {
    let mut size = 0;
    while size < modules.len() {
        size = modules.len();
        for id in (0..program.modules.len() as u32).map(ModuleId) {
            if neighbours(program, id).any(|import| modules.contains(&import)) {
                modules.insert(id);
            }
        }
    }
}

impl Survey<'_> {
    fn trusts_module(&self, id: ModuleId) -> bool {
        self.program.module(id).typing == Typing::Typed && !self.distrust.modules.contains(&id)
    }

    fn trusts_unit(&self, unit: Option<Unit>) -> bool {
        unit.is_none_or(|unit| !self.distrust.units.contains(&unit))
    }

    pub(super) fn trusts_var(&self, var: VarId) -> bool {
        self.trusts_module(var.module)
            && (self.distrust.units.is_empty() || self.trusts_unit(self.unit_of_var(var)))
    }

    pub(super) fn trusts_site(&self, site: Site) -> bool {
        self.trusts_module(site.module)
            && (self.distrust.units.is_empty() || self.trusts_unit(Some(self.unit_of(site))))
    }

    pub(super) fn trusts_struct(&self, id: StructId) -> bool {
        self.trusts_module(id.module) && !self.distrust.structs.contains(&id)
    }

    pub fn trusts_refinements(&self, id: ModuleId) -> bool {
        !self.distrust.refinements.contains(&id)
    }

    /// From one false refinement a type checker derives any other, so none is believed in these
    /// modules, in those that they can call, or in those that can use their results.
    pub fn distrust_refinements(&mut self, refuted: &[ModuleId]) {
        let mut modules: FxHashSet<ModuleId> = refuted.iter().copied().collect();
        add_importers(self.program, &mut modules);
        let mut pending: Vec<ModuleId> = modules.iter().copied().collect();
        while let Some(id) = pending.pop() {
            pending.extend(neighbours(self.program, id).filter(|&import| modules.insert(import)));
        }
        self.distrust.refinements = modules;
    }
}
