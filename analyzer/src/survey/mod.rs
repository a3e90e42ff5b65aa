//! What is known of the whole program from its shape alone. Built once, and shared by all threads.

mod control;
mod declared_types;
mod outline;
mod promises;
mod reads;
mod reentry;
mod trust;
mod unseen;

pub use outline::{Mention, Usage, parts};
pub use promises::{Precondition, Promise, Promiser};

use crate::declarations::Declared;
use crate::primitives::access_named;
use crate::types::Type;
use control::Control;
use declared_types::DeclaredTypes;
use fencepost_expander::program::{
    AliasId, Ascription, Expr, ExprId, ExprKind, Field, ModuleId, Parent, Program, Role, StructId,
    Typing, VarId,
};
use fencepost_expander::{Span, Symbol};
use outline::{Binder, Outline, UnitOutline};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::OnceLock;
use trust::Distrust;

/// An expression of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub module: ModuleId,
    pub expr: ExprId,
}

/// A top-level form, or a piece of detached code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unit {
    pub module: ModuleId,
    pub index: u32,
}

pub struct Survey<'p> {
    pub program: &'p Program,
    /// What comments declare.
    pub declared: Declared,
    outlines: Vec<Outline>,
    controls: Vec<OnceLock<Control>>,
    reads: Vec<OnceLock<rustc_hash::FxHashSet<ExprId>>>,
    declared_types: Vec<OnceLock<DeclaredTypes>>,
    may_have_refinements: Vec<OnceLock<bool>>,
    /// Where each module-level variable, and each variable that builds a struct, is named.
    uses: FxHashMap<VarId, Vec<Site>>,
    children: FxHashMap<StructId, Vec<StructId>>,
    distrust: Distrust,
    doubtful_files: OnceLock<Vec<fencepost_expander::FileId>>,
    resumed_in_threads: Vec<OnceLock<bool>>,
}

impl<'p> Survey<'p> {
    pub fn of(program: &'p Program) -> Self {
        let modules = program.modules.par_iter().enumerate();
        let mut survey = Self {
            program,
            declared: Declared::default(),
            outlines: modules.map(|(id, it)| Outline::of(ModuleId(id as u32), it)).collect(),
            controls: program.modules.iter().map(|_| OnceLock::new()).collect(),
            reads: program.modules.iter().map(|_| OnceLock::new()).collect(),
            declared_types: program.modules.iter().map(|_| OnceLock::new()).collect(),
            may_have_refinements: program.modules.iter().map(|_| OnceLock::new()).collect(),
            uses: FxHashMap::default(),
            children: FxHashMap::default(),
            distrust: Distrust::default(),
            doubtful_files: OnceLock::new(),
            resumed_in_threads: program.modules.iter().map(|_| OnceLock::new()).collect(),
        };
        survey.modules_in_order().into_iter().for_each(|id| survey.index(id));
        survey.distrust = Distrust::of(&survey);
        survey
    }

    /// By path and place, so that nothing depends on the order in which modules were loaded.
    pub fn modules_in_order(&self) -> Vec<ModuleId> {
        let mut ids: Vec<ModuleId> = self.module_ids().collect();
        let span = |id| self.program.module(id).span;
        ids.sort_by_key(|&id| (self.program.file(span(id)).path.as_os_str(), span(id)));
        ids
    }

    fn index(&mut self, module: ModuleId) {
        for mention in &self.outlines[module.0 as usize].mentions {
            let var = mention.var;
            let binder = &self.outlines[var.module.0 as usize].binders[var.index as usize];
            let builds = matches!(
                self.program.var(var).role,
                Role::Constructor(_) | Role::Mutator(..) | Role::Descriptor(_)
            );
            if binder.module_level || builds {
                self.uses.entry(var).or_default().push(Site { module, expr: mention.expr });
            }
        }
        for (index, structure) in self.program.module(module).structs.iter().enumerate() {
            if let Parent::Known(parent) = structure.parent {
                let child = StructId { module, index: index as u32 };
                self.children.entry(parent).or_default().push(child);
            }
        }
    }

