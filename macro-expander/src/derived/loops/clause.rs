//! The clauses of a `for` form, read into the levels at which they nest.

use super::sequence::{Iteration, Sequences};
use crate::context::Failure;
use crate::derived::annotation::{Binder, ids};
use crate::derived::use_site::{Use, items, mentions};
use crate::syntax::Syntax;

/// Each level nests the later ones.
const MAX_LEVELS: usize = 200;

pub enum Level {
    /// Sequences that advance together.
    Loop(Box<Iteration>),
    When(Syntax),
    Unless(Syntax),
    Break(Syntax),
    Final(Syntax),
    Do(Vec<Syntax>),
}

impl Level {
    pub fn stops_early(&self) -> bool {
        matches!(self, Self::Break(_) | Self::Final(_))
    }

    pub fn is_filter(&self) -> bool {
        matches!(self, Self::When(_) | Self::Unless(_))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    Parallel,
    /// As in `for*`.
    Nested,
}

pub fn levels(
    u: &mut Use,
    clauses: &Syntax,
    nesting: Nesting,
    accumulators: &[Binder],
) -> Result<Vec<Level>, Failure> {
    let mut levels = Vec::new();
    // What the levels read so far bind around the later ones.
    let mut bound: Vec<Syntax> = Vec::new();
    let clauses = items(clauses)?;
    let mut rest = clauses.as_slice();
    while let [first, after @ ..] = rest {
        if let Some(keyword) = first.keyword() {
            let (operand, after) = after.split_first().ok_or(Failure::BadSyntax)?;
            let level = keyword_level(keyword, operand)?;
            if let Level::Do(forms) = &level {
                bound.extend(forms.iter().filter_map(|form| form.child(1)));
            }
            levels.push(level);
            rest = after;
        } else {
            let count = match nesting {
                Nesting::Nested => 1,
                Nesting::Parallel => rest.iter().take_while(|it| it.keyword().is_none()).count(),
            };
            let (iteration, names) = parallel(u, &rest[..count], &bound, accumulators)?;
            levels.push(Level::Loop(Box::new(iteration)));
            bound.extend(names);
            rest = &rest[count..];
        }
        match levels.len() {
            1 => bound.extend(ids(accumulators)),
            MAX_LEVELS => return Err(Failure::Budget),
            _ => {}
        }
    }
    Ok(levels)
}

fn parallel(
    u: &mut Use,
    clauses: &[Syntax],
    bound: &[Syntax],
    accumulators: &[Binder],
) -> Result<(Iteration, Vec<Syntax>), Failure> {
    let mut sequences = Sequences::new(u, bound);
    let mut names = Vec::new();
    for clause in clauses {
        names.extend(ids(&sequences.add_clause(clause)?));
    }
    let iteration = sequences.finish();
    let captures = |step| mentions(step, &names) || mentions(step, &ids(accumulators));
    if iteration.step_thunks.iter().any(captures) {
        return Err(Failure::Unsupported);
    }
    Ok((iteration, names))
}

fn keyword_level(keyword: &str, operand: &Syntax) -> Result<Level, Failure> {
    Ok(match keyword {
        "when" => Level::When(operand.clone()),
        "unless" => Level::Unless(operand.clone()),
        "break" => Level::Break(operand.clone()),
        "final" => Level::Final(operand.clone()),
        "do" => Level::Do(items(operand)?),
        _ => return Err(Failure::Unsupported),
    })
}

/// The levels that a body's `#:break` and `#:final` add, and the forms after the last of them.
pub fn body_levels(mut body: &[Syntax]) -> Result<(Vec<Level>, &[Syntax]), Failure> {
    let mut levels = Vec::new();
    while let Some(at) = body.iter().position(|form| form.keyword().is_some()) {
        let (Some(keyword @ ("break" | "final")), Some(test)) =
            (body[at].keyword(), body.get(at + 1))
        else {
            return Err(Failure::BadSyntax);
        };
        if levels.len() >= MAX_LEVELS {
            return Err(Failure::Budget);
        }
        if at > 0 {
            levels.push(Level::Do(body[..at].to_vec()));
        }
        levels.push(keyword_level(keyword, test)?);
        body = &body[at + 2..];
    }
    Ok((levels, body))
}

/// Typed Racket's `for` and `for*` are nests of separate loops, so a `#:break` leaves only one of
/// them. Each ends after a filter and the breaks that follow it; in `for*`, each sequence is
/// followed by a filter. The last holds the body, and may have no levels.
pub fn separate_loops(levels: Vec<Level>, nesting: Nesting) -> Vec<Vec<Level>> {
    let mut loops = Vec::new();
    let mut current: Vec<Level> = Vec::new();
    let mut is_closed = false;
    for level in levels {
        if is_closed && !level.stops_early() {
            loops.push(std::mem::take(&mut current));
            is_closed = false;
        }
        if level.is_filter() && current.is_empty() {
            loops.push(vec![level]);
            continue;
        }
        is_closed |=
            level.is_filter() || (nesting == Nesting::Nested && matches!(level, Level::Loop(_)));
        current.push(level);
    }
    if is_closed {
        loops.push(std::mem::take(&mut current));
    }
    loops.push(current);
    loops
}
