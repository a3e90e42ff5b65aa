//! The command line: flags in, a report and an exit status out.

mod check;
mod completions;
mod console;
mod destination;
mod expand;
mod explain;
mod fix;
mod gate;
mod help;
mod lsp;
mod project;
mod reasons;
mod study;

use crate::Severity;
use crate::isolation::contained;
use crate::report::notices;
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;

/// A bounds checker for Racket
#[derive(Parser)]
#[command(name = "fencepost", version, after_help = help::OVERVIEW)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// On standard error, report only errors and files that were skipped
    #[arg(long, short, global = true, display_order = 100)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Classify every vector, string and byte-string access
    #[command(after_help = help::CHECK)]
    Check(check::Arguments),
    /// Show the facts that prove an access, or the one that is missing
    #[command(after_help = help::EXPLAIN)]
    Explain(explain::Arguments),
    /// Add guards, declarations or checks, or remove needless checks
    #[command(after_help = help::FIX)]
    Fix(fix::Arguments),
    /// Serve an editor, by the Language Server Protocol
    #[command(after_help = help::LSP)]
    Lsp(lsp::Arguments),
    /// Print the core program that the checker sees
    #[command(after_help = help::EXPAND)]
    Expand(expand::Arguments),
    /// Reproduce the case study of "Occurrence Typing Modulo Theories"
    #[command(after_help = help::STUDY)]
    Study(study::Arguments),
    /// Describe a reason, with an example and its cure
    #[command(after_help = format!("{}\n\n{}", help::REASONS, crate::reason::manual::index()))]
    Reasons(reasons::Arguments),
    /// Print a script that completes fencepost's commands and flags in a shell
    #[command(after_help = help::COMPLETIONS)]
    Completions(completions::Arguments),
}

#[derive(Args)]
struct ThreadArguments {
    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Clean = 0,
    Denied = 1,
    Failed = 2,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Arguments { command, quiet } = Arguments::parse();
    if quiet {
        console::hush();
    }
    let run = || match command {
        Command::Check(arguments) => check::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Fix(arguments) => fix::run(arguments),
        Command::Lsp(arguments) => lsp::run(arguments),
        Command::Expand(arguments) => expand::run(arguments),
        Command::Study(arguments) => study::run(arguments),
        Command::Reasons(arguments) => reasons::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    };
    let outcome = contained(run)
        .unwrap_or_else(|| Err(anyhow::anyhow!("internal error, a bug in fencepost")));
    let status = outcome.unwrap_or_else(|error| {
        // An error's first line is the cause, and any other is a way out.
        let message = format!("{error:#}");
        let mut lines = message.lines();
        console::say(&notices::labelled(Severity::Error, lines.next().unwrap_or_default()));
        lines.for_each(|line| console::say(&notices::note(line)));
        Status::Failed
    });
    ExitCode::from(status as u8)
}

fn existing_folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}
