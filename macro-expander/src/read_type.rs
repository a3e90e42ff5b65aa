//! A type that is written outside any module.

use crate::program::{Literal, NameMeaning, TypeSyntax, TypeSyntaxKind};
use crate::syntax::{Datum, Syntax};
use crate::{FileId, reader};

/// Reads one type, in which every name is the library's name of that spelling.
pub fn read_type(text: &str) -> Option<TypeSyntax> {
    match &reader::read(text, FileId(0)).ok()?.body[..] {
        [ty] => convert(ty),
        _ => None,
    }
}

fn convert(ty: &Syntax) -> Option<TypeSyntax> {
    let kind = match ty.datum() {
        &Datum::Identifier(spelling) => {
            TypeSyntaxKind::Name { spelling, meaning: NameMeaning::Library(spelling) }
        }
        &Datum::Keyword(name) => TypeSyntaxKind::Keyword(name),
        &Datum::Number(number) => TypeSyntaxKind::Literal(Literal::Number(number)),
        &Datum::Boolean(truth) => TypeSyntaxKind::Literal(Literal::Boolean(truth)),
        Datum::List(_) => {
            TypeSyntaxKind::List(ty.unscoped_children().iter().map(convert).collect::<Option<_>>()?)
        }
        _ => return None,
    };
    Some(TypeSyntax { span: ty.span(), kind })
}
