//! The meaning of a refinement's formula, by the same rules as the program's own arithmetic.

use super::membership::Ask;
use super::typed::{Meaning, Typed};
use super::{Obj, Part, Run};
use crate::types::{Formula, Term};
use fencepost_theories::Prop;

impl<'p> Run<'p> {
    /// What must hold if the formula has this truth value.
    pub(super) fn formula(&mut self, formula: &'p Formula, scope: Typed<'p>, truth: bool) -> Prop {
        let (claim, facts) = match formula {
            Formula::Unknown => return Prop::TRUE,
            Formula::Not(inner) => return self.formula(inner, scope, !truth),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts: Vec<Prop> =
                    parts.iter().map(|it| self.formula(it, scope, truth)).collect();
                let all = matches!(formula, Formula::And(_)) == truth;
                return if all { self.logic.and(&parts) } else { self.logic.or(&parts) };
            }
            Formula::Compare(comparison, terms) => self.aside(|run| {
                let values: Vec<Obj> =
                    terms.iter().map(|it| run.term(it, scope)).collect::<Option<_>>()?;
                let (then, otherwise) = run.chain(*comparison, &values);
                Some(if truth { then } else { otherwise })
            }),
            Formula::Is(subject, ty) => self.aside(|run| {
                let subject = run.term(subject, scope)?;
                Some(run.membership(
                    subject,
                    scope.with(ty),
                    if truth { Ask::Has } else { Ask::Lacks },
                ))
            }),
        };
        claim.map_or(Prop::TRUE, |claim| self.logic.and(&[claim, facts]))
    }

    pub(super) fn term(&mut self, term: &'p Term, scope: Typed<'p>) -> Option<Obj> {
        match term {
            Term::Integer(value) => Some(self.integer(*value)),
            Term::Name(name, variable) => match self.scopes.meaning(scope, *name) {
                Some(&Meaning::Value(value)) => Some(value),
                Some(&Meaning::Field(instance, id, field)) => {
                    Some(self.part(instance, Part::Field(id, field)))
                }
                Some(_) => None,
                None => variable
                    .filter(|&var| self.survey.is_constant(var))
                    .map(|it| self.read(it, scope.frame)),
            },
            Term::Apply(operator, terms) => {
                let values: Vec<Obj> =
                    terms.iter().map(|it| self.term(it, scope)).collect::<Option<_>>()?;
                self.operate(*operator, &values)
            }
        }
    }
}
