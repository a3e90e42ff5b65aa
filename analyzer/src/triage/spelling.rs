//! Terms and conditions as Racket, in the user's names.

use crate::check::{Measure, Name, Obj, Part, Run};
use crate::types::Kinds;
use fencepost_expander::program::{Role, VarId};
use fencepost_theories::{Linear, Logic, Prop, Var};

pub(super) const CHARACTER_CODE: &str = "char->integer";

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
    /// Failing that, from the kind that another primitive demanded of it.
    pub(super) fn length_function(&self, container: Obj) -> String {
        let by_kind = [
            (Kinds::STRING, "string"),
            (Kinds::BYTES, "bytes"),
            (Kinds::FLVECTOR, "flvector"),
            (Kinds::FXVECTOR, "fxvector"),
        ];
        let is_kind = |it: &(Kinds, &str)| self.objects.is_ever(container, it.0);
        let by_kind = by_kind.into_iter().find(is_kind).map(|it| it.1);
        let by_use =
            self.length_names.get(&container).and_then(|name| name.as_str().rsplit('-').nth(1));
        format!("{}-length", by_use.or(by_kind).unwrap_or("vector").trim_end_matches('*'))
    }

    fn spell_operation(&self, var: Var) -> Option<String> {
        let operands = self.logic.operands(var).iter().map(|it| self.idealised(it));
        let words = operands.map(|it| self.spell_sum(it.terms(), it.constant_part()));
        operation(&self.logic, var, words.collect::<Option<_>>()?)
    }

    fn spell_var(&self, var: Var) -> Option<String> {
        let Some(&(owner, measure)) = self.objects.owners.get(&var) else {
            return self.spell_operation(var);
        };
        let name = self.spell(owner)?;
        Some(match measure {
            Measure::Number if self.is_character(owner) => format!("({CHARACTER_CODE} {name})"),
            Measure::Number => name,
            Measure::Length => format!("({} {name})", self.length_function(owner)),
            Measure::Count => format!("(length {name})"),
        })
    }

    fn spell_sum(&self, terms: &[(Var, i128)], constant: i128) -> Option<String> {
        sum(terms, constant, &|var| self.spell_var(var))
    }

    pub(super) fn is_character(&self, obj: Obj) -> bool {
        self.kinds(obj) == Kinds::CHAR
            || self.length_names.get(&obj).is_some_and(|&it| it == CHARACTER_CODE)
    }

    /// Whether it reads better as `(< i (vector-length v))` than as `(<= (+ i 1) (vector-length v))`.
    fn reads_as_strict(&self, term: &Linear) -> bool {
        let [(small, _), (large, _)] = sides(term);
        let is_length = |term: &(Var, i128)| {
            self.objects.owners.get(&term.0).is_some_and(|it| it.1 != Measure::Number)
        };
        match term.constant_part() {
            -1 => !small.is_empty() || large.iter().any(is_length),
            ..0 => large.iter().any(is_length) && small.len() <= 1,
            _ => false,
        }
    }

    /// The operator and the sides with which it is written that a term is at least zero. A
    /// variable that is to be `alone` gets a side to itself.
    fn inequality(&self, term: &Linear, alone: Option<Var>) -> (&'static str, Linear, [Side; 2]) {
        let (operator, excess) = match term.checked_offset(1).filter(|_| self.reads_as_strict(term))
        {
            Some(excess) => ("<", excess),
            None => ("<=", term.clone()),
        };
        let mut sides = sides(&excess);
        if let Some(var) = alone.filter(|&var| excess.coefficient(var) == -1) {
            let rest = excess.terms().iter().copied().filter(|it| it.0 != var);
            sides = [(vec![(var, 1)], 0), (rest.collect(), excess.constant_part())];
        }
        (operator, excess, sides)
    }

    /// What follows if Racket finds the written condition true. That is less than the term says
    /// of a fraction, and nothing if arithmetic has to round.
    pub(super) fn as_written(&mut self, term: &Linear, alone: Option<Var>) -> Prop {
        let (operator, excess, sides) = self.inequality(term, alone);
        let holds = match operator {
            "<" => self.logic.lt(&Linear::constant(0), &excess),
            _ => self.logic.le(&Linear::constant(0), &excess),
        };
        let is_plain = |side: &[(Var, i128)], constant| matches!((side, constant), ([(var, 1)], 0) if self.objects.owners.contains_key(var));
        let sides = sides.into_iter().filter(|(side, constant)| !is_plain(side, *constant));
        let computed: Vec<Linear> = sides.flat_map(|it| it.0).map(|it| Linear::var(it.0)).collect();
        let exact = self.exactness(&computed);
        self.logic.implies(exact, holds)
    }

    /// That a term is at least zero.
    pub(super) fn spell_condition(&self, term: &Linear) -> Option<String> {
        self.spell_inequality(term, None)
    }

    pub(super) fn spell_inequality(&self, term: &Linear, alone: Option<Var>) -> Option<String> {
        let (operator, _, sides) = self.inequality(term, alone);
        let [left, right] = sides.map(|(terms, constant)| self.spell_sum(&terms, constant));
        Some(format!("({operator} {} {})", left?, right?))
    }

    /// That a term is zero.
    pub(super) fn spell_equation(&self, term: &Linear) -> Option<String> {
        comparison("=", term, &|var| self.spell_var(var))
    }

    pub(super) fn spell_conditions(&self, terms: &[Linear], whole: &[Obj]) -> Option<Vec<String>> {
        let tests = whole.iter().map(|&it| Some(format!("(exact-integer? {})", self.spell(it)?)));
        tests.chain(terms.iter().map(|term| self.spell_condition(term))).collect()
    }
}

