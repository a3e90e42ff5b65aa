//! Writes a core program as readable S-expressions.

use crate::program::{ModuleId, Program};

pub fn print(program: &Program, module: ModuleId) -> String {
    format!("(module {})\n", program.module(module).name)
}
