//! The command line: flags in, a report and an exit status out.

mod check;
mod console;
mod destination;
mod expand;
mod explain;
mod fix;
mod study;

use crate::report::notices;
use crate::{Options, Severity};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;

const AFTER_HELP: &str = "\
Examples:
  fencepost check src                    show each access that is not proved
  fencepost check src --output rows.csv  list every access
  fencepost explain src/grid.rkt:12      see why one access has its verdict
  fencepost fix src --harden             print a diff that checks what is not proved
  fencepost study                        reproduce the paper's case study

Exit status:
  0  no access is refuted
  1  an access is refuted
  2  bad usage, or a file could not be read";

/// A bounds checker for Racket
#[derive(Parser)]
#[command(name = "fencepost", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Classify every vector, string and byte-string access
    Check(check::Arguments),
    /// Show the facts that prove an access, or the one that is missing
    Explain(explain::Arguments),
    /// Add guards, declarations or checks, or remove needless checks
    Fix(fix::Arguments),
    /// Print the core program that the checker sees
    Expand(expand::Arguments),
    /// Reproduce the case study of "Occurrence Typing Modulo Theories"
    Study(study::Arguments),
}

/// Where imports are looked for.
#[derive(Args)]
struct ImportArguments {
    /// Also look for collections in this folder (repeatable)
    #[arg(long = "library-path", value_name = "DIR", value_parser = existing_folder)]
    library_paths: Vec<PathBuf>,
    /// Never read imports from an installed Racket
    #[arg(long)]
    no_installed_racket: bool,
}

impl ImportArguments {
    fn options(self) -> Options {
        let installed_racket = !self.no_installed_racket;
        Options { library_paths: self.library_paths, installed_racket, ..Options::default() }
    }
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
    let outcome = match Arguments::parse().command {
        Command::Check(arguments) => check::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Fix(arguments) => fix::run(arguments),
        Command::Expand(arguments) => expand::run(arguments),
        Command::Study(arguments) => study::run(arguments),
    };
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
