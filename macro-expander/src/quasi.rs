//! `form!`, a quasiquotation for writing syntax in Rust.

use crate::Span;
use crate::syntax::{Datum, Syntax};

/// Builds a list: `form![span; "let" ([x {init()}]) ("if" x 0 false) body]`.
///
/// Brackets nest. A string is a library identifier, or a keyword if it starts with `#:`. Any other
/// token, or Rust expression in braces, is borrowed and inserted; a `Vec`, slice or `Option` is
/// spliced.
macro_rules! form {
    ($span:expr; $($part:tt)*) => {{
        let span: $crate::Span = $span;
        #[allow(unused_mut)]
        let mut items = Vec::new();
        $($crate::quasi::Splice::splice(&$crate::quasi::part!(span, $part), span, &mut items);)*
        $crate::syntax::Syntax::list(items, span)
    }};
}

macro_rules! part {
    ($span:ident, ($($part:tt)*)) => { $crate::quasi::form![$span; $($part)*] };
    ($span:ident, [$($part:tt)*]) => { $crate::quasi::form![$span; $($part)*] };
    ($span:ident, {$value:expr}) => { $value };
    ($span:ident, $value:expr) => { $value };
}

pub(crate) use {form, part};

/// What can stand in a [`form!`].
pub trait Splice {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>);
}

impl Splice for Syntax {
    fn splice(&self, _: Span, items: &mut Vec<Syntax>) {
        items.push(self.clone());
    }
}

impl Splice for str {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>) {
        items.push(match self.strip_prefix("#:") {
            Some(keyword) => Syntax::new(Datum::Keyword(keyword.into()), span),
            None => Syntax::library(self, span),
        });
    }
}

impl Splice for i64 {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>) {
        items.push(Syntax::integer(*self, span));
    }
}

impl Splice for bool {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>) {
        items.push(Syntax::new(Datum::Boolean(*self), span));
    }
}

impl<T: Splice> Splice for [T] {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>) {
        self.iter().for_each(|item| item.splice(span, items));
    }
}

impl<T: Splice> Splice for Vec<T> {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>) {
        self.as_slice().splice(span, items);
    }
}

impl<T: Splice> Splice for Option<T> {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>) {
        self.as_slice().splice(span, items);
    }
}

impl<T: Splice + ?Sized> Splice for &T {
    fn splice(&self, span: Span, items: &mut Vec<Syntax>) {
        (**self).splice(span, items);
    }
}
