//! The `fencepost` binary, run as a user runs it.

mod check;
mod sandbox;
mod study;
