//! Containing an internal error, so that it costs as little of a run as it can.

use crate::{Diagnostic, Report, Severity};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

/// `None` if the work panics. Whatever it was changing may then be left half changed.
pub(crate) fn contained<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// After an error that nothing nearer has contained, finds the files that cause it: checks ever
/// smaller parts of `files`, until each part has a report or is one file.
pub(crate) fn check_apart(files: &[PathBuf], check: &dyn Fn(&[PathBuf]) -> Report) -> Report {
    if let Some(report) = contained(|| check(files)) {
        return report;
    }
    if let [_, _, ..] = files {
        let (first, second) = files.split_at(files.len() / 2);
        return joined(check_apart(first, check), check_apart(second, check));
    }
    let blame = |path: &PathBuf| Diagnostic {
        path: path.clone(),
        position: None,
        severity: Severity::Error,
        message: "internal error, a bug in fencepost and not in this file".into(),
    };
    let diagnostics = files.iter().map(blame).collect();
    Report { diagnostics, unreadable: files.to_vec(), ..Report::default() }
}

fn joined(mut report: Report, other: Report) -> Report {
    fn join<T: Ord>(items: &mut Vec<T>, more: Vec<T>) {
        items.extend(more);
        items.sort();
        items.dedup();
    }
    join(&mut report.diagnostics, other.diagnostics);
    join(&mut report.checked, other.checked);
    join(&mut report.skipped, other.skipped);
    join(&mut report.unreadable, other.unreadable);
    join(&mut report.missing_imports, other.missing_imports);
    report.suggestions.extend(other.suggestions);
    report.installed_racket = report.installed_racket.or(other.installed_racket);
    report.idle_allowances += other.idle_allowances;
    // A file that both parts include keeps the worse of each two rows.
    report.rows.extend(other.rows);
    report.rows.sort_by(|a, b| a.sort_key().cmp(&b.sort_key()).then(b.verdict.cmp(&a.verdict)));
    report.rows.dedup_by(|a, b| a.sort_key() == b.sort_key());
    report
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_file_at_fault_loses_its_rows() {
        let folder = tempfile::tempdir().unwrap();
        let files = ["a", "b", "c", "d", "e"].map(|name| folder.path().join(name));
        for file in &files {
            std::fs::write(file, "#lang racket/base\n(vector-ref (vector 1) 0)").unwrap();
        }
        let report = check_apart(&files, &|part| {
            assert!(!part.contains(&files[3]), "a planted fault");
            crate::check(part, &crate::Options::default())
        });
        let with_rows: Vec<_> = report.rows.iter().map(|row| &row.file).collect();
        assert_eq!(with_rows, [0, 1, 2, 4].map(|index| &files[index]));
        let [Diagnostic { path, message, .. }] = &report.diagnostics[..] else { panic!() };
        assert!(*path == files[3] && message.contains("a bug in fencepost"));
    }
}
