//! Function contracts: `->`, `->*` and `->i`.

use super::{Expander, identifiers, items};
use crate::context::Failure;
use crate::program::{Arrow, ArrowPart, ExprId, ExprKind, Item, Role, VarId};
use crate::quasi::form;
use crate::scope::{ScopeKind, ScopeSet};
use crate::syntax::{Datum, Syntax};
use crate::{Span, Symbol};

#[derive(Default)]
struct ArrowSyntax {
    arguments: Vec<Part>,
    rest: Option<Part>,
    preconditions: Vec<Dependent>,
    results: Option<Vec<Part>>,
    postconditions: Vec<Dependent>,
}

struct Part {
    name: Option<Syntax>,
    keyword: Option<Symbol>,
    optional: bool,
    contract: Dependent,
}

/// An expression, with the names of the parts that it may refer to.
struct Dependent {
    on: Vec<Syntax>,
    expr: Syntax,
}

impl Part {
    fn parse(form: &Syntax, named: bool) -> Result<Self, Failure> {
        let (name, on, expr) = match (named, &form.items().unwrap_or_default()[..]) {
            (false, _) => (None, Vec::new(), form.clone()),
            (true, [name, expr]) => (Some(name.clone()), Vec::new(), expr.clone()),
            (true, [name, on, expr]) => (Some(name.clone()), identifiers(on)?, expr.clone()),
            (true, _) => return Err(Failure::BadSyntax),
        };
        let name = name.filter(|name| name.is_identifier() && !name.is_spelled("_"));
        Ok(Self { name, keyword: None, optional: false, contract: Dependent { on, expr } })
    }
}

fn parse_arguments(forms: &[Syntax], named: bool, optional: bool) -> Result<Vec<Part>, Failure> {
    let mut parts = Vec::new();
    let mut keyword = None;
    for form in forms {
        match form.datum() {
            Datum::Keyword(name) => keyword = Some(*name),
            _ => {
                parts.push(Part { keyword: keyword.take(), optional, ..Part::parse(form, named)? })
            }
        }
    }
    Ok(parts)
}

