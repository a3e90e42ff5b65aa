//! `fencepost check`.

use super::console::{self, Activity};
use super::destination::Destination;
use super::{ImportArguments, Status, ThreadArguments};
use crate::report::{Format, Presentation, notices, summary};
use crate::run::check_with_progress;
use crate::{Check, Options, Profile, Report, Severity, Verdict};
use anyhow::{Result, bail};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Racket files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The report's format [default: by the extension of --output, or else text]
    #[arg(long, short)]
    format: Option<Format>,
    /// Write the report to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// In text, show the proved accesses too
    #[arg(long)]
    show_proved: bool,
    /// The checker's feature set
    #[arg(long, default_value = "full")]
    profile: Profile,
    /// What to check, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "bounds")]
    checks: Vec<Check>,
    /// Also report the accesses that `match` patterns and sequences generate
    #[arg(long)]
    generated: bool,
    /// Assume that the paths given hold every caller of their exported functions
    #[arg(long)]
    whole_program: bool,
    #[command(flatten)]
    imports: ImportArguments,
    #[command(flatten)]
    threads: ThreadArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let output = arguments.output.as_deref();
    let destination = Destination::open(output)?;
    let format = arguments.format.or_else(|| Format::of_file(output?)).unwrap_or_default();
    let options = Options {
        profile: arguments.profile,
        checks: arguments.checks,
        generated: arguments.generated,
        whole_program: arguments.whole_program,
        jobs: arguments.threads.jobs.map(usize::from),
        ..arguments.imports.options()
    };

    let activity = Activity::start();
    let report = check_with_progress(&arguments.paths, &options, &|step| activity.follow(step));
    drop(activity);

    notices::of_report(&report).iter().for_each(|line| console::say(line));
    let to_standard_output = matches!(destination, Destination::StandardOutput);
    // An empty report must not replace a good one.
    if to_standard_output || !report.checked.is_empty() {
        let presentation =
            Presentation { show_proved: arguments.show_proved, colour: destination.wants_colour() };
        destination.write(|out| format.write(&report, presentation, out))?;
    }
    if !(to_standard_output && format == Format::Text) {
        console::say(&summary::totals(&report));
    }
    if report.checked.is_empty() {
        bail!("no file could be checked");
    }
    Ok(status(&report, &arguments.paths))
}

pub(super) fn status(report: &Report, paths: &[PathBuf]) -> Status {
    // A folder may hold files in other languages, but a file asked for by name must be checked.
    let named_file_skipped = report.skipped.iter().any(|file| paths.contains(file));
    if named_file_skipped || report.diagnostics.iter().any(|it| it.severity == Severity::Error) {
        Status::Failed
    } else if report.rows.iter().any(|row| row.verdict == Verdict::Refuted) {
        Status::Denied
    } else {
        Status::Clean
    }
}
