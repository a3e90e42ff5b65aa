//! `fencepost reasons`.

use super::Status;
use super::destination::Destination;
use crate::Reason;
use crate::reason::manual;
use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The reason [default: all of them]
    #[arg(value_name = "NAME", value_parser = names(), hide_possible_values = true)]
    reason: Option<Reason>,
}

fn names() -> impl TypedValueParser<Value = Reason> {
    PossibleValuesParser::new(Reason::ALL.iter().map(|it| it.name())).try_map(|name| name.parse())
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let text = arguments.reason.map_or_else(manual::page, manual::section);
    Destination::StandardOutput.write(|out| out.write_all(text.as_bytes()))?;
    Ok(Status::Clean)
}
