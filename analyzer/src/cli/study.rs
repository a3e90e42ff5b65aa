//! `fencepost study`.

use super::console::{self, Activity};
use super::destination::Destination;
use super::{Status, ThreadArguments, existing_folder};
use crate::Severity;
use crate::report::printable::printable;
use crate::report::{notices, summary};
use crate::study::{
    self, Event, Labels, Manifest, Measurement, Results, ResultsFolder, Selection, headline,
};
use anyhow::{Result, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Study the corpora of this manifest [default: the paper's math, plot and pict3d]
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,
    /// Study only this corpus (repeatable)
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Use a local copy of a corpus; NAME-annotated is its annotated revision (repeatable)
    #[arg(long = "corpus", value_name = "NAME=DIR", value_parser = local_copy)]
    local_copies: Vec<(String, PathBuf)>,
    /// Study the packages of an installed Racket, in place of the pinned commits
    #[arg(long)]
    installed: bool,
    /// Compare with the labels in this CSV file, site by site
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    /// Write the tables and the figure in this folder
    #[arg(long, short, value_name = "DIR", default_value = "results")]
    output: PathBuf,
    #[command(flatten)]
    threads: ThreadArguments,
}

fn local_copy(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (name, folder) = text.split_once('=').ok_or("expected NAME=DIR")?;
    Ok((name.to_owned(), existing_folder(folder)?))
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let Arguments { manifest, only, local_copies, installed, labels, output, threads } = arguments;
    let manifest = manifest.as_deref().map_or_else(Manifest::built_in, Manifest::read)?;
    let labels = labels.as_deref().map(Labels::read).transpose()?;
    let folder = ResultsFolder::open(&output)?;

    let activity = Activity::start();
    let selection = Selection { only, local_copies, installed };
    let subjects = study::gather(&manifest, &selection, &|event| match event {
        Event::Notice(message) => activity.say(&notices::note(message)),
        Event::Progress(step) => activity.describe(&printable(step)),
    })?;
    let mut measurements = Vec::new();
    for subject in subjects {
        let name = subject.name();
        let measurement = Measurement::take(
            subject,
            threads.jobs.map(usize::from),
            |profile| activity.begin(&format!("{name}, {} profile: ", profile.name())),
            &|step| activity.follow(step),
        );
        let report = &measurement.full;
        let errors = report.diagnostics.iter().filter(|it| it.severity == Severity::Error);
        errors.for_each(|error| activity.say(&notices::diagnostic(error)));
        ensure!(!report.checked.is_empty(), "no file of {name} could be checked");
        activity.say(&format!("{name}: {}", summary::totals(report)));
        measurements.push(measurement);
    }
    drop(activity);

    folder.replace(&Results::of(&measurements, labels.as_ref())?)?;
    let headlines = headline::headlines(&measurements);
    Destination::StandardOutput.write(|out| {
        headline::write(&headlines, out).and_then(|()| study::declared::write(&measurements, out))
    })?;
    console::say(&notices::note(&format!("the tables and the figure are in {}", output.display())));
    let all_read = measurements.iter().all(|measurement| measurement.full.unreadable.is_empty());
    Ok(if all_read { Status::Clean } else { Status::Failed })
}
