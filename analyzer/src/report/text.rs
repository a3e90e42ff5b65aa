//! The report for people: a source snippet for each row, then a summary.

use super::Presentation;
use super::printable::{printable, printable_path};
use super::summary::{Tally, totals};
use crate::{Report, Row, Suggestion, Verdict};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet, renderer};
use anstyle::Style;
use std::io::{self, Write};

/// A longer line is generated code: quoting it for each of its rows would take quadratic time.
const LONGEST_QUOTED_LINE: usize = 2000;
const MOST_SUGGESTIONS: usize = 10;

pub(crate) fn write(
    report: &Report,
    presentation: Presentation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_shown = |row: &&Row| row.verdict != Verdict::Proved || presentation.show_proved;
    let mut rows: Vec<&Row> = report.rows.iter().filter(is_shown).collect();
    rows.sort_by_key(|row| row.risk());
    rows.into_iter().try_for_each(|row| write_row(row, presentation.colour, out))?;
    write_suggestions(&report.suggestions, out)?;
    write_summary(report, presentation.colour, out)
}

pub(super) fn write_row(row: &Row, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    writeln!(out, "{}\n", renderer.render(&[snippet(row)]))
}

fn write_suggestions(suggestions: &[Suggestion], out: &mut dyn Write) -> io::Result<()> {
    if suggestions.is_empty() {
        return Ok(());
    }
    writeln!(out, "annotations, by the accesses that each would prove:")?;
    for Suggestion { file, line, function, declaration, accesses } in
        suggestions.iter().take(MOST_SUGGESTIONS)
    {
        let function = function.as_ref().map_or("a `lambda`".into(), |it| format!("`{it}`"));
        writeln!(
            out,
            "{accesses:>6}  {} at {}:{line}",
            printable(&function),
            printable_path(file)
        )?;
        writeln!(out, "{:8}{}", "", printable(declaration))?;
    }
    if suggestions.len() > MOST_SUGGESTIONS {
        writeln!(out, "{:8}and {} more", "", suggestions.len() - MOST_SUGGESTIONS)?;
    }
    writeln!(out)
}

fn snippet(row: &Row) -> Group<'static> {
    let (level, _) = appearance(row.verdict);
    let within = row.function.as_ref().map(|name| format!(" in `{name}`")).unwrap_or_default();
    let title = printable(&format!("`{}`{within}", row.operation)).into_owned();
    let title = level.with_name(row.verdict.name()).primary_title(title).id(row.reason.name());
    let message = |level: Level<'static>, text: &str| level.message(printable(text).into_owned());

    let explanation = if row.detail.is_empty() { row.reason.explanation() } else { &row.detail };
    let via = row.via.as_ref().map(|(file, line)| {
        message(Level::NOTE, &format!("through the macro at {}:{line}", file.display()))
    });
    let expansions = (row.expansions > 1).then(|| {
        let (proved, all) = (row.expansions_proved, row.expansions);
        message(Level::NOTE, &format!("proved in {proved} of its {all} expansions"))
    });
    let annotation = (row.annotation.as_ref())
        .map(|annotation| message(Level::HELP, &format!("proved if {annotation}")));
    let near_miss = row.near_miss.as_ref().map(|it| message(Level::NOTE, &it.to_string()));
    let unchecked = (row.is_unsafe() && row.verdict != Verdict::Proved).then(|| {
        message(Level::NOTE, "nothing checks it when it runs, so a bad index corrupts memory")
    });

    with_source(Group::with_title(title), row)
        .element(message(Level::NOTE, explanation))
        .elements([near_miss, unchecked, via, expansions, annotation].into_iter().flatten())
}

fn with_source(group: Group<'static>, row: &Row) -> Group<'static> {
    let path = printable_path(&row.file);
    let (line, column) = (row.line as usize, row.column as usize);
    if row.source_line.len() > LONGEST_QUOTED_LINE {
        return group.element(Origin::path(path).line(line).char_column(column));
    }
    let text = printable(&row.source_line).into_owned();
    let offset = |chars: usize| text.char_indices().nth(chars).map_or(text.len(), |(at, _)| at);
    let operator = offset(column - 1)..offset(column - 1 + row.width as usize);
    let marker = AnnotationKind::Primary.span(operator);
    group.element(Snippet::source(text).path(path).line_start(line).annotation(marker))
}

fn appearance(verdict: Verdict) -> (Level<'static>, Style) {
    match verdict {
        Verdict::Proved => (Level::NOTE, renderer::DEFAULT_NOTE_STYLE),
        Verdict::NeedsAnnotation => (Level::WARNING, renderer::DEFAULT_WARNING_STYLE),
        Verdict::BeyondScope => (Level::INFO, renderer::DEFAULT_INFO_STYLE),
        Verdict::Refuted => (Level::ERROR, renderer::DEFAULT_ERROR_STYLE),
    }
}

fn write_summary(report: &Report, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let tally = Tally::of(&report.rows);
    for verdict in Verdict::ALL {
        let Some(percent) = tally.percent(verdict) else { break };
        let style = if colour { appearance(verdict).1 } else { Style::new() };
        let (name, count) = (verdict.name(), tally.count(verdict));
        writeln!(out, "{style}{name:<26}{count:>6}{percent:>7.1}%{style:#}")?;
        for (reason, count) in tally.reasons(verdict) {
            writeln!(out, "  {:<24}{count:>6}", reason.name())?;
        }
    }
    writeln!(out, "{}", totals(report))
}
