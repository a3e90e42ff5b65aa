//! Where the program asks something of a function's callers, or promises something of a value.

use super::{Site, Survey};
use crate::primitives::{Combinator, Primitive, Rule};
use crate::types::{Atom, Formula, Signature, Type};
use fencepost_expander::program::{
    AliasId, Arrow, Ascription, Clause, Export, ExprId, ExprKind, ModuleId, Parent, Role, StructId,
    VarId,
};

/// A contract or a type that is reached through more names than this is not looked into.
const MOST_NAMES: usize = 8;
const MOST_CONTRACT_NAMES: usize = 3;

/// What states the condition that a call must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precondition {
    /// The variable's own function type.
    Type,
    /// The type that the value came with, as a parameter or as the result of a call.
    ValueType,
    /// The annotations on the parameters of the function that the variable names.
    Parameters,
    /// The types of a struct's fields.
    Fields,
    /// The contract of `define/contract`.
    Contract,
    /// The contract under which it is provided, or that of a struct's fields.
    Stated(ExprId),
}

/// A value, or a function's result, of which a refinement is claimed.
#[derive(Clone, Copy)]
pub struct Promise {
    /// The `lambda` whose result it is about, or else the expression.
    pub site: Site,
    /// The definition at whose name the row sits.
    pub name: Option<VarId>,
    pub by: Promiser,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Promiser {
    Type,
    Contract,
    ExportContract(ExprId),
}

impl<'p> Survey<'p> {
    /// Whether a `Refine` or a `#:pre` occurs in the type. A struct's fields are not part of it.
    pub fn is_refined(&self, ty: &Type) -> bool {
        self.finds_refinement(ty, &mut Vec::new())
    }

    fn finds_refinement(&self, ty: &Type, seen: &mut Vec<AliasId>) -> bool {
        ty.contains(&mut |atom| self.refines(atom, seen))
    }

    fn refines(&self, atom: &Atom, seen: &mut Vec<AliasId>) -> bool {
        match atom {
            Atom::Refine(_) => true,
            Atom::Function(arrows) => arrows.cases.iter().any(|it| it.precondition.is_some()),
            Atom::Alias(_, alias, _) if !seen.contains(alias) => {
                seen.push(*alias);
                self.finds_refinement(self.type_of_alias(*alias), seen)
            }
            _ => false,
        }
    }

    /// The cases of the function types that a value of this type may have.
    fn cases<'t>(&'t self, ty: &'t Type, names: usize) -> Vec<&'t Signature> {
        let names = if ty.as_atom().is_some() { names } else { names / 2 };
        let of_atom = |atom: &'t Atom| match (atom, names.checked_sub(1)) {
            (Atom::Function(arrows), _) => arrows.cases.iter().collect(),
            (Atom::All(_, body) | Atom::Rec(_, body), _) => self.cases(body, names),
            (Atom::Alias(_, alias, _), Some(names)) => {
                self.cases(self.type_of_alias(*alias), names)
            }
            _ => Vec::new(),
        };
        ty.atoms().into_iter().flat_map(of_atom).collect()
    }

    fn has_refined_domain(&self, ty: &Type) -> bool {
        self.cases(ty, MOST_NAMES).iter().any(|case| {
            case.precondition.is_some() || case.argument_types().any(|ty| self.is_refined(ty))
        })
    }

    /// The `lambda` that an expression plainly evaluates to.
    fn lambda_at(&self, mut site: Site) -> Option<(Site, &'p [Clause])> {
        for _ in 0..MOST_NAMES {
            site = match &self.expr(site).kind {
                ExprKind::Lambda(clauses) => return Some((site, clauses)),
                ExprKind::Ascribe { value: inner, .. } | ExprKind::Block { result: inner, .. } => {
                    Site { expr: *inner, ..site }
                }
                ExprKind::Variable(var, _) => self.sole_value(*var)?,
                _ => return None,
            };
        }
        None
    }

    fn type_of_parameter(&self, var: VarId) -> Option<&Type> {
        let lambda = self.binder(var).lambda.filter(|_| self.binder(var).parameter)?;
        let declared = self.type_of_var(*self.control(var.module).names.get(&lambda)?)?;
        let (_, clauses) = self.lambda_at(Site { module: var.module, expr: lambda })?;
        let position = clauses.iter().find_map(|clause| {
            clause.parameters.iter().filter(|it| it.keyword.is_none()).position(|it| it.var == var)
        })?;
        self.cases(declared, MOST_NAMES).into_iter().find_map(|case| case.type_at(position))
    }

