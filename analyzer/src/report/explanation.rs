//! An explanation as text, and its obligations as SMT-LIB.

use super::printable::{printable, printable_path};
use super::text;
use crate::explain::{Bound, Explanation, Note};
use std::io::{self, Write};
use std::path::Path;

pub(crate) fn write(
    explanation: &Explanation,
    colour: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    text::write_row(&explanation.row, colour, out)?;
    write_cases(explanation, out)
}

pub(crate) fn write_cases(explanation: &Explanation, out: &mut dyn Write) -> io::Result<()> {
    let Explanation { row, cases, omitted } = explanation;
    for (number, case) in (1..).zip(cases) {
        match &case.caller {
            Some(caller) => writeln!(out, "reached from {}:", printable(caller))?,
            None if cases.len() > 1 => writeln!(out, "way {number} of reaching it:")?,
            None => {}
        }
        for (side, bound) in ["lower", "upper"].into_iter().zip(&case.bounds) {
            write_bound(side, bound, &row.file, out)?;
        }
        writeln!(out)?;
    }
    if *omitted > 0 {
        writeln!(out, "ways of reaching it that are not shown: {omitted}\n")?;
    }
    Ok(())
}

fn write_bound(side: &str, bound: &Bound, file: &Path, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{side} bound {} {}", printable(&bound.goal), standing(bound))?;
    bound.notes.iter().try_for_each(|note| writeln!(out, "  {}", placed(note, file)))
}

pub(super) fn standing(bound: &Bound) -> &'static str {
    match (bound.holds, bound.notes.is_empty()) {
        (true, true) => "holds by the way its values are computed",
        (true, false) => "holds",
        (false, _) if bound.is_refuted => "fails",
        (false, _) => "is missing",
    }
}

/// The note after its place, as seen from `file`.
pub(super) fn placed(Note { place, text }: &Note, file: &Path) -> String {
    let place = match place {
        Some((other, line)) if other != file => format!("{}:{line}: ", printable_path(other)),
        Some((_, line)) => format!("line {line}: "),
        None => String::new(),
    };
    format!("{place}{}", printable(text))
}

/// One script for each way of reaching each access. A solver answers `unsat` for each that is proved.
pub(crate) fn write_smtlib(explanations: &[Explanation], out: &mut dyn Write) -> io::Result<()> {
    let cases = explanations.iter().flat_map(|it| it.cases.iter().map(move |case| (&it.row, case)));
    for (index, (row, case)) in cases.enumerate() {
        if index > 0 {
            writeln!(out, "(reset)")?;
        }
        let goals =
            printable(&format!("{} {}", case.bounds[0].goal, case.bounds[1].goal)).into_owned();
        writeln!(out, "; {}:{}:{}: {goals}", printable_path(&row.file), row.line, row.column)?;
        writeln!(out, "{}", case.smtlib.trim_end())?;
    }
    Ok(())
}
