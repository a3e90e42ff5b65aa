//! Standard error: messages, and a progress bar when it is a terminal.

use crate::report::notices;
use crate::run::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

static HUSHED: AtomicBool = AtomicBool::new(false);

/// From now on, says only what went wrong.
pub(super) fn hush() {
    HUSHED.store(true, Ordering::Relaxed);
}

/// Unlike `eprintln!`, survives a closed stream, and drops colour where it is not wanted.
pub(super) fn say(line: &str) {
    if HUSHED.load(Ordering::Relaxed) && !notices::is_failure(line) {
        return;
    }
    let _ = anstream::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Draws nothing unless standard error is a terminal, and erases itself when dropped.
pub(super) struct Activity(ProgressBar);

impl Activity {
    pub fn start() -> Self {
        let hushed = HUSHED.load(Ordering::Relaxed);
        let bar = if hushed { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        let activity = Self(bar.with_finish(ProgressFinish::AndClear));
        activity.begin("");
        if !activity.0.is_hidden() {
            activity.0.enable_steady_tick(Duration::from_millis(100));
        }
        activity
    }

    /// Makes the bar ready for a run of the checker.
    pub fn begin(&self, prefix: &str) {
        self.0.set_prefix(prefix.to_owned());
        self.0.unset_length();
        self.0.set_position(0);
        self.describe("reading");
    }

    pub fn say(&self, line: &str) {
        self.0.suspend(|| say(line));
    }

    pub fn describe(&self, step: &str) {
        self.restyle("{spinner} {prefix}{wide_msg}");
        self.0.set_message(step.to_owned());
    }

    pub fn follow(&self, progress: Progress) {
        match progress {
            Progress::FileExpanded { files } => {
                if self.0.length().is_none() {
                    self.0.set_length(files as u64);
                    self.restyle("{spinner} {prefix}expanding {bar:30} {pos}/{len} files");
                }
                self.0.inc(1);
            }
            Progress::Expanded { modules } => {
                self.0.set_length(modules as u64);
                self.0.set_position(0);
                self.restyle("{spinner} {prefix}checking {bar:30} {pos}/{len} modules");
            }
            Progress::ModuleChecked => self.0.inc(1),
        }
    }

    fn restyle(&self, template: &str) {
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.0.set_style(style);
        }
    }
}
