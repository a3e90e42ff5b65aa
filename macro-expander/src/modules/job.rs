//! The two things done to a file, on any thread: reading it and expanding it.

use super::linker::Linker;
use super::survey::{Dependencies, Survey, find_definitions};
use crate::reader::{self, Contents};
use crate::resolve::{FoundFile, Resolution};
use crate::{Diagnostic, FileId, Severity, SourceFile};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A file that has been read, and waits for its imports.
pub struct Parsed {
    pub contents: Contents,
    pub survey: Survey,
}

/// A file that an expansion needs first.
pub enum Need {
    Import(FoundFile),
    /// Only its id is needed.
    Include(FoundFile),
}

impl Need {
    pub fn file(&self) -> &FoundFile {
        let (Self::Import(found) | Self::Include(found)) = self;
        found
    }
}

pub struct Reading {
    pub source: SourceFile,
    pub result: Result<(Parsed, Vec<Need>), Diagnostic>,
}

pub fn read(linker: &Linker, file: FileId) -> Reading {
    let path = &linker.file(file).found.path;
    let failed = |message| Reading {
        source: SourceFile::new(path.clone(), String::new(), false),
        result: Err(error(linker, file, message)),
    };
    let bytes = match linker.contents(&linker.file(file).found) {
        Ok(bytes) => bytes,
        Err(cause) => return failed(format!("cannot read the file: {cause}")),
    };
    let parse = || {
        let read = reader::read_file(&bytes, file, path, &linker.resolver);
        let mut source = SourceFile::new(path.clone(), read.text, false);
        if let Ok(contents) = &read.contents {
            find_definitions(&contents.body, &mut source.definitions);
        }
        let result = read.contents.map_err(|error| error.to_diagnostic(&source));
        Reading { result: result.map(|contents| survey(linker, file, contents)), source }
    };
    contained(parse).unwrap_or_else(failed)
}

fn survey(linker: &Linker, file: FileId, contents: Contents) -> (Parsed, Vec<Need>) {
    let mut survey = Survey::default();
    survey.add(&contents.body, &linker.watched);
    let mut dependencies = Dependencies::default();
    contents.language.iter().for_each(|language| dependencies.add_spec(language));
    dependencies.add_forms(&contents.body);
    let find = |path| match linker.resolver.resolve(path, &linker.file(file).found.path) {
        Resolution::File(found) => Some(found),
        Resolution::Library(_) | Resolution::NotFound => None,
    };
    let imports = dependencies.imports.iter().filter_map(find).map(Need::Import);
    let includes = dependencies.includes.iter().filter_map(find).map(Need::Include);
    (Parsed { contents, survey }, imports.chain(includes).collect())
}

/// Keeps a bug that one file meets from losing the rows of all the others.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        format!("internal error, a bug in fencepost and not in this file: {text}")
    })
}

pub fn error(linker: &Linker, file: FileId, message: String) -> Diagnostic {
    let path = linker.file(file).found.path.clone();
    Diagnostic { path, position: None, severity: Severity::Error, message }
}
