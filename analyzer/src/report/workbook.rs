//! Tables as the sheets of an Excel workbook. The same tables always give the same bytes.

use super::printable::printable_lines;
use super::table::{Cell, Table};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

const WIDEST_COLUMN: usize = 60;
/// Room for the button of a column's filter.
const COLUMN_PADDING: usize = 4;
/// Excel's limit, in UTF-16 units, of which a character takes at most two.
const LONGEST_TEXT: usize = 32_767 / 2;

pub(crate) fn render(tables: &[Table]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    for table in tables {
        write_sheet(table, workbook.add_worksheet())?;
    }
    workbook.save_to_buffer()
}

fn write_sheet(table: &Table, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let header = Format::new().set_bold().set_background_color("#E8EDF2");
    let decimal = Format::new().set_num_format("0.0");
    sheet.set_name(table.name)?;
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
                Cell::Empty => continue,
                // A string cell is never a formula, whatever it begins with.
                Cell::Text(text) => {
                    let text: String = printable_lines(text).chars().take(LONGEST_TEXT).collect();
                    sheet.write_string(row, column, text)?
                }
                Cell::Count(count) => sheet.write_number(row, column, *count as f64)?,
                Cell::Decimal(it) => sheet.write_number_with_format(row, column, *it, &decimal)?,
            };
        }
    }
    sheet.set_freeze_panes(1, 0)?;
    sheet.autofilter(0, 0, table.rows.len() as u32, table.columns.len() as u16 - 1)?;
    Ok(())
}
