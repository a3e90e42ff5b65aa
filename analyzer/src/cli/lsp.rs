//! `fencepost lsp`.

use super::Status;
use anyhow::{Context, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Accepted because some editors pass it; standard input and output are always used
    #[arg(long)]
    stdio: bool,
}

pub(super) fn run(_: Arguments) -> Result<Status> {
    let was_shut_down = crate::lsp::serve().context("cannot write to the editor")?;
    // The protocol asks for status 1 if the client leaves without a `shutdown`.
    Ok(if was_shut_down { Status::Clean } else { Status::Denied })
}
