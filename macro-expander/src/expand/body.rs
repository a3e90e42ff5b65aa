//! Bodies of modules and of binding forms. The first pass finds the definitions, and the second
//! expands the expressions, which may refer to any of them.

use super::budget::MAX_STEPS_IN_PLACE;
use super::core_form::{CoreForm, DefinitionForm};
use super::macro_use::{Head, Step};
use super::types::Binder;
use super::unknown::Access;
use super::{Expander, identifiers, name_of, operands};
use crate::binding::{Binding, MacroRole};
use crate::context::{Failure, Position};
use crate::program::{AliasId, ExprId, Item, Role, StructId, UnknownCause, VarId};
use crate::quasi::form;
use crate::scope::ScopeKind;
use crate::syntax::Syntax;
use crate::{Span, Symbol};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What the first pass leaves for the second.
#[derive(Default)]
pub struct Body {
    pub pending: Vec<Pending>,
    /// The names whose definitions run before the rest of the body.
    hoisted: Vec<Syntax>,
    as_letrec: bool,
    pub declarations: Vec<(Declaration, Syntax)>,
}

pub enum Pending {
    Define(Vec<VarId>, Syntax),
    Expr(Syntax),
    Guard(StructId, Syntax),
    FieldContracts(StructId, Syntax),
    Unknown(Syntax, UnknownCause),
}

/// What a type is written for.
pub enum Declaration {
    Variable(VarId),
    Name(Syntax),
    Alias(AliasId),
    Field(StructId, usize),
}

impl Pending {
    pub fn syntax(&self) -> &Syntax {
        let (Self::Define(_, form)
        | Self::Expr(form)
        | Self::Guard(_, form)
        | Self::FieldContracts(_, form)
        | Self::Unknown(form, _)) = self;
        form
    }
}

