//! Tables as RFC 4180 CSV that a spreadsheet can open without running any of it.

use super::printable::printable_lines;
use super::table::{Cell, Table};
use std::io::{self, Write};

/// What makes a spreadsheet read a cell as a formula. Racket names begin with these all the time.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(crate) fn write(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    // Buffered whole, because the csv crate would hide the kind of an I/O error, and a closed
    // pipe has to be told from a full disk.
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    writer.write_record(&table.columns)?;
    for row in &table.rows {
        writer.write_record(row.iter().map(field))?;
    }
    out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) if text.starts_with(FORMULA_STARTS) => {
            format!("'{}", printable_lines(text))
        }
        Cell::Text(text) => printable_lines(text).into_owned(),
        _ => cell.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_quoted_and_never_a_formula_but_numbers_keep_their_sign() {
        let mut table = Table::new("t", &[&["a", "b", "c"]]);
        table.push(["->list".into(), "say \"a,b\"".into(), Cell::decimal(Some(-2.54))]);
        table.push(["=1+1".into(), Cell::Empty, Cell::decimal(Some(-0.01))]);
        let mut out = Vec::new();
        write(&table, &mut out).unwrap();
        let expected = "a,b,c\r\n'->list,\"say \"\"a,b\"\"\",-2.5\r\n'=1+1,,0.0\r\n";
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }
}
