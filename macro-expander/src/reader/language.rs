//! A file's header: which language it is in, and so how the rest of it is read.

use super::mask::Extent;
use super::{Contents, ReadError, Reader, read_with, token};
use crate::FileId;
use crate::library::{self, Dialect};
use crate::resolve::{ModulePath, Resolution, Resolver};
use crate::syntax::{Datum, Syntax};
use std::path::Path;

/// How to find the source of a `#lang`, and the file that names it.
type Search<'a> = Option<(&'a Resolver, &'a Path)>;

pub(super) fn read_module(reader: Reader, search: Search) -> Result<Contents, ReadError> {
    let text = reader.text();
    let mut start = token::atmosphere_end(text, 0)?;
    while text[start..].starts_with("#;") {
        start = token::atmosphere_end(text, reader.read_one(start + 2, Extent::Datum)?.1)?;
    }
    let header = &text[start..];
    if let Some(name) = header.strip_prefix("#lang ").or(header.strip_prefix("#!")) {
        return hash_lang(reader, text.len() - name.len(), search);
    }
    if header.starts_with("#reader") {
        let (path, end) = reader.read_one(start + "#reader".len(), Extent::Datum)?;
        if let Some(language) = teaching_language(&path) {
            return teaching_module(reader, Syntax::identifier(language, path.span()), end);
        }
        if let Some(dialect) = extended(reader.dialect, &path)
            && let Some(name) = text[token::atmosphere_end(text, end)?..].strip_prefix("#lang ")
        {
            return hash_lang(Reader { dialect, ..reader }, text.len() - name.len(), search);
        }
    }
    let forms = reader.read_rest(start)?;
    let module = if let [only] = forms.as_slice() { module_form(only) } else { None };
    Ok(module.unwrap_or(Contents { language: None, body: forms }))
}

fn module_form(form: &Syntax) -> Option<Contents> {
    let items = form.items()?;
    let [keyword, name, language, body @ ..] = items.as_slice() else { return None };
    (keyword.is_spelled("module") && name.is_identifier())
        .then(|| module(language.clone(), body.to_vec()))
}

fn module(language: Syntax, mut body: Vec<Syntax>) -> Contents {
    if let [only] = body.as_slice()
        && only.head().is_some_and(|head| head.is_spelled("#%module-begin"))
    {
        body = only.children_from(1).collect();
    }
    Contents { language: Some(language), body }
}

/// Reads from the name after `#lang`.
fn hash_lang(mut reader: Reader, mut start: usize, search: Search) -> Result<Contents, ReadError> {
    let text = reader.text();
    loop {
        let end = token::end_while(text, start, |char| !token::is_whitespace(char));
        let name = &text[start..end];
        let unknown = |name| {
            ReadError::skipped(start, format!("`#lang {name}` is not known to read S-expressions"))
        };
        let (language, end) = match name {
            "" => return Err(ReadError::malformed(start, "expected one space, then a language")),
            // Each of these extends the language named after it.
            "at-exp" | "errortrace" | "2d" => {
                reader.dialect.at_expressions |= name == "at-exp";
                start = token::end_while(text, end, token::is_whitespace);
                continue;
            }
            "s-exp" => reader.read_one(end, Extent::Datum)?,
            "reader" => {
                let (path, end) = reader.read_one(end, Extent::Datum)?;
                let source = ModulePath::from_syntax(&path).and_then(|it| load(&it, search));
                let language = source.and_then(|source| plain_language(&source));
                let language = language.ok_or_else(|| unknown(format!("reader {path}")))?;
                (relocated(&language, path.span()), end)
            }
            _ => {
                let span = reader.span(start..end);
                if let Some(known) = library::language(name) {
                    let at_expressions =
                        reader.dialect.at_expressions || known.dialect.at_expressions;
                    reader.dialect = Dialect { at_expressions, ..known.dialect };
                    (Syntax::identifier(known.module, span), end)
                } else {
                    let language =
                        user_language(name, search).ok_or_else(|| unknown(name.into()))?;
                    (relocated(&language, span), end)
                }
            }
        };
        return Ok(module(language, reader.read_rest(end)?));
    }
}

