//! The workbook of a run: a summary with a chart, a sheet of files and a sheet of accesses.
//! Every cell is a string or a number. None is a formula.

use super::summary::{Tally, acceptances, meaning, totals};
use super::table::{ACCESS_COLUMNS, Cell, Table, access_cells};
use super::workbook::{self, header_format, write_sheet, write_text};
use crate::policy::{Review, Standing};
use crate::{Report, Verdict};
use rust_xlsxwriter::{
    Chart, ChartDataLabel, ChartLine, ChartPoint, ChartSolidFill, ChartType, ConditionalFormatCell,
    ConditionalFormatCellRule, ConditionalFormatDataBar, ConditionalFormatType, Format,
    FormatAlign, FormatBorder, Worksheet, XlsxError,
};
use std::collections::BTreeMap;
use std::path::Path;

const SUMMARY: &str = "summary";
/// The rows of the summary, from 0, on which its parts start.
const VERDICTS_ROW: u32 = 3;
const CHART_ROW: u32 = 10;
const REASONS_ROW: u32 = 23;
const SUMMARY_WIDTHS: [u16; 6] = [20, 20, 11, 9, 11, 92];
const CHART_PIXELS: (u32, u32) = (760, 240);
const MUTED: &str = "#57606A";

/// For a bar, for text, and for the ground behind that text.
fn colours(verdict: Verdict) -> [&'static str; 3] {
    match verdict {
        Verdict::Proved => ["#2DA44E", "#116329", "#DAFBE1"],
        Verdict::NeedsAnnotation => ["#E3A008", "#7D4E00", "#FFF3C4"],
        Verdict::BeyondScope => ["#7382D6", "#3B4AA0", "#E6E9FF"],
        Verdict::Refuted => ["#D1242F", "#A40E26", "#FFE0E0"],
    }
}

fn verdict_format(verdict: Verdict) -> Format {
    let [_, text, ground] = colours(verdict);
    Format::new().set_font_color(text).set_background_color(ground)
}

pub(super) fn render(review: Review<'_>, title: &str) -> Result<Vec<u8>, XlsxError> {
    let mut book = workbook::new()?;
    write_summary(review, title, book.add_worksheet())?;
    write_files(review.report, book.add_worksheet())?;
    write_accesses(review, book.add_worksheet())?;
    book.save_to_buffer()
}

fn write_summary(review: Review<'_>, title: &str, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let rows = &review.report.rows;
    let (all, unchecked) = (Tally::of(rows), Tally::of(rows.iter().filter(|it| it.is_unsafe())));
    sheet
        .set_name(SUMMARY)?
        .set_screen_gridlines(false)
        .set_landscape()
        .set_print_fit_to_pages(1, 0);
    for (column, width) in (0..).zip(SUMMARY_WIDTHS) {
        sheet.set_column_width(column, width)?;
    }
    let heading = Format::new().set_bold().set_font_size(16);
    write_text(sheet, (0, 0), &format!("fencepost: {title}"), &heading)?;
    let lines = acceptances(review);
    let subtitle = [totals(review.report)].into_iter().chain(lines).collect::<Vec<_>>().join(". ");
    write_text(sheet, (1, 0), &subtitle, &Format::new().set_font_color(MUTED))?;
    sheet.set_row_height(0, 26)?.set_freeze_panes(2, 0)?;

    write_header(sheet, VERDICTS_ROW, "")?;
    for (row, verdict) in (VERDICTS_ROW + 1..).zip(Verdict::ALL) {
        let counts = [all.count(verdict), unchecked.count(verdict), all.total()];
        write_text(sheet, (row, 0), verdict.name(), &verdict_format(verdict))?;
        sheet.write_blank(row, 1, &verdict_format(verdict))?;
        write_counts(sheet, row, counts, meaning(verdict), &Format::new())?;
    }
    let (row, total) =
        (VERDICTS_ROW + 5, Format::new().set_bold().set_border_top(FormatBorder::Thin));
    write_text(sheet, (row, 0), "total", &total)?;
    sheet.write_blank(row, 1, &total)?;
    write_counts(sheet, row, [all.total(), unchecked.total(), all.total()], "", &total)?;
    sheet.insert_chart(CHART_ROW, 0, &chart(&all))?;

    write_header(sheet, REASONS_ROW, "reason")?;
    let reasons = Verdict::ALL.into_iter().flat_map(|verdict| {
        all.reasons(verdict).into_iter().map(move |(reason, count)| (verdict, reason, count))
    });
    for (row, (verdict, reason, count)) in (REASONS_ROW + 1..).zip(reasons) {
        write_text(sheet, (row, 0), verdict.name(), &verdict_format(verdict))?;
        write_text(sheet, (row, 1), reason.name(), &Format::new())?;
        let counts = [count, unchecked.count_of(verdict, reason), all.total()];
        write_counts(sheet, row, counts, reason.explanation(), &Format::new())?;
    }
    Ok(())
}

