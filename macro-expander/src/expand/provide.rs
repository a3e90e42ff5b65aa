//! `provide` and its sub-forms, and what providing a name lets other modules do.

use super::require::{meta_level, rename_clause};
use super::unknown::Access;
use super::{Expander, items, name_of};
use crate::Symbol;
use crate::binding::{Binding, Level, StructName};
use crate::context::Failure;
use crate::library::{ExportKind, LibraryStruct};
use crate::modules::names::{Exports, Name, Names};
use crate::modules::numbering::index_in_file;
use crate::program::{Export, ExprId, Item, Role, UnknownCause};
use crate::quasi::form;
use crate::syntax::Syntax;
use rustc_hash::FxHashSet;
use std::sync::Arc;

struct Provided {
    names: Names,
    contract: Option<ExprId>,
}

fn plain(name: Symbol, level: Level, binding: Binding) -> Provided {
    Provided { names: Names::One(Name { name, level, binding }), contract: None }
}

impl Expander<'_> {
    /// A `provide` may come before the definitions that it names.
    pub(super) fn provide_later(&mut self, spec: Syntax) {
        let level = self.level;
        self.state().provides.push((spec, level));
    }

    /// Provides the name that starts each `[name type]` clause.
    pub(super) fn provide_clause_names(&mut self, clauses: &[Syntax]) {
        for clause in clauses {
            self.account_all(clause);
            let span = clause.span();
            match (clause.child(0), clause.child(1), clause.child(2)) {
                (Some(name), ..) if name.is_identifier() => self.provide_later(name),
                (Some(kind), Some(_), Some(predicate)) if kind.keyword() == Some("opaque") => {
                    self.provide_later(predicate);
                }
                (Some(_), Some(name), _) => {
                    let name = name.head().unwrap_or(name);
                    self.provide_later(form![span; "struct-out" name]);
                }
                _ => {}
            }
        }
    }

    pub(super) fn finish_exports(&mut self) {
        let mut exports = Exports::default();
        exports.incomplete = self.state().lacks_imports;
        for (spec, level) in std::mem::take(&mut self.state().provides) {
            self.budget.start_form(&spec);
            for Provided { names, contract } in self.provided(&spec, level) {
                match names {
                    Names::One(name) => {
                        self.mark_provided(&name.binding, contract);
                        exports.add(name);
                    }
                    Names::All(view) => {
                        // A submodule may pass on what it imports from the rest of its file.
                        if self.states.len() > 1 {
                            view.source_bindings().for_each(|it| self.mark_provided(it, None));
                        }
                        exports.add_view(view);
                    }
                }
            }
        }
        self.add_unseen_exports(&mut exports);
        let path = self.state().path.clone();
        self.interface.modules.insert(path, (self.module, Arc::new(exports)));
    }

    fn mark_provided(&mut self, binding: &Binding, contract: Option<ExprId>) {
        let var = match binding {
            Binding::Variable(var) => Some(*var),
            Binding::Struct(name) => name.constructor,
            _ => None,
        };
        if let Some(id) = var {
            let contract = contract.filter(|_| id.module == self.module);
            let export = contract.map_or(Export::Plain, Export::Contract);
            self.own_var(id).into_iter().for_each(|var| var.exports.push(export));
        }
        if !matches!(binding, Binding::Variable(_)) {
            self.expose(Some(binding.clone()), Access::Read);
        }
    }

    fn provided(&mut self, spec: &Syntax, level: Level) -> Vec<Provided> {
        let Some(()) = self.budget.descend() else { return Vec::new() };
        let provided = self.parse_provided(spec, level);
        let provided = provided.unwrap_or_else(|_| self.unknown_provided(spec, level));
        self.budget.ascend();
        provided
    }

    /// A sub-form that is not understood may provide any name in it, renamed or wrapped.
    fn unknown_provided(&mut self, spec: &Syntax, level: Level) -> Vec<Provided> {
        self.note_unseen_provide_spec(spec);
        let ids = spec.identifiers();
        let names = self.hand_over(&ids, Access::Read);
        if !names.is_empty() {
            let kind = crate::program::ExprKind::Unknown { cause: UnknownCause::Macro, names };
            let unknown = self.push(spec.span(), kind);
            self.current().body.push(Item::Expr(unknown));
        }
        if ids.iter().any(|id| id.is_spelled("all-defined-out")) {
            self.expose_module_level(Access::Read);
        }
        let mut provided = Vec::new();
        for id in ids {
            if let (Some(name), Some(Binding::Variable(_))) = (id.symbol(), self.lookup(&id, level))
            {
                provided.push(plain(name, level, self.doubtful(&id, None, UnknownCause::Macro)));
            }
        }
        provided
    }

    fn all_provided(&mut self, specs: &[Syntax], level: Level) -> Vec<Provided> {
        specs.iter().flat_map(|spec| self.provided(spec, level)).collect()
    }

    fn provide_as(
        &mut self,
        local: &Syntax,
        exported: &Syntax,
        level: Level,
    ) -> Result<Provided, Failure> {
        self.account(local);
        self.account(exported);
        let binding = self.lookup(local, level).unwrap_or_else(|| {
            let cause = self.unbound_cause();
            self.doubtful(local, None, cause)
        });
        Ok(plain(name_of(exported)?, level, binding))
    }

    fn parse_provided(&mut self, spec: &Syntax, level: Level) -> Result<Vec<Provided>, Failure> {
        if spec.is_identifier() {
            return Ok(vec![self.provide_as(spec, spec, level)?]);
        }
        let span = spec.span();
        let parts = items(spec)?;
        let (head, rest) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let mut provided = Vec::new();
        match (self.sub_form_name(head).ok_or(Failure::Unsupported)?, rest) {
            ("for-label", _) => self.account_all(spec),
            ("combine-out" | "protect-out" | "protect", specs) => {
                provided = self.all_provided(specs, level)
            }
            ("for-syntax", specs) => provided = self.all_provided(specs, level + 1),
            ("for-template", specs) => provided = self.all_provided(specs, level - 1),
            ("for-meta", [shift, specs @ ..]) => {
                provided =
                    meta_level(shift).map_or(provided, |it| self.all_provided(specs, level + it));
            }
            ("rename", [local, exported]) => {
                provided.push(self.provide_as(local, exported, level)?)
            }
            ("rename-out", clauses) => {
                for clause in clauses {
                    let (local, exported) = rename_clause(clause)?;
                    provided.push(self.provide_as(&local, &exported, level)?);
                }
            }
            ("prefix-out", [prefix, inner]) => {
                let prefix = name_of(prefix)?;
                provided = self.provided(inner, level);
                provided.iter_mut().for_each(|it| it.names.add_prefix(&prefix));
            }
            ("except-out", [inner, excluded @ ..]) => {
                provided = self.provided(inner, level);
                for other in self.all_provided(excluded, level) {
                    (other.names.into_list().iter())
                        .for_each(|name| provided.retain_mut(|it| it.names.exclude(name.name)));
                }
            }
            (kind @ ("filtered-out" | "matching-identifiers-out"), [operand, inner]) => {
                let filter = self.name_filter(kind, operand);
                for Provided { names, contract } in self.provided(inner, level) {
                    let kept = self.filter_names(&filter, names)?;
                    provided.extend(kept.into_iter().map(|names| Provided { names, contract }));
                }
            }
            ("all-defined-out" | "all-defined", []) => provided = self.all_defined(head, level),
            ("all-defined-except", ids) => {
                provided = self.provided(
                    &form![span; "except-out" ({self.all_defined_like(head)}) ids],
                    level,
                );
            }
            ("all-from-out" | "all-from", paths) => {
                provided = paths.iter().flat_map(|path| self.all_from(path)).collect();
            }
            ("all-from-except", [path, ids @ ..]) => {
                provided =
                    self.provided(&form![span; "except-out" ("all-from-out" path) ids], level);
            }
            ("struct-out" | "struct", [name, ..]) => provided = self.struct_out(name, level)?,
            ("contract-out", clauses) => provided = self.contract_out(clauses)?,
            ("recontract-out", ids) => provided = self.all_provided(ids, level),
            _ => return Err(Failure::Unsupported),
        }
        Ok(provided)
    }

    fn all_defined_like(&self, context: &Syntax) -> Syntax {
        Syntax::identifier("all-defined", context.span()).in_context_of(context)
    }

    /// The module's definitions that code in the context of `context` can name.
    fn all_defined(&self, context: &Syntax, level: Level) -> Vec<Provided> {
        let visible = self.definition_scopes(context);
        let state = &self.states[index_in_file(self.module)];
        let defined = state.defined.iter().chain(&state.doubted);
        let mut seen = FxHashSet::default();
        (defined.filter(|(_, scopes, at)| *at == level && scopes.is_subset(&visible)))
            .filter(|(name, ..)| seen.insert(*name))
            .filter_map(|&(name, ..)| {
                Some(plain(name, level, self.lookup_in_modules(name, &visible, level)?))
            })
            .collect()
    }

    fn all_from(&mut self, path: &Syntax) -> Vec<Provided> {
        let Some((key, _)) = self.find_module(path) else { return Vec::new() };
        let visible = self.definition_scopes(path);
        let state = &self.states[index_in_file(self.module)];
        let mut provided = Vec::new();
        for import in state.required.iter().filter(|it| it.module == Some(key)) {
            let mut names = import.names.clone();
            let shadowing = state.defined.iter().filter(|(name, scopes, level)| {
                *scopes == import.scopes && import.names.find(*name, *level).is_some()
            });
            let is_left = shadowing.fold(true, |left, (name, ..)| names.exclude(*name) && left);
            if is_left && import.scopes.is_subset(&visible) {
                provided.push(Provided { names, contract: None });
            }
        }
        provided
    }

    fn struct_out(&mut self, id: &Syntax, level: Level) -> Result<Vec<Provided>, Failure> {
        let mut provided = vec![self.provide_as(id, id, level)?];
        match self.resolve_at(id, level) {
            Some(Binding::Struct(name)) => provided.extend(struct_variables(&name, level)),
            Some(Binding::Library(_, ExportKind::Struct(info))) => {
                provided.extend(library_struct_variables(info, level));
            }
            // `define-cstruct` keeps its variables under the struct's name.
            Some(Binding::Static(variables)) => {
                for variable in variables.children() {
                    provided.push(self.provide_as(&variable, &variable, level)?);
                }
            }
            _ => {}
        }
        Ok(provided)
    }

    fn contract_out(&mut self, clauses: &[Syntax]) -> Result<Vec<Provided>, Failure> {
        let mut provided = Vec::new();
        let mut unprotected = None;
        let mut clauses = clauses.iter();
        while let Some(clause) = clauses.next() {
            if let Some(keyword) = clause.keyword() {
                let operand = clauses.next().ok_or(Failure::BadSyntax)?;
                match keyword {
                    "unprotected-submodule" => unprotected = operand.symbol(),
                    _ => operand.identifiers().iter().for_each(|id| self.define_unknown(id)),
                }
                continue;
            }
            match &items(clause)?[..] {
                [name, contract] => provided.push(self.contracted_export(name, name, contract)?),
                [rename, local, exported, contract] if rename.is_spelled("rename") => {
                    provided.push(self.contracted_export(local, exported, contract)?);
                }
                [_, name, fields, ..] => {
                    let name = name.head().unwrap_or(name.clone());
                    provided.extend(self.contracted_struct(&name, fields)?);
                }
                _ => return Err(Failure::BadSyntax),
            }
        }
        unprotected.inspect(|&name| self.unprotected_submodule(name, &provided));
        Ok(provided)
    }

    /// Only the constructors are marked with the contracts of the fields.
    fn contracted_struct(
        &mut self,
        name: &Syntax,
        fields: &Syntax,
    ) -> Result<Vec<Provided>, Failure> {
        let mut provided = self.struct_out(name, 0)?;
        let contracts = fields.children().flat_map(|field| field.child(1)).collect();
        let arrow = self.field_contracts(contracts, fields.span());
        self.current().body.push(Item::Expr(arrow));
        for it in &mut provided {
            let constructs = match &it.names {
                Names::One(Name { binding: Binding::Struct(_), .. }) => true,
                Names::One(Name { binding: Binding::Variable(var), .. }) => {
                    self.own_var(*var).is_some_and(|var| matches!(var.role, Role::Constructor(_)))
                }
                _ => false,
            };
            it.contract = constructs.then_some(arrow);
        }
        Ok(provided)
    }

    fn contracted_export(
        &mut self,
        local: &Syntax,
        exported: &Syntax,
        contract: &Syntax,
    ) -> Result<Provided, Failure> {
        let provided = self.provide_as(local, exported, 0)?;
        let contract = self.expr(contract);
        self.current().body.push(Item::Expr(contract));
        Ok(Provided { contract: Some(contract), ..provided })
    }

    fn unprotected_submodule(&mut self, name: Symbol, provided: &[Provided]) {
        let mut exports = Exports::default();
        for provided in provided {
            if let Names::One(name) = &provided.names {
                self.mark_provided(&name.binding, None);
                exports.add(name.clone());
            }
        }
        let path = [&self.state().path[..], &[name]].concat();
        self.interface.modules.insert(path, (self.module, Arc::new(exports)));
    }
}

fn struct_variables(name: &StructName, level: Level) -> impl Iterator<Item = Provided> {
    name.variables.iter().map(move |&(name, var)| plain(name, level, Binding::Variable(var)))
}

fn library_struct_variables(info: &LibraryStruct, level: Level) -> impl Iterator<Item = Provided> {
    let names =
        [&info.predicate].into_iter().chain(&info.accessors).chain(&info.mutators).flatten();
    names.map(move |&name| {
        let spelling = name.rsplit_once('/').and_then(|(_, rest)| rest.split_once(':'));
        let spelling = spelling.map_or(name, |(_, spelling)| spelling.into());
        plain(spelling, level, Binding::Library(name, ExportKind::Value))
    })
}
