//! The outermost connective of a proposition, for those who print or weaken one.

use crate::comparison::Comparison;
use crate::linear::Linear;
use crate::logic::{Logic, Node, Prop};

#[derive(Debug, Clone)]
pub enum Structure {
    All(Vec<Prop>),
    Any(Vec<Prop>),
    /// The term is at least zero or, if `strict`, more than zero.
    NotNegative {
        term: Linear,
        strict: bool,
    },
    Other,
}

impl Logic {
    /// Looks through labels.
    pub fn structure(&self, prop: Prop) -> Structure {
        match self.node(prop) {
            Node::Labelled(_, inner) => self.structure(inner.negated_if(prop.is_negated())),
            Node::And(parts) if prop.is_negated() => {
                Structure::Any(parts.iter().map(|&part| !part).collect())
            }
            Node::And(parts) => Structure::All(parts.to_vec()),
            Node::Comparison(comparison) => {
                self.inequality(comparison, prop.is_negated()).unwrap_or(Structure::Other)
            }
            _ => Structure::Other,
        }
    }

    fn inequality(&self, comparison: &Comparison, negated: bool) -> Option<Structure> {
        let Comparison { form, limit, strict, over_integers } = *comparison;
        let scaled = self.form(form).checked_scale(limit.denominator())?;
        let excess = scaled.checked_offset(limit.numerator().checked_neg()?)?;
        let (term, strict) = match (negated, over_integers) {
            (false, _) => (excess.checked_scale(-1)?, strict),
            (true, true) => (excess.checked_offset(-1)?, false),
            (true, false) => (excess, !strict),
        };
        Some(Structure::NotNegative { term, strict })
    }
}
