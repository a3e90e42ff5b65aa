//! The solver's terms in the names that the program has for them, local ones included.

use crate::check::{Measure, Obj, Run};
use fencepost_theories::{Linear, Var};

impl Run<'_> {
    pub(crate) fn variable_name(&self, obj: Obj) -> Option<String> {
        let local = || self.variable_holding(obj).map(|it| self.survey.program.var(it).name);
        self.spell(self.underlying(obj)).or_else(|| Some(local()?.to_string()))
    }

    pub(crate) fn length_in_words(&self, container: Obj) -> Option<String> {
        let function = self.length_function(self.underlying(container));
        Some(format!("({function} {})", self.variable_name(container)?))
    }

    fn var_in_words(&self, var: Var) -> Option<String> {
        let &(owner, measure) = self.objects.owners.get(&var)?;
        match measure {
            Measure::Number => self.variable_name(owner),
            Measure::Length => self.length_in_words(owner),
            Measure::Count => Some(format!("(length {})", self.variable_name(owner)?)),
        }
    }

    pub(crate) fn in_words(&self, term: &Linear) -> Option<String> {
        self.var_in_words(term.as_var()?)
    }
}
