//! The `fencepost` binary, run as a user runs it.

mod allow;
mod baseline;
mod check;
mod configuration;
mod deny;
mod explain;
mod fix;
mod formats;
mod help;
mod limits;
mod manual;
mod sandbox;
mod saved_files;
mod study;
