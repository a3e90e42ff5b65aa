//! `require/typed` and its kin, which give types to imports.

use super::body::{Body, Declaration, Pending};
use super::require::{Import, rename_clause};
use super::structs::derived_name;
use super::unknown::Access;
use super::{Expander, items, name_of};
use crate::Span;
use crate::binding::{Binding, StructName};
use crate::context::{Failure, FieldInfo, StructInfo};
use crate::program::{NameMeaning, Role, VarId};
use crate::quasi::form;
use crate::syntax::Syntax;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Checking {
    Checked,
    /// No contract holds the import to its type, so the type is not recorded.
    Unchecked,
}

/// One `require/typed` form.
struct TypedImport<'b> {
    body: &'b mut Body,
    imports: Vec<Import>,
    checking: Checking,
    provided: Vec<Syntax>,
}

impl TypedImport<'_> {
    fn find(&self, exported: &Syntax) -> Option<Binding> {
        self.imports.iter().find_map(|import| import.names.find(exported.symbol()?, 0))
    }
}

impl Expander<'_> {
    pub(super) fn require_typed(
        &mut self,
        body: &mut Body,
        parts: &[Syntax],
        checking: Checking,
        provide: bool,
    ) -> Result<(), Failure> {
        let (path, clauses) = match parts {
            // The old form, `(require/typed name type path)`.
            [name, ty, path] if !path.is_list() => (path, vec![form![name.span(); name ty]]),
            [path, clauses @ ..] => (path, clauses.to_vec()),
            [] => return Err(Failure::BadSyntax),
        };
        self.current().imports_unchecked |= checking == Checking::Unchecked;
        let mut import =
            TypedImport { body, imports: self.imports(path), checking, provided: Vec::new() };
        for clause in &clauses {
            self.account_all(clause);
            match &items(clause)?[..] {
                [name, ty] => {
                    let (exported, local) = rename_clause(name)?;
                    self.import_typed(&mut import, &exported, &local, Some(ty.clone()));
                }
                [kind, name, predicate, ..] if is_clause(kind, "opaque") => {
                    self.define(name, Binding::Type(NameMeaning::Unknown));
                    import.provided.push(name.clone());
                    self.import_typed(&mut import, predicate, predicate, None);
                }
                [kind, rest @ ..] if is_clause(kind, "struct") => {
                    self.import_struct(&mut import, rest)?
                }
                [kind, name, ..] if is_clause(kind, "signature") => self.define_unknown(name),
                _ => return Err(Failure::BadSyntax),
            }
        }
        import.provided.into_iter().filter(|_| provide).for_each(|name| self.provide_later(name));
        Ok(())
    }

    fn import_typed(
        &mut self,
        import: &mut TypedImport,
        exported: &Syntax,
        local: &Syntax,
        ty: Option<Syntax>,
    ) -> Option<VarId> {
        import.provided.push(local.clone());
        let found = import.find(exported).or_else(|| {
            let name = exported.symbol().filter(|name| self.linker.watched.contains(name))?;
            Some(Binding::Library(name, crate::library::ExportKind::Value))
        });
        let value = match found {
            Some(Binding::Library(name, kind)) if self.linker.watched.contains(&name) => {
                self.define(local, Binding::Library(name, kind));
                return None;
            }
            Some(Binding::Macro(alias)) if !self.shape(&alias).aliased.is_empty() => {
                self.define(local, Binding::Macro(alias));
                return None;
            }
            Some(Binding::Variable(var)) => Some(var),
            Some(Binding::Struct(name)) => name.constructor,
            other => {
                self.expose(other, Access::Read);
                None
            }
        };
        let var =
            self.define_variable(local, if value.is_some() { Role::Plain } else { Role::Opaque });
        if let Some(value) = value {
            import
                .body
                .pending
                .push(Pending::Define(vec![var], self.unshadowable(exported, value)));
        }
        let ty = ty.filter(|_| import.checking == Checking::Checked);
        import.body.declarations.extend(ty.map(|ty| (Declaration::Variable(var), ty)));
        Some(var)
    }

    /// `[#:struct (A ...) (name parent) ([field : type] ...) option ...]`.
    fn import_struct(&mut self, import: &mut TypedImport, parts: &[Syntax]) -> Result<(), Failure> {
        let is_polymorphic = parts.get(2).is_some_and(Syntax::is_list);
        let [names, fields, options @ ..] = &parts[usize::from(is_polymorphic)..] else {
            return Err(Failure::BadSyntax);
        };
        let name = names.head().unwrap_or(names.clone());
        name_of(&name)?;
        let parent = names.child(1).map(|parent| match self.resolve(&parent) {
            Some(Binding::Struct(parent)) => Some(parent),
            _ => None,
        });
        let mut variables = Vec::new();
        let mut variable = |this: &mut Self, id: Syntax, ty| {
            let var = this.import_typed(import, &id, &id, ty);
            variables.extend(id.symbol().zip(var));
            var.map_or(id.clone(), |var| this.unshadowable(&id, var))
        };
        let predicate = variable(self, derived_name(&name, format!("{name}?")), None);
        let inherited = parent.clone().flatten();
        let mut infos = inherited.as_ref().map_or(Vec::new(), |parent| parent.info.fields.clone());
        for field in items(fields)? {
            let (binder, _) = self.binder_and_value(&field)?;
            let ty = binder
                .ty
                .filter(|_| !is_polymorphic)
                .map(|ty| form![ty.span(); "typed:->" name ty]);
            let accessor = variable(self, derived_name(&name, format!("{name}-{}", binder.id)), ty);
            infos.push(FieldInfo { name: name_of(&binder.id)?, accessor, auto: false });
        }
        let mut type_names = Vec::new();
        for [keyword, id] in options.as_chunks().0 {
            match keyword.keyword() {
                Some("type-name") => type_names.push(id.clone()),
                _ if id.binds_same(&name) => {}
                _ => _ = variable(self, id.clone(), None),
            }
        }
        let structure = match import.find(&name) {
            Some(Binding::Struct(structure)) => Some(structure),
            _ => None,
        };
        let id = structure.as_ref().and_then(|it| it.id);
        let var = structure.and_then(|it| it.constructor);
        let var = var.unwrap_or_else(|| self.variable_for(&name, Role::Opaque));
        let complete = parent.is_none_or(|parent| parent.is_some_and(|it| it.info.complete));
        let constructor = self.unshadowable(&name, var);
        let info = Arc::new(StructInfo { constructor, predicate, fields: infos, complete });
        let structure =
            StructName { id, info, parent: inherited, constructor: Some(var), variables };
        self.define(&name, Binding::Struct(Arc::new(structure)));
        let meaning = id.map_or(NameMeaning::Unknown, NameMeaning::Struct);
        type_names.iter().for_each(|name| self.define(name, Binding::Type(meaning)));
        import.provided.extend(type_names.into_iter().chain([name]));
        Ok(())
    }

    /// The types only narrow what untyped importers may do, so the names are imported as they are.
    pub(super) fn require_untyped_contract(
        &mut self,
        parts: &[Syntax],
        span: Span,
    ) -> Result<(), Failure> {
        let has_prelude =
            parts.first().and_then(Syntax::head).is_some_and(|it| it.is_spelled("begin"));
        let [path, clauses @ ..] = &parts[usize::from(has_prelude)..] else {
            return Err(Failure::BadSyntax);
        };
        let names: Vec<Syntax> = clauses.iter().flat_map(Syntax::head).collect();
        self.require(&[form![span; "only-in" path names]], 0);
        Ok(())
    }
}

fn is_clause(head: &Syntax, kind: &str) -> bool {
    head.keyword() == Some(kind) || head.is_spelled(kind)
}
