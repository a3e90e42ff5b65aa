//! Typed Racket's annotations, in the places where derived forms allow them.

use super::use_site::{Use, identifier, items};
use crate::context::Failure;
use crate::quasi::form;
use crate::syntax::Syntax;

/// A name to bind, and its declared type.
#[derive(Clone)]
pub struct Binder {
    pub id: Syntax,
    pub ty: Option<Syntax>,
}

impl Binder {
    pub fn plain(id: Syntax) -> Self {
        Self { id, ty: None }
    }

    /// `id` or `[id : type]`.
    pub fn formal(&self) -> Syntax {
        match &self.ty {
            Some(ty) => form![self.id.span(); {self.id} ":" ty],
            None => self.id.clone(),
        }
    }

    /// A clause of `let`.
    pub fn bound_to(&self, value: &Syntax) -> Syntax {
        match &self.ty {
            Some(ty) => form![self.id.span(); {self.id} ":" ty value],
            None => form![self.id.span(); {self.id} value],
        }
    }
}

pub fn ids(binders: &[Binder]) -> Vec<Syntax> {
    binders.iter().map(|binder| binder.id.clone()).collect()
}

pub fn formals(binders: &[Binder]) -> Vec<Syntax> {
    binders.iter().map(Binder::formal).collect()
}

impl Use<'_> {
    /// Splits off a leading `: type`.
    pub fn annotation<'f>(&mut self, forms: &'f [Syntax]) -> (Option<Syntax>, &'f [Syntax]) {
        match forms {
            [colon, ty, rest @ ..] if self.is_literal(colon, ":") => (Some(ty.clone()), rest),
            _ => (None, forms),
        }
    }

    /// Splits off a leading `id` or `id : type`.
    pub fn binder<'f>(&mut self, forms: &'f [Syntax]) -> Result<(Binder, &'f [Syntax]), Failure> {
        let (id, rest) = forms.split_first().ok_or(Failure::BadSyntax)?;
        let (ty, rest) = self.annotation(rest);
        Ok((Binder { id: identifier(id)?, ty }, rest))
    }

    /// Reads `id` or `[id : type]`.
    pub fn formal(&mut self, formal: &Syntax) -> Result<Binder, Failure> {
        if formal.is_identifier() {
            return Ok(Binder::plain(formal.clone()));
        }
        match self.binder(&items(formal)?)? {
            (binder, []) => Ok(binder),
            _ => Err(Failure::BadSyntax),
        }
    }

    pub fn ascribed(&self, value: Syntax, ty: Option<&Syntax>) -> Syntax {
        match ty {
            Some(ty) => form![self.span; "ann" value ty],
            None => value,
        }
    }
}
