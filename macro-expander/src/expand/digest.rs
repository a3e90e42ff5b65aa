//! What has been worked out about a file's macros and compile-time helpers.
//!
//! Many files import the same ones, and reading a large language's implementation again for each
//! costs more than all the rest of expansion. So the answers stay with the file that defines them.
//! None may depend on which file asks.

use super::Expander;
use super::alias::Forwarding;
use super::capture::{Reach, Wording};
use super::resolution::Lifted;
use crate::FileId;
use crate::memo::Memo;
use crate::transformer::{Transformer, Vocabulary};
use std::sync::Arc;

/// A macro is known by its place among those of its file.
#[derive(Default)]
pub struct Digest {
    /// Run-time definitions, moved up to compile time for a `for-syntax` importer.
    pub(super) lifted: Memo<Lifted, Arc<Transformer>>,
    pub(super) forwardings: Memo<usize, Arc<Forwarding>>,
    pub(super) reaches: Memo<usize, Arc<Reach>>,
    pub(super) vocabularies: Memo<usize, Option<Arc<Vocabulary>>>,
    /// By the transformer's address.
    pub(super) wordings: Memo<usize, Arc<Wording>>,
}

impl<'a> Expander<'a> {
    /// What this file finds out about itself is not passed on, since it is not finished.
    pub(super) fn digest(&self, file: FileId) -> &'a Digest {
        let finished = self.linker.interface(file).filter(|_| file != self.file);
        finished.map_or(self.own_digest, |interface| &interface.digest)
    }
}
