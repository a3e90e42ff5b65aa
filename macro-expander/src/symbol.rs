//! Interned names.
//!
//! The table is our own because a general one costs too much here: `ustr` fills megabytes before
//! the first name, and takes a lock for each of the millions that a run reads or generates.

use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A name that is cheap to copy, compare and hash. Its order and hash depend only on its text.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    text: Box<str>,
    hash: u64,
}

type Shard = FxHashMap<&'static str, Symbol>;

const SHARDS: usize = 16;
const RECENT_NAMES: usize = 2048;

/// The part of the table that holds the names with this hash.
fn shard(hash: u64) -> MutexGuard<'static, Shard> {
    static TABLE: [Mutex<Shard>; SHARDS] =
        [const { Mutex::new(Shard::with_hasher(FxBuildHasher)) }; SHARDS];
    TABLE[(hash >> 32) as usize % SHARDS].lock().unwrap_or_else(PoisonError::into_inner)
}

impl Symbol {
    #[allow(clippy::should_implement_trait, reason = "it takes whatever dereferences to `str`")]
    pub fn from(text: &str) -> Self {
        thread_local! {
            static RECENT: [Cell<Option<Symbol>>; RECENT_NAMES] =
                const { [const { Cell::new(None) }; RECENT_NAMES] };
        }
        let hash = FxBuildHasher.hash_one(text);
        RECENT.with(|recent| {
            let slot = &recent[hash as usize % RECENT_NAMES];
            let known = slot.get().filter(|it| it.0.hash == hash && it.as_str() == text);
            let symbol = known.unwrap_or_else(|| Self::intern(text, hash));
            slot.set(Some(symbol));
            symbol
        })
    }

    fn intern(text: &str, hash: u64) -> Self {
        let mut shard = shard(hash);
        shard.get(text).copied().unwrap_or_else(|| {
            let symbol = Self(Box::leak(Box::new(Entry { text: text.into(), hash })));
            shard.insert(symbol.as_str(), symbol);
            symbol
        })
    }

    /// `None` if nothing has had this name.
    pub fn from_existing(text: &str) -> Option<Self> {
        shard(FxBuildHasher.hash_one(text)).get(text).copied()
    }

    #[inline]
    pub fn as_str(&self) -> &'static str {
        &self.0.text
    }
}

impl Default for Symbol {
    fn default() -> Self {
        Self::from("")
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Self {
        Self::from(text)
    }
}

impl From<&String> for Symbol {
    fn from(text: &String) -> Self {
        Self::from(text)
    }
}

impl From<String> for Symbol {
    fn from(text: String) -> Self {
        Self::from(&text)
    }
}

impl Deref for Symbol {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl PartialEq<str> for Symbol {
    #[inline]
    fn eq(&self, text: &str) -> bool {
        self.as_str() == text
    }
}

impl PartialEq<&str> for Symbol {
    #[inline]
    fn eq(&self, text: &&str) -> bool {
        self.as_str() == *text
    }
}

impl PartialEq<String> for Symbol {
    fn eq(&self, text: &String) -> bool {
        self.as_str() == text
    }
}

impl Hash for Symbol {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), f)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_has_one_symbol_on_every_thread() {
        let intern = || (0..3 * RECENT_NAMES).map(|n| format!("name-{n}").into()).collect();
        let elsewhere = std::thread::spawn(intern);
        let here: Vec<Symbol> = intern();
        assert_eq!(here, elsewhere.join().unwrap());
        assert!(here.iter().enumerate().all(|(n, name)| *name == format!("name-{n}")));
        assert_eq!(Symbol::from_existing("name-7"), Some(here[7]));
        assert_eq!(Symbol::from_existing("a name that is never interned"), None);
    }
}