type Terms = Vec<(Var, i128)>;
type Side = (Terms, i128);

/// What a term subtracts and what it adds, each with its share of the constant.
fn sides(term: &Linear) -> [Side; 2] {
    let (large, small): (Terms, Terms) = term.terms().iter().partition(|term| term.1 > 0);
    let small: Terms = small.into_iter().map(|(var, coefficient)| (var, -coefficient)).collect();
    match term.constant_part() {
        constant if constant < 0 || small.is_empty() => [(small, -constant), (large, 0)],
        constant => [(small, 0), (large, constant)],
    }
}

/// Compares zero with the term, with no minus signs on variables.
pub(super) fn comparison(
    operator: &str,
    term: &Linear,
    name: &dyn Fn(Var) -> Option<String>,
) -> Option<String> {
    let [left, right] = sides(term).map(|(terms, constant)| sum(&terms, constant, name));
    Some(format!("({operator} {} {})", left?, right?))
}

pub(super) fn operation(logic: &Logic, var: Var, mut operands: Vec<String>) -> Option<String> {
    let mut operator = logic.operator_name(var)?;
    if operator == "floor" {
        let divisor = logic.operands(var)[1].as_constant().filter(|it| it.count_ones() == 1)?;
        (operator, operands[1]) = ("arithmetic-shift", format!("-{}", divisor.ilog2()));
    }
    Some(format!("({operator} {})", operands.join(" ")))
}

pub(super) fn sum(
    terms: &[(Var, i128)],
    constant: i128,
    name: &dyn Fn(Var) -> Option<String>,
) -> Option<String> {
    let (mut added, mut taken) = (Vec::new(), Vec::new());
    for &(var, coefficient) in terms {
        let (size, name) = (coefficient.unsigned_abs(), name(var)?);
        let side = if coefficient > 0 { &mut added } else { &mut taken };
        side.push(if size == 1 { name } else { format!("(* {size} {name})") });
    }
    match constant {
        _ if added.is_empty() => added.push(constant.to_string()),
        1.. => added.push(constant.to_string()),
        ..0 => taken.push(constant.unsigned_abs().to_string()),
        0 => {}
    }
    let added = if added.len() == 1 { added.concat() } else { format!("(+ {})", added.join(" ")) };
    Some(if taken.is_empty() { added } else { format!("(- {added} {})", taken.join(" ")) })
}
