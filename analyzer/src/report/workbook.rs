//! Tables as the sheets of an Excel workbook. The same tables always give the same bytes.

use super::printable::printable_lines;
use super::table::{Cell, Table, looks_like_formula};
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};

const WIDEST_TEXT: usize = 56;
const WIDEST_PATH: usize = 120;
/// Room for the button of a column's filter.
const COLUMN_PADDING: usize = 4;
/// Excel's limit, in UTF-16 units, of which a character takes at most two.
const LONGEST_TEXT: usize = 32_767 / 2;

pub(crate) fn render(tables: &[Table]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = new()?;
    for table in tables {
        write_sheet(table, workbook.add_worksheet())?;
    }
    workbook.save_to_buffer()
}

pub(super) fn new() -> Result<Workbook, XlsxError> {
    let mut workbook = Workbook::new();
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    Ok(workbook)
}

pub(super) fn header_format() -> Format {
    Format::new().set_bold().set_background_color("#E8EDF2")
}

pub(super) fn write_sheet(table: &Table, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let plain = Format::new();
    let decimal = Format::new().set_num_format("0.0");
    // The indent keeps a heading clear of its filter's button.
    let headers = [header_format(), header_format().set_align(FormatAlign::Right).set_indent(2)];
    sheet
        .set_name(table.name)?
        .set_landscape()
        .set_print_fit_to_pages(1, 0)
        .set_repeat_rows(0, 0)?;
    for (column, name) in (0..).zip(&table.columns) {
        let mut cells = table.rows.iter().map(|row| &row[usize::from(column)]);
        let widest = cells.clone().map(width).fold(name.len(), usize::max);
        sheet.set_column_width(column, (widest + COLUMN_PADDING) as f64)?;
        let is_numeric = cells.any(|cell| matches!(cell, Cell::Count(_) | Cell::Decimal(_)));
        sheet.write_string_with_format(0, column, *name, &headers[usize::from(is_numeric)])?;
    }
    for (row, cells) in (1..).zip(&table.rows) {
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Cell::Empty => {}
                Cell::Text(text) | Cell::Place(text) => {
                    write_text(sheet, (row, column), text, &plain)?
                }
                Cell::Count(count) => _ = sheet.write_number(row, column, *count as f64)?,
                Cell::Decimal(it) => {
                    _ = sheet.write_number_with_format(row, column, *it, &decimal)?
                }
            }
        }
    }
    sheet.set_freeze_panes(1, 0)?;
    sheet.autofilter(0, 0, table.rows.len() as u32, table.columns.len() as u16 - 1)?;
    Ok(())
}

/// A path gets more room than other text, since its end says the most.
fn width(cell: &Cell) -> usize {
    let widest = if matches!(cell, Cell::Place(_)) { WIDEST_PATH } else { WIDEST_TEXT };
    cell.to_string().chars().count().min(widest)
}

/// A string cell is never a formula. The hidden prefix keeps it a string when it is edited, too.
pub(super) fn write_text(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    text: &str,
    format: &Format,
) -> Result<(), XlsxError> {
    let text: String = printable_lines(text).chars().take(LONGEST_TEXT).collect();
    let prefixed = looks_like_formula(&text).then(|| format.clone().set_quote_prefix());
    sheet.write_string_with_format(row, column, text, prefixed.as_ref().unwrap_or(format)).map(drop)
}
