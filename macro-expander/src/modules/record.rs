//! What has been done to each file, and how the files depend on one another.

use super::linker::{LinkedFile, Linker};
use crate::expand::Output;
use crate::resolve::FoundFile;
use crate::{Diagnostic, FileId, SourceFile};
use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};

/// One for each file of a [`Linker`].
#[derive(Default)]
pub struct Records(Vec<Record>);

#[derive(Default)]
pub struct Record {
    pub requested: bool,
    pub read: bool,
    /// Whether it holds top-level forms, rather than a module.
    pub is_bare: bool,
    pub source: Option<SourceFile>,
    /// Why it has no expansion.
    pub failure: Option<Diagnostic>,
    /// The files that it waited for. They, and theirs in turn, are all that it imports.
    pub imports: Vec<FileId>,
    pub output: Output,
}

impl Records {
    pub fn register(&mut self, linker: &mut Linker, found: &FoundFile) -> FileId {
        let next = FileId(self.0.len() as u32);
        let file = *linker.ids.entry(found.identity.clone()).or_insert(next);
        if file == next {
            linker.files.push(LinkedFile::new(found.clone()));
            self.0.push(Record::default());
        }
        file
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.0.len() as u32).map(FileId)
    }

    pub fn with_imports(&self, files: &[FileId]) -> BTreeSet<FileId> {
        closure(files, |file| &self[file].imports)
    }

    pub fn with_importers(&self, files: &[FileId]) -> BTreeSet<FileId> {
        let mut importers = vec![Vec::new(); self.0.len()];
        for file in self.ids() {
            self[file].imports.iter().for_each(|import| importers[import.0 as usize].push(file));
        }
        closure(files, |file| &importers[file.0 as usize])
    }

    pub fn included_by(&self, files: impl IntoIterator<Item = FileId>) -> BTreeSet<FileId> {
        files.into_iter().flat_map(|file| &self[file].output.included).copied().collect()
    }
}

fn closure<'e>(start: &[FileId], edges: impl Fn(FileId) -> &'e [FileId]) -> BTreeSet<FileId> {
    let (mut reached, mut pending) = (BTreeSet::new(), start.to_vec());
    while let Some(file) = pending.pop() {
        if reached.insert(file) {
            pending.extend(edges(file));
        }
    }
    reached
}

impl Index<FileId> for Records {
    type Output = Record;

    fn index(&self, file: FileId) -> &Record {
        &self.0[file.0 as usize]
    }
}

impl IndexMut<FileId> for Records {
    fn index_mut(&mut self, file: FileId) -> &mut Record {
        &mut self.0[file.0 as usize]
    }
}