/// As Racket does, tries the `reader` submodule of `name`, then `name/lang/reader`.
fn user_language(name: &str, search: Search) -> Option<Syntax> {
    let is_reader = |form: &&Syntax| match form.unscoped_children() {
        [keyword, name, ..] => {
            name.is_spelled("reader")
                && ["module", "module*", "module+"].iter().any(|it| keyword.is_spelled(it))
        }
        _ => false,
    };
    let main = load(&ModulePath::Collection(name.into()), search);
    let reader = match main.as_ref().and_then(|main| main.body.iter().find(is_reader)) {
        Some(submodule) => module_form(submodule),
        None => load(&ModulePath::Collection(format!("{name}/lang/reader")), search),
    };
    plain_language(&reader?)
}

fn load(path: &ModulePath, search: Search) -> Option<Contents> {
    let (resolver, from) = search?;
    let Resolution::File(found) = resolver.resolve(path, from) else { return None };
    let bytes = std::fs::read(found.path).ok()?;
    read_with(&bytes, FileId(0), |reader| read_module(reader, None)).contents.ok()
}

/// The module language of a `syntax/module-reader` that leaves Racket's reader as it is.
fn plain_language(reader: &Contents) -> Option<Syntax> {
    let leaves_reader = |keyword| matches!(keyword, "language" | "info" | "language-info");
    if !reader.language.as_ref()?.is_spelled("syntax/module-reader")
        || !reader.body.iter().filter_map(Syntax::keyword).all(leaves_reader)
    {
        return None;
    }
    let Some(option) = reader.body.windows(2).find(|it| it[0].keyword() == Some("language")) else {
        return reader.body.first().filter(|path| ModulePath::from_syntax(path).is_some()).cloned();
    };
    match option[1].unscoped_children() {
        [quote, path] if quote.is_spelled("quote") && ModulePath::from_syntax(path).is_some() => {
            Some(path.clone())
        }
        _ => None,
    }
}

/// A module path from another file, as if it were written at `span`.
fn relocated(path: &Syntax, span: crate::Span) -> Syntax {
    if path.is_list() {
        return Syntax::list(path.children().map(|part| part.with_span(span)), span);
    }
    path.clone().with_span(span)
}

/// The dialect under `#reader path`, if that reader is known.
pub(super) fn extended(dialect: Dialect, path: &Syntax) -> Option<Dialect> {
    match ModulePath::from_syntax(path)?.collection_file()?.as_str() {
        "scribble/reader.rkt" => Some(Dialect { at_expressions: true, ..dialect }),
        // It only keeps comments, for typesetting.
        "scribble/comment-reader.rkt" => Some(dialect),
        _ => None,
    }
}

/// DrRacket writes `#reader(lib "NAME-reader.ss" "lang")((setting value) ...)`, then the program.
fn teaching_module(
    mut reader: Reader,
    language: Syntax,
    start: usize,
) -> Result<Contents, ReadError> {
    let (settings, end) = reader.read_one(start, Extent::Datum)?;
    let mut body = Vec::new();
    for setting in settings.unscoped_children() {
        let [name, value] = setting.unscoped_children() else { continue };
        if name.is_spelled("read-case-sensitive") {
            reader.dialect.fold_case = matches!(value.datum(), Datum::Boolean(false));
        } else if name.is_spelled("teachpacks") {
            let require = Syntax::library("require", name.span());
            let import = |path| Syntax::list([require.clone(), path], value.span());
            body.extend(value.children().map(import));
        }
    }
    reader.dialect.exact_decimals = true;
    body.extend(reader.read_rest(end)?);
    Ok(Contents { language: Some(language), body })
}

fn teaching_language(reader: &Syntax) -> Option<String> {
    let reader = ModulePath::from_syntax(reader)?.collection_file()?;
    let language = reader.strip_suffix("-reader.rkt")?;
    (language.starts_with("lang/htdp-") || language.starts_with("deinprogramm/"))
        .then(|| language.to_owned())
}
