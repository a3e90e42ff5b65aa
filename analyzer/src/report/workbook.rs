//! Tables as the sheets of an Excel workbook. The same tables always give the same bytes.

use super::printable::printable_lines;
use super::table::{Cell, Table, looks_like_formula};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

const WIDEST_COLUMN: usize = 60;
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
    let (header, plain) = (header_format(), Format::new());
    let decimal = Format::new().set_num_format("0.0");
    sheet
        .set_name(table.name)?
        .set_landscape()
        .set_print_fit_to_pages(1, 0)
        .set_repeat_rows(0, 0)?;
    for (column, name) in (0..).zip(&table.columns) {
        let cells = table.rows.iter().map(|row| &row[usize::from(column)]);
        let widest =
            cells.map(|cell| cell.to_string().chars().count()).fold(name.len(), usize::max);
        sheet.set_column_width(column, (widest + COLUMN_PADDING).min(WIDEST_COLUMN) as f64)?;
        sheet.write_string_with_format(0, column, *name, &header)?;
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
