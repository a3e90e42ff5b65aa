//! The solver, through its public interface.

mod enumeration;
mod examples;
mod problem;
mod scale;
mod syntax;
mod z3;
