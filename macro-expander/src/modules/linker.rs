//! What the expansion of one file may know of the others.

use super::names::Exports;
use super::numbering::owner;
use crate::binding::Namespace;
use crate::expand::Digest;
use crate::program::{ModuleId, VarId};
use crate::reader::MAX_FILE_BYTES;
use crate::resolve::{FoundFile, Resolver};
use crate::syntax::Syntax;
use crate::{FileId, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// What is kept of an expanded file for the files that import it.
#[derive(Default)]
pub struct Interface {
    pub namespace: Namespace,
    /// By the names of the submodules that lead to each.
    pub modules: FxHashMap<Vec<Symbol>, (ModuleId, Arc<Exports>)>,
    /// The definitions that a `for-syntax` importer may want to evaluate.
    pub definitions: FxHashMap<VarId, Syntax>,
    /// The watched name that each variable like `(define ref vector-ref)` is, and where it is named.
    pub aliases: FxHashMap<VarId, (Symbol, Span)>,
    /// Whether its macros may produce code under an `#%app` or `#%datum` that is not Racket's.
    pub rebinds_implicit: bool,
    /// The files that were finished before it.
    pub awaited: Vec<FileId>,
    pub digest: Digest,
}

/// The files that one expansion has been promised.
#[derive(Default)]
pub struct Imports {
    /// These are finished, and so are those that they awaited.
    pub awaited: Vec<FileId>,
    /// These lead back to the importer, which goes without them.
    pub cyclic: Vec<FileId>,
}

pub enum Status {
    Expanded(Box<Interface>),
    /// It has no expansion: it could not be read or expanded, or it is only included.
    Unreadable,
}

pub struct LinkedFile {
    pub found: FoundFile,
    /// Empty until it is finished.
    pub status: OnceLock<Status>,
    /// Its text and forms, if it is included. Several modules often include one large file.
    pub as_included: OnceLock<Option<(String, Vec<Syntax>)>>,
}

impl LinkedFile {
    pub fn new(found: FoundFile) -> Self {
        Self { found, status: OnceLock::new(), as_included: OnceLock::new() }
    }

    pub fn included_text(&self) -> Option<&str> {
        Some(&self.as_included.get()?.as_ref()?.0)
    }
}

/// Gains files only while no thread works, so that their ids do not depend on the order of threads.
pub struct Linker {
    pub resolver: Resolver,
    pub watched: FxHashSet<Symbol>,
    pub edited: BTreeMap<PathBuf, Vec<u8>>,
    pub files: Vec<LinkedFile>,
    pub ids: FxHashMap<PathBuf, FileId>,
}

impl Linker {
    pub fn contents(&self, found: &FoundFile) -> std::io::Result<Vec<u8>> {
        if let Some(bytes) = self.edited.get(&found.identity) {
            return Ok(bytes.clone());
        }
        // One byte past the limit is enough for the reader to refuse it.
        let (file, most) = (std::fs::File::open(&found.path)?, MAX_FILE_BYTES as u64 + 1);
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize);
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn file(&self, id: FileId) -> &LinkedFile {
        &self.files[id.0 as usize]
    }

    pub fn interface(&self, id: FileId) -> Option<&Interface> {
        match self.files.get(id.0 as usize)?.status.get()? {
            Status::Expanded(interface) => Some(interface),
            Status::Unreadable => None,
        }
    }

    pub fn is_pending(&self, id: FileId) -> bool {
        self.file(id).status.get().is_none()
    }

    /// Whether `file` is sure to be finished once `awaited` are. Any other file may be or not, as
    /// the threads happen to run, so an expansion must not ask.
    pub fn precedes(&self, file: FileId, awaited: &[FileId]) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![awaited]);
        while let Some(files) = pending.pop() {
            if files.contains(&file) {
                return true;
            }
            let unseen = files.iter().filter(|&&other| seen.insert(other));
            pending.extend(unseen.filter_map(|&other| Some(&self.interface(other)?.awaited[..])));
        }
        false
    }

    pub fn definition(&self, var: VarId) -> Option<&Syntax> {
        self.interface(owner(var.module))?.definitions.get(&var)
    }
}