impl Expander<'_> {
    pub(super) fn arrow(&mut self, parts: &[Syntax], span: Span) -> Result<ExprId, Failure> {
        let (range, domain) = parts.split_last().ok_or(Failure::BadSyntax)?;
        let results = self.parse_range(range, false)?;
        if domain.iter().any(|it| it.is_spelled("...")) {
            let domain = domain.iter().filter(|it| !it.is_spelled("...") && it.keyword().is_none());
            let range = results.into_iter().flatten().map(|part| part.contract.expr);
            let contracts: Vec<Syntax> = domain.cloned().chain(range).collect();
            return Ok(self.expr(&form![span; "#%opaque" contracts]));
        }
        let arguments = parse_arguments(domain, false, false)?;
        Ok(self.expand_arrow(ArrowSyntax { arguments, results, ..ArrowSyntax::default() }, span))
    }

    /// The contract of a constructor whose fields have these contracts.
    pub(super) fn field_contracts(&mut self, contracts: Vec<Syntax>, span: Span) -> ExprId {
        let part = |expr| Part {
            name: None,
            keyword: None,
            optional: false,
            contract: Dependent { on: Vec::new(), expr },
        };
        let arguments = contracts.into_iter().map(part).collect();
        self.expand_arrow(ArrowSyntax { arguments, ..ArrowSyntax::default() }, span)
    }

    pub(super) fn arrow_star(&mut self, parts: &[Syntax], span: Span) -> Result<ExprId, Failure> {
        let syntax = self.parse_arrow(parts, false)?;
        Ok(self.expand_arrow(syntax, span))
    }

    pub(super) fn dependent_arrow(
        &mut self,
        parts: &[Syntax],
        span: Span,
    ) -> Result<ExprId, Failure> {
        let skipped = parts.iter().take_while(|it| it.keyword() == Some("chaperone")).count();
        let syntax = self.parse_arrow(&parts[skipped..], true)?;
        Ok(self.expand_arrow(syntax, span))
    }

    fn parse_arrow(&mut self, parts: &[Syntax], named: bool) -> Result<ArrowSyntax, Failure> {
        let (mandatory, mut parts) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let arguments = parse_arguments(&items(mandatory)?, named, false)?;
        let mut syntax = ArrowSyntax { arguments, ..ArrowSyntax::default() };
        if let [optional, next, ..] = parts
            && optional.is_list()
            && !next.keyword().is_some_and(|keyword| keyword.starts_with("post"))
        {
            syntax.arguments.extend(parse_arguments(&items(optional)?, named, true)?);
            parts = &parts[1..];
        }
        let mut parts = parts.iter();
        while let Some(part) = parts.next() {
            let mut operand = || parts.next().ok_or(Failure::BadSyntax);
            match part.keyword() {
                None => syntax.results = self.parse_range(part, named)?,
                Some("rest") => syntax.rest = Some(Part::parse(operand()?, named)?),
                Some(
                    keyword
                    @ ("pre" | "post" | "pre/name" | "post/name" | "pre/desc" | "post/desc"),
                ) => {
                    let on = if named { identifiers(operand()?)? } else { Vec::new() };
                    if keyword.ends_with("/name") {
                        operand()?;
                    }
                    let mut expr = operand()?.clone();
                    // A description is a true value, and means that the condition failed.
                    if keyword.ends_with("/desc") {
                        expr = form![expr.span(); "eq?" true expr];
                    }
                    let is_pre = keyword.starts_with("pre");
                    let all =
                        if is_pre { &mut syntax.preconditions } else { &mut syntax.postconditions };
                    all.push(Dependent { on, expr });
                }
                Some(_) => return Err(Failure::Unsupported),
            }
        }
        Ok(syntax)
    }

    fn parse_range(&mut self, range: &Syntax, named: bool) -> Result<Option<Vec<Part>>, Failure> {
        if self.plain_name(range) == Some("any") {
            return Ok(None);
        }
        if range.head().and_then(|head| self.plain_name(&head)) == Some("values") {
            return parse_arguments(&items(range)?[1..], named, false).map(Some);
        }
        Ok(Some(vec![Part::parse(range, named)?]))
    }

    fn expand_arrow(&mut self, syntax: ArrowSyntax, span: Span) -> ExprId {
        let parts =
            syntax.arguments.iter().chain(&syntax.rest).chain(syntax.results.iter().flatten());
        let names = parts.flat_map(|part| &part.name);
        let vars: Vec<_> =
            names.map(|id| (id.clone(), self.variable_for(id, Role::Plain))).collect();
        let mut part = |part: &Part| ArrowPart {
            var: part.name.as_ref().and_then(|name| named(&vars, name)),
            keyword: part.keyword,
            optional: part.optional,
            contract: self.dependent(&part.contract, &vars),
        };
        let arguments = syntax.arguments.iter().map(&mut part).collect();
        let rest = syntax.rest.as_ref().map(&mut part);
        let results = syntax.results.map(|results| results.iter().map(&mut part).collect());
        let preconditions =
            syntax.preconditions.iter().map(|it| self.dependent(it, &vars)).collect();
        let postconditions =
            syntax.postconditions.iter().map(|it| self.dependent(it, &vars)).collect();
        let arrow = Arrow { arguments, rest, preconditions, results, postconditions };
        self.push(span, ExprKind::Arrow(Box::new(arrow)))
    }

    fn dependent(&mut self, dependent: &Dependent, vars: &[(Syntax, VarId)]) -> ExprId {
        let scopes = ScopeSet::default().apply(self.scope(ScopeKind::Local));
        self.scoped(|this| {
            for id in &dependent.on {
                let Some(var) = named(vars, id) else { continue };
                this.bind_local(
                    &id.with_scopes_applied(&scopes),
                    crate::binding::Binding::Variable(var),
                );
            }
            this.expr(&dependent.expr.with_scopes_applied(&scopes))
        })
    }

    pub(super) fn contracted(
        &mut self,
        contract: &Syntax,
        value: &Syntax,
        blame: &[Syntax],
        span: Span,
    ) -> ExprId {
        let blame = blame.iter().filter(|it| it.keyword().is_none());
        let items = blame.map(|party| Item::Expr(self.expr(party))).collect();
        let (contract, value) = (self.expr(contract), self.expr(value));
        let contracted = self.push(span, ExprKind::Contracted { contract, value });
        self.block(items, contracted, span)
    }
}

fn named(vars: &[(Syntax, VarId)], id: &Syntax) -> Option<VarId> {
    vars.iter().find(|(name, _)| name.binds_same(id)).map(|(_, var)| *var)
}
