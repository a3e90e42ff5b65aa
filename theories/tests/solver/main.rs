//! The solver, through its public interface.

mod enumeration;
mod examples;
mod maps;
mod problem;
mod scale;
mod series;
mod syntax;
mod z3;
