//! Scopes and sets of scopes, as in Flatt's "Binding as Sets of Scopes".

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
    older: ScopeSet,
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
        self.iter().find(|&other| other <= scope) == Some(scope)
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
        self.merge(applied)
    }

    fn merge(&self, applied: &Self) -> Self {
        let mut newer = smallvec::SmallVec::<[Scope; 16]>::new();
        let (mut left, mut right) = (self, applied);
        while let (Some(a), Some(b)) = (&left.0, &right.0) {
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
            let Some(b) = &large.0 else { return false };
            if Arc::ptr_eq(a, b) {
                return true;
            }
            if a.len > b.len || a.scope > b.scope {
                return false;
            }
            if a.scope == b.scope {
                small = &a.older;
            }
            large = &b.older;
        }
        true
    }

    fn push(self, scope: Scope) -> Self {
        Self(Some(Arc::new(Link { scope, len: self.len() + 1, older: self })))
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
        let mut next = self.older.0.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.older.0.take();
        }
    }
}
