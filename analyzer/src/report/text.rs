//! The report for people: a source snippet for each row, then a summary.

use super::printable::{printable, printable_path};
use super::summary::{MOST_SUGGESTIONS, Tally, closing_lines};
use super::{Presentation, remarks};
use crate::policy::{Review, Standing};
use crate::{Row, Suggestion, Verdict};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet, renderer};
use anstyle::Style;
use std::io::{self, Write};

/// A longer line is generated code: quoting it for each of its rows would take quadratic time.
const LONGEST_QUOTED_LINE: usize = 2000;

pub(crate) fn write(
    review: Review<'_>,
    presentation: Presentation<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_shown = |(_, standing): &(&Row, Standing)| {
        *standing == Standing::Open || *standing == Standing::Proved && presentation.show_proved
    };
    let mut rows: Vec<&Row> = review.rows().filter(is_shown).map(|it| it.0).collect();
    rows.sort_by_key(|row| row.risk());
    rows.into_iter().try_for_each(|row| write_row(row, presentation.colour, out))?;
    // Under a baseline, the rest of the project is old news.
    if review.baseline.is_none() {
        if review.open().any(|row| row.verdict == Verdict::NeedsAnnotation) {
            write_suggestions(&review.report.suggestions, out)?;
        }
        write_tally(&review.report.rows, presentation.colour, out)?;
    }
    closing_lines(review).iter().try_for_each(|line| writeln!(out, "{line}"))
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
    let title = printable(&remarks::subject(row)).into_owned();
    let title = level.with_name(row.verdict.name()).primary_title(title).id(row.reason.name());
    let message = |level: Level<'static>, text: &str| level.message(printable(text).into_owned());
    with_source(Group::with_title(title), row)
        .elements(remarks::notes(row).iter().map(|note| message(Level::NOTE, note)))
        .elements(remarks::help(row).map(|help| message(Level::HELP, &help)))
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

fn write_tally(rows: &[Row], colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let tally = Tally::of(rows);
    for verdict in Verdict::ALL {
        let Some(percent) = tally.percent(verdict) else { break };
        let style = if colour { appearance(verdict).1 } else { Style::new() };
        let (name, count) = (verdict.name(), tally.count(verdict));
        writeln!(out, "{style}{name:<26}{count:>6}{percent:>7.1}%{style:#}")?;
        for (reason, count) in tally.reasons(verdict) {
            writeln!(out, "  {:<24}{count:>6}", reason.name())?;
        }
    }
    Ok(())
}
