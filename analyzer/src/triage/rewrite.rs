//! Rewrites a bound until it speaks only of what the user can name. The result is a guess, which
//! its callers check.

use super::Context;
use crate::check::{Measure, Name, Obj, Run, Shape};
use crate::types::Kinds;
use fencepost_theories::{Linear, Var};

/// Limits on the search: variables replaced in turn, and replacements tried for each.
const DEEPEST_REWRITE: usize = 5;
const MOST_REPLACEMENTS: usize = 6;

pub(super) struct Search {
    context: Context,
    /// The instance whose fields are all that may be named.
    instance: Option<Obj>,
    replaced: Vec<Var>,
}

impl Search {
    pub fn new(context: Context, instance: Option<Obj>) -> Self {
        Self { context, instance, replaced: Vec::new() }
    }
}

impl Run<'_> {
    fn can_name(&self, var: Var, search: &Search) -> bool {
        let Some(&(owner, _)) = self.objects.owners.get(&var) else {
            let mut factors = self.logic.operands(var).iter().flat_map(Linear::vars);
            return self.logic.is_product(var) && factors.all(|it| self.can_name(it, search));
        };
        let is_field = |instance| matches!(self.objects[owner].name, Some(Name::Part(it, _)) if it == instance);
        search.instance.is_none_or(is_field) && self.spell(owner).is_some()
    }

    /// Terms that can be named, and that should make `term` at least zero if they all are.
    pub(super) fn rewrite(&mut self, term: &Linear, search: &mut Search) -> Option<Vec<Linear>> {
        let mut unnamed = term.terms().to_vec();
        unnamed.retain(|it| !self.can_name(it.0, search));
        match (&unnamed[..], term.as_constant()) {
            (_, Some(constant)) => (constant >= 0).then(Vec::new),
            ([], _) => Some(vec![reduced(term)?]),
            _ if search.replaced.len() == DEEPEST_REWRITE => None,
            // Of the two ends of a range, the one that the other bounds has to go first.
            (&[one, other], _) if one.1 == other.1 && search.replaced.len() <= 1 => {
                self.without(term, other, search).or_else(|| self.without(term, one, search))
            }
            (&[.., newest], _) => self.without(term, newest, search),
        }
    }

    fn without(
        &mut self,
        term: &Linear,
        (var, coefficient): (Var, i128),
        search: &mut Search,
    ) -> Option<Vec<Linear>> {
        let mut factors = match self.logic.is_product(var) {
            true => self.logic.operands(var).to_vec(),
            false => vec![Linear::var(var)],
        };
        let unnamed = factors.iter().rposition(|it| it.vars().any(|it| !self.can_name(it, search)));
        let var = factors.remove(unnamed?).as_var()?;
        search.replaced.push(var);
        let mut found = self.replace(term, var, coefficient > 0, search);
        // A bound on one factor bounds a product only if the others are not negative.
        for factor in factors.iter().filter(|it| it.as_var() != Some(var)) {
            let natural = self.logic.le(&Linear::constant(0), factor);
            if found.is_some()
                && !self.follows_if_exact(search.context, std::slice::from_ref(factor), natural)
            {
                found = found.zip(self.rewrite(factor, search)).map(|it| [it.0, it.1].concat());
            }
        }
        search.replaced.pop();
        found
    }

    /// `lower` says whether the term grows with the variable.
    fn replace(
        &mut self,
        term: &Linear,
        var: Var,
        lower: bool,
        search: &mut Search,
    ) -> Option<Vec<Linear>> {
        let context = search.context;
        let with = |run: &mut Self, bound: Linear, search: &mut Search| {
            let term = run.with_values(term, &[(var, bound)])?;
            run.rewrite(&term, search)
        };
        let multiplied = self.multiplied_out(term, var);
        if let Some(found) = multiplied.and_then(|term| self.rewrite(&term, search)) {
            return Some(found);
        }
        // That the container is at least of some least size would ask for inputs that small.
        let in_length = self.length(context.bounds.container).coefficient(var) != 0;
        let mut candidates = self.replacements(var, &search.replaced);
        candidates.retain(|candidate| !in_length || candidate.as_constant().is_none());
        for candidate in candidates {
            let bound = self.tightest(var, lower, &candidate, context);
            if let Some(found) = bound.and_then(|bound| with(self, bound, search)) {
                return Some(found);
            }
        }
        // While it may be a fraction, no invariant shows that a loop only narrows a range.
        let is_midpoint = matches!(search.replaced[..], [middle, _, _] if self.is_division(middle));
        let first = self.first_value_of(var).filter(|_| is_midpoint);
        if let Some(found) = first.and_then(|first| with(self, first, search)) {
            return Some(found);
        }
        // Whichever of these the variable is or follows, the condition is to hold of each.
        let each = self.origins(var, lower).into_iter().map(|origin| with(self, origin, search));
        each.collect::<Option<Vec<_>>>().filter(|each| !each.is_empty()).map(|each| each.concat())
    }

    fn is_division(&self, var: Var) -> bool {
        matches!(self.logic.operator_name(var), Some("quotient" | "floor"))
    }

    /// The same bound without a division by a constant: `⌊x/8⌋ < n` is `x < 8n`.
    fn multiplied_out(&mut self, term: &Linear, var: Var) -> Option<Linear> {
        let [dividend, divisor] = self.logic.operands(var) else { return None };
        self.is_division(var).then_some(())?;
        let (dividend, divisor) = (self.idealised(dividend), divisor.as_constant()?);
        let rest = self.with_values(term, &[(var, Linear::constant(0))])?.checked_scale(divisor)?;
        match term.coefficient(var) {
            1 if divisor > 0 => rest.checked_add(&dividend),
            -1 if divisor > 0 => rest.checked_sub(&dividend)?.checked_offset(divisor - 1),
            _ => None,
        }
    }

    /// Terms that the variable may be bounded by: its first value, its operands, and what it is
    /// compared with.
    fn replacements(&mut self, var: Var, replaced: &[Var]) -> Vec<Linear> {
        let mut terms: Vec<Linear> = self.first_value_of(var).into_iter().collect();
        terms.extend(self.logic.operands(var).iter().map(|operand| self.idealised(operand)));
        for difference in &self.compared {
            let difference = self.idealised(difference);
            if let sign @ (1 | -1) = difference.coefficient(var) {
                let rest =
                    difference.substitute(|other| (other == var).then(|| Linear::constant(0)));
                terms.extend(rest.and_then(|rest| rest.checked_scale(-sign)));
            }
        }
        terms.push(Linear::constant(0));
        let mut distinct: Vec<Linear> = Vec::new();
        for term in terms.into_iter().filter(|term| !term.vars().any(|var| replaced.contains(&var)))
        {
            if !distinct.contains(&term) && distinct.len() < MOST_REPLACEMENTS {
                distinct.push(term);
            }
        }
        distinct
    }

    fn first_value_of(&mut self, var: Var) -> Option<Linear> {
        let &(owner, measure) = self.objects.owners.get(&var)?;
        let invariant = &self.invariants[self.objects[owner].invariant?];
        let index = invariant
            .uses
            .iter()
            .find_map(|(_, values)| values.iter().position(|&it| it == owner))?;
        let first = self.measure(invariant.first_value(index), measure);
        Some(self.idealised(&first))
    }

    /// The arms of a join, or what gives an operation its sign.
    fn origins(&mut self, var: Var, lower: bool) -> Vec<Linear> {
        let Some(&(owner, measure)) = self.objects.owners.get(&var) else {
            return self
                .logic
                .operands(var)
                .iter()
                .filter(|it| lower && it.as_constant().is_none())
                .map(|it| self.idealised(it))
                .collect();
        };
        let Shape::Join(_, arms) = self.objects[owner].shape.clone() else { return Vec::new() };
        let arms: Vec<Obj> = arms
            .iter()
            .copied()
            .filter(|&arm| self.kinds(arm).meets(measure.applies_to()))
            .collect();
        arms.into_iter()
            .map(|arm| {
                let term = self.measure(arm, measure);
                self.idealised(&term)
            })
            .collect()
    }

    /// The candidate, give or take one, as the best bound on the variable that is known to hold.
    fn tightest(
        &mut self,
        var: Var,
        lower: bool,
        candidate: &Linear,
        context: Context,
    ) -> Option<Linear> {
        let involved = candidate.vars().filter_map(|var| self.objects.owners.get(&var));
        let involved = involved.chain(self.objects.owners.get(&var));
        let numbers: Vec<Obj> =
            involved.filter(|it| it.1 == Measure::Number).map(|it| it.0).collect();
        let mut best = None;
        for slack in [-1, 0, 1] {
            let bound = candidate.checked_offset(if lower { slack } else { -slack })?;
            let value = Linear::var(var);
            let holds =
                if lower { self.logic.le(&bound, &value) } else { self.logic.le(&value, &bound) };
            let holds = self.if_all(&numbers, Kinds::INTEGER, holds);
            if !self.follows(context, holds) {
                break;
            }
            best = Some(bound);
        }
        best
    }
}

/// Divides out a factor that all the coefficients have. For integers it says the same.
fn reduced(term: &Linear) -> Option<Linear> {
    let factor = term.terms().iter().map(|it| it.1.abs()).min()?;
    if term.terms().iter().any(|it| it.1 % factor != 0) {
        return Some(term.clone());
    }
    let constant = Linear::constant(term.constant_part().div_euclid(factor));
    term.terms().iter().try_fold(constant, |sum, &(var, coefficient)| {
        sum.checked_add(&Linear::var(var).checked_scale(coefficient / factor)?)
    })
}
