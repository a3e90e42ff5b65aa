//! `lambda` and `case-lambda`, with optional, keyword, rest and annotated parameters.

use super::types::Binder;
use super::{Expander, items};
use crate::context::Failure;
use crate::program::{Ascription, Clause, ExprId, ExprKind, Parameter, Role};
use crate::quasi::form;
use crate::scope::ScopeKind;
use crate::syntax::{Datum, Syntax};
use crate::{Span, Symbol};

/// One arity, as written.
pub struct ClauseSyntax {
    parameters: Vec<ParameterSyntax>,
    rest: Option<Binder>,
    result: Option<Syntax>,
    body: Vec<Syntax>,
}

struct ParameterSyntax {
    binder: Binder,
    keyword: Option<Symbol>,
    default: Option<Syntax>,
}

impl ClauseSyntax {
    /// The function that a named `let` defines.
    pub fn of_loop(binders: Vec<Binder>, result: Option<Syntax>, body: &[Syntax]) -> Self {
        let parameter = |binder| ParameterSyntax { binder, keyword: None, default: None };
        let parameters = binders.into_iter().map(parameter).collect();
        Self { parameters, rest: None, result, body: body.to_vec() }
    }
}

impl Expander<'_> {
    /// Skips `#:forall (A ...)`.
    pub(super) fn after_type_variables<'s>(&mut self, parts: &'s [Syntax]) -> &'s [Syntax] {
        match parts {
            [keyword, variables, rest @ ..]
                if matches!(keyword.keyword(), Some("forall" | "∀")) =>
            {
                self.note_type_variables(variables);
                rest
            }
            _ => parts,
        }
    }

    pub(super) fn note_type_variables(&mut self, variables: &Syntax) {
        let names = variables.items().unwrap_or_default();
        self.current().type_variables.extend(names.iter().filter_map(|it| super::name_of(it).ok()));
    }

    pub(super) fn lambda(&mut self, parts: &[Syntax], span: Span) -> Result<ExprId, Failure> {
        let parts = self.after_type_variables(parts);
        let clause = self.parse_clause(parts)?;
        Ok(self.function(vec![clause], span))
    }

    pub(super) fn case_lambda(&mut self, parts: &[Syntax], span: Span) -> Result<ExprId, Failure> {
        let clauses =
            self.after_type_variables(parts).iter().map(|it| self.parse_clause(&items(it)?));
        let clauses = clauses.collect::<Result<_, _>>()?;
        Ok(self.function(clauses, span))
    }

    pub(super) fn function(&mut self, clauses: Vec<ClauseSyntax>, span: Span) -> ExprId {
        let clauses = clauses.into_iter().map(|it| self.scoped(|this| this.clause(it, span)));
        let clauses = clauses.collect();
        self.push(span, ExprKind::Lambda(clauses))
    }

    fn parse_clause(&mut self, parts: &[Syntax]) -> Result<ClauseSyntax, Failure> {
        let (formals, rest) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let rest = self.after_type_variables(rest);
        let (result, body) = self.split_annotation(rest);
        if body.is_empty() {
            return Err(Failure::BadSyntax);
        }
        let (formals, tail) =
            formals.items_and_tail().unwrap_or((Vec::new(), Some(formals.clone())));
        let mut rest = tail.map(|id| Binder::plain(&id).map(Binder::untyped)).transpose()?;
        let mut parameters = Vec::with_capacity(formals.len());
        let mut keyword = None;
        for (index, formal) in formals.iter().enumerate() {
            // `(x . [xs : T *])` reads as `(x xs : T *)`.
            if let [id, colon, ty, repetition @ ..] = &formals[index..]
                && id.is_identifier()
                && self.is_colon(colon)
            {
                let is_uniform = matches!(repetition, [star] if star.is_spelled("*"));
                let ty = is_uniform.then(|| form![ty.span(); "Listof" ty]);
                rest = Some(Binder { id: id.clone(), ty });
                break;
            }
            let (binder, default) = match formal.datum() {
                Datum::Keyword(name) => {
                    keyword = Some(*name);
                    continue;
                }
                Datum::Identifier(_) => (Binder::plain(formal)?, None),
                _ => self.binder_and_value(formal)?,
            };
            parameters.push(ParameterSyntax { binder, keyword: keyword.take(), default });
        }
        // In `(λ (hole i j) ...)` the hole may be a keyword, which moves `j` up. No call supplies
        // this keyword, so none is followed, and the body is checked for any arguments.
        let can_shift = parameters.len() > 2
            || rest.is_some()
            || parameters.iter().any(|it| it.default.is_some());
        if can_shift && let Some(hole) = formals.iter().rev().skip(1).find(|it| self.is_hole(it)) {
            let scope = self.scope(ScopeKind::Temporary);
            let binder =
                Binder::plain(&Syntax::identifier("shift", hole.span()).with_scope(scope))?;
            parameters.push(ParameterSyntax {
                binder,
                keyword: Some("%shift".into()),
                default: None,
            });
        }
        Ok(ClauseSyntax { parameters, rest, result, body: body.to_vec() })
    }

    fn clause(&mut self, syntax: ClauseSyntax, span: Span) -> Clause {
        let scope = self.scope(ScopeKind::Local);
        let inside = |form: &Syntax| form.clone().with_scope(scope);
        // Binding in order is enough for a default to see only the parameters before it.
        let mut parameters = Vec::with_capacity(syntax.parameters.len());
        for parameter in &syntax.parameters {
            let default = parameter.default.as_ref().map(|default| self.expr(&inside(default)));
            let var = self.bind_variable(&inside(&parameter.binder.id), Role::Plain);
            parameters.push(Parameter { var, keyword: parameter.keyword, default });
        }
        let rest = syntax.rest.as_ref().map(|it| self.bind_variable(&inside(&it.id), Role::Plain));
        let vars = parameters.iter().map(|parameter| parameter.var).chain(rest);
        let binders = syntax.parameters.iter().map(|it| &it.binder).chain(&syntax.rest);
        for (var, binder) in vars.zip(binders) {
            binder.ty.as_ref().inspect(|ty| self.declare(var, &inside(ty)));
        }
        let mut body = self.body(Vec::new(), syntax.body.iter().map(inside), span);
        if let Some(ty) = &syntax.result {
            body = self.ascribe(body, Ascription::Static, &inside(ty), span);
        }
        Clause { parameters, rest, body }
    }
}
