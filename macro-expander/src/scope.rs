//! Scopes and sets of scopes, as in Flatt's "Binding as Sets of Scopes".

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::Arc;

/// A region of binding. Within one file's expansion, later scopes compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Scope(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// Of a binding form.
    Local,
    Module,
    /// Marks what one use of a user's macro introduced. Applying it twice cancels.
    Macro,
    /// Marks the input of a macro that is used in the body that defines it.
    UseSite,
    /// Makes one generated name distinct from every other.
    Temporary,
    /// Marks code that runs one phase above the phase it was written at.
    PhaseShift,
    /// Of `make-syntax-introducer`. Applying it twice cancels.
    Introducer,
}

impl Scope {
    /// The `serial`th scope made while expanding the `unit`th file.
    pub fn new(unit: u32, serial: u32, kind: ScopeKind) -> Self {
        Self(u64::from(unit) << 35 | u64::from(serial) << 3 | kind as u64)
    }

    pub fn unit(self) -> u32 {
        (self.0 >> 35) as u32
    }

    pub fn is(self, kind: ScopeKind) -> bool {
        self.0 & 7 == kind as u64
    }

    fn kind_bit(self) -> u8 {
        1 << (self.0 & 7)
    }

    fn flips(self) -> bool {
        self.is(ScopeKind::Macro) || self.is(ScopeKind::Introducer)
    }
}

/// A persistent set, newest scope first, so that applying a new scope shares the whole old set.
#[derive(Clone, Debug, Default)]
pub struct ScopeSet(Option<Arc<Link>>);

#[derive(Debug)]
struct Link {
    scope: Scope,
    len: u32,
    /// A bit for each kind of scope in the set.
    kinds: u8,
    oldest: Scope,
    older: ScopeSet,
    /// In every [`STRIDE`]th link, a much older one, as in a Fenwick tree. With it, a name under a
    /// thousand binders is found in a few dozen steps.
    shortcut: ScopeSet,
}

const STRIDE: u32 = 8;

/// A merge that is remembered. The parts of a template all have the same scopes, and each is given
/// the same set as the one before it, or one that extends that set.
struct Merge {
    own: ScopeSet,
    applied: ScopeSet,
    result: ScopeSet,
}

const RECENT_MERGES: usize = 256;

impl ScopeSet {
    pub fn len(&self) -> u32 {
        self.0.as_ref().map_or(0, |link| link.len)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn newest(&self) -> Option<Scope> {
        self.0.as_ref().map(|link| link.scope)
    }

    fn oldest(&self) -> Option<Scope> {
        self.0.as_ref().map(|link| link.oldest)
    }

    pub fn iter(&self) -> impl Iterator<Item = Scope> + '_ {
        std::iter::successors(self.0.as_deref(), |link| link.older.0.as_deref())
            .map(|link| link.scope)
    }

    pub fn contains(&self, scope: Scope) -> bool {
        self.up_to(scope).newest() == Some(scope)
    }

    pub fn has_kind(&self, kind: ScopeKind) -> bool {
        self.0.as_ref().is_some_and(|link| link.kinds & 1 << kind as u8 != 0)
    }

