//! The typing rule of each core form. `None` means that the expression does not return, or that
//! no target lies ahead.

use super::call::Arguments;
use super::facts::State;
use super::typed::Typed;
use super::variables::FrameId;
use super::{Around, Demand, Fork, Obj, Question, Run, Shape, Way};
use crate::Reason;
use crate::primitives::{Primitive, Rule};
use crate::survey::Site;
use crate::types::{Kinds, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::{
    Ascription, ExprId, ExprKind, Literal, ModuleId, Operand, UnknownCause,
};
use smallvec::SmallVec;

/// Where an expression is being evaluated.
#[derive(Clone, Copy)]
pub struct At<'p> {
    pub module: ModuleId,
    pub frame: FrameId,
    /// The expression is in tail position of every call this deep or deeper.
    pub tail_of: u32,
    /// The type that is declared for the expression, which a `lambda` takes its own from.
    pub expected: Option<Typed<'p>>,
    /// Whether nothing uses its value.
    pub discarded: bool,
    /// Whether nothing that runs after it can bear on a target.
    pub last: bool,
}

impl At<'_> {
    pub fn new(module: ModuleId, frame: FrameId) -> Self {
        Self { module, frame, tail_of: u32::MAX, expected: None, discarded: false, last: false }
    }

    /// For a part whose value is not the value of the whole.
    pub fn operand(self) -> Self {
        Self::new(self.module, self.frame)
    }

    pub fn site(self, expr: ExprId) -> Site {
        Site { module: self.module, expr }
    }
}

impl<'p> Run<'p> {
    pub(super) fn eval(&mut self, expr: ExprId, at: At<'p>) -> Option<Obj> {
        let outer = self.here.replace(at.site(expr));
        self.nesting += 1;
        let value = self.eval_here(expr, at);
        self.nesting -= 1;
        self.here = outer;
        value
    }

    fn eval_here(&mut self, expr: ExprId, at: At<'p>) -> Option<Obj> {
        if self.state.dead {
            self.skip(expr, at);
            return None;
        }
        if self.is_needless(expr, at) {
            return None;
        }
        self.steps += 1;
        let site = at.site(expr);
        let value = match &self.survey.expr(site).kind {
            ExprKind::Literal(literal) => {
                let value = self.literal(literal);
                if let Literal::Table(pairs) = literal {
                    self.literal_table(value, pairs, site);
                }
                value
            }
            ExprKind::Variable(var, _) => self.t_var(*var, site, at),
            ExprKind::Library(name, _) => self.library_value(*name, self.target(site, at)),
            ExprKind::Lambda(clauses) => self.t_abs(site, clauses, at),
            ExprKind::Apply { operator, operands } => self.t_app(*operator, operands, at)?,
            ExprKind::If { test, then, otherwise } => self.t_if(*test, [*then, *otherwise], at)?,
            ExprKind::Block { items, result } => self.t_let(items, *result, at)?,
            ExprKind::Set { var, value } => self.t_set(*var, *value, site, at)?,
            ExprKind::Ascribe { value, check, .. } => self.ascription(site, *value, *check, at)?,
            ExprKind::TypePredicate(_) => {
                let ty = self.survey.type_at(site).unwrap_or(Type::unknown());
                self.shaped(Kinds::PROCEDURE, Shape::TypeTest(Typed::new(ty, at.frame)))
            }
            ExprKind::Arrow(arrow) => self.arrow(arrow, at),
            ExprKind::Contracted { contract, value } => {
                let values = self.operands([*contract, *value], at)?;
                self.contracted(values[0], values[1], at)
            }
            ExprKind::Unknown { cause, names } => self.unknown_form(*cause, names, at),
        };
        (!self.state.dead).then_some(value)
    }

    /// The site, if its uses are to leave obligations.
    pub(super) fn target(&self, site: Site, at: At<'p>) -> Option<Site> {
        (!self.is_quiet(at.frame) && self.request.targets.contains(&site)).then_some(site)
    }

    /// Passes over an expression that is not reached this way.
    pub(super) fn skip(&mut self, expr: ExprId, at: At<'p>) {
        if !self.is_quiet(at.frame) {
            let inside: Vec<Site> = self.targets_in(at.site(expr)).collect();
            inside.into_iter().for_each(|site| self.oblige(site, Demand::Unreached));
        }
    }

    /// Evaluates from left to right.
    fn operands(
        &mut self,
        exprs: impl IntoIterator<Item = ExprId>,
        at: At<'p>,
    ) -> Option<SmallVec<[Obj; 8]>> {
        let mut exprs = exprs.into_iter();
        let mut values = SmallVec::new();
        while let Some(expr) = exprs.next() {
            let Some(value) = self.eval(expr, at.operand()) else {
                exprs.for_each(|unreached| self.skip(unreached, at));
                return None;
            };
            values.push(value);
        }
        Some(values)
    }

