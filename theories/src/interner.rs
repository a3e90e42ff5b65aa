//! A list without repeats, whose items are found by value or by number.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Most runs stay below this many items, and so never grow the table.
const FIRST_CAPACITY: usize = 224;

pub(crate) struct Interner<T> {
    items: Vec<T>,
    /// Each item's number and hash. With the hash at hand, growing reads no item.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            items: Vec::with_capacity(FIRST_CAPACITY),
            table: HashTable::with_capacity(FIRST_CAPACITY),
        }
    }
}

/// The table reads both ends of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Hash + Eq> Interner<T> {
    #[inline]
    pub fn intern(&mut self, item: T) -> u32 {
        let hash = FxBuildHasher.hash_one(&item) as u32;
        let is_it = |entry: &(u32, u32)| entry.1 == hash && self.items[entry.0 as usize] == item;
        if let Some(entry) = self.table.find(widened(hash), is_it) {
            return entry.0;
        }
        let number = self.add_unlisted(item);
        self.table.insert_unique(widened(hash), (number, hash), |entry| widened(entry.1));
        number
    }

    /// Adds an item that will never be looked for by value.
    #[inline]
    pub fn add_unlisted(&mut self, item: T) -> u32 {
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &T {
        &self.items[number]
    }
}