    /// The files that made its scopes, the latest first.
    pub fn units(&self) -> impl Iterator<Item = u32> + '_ {
        let first = self.newest().map(Scope::unit);
        std::iter::successors(first, |&unit| {
            self.oldest().filter(|oldest| oldest.unit() < unit)?;
            let last_before = Scope::new(unit, 0, ScopeKind::Local).0 - 1;
            self.up_to(Scope(last_before)).newest().map(Scope::unit)
        })
    }

    /// Without the scopes that are newer than `scope`.
    fn up_to(&self, scope: Scope) -> &Self {
        let mut set = self;
        while let Some(link) = set.0.as_ref().filter(|link| link.scope > scope) {
            set = if link.shortcut.newest() >= Some(scope) { &link.shortcut } else { &link.older };
        }
        set
    }

    /// Two sets that are alive and have one address are equal.
    pub fn address(&self) -> usize {
        self.0.as_ref().map_or(0, |link| Arc::as_ptr(link).addr())
    }

    /// Adds `scope`, or flips it if it is of a kind that cancels.
    pub fn apply(&self, scope: Scope) -> Self {
        match &self.0 {
            Some(link) if link.scope == scope && scope.flips() => link.older.clone(),
            Some(link) if link.scope == scope => self.clone(),
            Some(link) if link.scope > scope => {
                let is_newer = |other: &Scope| *other > scope;
                let newer: SmallVec<[Scope; 8]> = self.iter().take_while(is_newer).collect();
                newer.iter().copied().rev().fold(self.up_to(scope).apply(scope), Self::push)
            }
            _ => self.clone().push(scope),
        }
    }

    /// Applies each scope of `applied`.
    #[inline]
    pub fn apply_all(&self, applied: &Self) -> Self {
        thread_local! {
            static RECENT: RefCell<[Option<Merge>; RECENT_MERGES]> =
                const { RefCell::new([const { None }; RECENT_MERGES]) };
        }
        match (&self.0, &applied.0) {
            (None, _) => applied.clone(),
            (_, None) => self.clone(),
            _ => RECENT.with_borrow_mut(|recent| self.merge(applied, recent)),
        }
    }

    #[inline(never)]
    fn merge(&self, applied: &Self, recent: &mut [Option<Merge>; RECENT_MERGES]) -> Self {
        let key = |own: &Self, applied: &Self| (own.address(), applied.address());
        let slot = |key| FxBuildHasher.hash_one(key) as usize % RECENT_MERGES;
        let mut newer = SmallVec::<[Scope; 8]>::new();
        let (mut left, mut right) = (self, applied);
        while let (Some(a), Some(b)) = (&left.0, &right.0) {
            if let Some(known) = &recent[slot(key(left, right))]
                && key(&known.own, &known.applied) == key(left, right)
            {
                if std::ptr::eq(left, self) && std::ptr::eq(right, applied) {
                    return known.result.clone();
                }
                (left, right) = (&known.result, &known.result);
                break;
            }
            if a.scope != b.scope || !a.scope.flips() {
                newer.push(a.scope.max(b.scope));
            }
            if a.scope >= b.scope {
                left = &a.older;
            }
            if b.scope >= a.scope {
                right = &b.older;
            }
        }
        let shared = if left.is_empty() { right } else { left };
        let result = newer.iter().copied().rev().fold(shared.clone(), Self::push);
        recent[slot(key(self, applied))] =
            Some(Merge { own: self.clone(), applied: applied.clone(), result: result.clone() });
        result
    }

    pub fn without(&self, unwanted: impl Fn(Scope) -> bool) -> Self {
        if !self.iter().any(&unwanted) {
            return self.clone();
        }
        let kept: Vec<Scope> = self.iter().filter(|&scope| !unwanted(scope)).collect();
        kept.into_iter().rev().fold(Self::default(), Self::push)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        let (mut small, mut large) = (self, other);
        while let Some(a) = &small.0 {
            if large.oldest() == Some(a.scope) {
                return a.len == 1;
            }
            let Some(b) = &large.up_to(a.scope).0 else { return false };
            if Arc::ptr_eq(a, b) {
                return true;
            }
            if a.len > b.len || a.scope != b.scope {
                return false;
            }
            (small, large) = (&a.older, &b.older);
        }
        true
    }

    fn push(self, scope: Scope) -> Self {
        let len = self.len() + 1;
        let kinds = self.0.as_ref().map_or(0, |link| link.kinds) | scope.kind_bit();
        let oldest = self.oldest().unwrap_or(scope);
        let shortcut =
            if len.is_multiple_of(STRIDE) { self.first(len & (len - 1)) } else { Self::default() };
        Self(Some(Arc::new(Link { scope, len, kinds, oldest, older: self, shortcut })))
    }

    /// Its `count` oldest scopes.
    fn first(&self, count: u32) -> Self {
        let mut set = self;
        while let Some(link) = set.0.as_ref().filter(|link| link.len > count) {
            set = if link.len.is_multiple_of(STRIDE) { &link.shortcut } else { &link.older };
        }
        set.clone()
    }
}

impl PartialEq for ScopeSet {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.is_subset(other)
    }
}

impl Eq for ScopeSet {}

impl Drop for Link {
    /// Unlinks in a loop, since a runaway macro makes sets too long to drop recursively.
    fn drop(&mut self) {
        self.shortcut.0 = None;
        let mut next = self.older.0.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.older.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use std::collections::BTreeSet;

    fn scope(number: u32) -> Scope {
        let kind = if number.is_multiple_of(5) { ScopeKind::Macro } else { ScopeKind::Local };
        Scope::new(number / 100, number % 100, kind)
    }

    proptest! {
        #[test]
        fn sets_act_as_plain_sets_do(
            own in prop::collection::btree_set((0..300u32).prop_map(scope), 0..80),
            applied in prop::collection::btree_set((0..300u32).prop_map(scope), 0..80),
        ) {
            let base = own.iter().fold(ScopeSet::default(), |set, &it| set.apply(it));
            let (mut growing, mut expected) = (ScopeSet::default(), own.clone());
            for next in applied {
                growing = growing.apply(next);
                if !expected.insert(next) && next.flips() {
                    expected.remove(&next);
                }
                let set = base.apply_all(&growing);
                prop_assert!(set.iter().eq(expected.iter().rev().copied()));
                prop_assert!((0..300).map(scope).all(|it| set.contains(it) == expected.contains(&it)));
                prop_assert_eq!(base.is_subset(&set), own.is_subset(&expected));
                prop_assert_eq!(set.has_kind(ScopeKind::Macro), expected.iter().any(|it| it.flips()));
                let units: BTreeSet<u32> = expected.iter().map(|it| it.unit()).collect();
                prop_assert!(set.units().eq(units.into_iter().rev()));
            }
        }
    }
}
