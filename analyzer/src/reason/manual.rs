//! The catalogue as text. It is Markdown that also reads well in a terminal.

use crate::Reason;
use std::fmt::Write;

const INTRODUCTION: &str = "\
# Reasons

Every row has a reason. For a `proved` row it is the strongest reasoning used, and otherwise it is
what stood in the way. Where several apply, the row gets the one that comes last on this page.

`fencepost reasons` prints this page, and `fencepost reasons NAME` prints one entry.
";

/// All of `docs/reasons.md`.
pub(crate) fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for reasons in by_verdict() {
        let _ = writeln!(page, "\n## Reasons for `{}`", reasons[0].verdict().name());
        page.extend(reasons.iter().map(|&reason| format!("\n{}", section(reason))));
    }
    page
}

pub(crate) fn section(reason: Reason) -> String {
    let entry = reason.entry();
    let program = |text| format!("\n```racket\n{text}```\n");
    let mut section = format!("### `{}`\n\n{}\n", entry.name, entry.explanation);
    section.extend(entry.example.map(program));
    section.extend(entry.cure.map(|cure| format!("\n**Cure.** {cure}\n")));
    section.extend(entry.cured.map(program));
    section
}

/// A line for each reason, for `--help`.
pub(crate) fn index() -> String {
    let width = Reason::ALL.iter().map(|reason| reason.name().len()).max().unwrap_or(0);
    let mut index = String::new();
    for reasons in by_verdict() {
        let _ = writeln!(index, "\nReasons for {}:", reasons[0].verdict().name());
        for reason in reasons {
            let _ = writeln!(index, "  {:width$}  {}", reason.name(), reason.explanation());
        }
    }
    index.trim().to_owned()
}

fn by_verdict() -> impl Iterator<Item = &'static [Reason]> {
    Reason::ALL.chunk_by(|a, b| a.verdict() == b.verdict())
}
