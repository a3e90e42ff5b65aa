//! One readable condition from the many that a function's accesses ask for.

use fencepost_expander::program::{Literal, Number, TypeSyntax, TypeSyntaxKind};
use fencepost_expander::read_type;
use fencepost_theories::{Answer, Linear, Logic, Options, Prop, Satisfiability, Sort};
use std::collections::BTreeMap;

/// With more conditions than this, none is dropped.
const MOST_COMPARED: usize = 64;

/// Drops the conditions that the others imply, and chains `(<= 0 i)` with `(< i n)`. `None` if they
/// contradict each other.
pub fn merge(conditions: &[String]) -> Option<Vec<String>> {
    let mut reader = Reader::default();
    let mut kept: Vec<(&str, Prop)> = Vec::new();
    for condition in conditions {
        if !kept.iter().any(|known| known.0 == condition) {
            kept.push((condition, reader.condition(condition)));
        }
    }
    let all: Vec<Prop> = kept.iter().map(|it| it.1).collect();
    if matches!(reader.logic.satisfiable(&all, Options::default()), Satisfiability::No) {
        return None;
    }
    for index in (0..kept.len()).rev().filter(|_| all.len() <= MOST_COMPARED) {
        let candidate = kept.remove(index);
        let others: Vec<Prop> = kept.iter().map(|it| it.1).collect();
        if !matches!(reader.logic.prove(&others, candidate.1, Options::default()), Answer::Valid(_))
        {
            kept.insert(index, candidate);
        }
    }
    // Tests of kinds go first, since a comparison raises on what they reject.
    kept.sort_by_key(|it| it.0.starts_with("(<"));
    let all_kept = kept.len() == all.len();
    Some(chained(kept.into_iter().map(|it| it.0.to_owned()).collect(), all_kept))
}

/// Their conjunction.
pub fn all_of(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("(and {})", parts.join(" ")) }
}

fn chained(mut parts: Vec<String>, all_kept: bool) -> Vec<String> {
    for index in (0..parts.len()).rev() {
        let subject = parts[index].strip_prefix("(<= 0 ").and_then(|it| it.strip_suffix(')'));
        let Some(subject) = subject else { continue };
        // `(< -1 i)` lets in -1/2, for which a condition that was dropped may not follow.
        if !all_kept && !parts.contains(&format!("(exact-integer? {subject})")) {
            continue;
        }
        let links = [("(< ", "(< -1 "), ("(<= ", "(<= 0 ")].into_iter().find_map(|(from, to)| {
            let upper = parts.iter().position(|it| it.starts_with(&format!("{from}{subject} ")))?;
            Some((upper, parts[upper].replacen(from, to, 1)))
        });
        if let Some((upper, chain)) = links {
            parts[upper] = chain;
            parts.remove(index);
        }
    }
    parts
}

/// Reads conditions as linear arithmetic over whatever else they spell.
#[derive(Default)]
struct Reader {
    logic: Logic,
    atoms: BTreeMap<String, Linear>,
}

impl Reader {
    fn condition(&mut self, text: &str) -> Prop {
        let comparison = read_type(text).and_then(|syntax| {
            let (head, [left, right]) = form(&syntax)? else { return None };
            let (left, right) = (self.term(left, text)?, self.term(right, text)?);
            match head {
                "<" => Some(self.logic.lt(&left, &right)),
                "<=" => Some(self.logic.le(&left, &right)),
                _ => None,
            }
        });
        comparison.unwrap_or_else(|| self.logic.flag())
    }

    fn term(&mut self, syntax: &TypeSyntax, text: &str) -> Option<Linear> {
        match (integer(syntax), form(syntax)) {
            (Some(value), _) => Some(Linear::constant(value)),
            (_, Some(("+", parts))) => (parts.iter()).try_fold(Linear::constant(0), |sum, part| {
                sum.checked_add(&self.term(part, text)?)
            }),
            (_, Some(("-", [first, rest @ ..]))) if !rest.is_empty() => (rest.iter())
                .try_fold(self.term(first, text)?, |difference, part| {
                    difference.checked_sub(&self.term(part, text)?)
                }),
            (_, Some(("*", [factor, part]))) if integer(factor).is_some() => {
                self.term(part, text)?.checked_scale(integer(factor)?)
            }
            (_, call) => {
                // A parameter that may be a fraction gives less than an integer would.
                let is_length = call.is_some_and(|it| it.0.ends_with("length"));
                let sort = if is_length { Sort::Integer } else { Sort::Real };
                let spelling = text.get(syntax.span.start as usize..syntax.span.end as usize)?;
                let atom = self.atoms.entry(spelling.to_owned());
                Some(atom.or_insert_with(|| Linear::var(self.logic.var(sort))).clone())
            }
        }
    }
}

fn integer(syntax: &TypeSyntax) -> Option<i128> {
    match syntax.kind {
        TypeSyntaxKind::Literal(Literal::Number(Number::Integer(value))) => Some(value.into()),
        _ => None,
    }
}

fn form(syntax: &TypeSyntax) -> Option<(&'static str, &[TypeSyntax])> {
    let TypeSyntaxKind::List(items) = &syntax.kind else { return None };
    let (head, parts) = items.split_first()?;
    let TypeSyntaxKind::Name { spelling, .. } = head.kind else { return None };
    Some((spelling.as_str(), parts))
}

#[cfg(test)]
mod tests {
    fn merged(conditions: &[&str]) -> Option<String> {
        let conditions: Vec<String> = conditions.iter().map(|&it| it.to_owned()).collect();
        Some(super::all_of(&super::merge(&conditions)?))
    }

    #[test]
    fn implied_conditions_go_and_bounds_are_chained() {
        let conditions = ["(< 0 (vector-length v))", "(< 2 (vector-length v))"];
        assert_eq!(merged(&conditions).unwrap(), "(< 2 (vector-length v))");
        let conditions = ["(<= 0 i)", "(< i (vector-length v))", "(exact-integer? i)"];
        assert_eq!(
            merged(&conditions).unwrap(),
            "(and (exact-integer? i) (< -1 i (vector-length v)))"
        );
    }

    #[test]
    fn contradictory_conditions_have_no_merger() {
        assert_eq!(merged(&["(<= 4 i)", "(<= (+ i 1) 3)"]), None);
    }
}