fn write_header(sheet: &mut Worksheet, row: u32, second: &str) -> Result<(), XlsxError> {
    let (left, right) = (header_format(), header_format().set_align(FormatAlign::Right));
    sheet.write_row_with_format(row, 0, ["verdict", second], &left)?;
    sheet.write_row_with_format(row, 2, ["accesses", "share", "unsafe"], &right)?;
    write_text(sheet, (row, 5), "meaning", &left.set_indent(2))
}

fn write_counts(
    sheet: &mut Worksheet,
    row: u32,
    [count, unchecked, total]: [usize; 3],
    meaning: &str,
    format: &Format,
) -> Result<(), XlsxError> {
    let (whole, share) = (format.clone(), format.clone().set_num_format("0.0%"));
    sheet.write_number_with_format(row, 2, count as f64, &whole)?;
    sheet.write_number_with_format(row, 3, count as f64 / total.max(1) as f64, &share)?;
    sheet.write_number_with_format(row, 4, unchecked as f64, &whole)?;
    write_text(sheet, (row, 5), meaning, &format.clone().set_font_color(MUTED).set_indent(2))
}

fn chart(tally: &Tally) -> Chart {
    let (first, last) = (VERDICTS_ROW + 1, VERDICTS_ROW + Verdict::ALL.len() as u32);
    let point = |it| ChartPoint::new().set_format(ChartSolidFill::new().set_color(colours(it)[0]));
    let mut chart = Chart::new(ChartType::Bar);
    (chart.add_series())
        .set_name("accesses")
        .set_categories((SUMMARY, first, 0, last, 0))
        .set_values((SUMMARY, first, 2, last, 2))
        .set_points(&Verdict::ALL.map(point))
        .set_data_label(ChartDataLabel::new().show_value())
        .set_gap(45);
    let share = tally.percent(Verdict::Proved).map(|it| format!(": {it:.1}% proved"));
    let title = format!("Accesses by verdict{}", share.unwrap_or_default());
    chart
        .title()
        .set_name(&title)
        .set_font(rust_xlsxwriter::ChartFont::new().set_size(12).set_bold());
    chart.legend().set_hidden();
    chart.y_axis().set_reverse();
    chart.x_axis().set_hidden(true).set_major_gridlines(false).set_min(0);
    chart.chart_area().set_format(ChartLine::new().set_color("#D0D7DE"));
    chart.set_width(CHART_PIXELS.0).set_height(CHART_PIXELS.1).set_alt_text(&title);
    chart
}

/// Every file that was checked, the riskiest first.
fn write_files(report: &Report, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let mut files: BTreeMap<&Path, Tally> =
        report.checked.iter().map(|file| (file.as_path(), Tally::default())).collect();
    for rows in report.rows.chunk_by(|a, b| a.file == b.file) {
        files.insert(&rows[0].file, Tally::of(rows));
    }
    let mut files: Vec<(&Path, Tally)> = files.into_iter().collect();
    files.sort_by_key(|(_, tally)| tally.risk());

    let verdicts = Verdict::ALL.map(Verdict::name);
    let mut table = Table::new(
        "files",
        &[&["file", "accesses"], &verdicts, &["unsafe, not proved", "% proved"]],
    );
    for (file, tally) in &files {
        let first = [Cell::Place(file.display().to_string()), tally.total().into()];
        let counts = Verdict::ALL.map(|verdict| tally.count(verdict).into());
        let last = [tally.unsafe_unproved.into(), Cell::decimal(tally.percent(Verdict::Proved))];
        table.push(first.into_iter().chain(counts).chain(last));
    }
    write_sheet(&table, sheet)?;

    let rows = table.rows.len().max(1) as u32;
    let marked =
        [Verdict::NeedsAnnotation, Verdict::BeyondScope, Verdict::Refuted, Verdict::Refuted];
    for (column, verdict) in (3..).zip(marked) {
        let any = ConditionalFormatCell::new().set_rule(ConditionalFormatCellRule::GreaterThan(0));
        sheet.add_conditional_format(
            1,
            column,
            rows,
            column,
            &any.set_format(verdict_format(verdict)),
        )?;
    }
    let bar = (ConditionalFormatDataBar::new().set_solid_fill(true).set_fill_color("#8FD9A3"))
        .set_minimum(ConditionalFormatType::Number, 0)
        .set_maximum(ConditionalFormatType::Number, 100);
    let column = table.columns.len() as u16 - 1;
    sheet.add_conditional_format(1, column, rows, column, &bar).map(drop)
}

fn write_accesses(review: Review<'_>, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let mut table = Table::new("accesses", &[&ACCESS_COLUMNS, &["arguments", "status", "detail"]]);
    for (row, standing) in review.rows() {
        let status = (standing != Standing::Proved).then(|| standing.name());
        let detail = (standing != Standing::Proved).then(|| super::remarks::notes(row).join("; "));
        let more = [row.arguments.as_str().into(), status.into(), detail.into()];
        table.push(access_cells(row).into_iter().chain(more));
    }
    write_sheet(&table, sheet)?;

    let column = ACCESS_COLUMNS.iter().take_while(|it| **it != "verdict").count() as u16;
    for (index, row) in (1..).zip(&review.report.rows) {
        write_text(sheet, (index, column), row.verdict.name(), &verdict_format(row.verdict))?;
    }
    Ok(())
}
