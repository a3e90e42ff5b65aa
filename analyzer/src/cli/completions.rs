//! `fencepost completions`.

use super::Status;
use super::destination::Destination;
use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell
    shell: Shell,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    // The generator panics if a write fails, as it would into a closed pipe.
    let mut script = Vec::new();
    let mut command = super::Arguments::command();
    clap_complete::generate(arguments.shell, &mut command, "fencepost", &mut script);
    Destination::StandardOutput.write(|out| out.write_all(&script))?;
    Ok(Status::Clean)
}
