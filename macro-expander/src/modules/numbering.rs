//! Module ids. A file's submodules are only counted once it is expanded, so during expansion an id
//! is a file and a place in it; at the end, ids become indexes into the program's modules.

use crate::FileId;
use crate::program::{
    Arrow, Clause, Export, ExprKind, Item, Module, ModuleId, NameMeaning, Parent, Role, TypeSyntax,
    TypeSyntaxKind, VarId,
};

pub const MAX_MODULES_IN_FILE: usize = 1 << 11;

pub fn provisional(file: FileId, index: usize) -> ModuleId {
    ModuleId(file.0 * MAX_MODULES_IN_FILE as u32 + index as u32)
}

pub fn owner(module: ModuleId) -> FileId {
    FileId(module.0 / MAX_MODULES_IN_FILE as u32)
}

pub fn index_in_file(module: ModuleId) -> usize {
    module.0 as usize % MAX_MODULES_IN_FILE
}

/// Gives every module another id.
pub struct Numbering<F>(pub F);

impl<F: Fn(ModuleId) -> ModuleId> Numbering<F> {
    pub fn renumber(&self, module: &mut Module) {
        module.parent.iter_mut().chain(&mut module.imports).for_each(|id| self.module(id));
        self.items(&mut module.body);
        module.exprs.iter_mut().for_each(|expr| self.expr(&mut expr.kind));
        module.aliases.iter_mut().for_each(|alias| self.ty(&mut alias.body));
        for var in &mut module.vars {
            var.declared.iter_mut().for_each(|ty| self.ty(ty));
            var.exports.dedup_by(|a, b| *a == Export::Plain && *b == Export::Plain);
            match &mut var.role {
                Role::Plain | Role::Temporary | Role::Opaque => {}
                Role::Constructor(id)
                | Role::Predicate(id)
                | Role::Accessor(id, _)
                | Role::Mutator(id, _)
                | Role::Descriptor(id) => self.module(&mut id.module),
            }
        }
        for structure in &mut module.structs {
            if let Parent::Known(id) = &mut structure.parent {
                self.module(&mut id.module);
            }
            structure.fields.iter_mut().flat_map(|it| &mut it.declared).for_each(|ty| self.ty(ty));
        }
    }

    fn module(&self, id: &mut ModuleId) {
        *id = self.0(*id);
    }

    fn var(&self, id: &mut VarId) {
        self.module(&mut id.module);
    }

    fn items(&self, items: &mut [Item]) {
        for item in items {
            if let Item::Define { vars, .. } = item {
                vars.iter_mut().for_each(|var| self.var(var));
            }
        }
    }

    fn expr(&self, kind: &mut ExprKind) {
        match kind {
            ExprKind::Variable(var, _) | ExprKind::Set { var, .. } => self.var(var),
            ExprKind::Lambda(clauses) => clauses.iter_mut().for_each(|it| self.clause(it)),
            ExprKind::Block { items, .. } => self.items(items),
            ExprKind::Ascribe { ty, .. } | ExprKind::TypePredicate(ty) => self.ty(ty),
            ExprKind::Arrow(arrow) => self.arrow(arrow),
            ExprKind::Literal(_)
            | ExprKind::Library(..)
            | ExprKind::Apply { .. }
            | ExprKind::If { .. }
            | ExprKind::Contracted { .. }
            | ExprKind::Unknown { .. } => {}
        }
    }

    fn clause(&self, clause: &mut Clause) {
        let parameters = clause.parameters.iter_mut().map(|parameter| &mut parameter.var);
        parameters.chain(&mut clause.rest).for_each(|var| self.var(var));
    }

    fn arrow(&self, arrow: &mut Arrow) {
        let results = arrow.results.iter_mut().flatten();
        let parts = arrow.arguments.iter_mut().chain(&mut arrow.rest).chain(results);
        parts.flat_map(|part| &mut part.var).for_each(|var| self.var(var));
    }

    fn ty(&self, ty: &mut TypeSyntax) {
        match &mut ty.kind {
            TypeSyntaxKind::List(items) => items.iter_mut().for_each(|item| self.ty(item)),
            TypeSyntaxKind::Keyword(_) | TypeSyntaxKind::Literal(_) => {}
            TypeSyntaxKind::Name { meaning, .. } => match meaning {
                NameMeaning::Alias(id) => self.module(&mut id.module),
                NameMeaning::Struct(id) => self.module(&mut id.module),
                NameMeaning::Variable(id) => self.var(id),
                NameMeaning::Library(_) | NameMeaning::Unknown => {}
            },
        }
    }
}
