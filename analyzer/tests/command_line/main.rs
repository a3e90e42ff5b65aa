//! The `fencepost` binary, run as a user runs it.

mod check;
mod explain;
mod fix;
mod help;
mod manual;
mod sandbox;
mod study;
