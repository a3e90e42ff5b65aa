//! `fencepost explain`.

use super::destination::Destination;
use super::project::ProjectArguments;
use super::{Status, console};
use crate::explain::{Query, explain};
use crate::report::{explanation, notices};
use crate::{Report, Severity};
use anyhow::{Result, anyhow, bail, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The access: every one on the line, or the one at the column
    #[arg(value_name = "FILE:LINE[:COLUMN]", value_parser = place)]
    place: Place,
    /// More files and folders to check with it, such as those that use its macros
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the obligation for an SMT solver, which answers `unsat` if the access is proved
    #[arg(long)]
    smtlib: bool,
    /// Assume that the paths given hold every caller of their exported functions
    #[arg(long)]
    whole_program: bool,
    #[command(flatten)]
    project: ProjectArguments,
}

#[derive(Clone)]
struct Place {
    file: PathBuf,
    line: u32,
    column: Option<u32>,
}

fn place(text: &str) -> Result<Place, &'static str> {
    fn numbered(text: &str) -> Option<(&str, u32)> {
        let (rest, number) = text.rsplit_once(':')?;
        Some((rest, number.parse().ok()?))
    }
    let (rest, last) = numbered(text).ok_or("expected FILE:LINE or FILE:LINE:COLUMN")?;
    Ok(match numbered(rest) {
        Some((file, line)) => Place { file: file.into(), line, column: Some(last) },
        None => Place { file: rest.into(), line: last, column: None },
    })
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let Place { file, line, column } = &arguments.place;
    ensure!(!file.is_dir(), "{} is a folder; name one file", file.display());
    let mut paths: Vec<PathBuf> = std::iter::once(file.clone()).chain(arguments.paths).collect();
    let (configuration, mut options) = arguments.project.load(&paths)?;
    // The verdict must be the one that `check` gives, so the project's callers are read too.
    if let Some(folder) = configuration.whole_program_folder().filter(|_| !options.whole_program) {
        paths.push(folder.to_owned());
        options.whole_program = true;
    }
    options.whole_program |= arguments.whole_program;
    let query = Query { file, line: *line, column: *column };
    let (explanations, report) =
        explain(&query, &paths, &options).map_err(|failure| anyhow!(failure.message))?;
    notices::of_report(&report).iter().for_each(|line| console::say(line));
    if report.diagnostics.iter().any(|it| it.severity != Severity::Warning && it.path == *file) {
        return Ok(Status::Failed);
    }
    if explanations.is_empty() {
        bail!("there is no access at that place of {}{}", file.display(), nearest(&query, &report));
    }
    let destination = Destination::StandardOutput;
    if arguments.smtlib {
        let has_obligation = explanations.iter().any(|it| !it.cases.is_empty());
        ensure!(has_obligation, "this row has no bounds to prove\nleave out --smtlib to see why");
        destination.write(|out| explanation::write_smtlib(&explanations, out))?;
    } else {
        let colour = destination.wants_colour();
        destination.write(|out| {
            explanations.iter().try_for_each(|it| explanation::write(it, colour, out))
        })?;
    }
    Ok(Status::Clean)
}

fn nearest(query: &Query<'_>, report: &Report) -> String {
    let rows = report.rows.iter().filter(|row| row.file == query.file);
    let row = rows.min_by_key(|row| row.line.abs_diff(query.line));
    row.map(|row| format!("\nthe nearest is at {}:{}:{}", row.file.display(), row.line, row.column))
        .unwrap_or_default()
}
