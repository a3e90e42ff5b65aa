//! What Racket's own functions do, read from the table in `signatures.txt`.

mod rule;

pub use rule::{Access, Combinator, Filling, Rounding, Rule, Sameness, Traversal};

use crate::types::{Atom, Author, Parser, Signature, Type};
use fencepost_expander::Symbol;
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, OnceLock};

/// One line of the table, which may stand for several names.
#[derive(Debug)]
pub struct Primitive {
    pub rule: Option<Rule>,
    /// Whether it may run code that the program gave to someone else, such as a printer.
    pub runs_code: bool,
    /// Whether it runs the handlers of an argument that is a chaperone or an impersonator.
    pub runs_handlers: bool,
    /// Whether the paper's checker knew more of it than its plain type.
    pub enriched: bool,
    /// Whether it takes its arguments to be fixnums without looking.
    pub unchecked: bool,
    pub filling: Option<Filling>,
    written_type: &'static str,
    ty: OnceLock<Type>,
}

struct Table {
    lines: Vec<Primitive>,
    by_name: FxHashMap<Symbol, usize>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table { lines: Vec::new(), by_name: FxHashMap::default() };
    for line in include_str!("signatures.txt").lines() {
        let Some((names, rest)) = line.split_once(" :: ").filter(|_| !line.starts_with(';')) else {
            continue;
        };
        let names = names.split_whitespace().map(|name| (Symbol::from(name), table.lines.len()));
        table.by_name.extend(names);
        table.lines.push(Primitive::read(rest));
    }
    table
});

impl Primitive {
    fn read(line: &'static str) -> Self {
        let (written_type, notes) = line.split_once(" | ").unwrap_or((line, ""));
        let (flags, rule): (Vec<&str>, Vec<&str>) =
            notes.split_whitespace().partition(|word| word.starts_with("#:"));
        Self {
            rule: Rule::read(&rule),
            runs_code: flags.contains(&"#:runs-code"),
            runs_handlers: flags.contains(&"#:runs-handlers"),
            enriched: flags.contains(&"#:paper"),
            unchecked: flags.contains(&"#:unchecked"),
            filling: flags.iter().find_map(|flag| Filling::flagged(flag)),
            written_type,
            ty: OnceLock::new(),
        }
    }

    pub fn named(name: Symbol) -> Option<&'static Self> {
        TABLE.by_name.get(&name).map(|&line| &TABLE.lines[line])
    }

    pub fn ty(&self) -> &Type {
        self.ty.get_or_init(|| {
            let syntax = fencepost_expander::read_type(self.written_type);
            let parsed = syntax.map(|syntax| Parser::new(Author::Library).parse(&syntax));
            parsed.unwrap_or_else(|| Type::unknown().clone())
        })
    }

    /// Whether, for some arguments, it runs code of the program's.
    pub fn may_call(&self) -> bool {
        let takes_function =
            |case: &Signature| case.argument_types().any(|ty| ty.as_function().is_some());
        let ty = if let Some(Atom::All(_, body)) = self.ty().as_atom() { body } else { self.ty() };
        self.runs_code
            || self.runs_handlers
            || self.rule.is_some_and(Rule::may_call)
            || ty.as_function().is_some_and(|cases| cases.iter().any(takes_function))
    }

    pub fn never_returns(&self) -> bool {
        self.ty().as_function().is_some_and(|cases| cases.iter().all(|it| it.result.is_nothing()))
    }

    pub fn access(&self) -> Option<Access> {
        match self.rule {
            Some(Rule::Access(access)) => Some(access),
            _ => None,
        }
    }
}

pub fn access_named(name: Symbol) -> Option<Access> {
    Primitive::named(name)?.access()
}

/// The canonical names of the primitives that get a row.
pub fn access_names() -> impl Iterator<Item = Symbol> {
    TABLE.by_name.keys().copied().filter(|&name| access_named(name).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries() -> impl Iterator<Item = &'static str> {
        let lines = include_str!("signatures.txt").lines();
        lines.filter(|line| !line.is_empty() && !line.starts_with(';'))
    }

    #[test]
    fn every_line_is_understood() {
        assert_eq!(entries().count(), TABLE.lines.len());
        for (line, primitive) in entries().zip(&TABLE.lines) {
            assert!(!primitive.ty().has_unknown(), "type of {line}");
            assert!(!format!("{:?}", primitive.ty()).contains("Unknown"), "formula of {line}");
            let notes = line.split_once(" | ").map_or("", |(_, notes)| notes);
            let names_rule = notes.split_whitespace().any(|word| !word.starts_with("#:"));
            assert_eq!(primitive.rule.is_some(), names_rule, "rule of {line}");
        }
    }

    #[test]
    fn no_name_has_two_lines() {
        let names = entries().filter_map(|line| line.split_once(" :: "));
        let count: usize = names.map(|(names, _)| names.split_whitespace().count()).sum();
        assert_eq!(count, TABLE.by_name.len());
    }
}