impl Expander<'_> {
    /// A block of `items` and then the internal definitions and expressions in `forms`.
    pub(super) fn body(
        &mut self,
        mut items: Vec<Item>,
        forms: impl Iterator<Item = Syntax>,
        span: Span,
    ) -> ExprId {
        self.with_body(forms, |this, body| {
            let ends_in_value = !matches!(body.pending.last(), None | Some(Pending::Define(..)));
            items.extend(body.pending.into_iter().map(|pending| this.item(pending)));
            let result = match items.pop_if(|_| ends_in_value) {
                Some(Item::Expr(result)) => result,
                _ => {
                    this.warn(span, "this body does not end in an expression".into());
                    this.void(span)
                }
            };
            this.block(items, result, span)
        })
    }

    pub(super) fn open_body(&mut self, forms: &[Syntax], span: Span) -> ExprId {
        self.with_body(forms.iter().cloned(), |this, body| {
            for pending in &body.pending {
                let Pending::Define(vars, _) = pending else { continue };
                vars.iter()
                    .for_each(|&var| this.expose(Some(Binding::Variable(var)), Access::Read));
            }
            let items = body.pending.into_iter().map(|pending| this.item(pending)).collect();
            let result = this.void(span);
            this.block(items, result, span)
        })
    }

    fn with_body(
        &mut self,
        forms: impl Iterator<Item = Syntax>,
        second_pass: impl FnOnce(&mut Self, Body) -> ExprId,
    ) -> ExprId {
        let scope = self.scope(ScopeKind::Local);
        let outer = (self.frame, self.position);
        (self.frame, self.position) = (scope, Position::Body);
        let result = self.scoped(|this| {
            let mut body = Body::default();
            forms.for_each(|form| this.first_pass(&mut body, form.with_scope(scope)));
            this.hoist(&mut body);
            for pending in body.pending.iter().filter(|_| body.as_letrec) {
                let Pending::Define(vars, _) = pending else { continue };
                vars.iter().for_each(|it| this.current().vars[it.index as usize].in_letrec = true);
            }
            this.between_passes(&mut body);
            second_pass(this, body)
        });
        (self.frame, self.position) = outer;
        result
    }

    fn hoist(&mut self, body: &mut Body) {
        let variable = |id| match self.resolve(id) {
            Some(Binding::Variable(var)) => Some(var),
            _ => None,
        };
        let hoisted: FxHashSet<VarId> = body.hoisted.iter().filter_map(variable).collect();
        if !hoisted.is_empty() {
            body.pending.sort_by_key(|pending| match pending {
                Pending::Define(vars, _) => !vars.iter().any(|var| hoisted.contains(var)),
                _ => true,
            });
        }
    }

    /// What needs every definition bound, and must precede the expressions.
    pub(super) fn between_passes(&mut self, body: &mut Body) {
        for pending in &body.pending {
            if let Pending::Define(vars, value) = pending
                && let [var] = vars[..]
            {
                self.note_variable_alias(var, value);
            }
        }
        body.declarations.drain(..).for_each(|(target, ty)| self.resolve_declaration(target, &ty));
    }

    pub(super) fn item(&mut self, pending: Pending) -> Item {
        match pending {
            Pending::Define(vars, value) => Item::Define { vars, value: self.expr(&value) },
            Pending::Expr(form) => Item::Expr(self.expr(&form)),
            Pending::Unknown(form, cause) => Item::Expr(self.unknown(&form, cause)),
            Pending::Guard(structure, form) => {
                let guard = self.expr(&form);
                self.current().structs[structure.index as usize].guard = Some(guard);
                Item::Expr(guard)
            }
            Pending::FieldContracts(structure, form) => {
                let arrow = self.field_contracts(form.children().collect(), form.span());
                self.current().structs[structure.index as usize].contract = Some(arrow);
                Item::Expr(arrow)
            }
        }
    }

    pub(super) fn first_pass(&mut self, body: &mut Body, form: Syntax) {
        // Each form, with the number of steps that led to it.
        let (mut next, mut stack) = (Some((form, 0)), Vec::new());
        while let Some((form, steps)) = next.take().or_else(|| stack.pop()) {
            let mut library = None;
            let splice = |forms: Vec<Syntax>| {
                stack.extend(forms.into_iter().rev().map(|form| (form, steps + 1)));
            };
            let result = match self.classify(&form) {
                _ if steps > MAX_STEPS_IN_PLACE => Err(Failure::Budget),
                Head::Core(CoreForm::Begin) => operands(&form).map(splice),
                Head::Core(CoreForm::Include) => self.include(&form).map(splice),
                Head::Core(CoreForm::Definition(kind)) => self.definition(body, kind, &form),
                Head::Core(CoreForm::Module(kind)) if self.at_module_level() => {
                    self.module_form(body, kind, &form)
                }
                Head::Core(CoreForm::Module(_)) => Err(Failure::BadSyntax),
                Head::Macro(step) if !matches!(step, Step::Derived(it, _) if !it.may_define()) => {
                    library = step.library_name();
                    self.step(&step, &form).map(|result| next = Some((result, steps + 1)))
                }
                Head::Unknown(cause, library) if !form.is_identifier() => {
                    self.unknown_definition(body, form, cause, library);
                    continue;
                }
                _ => {
                    body.pending.push(Pending::Expr(form));
                    continue;
                }
            };
            if let Err(failure) = result {
                let cause = self.report(&form, failure);
                self.unknown_definition(body, form, cause, library);
            }
        }
    }

    fn unknown_definition(
        &mut self,
        body: &mut Body,
        form: Syntax,
        cause: UnknownCause,
        library: Option<Symbol>,
    ) {
        self.doubt_definitions(&form, cause, library);
        body.pending.push(Pending::Unknown(form, cause));
    }

    fn definition(
        &mut self,
        body: &mut Body,
        kind: DefinitionForm,
        form: &Syntax,
    ) -> Result<(), Failure> {
        use DefinitionForm::*;
        let span = form.span();
        match (kind, &operands(form)?[..]) {
            (Define, parts) => {
                let (binder, value) = self.parse_define(parts, span)?;
                self.define_values(body, vec![binder], value);
            }
            (DefineValues, [ids, value]) => {
                self.define_values(body, self.binders(ids)?, value.clone())
            }
            (DefinePredicate, [id, ty]) => {
                self.define_values(
                    body,
                    vec![Binder::plain(id)?],
                    form![span; "make-predicate" ty],
                );
            }
            (DefineContract, [header, contract, rest @ ..]) => {
                if rest.first().is_some_and(|it| it.keyword().is_some()) {
                    return Err(Failure::Unsupported);
                }
                let parts: Vec<Syntax> = std::iter::once(header).chain(rest).cloned().collect();
                let (binder, value) = self.parse_define(&parts, span)?;
                let name = &binder.id;
                let value = form![span; "contract" contract ("letrec" ([name value]) name)];
                self.define_values(body, vec![binder], value);
            }
            (DefineSyntax | DefineSyntaxParameter, parts) => {
                let (binder, value) = self.parse_define(parts, span)?;
                let role =
                    if kind == DefineSyntax { MacroRole::Syntax } else { MacroRole::Parameter };
                self.define_macros(&[binder.id], &value, role);
            }
            (DefineSyntaxes, [ids, value]) => {
                self.define_macros(&identifiers(ids)?, value, MacroRole::Syntax);
            }
            (DefineByTyping, [id, typed, untyped, ..]) => {
                self.account_all(form);
                self.define(id, Binding::ByTyping(Arc::new([typed.clone(), untyped.clone()])));
            }
            (DefineClobbered | DefineOpaque, ids) => {
                for id in ids {
                    let var = self.define_variable(id, Role::Opaque);
                    self.current().vars[var.index as usize].clobbered |= kind == DefineClobbered;
                }
            }
            (DefineUnknown, ids) => ids.iter().for_each(|id| self.define_unknown(id)),
            (DefineStatic, [id, form]) => self.define(id, Binding::Static(Arc::new(form.clone()))),
            (AsLetrec, []) => body.as_letrec = true,
            (Hoist, ids) => body.hoisted.extend_from_slice(ids),
            (Struct(syntax), parts) => self.define_struct(body, syntax, parts, span)?,
            (Declare, parts) => self.declaration(body, parts)?,
            (DefineType, parts) => self.define_type(body, parts)?,
            (LocalRequire, specs) => self.require(specs, 0),
            _ => return Err(Failure::BadSyntax),
        }
        Ok(())
    }

    /// The name and the value of a `define`, whose function header becomes a `lambda`.
    pub(super) fn parse_define(
        &mut self,
        parts: &[Syntax],
        span: Span,
    ) -> Result<(Binder, Syntax), Failure> {
        let parts = match self.after_type_variables(parts) {
            // `(define: (A) (f x) : T e)` has its type variables first.
            [variables, rest @ ..]
                if variables.is_list()
                    && matches!(rest, [_, colon, _, _, ..] if self.is_colon(colon)) =>
            {
                rest
            }
            parts => parts,
        };
        let (header, rest) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let (mut header, mut rest) = (header.clone(), rest.to_vec());
        while let Some((mut formals, tail)) = header.items_and_tail() {
            if formals.is_empty() {
                return Err(Failure::BadSyntax);
            }
            let inner = formals.remove(0);
            let formals = match tail {
                Some(tail) => Syntax::dotted(formals, tail, header.span()),
                None => Syntax::list(formals, header.span()),
            };
            (header, rest) = (inner, vec![form![span; "lambda" formals rest]]);
        }
        name_of(&header)?;
        let (ty, [value]) = self.split_annotation(&rest) else { return Err(Failure::BadSyntax) };
        Ok((Binder { ty: ty.or(header.annotation()), id: header }, value.clone()))
    }

    pub(super) fn define_values(&mut self, body: &mut Body, binders: Vec<Binder>, value: Syntax) {
        let mut vars = Vec::with_capacity(binders.len());
        for Binder { id, ty } in binders {
            let var = self.define_variable(&id, Role::Plain);
            body.declarations.extend(ty.map(|ty| (Declaration::Variable(var), ty)));
            vars.push(var);
        }
        body.pending.push(Pending::Define(vars, value));
    }

    pub(super) fn define_macros(&mut self, ids: &[Syntax], value: &Syntax, role: MacroRole) {
        for (index, id) in ids.iter().enumerate() {
            let definition =
                self.new_macro(id, value, (index, ids.len()), role, !self.at_module_level());
            self.define(id, self.macro_binding(id, definition));
        }
    }
}
