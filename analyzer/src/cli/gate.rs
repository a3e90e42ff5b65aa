//! The flags that decide whether `check` passes, and the baseline file that they name.

use super::destination::Destination;
use super::{Status, console};
use crate::configuration::Configuration;
use crate::paths::shortened;
use crate::policy::baseline::{Baseline, Comparison};
use crate::policy::{self, Denial, Policy, Review};
use crate::report::notices;
use crate::report::summary::counted;
use crate::{Report, Severity};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Passing and failing")]
pub(super) struct GateArguments {
    /// Exit 1 for these as well as for bugs, separated by commas
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    deny: Option<Vec<Denial>>,
    /// Exit 1 if less than this share of the accesses is proved
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    fail_under: Option<f64>,
    /// Report only what is worse than in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Write the baseline, accepting every access that is not proved today
    #[arg(long)]
    update_baseline: bool,
    /// Report everything, whatever baseline fencepost.toml names
    #[arg(long, conflicts_with_all = ["baseline", "update_baseline"])]
    no_baseline: bool,
}

pub(super) struct Gate {
    pub policy: Policy,
    baseline: Option<(PathBuf, Baseline)>,
    /// Where the baseline goes, if it is being updated.
    update: Option<Destination>,
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    policy::percentage(text.strip_suffix('%').unwrap_or(text).parse().unwrap_or(f64::NAN))
}

impl GateArguments {
    /// Fails now, before any work is done, if the baseline cannot be read or could not be written.
    pub fn open(self, configuration: &Configuration) -> Result<Gate> {
        let policy = Policy {
            deny: self.deny.unwrap_or_else(|| configuration.deny.clone()),
            fail_under: self.fail_under.or(configuration.fail_under),
        };
        let configured = configuration.baseline.as_deref().filter(|_| !self.no_baseline);
        let file = self.baseline.or_else(|| configured.map(|it| shortened(it).to_owned()));
        let mut update = None;
        if self.update_baseline {
            let way_out = "name one with --baseline FILE, or with `baseline` in fencepost.toml";
            let file =
                file.as_deref().context(format!("there is no baseline to update\n{way_out}"))?;
            ensure!(file != "-", "a baseline must be a file");
            update = Some(Destination::open(Some(file))?);
        } else if let Some(file) = &file {
            let way_out = "--update-baseline writes it";
            ensure!(file.exists(), "the baseline {} does not exist\n{way_out}", file.display());
        }
        let baseline = file.as_deref().map(Baseline::read_or_empty).transpose()?;
        Ok(Gate { policy, baseline: file.zip(baseline), update })
    }
}

impl Gate {
    pub fn baseline_file(&self) -> Option<&Path> {
        self.baseline.as_ref().map(|it| it.0.as_path())
    }

    /// With the baseline as it will be if the run ends well.
    pub fn compare(&mut self, report: &Report, failed: bool) -> Option<Comparison> {
        let (_, baseline) = self.baseline.as_mut()?;
        if self.update.is_some() && !failed {
            baseline.update(report);
        }
        Some(baseline.compare(report))
    }

    /// Saves the baseline, and says why the run does not pass.
    pub fn close(&self, review: Review<'_>, failed: bool) -> Result<Status> {
        let object = |message: &str| console::say(&notices::labelled(Severity::Error, message));
        if let (Some((file, baseline)), Some(destination)) = (&self.baseline, &self.update) {
            if failed {
                object(&format!("the baseline {} is not updated", file.display()));
            } else {
                destination.write(|out| baseline.write(out))?;
                console::say(&notices::note(&format!("wrote the baseline {}", file.display())));
            }
        } else if let Some(Comparison { spare: spare @ 1.., .. }) = review.baseline {
            let entries =
                counted(*spare, "entry of the baseline is", "entries of the baseline are");
            let message = format!("{entries} no longer matched; --update-baseline prunes it");
            console::say(&notices::note(&message));
        }
        ensure!(!review.report.checked.is_empty(), "no file could be checked");
        review.objections().iter().for_each(|objection| object(objection));
        Ok(match (failed, review.passes()) {
            (true, _) => Status::Failed,
            (false, false) => Status::Denied,
            (false, true) => Status::Clean,
        })
    }
}
