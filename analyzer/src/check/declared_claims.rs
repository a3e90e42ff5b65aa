//! What declarations claim of results and of the fields of structs: required where the value is
//! made, and assumed where it is used.

use super::call::Arguments;
use super::closure::ClosureId;
use super::declared::Scope;
use super::requirement::Condition;
use super::variables::FrameId;
use super::{Demand, Obj, Part, Run};
use crate::Reason;
use crate::declarations::Statement;
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{ExprKind, StructId, VarId};

impl Run<'_> {
    /// After a call whose operator is an expression at `site` has returned.
    pub(super) fn assume_result(
        &mut self,
        site: Site,
        given: &Arguments,
        result: Obj,
        outer: FrameId,
    ) {
        let survey = self.survey;
        let ExprKind::Variable(var, _) = survey.expr(site).kind else { return };
        let declared = survey.declared.of_function(var).filter(|it| !it.ensures.is_empty());
        let Some(declaration) = declared else { return };
        let before = self.state.clone();
        // The defaults were evaluated before the body, which may have assigned what they read.
        self.forget_state();
        let frame = self.frame_of_call(var, given, outer);
        self.state = before;
        let Some(frame) = frame else { return };
        for statement in &declaration.ensures {
            self.assume_statement(statement, Scope { frame, arguments: &[result] });
        }
    }

    /// At the end of a function's body, whose parameters are bound in `frame`.
    pub(super) fn require_result(
        &mut self,
        closure: ClosureId,
        frame: FrameId,
        result: Option<Obj>,
    ) {
        let (survey, site) = (self.survey, self.closures[closure].site);
        let declared = self.closures[closure].name.and_then(|it| survey.declared.of_function(it));
        let (Some(declaration), Some(result)) = (declared, result) else {
            return self.oblige(site, Demand::Unreached);
        };
        let before = self.state.clone();
        let condition =
            self.statements(&declaration.ensures, Scope { frame, arguments: &[result] });
        self.require(site, condition, vec![result]);
        self.state = before;
    }

    fn statements(&mut self, statements: &[Statement], scope: Scope<'_>) -> Condition {
        let conditions: Vec<_> = statements.iter().map(|it| self.statement(it, scope)).collect();
        self.all_of(&conditions)
    }

    /// At a call of a constructor. Statements on trial are asked one by one, in place of those declared.
    pub(super) fn require_invariants(
        &mut self,
        site: Site,
        constructor: VarId,
        id: StructId,
        given: &Arguments,
    ) {
        let Some(fields) = self.spread(id, &given.positional).filter(|_| given.keywords.is_empty())
        else {
            return self.oblige(site, Demand::Lost(Reason::StructField));
        };
        let (survey, before, frame) = (self.survey, self.state.clone(), self.empty_frame());
        let fields: Vec<Obj> = (fields.into_iter())
            .map(|field| field.unwrap_or_else(|| self.fresh(Kinds::ANY, Reason::StructField)))
            .collect();
        let declared = survey.lineage(id).flat_map(|it| survey.declared.of_struct(it)).cloned();
        let scope = Scope { frame, arguments: &fields };
        let trials = self.request.trials.clone();
        let conditions = match trials.as_ref().and_then(|it| it.get(&constructor)) {
            Some(tried) => tried.iter().map(|it| self.statement(it, scope)).collect(),
            None => vec![self.statements(&declared.collect::<Vec<_>>(), scope)],
        };
        conditions.into_iter().for_each(|it| self.require(site, it, fields.clone()));
        self.state = before;
    }

    /// On reading a field.
    pub(super) fn assume_invariants(&mut self, instance: Obj, id: StructId) {
        let statements = self.survey.declared.of_struct(id);
        if statements.is_empty() {
            return;
        }
        let fields: Vec<Obj> = (self.survey.layout(id).into_iter())
            .map(|(owner, index, field)| match owner == id && !field.mutable {
                true => self.part(instance, Part::Field(id, index)),
                false => self.fresh(Kinds::ANY, Reason::StructField),
            })
            .collect();
        let frame = self.empty_frame();
        for statement in statements {
            self.assume_statement(statement, Scope { frame, arguments: &fields });
        }
    }
}
