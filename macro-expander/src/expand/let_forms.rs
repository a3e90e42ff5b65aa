//! The `let` family, for values and for macros.

use super::core_form::{Binders, Recursion};
use super::lambda::ClauseSyntax;
use super::types::Binder;
use super::{Expander, items};
use crate::Span;
use crate::binding::{Binding, MacroRole};
use crate::context::Failure;
use crate::program::{Ascription, ExprId, ExprKind, Item, Operand, Role, VarId};
use crate::scope::{ScopeKind, ScopeSet};
use crate::syntax::Syntax;

struct LetClause {
    binders: Vec<Binder>,
    value: Syntax,
}

impl Expander<'_> {
    pub(super) fn let_form(
        &mut self,
        recursion: Recursion,
        binders: Binders,
        parts: &[Syntax],
        span: Span,
    ) -> Result<ExprId, Failure> {
        let parts = self.after_type_variables(parts);
        let may_be_named = (recursion, binders) == (Recursion::Parallel, Binders::One);
        let (name, parts) = match parts {
            [name, rest @ ..] if may_be_named && name.is_identifier() && !self.is_colon(name) => {
                (Some(name), rest)
            }
            _ => (None, parts),
        };
        let (result, parts) = self.split_annotation(parts);
        let (clauses, body) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let (later_result, body) = self.split_annotation(body);
        let result = result.or(later_result);
        let clauses = self.parse_let_clauses(clauses, binders)?;
        if body.is_empty() {
            return Err(Failure::BadSyntax);
        }
        if let Some(name) = name {
            return Ok(self.named_let(name, clauses, result, body, span));
        }
        let scopes = ScopeSet::default().apply(self.scope(ScopeKind::Local));
        let (definitions, scopes) = self.bind_clauses(recursion, &clauses, scopes);
        let body =
            self.body(definitions, body.iter().map(|it| it.with_scopes_applied(&scopes)), span);
        Ok(result.map_or(body, |ty| self.ascribe(body, Ascription::Static, &ty, span)))
    }

    fn parse_let_clauses(
        &mut self,
        clauses: &Syntax,
        kind: Binders,
    ) -> Result<Vec<LetClause>, Failure> {
        let parse = |clause: &Syntax| {
            if kind == Binders::One {
                let (binder, value) = self.binder_and_value(clause)?;
                return Ok(LetClause {
                    binders: vec![binder],
                    value: value.ok_or(Failure::BadSyntax)?,
                });
            }
            let [ids, value] = &items(clause)?[..] else { return Err(Failure::BadSyntax) };
            Ok(LetClause { binders: self.binders(ids)?, value: value.clone() })
        };
        items(clauses)?.iter().map(parse).collect()
    }

    /// Gives the definitions, and the scopes of the body.
    fn bind_clauses(
        &mut self,
        recursion: Recursion,
        clauses: &[LetClause],
        mut scopes: ScopeSet,
    ) -> (Vec<Item>, ScopeSet) {
        let (vars, values): (Vec<_>, Vec<_>) = match recursion {
            Recursion::Parallel => {
                let values = clauses.iter().map(|clause| self.expr(&clause.value)).collect();
                let outer = ScopeSet::default();
                (clauses.iter().map(|it| self.bind_all(it, &scopes, &outer)).collect(), values)
            }
            Recursion::Recursive => {
                let vars: Vec<Vec<_>> =
                    clauses.iter().map(|it| self.bind_all(it, &scopes, &scopes)).collect();
                for var in vars.iter().flatten() {
                    self.current().vars[var.index as usize].in_letrec = true;
                }
                let values =
                    clauses.iter().map(|it| self.expr(&it.value.with_scopes_applied(&scopes)));
                (vars, values.collect())
            }
            Recursion::Sequential => (clauses.iter())
                .map(|clause| {
                    let outer = scopes.clone();
                    let value = self.expr(&clause.value.with_scopes_applied(&outer));
                    scopes = outer.apply(self.scope(ScopeKind::Local));
                    (self.bind_all(clause, &scopes, &outer), value)
                })
                .unzip(),
        };
        let items = vars.into_iter().zip(values).map(|(vars, value)| Item::Define { vars, value });
        (items.collect(), scopes)
    }

    fn bind_all(
        &mut self,
        clause: &LetClause,
        inner: &ScopeSet,
        of_types: &ScopeSet,
    ) -> Vec<VarId> {
        let bind = |binder: &Binder| {
            let var = self.bind_variable(&binder.id.with_scopes_applied(inner), Role::Plain);
            binder.ty.as_ref().inspect(|ty| self.declare(var, &ty.with_scopes_applied(of_types)));
            var
        };
        clause.binders.iter().map(bind).collect()
    }

    fn named_let(
        &mut self,
        name: &Syntax,
        clauses: Vec<LetClause>,
        result: Option<Syntax>,
        body: &[Syntax],
        span: Span,
    ) -> ExprId {
        let operand = |it: &LetClause| Operand { keyword: None, value: self.expr(&it.value) };
        let operands = clauses.iter().map(operand).collect();
        let scope = self.scope(ScopeKind::Local);
        let inside = |form: &Syntax| form.clone().with_scope(scope);
        let var = self.bind_variable(&inside(name), Role::Plain);
        name.annotation().inspect(|ty| self.declare(var, ty));
        let binders = clauses.into_iter().flat_map(|clause| clause.binders);
        let binders = binders.map(|it| Binder { id: inside(&it.id), ty: it.ty }).collect();
        let body: Vec<Syntax> = body.iter().map(inside).collect();
        let value = self.function(vec![ClauseSyntax::of_loop(binders, result, &body)], span);
        let operator = self.push(name.span(), ExprKind::Variable(var, name.provenance()));
        let call = self.push(span, ExprKind::Apply { operator, operands });
        self.block(vec![Item::Define { vars: vec![var], value }], call, span)
    }

    pub(super) fn let_syntax(
        &mut self,
        recursion: Recursion,
        binders: Binders,
        macros: &Syntax,
        values: Option<&Syntax>,
        body: &[Syntax],
        span: Span,
    ) -> Result<ExprId, Failure> {
        let macros = self.parse_let_clauses(macros, binders)?;
        let values = values.map(|it| self.parse_let_clauses(it, Binders::Many)).transpose()?;
        let scope = self.scope(ScopeKind::Local);
        for LetClause { binders, mut value } in macros {
            if recursion == Recursion::Recursive {
                value = value.with_scope(scope);
            }
            for (index, binder) in binders.iter().enumerate() {
                let place = (index, binders.len());
                let definition = self.new_macro(&binder.id, &value, place, MacroRole::Syntax, true);
                let binding = self.macro_binding(&binder.id, definition);
                self.bind_local(&binder.id.clone().with_scope(scope), binding);
            }
        }
        let scopes = ScopeSet::default().apply(scope);
        let (definitions, _) =
            self.bind_clauses(Recursion::Recursive, &values.unwrap_or_default(), scopes);
        Ok(self.body(definitions, body.iter().map(|it| it.clone().with_scope(scope)), span))
    }

    pub(super) fn syntax_parameterize(
        &mut self,
        values: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Result<ExprId, Failure> {
        let mut adjustments = Vec::new();
        for LetClause { binders, value } in self.parse_let_clauses(values, Binders::One)? {
            match self.lookup(&binders[0].id, self.level) {
                Some(Binding::Macro(parameter)) => adjustments.push((parameter, binders, value)),
                // The rewriters of Racket's own parameters would not see the new value.
                _ => return Err(Failure::Unsupported),
            }
        }
        let outer = self.parameters.len();
        for (parameter, binders, value) in adjustments {
            let value = self.new_macro(&binders[0].id, &value, (0, 1), MacroRole::Syntax, true);
            if self.detachment > 0 {
                self.note_unseen_use(&value);
            }
            self.parameters.push((parameter, value));
        }
        let body = self.body(Vec::new(), body.iter().cloned(), span);
        self.parameters.truncate(outer);
        Ok(body)
    }
}
