//! Syntax objects: data with a place in the source and a set of scopes.
//!
//! A scope applied to a compound stays on the outside until a child is asked for, so children are
//! handed out by value.

mod display;
mod identifiers;

use crate::program::{Number, Origin, Provenance};
use crate::scope::{Scope, ScopeKind, ScopeSet};
use crate::{Span, Symbol};
use std::sync::Arc;

pub use identifiers::distinct;

#[derive(Clone)]
pub struct Syntax {
    datum: Datum,
    span: Span,
    shape: Shape,
    naming: Naming,
    depth: u16,
    size: u32,
    /// Of an atom, its scopes. Of a compound, those still to be applied to it and its children.
    scopes: ScopeSet,
    notes: Option<Arc<Notes>>,
}

#[derive(Clone)]
pub enum Datum {
    Identifier(Symbol),
    /// Without its `#:`.
    Keyword(Symbol),
    Number(Number),
    String(Arc<str>),
    Bytes(Arc<[u8]>),
    Char(char),
    Boolean(bool),
    List(Children),
    /// At least two children, of which the last is the tail and is not a list.
    Dotted(Children),
    Vector(Children),
    Box(Children),
    /// One child for each `(key . value)`.
    Hash(Children),
    /// The key, then the fields.
    Prefab(Children),
    /// A regexp, `#fl(...)` or any other datum without identifiers in it, as written.
    Other(Arc<str>),
}

/// The children of a compound, which [`Syntax::children`] reads.
#[derive(Clone)]
pub struct Children(Arc<[Syntax]>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Round,
    Square,
    Curly,
}

/// How an identifier finds its binding.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    ByScopes,
    /// It names a library binding whatever its scopes.
    Library,
    /// No other identifier has its one scope, so it needs no more, and takes none.
    Unique,
}

/// What few syntax objects have.
#[derive(Clone, Default)]
struct Notes {
    annotation: Option<Box<Syntax>>,
    provenance: Option<Provenance>,
    /// Scopes that a compound has, but does not pass to its children.
    context: ScopeSet,
}

impl Datum {
    fn children(&self) -> Option<&[Syntax]> {
        match self {
            Self::List(children)
            | Self::Dotted(children)
            | Self::Vector(children)
            | Self::Box(children)
            | Self::Hash(children)
            | Self::Prefab(children) => Some(&children.0),
            _ => None,
        }
    }
}

impl Syntax {
    /// Syntax without scopes.
    pub fn new(datum: Datum, span: Span) -> Self {
        let (mut depth, mut size) = (0, 1u32);
        for child in datum.children().unwrap_or_default() {
            depth = child.depth.saturating_add(1).max(depth);
            size = size.saturating_add(child.size);
        }
        let (scopes, naming) = (ScopeSet::default(), Naming::ByScopes);
        Self { datum, span, shape: Shape::Round, naming, depth, size, scopes, notes: None }
    }

    pub fn identifier(name: impl Into<Symbol>, span: Span) -> Self {
        Self::new(Datum::Identifier(name.into()), span)
    }

    /// An identifier that always means the library binding or intrinsic with this canonical name.
    pub fn library(name: impl Into<Symbol>, span: Span) -> Self {
        Self { naming: Naming::Library, ..Self::identifier(name, span) }
    }

    /// An identifier that is bound by the innermost binder among its own copies, which is right as
    /// long as no macro's template holds it. `scope` is fresh.
    pub fn unique(name: impl Into<Symbol>, scope: Scope, span: Span) -> Self {
        Self { naming: Naming::Unique, ..Self::identifier(name, span).with_scope(scope) }
    }

    pub fn integer(value: i64, span: Span) -> Self {
        Self::new(Datum::Number(Number::Integer(value)), span)
    }

    /// A compound of the kind that `kind` makes, such as `Datum::Vector`.
    pub fn compound(
        kind: fn(Children) -> Datum,
        children: impl IntoIterator<Item = Syntax>,
        span: Span,
    ) -> Self {
        Self::new(kind(Children(children.into_iter().collect())), span)
    }