    pub fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.program.modules.len() as u32).map(ModuleId)
    }

    pub fn variables(&self, module: ModuleId) -> impl Iterator<Item = VarId> + use<> {
        (0..self.program.module(module).vars.len() as u32).map(move |index| VarId { module, index })
    }

    /// Whether the module is in a file that was asked for, and not only imported.
    pub fn is_requested(&self, module: ModuleId) -> bool {
        self.program.file(self.program.module(module).span).requested
    }

    pub fn expr(&self, site: Site) -> &'p Expr {
        self.program.module(site.module).expr(site.expr)
    }

    pub fn outline(&self, module: ModuleId) -> &Outline {
        &self.outlines[module.0 as usize]
    }

    pub fn control(&self, module: ModuleId) -> &Control {
        self.controls[module.0 as usize]
            .get_or_init(|| Control::of(module, self.program.module(module), self.outline(module)))
    }

    fn declared_types(&self, module: ModuleId) -> &DeclaredTypes {
        self.declared_types[module.0 as usize]
            .get_or_init(|| DeclaredTypes::of(module, self.program.module(module)))
    }

    pub fn extent(&self, site: Site) -> Range<u32> {
        self.outline(site.module).extent(site.expr)
    }

    pub fn encloses(&self, outer: Site, inner: Site) -> bool {
        outer.module == inner.module && self.extent(outer).contains(&self.extent(inner).start)
    }

    pub fn binder(&self, var: VarId) -> &Binder {
        &self.outline(var.module).binders[var.index as usize]
    }

    /// Whether every read of the variable gives the value that it was bound to.
    pub fn is_constant(&self, var: VarId) -> bool {
        let info = self.program.var(var);
        !info.assigned && !info.clobbered && !self.binder(var).reinitialised
    }

    pub fn uses(&self, var: VarId) -> &[Site] {
        self.uses.get(&var).map_or(&[], Vec::as_slice)
    }

    pub fn unit(&self, unit: Unit) -> &UnitOutline {
        &self.outline(unit.module).units[unit.index as usize]
    }

    pub fn units_of(&self, module: ModuleId) -> impl Iterator<Item = Unit> + use<> {
        (0..self.outline(module).units.len() as u32).map(move |index| Unit { module, index })
    }

    pub fn unit_of(&self, site: Site) -> Unit {
        let index = self.outline(site.module).unit_at(self.extent(site).start);
        Unit { module: site.module, index: index as u32 }
    }

    /// The unit in which the variable is bound.
    pub fn unit_of_var(&self, var: VarId) -> Option<Unit> {
        let outline = self.outline(var.module);
        let index = outline.unit_at(self.binder(var).position?);
        (index < outline.units.len()).then_some(Unit { module: var.module, index: index as u32 })
    }

    /// The function that a unit defines, if that is all it does and the name keeps its value.
    pub fn function_of(&self, unit: Unit) -> Option<VarId> {
        let UnitOutline { expr, vars, .. } = self.unit(unit);
        let var = *self.control(unit.module).names.get(expr)?;
        (vars[..] == [var] && self.is_constant(var)).then_some(var)
    }

    /// The struct, then its known ancestors.
    pub fn lineage(&self, id: StructId) -> impl Iterator<Item = StructId> + use<'p> {
        let program = self.program;
        std::iter::successors(Some(id), move |&id| match program.structure(id).parent {
            Parent::Known(parent) => Some(parent),
            Parent::None | Parent::Unknown => None,
        })
    }

    /// Every field of an instance with its struct and its index there, the ancestors' first.
    pub fn layout(&self, id: StructId) -> Vec<(StructId, u32, &'p Field)> {
        let mut lineage: Vec<StructId> = self.lineage(id).collect();
        lineage.reverse();
        let fields =
            |id| (0..).zip(&self.program.structure(id).fields).map(move |(at, it)| (id, at, it));
        lineage.into_iter().flat_map(fields).collect()
    }

    /// Where a struct's own fields start in its layout.
    pub fn first_field(&self, id: StructId) -> usize {
        self.lineage(id).skip(1).map(|ancestor| self.program.structure(ancestor).fields.len()).sum()
    }

    pub fn children(&self, id: StructId) -> &[StructId] {
        self.children.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The variables that have this role for the struct.
    pub fn vars_in_role(&self, id: StructId, role: Role) -> impl Iterator<Item = VarId> {
        self.variables(id.module).filter(move |&var| self.program.var(var).role == role)
    }

    /// The access primitive that an expression names, and the place that spells the primitive:
    /// another place if the expression is a variable defined as `(define ref vector-ref)`.
    pub fn access_at(&self, mut site: Site) -> Option<(Symbol, Site)> {
        const LONGEST_ALIAS_CHAIN: usize = 16;
        for _ in 0..LONGEST_ALIAS_CHAIN {
            site = match self.expr(site).kind {
                ExprKind::Library(name, _) => return access_named(name).map(|_| (name, site)),
                ExprKind::Variable(var, _) => self.sole_value(var)?,
                _ => return None,
            };
        }
        None
    }

    /// The right-hand side of a variable that is another name for an access primitive.
    pub fn alias_definition(&self, var: VarId) -> Option<Site> {
        self.sole_value(var).filter(|&value| self.access_at(value).is_some())
    }

    /// Whether an unknown macro may have assigned a name on the way to the access.
    pub fn is_doubtful_alias(&self, site: Site) -> bool {
        let ExprKind::Variable(var, _) = self.expr(site).kind else { return false };
        self.access_at(site).is_some()
            && (self.program.var(var).clobbered
                || self.sole_value(var).is_some_and(|value| self.is_doubtful_alias(value)))
    }

    /// The only expression whose value a variable of the user's is seen to get.
    fn sole_value(&self, var: VarId) -> Option<Site> {
        let definition = self.binder(var).definition.filter(|it| it.count == 1)?;
        let info = self.program.var(var);
        (!info.assigned && !self.binder(var).reinitialised && info.role == Role::Plain)
            .then_some(Site { module: var.module, expr: definition.value })
    }

    pub fn has_refinements(&self, module: ModuleId) -> bool {
        let info = self.program.module(module);
        info.typing == Typing::Typed
            && *self.may_have_refinements[module.0 as usize]
                .get_or_init(|| DeclaredTypes::may_have_refinements(info))
            && self.declared_types(module).has_refinements
    }

    /// Whether a refinement type can bear on the module's code.
    pub fn is_near_refinements(&self, id: ModuleId) -> bool {
        let module = self.program.module(id);
        let mut near = module.imports.iter().copied().chain(module.parent).chain([id]);
        module.typing == Typing::Typed && near.any(|near| self.has_refinements(near))
    }

    /// Each part of a refinement in the module that says nothing, and why.
    pub fn malformed_refinements(&self, module: ModuleId) -> &[(Span, &'static str)] {
        match self.program.module(module).typing {
            Typing::Typed => &self.declared_types(module).malformed,
            _ => &[],
        }
    }

    pub fn type_of_var(&self, var: VarId) -> Option<&Type> {
        self.program.var(var).declared.as_ref().filter(|_| self.trusts_var(var))?;
        self.declared_types(var.module).vars.get(&var.index)
    }

    /// The type in an `ann`, a `cast` or a `make-predicate`, if it is enforced.
    pub fn type_at(&self, site: Site) -> Option<&Type> {
        let enforced = match self.expr(site).kind {
            ExprKind::Ascribe { check: Ascription::Static, .. } => self.trusts_site(site),
            _ => self.program.module(site.module).typing == Typing::Typed,
        };
        enforced.then(|| self.declared_types(site.module).exprs.get(&site.expr))?
    }

    pub fn type_of_field(&self, id: StructId, field: u32) -> Option<&Type> {
        let fields = || &self.declared_types(id.module).fields[id.index as usize];
        // Anyone can make an instance of a prefab, with any fields.
        (self.trusts_struct(id) && !self.program.structure(id).prefab)
            .then(|| fields().get(field as usize))?
    }

    pub fn type_of_alias(&self, id: AliasId) -> &Type {
        &self.declared_types(id.module).aliases[id.index as usize]
    }
}
