//! Rows as people and programs read them. Nothing here opens a file or knows of a terminal's state.

pub(crate) mod csv;
pub(crate) mod explanation;
mod github;
mod html;
pub(crate) mod json;
pub(crate) mod notices;
pub(crate) mod printable;
pub(crate) mod remarks;
mod sarif;
pub(crate) mod summary;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod workbook;
mod xlsx;

use crate::evidence::Evidence;
use crate::paths::resolved;
use crate::policy::Review;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Source snippets, then a summary
    #[default]
    Text,
    /// One row for each access
    Csv,
    /// Rows, totals and messages, for programs
    Json,
    /// A workbook: a summary with a chart, the files and the accesses
    Xlsx,
    /// One page that works offline, with the source and an explanation of each access
    Html,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for a GitHub Actions log
    Github,
}

/// The choices that only some formats have.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Presentation<'a> {
    /// What was asked for, which gives a document its title.
    pub paths: &'a [PathBuf],
    pub show_proved: bool,
    pub colour: bool,
    pub bom: bool,
}

impl Format {
    /// The format that a file's extension asks for.
    pub fn of_file(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        Some(match name.rsplit_once('.')? {
            (_, "txt") => Self::Text,
            (_, "csv") => Self::Csv,
            (_, "sarif") => Self::Sarif,
            (stem, "json") if stem.ends_with(".sarif") => Self::Sarif,
            (_, "json") => Self::Json,
            (_, "xlsx") => Self::Xlsx,
            (_, "html" | "htm") => Self::Html,
            _ => return None,
        })
    }

    pub fn write(
        self,
        review: Review<'_>,
        evidence: &Evidence,
        presentation: Presentation<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self {
            Self::Text => text::write(review, presentation, out),
            Self::Csv => {
                if presentation.bom {
                    out.write_all(BYTE_ORDER_MARK.as_bytes())?;
                }
                let listed = review.rows().filter(|it| review.lists(it.1));
                csv::write(&table::accesses(listed.map(|it| it.0)), out)
            }
            Self::Json => json::write(review, out),
            Self::Xlsx => out
                .write_all(&xlsx::render(review, &presentation.title()).map_err(io::Error::other)?),
            Self::Html => html::write(review, evidence, &presentation.title(), out),
            Self::Sarif => sarif::write(review, &evidence.fixes, out),
            Self::Github => github::write(review, out),
        }
    }
}

impl Presentation<'_> {
    /// The last step of each of the first few paths, so that `.` has a name too.
    fn title(&self) -> String {
        const MOST_NAMES: usize = 3;
        let name = |path: &PathBuf| {
            let path = resolved(path);
            printable::printable_path(path.file_name().map_or(&path, Path::new))
        };
        let names: Vec<String> = self.paths.iter().take(MOST_NAMES).map(name).collect();
        match self.paths.len() - names.len() {
            0 => names.join(", "),
            more => format!("{} and {more} more", names.join(", ")),
        }
    }
}
