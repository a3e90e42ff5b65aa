//! With `FENCEPOST_QUERY_LOG` set to a file, each search is appended to it as a comment with its
//! answer and an SMT-LIB script, for another solver to judge.

use std::fs::File;
use std::io::Write;
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::budget::Limited;
use crate::logic::{Logic, Prop};
use crate::search::Outcome;

static LOG: LazyLock<Option<Mutex<File>>> = LazyLock::new(|| {
    let path = std::env::var_os("FENCEPOST_QUERY_LOG")?;
    let file = File::options().create(true).append(true).open(path);
    Some(Mutex::new(file.expect("FENCEPOST_QUERY_LOG names a file that can be written")))
});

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
    file.write_all(entry.as_bytes()).expect("the query log can be written");
}
