//! Tables as RFC 4180 CSV that a spreadsheet can open without running any of it.

use super::printable::{printable_lines, starts_command};
use super::table::{Cell, Table, looks_like_formula};
use std::io::{self, Write};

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

/// A program can undo the guards: a path still names its file, and other text loses one apostrophe.
fn field(cell: &Cell) -> String {
    let (guard, text) = match cell {
        Cell::Place(text) if looks_like_formula(text) || starts_command(text) => ("./", text),
        Cell::Text(text) if looks_like_formula(text) || text.starts_with('\'') => ("'", text),
        Cell::Place(text) | Cell::Text(text) => ("", text),
        _ => return cell.to_string(),
    };
    format!("{guard}{}", printable_lines(text))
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