    pub fn list(items: impl IntoIterator<Item = Syntax>, span: Span) -> Self {
        Self::compound(Datum::List, items, span)
    }

    /// `(items ... . tail)`, which is a proper list if `tail` is.
    pub fn dotted(items: impl IntoIterator<Item = Syntax>, tail: Syntax, span: Span) -> Self {
        let mut items: Vec<Syntax> = items.into_iter().collect();
        if items.is_empty() {
            return tail;
        }
        match tail.datum {
            Datum::List(_) | Datum::Dotted(_) => items.extend(tail.children()),
            _ => items.push(tail.clone()),
        }
        Self::compound(if tail.is_list() { Datum::List } else { Datum::Dotted }, items, span)
    }

    pub fn datum(&self) -> &Datum {
        &self.datum
    }

    pub fn span(&self) -> Span {
        self.span
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// How many syntax objects it holds, itself included, counting shared ones each time.
    pub fn size(&self) -> u32 {
        self.size
    }

    /// How deeply it nests; 0 for an atom.
    pub fn depth(&self) -> u16 {
        self.depth
    }

    /// An identifier's spelling, which says nothing of its binding.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.datum {
            Datum::Identifier(name) => Some(name),
            _ => None,
        }
    }

    /// A keyword's name, without its `#:`.
    pub fn keyword(&self) -> Option<&'static str> {
        match self.datum {
            Datum::Keyword(name) => Some(name.as_str()),
            _ => None,
        }
    }

    pub fn is_identifier(&self) -> bool {
        matches!(self.datum, Datum::Identifier(_))
    }

    pub fn is_spelled(&self, spelling: &str) -> bool {
        self.symbol().is_some_and(|name| name == spelling)
    }

    /// Whether it is a proper list.
    pub fn is_list(&self) -> bool {
        matches!(self.datum, Datum::List(_))
    }

    /// The canonical name of an identifier made by [`Syntax::library`].
    pub fn resolved_name(&self) -> Option<Symbol> {
        self.symbol().filter(|_| self.naming == Naming::Library)
    }

    /// The children of any compound, a dotted tail included. An atom has none.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Syntax> + ExactSizeIterator + '_ {
        self.children_from(0)
    }

    /// The children after the first `count`, if there are any.
    pub fn children_from(
        &self,
        count: usize,
    ) -> impl DoubleEndedIterator<Item = Syntax> + ExactSizeIterator + '_ {
        let children = self.unscoped_children().get(count..).unwrap_or_default();
        children.iter().map(|child| child.with_scopes_applied(&self.scopes))
    }

    /// The children without the scopes applied to `self`: cheap, but only good for their data.
    pub fn unscoped_children(&self) -> &[Syntax] {
        self.datum.children().unwrap_or_default()
    }

    pub fn child(&self, index: usize) -> Option<Syntax> {
        Some(self.unscoped_children().get(index)?.with_scopes_applied(&self.scopes))
    }

    /// The elements of a proper list.
    pub fn items(&self) -> Option<Vec<Syntax>> {
        self.is_list().then(|| self.children().collect())
    }

    /// The elements of a list, and its dotted tail if it has one.
    pub fn items_and_tail(&self) -> Option<(Vec<Syntax>, Option<Syntax>)> {
        if !matches!(self.datum, Datum::Dotted(_)) {
            return Some((self.items()?, None));
        }
        let mut items: Vec<Syntax> = self.children().collect();
        let tail = items.pop();
        Some((items, tail))
    }

    /// The first element of a proper or dotted list.
    pub fn head(&self) -> Option<Syntax> {
        matches!(self.datum, Datum::List(_) | Datum::Dotted(_)).then(|| self.child(0))?
    }

    /// The `T` of `#{x : T}`.
    pub fn annotation(&self) -> Option<Syntax> {
        Some(self.notes.as_ref()?.annotation.as_ref()?.with_scopes_applied(&self.scopes))
    }

    /// As set by [`Syntax::with_provenance`]; otherwise whether a user's macro introduced it.
    pub fn provenance(&self) -> Provenance {
        self.notes.as_ref().and_then(|notes| notes.provenance).unwrap_or_else(|| {
            let introduced = self.scopes.has_kind(ScopeKind::Macro);
            Provenance {
                origin: if introduced { Origin::Macro } else { Origin::Written },
                via: None,
            }
        })
    }

    pub fn scopes(&self) -> ScopeSet {
        match &self.notes {
            Some(notes) => notes.context.apply_all(&self.scopes),
            None => self.scopes.clone(),
        }
    }

    /// The scopes of an identifier.
    pub fn own_scopes(&self) -> &ScopeSet {
        &self.scopes
    }

    /// `bound-identifier=?`.
    pub fn binds_same(&self, other: &Syntax) -> bool {
        self.is_identifier() && self.symbol() == other.symbol() && self.scopes == other.scopes
    }

    pub fn with_span(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn with_shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub fn with_annotation(mut self, ty: Syntax) -> Self {
        self.depth = self.depth.max(ty.depth.saturating_add(1));
        self.size = self.size.saturating_add(ty.size);
        self.notes_mut().annotation = Some(Box::new(ty));
        self
    }

    pub fn with_provenance(mut self, provenance: Provenance) -> Self {
        self.notes_mut().provenance = Some(provenance);
        self
    }

    /// Adds `scope` throughout, or flips it if it is of a kind that cancels.
    pub fn with_scope(mut self, scope: Scope) -> Self {
        if self.naming != Naming::Unique {
            self.scopes = self.scopes.apply(scope);
        }
        self
    }

    /// Applies each of `scopes` throughout. On syntax built without scopes, with the scopes of a
    /// context, this is `datum->syntax`.
    #[inline]
    pub fn with_scopes_applied(&self, scopes: &ScopeSet) -> Self {
        let scopes = match self.naming {
            Naming::Unique => self.scopes.clone(),
            Naming::ByScopes | Naming::Library => self.scopes.apply_all(scopes),
        };
        Self { datum: self.datum.clone(), scopes, notes: self.notes.clone(), ..*self }
    }

    /// One layer of `datum->syntax`: a newly built atom or compound takes the scopes of `context`,
    /// and its children keep their own.
    pub fn in_context_of(mut self, context: &Syntax) -> Self {
        if self.datum.children().is_none() {
            self.scopes = context.scopes();
            self.naming = Naming::ByScopes;
        } else {
            self.notes_mut().context = context.scopes();
        }
        self
    }

    /// The same kind of compound, with the same place, shape and scopes, but other children.
    pub fn with_children(&self, children: impl IntoIterator<Item = Syntax>) -> Self {
        let kind = match self.datum {
            Datum::Dotted(_) => Datum::Dotted,
            Datum::Vector(_) => Datum::Vector,
            Datum::Box(_) => Datum::Box,
            Datum::Hash(_) => Datum::Hash,
            Datum::Prefab(_) => Datum::Prefab,
            _ => Datum::List,
        };
        Self::compound(kind, children, self.span).with_shape(self.shape).in_context_of(self)
    }

    /// Removes scopes throughout. Takes time in proportion to [`Syntax::size`].
    pub fn without_scopes(&self, unwanted: &impl Fn(Scope) -> bool) -> Self {
        let mut result = self.clone();
        if self.datum.children().is_some() {
            result = self.with_children(self.children().map(|it| it.without_scopes(unwanted)));
            result.notes_mut().context = self.scopes().without(unwanted);
        }
        result.scopes = result.scopes.without(unwanted);
        result
    }

    fn notes_mut(&mut self) -> &mut Notes {
        Arc::make_mut(self.notes.get_or_insert_default())
    }
}
