//! Terms and conditions as Racket, in the user's names.

use crate::check::{Measure, Name, Obj, Part, Run};
use crate::types::Kinds;
use fencepost_expander::program::{Role, VarId};
use fencepost_theories::{Linear, Var};

impl Run<'_> {
    pub(super) fn names_parameter(&self, obj: Obj) -> bool {
        match self.objects[obj].name {
            Some(Name::Parameter(_)) => true,
            Some(Name::Part(whole, _)) => self.names_parameter(whole),
            Some(Name::Global(_)) | None => false,
        }
    }

    pub(super) fn spell(&self, obj: Obj) -> Option<String> {
        let program = self.survey.program;
        let plain = |var: VarId| {
            (program.var(var).role == Role::Plain).then(|| program.var(var).name.to_string())
        };
        match self.objects[obj].name? {
            Name::Parameter(var) | Name::Global(var) => plain(var),
            Name::Part(whole, part) => {
                let reader = match part {
                    Part::Car => "car",
                    Part::Cdr => "cdr",
                    Part::Field(id, field) => {
                        let mut vars = program.module(id.module).vars.iter();
                        vars.find(|var| var.role == Role::Accessor(id, field))?.name.as_str()
                    }
                    Part::Value(_) => return None,
                };
                Some(format!("({reader} {})", self.spell(whole)?))
            }
        }
    }

    /// From the primitive that measured or accessed it: `unsafe-bytes-ref` gives `bytes-length`.
    pub(super) fn length_function(&self, container: Obj) -> String {
        let by_kind = [
            (Kinds::STRING, "string"),
            (Kinds::BYTES, "bytes"),
            (Kinds::FLVECTOR, "flvector"),
            (Kinds::FXVECTOR, "fxvector"),
        ];
        let by_kind = by_kind.into_iter().find(|it| self.kinds(container) == it.0).map(|it| it.1);
        let by_use =
            self.length_names.get(&container).and_then(|name| name.as_str().rsplit('-').nth(1));
        format!("{}-length", by_use.or(by_kind).unwrap_or("vector").trim_end_matches('*'))
    }

    fn spell_var(&self, var: Var) -> Option<String> {
        let Some(&(owner, measure)) = self.objects.owners.get(&var) else {
            let factors = self
                .logic
                .operands(var)
                .iter()
                .map(|it| self.spell_sum(it.terms(), it.constant_part()));
            return Some(format!("(* {})", factors.collect::<Option<Vec<_>>>()?.join(" ")));
        };
        let name = self.spell(owner)?;
        Some(match measure {
            Measure::Number if self.kinds(owner) == Kinds::CHAR => {
                format!("(char->integer {name})")
            }
            Measure::Number => name,
            Measure::Length => format!("({} {name})", self.length_function(owner)),
            Measure::Count => format!("(length {name})"),
        })
    }

    fn spell_sum(&self, terms: &[(Var, i128)], constant: i128) -> Option<String> {
        sum(terms, constant, &|var| self.spell_var(var))
    }

    /// That a term is at least zero, with no minus signs on variables.
    pub(super) fn spell_condition(&self, term: &Linear) -> Option<String> {
        let (large, small): (Vec<_>, Vec<_>) = term.terms().iter().partition(|term| term.1 > 0);
        let small: Vec<(Var, i128)> =
            small.into_iter().map(|(var, coefficient)| (var, -coefficient)).collect();
        let is_length = |term: &(Var, i128)| {
            self.objects.owners.get(&term.0).is_some_and(|it| it.1 != Measure::Number)
        };
        let strict = term.constant_part() < 0
            && large.iter().any(is_length)
            && (small.len() <= 1 || term.constant_part() == -1);
        let (operator, constant) =
            if strict { ("<", term.constant_part() + 1) } else { ("<=", term.constant_part()) };
        let (left, right) =
            if constant < 0 || small.is_empty() { (-constant, 0) } else { (0, constant) };
        Some(format!(
            "({operator} {} {})",
            self.spell_sum(&small, left)?,
            self.spell_sum(&large, right)?
        ))
    }
}

pub(super) fn sum(
    terms: &[(Var, i128)],
    constant: i128,
    name: &dyn Fn(Var) -> Option<String>,
) -> Option<String> {
    let term = |&(var, coefficient): &(Var, i128)| {
        name(var).map(|it| if coefficient == 1 { it } else { format!("(* {coefficient} {it})") })
    };
    let mut parts: Vec<String> = terms.iter().map(term).collect::<Option<_>>()?;
    parts.extend((constant != 0 || parts.is_empty()).then(|| constant.to_string()));
    Some(if parts.len() == 1 { parts.concat() } else { format!("(+ {})", parts.join(" ")) })
}
