//! Where each form of a file is written, for tools that edit it.

use crate::syntax::{Datum, Syntax};
use crate::{FileId, Span, reader};

/// An atom, or a list with its items.
#[derive(Debug)]
pub struct Form {
    pub span: Span,
    pub items: Vec<Form>,
}

#[derive(Debug)]
pub struct Layout {
    /// `None` for a file of top-level forms.
    pub language: Option<Span>,
    pub body: Vec<Form>,
}

/// `None` unless the text is well formed, in a language of Racket's distribution.
pub fn layout(text: &str, file: FileId) -> Option<Layout> {
    let contents = reader::read(text, file).ok()?;
    let language = contents.language.map(|language| language.span());
    Some(Layout { language, body: contents.body.iter().map(form).collect() })
}

fn form(syntax: &Syntax) -> Form {
    let items = match syntax.datum() {
        Datum::List(_) | Datum::Dotted(_) => syntax.unscoped_children().iter().map(form).collect(),
        _ => Vec::new(),
    };
    Form { span: syntax.span(), items }
}
