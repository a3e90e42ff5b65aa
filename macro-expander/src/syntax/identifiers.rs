//! Lists the identifiers in a form.

use super::Syntax;
use crate::scope::ScopeSet;
use rustc_hash::FxHashSet;

impl Syntax {
    /// Every identifier in it, in order.
    pub fn identifiers(&self) -> Vec<Syntax> {
        self.identifiers_where(true, |_| None)
    }

    /// The same, in the parts that are wanted. A list is wanted as `switch` says of the name at its
    /// head, or else as the part around it is; the whole, if `is_wanted`.
    pub fn identifiers_where(
        &self,
        is_wanted: bool,
        switch: impl Fn(&str) -> Option<bool>,
    ) -> Vec<Syntax> {
        let mut found = Vec::new();
        self.add_identifiers(&ScopeSet::default(), is_wanted, &switch, &mut found);
        found
    }

    fn add_identifiers(
        &self,
        outer: &ScopeSet,
        is_wanted: bool,
        switch: &impl Fn(&str) -> Option<bool>,
        found: &mut Vec<Syntax>,
    ) {
        if is_wanted && self.is_identifier() {
            return found.push(self.with_scopes_applied(outer));
        }
        let children @ [head, ..] = self.unscoped_children() else { return };
        let is_wanted = head.symbol().and_then(|name| switch(&name)).unwrap_or(is_wanted);
        let scopes = if self.scopes.is_empty() { outer } else { &self.scopes.apply_all(outer) };
        children.iter().for_each(|child| child.add_identifiers(scopes, is_wanted, switch, found));
    }
}

/// Drops most of the identifiers that are bound to mean what an earlier one does.
pub fn distinct(mut ids: Vec<Syntax>) -> Vec<Syntax> {
    let mut seen = FxHashSet::with_capacity_and_hasher(ids.len() / 2, Default::default());
    ids.retain(|id| seen.insert((id.symbol(), id.resolved_name().is_some(), id.scopes.address())));
    ids
}
