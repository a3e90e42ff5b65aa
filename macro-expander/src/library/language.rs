//! The `#lang`s of Racket's distribution that read S-expressions.
//!
//! A line of `languages.txt` is the name after `#lang`, its module language, and its dialect.

const LANGUAGES: &str = include_str!("languages.txt");

/// How a language's reader differs from Racket's default one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// `#{x : T}` is an annotation, not a vector.
    pub type_annotations: bool,
    pub at_expressions: bool,
    pub fold_case: bool,
    /// `2.0` is the integer 2, as in the teaching languages.
    pub exact_decimals: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LibraryLanguage {
    /// The collection path of the module's initial import.
    pub module: &'static str,
    pub dialect: Dialect,
}

pub fn language(name: &str) -> Option<LibraryLanguage> {
    let line = LANGUAGES.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))?;
    let has = |variation| line.split(' ').skip(1).any(|word| word == variation);
    let dialect = Dialect {
        type_annotations: has("typed"),
        at_expressions: has("at"),
        fold_case: has("fold-case"),
        exact_decimals: has("exact-decimals"),
    };
    Some(LibraryLanguage { module: line.split(' ').next()?, dialect })
}
