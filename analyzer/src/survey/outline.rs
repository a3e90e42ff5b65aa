//! One walk over a module, before any checking: where each expression lies, where each variable
//! is defined and named, and which variables cannot be trusted to keep their values.

use crate::primitives::Primitive;
use fencepost_expander::Symbol;
use fencepost_expander::program::{
    ArrowPart, Clause, ExprId, ExprKind, Item, Module, ModuleId, VarId,
};
use std::ops::Range;

#[derive(Default)]
pub struct Outline {
    /// For each expression, the positions of it and its descendants in a pre-order walk.
    extents: Vec<Range<u32>>,
    /// In order of position.
    pub mentions: Vec<Mention>,
    /// The names of access primitives, in order of position.
    pub accesses: Vec<ExprId>,
    pub binders: Vec<Binder>,
    /// In order of position.
    pub units: Vec<UnitOutline>,
}

/// A top-level form, or detached code: the piece that is checked at a time.
pub struct UnitOutline {
    pub expr: ExprId,
    pub vars: Vec<VarId>,
    pub name: Option<Symbol>,
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub position: u32,
    pub var: VarId,
    pub expr: ExprId,
    pub usage: Usage,
    /// The innermost function around it.
    pub lambda: Option<ExprId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    /// The operator of this application.
    Call(ExprId),
    Value,
    Assignment,
}

#[derive(Clone, Copy, Default)]
pub struct Binder {
    /// Where it is bound, if anything in the module binds it.
    pub position: Option<u32>,
    pub definition: Option<Definition>,
    pub module_level: bool,
    pub parameter: bool,
    /// The function in whose body or parameters it is bound.
    pub lambda: Option<ExprId>,
    /// Whether code that comes before the end of its definition names it.
    pub forward: bool,
    /// Whether re-entering a continuation can run its definition again, into the same location.
    pub reinitialised: bool,
    pub mentions: u32,
    pub first_mention: Option<u32>,
}

/// The variable holds value number `index` of the `count` that `value` returns.
#[derive(Clone, Copy)]
pub struct Definition {
    pub value: ExprId,
    pub index: u32,
    pub count: u32,
}

impl Outline {
    pub fn of(id: ModuleId, module: &Module) -> Self {
        let outline = Outline {
            extents: vec![0..0; module.exprs.len()],
            binders: vec![Binder::default(); module.vars.len()],
            ..Outline::default()
        };
        let mut walk = Walk {
            id,
            module,
            outline,
            position: 0,
            lambda: None,
            blocks: Vec::new(),
            undefined: vec![None; module.vars.len()],
        };
        walk.module_body();
        walk.outline
    }

    pub fn extent(&self, expr: ExprId) -> Range<u32> {
        self.extents[expr.0 as usize].clone()
    }

    pub fn mentions_in(&self, expr: ExprId) -> &[Mention] {
        self.mentions_between(self.extent(expr))
    }

    pub fn mentions_between(&self, extent: Range<u32>) -> &[Mention] {
        let start = self.mentions.partition_point(|mention| mention.position < extent.start);
        let end = self.mentions.partition_point(|mention| mention.position < extent.end);
        &self.mentions[start..end]
    }

    /// The index of the unit that holds a position.
    pub fn unit_at(&self, position: u32) -> usize {
        self.units.partition_point(|unit| self.extent(unit.expr).end <= position)
    }
}

struct Walk<'p> {
    id: ModuleId,
    module: &'p Module,
    outline: Outline,
    position: u32,
    lambda: Option<ExprId>,
    blocks: Vec<OpenBlock>,
    /// For a variable whose definition has not ended: its block's depth and its item.
    undefined: Vec<Option<(usize, usize)>>,
}

struct OpenBlock {
    item: usize,
    /// For each item, the last item whose variable it names before that is defined.
    reaches: Vec<Option<usize>>,
}

