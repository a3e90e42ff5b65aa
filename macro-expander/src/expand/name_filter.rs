//! `filtered-in`, `matching-identifiers-in` and their `-out` twins, which compute names.

use super::Expander;
use crate::context::{Context, Failure};
use crate::modules::names::{Name, Names};
use crate::quasi::form;
use crate::syntax::Syntax;
use crate::transformer::Transformer;

impl Expander<'_> {
    /// The function from a name to its new spelling or `#f`, for a sub-form and its first operand.
    pub(super) fn name_filter(&mut self, sub_form: &str, operand: &Syntax) -> Transformer {
        if sub_form.starts_with("filtered") {
            return Transformer::new(operand.clone(), self.file);
        }
        let name = self.temporary("name", operand.span());
        let test = form![operand.span(); "regexp-match?" operand name];
        Transformer::new(form![operand.span(); "lambda" (name) ("if" test name false)], self.file)
    }

    pub(super) fn filter_names(
        &mut self,
        filter: &Transformer,
        names: Names,
    ) -> Result<Vec<Names>, Failure> {
        let mut kept = Vec::new();
        for old in names.into_list() {
            self.spend(10)?;
            let renamed = filter.rename(self, old.name)?;
            kept.extend(renamed.map(|name| Names::One(Name { name, ..old })));
        }
        Ok(kept)
    }
}
