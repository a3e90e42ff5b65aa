//! Scopes and sets of scopes, as in Flatt's "Binding as Sets of Scopes".

use std::cell::RefCell;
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

    pub fn serial(self) -> u32 {
        (self.0 >> 3) as u32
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
    older: ScopeSet,
    /// In every [`STRIDE`]th link, a much older one, as in a Fenwick tree. With it, a name under a
    /// thousand binders is found in a few dozen steps.
    shortcut: ScopeSet,
}

const STRIDE: u32 = 8;

/// The last merge of a long set. A long `let*` or `match` applies an ever longer set to clauses that
/// all have the same scopes, and each result extends the one before.
#[derive(Default)]
struct Merge {
    own: ScopeSet,
    applied: ScopeSet,
    result: ScopeSet,
}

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
            let last_before = Scope::new(unit, 0, ScopeKind::Local).0.checked_sub(1)?;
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

    fn is_same_object(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    /// Adds `scope`, or flips it if it is of a kind that cancels.
    pub fn apply(&self, scope: Scope) -> Self {
        match &self.0 {
            Some(link) if link.scope == scope && scope.flips() => link.older.clone(),
            Some(link) if link.scope == scope => self.clone(),
            Some(link) if link.scope > scope => self.apply_all(&Self::default().push(scope)),
            _ => self.clone().push(scope),
        }
    }

    /// Applies each scope of `applied`.
    pub fn apply_all(&self, applied: &Self) -> Self {
        if self.is_empty() {
            return applied.clone();
        }
        if applied.is_empty() {
            return self.clone();
        }
        if applied.len() < 2 * STRIDE {
            return self.merge(applied, &Merge::default());
        }
        thread_local!(static LAST: RefCell<Merge> = RefCell::default());
        LAST.with_borrow_mut(|last| {
            let result = self.merge(applied, last);
            *last = Merge { own: self.clone(), applied: applied.clone(), result: result.clone() };
            result
        })
    }

    fn merge(&self, applied: &Self, known: &Merge) -> Self {
        let mut newer = smallvec::SmallVec::<[Scope; 16]>::new();
        let (mut left, mut right) = (self, applied);
        while let (Some(a), Some(b)) = (&left.0, &right.0) {
            if right.is_same_object(&known.applied) && left.is_same_object(&known.own) {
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
        newer.into_iter().rev().fold(shared.clone(), Self::push)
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
        let shortcut =
            if len.is_multiple_of(STRIDE) { self.oldest(len & (len - 1)) } else { Self::default() };
        Self(Some(Arc::new(Link { scope, len, kinds, older: self, shortcut })))
    }

    fn oldest(&self, count: u32) -> Self {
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