impl Walk<'_> {
    fn module_body(&mut self) {
        for item in &self.module.body {
            let (vars, expr) = parts(item);
            self.define(vars, expr);
            for var in vars {
                self.outline.binders[var.index as usize].module_level = true;
            }
            let name = vars.first().map(|var| self.module.vars[var.index as usize].name);
            self.unit(UnitOutline { expr, vars: vars.to_vec(), name });
        }
        for detached in &self.module.detached {
            self.unit(UnitOutline { expr: detached.expr, vars: Vec::new(), name: detached.name });
        }
    }

    fn unit(&mut self, unit: UnitOutline) {
        self.expr(unit.expr);
        self.outline.units.push(unit);
    }

    fn bind(&mut self, var: VarId) -> &mut Binder {
        let binder = &mut self.outline.binders[var.index as usize];
        binder.position = Some(self.position);
        binder.lambda = self.lambda;
        binder
    }

    fn define(&mut self, vars: &[VarId], value: ExprId) {
        for (index, &var) in vars.iter().enumerate() {
            let (index, count) = (index as u32, vars.len() as u32);
            self.bind(var).definition = Some(Definition { value, index, count });
        }
    }

    fn expr(&mut self, id: ExprId) {
        self.used(id, Usage::Value);
    }

    fn used(&mut self, id: ExprId, usage: Usage) {
        let start = self.position;
        self.position += 1;
        match &self.module.expr(id).kind {
            ExprKind::Literal(_) | ExprKind::TypePredicate(_) => {}
            ExprKind::Library(name, _) => {
                self.outline.accesses.extend(crate::primitives::access_named(*name).map(|_| id));
            }
            ExprKind::Variable(var, _) => self.mention(*var, id, usage),
            ExprKind::Set { var, value } => {
                self.mention(*var, id, Usage::Assignment);
                self.expr(*value);
            }
            ExprKind::Lambda(clauses) => self.function(id, clauses),
            ExprKind::Apply { operator, operands } => {
                self.used(*operator, Usage::Call(id));
                operands.iter().for_each(|operand| self.expr(operand.value));
            }
            ExprKind::If { test, then, otherwise } => self.exprs(&[*test, *then, *otherwise]),
            ExprKind::Block { items, result } => self.block(items, *result),
            ExprKind::Ascribe { value, .. } => self.expr(*value),
            ExprKind::Contracted { contract, value } => self.exprs(&[*contract, *value]),
            ExprKind::Unknown { names, .. } => self.exprs(names),
            ExprKind::Arrow(arrow) => {
                let results = arrow.results.iter().flatten();
                arrow
                    .arguments
                    .iter()
                    .chain(&arrow.rest)
                    .chain(results)
                    .for_each(|it| self.part(it));
                self.exprs(&arrow.preconditions);
                self.exprs(&arrow.postconditions);
            }
        }
        self.outline.extents[id.0 as usize] = start..self.position;
    }

    fn exprs(&mut self, ids: &[ExprId]) {
        ids.iter().for_each(|&id| self.expr(id));
    }

    fn part(&mut self, part: &ArrowPart) {
        if let Some(var) = part.var {
            self.bind(var);
        }
        self.expr(part.contract);
    }

    fn mention(&mut self, var: VarId, expr: ExprId, usage: Usage) {
        let (position, lambda) = (self.position - 1, self.lambda);
        self.outline.mentions.push(Mention { position, var, expr, usage, lambda });
        if var.module != self.id {
            return;
        }
        let binder = &mut self.outline.binders[var.index as usize];
        binder.mentions += 1;
        binder.first_mention.get_or_insert(position);
        if let Some((depth, defining_item)) = self.undefined[var.index as usize] {
            binder.forward = true;
            let block = &mut self.blocks[depth];
            block.reaches[block.item] = block.reaches[block.item].max(Some(defining_item));
        }
    }

    fn function(&mut self, id: ExprId, clauses: &[Clause]) {
        let outer = self.lambda.replace(id);
        for clause in clauses {
            for var in clause.parameters.iter().map(|parameter| parameter.var).chain(clause.rest) {
                self.bind(var).parameter = true;
            }
            clause.parameters.iter().filter_map(|it| it.default).for_each(|it| self.expr(it));
            self.expr(clause.body);
        }
        self.lambda = outer;
    }

    fn block(&mut self, items: &[Item], result: ExprId) {
        let depth = self.blocks.len();
        for (index, item) in items.iter().enumerate() {
            for var in parts(item).0 {
                self.undefined[var.index as usize] = Some((depth, index));
            }
        }
        self.blocks.push(OpenBlock { item: 0, reaches: vec![None; items.len()] });
        for (index, item) in items.iter().enumerate() {
            let (vars, value) = parts(item);
            self.blocks[depth].item = index;
            self.define(vars, value);
            self.expr(value);
            vars.iter().for_each(|var| self.undefined[var.index as usize] = None);
        }
        if let Some(block) = self.blocks.pop() {
            self.find_reinitialised(items, &block.reaches);
        }
        self.expr(result);
    }

    /// The clauses of a `letrec`, and definitions tied by forward references, are assignments:
    ///
    /// ```racket
    /// (letrec ([get (λ () (vector-ref v i))] [i (choose)]) (and (< -1 i n) get))
    /// ```
    ///
    /// If `choose` returns twice, the first `get` sees the second `i`.
    fn find_reinitialised(&mut self, items: &[Item], reaches: &[Option<usize>]) {
        let in_letrec = |var: &VarId| self.module.vars[var.index as usize].in_letrec;
        let mut group_end = items.iter().rposition(|item| parts(item).0.iter().any(in_letrec));
        let mut may_return_twice = false;
        for (index, item) in items.iter().enumerate() {
            if group_end < Some(index) {
                may_return_twice = false;
            }
            group_end = group_end.max(reaches[index]);
            if group_end < Some(index) {
                continue;
            }
            let (vars, value) = parts(item);
            let is_function = matches!(self.module.expr(value).kind, ExprKind::Lambda(_));
            may_return_twice |= !self.runs_no_code(value);
            for var in vars.iter().filter(|_| may_return_twice && !is_function) {
                self.outline.binders[var.index as usize].reinitialised = true;
            }
        }
    }

    fn runs_no_code(&self, id: ExprId) -> bool {
        match &self.module.expr(id).kind {
            ExprKind::Literal(_)
            | ExprKind::Variable(..)
            | ExprKind::Library(..)
            | ExprKind::Lambda(_) => true,
            ExprKind::Ascribe { value, .. } => self.runs_no_code(*value),
            ExprKind::If { test, then, otherwise } => {
                [test, then, otherwise].into_iter().all(|&part| self.runs_no_code(part))
            }
            ExprKind::Apply { operator, operands } => {
                let ExprKind::Library(name, _) = self.module.expr(*operator).kind else {
                    return false;
                };
                Primitive::named(name).is_some_and(|primitive| !primitive.may_call())
                    && operands.iter().all(|it| it.keyword.is_none() && self.runs_no_code(it.value))
            }
            _ => false,
        }
    }
}

pub fn parts(item: &Item) -> (&[VarId], ExprId) {
    match item {
        Item::Define { vars, value } => (vars, *value),
        Item::Expr(expr) => (&[], *expr),
    }
}
