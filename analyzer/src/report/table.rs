//! Tables of typed cells, from which every spreadsheet format is written.

use crate::Row;
use std::fmt;

/// What makes a spreadsheet read a cell as a formula. Racket names begin with these all the time.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A spreadsheet may trim the spaces first.
pub(super) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(FORMULA_STARTS)
}

#[derive(Debug)]
pub(crate) struct Table {
    /// Names its file and its sheet.
    pub name: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Empty,
    Text(String),
    /// Text that starts with a file's path.
    Place(String),
    Count(u64),
    /// Already rounded to one decimal place, so that every format holds the same number.
    Decimal(f64),
}

impl Table {
    pub fn new(name: &'static str, column_groups: &[&[&'static str]]) -> Self {
        Self { name, columns: column_groups.concat(), rows: Vec::new() }
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let row: Vec<Cell> = cells.into_iter().collect();
        debug_assert_eq!(row.len(), self.columns.len(), "in table {}", self.name);
        self.rows.push(row);
    }
}

impl Cell {
    pub fn decimal(value: Option<f64>) -> Self {
        // Adding zero turns -0.0 into 0.0.
        value.map_or(Self::Empty, |value| Self::Decimal((value * 10.0).round() / 10.0 + 0.0))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) | Self::Place(text) => f.write_str(text),
            Self::Count(count) => write!(f, "{count}"),
            Self::Decimal(value) => write!(f, "{value:.1}"),
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<u32> for Cell {
    fn from(count: u32) -> Self {
        Self::Count(count.into())
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

pub(crate) const ACCESS_COLUMNS: [&str; 10] = [
    "file",
    "line",
    "column",
    "operation",
    "origin",
    "function",
    "verdict",
    "reason",
    "annotation",
    "via",
];

pub(crate) fn access_cells(row: &Row) -> [Cell; ACCESS_COLUMNS.len()] {
    [
        Cell::Place(row.file.display().to_string()),
        row.line.into(),
        row.column.into(),
        row.operation.as_str().into(),
        row.origin_name().into(),
        row.function.as_deref().into(),
        row.verdict.name().into(),
        row.reason.name().into(),
        row.annotation.as_deref().into(),
        row.via
            .as_ref()
            .map(|(file, line)| Cell::Place(format!("{}:{line}", file.display())))
            .into(),
    ]
}

pub(crate) fn accesses<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Table {
    let mut table = Table::new("accesses", &[&ACCESS_COLUMNS]);
    rows.into_iter().for_each(|row| table.push(access_cells(row)));
    table
}
