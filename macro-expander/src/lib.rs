//! Reads Racket source and expands it to a small core language with resolved bindings.
//! Knows nothing of bounds or solvers.

mod binding;
mod context;
mod derived;
mod expand;
mod layout;
mod library;
mod memo;
mod modules;
mod print;
pub mod program;
mod quasi;
mod read_type;
mod reader;
mod resolve;
mod scope;
mod source;
mod symbol;
mod syntax;
mod transformer;

pub use layout::{Form, Layout, layout};
pub use modules::{Options, Progress, Workspace, expand};
pub use print::print;
pub use read_type::read_type;
pub use reader::list_data;
pub use resolve::{Resolver, discover};
pub use source::{Diagnostic, FileId, Position, Severity, SourceFile, Span};
pub use symbol::Symbol;
