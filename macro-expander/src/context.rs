//! What a derived form or a user's transformer may ask of the expander.
//!
//! Besides Racket's own forms, their output may use these:
//! - `(#%define-clobbered id ...)` binds variables that unseen code may assign.
//! - `(#%define-opaque id ...)` binds variables whose values are not visible.
//! - `(#%define-unknown id ...)` binds names that may be macros.
//! - `(#%define-static id form)` keeps a form under a name.
//! - `(#%leak form ...)` is any value, and shows the names in the forms to unseen code.
//! - `(#%hoist id ...)` in a body moves the definitions of the names to its front.
//! - `(#%as-letrec)` in a body makes its definitions assignments, as the clauses of a `letrec` are.
//! - `(#%clobber id ...)` is void, and lets unseen code read and assign the variables.
//! - `(#%open-body form ...)` is void, and is a body whose definitions unseen code may use.
//! - `(#%with-failure id expression)` makes `id` the `failure-cont` of the expression.
//! - `(#%unexpandable form ...)` is a use of an unknown macro.

use crate::scope::{Scope, ScopeKind};
use crate::syntax::Syntax;
use crate::transformer::Transformer;
use crate::{Span, Symbol};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    Run,
    Compile,
}

/// What `syntax-local-context` tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Expression,
    Body,
    Module,
    ModuleBegin,
}

/// What an identifier is bound to, after following rename transformers.
#[derive(Clone)]
pub enum Meaning {
    /// A value of Racket's libraries, by its canonical name.
    LibraryValue(Symbol),
    /// A macro or other static name of Racket's libraries, by its canonical name.
    LibrarySyntax(Symbol),
    /// A run-time variable.
    Variable,
    /// A variable of compile-time code that is never assigned: from `define-for-syntax`,
    /// `begin-for-syntax` or a `for-syntax` import.
    CompileTimeValue(Arc<Transformer>),
    /// For a syntax parameter, its current value.
    Macro(Arc<Transformer>),
    /// The form kept by `#%define-static`.
    Static(Syntax),
    Struct(Arc<StructInfo>),
    /// Bound to something else: a type, or whatever an unknown macro made of it.
    Unknown,
    Unbound,
}

/// The static information of a struct defined in source.
pub struct StructInfo {
    pub constructor: Syntax,
    pub predicate: Syntax,
    /// Inherited fields first.
    pub fields: Vec<FieldInfo>,
    /// False if an ancestor is not from source, so that fields are missing at the front.
    pub complete: bool,
}

#[derive(Clone)]
pub struct FieldInfo {
    pub name: Symbol,
    pub accessor: Syntax,
    pub auto: bool,
}

/// Why a form was not rewritten. The use becomes an unknown macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// It may be valid, but is beyond what is understood. No warning is given.
    Unsupported,
    /// Racket would reject it: no clause matches, or it is malformed.
    BadSyntax,
    /// It ran past its limits.
    Budget,
}

pub trait Context {
    fn meaning(&mut self, id: &Syntax, phase: Phase) -> Meaning;

    /// `free-identifier=?`, at run time.
    fn same_binding(&mut self, a: &Syntax, b: &Syntax) -> bool;

    fn fresh_scope(&mut self, kind: ScopeKind) -> Scope;

    /// For a generated name. It cannot be a scope's: how many of those a file makes depends on what
    /// other threads have already worked out about its imports.
    fn fresh_number(&mut self) -> u32;

    /// The scope that marks what the running transformer introduces: `syntax-local-introduce`.
    fn introduction_scope(&self) -> Option<Scope>;

    /// Runs `transform` on `form` hygienically, as a use of a user's macro.
    fn apply_transformer(
        &mut self,
        form: &Syntax,
        transform: &mut dyn FnMut(&mut dyn Context, &Syntax) -> Result<Syntax, Failure>,
    ) -> Result<Syntax, Failure>;

    /// Counts work against the budget of the enclosing top-level form.
    fn spend(&mut self, steps: u32) -> Result<(), Failure>;

    fn is_typed(&self) -> bool;

    /// Where the macro use being expanded stands.
    fn position(&self) -> Position;

    /// Whether `id` stands for any syntax, in a template that is checked apart from its uses.
    fn is_hole(&self, id: &Syntax) -> bool;

    /// The function that tries the next clause of the innermost `match`: `failure-cont`.
    fn match_failure(&self) -> Option<Syntax> {
        None
    }

    /// An identifier distinct from every other, whose variable is a temporary.
    fn temporary(&mut self, name: &str, span: Span) -> Syntax {
        Syntax::identifier(name, span).with_scope(self.fresh_scope(ScopeKind::Temporary))
    }

    /// The canonical name of the library binding that `id` has at run time, if it has one.
    fn library_name(&mut self, id: &Syntax) -> Option<&'static str> {
        match self.meaning(id, Phase::Run) {
            Meaning::LibraryValue(name) | Meaning::LibrarySyntax(name) => Some(name.as_str()),
            _ => None,
        }
    }
}
