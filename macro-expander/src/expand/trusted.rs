//! What the library macros that are not expanded may define, according to their documentation.

use super::core_form::plain_name;
use crate::Symbol;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// Under a heading `[N]`, macros that define at most the names in their first N operands.
const TRUSTED: &str = include_str!("trusted.txt");

#[derive(Clone, Copy)]
pub enum Defines {
    Nothing,
    /// At most the names in this many leading operands.
    Operands(usize),
    Anything,
}

pub fn defines(canonical: Symbol) -> Defines {
    static TABLE: LazyLock<FxHashMap<&str, Defines>> = LazyLock::new(parse);
    TABLE.get(plain_name(canonical)).copied().unwrap_or(Defines::Anything)
}

fn parse() -> FxHashMap<&'static str, Defines> {
    let mut table = FxHashMap::default();
    let mut defines = Defines::Anything;
    for word in TRUSTED.split_whitespace() {
        match word.strip_prefix('[').and_then(|it| it.strip_suffix(']')?.parse().ok()) {
            Some(0) => defines = Defines::Nothing,
            Some(count) => defines = Defines::Operands(count),
            None => _ = table.insert(word, defines),
        }
    }
    table
}
