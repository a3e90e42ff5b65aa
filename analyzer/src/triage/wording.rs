//! The solver's terms in the names that the program has for them, local ones included.

use super::spelling::{comparison, operation, sum};
use crate::check::{Measure, Obj, Run};
use crate::survey::Site;
use fencepost_expander::program::ExprKind;
use fencepost_theories::{Linear, Var};

/// A value without a name goes by the call that gave it, if that is no longer than this.
const LONGEST_QUOTATION: usize = 48;

impl Run<'_> {
    pub(crate) fn variable_name(&self, obj: Obj) -> Option<String> {
        let local = || self.variable_holding(obj).map(|it| self.survey.program.var(it).name);
        self.spell(self.underlying(obj)).or_else(|| Some(local()?.to_string()))
    }

    /// By its name, or else as the expression that gave it.
    pub(crate) fn value_in_words(&self, obj: Obj) -> Option<String> {
        self.variable_name(obj).or_else(|| self.quotation(self.objects[self.underlying(obj)].site?))
    }

    fn quotation(&self, site: Site) -> Option<String> {
        let expr = self.survey.expr(site);
        let range = expr.span.start as usize..expr.span.end as usize;
        let text = self.survey.program.file(expr.span).text.get(range)?;
        let is_written = match expr.kind {
            ExprKind::Variable(var, _) => self.survey.program.var(var).name == text,
            ExprKind::Apply { .. } => text.starts_with('('),
            _ => false,
        };
        (is_written && text.len() <= LONGEST_QUOTATION && !text.contains('\n')).then(|| text.into())
    }

    pub(crate) fn length_in_words(&self, container: Obj) -> Option<String> {
        let function = self.length_function(self.underlying(container));
        Some(format!("({function} {})", self.value_in_words(container)?))
    }

    pub(crate) fn var_in_words(&self, var: Var) -> Option<String> {
        let (owner, measure) = match self.objects.owners.get(&var) {
            Some(&owner) => owner,
            None if self.invariants.iter().any(|it| it.counts_turns_by(var)) => {
                return Some("#<turns so far>".into());
            }
            None => {
                let value = self.objects.numbered_by(var).and_then(|it| self.value_in_words(it));
                let operands = self.logic.operands(var).iter().map(|it| self.in_words(it));
                return value
                    .or_else(|| operation(&self.logic, var, operands.collect::<Option<_>>()?));
            }
        };
        match measure {
            Measure::Number => {
                let ideal = || self.in_words(self.objects.ideals.get(&var)?);
                self.value_in_words(owner).or_else(ideal)
            }
            Measure::Length => self.length_in_words(owner),
            Measure::Count => Some(format!("(length {})", self.value_in_words(owner)?)),
        }
    }

    pub(crate) fn in_words(&self, term: &Linear) -> Option<String> {
        sum(term.terms(), term.constant_part(), &|var| self.var_in_words(var))
    }

    /// That a term is at least zero or, if `strict`, more.
    pub(crate) fn inequality_in_words(&self, term: &Linear, strict: bool) -> Option<String> {
        let name = |var| self.var_in_words(var);
        match (strict, term.constant_part()) {
            (false, -1) => comparison("<", &term.checked_offset(1)?, &name),
            _ => comparison(if strict { "<" } else { "<=" }, term, &name),
        }
    }
}
