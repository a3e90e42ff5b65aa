//! Expressions: references, literals, applications and the small core forms.

use super::budget::MAX_STEPS_IN_PLACE;
use super::core_form::{self, Binders, CoreForm, ExpressionForm, Recursion};
use super::macro_use::{Head, Step};
use super::unknown::{Access, imports_by_name};
use super::{Expander, operands};
use crate::binding::Binding;
use crate::context::{Failure, Position};
use crate::library::ExportKind;
use crate::program::{Ascription, ExprId, ExprKind, Item, Literal, Operand, UnknownCause};
use crate::quasi::form;
use crate::syntax::{Datum, Syntax};
use crate::transformer::Kind;
use crate::{Span, Symbol};

impl Expander<'_> {
    pub(super) fn expr(&mut self, form: &Syntax) -> ExprId {
        let Some(()) = self.budget.descend() else { return self.failed(form, Failure::Budget) };
        let outer = std::mem::replace(&mut self.position, Position::Expression);
        let expr = self.expand_head(form);
        self.position = outer;
        self.budget.ascend();
        expr
    }

    fn expand_head(&mut self, original: &Syntax) -> ExprId {
        let mut rewritten = None;
        for _ in 0..MAX_STEPS_IN_PLACE {
            let form = rewritten.as_ref().unwrap_or(original);
            let result = match self.classify(form) {
                Head::Macro(step) => match self.step(&step, form) {
                    Ok(next) => {
                        rewritten = Some(next);
                        continue;
                    }
                    Err(failure) => Err(failure),
                },
                Head::Core(core) => self.scoped(|this| this.core_expression(core, form)),
                Head::Ordinary(binding) => self.ordinary(form, binding),
                Head::Unknown(cause, _) => Ok(self.unknown(form, cause)),
            };
            return result.unwrap_or_else(|failure| self.failed(form, failure));
        }
        self.failed(original, Failure::Budget)
    }

    pub(super) fn failed(&mut self, form: &Syntax, failure: Failure) -> ExprId {
        let cause = self.report(form, failure);
        self.unknown(form, cause)
    }

    /// `head` is the binding of the form, or of its operator.
    fn ordinary(&mut self, form: &Syntax, head: Option<Binding>) -> Result<ExprId, Failure> {
        let implicit = match form.datum() {
            Datum::Identifier(_) => return Ok(self.reference(form, head)),
            Datum::Keyword(_) => return Err(Failure::BadSyntax),
            Datum::List(_) | Datum::Dotted(_) => "#%app",
            _ => "#%datum",
        };
        if self.interface.rebinds_implicit {
            let id = Syntax::identifier(implicit, form.span()).in_context_of(form);
            if self.resolve(&id).is_some_and(|binding| !is_standard_implicit(&binding)) {
                return Ok(self.expr(&Syntax::dotted([id], form.clone(), form.span())));
            }
        }
        if implicit == "#%datum" {
            return Ok(self.quoted(form, form.span()));
        }
        if form.is_list() {
            return self.application(form, 0, head);
        }
        match (form.items_and_tail(), &head) {
            // Inside a class, `(method . arguments)` is a call.
            (Some((parts, Some(tail))), Some(Binding::Variable(_))) if tail.is_identifier() => {
                Ok(self.expr(&form![form.span(); "apply" parts tail]))
            }
            _ => Err(Failure::BadSyntax),
        }
    }

    /// Notes a binding that changes what applications or literals mean.
    pub(super) fn note_implicit(&mut self, name: Symbol, binding: &Binding) {
        if matches!(name.as_str(), "#%app" | "#%datum") && !is_standard_implicit(binding) {
            self.interface.rebinds_implicit = true;
        }
    }

    fn reference(&mut self, id: &Syntax, binding: Option<Binding>) -> ExprId {
        let var = match &binding {
            Some(Binding::Library(name, _)) => {
                return self.library_node(*name, id, id.provenance());
            }
            Some(Binding::Static(_)) => return self.expr(&form![id.span(); "#%leak" id]),
            Some(Binding::Variable(var)) => Some(*var),
            Some(Binding::Struct(name)) => name.constructor,
            Some(Binding::Unknown(doubt)) if self.watched_behind(id).is_empty() => Some(doubt.var),
            _ => None,
        };
        let Some(var) = var else {
            let cause = match binding {
                Some(Binding::Unknown(doubt)) => doubt.cause,
                _ => UnknownCause::Macro,
            };
            return self.unknown(id, cause);
        };
        // In `(define-it x) (f y)`, `y` may yet be the outer variable, so that one is in use.
        if let Some(Binding::Unknown(_)) = binding {
            self.note_if_unbound(id, &binding);
            self.expose(binding, Access::Read);
        }
        self.account(id);
        self.push(id.span(), ExprKind::Variable(var, id.provenance()))
    }

    /// The operator is the `start`th child of `form`, and has the binding `head` if that is known.
    fn application(
        &mut self,
        form: &Syntax,
        start: usize,
        head: Option<Binding>,
    ) -> Result<ExprId, Failure> {
        let operator = &form.child(start).ok_or(Failure::BadSyntax)?;
        let count = form.unscoped_children().len() - start - 1;
        if count > 0 && form.unscoped_children()[start + count].keyword().is_some() {
            return Err(Failure::BadSyntax);
        }
        if let Some(Binding::Library(name, _)) = &head
            && imports_by_name(name)
            && let Some(export) = form.child(start + 2)
        {
            self.output.imported_by_name.extend(export.child(1).and_then(|it| it.symbol()));
            let head = export.head().and_then(|head| self.plain_name(&head));
            let is_code = export.is_identifier() || export.is_list();
            self.output.imports_any_name |= is_code && !matches!(head, Some("quote" | "void"));
        }
        let operator =
            if head.is_some() { self.reference(operator, head) } else { self.expr(operator) };
        let mut keyword = None;
        let mut operands = Vec::with_capacity(count);
        for argument in form.children_from(start + 1) {
            match argument.datum() {
                Datum::Keyword(name) if keyword.is_none() => keyword = Some(*name),
                _ => {
                    operands.push(Operand { keyword: keyword.take(), value: self.expr(&argument) })
                }
            }
        }
        Ok(self.push(form.span(), ExprKind::Apply { operator, operands: operands.into() }))
    }

    fn core_expression(&mut self, core: CoreForm, form: &Syntax) -> Result<ExprId, Failure> {
        use ExpressionForm::*;
        let span = form.span();
        let kind = match core {
            CoreForm::Expression(Datum) => return Ok(self.quoted(&rest_of(form)?, span)),
            CoreForm::Expression(Top) => return Ok(self.expr(&rest_of(form)?)),
            CoreForm::Expression(kind) => kind,
            CoreForm::Begin => return self.sequence(&operands(form)?, span),
            CoreForm::Include => {
                let forms = self.include(form)?;
                return self.sequence(&forms, span);
            }
            CoreForm::Definition(_) | CoreForm::Module(_) => return Err(Failure::BadSyntax),
        };
        let parts = operands(form)?;
        if let (PolymorphicLambda | PolymorphicCaseLambda | PolymorphicLet, [variables, ..]) =
            (kind, &parts[..])
        {
            self.note_type_variables(variables);
        }
        match (kind, &parts[..]) {
            (Lambda, parts) | (PolymorphicLambda, [_, parts @ ..]) => self.lambda(parts, span),
            (CaseLambda, parts) | (PolymorphicCaseLambda, [_, parts @ ..]) => {
                self.case_lambda(parts, span)
            }
            (Let(recursion, binders), parts) => self.let_form(recursion, binders, parts, span),
            (PolymorphicLet, [_, parts @ ..]) => {
                self.let_form(Recursion::Parallel, Binders::One, parts, span)
            }
            (LetSyntax(recursion, binders), [macros, body @ ..]) => {
                self.let_syntax(recursion, binders, macros, None, body, span)
            }
            (LetrecSyntaxesAndValues, [macros, values, body @ ..]) => self.let_syntax(
                Recursion::Recursive,
                Binders::Many,
                macros,
                Some(values),
                body,
                span,
            ),
            (SyntaxParameterize, [values, body @ ..]) => {
                self.syntax_parameterize(values, body, span)
            }
            (OpenBody, body) => Ok(self.open_body(body, span)),
            (If | OneArmedIf, [test, then, otherwise]) => {
                Ok(self.conditional(test, then, Some(otherwise), span))
            }
            (OneArmedIf, [test, then]) => Ok(self.conditional(test, then, None, span)),
            (Set, [target, value]) if target.is_identifier() => {
                self.assignment(form, target, value)
            }
            (Quote, [datum]) => Ok(self.quoted(datum, span)),
            (App, _) => self.application(form, 1, None),
            (Identity, [value]) | (Inst, [value, ..]) => Ok(self.expr(value)),
            (Ann, [value, ty] | [value, _, ty]) => {
                let value = self.expr(value);
                Ok(self.ascribe(value, Ascription::Static, ty, span))
            }
            (Cast, [value, ty]) => {
                let value = self.expr(value);
                Ok(self.ascribe(value, Ascription::Dynamic, ty, span))
            }
            (UnsafeCast, [value, _]) => {
                self.current().imports_unchecked = true;
                Ok(self.expr(value))
            }
            (MakePredicate, [ty]) => {
                let ty = Box::new(self.type_syntax(ty));
                Ok(self.push(span, ExprKind::TypePredicate(ty)))
            }
            (StructCopy, [name, value, fields @ ..]) => self.struct_copy(name, value, fields, span),
            (Arrow, parts) => self.arrow(parts, span),
            (ArrowStar, parts) => self.arrow_star(parts, span),
            (ArrowDependent, parts) => self.dependent_arrow(parts, span),
            (Contract, [contract, value, blame @ ..]) => {
                Ok(self.contracted(contract, value, blame, span))
            }
            (Leak, _) => Ok(self.leak(form)),
            (Clobber, ids) => {
                for id in ids {
                    let binding = self.resolve(id);
                    self.expose(binding, Access::Write);
                }
                Ok(self.void(span))
            }
            (WithFailure, [failure, body]) => {
                self.match_failures.push(failure.clone());
                let body = self.expr(body);
                self.match_failures.pop();
                Ok(body)
            }
            _ => Err(Failure::BadSyntax),
        }
    }

    fn sequence(&mut self, forms: &[Syntax], span: Span) -> Result<ExprId, Failure> {
        let (last, effects) = forms.split_last().ok_or(Failure::BadSyntax)?;
        let items = effects.iter().map(|effect| Item::Expr(self.expr(effect))).collect();
        let result = self.expr(last);
        Ok(self.block(items, result, span))
    }

    pub(super) fn block(&mut self, items: Vec<Item>, result: ExprId, span: Span) -> ExprId {
        if items.is_empty() {
            return result;
        }
        self.push(span, ExprKind::Block { items: items.into(), result })
    }

    pub(super) fn void(&mut self, span: Span) -> ExprId {
        self.push(span, ExprKind::Literal(Literal::Void))
    }

    fn conditional(
        &mut self,
        test: &Syntax,
        then: &Syntax,
        otherwise: Option<&Syntax>,
        span: Span,
    ) -> ExprId {
        let (test, then) = (self.expr(test), self.expr(then));
        let otherwise = match otherwise {
            Some(otherwise) => self.expr(otherwise),
            None => self.void(span),
        };
        self.push(span, ExprKind::If { test, then, otherwise })
    }

    fn assignment(
        &mut self,
        form: &Syntax,
        target: &Syntax,
        value: &Syntax,
    ) -> Result<ExprId, Failure> {
        match self.resolve(target) {
            Some(Binding::Variable(var)) if var.module == self.module => {
                self.account(target);
                self.current().vars[var.index as usize].assigned = true;
                let value = self.expr(value);
                Ok(self.push(form.span(), ExprKind::Set { var, value }))
            }
            Some(Binding::Macro(it)) if matches!(self.kind_of(&it), Kind::SetTransformer) => {
                let expansion = self.step(&Step::User(it), form)?;
                Ok(self.expr(&expansion))
            }
            _ => Err(Failure::Unsupported),
        }
    }

    fn quoted(&mut self, datum: &Syntax, span: Span) -> ExprId {
        self.account_all(datum);
        // A quoted hole is any datum: `'hole` may be a vector, or #f.
        if self.holds_hole(datum) {
            return self
                .push(span, ExprKind::Unknown { cause: UnknownCause::Hole, names: [].into() });
        }
        self.push(span, ExprKind::Literal(literal(datum)))
    }
}

