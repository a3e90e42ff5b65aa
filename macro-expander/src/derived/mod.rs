//! The macros of Racket's own libraries, as rewritings onto the expander's forms and the intrinsics.
//!
//! A rewriting allows every behaviour of the real form, and holds each of the user's expressions
//! once. Whatever it does not understand is a failure, which makes the use an unknown macro.

mod annotation;
mod binding;
mod class;
mod command_line;
mod conditional;
mod contract;
mod control;
mod definition;
mod foreign;
mod generic;
mod loops;
mod matching;
mod object;
mod quasiquote;
mod signature;
mod structure;
mod syntax_object;
mod testing;
mod unit;
mod unseen;
mod use_site;

use crate::Symbol;
use crate::context::{Context, Failure};
use crate::syntax::Syntax;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;
use use_site::{Use, within_limit};

pub use unit::{signature_module, unit_module};

type Rewritten = Result<Syntax, Failure>;

/// Takes the operands of a use.
type Rewriter = fn(&mut Use, &[Syntax]) -> Rewritten;

/// A rewriter, and the canonical names that it serves, separated by spaces.
type Rule = (&'static str, Kind, Rewriter);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// A proper list that is always an expression.
    Expression,
    /// A proper list that may define names.
    Definition,
    /// An expression that may also be a dotted list or the bare name.
    Irregular,
}

const RULES: &[&[Rule]] = &[
    conditional::RULES,
    control::RULES,
    loops::RULES,
    matching::RULES,
    quasiquote::RULES,
    binding::RULES,
    class::RULES,
    command_line::RULES,
    contract::RULES,
    definition::RULES,
    foreign::RULES,
    generic::RULES,
    object::RULES,
    syntax_object::RULES,
    testing::RULES,
    unit::RULES,
];

/// A library macro that can be rewritten.
#[derive(Clone, Copy)]
pub struct Form {
    name: &'static str,
    kind: Kind,
    rewriter: Rewriter,
}

pub fn lookup(canonical_name: Symbol) -> Option<Form> {
    static FORMS: LazyLock<FxHashMap<Symbol, Form>> = LazyLock::new(|| {
        let mut forms = FxHashMap::default();
        for &(names, kind, rewriter) in RULES.iter().copied().flatten() {
            for name in names.split_whitespace() {
                // Typed Racket's variant of a form differs only in its annotations.
                for key in [name.into(), format!("typed:{name}").into()] {
                    forms.insert(key, Form { name, kind, rewriter });
                }
            }
        }
        let (kind, rewriter) = (Kind::Expression, loops::comprehension as Rewriter);
        for name in loops::comprehensions() {
            forms.insert(name, Form { name: name.as_str(), kind, rewriter });
        }
        forms
    });
    FORMS.get(&canonical_name).copied()
}

impl Form {
    /// Whether a use may define names, so that the first pass over a body has to rewrite it.
    pub fn may_define(self) -> bool {
        self.kind == Kind::Definition
    }

    pub fn rewrite(self, cx: &mut dyn Context, form: &Syntax) -> Rewritten {
        if self.kind != Kind::Irregular && !form.is_list() {
            return Err(Failure::BadSyntax);
        }
        within_limit(form)?;
        let (items, tail) = form.items_and_tail().unwrap_or_default();
        let (head, operands) = items.split_first().unwrap_or((form, &[]));
        let (name, span, is_bare) = (self.name, form.span(), form.is_identifier());
        (self.rewriter)(&mut Use { cx, name, head, span, tail, is_bare }, operands)
    }
}