    fn has_refined_field(&self, id: StructId, field: u32) -> bool {
        self.type_of_field(id, field).is_some_and(|ty| self.is_refined(ty))
    }

    /// What a call of the variable from this module must meet.
    pub fn precondition(&self, var: VarId, caller: ModuleId) -> Option<Precondition> {
        self.refined_domain(var).or_else(|| self.arithmetic_domain(var, caller))
    }

    /// The same, of types alone.
    pub fn refined_domain(&self, var: VarId) -> Option<Precondition> {
        let refined_parameter = |clause: &Clause| {
            let mut types = clause.parameters.iter().filter_map(|it| self.type_of_var(it.var));
            types.any(|ty| self.is_refined(ty))
        };
        match self.program.var(var).role {
            Role::Constructor(id) => (self.layout(id).iter())
                .any(|it| self.has_refined_field(it.0, it.1))
                .then_some(Precondition::Fields),
            Role::Mutator(id, field) => {
                self.has_refined_field(id, field).then_some(Precondition::Fields)
            }
            _ if self.type_of_var(var).is_some_and(|ty| self.has_refined_domain(ty)) => {
                Some(Precondition::Type)
            }
            _ if self.type_of_parameter(var).is_some_and(|ty| self.has_refined_domain(ty)) => {
                Some(Precondition::ValueType)
            }
            _ => {
                let value = self.binder(var).definition?.value;
                if self.gives_refined_function(Site { module: var.module, expr: value }) {
                    return Some(Precondition::ValueType);
                }
                let (_, clauses) = self.lambda_at(Site { module: var.module, expr: value })?;
                clauses.iter().any(refined_parameter).then_some(Precondition::Parameters)
            }
        }
    }

    /// Whether it is a call whose declared result is a function with a refined domain.
    pub fn gives_refined_function(&self, site: Site) -> bool {
        let ExprKind::Apply { operator, .. } = self.expr(site).kind else { return false };
        let ExprKind::Variable(var, _) = self.expr(Site { expr: operator, ..site }).kind else {
            return false;
        };
        let cases = self.type_of_var(var).map(|ty| self.cases(ty, MOST_NAMES));
        cases.into_iter().flatten().any(|case| self.has_refined_domain(&case.result))
    }

    /// What a call of the variable from this module must meet by a contract.
    pub fn arithmetic_domain(&self, var: VarId, caller: ModuleId) -> Option<Precondition> {
        let asks = |expr| {
            self.arrow_at(Site { module: var.module, expr }).is_some_and(|(module, arrow)| {
                let mut parts = arrow.arguments.iter().chain(&arrow.rest);
                !arrow.preconditions.is_empty()
                    || parts.any(|it| self.is_arithmetic(Site { module, expr: it.contract }, 0))
            })
        };
        let parent = |&module: &ModuleId| self.program.module(module).parent;
        if let [Export::Contract(contract)] = self.program.var(var).exports[..]
            && std::iter::successors(Some(caller), parent).all(|inside| inside != var.module)
            && asks(contract)
        {
            return Some(Precondition::Stated(contract));
        }
        if let Role::Constructor(id) = self.program.var(var).role {
            let structure = self.program.structure(id);
            let whole = !structure.local && structure.parent == Parent::None;
            return structure.contract.filter(|&it| whole && asks(it)).map(Precondition::Stated);
        }
        match self.expr(self.sole_value(var)?).kind {
            ExprKind::Contracted { contract, .. } if asks(contract) => Some(Precondition::Contract),
            _ => None,
        }
    }

    fn arrow_at(&self, mut site: Site) -> Option<(ModuleId, &'p Arrow)> {
        for _ in 0..MOST_NAMES {
            site = match &self.expr(site).kind {
                ExprKind::Arrow(arrow) => return Some((site.module, arrow)),
                ExprKind::Variable(var, _) => self.sole_value(*var)?,
                _ => return None,
            };
        }
        None
    }

    /// Whether a contract compares numbers or lengths.
    fn is_arithmetic(&self, site: Site, names: usize) -> bool {
        let inner = |expr: &ExprId| self.is_arithmetic(Site { expr: *expr, ..site }, names);
        match &self.expr(site).kind {
            ExprKind::Library(name, _) => Primitive::named(*name).is_some_and(compares_numbers),
            ExprKind::Variable(var, _) if names < MOST_CONTRACT_NAMES => {
                self.sole_value(*var).is_some_and(|value| self.is_arithmetic(value, names + 1))
            }
            ExprKind::Apply { operator, operands } => {
                inner(operator) || operands.iter().any(|operand| inner(&operand.value))
            }
            ExprKind::Lambda(clauses) => clauses.iter().any(|clause| inner(&clause.body)),
            ExprKind::If { test, then, otherwise } => {
                [test, then, otherwise].into_iter().any(inner)
            }
            ExprKind::Block { items, result } => {
                inner(result) || items.iter().any(|item| inner(&super::parts(item).1))
            }
            _ => false,
        }
    }