/// The `x` of `(head . x)`.
fn rest_of(form: &Syntax) -> Result<Syntax, Failure> {
    let (items, tail) = form.items_and_tail().ok_or(Failure::BadSyntax)?;
    let rest = items.into_iter().skip(1);
    Ok(match tail {
        Some(tail) => Syntax::dotted(rest, tail, form.span()),
        None => Syntax::list(rest, form.span()),
    })
}

fn is_standard_implicit(binding: &Binding) -> bool {
    let Binding::Library(name, ExportKind::Macro) = binding else { return false };
    let form = core_form::lookup(*name);
    matches!(form, Some(CoreForm::Expression(ExpressionForm::App | ExpressionForm::Datum)))
}

pub fn literal(datum: &Syntax) -> Literal {
    /// Pairs nest, so a long dotted list would be too deep to walk.
    const MAX_PAIRS: usize = 16;
    let children = datum.unscoped_children();
    match datum.datum() {
        Datum::Identifier(name) => Literal::Symbol(*name),
        Datum::Number(number) => Literal::Number(*number),
        Datum::String(text) => {
            Literal::String { text: text.clone(), length: text.chars().count() as u32 }
        }
        Datum::Bytes(bytes) => Literal::Bytes(bytes[..].into()),
        Datum::Char(char) => Literal::Char(*char),
        Datum::Boolean(value) => Literal::Boolean(*value),
        Datum::List(_) => Literal::List(children.iter().map(literal).collect()),
        Datum::Vector(_) => Literal::Vector(children.iter().map(literal).collect()),
        Datum::Hash(_) => Literal::Table(children.iter().map(literal).collect()),
        Datum::Dotted(_) if children.len() <= MAX_PAIRS => (children.iter().rev().map(literal))
            .reduce(|rest, first| Literal::Pair(Box::new((first, rest))))
            .unwrap_or(Literal::Other),
        _ => Literal::Other,
    }
}
