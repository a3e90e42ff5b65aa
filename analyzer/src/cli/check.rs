//! `fencepost check`.

use super::console::{self, Activity};
use super::destination::Destination;
use super::gate::{Gate, GateArguments};
use super::project::{ProjectArguments, switch};
use super::{Status, ThreadArguments};
use crate::configuration::Configuration;
use crate::evidence::{self, Evidence};
use crate::paths::resolved;
use crate::policy::Review;
use crate::report::{Format, Presentation, notices, summary};
use crate::run::check_with_progress;
use crate::{Check, Options, Profile, Report, Severity};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Racket files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    threads: ThreadArguments,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    analysis: AnalysisArguments,
    #[command(flatten)]
    gate: GateArguments,
    #[command(flatten)]
    project: ProjectArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Report")]
struct OutputArguments {
    /// The report's format [default: by the extension of --output, or else text]
    #[arg(long, short)]
    format: Option<Format>,
    /// Write the report to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// In text, show the proved accesses too
    #[arg(long, overrides_with = "no_show_proved")]
    show_proved: bool,
    #[arg(long, hide = true)]
    no_show_proved: bool,
    /// Start CSV with the byte-order mark that Excel needs to read it as UTF-8
    #[arg(long, overrides_with = "no_bom")]
    bom: bool,
    #[arg(long, hide = true)]
    no_bom: bool,
    /// In SARIF, leave out the fixes, which take several more runs to verify
    #[arg(long)]
    no_fixes: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Analysis")]
struct AnalysisArguments {
    /// The checker's feature set [default: full]
    #[arg(long)]
    profile: Option<Profile>,
    /// What to check, separated by commas [default: bounds]
    #[arg(long, value_delimiter = ',')]
    checks: Option<Vec<Check>>,
    /// Also report the accesses that `match` patterns and sequences generate
    #[arg(long, overrides_with = "no_generated")]
    generated: bool,
    #[arg(long, hide = true)]
    no_generated: bool,
    /// Assume that the paths given hold every caller of their exported functions
    #[arg(long, overrides_with = "no_whole_program")]
    whole_program: bool,
    #[arg(long, hide = true)]
    no_whole_program: bool,
}

impl AnalysisArguments {
    fn over(self, configured: Options) -> Options {
        Options {
            profile: self.profile.unwrap_or(configured.profile),
            checks: self.checks.unwrap_or(configured.checks),
            generated: switch(self.generated, self.no_generated, configured.generated),
            whole_program: switch(
                self.whole_program,
                self.no_whole_program,
                configured.whole_program,
            ),
            ..configured
        }
    }
}

impl OutputArguments {
    /// Fails now, before any work is done, if the report could not be delivered.
    fn open(&self, configuration: &Configuration, gate: &Gate) -> Result<(Destination, Format)> {
        let path = self.output.as_deref();
        let destination = Destination::open(path)?;
        let asked = self.format.or_else(|| Format::of_file(path?));
        let format = asked.or(configuration.format).unwrap_or_default();
        if let (None, Some(extension)) = (asked, path.and_then(Path::extension)) {
            let message = format!(
                "no format has the extension .{}; those are txt, csv, json, xlsx, html and sarif",
                extension.display()
            );
            console::say(&notices::labelled(Severity::Warning, &message));
        }
        for input in [configuration.file.as_deref(), gate.baseline_file()].into_iter().flatten() {
            ensure!(
                path.is_none_or(|path| resolved(path) != resolved(input)),
                "the report would replace {}, which this run reads",
                input.display()
            );
        }
        ensure!(!self.bom || format == Format::Csv, "--bom is only for CSV");
        ensure!(
            format != Format::Xlsx || !destination.is_terminal(),
            "a workbook cannot be shown in a terminal\nname a file, as in --output report.xlsx"
        );
        Ok((destination, format))
    }
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let Arguments { paths, threads, output, analysis, gate, project } = arguments;
    let (configuration, options) = project.load(&paths)?;
    if configuration.whole_program_folder().is_some() && !options.whole_program {
        let message = "the setting `whole-program` is not used: the paths leave out some files";
        console::say(&notices::note(message));
    }
    let mut options = analysis.over(options);
    options.jobs = threads.jobs.map(usize::from).or(options.jobs);
    let mut gate = gate.open(&configuration)?;
    let (destination, format) = output.open(&configuration, &gate)?;

    let (report, mut evidence) = analyse(&paths, &options, format);
    notices::of_report(&report).iter().for_each(|line| console::say(line));
    let failed = has_failed(&report, &paths) || report.checked.is_empty();
    let comparison = gate.compare(&report, failed);
    let review = Review { report: &report, policy: &gate.policy, baseline: comparison.as_ref() };
    if format == Format::Sarif && !output.no_fixes {
        let activity = Activity::start();
        activity.describe("trying fixes");
        evidence.fixes = evidence::fixes(&paths, &options, &review.open().collect::<Vec<_>>());
    }

    let to_standard_output = matches!(destination, Destination::StandardOutput);
    // An empty report must not replace a good one.
    if to_standard_output || !report.checked.is_empty() {
        let presentation = Presentation {
            paths: &paths,
            show_proved: switch(
                output.show_proved,
                output.no_show_proved,
                configuration.show_proved,
            ),
            bom: switch(output.bom, output.no_bom, configuration.bom),
            colour: destination.wants_colour(),
        };
        destination.write(|out| format.write(review, &evidence, presentation, out))?;
    }
    if !(to_standard_output && format == Format::Text) {
        summary::closing_lines(review).iter().for_each(|line| console::say(line));
    }
    gate.close(review, failed)
}

fn analyse(paths: &[PathBuf], options: &Options, format: Format) -> (Report, Evidence) {
    let activity = Activity::start();
    let progress = |step| activity.follow(step);
    match format {
        Format::Html => evidence::check_and_explain(paths, options, &progress),
        _ => (check_with_progress(paths, options, &progress), Evidence::default()),
    }
}

/// Whether something that was asked for could not be checked.
pub(super) fn has_failed(report: &Report, paths: &[PathBuf]) -> bool {
    // A folder may hold files in other languages, but a file asked for by name must be checked.
    report.skipped.iter().any(|file| paths.contains(file))
        || report.diagnostics.iter().any(|it| it.severity == Severity::Error)
}
