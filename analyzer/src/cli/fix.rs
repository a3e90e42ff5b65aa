//! `fencepost fix`.

use super::console::{self, Activity};
use super::destination::Destination;
use super::project::ProjectArguments;
use super::{Status, ThreadArguments};
use crate::fix::{Kind, Plan, plan};
use crate::report::notices;
use crate::report::summary::counted;
use crate::{Options, Severity, Verdict};
use anyhow::{Result, anyhow, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Racket files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    kinds: KindArguments,
    /// Change the files, in place of printing a diff
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    threads: ThreadArguments,
    #[command(flatten)]
    project: ProjectArguments,
}

#[derive(clap::Args)]
struct KindArguments {
    /// Enforce each annotation, by `#:pre` or a test at the function's entry [the default]
    #[arg(long)]
    annotate: bool,
    /// State each annotation in a comment, which costs nothing at run time
    #[arg(long)]
    declare: bool,
    /// Make each `unsafe-` access that is not proved a checked one
    #[arg(long)]
    harden: bool,
    /// Make each checked access that cannot fail an `unsafe-` one
    #[arg(long)]
    optimize: bool,
}

impl KindArguments {
    fn chosen(&self) -> Vec<Kind> {
        let none = !(self.declare || self.harden || self.optimize);
        let flags = [
            (self.annotate || none, Kind::Annotate),
            (self.declare, Kind::Declare),
            (self.harden, Kind::Harden),
            (self.optimize, Kind::Optimize),
        ];
        flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).collect()
    }
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let (_, configured) = arguments.project.load(&arguments.paths)?;
    // A check is never removed on the strength of a setting: the project says only what to read.
    let Options { exclusions, library_paths, installed_racket, jobs, .. } = configured;
    let jobs = arguments.threads.jobs.map(usize::from).or(jobs);
    let options =
        Options { exclusions, library_paths, installed_racket, jobs, ..Options::default() };
    let activity = Activity::start();
    activity.describe("trying fixes");
    let plan = plan(&arguments.paths, &options, &arguments.kinds.chosen());
    drop(activity);
    let plan = plan.map_err(|failure| anyhow!(failure.message))?;
    notices::of_report(&plan.report).iter().for_each(|line| console::say(line));
    ensure!(!plan.report.checked.is_empty(), "no file could be checked");

    let mut failed = super::check::has_failed(&plan.report, &arguments.paths);
    if arguments.write {
        for change in &plan.changes {
            if let Err(error) = change.write() {
                let message = format!("{} is left as it was: {error:#}", change.path.display());
                console::say(&notices::labelled(Severity::Error, &message));
                failed = true;
            }
        }
    } else {
        let diffs = |out: &mut dyn std::io::Write| {
            plan.changes.iter().try_for_each(|it| it.write_diff(out))
        };
        Destination::StandardOutput.write(diffs)?;
    }
    summarise(&plan, arguments.write);
    Ok(if failed { Status::Failed } else { Status::Clean })
}

fn summarise(plan: &Plan, written: bool) {
    let rows = || plan.report.rows.iter();
    let annotatable = rows().filter(|row| row.verdict == Verdict::NeedsAnnotation).count();
    let may_declare = annotatable > 0
        && plan.made.iter().any(|it| it.0 == Kind::Annotate)
        && plan.made.iter().all(|it| it.0 != Kind::Declare);
    let annotatable = format!("; rows that still need an annotation: {annotatable}");
    let unchecked = rows().filter(|row| row.is_unsafe_unproved()).count();
    for &(kind, count) in &plan.made {
        console::say(&match kind {
            Kind::Annotate => format!("functions annotated: {count}{annotatable}"),
            Kind::Declare => format!("declarations: {count}{annotatable}"),
            Kind::Harden => {
                format!("checks added: {count}; unproved `unsafe-` accesses left: {unchecked}")
            }
            Kind::Optimize => format!("checks removed: {count}"),
        });
    }
    if may_declare {
        console::say(&notices::note(
            "--declare can state those that no test at the entry would serve",
        ));
    }
    if !written && !plan.changes.is_empty() {
        let files = counted(plan.changes.len(), "file", "files");
        console::say(&notices::note(&format!("--write would change {files}")));
    }
}
