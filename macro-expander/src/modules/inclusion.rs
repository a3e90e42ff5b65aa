//! Finds included files before the threads start on the rest.
//!
//! A module that includes a file without an id waits until the threads have nothing else to do. It
//! then runs alone, and what is included is often generated and very large.

use super::job::{self, Need};
use super::linker::Linker;
use super::record::Records;
use crate::FileId;
use rayon::prelude::*;

/// Gives ids to what `requested` plainly include, and returns `requested` with the includers first.
pub fn includers_first(
    linker: &mut Linker,
    records: &mut Records,
    requested: &[FileId],
) -> Vec<FileId> {
    let may_include = |&file: &FileId| {
        let spells_it = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).contains("(include ");
        !records[file].read && linker.contents(&linker.file(file).found).is_ok_and(spells_it)
    };
    let (includers, others): (Vec<FileId>, Vec<FileId>) =
        requested.par_iter().copied().partition(may_include);
    let needs_of = |&file| job::read(linker, file).result.map_or(Vec::new(), |(_, needs)| needs);
    for need in includers.par_iter().flat_map_iter(needs_of).collect::<Vec<Need>>() {
        if let Need::Include(found) = need {
            records.register(linker, &found);
        }
    }
    [includers, others].concat()
}
