//! Rows as people and programs read them. Nothing here opens a file or knows of a terminal's state.

pub(crate) mod csv;
pub(crate) mod explanation;
pub(crate) mod notices;
pub(crate) mod printable;
pub(crate) mod summary;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod workbook;

use crate::Report;
use std::io::{self, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Source snippets, then a summary
    #[default]
    Text,
    /// One row for each access
    Csv,
}

/// The choices that only some formats have.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Presentation {
    pub show_proved: bool,
    pub colour: bool,
}

impl Format {
    /// The format that a file's extension asks for.
    pub fn of_file(path: &Path) -> Option<Self> {
        path.extension()?.eq_ignore_ascii_case("csv").then_some(Self::Csv)
    }

    pub fn write(
        self,
        report: &Report,
        presentation: Presentation,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self {
            Self::Text => text::write(report, presentation, out),
            Self::Csv => csv::write(&table::accesses(&report.rows), out),
        }
    }
}