    fn t_app(&mut self, operator: ExprId, operands: &[Operand], at: At<'p>) -> Option<Obj> {
        let exprs = std::iter::once(operator).chain(operands.iter().map(|operand| operand.value));
        let Some(values) = self.operands(exprs, at) else {
            if let Some(site) = self.target(at.site(operator), at) {
                self.oblige(site, Demand::Unreached);
            }
            return None;
        };
        let mut arguments = Arguments::default();
        for (operand, &value) in operands.iter().zip(&values[1..]) {
            match operand.keyword {
                Some(keyword) => arguments.keywords.push((keyword, value)),
                None => arguments.positional.push(value),
            }
        }
        if self.asks(Question::Keys, at.site(operator), at) {
            self.require_key(at.site(operator), &arguments);
        }
        if self.asks(Question::Precondition, at.site(operator), at) {
            self.require_precondition(at.site(operator), values[0], &arguments, at);
        }
        self.require_of_callbacks(operands, &values, &arguments, at);
        self.meet_declaration(at.site(operator), &mut arguments, at);
        if self.may_pass_keyword(values[0], operands, at) {
            arguments.positional.push(values[0]);
            let unknown = self.unknown_result();
            return self.call_unknown(unknown, &arguments);
        }
        let result = self.apply(values[0], &arguments, At { expected: None, ..at })?;
        if self.request.declared {
            self.assume_result(at.site(operator), &arguments, result, at.frame);
        }
        Some(result)
    }

    /// In a template's `(f hole 9)`, the hole may be `#:start`.
    fn may_pass_keyword(&self, callee: Obj, operands: &[Operand], at: At<'p>) -> bool {
        let is_hole = |operand: &Operand| {
            let kind = &self.survey.expr(at.site(operand.value)).kind;
            matches!(kind, ExprKind::Unknown { cause: UnknownCause::Hole, .. })
        };
        operands.iter().rev().skip(1).any(is_hole)
            && match self.objects[self.underlying(callee)].shape {
                Shape::Closure(closure) => (self.closures[closure].clauses.iter())
                    .any(|clause| clause.parameters.iter().any(|it| it.keyword.is_some())),
                Shape::Primitive(primitive, ..) => {
                    matches!(primitive.rule, Some(Rule::Contract(_)))
                }
                Shape::StructOperation(..) | Shape::Exit(_) | Shape::Library(_) => false,
                _ => true,
            }
    }

    fn t_if(&mut self, test: ExprId, branches: [ExprId; 2], at: At<'p>) -> Option<Obj> {
        self.here = Some(at.site(test));
        let untested = self.state.path;
        let Some(test) = self.eval(test, at.operand()) else {
            branches.into_iter().for_each(|branch| self.skip(branch, at));
            return None;
        };
        let (start, exits) = (self.state.clone(), self.facts.exits);
        let (mut arms, mut all_checked) = (Vec::with_capacity(2), true);
        for (branch, outcome) in branches.into_iter().zip([!Kinds::FALSE, Kinds::FALSE]) {
            let (fact, checks) = (self.may_be(test, outcome), self.facts.checks);
            let is_then = outcome != Kinds::FALSE;
            let arm = Around::Arm(Fork { start: untested, tested: start.path, test, is_then });
            let evaluate = |run: &mut Self| run.inside(arm, |run| run.eval(branch, at));
            arms.extend(self.branch(&start, fact, evaluate));
            all_checked &= self.facts.checks > checks;
        }
        // Where every way through returns and the value cannot matter, the disjunction of the
        // branches' facts says next to nothing, and would slow down every later proof.
        let kinds = arms.iter().fold(Kinds::NONE, |kinds, arm| kinds | self.kinds(arm.1));
        let inert = at.discarded || kinds.within(Kinds::FLONUM | Kinds::VOID);
        if let [(first, _), (second, _)] = &arms[..]
            && inert
            && self.facts.exits == exits
            && !all_checked
            && first.cells == second.cells
            && first.tables == second.tables
        {
            self.state =
                State { cells: first.cells.clone(), tables: first.tables.clone(), ..start };
            arms.into_iter().for_each(|arm| self.escape(arm.1));
            return Some(self.fresh(kinds, Reason::NotInteger));
        }
        self.join(arms)
    }

    fn ascription(
        &mut self,
        site: Site,
        value: ExprId,
        check: Ascription,
        at: At<'p>,
    ) -> Option<Obj> {
        let Some(ty) = self.survey.type_at(site).map(|ty| Typed::new(ty, at.frame)) else {
            return self.eval(value, at);
        };
        if check == Ascription::Dynamic {
            let value = self.eval(value, at.operand())?;
            return Some(self.cast(value, ty));
        }
        let asked = self.asks(Question::ResultType, site, at);
        let at = if asked { at.operand() } else { at };
        let Some(value) = self.eval(value, At { expected: Some(ty), ..at }) else {
            asked.then(|| self.oblige(site, Demand::Unreached));
            return None;
        };
        if asked {
            self.require_type(site, value, Some(ty));
        }
        self.assume_declared(value, ty, site);
        Some(value)
    }

    pub(super) fn library_value(&mut self, name: Symbol, target: Option<Site>) -> Obj {
        let Some(primitive) = Primitive::named(name) else {
            let value = self.unknown_result();
            self.objects[value].shape = Shape::Library(name);
            return value;
        };
        match primitive.ty().as_kinds() {
            Some(kind) => self.singleton(kind),
            None => self.shaped(Kinds::PROCEDURE, Shape::Primitive(primitive, name, target)),
        }
    }

    /// The expander has marked each variable that the form could read or assign.
    fn unknown_form(&mut self, cause: UnknownCause, names: &[ExprId], at: At<'p>) -> Obj {
        let reason = match cause {
            UnknownCause::Macro => Reason::UnknownMacro,
            UnknownCause::MissingImport => Reason::MissingImport,
            UnknownCause::Budget => Reason::Budget,
            UnknownCause::Hole => Reason::MacroArgument,
        };
        for &name in names {
            if let Some(site) = self.target(at.site(name), at) {
                self.oblige(site, Demand::Lost(reason));
            }
        }
        self.depart(self.state.path, Way::Unseen);
        self.forget_cells();
        self.fresh(Kinds::ANY, reason)
    }
}
