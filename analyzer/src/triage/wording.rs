//! The solver's terms in the names that the program has for them, local ones included.

use super::spelling::sum;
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
            None => (self.objects.numbered_by(var)?, Measure::Number),
        };
        match measure {
            Measure::Number => self.value_in_words(owner),
            Measure::Length => self.length_in_words(owner),
            Measure::Count => Some(format!("(length {})", self.value_in_words(owner)?)),
        }
    }

    pub(crate) fn in_words(&self, term: &Linear) -> Option<String> {
        sum(term.terms(), term.constant_part(), &|var| self.var_in_words(var))
    }

    /// That a term is at least zero or, if `strict`, more.
    pub(crate) fn inequality_in_words(&self, term: &Linear, strict: bool) -> Option<String> {
        let (large, small): (Vec<_>, Vec<_>) = term.terms().iter().partition(|term| term.1 > 0);
        let small: Vec<(Var, i128)> = small.into_iter().map(|(var, it)| (var, -it)).collect();
        let (operator, constant) = match (strict, term.constant_part()) {
            (false, -1) => ("<", 0),
            (true, constant) => ("<", constant),
            (false, constant) => ("<=", constant),
        };
        let (left, right) =
            if constant < 0 || small.is_empty() { (-constant, 0) } else { (0, constant) };
        let name = |var| self.var_in_words(var);
        Some(format!("({operator} {} {})", sum(&small, left, &name)?, sum(&large, right, &name)?))
    }
}
