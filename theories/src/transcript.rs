//! With `FENCEPOST_QUERY_LOG` set to a file, each search is appended to it as a comment with its
//! answer and an SMT-LIB script, for another solver to judge.

use std::fs::File;
use std::io::Write;
use std::sync::{LazyLock, Mutex, Once, PoisonError};

use crate::budget::Limited;
use crate::logic::{Logic, Prop};
use crate::search::Outcome;

static LOG: LazyLock<Option<Mutex<File>>> = LazyLock::new(|| {
    let path = std::env::var_os("FENCEPOST_QUERY_LOG")?;
    File::options().create(true).append(true).open(path).inspect_err(warn).ok().map(Mutex::new)
});

/// The log is no part of a check, so the check goes on without it.
fn warn(error: &std::io::Error) {
    static WARNED: Once = Once::new();
    WARNED.call_once(|| eprintln!("warning: cannot write to FENCEPOST_QUERY_LOG: {error}"));
}

/// `outcome` is that of a search for a model of all the conjuncts.
pub(crate) fn record(logic: &Logic, conjuncts: &[Prop], outcome: &Limited<Outcome>) {
    let Some(log) = &*LOG else { return };
    let answer = match outcome {
        Ok(Outcome::Refuted(_)) => "valid",
        Ok(Outcome::Satisfied(model)) if model.is_exact() => "invalid",
        _ => "unknown",
    };
    let entry = format!("; {answer}\n{}", logic.smtlib(conjuncts, Prop::FALSE));
    let mut file = log.lock().unwrap_or_else(PoisonError::into_inner);
    file.write_all(entry.as_bytes()).unwrap_or_else(|error| warn(&error));
}
