//! `fencepost expand`.

use super::destination::Destination;
use super::project::ProjectArguments;
use super::{Status, console};
use crate::Severity;
use crate::report::notices;
use crate::report::printable::printable_lines;
use crate::run::with_program;
use anyhow::{Result, bail};
use fencepost_expander::program::{ModuleId, Program};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A Racket file
    file: PathBuf,
    #[command(flatten)]
    project: ProjectArguments,
}

pub(super) fn run(Arguments { file, project }: Arguments) -> Result<Status> {
    if file.is_dir() {
        bail!("{} is a folder, and `expand` takes one file", file.display());
    }
    let (_, options) = project.load(std::slice::from_ref(&file))?;
    let expansion = with_program(&[file], &options, &|_| {}, |program| {
        (requested_modules(program), program.diagnostics.clone(), missing_imports(program))
    });
    let (text, diagnostics, missing) =
        expansion.unwrap_or_else(|failure| (String::new(), vec![failure], Vec::new()));

    diagnostics.iter().map(notices::diagnostic).chain(missing).for_each(|it| console::say(&it));
    Destination::StandardOutput.write(|out| out.write_all(printable_lines(&text).as_bytes()))?;
    let failed = text.is_empty() || diagnostics.iter().any(|it| it.severity == Severity::Error);
    Ok(if failed { Status::Failed } else { Status::Clean })
}

/// The file's module and its submodules.
fn requested_modules(program: &Program) -> String {
    (0..program.modules.len() as u32)
        .map(ModuleId)
        .filter(|&id| program.file(program.module(id).span).requested)
        .map(|id| fencepost_expander::print(program, id))
        .collect()
}

fn missing_imports(program: &Program) -> Vec<String> {
    (program.missing_imports.iter())
        .map(|import| format!("the import {} was not found", import.path))
        .map(|message| notices::labelled(Severity::Warning, &message))
        .collect()
}
