//! Users' macros. A use expands exactly as it does in Racket, or fails: nothing is guessed.

mod budget;
mod defining_forms;
mod fragments;
mod holes;
mod hygiene;
mod interpreter;
mod pattern;
mod repetition;
mod rules;
mod template;
mod vocabulary;

pub use defining_forms::{Rewriter, lookup};
pub use holes::Template;
pub use vocabulary::Vocabulary;

use crate::context::{Context, Failure, Meaning, Phase};
use crate::syntax::Syntax;
use crate::{FileId, Symbol};
use budget::Fuel;
use hygiene::Hygiene;
use rules::Rules;
use std::sync::OnceLock;

/// The value of a `define-syntax`, or of a variable of compile-time code. Nothing is computed
/// until it is needed, since most macros are never used.
pub struct Transformer {
    source: Syntax,
    /// The file that defines it.
    pub home: FileId,
    /// Which of the values of `source` it is.
    index: usize,
    count: usize,
    rules: OnceLock<Option<Rules>>,
    kind: OnceLock<Kind>,
    hygiene: OnceLock<Hygiene>,
}

#[derive(Clone)]
pub enum Kind {
    Macro,
    /// A macro that is also handed each `set!` of its name.
    SetTransformer,
    Rename(Syntax),
    Sequence,
    MatchExpander,
    /// Not callable: a syntax class, or data for other macros.
    Other,
    /// Its right-hand side cannot be evaluated.
    Unknown,
}

/// Where a macro's name was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Expression,
    /// The form is `[(id ...) (name operand ...)]`. The result is `#f` if the macro declines.
    SequenceClause,
    MatchPattern,
}

impl Transformer {
    pub fn new(source: Syntax, home: FileId) -> Self {
        Self::of_values(source, home, 0, 1)
    }

    /// The `index`th of the `count` values of `source`.
    pub fn of_values(source: Syntax, home: FileId, index: usize, count: usize) -> Self {
        let (rules, kind, hygiene) = Default::default();
        Self { source, home, index, count, rules, kind, hygiene }
    }

    pub fn source(&self) -> &Syntax {
        &self.source
    }

    pub fn kind(&self, cx: &mut dyn Context) -> Kind {
        match self.rules(cx) {
            Some(rules) if rules.handles_assignment => Kind::SetTransformer,
            Some(_) => Kind::Macro,
            None => cached(&self.kind, || interpreter::kind(cx, self)).clone(),
        }
    }

    /// Expands one use. The caller flips the macro's scope before and after.
    pub fn apply(
        &self,
        cx: &mut dyn Context,
        usage: Usage,
        form: &Syntax,
    ) -> Result<Syntax, Failure> {
        let mut fuel = Fuel::full();
        let result = match self.rules(cx) {
            Some(rules) if usage == Usage::Expression => rules.apply(cx, form, &mut fuel),
            _ => interpreter::apply(cx, self, usage, form, &mut fuel),
        };
        cx.spend(fuel.burnt())?;
        result
    }

    pub fn templates(&self, cx: &mut dyn Context) -> Vec<Template> {
        holes::templates(cx, &self.source)
    }

    /// The same, allowing for one being spliced into another.
    pub fn joined_templates(&self, cx: &mut dyn Context) -> Vec<Template> {
        fragments::joined_templates(cx, &self.source)
    }

    /// Calls a function from a name, as a string, to a new one or `#f`.
    pub fn rename(&self, cx: &mut dyn Context, name: Symbol) -> Result<Option<Symbol>, Failure> {
        interpreter::rename(cx, self, name)
    }

    /// Whether it may produce identifiers that are in neither its input nor its templates.
    pub fn unhygienic(&self, cx: &mut dyn Context) -> bool {
        self.hygiene(cx) >= Hygiene::BrokenAtUse
    }

    /// Whether those may name the private definitions of its own module.
    pub fn forges_identifiers(&self, cx: &mut dyn Context) -> bool {
        self.hygiene(cx) == Hygiene::BrokenAtDefinition
    }

    fn hygiene(&self, cx: &mut dyn Context) -> Hygiene {
        *cached(&self.hygiene, || hygiene::hygiene(cx, &self.source))
    }

    fn rules(&self, cx: &mut dyn Context) -> Option<&Rules> {
        cached(&self.rules, || Rules::compile(cx, &self.source)).as_ref()
    }
}

/// Unlike `get_or_init`, this cannot deadlock when resolving a name leads back to the same macro.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

/// The library binding that `id` has in compile-time code.
fn library_name(cx: &mut dyn Context, id: &Syntax) -> Option<&'static str> {
    if let Some(name) = id.resolved_name() {
        return Some(name.as_str());
    }
    id.symbol()?;
    match cx.meaning(id, Phase::Compile) {
        Meaning::LibraryValue(name) | Meaning::LibrarySyntax(name) => Some(plain_name(name)),
        _ => None,
    }
}

/// Drops the module from the canonical name of a binding that acts, in compile-time code, as its
/// namesake in `racket/base` or `syntax/parse` does.
fn plain_name(canonical: Symbol) -> &'static str {
    let canonical = canonical.as_str();
    match canonical.split_once(':') {
        Some(("mzscheme", "free-identifier=?")) => canonical,
        Some(("mzscheme" | "#%kernel" | "scheme/base" | "syntax/parse", name)) => name,
        _ => canonical,
    }
}
