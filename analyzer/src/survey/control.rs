//! Which functions are recursive, which of their parameters never change, and which assigned
//! variables only the code that owns them can assign.

use super::outline::{Mention, Outline, Usage};
use fencepost_expander::program::{ExprId, ExprKind, Module, ModuleId, Operand, Parameter, VarId};
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Control {
    /// The variable that each named `lambda` defines.
    pub names: FxHashMap<ExprId, VarId>,
    pub recursive: FxHashSet<ExprId>,
    /// Parameters that every recursive call seems to pass on unchanged. Each call checks this.
    pub steady: FxHashSet<VarId>,
    /// Assigned variables that no closure which outlives or runs beside their owner assigns.
    pub tracked: FxHashSet<VarId>,
}

struct Analysis<'p> {
    id: ModuleId,
    module: &'p Module,
    outline: &'p Outline,
    mentions: FxHashMap<VarId, Vec<&'p Mention>>,
    control: Control,
}

impl Control {
    pub fn of(id: ModuleId, module: &Module, outline: &Outline) -> Self {
        let mut analysis = Analysis {
            id,
            module,
            outline,
            mentions: FxHashMap::default(),
            control: Self::default(),
        };
        for mention in outline.mentions.iter().filter(|mention| mention.var.module == id) {
            let assigned = module.vars[mention.var.index as usize].assigned;
            if assigned || analysis.lambda_of(mention.var).is_some() {
                analysis.mentions.entry(mention.var).or_default().push(mention);
            }
        }
        analysis.find_recursion();
        analysis.find_tracked();
        analysis.control
    }
}

impl Analysis<'_> {
    fn vars(&self) -> impl Iterator<Item = VarId> + use<> {
        let module = self.id;
        (0..self.module.vars.len() as u32).map(move |index| VarId { module, index })
    }

    fn lambda_of(&self, var: VarId) -> Option<ExprId> {
        let binder =
            self.outline.binders.get(var.index as usize).filter(|_| var.module == self.id)?;
        let mut value = binder.definition.filter(|definition| definition.count == 1)?.value;
        while let ExprKind::Ascribe { value: inner, .. } = self.module.expr(value).kind {
            value = inner;
        }
        matches!(self.module.expr(value).kind, ExprKind::Lambda(_)).then_some(value)
    }

    fn find_recursion(&mut self) {
        let mut calls = DiGraphMap::<ExprId, (), rustc_hash::FxBuildHasher>::default();
        for var in self.vars() {
            let Some(lambda) = self.lambda_of(var) else { continue };
            self.control.names.insert(lambda, var);
            let inside = self.outline.extent(lambda);
            for mention in self.outline.mentions_in(lambda) {
                let Some(callee) = self.lambda_of(mention.var) else { continue };
                if callee == lambda || !inside.contains(&self.outline.extent(callee).start) {
                    calls.add_edge(lambda, callee, ());
                }
            }
        }
        for group in petgraph::algo::kosaraju_scc(&calls) {
            if group.len() > 1 || calls.contains_edge(group[0], group[0]) {
                self.control.recursive.extend(&group);
                group.iter().for_each(|&lambda| self.find_steady(lambda, &group));
            }
        }
    }

    fn find_steady(&mut self, lambda: ExprId, group: &[ExprId]) {
        let ExprKind::Lambda(clauses) = &self.module.expr(lambda).kind else { return };
        let [clause] = &clauses[..] else { return };
        let inside = |mention: &Mention| {
            group.iter().any(|&member| self.outline.extent(member).contains(&mention.position))
        };
        let mentions = self.mentions.get(&self.control.names[&lambda]).into_iter().flatten();
        let calls: Vec<&[Operand]> = mentions
            .filter(|mention| inside(mention))
            .filter_map(|mention| match mention.usage {
                Usage::Call(call) => match &self.module.expr(call).kind {
                    ExprKind::Apply { operands, .. } => Some(&operands[..]),
                    _ => None,
                },
                _ => None,
            })
            .collect();
        let mut position = 0;
        for parameter in &clause.parameters {
            if calls.iter().all(|operands| self.passes_on(parameter, position, operands)) {
                self.control.steady.insert(parameter.var);
            }
            position += usize::from(parameter.keyword.is_none());
        }
    }

    /// In mutual recursion the value comes through another function's parameter, so a parameter
    /// of the same name counts.
    fn passes_on(&self, parameter: &Parameter, position: usize, operands: &[Operand]) -> bool {
        let mut candidates = operands.iter().filter(|operand| operand.keyword == parameter.keyword);
        let operand = candidates.nth(if parameter.keyword.is_none() { position } else { 0 });
        let Some(&ExprKind::Variable(var, _)) = operand.map(|it| &self.module.expr(it.value).kind)
        else {
            return false;
        };
        if var.module != self.id {
            return false;
        }
        let info = |var: VarId| &self.module.vars[var.index as usize];
        let binder = |var: VarId| &self.outline.binders[var.index as usize];
        let inside = binder(parameter.var).lambda.map(|lambda| self.outline.extent(lambda));
        let of_inner_loop =
            inside.zip(binder(var).position).is_some_and(|(it, at)| it.contains(&at));
        (var == parameter.var || binder(var).parameter && !of_inner_loop)
            && info(var).name == info(parameter.var).name
            && !info(var).assigned
            && !info(var).clobbered
    }

    fn find_tracked(&mut self) {
        for var in self.vars() {
            let binder = &self.outline.binders[var.index as usize];
            if !self.module.vars[var.index as usize].assigned || binder.module_level {
                continue;
            }
            let mentions = self.mentions.get(&var).into_iter().flatten();
            let assignments = mentions.filter(|mention| mention.usage == Usage::Assignment);
            if self.all_run_within(assignments.map(|it| it.lambda).collect(), binder.lambda) {
                self.control.tracked.insert(var);
            }
        }
    }

    /// Whether these functions run only as calls made, step by step, by `owner`. A closure that
    /// escapes could assign from another thread, between a test and an access.
    fn all_run_within(&self, mut pending: Vec<Option<ExprId>>, owner: Option<ExprId>) -> bool {
        let mut seen = FxHashSet::from_iter([owner]);
        while let Some(lambda) = pending.pop() {
            if !seen.insert(lambda) {
                continue;
            }
            let Some(name) = lambda.and_then(|lambda| self.control.names.get(&lambda)) else {
                return false;
            };
            let info = &self.module.vars[name.index as usize];
            if info.leaked || info.clobbered {
                return false;
            }
            for mention in self.mentions.get(name).into_iter().flatten() {
                if !matches!(mention.usage, Usage::Call(_)) {
                    return false;
                }
                pending.push(mention.lambda);
            }
        }
        true
    }
}
