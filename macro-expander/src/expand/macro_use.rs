//! Tells what kind of form a form is, and takes one step of macro expansion.

use super::Expander;
use super::budget::MAX_DEPTH;
use super::core_form::{self, CoreForm};
use crate::binding::{Binding, Level, Macro, MacroRole};
use crate::context::{Context, Failure};
use crate::library::ExportKind;
use crate::program::UnknownCause;
use crate::scope::{Scope, ScopeKind};
use crate::syntax::Syntax;
use crate::transformer::{self, Usage};
use crate::{Symbol, derived};
use std::sync::Arc;

pub enum Head {
    Core(CoreForm),
    Macro(Step),
    /// A macro that cannot be expanded, with its name if it is a library's.
    Unknown(UnknownCause, Option<Symbol>),
    /// A variable or a literal, or the application of any expression.
    Ordinary(Option<Binding>),
}

pub enum Step {
    Derived(derived::Form, Symbol),
    Defining(transformer::Rewriter),
    User(Arc<Macro>),
}

impl Step {
    pub fn library_name(&self) -> Option<Symbol> {
        match self {
            Self::Derived(_, name) => Some(*name),
            Self::Defining(_) | Self::User(_) => None,
        }
    }
}

/// The name that a form is a use of.
pub fn keyword_of(form: &Syntax) -> Option<Syntax> {
    if form.is_identifier() {
        Some(form.clone())
    } else {
        form.unscoped_children().first()?.is_identifier().then(|| form.head())?
    }
}

impl Expander<'_> {
    pub(super) fn classify(&mut self, form: &Syntax) -> Head {
        let head = if form.is_identifier() { None } else { keyword_of(form) };
        let id = head.as_ref().unwrap_or(form);
        if !id.is_identifier() {
            return Head::Ordinary(None);
        }
        let Some(binding) = self.resolve(id) else {
            return Head::Unknown(self.unbound_cause(), None);
        };
        let unknown = Head::Unknown(UnknownCause::Macro, None);
        match binding {
            Binding::Library(name, kind) => {
                library_head(name, kind, id.resolved_name().is_some(), self.level)
            }
            Binding::Variable(_) => Head::Ordinary(Some(binding)),
            Binding::Static(_) if form.is_identifier() => Head::Ordinary(Some(binding)),
            Binding::Struct(ref name) if name.constructor.is_some() => {
                Head::Ordinary(Some(binding))
            }
            Binding::Macro(ref it) if matches!(it.role, MacroRole::Value | MacroRole::Mutable) => {
                Head::Ordinary(Some(binding))
            }
            Binding::Macro(it) if it.role == MacroRole::Syntax || self.is_known_parameter(&it) => {
                self.account(id);
                Head::Macro(Step::User(it))
            }
            Binding::Unknown(_) if form.is_identifier() => Head::Ordinary(Some(binding)),
            Binding::Unknown(doubt) => Head::Unknown(doubt.cause, None),
            // As an operator it may be a macro, so its operands are not expanded either.
            Binding::Hole => Head::Unknown(UnknownCause::Hole, None),
            _ => unknown,
        }
    }

    pub(super) fn step(&mut self, step: &Step, form: &Syntax) -> Result<Syntax, Failure> {
        match step {
            Step::Derived(derived, _) => derived.rewrite(self, form),
            Step::Defining(rewrite) => rewrite(self, form),
            Step::User(definition) => {
                let apply = &mut |cx: &mut dyn Context, form: &Syntax| {
                    definition.transformer.apply(cx, Usage::Expression, form)
                };
                // Only a whole form takes a use-site scope. On a `match` pattern or a `for` clause,
                // it would keep the binders there from binding in the body.
                let mut input = form.clone();
                if definition.frame == self.frame {
                    input = input.with_scope(self.scope(ScopeKind::UseSite));
                }
                let (result, introduction) = self.transform(Some(definition), &input, apply)?;
                Ok(self.through_alias(form, &result, introduction).unwrap_or(result))
            }
        }
    }

    /// Runs a user's transformer hygienically. Also gives the scope of what it introduced.
    pub(super) fn transform(
        &mut self,
        definition: Option<&Arc<Macro>>,
        form: &Syntax,
        transform: &mut dyn FnMut(&mut dyn Context, &Syntax) -> Result<Syntax, Failure>,
    ) -> Result<(Syntax, Scope), Failure> {
        self.budget.spend(10)?;
        if definition.is_some_and(|definition| self.holes_may_choose_clause(definition, form)) {
            return Err(Failure::Unsupported);
        }
        let scope = self.scope(ScopeKind::Macro);
        let outer = (self.introduction.replace(scope), std::mem::take(&mut self.guessed));
        let result = transform(self, &form.clone().with_scope(scope));
        let guessed = self.guessed;
        (self.introduction, self.guessed) = outer;
        if guessed {
            return Err(Failure::Unsupported);
        }
        let result = result?;
        self.budget.spend(result.size().saturating_sub(form.size()))?;
        if u32::from(result.depth()) > MAX_DEPTH {
            return Err(Failure::Budget);
        }
        definition.inspect(|definition| self.note_use(definition));
        Ok((result.with_scope(scope), scope))
    }

    /// Warns of a failure that the user should know of, and tells what it makes of the form.
    pub(super) fn report(&mut self, form: &Syntax, failure: Failure) -> UnknownCause {
        let name = keyword_of(form).map_or("this form".into(), |name| format!("`{name}`"));
        match failure {
            Failure::Unsupported => {}
            Failure::BadSyntax => {
                let message = format!("bad syntax in this use of {name}, so it is not expanded");
                self.warn(form.span(), message);
            }
            Failure::Budget => {
                if self.detachment == 0 && !std::mem::replace(&mut self.budget.warned, true) {
                    let message =
                        format!("the expansion of {name} is too long, too large or too deep");
                    self.warn(form.span(), message);
                }
                return UnknownCause::Budget;
            }
        }
        UnknownCause::Macro
    }
}

fn library_head(name: Symbol, kind: ExportKind, generated: bool, level: Level) -> Head {
    if kind == ExportKind::Macro
        && let Some(form) = core_form::lookup(name)
    {
        return Head::Core(form);
    }
    let derived = derived::lookup(name);
    if (generated || kind == ExportKind::Macro)
        && (derived.is_none() || level > 0)
        && let Some(rewriter) = transformer::lookup(&name)
    {
        return Head::Macro(Step::Defining(rewriter));
    }
    if let Some(form) = derived {
        return Head::Macro(Step::Derived(form, name));
    }
    match kind {
        ExportKind::Value => Head::Ordinary(Some(Binding::Library(name, kind))),
        ExportKind::Struct(info) if info.is_constructor => {
            Head::Ordinary(Some(Binding::Library(name, kind)))
        }
        ExportKind::Macro | ExportKind::Struct(_) => Head::Unknown(UnknownCause::Macro, Some(name)),
    }
}