    fn has_arithmetic_range(&self, contract: Site) -> bool {
        self.arrow_at(contract).is_some_and(|(module, arrow)| {
            let mut parts = arrow.results.iter().flatten();
            !arrow.postconditions.is_empty()
                || parts.any(|it| self.is_arithmetic(Site { module, expr: it.contract }, 0))
        })
    }

    /// The refined results, definitions and `ann`s of a module.
    pub fn promises_by_types(&self, module: ModuleId) -> Vec<Promise> {
        let (mut promises, mut bodies) = (Vec::new(), Vec::new());
        for var in self.variables(module) {
            let Some(definition) = self.binder(var).definition else { continue };
            let value = Site { module, expr: definition.value };
            let is_function = matches!(self.expr(value).kind, ExprKind::Lambda(_));
            if let ExprKind::Lambda(clauses) = &self.expr(value).kind {
                bodies.extend(clauses.iter().map(|clause| (clause.body, var)));
            }
            let claims = self.type_of_var(var).is_some_and(|ty| match is_function {
                true => (self.cases(ty, MOST_NAMES).iter())
                    .any(|case| case.promised_types().any(|ty| self.is_refined(ty))),
                false => self.is_refined(ty),
            });
            promises.extend(claims.then_some(Promise {
                site: value,
                name: Some(var),
                by: Promiser::Type,
            }));
        }
        for (index, expr) in (0..).zip(&self.program.module(module).exprs) {
            let site = Site { module, expr: ExprId(index) };
            if matches!(expr.kind, ExprKind::Ascribe { check: Ascription::Static, .. })
                && !self.extent(site).is_empty()
                && self.type_at(site).is_some_and(|ty| self.is_refined(ty))
            {
                let name = bodies.iter().find(|it| it.0 == site.expr).map(|it| it.1);
                promises.push(Promise { site, name, by: Promiser::Type });
            }
            if let ExprKind::Set { var, value } = expr.kind
                && !self.extent(site).is_empty()
                && self.type_of_var(var).is_some_and(|ty| self.is_refined(ty))
            {
                let site = Site { module, expr: value };
                promises.push(Promise { site, name: None, by: Promiser::Type });
            }
        }
        promises
    }

    /// The functions of a module whose contracts do arithmetic on their results.
    pub fn promises_by_contracts(&self, module: ModuleId) -> Vec<Promise> {
        let (mut promises, site) = (Vec::new(), |expr| Site { module, expr });
        for var in self.variables(module) {
            let Some(defined) = self.sole_value(var) else { continue };
            let mut contracts = Vec::new();
            if let ExprKind::Contracted { contract, value } = self.expr(defined).kind {
                contracts.push((contract, site(value), Promiser::Contract));
                if self.arrow_at(site(contract)).is_none() && self.is_arithmetic(site(contract), 0)
                {
                    promises.push(Promise {
                        site: defined,
                        name: Some(var),
                        by: Promiser::Contract,
                    });
                }
            }
            for export in &self.program.var(var).exports {
                if let Export::Contract(contract) = *export {
                    contracts.push((contract, defined, Promiser::ExportContract(contract)));
                }
            }
            for (contract, value, by) in contracts {
                if self.has_arithmetic_range(site(contract)) {
                    let lambda = self
                        .lambda_at(value)
                        .filter(|it| self.unit_of(it.0) == self.unit_of(defined));
                    let site = lambda.map_or(value, |lambda| lambda.0);
                    promises.push(Promise { site, name: Some(var), by });
                }
            }
        }
        promises
    }
}

fn compares_numbers(primitive: &Primitive) -> bool {
    let tests_range = |case: &Signature| {
        case.when_true.iter().flat_map(Formula::types).any(|ty| ty.as_range().is_some())
    };
    match primitive.rule {
        Some(Rule::Contract(combinator)) => matches!(
            combinator,
            Combinator::Compare(_) | Combinator::Between | Combinator::IntegerIn
        ),
        Some(Rule::Compare(..) | Rule::Parity(_)) => true,
        _ => primitive.ty().as_function().is_some_and(|cases| cases.iter().any(tests_range)),
    }
}
