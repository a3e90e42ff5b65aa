//! What the expansion of one file may know of the others.

use super::names::Exports;
use super::numbering::owner;
use crate::binding::Namespace;
use crate::program::{ModuleId, VarId};
use crate::resolve::{FoundFile, Resolver};
use crate::syntax::Syntax;
use crate::{FileId, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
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
}

pub enum Status {
    /// Not expanded yet.
    Pending,
    Expanded(Box<Interface>),
    Unreadable,
}

pub struct LinkedFile {
    pub found: FoundFile,
    pub status: Status,
    /// Its text and forms, if it is included. Several modules often include one large file.
    pub as_included: OnceLock<Option<(String, Vec<Syntax>)>>,
}

/// Changes only between rounds of expansion, so that nothing depends on the order of threads.
pub struct Linker {
    pub resolver: Resolver,
    pub watched: FxHashSet<Symbol>,
    pub edited: BTreeMap<PathBuf, Vec<u8>>,
    pub files: Vec<LinkedFile>,
    pub ids: FxHashMap<PathBuf, FileId>,
}

impl Linker {
    pub fn contents(&self, found: &FoundFile) -> std::io::Result<Vec<u8>> {
        self.edited.get(&found.identity).cloned().map_or_else(|| std::fs::read(&found.path), Ok)
    }

    pub fn file(&self, id: FileId) -> &LinkedFile {
        &self.files[id.0 as usize]
    }

    pub fn interface(&self, id: FileId) -> Option<&Interface> {
        match &self.files.get(id.0 as usize)?.status {
            Status::Expanded(interface) => Some(interface),
            Status::Pending | Status::Unreadable => None,
        }
    }

    pub fn definition(&self, var: VarId) -> Option<&Syntax> {
        self.interface(owner(var.module))?.definitions.get(&var)
    }
}
