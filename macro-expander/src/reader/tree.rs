//! Builds syntax objects from tree-sitter's tree, with an explicit stack.

use super::decode::MAX_REPEATS;
use super::mask::Masked;
use super::{MAX_NESTING, ReadError, Reader, atom, token};
use crate::syntax::{Datum, Shape, Syntax};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;
use tree_sitter::{Language, Node, Parser, Tree};

#[derive(Clone, Copy)]
enum Role {
    Ignored,
    Atom,
    Dot,
    List,
    /// A prefix such as `'` or `#hash`, then one datum.
    Prefixed,
}

static RACKET: LazyLock<Language> = LazyLock::new(|| tree_sitter_racket::LANGUAGE.into());

/// By kind id.
static ROLES: LazyLock<Vec<Role>> = LazyLock::new(|| {
    let role = |id| match RACKET.node_kind_for_id(id).filter(|_| RACKET.node_kind_is_named(id)) {
        None | Some("sexp_comment" | "decimal") => Role::Ignored,
        Some("symbol" | "number" | "string") => Role::Atom,
        Some("dot") => Role::Dot,
        Some("list") => Role::List,
        Some(_) => Role::Prefixed,
    };
    (0..RACKET.node_kind_count() as u16).map(role).collect()
});

fn parse(bytes: &[u8]) -> Option<Tree> {
    thread_local!(static PARSER: RefCell<Parser> = RefCell::new(Parser::new()));
    PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none() {
            parser.set_language(&RACKET).ok()?;
        }
        parser.parse(bytes, None)
    })
}

pub(super) fn build(reader: Reader, masked: Masked) -> Result<Vec<Syntax>, ReadError> {
    let Some(tree) = parse(&masked.bytes).filter(|tree| !tree.root_node().has_error()) else {
        return Err(ReadError::malformed(masked.start, "tree-sitter cannot parse what follows"));
    };
    let mut builder = Builder { reader, masked, open: Vec::new(), items: Vec::new() };
    let mut cursor = tree.walk();
    if !cursor.goto_first_child() {
        return Ok(Vec::new());
    }
    loop {
        if builder.enter(cursor.node())? && cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            let Some(compound) = builder.open.pop() else { return Ok(builder.items) };
            builder.leave(compound)?;
            cursor.goto_parent();
        }
    }
}

struct Compound {
    role: Role,
    range: Range<usize>,
    /// Where its children start in [`Builder::items`].
    first: usize,
    dots: Dots,
}

/// For each `.` of a list, how many children precede it, and its offset.
pub(super) type Dots = SmallVec<[(usize, usize); 2]>;

struct Builder<'a> {
    reader: Reader<'a>,
    masked: Masked,
    open: Vec<Compound>,
    /// The finished top-level data, then the finished children of each open compound.
    items: Vec<Syntax>,
}

impl Builder<'_> {
    /// Returns whether `node` is a compound, whose children come next.
    fn enter(&mut self, node: Node) -> Result<bool, ReadError> {
        let role = ROLES.get(usize::from(node.kind_id())).copied().unwrap_or(Role::Ignored);
        let base = self.masked.start;
        let range = || base + node.start_byte()..base + node.end_byte();
        match role {
            Role::Ignored => {}
            Role::Atom => {
                let range = range();
                self.items.push(match self.masked.islands.remove(&range.start) {
                    Some(island) => island,
                    None => Syntax::new(atom::read(self.reader, &range)?, self.reader.span(range)),
                });
            }
            Role::Dot => {
                if let Some(list) = self.open.last_mut() {
                    list.dots.push((self.items.len() - list.first, range().start));
                }
            }
            Role::List | Role::Prefixed => {
                let first = self.items.len();
                self.open.push(Compound { role, range: range(), first, dots: SmallVec::new() });
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn leave(&mut self, Compound { role, range, first, dots }: Compound) -> Result<(), ReadError> {
        let start = range.start;
        let built = match role {
            Role::List => list(self.reader, range, &mut self.items, first, &dots)?,
            _ => self.prefixed(range)?,
        };
        if self.reader.depth + usize::from(built.depth()) > MAX_NESTING {
            return Err(ReadError::too_deep(start));
        }
        self.items.push(built);
        Ok(())
    }

    fn prefixed(&mut self, range: Range<usize>) -> Result<Syntax, ReadError> {
        let (start, span) = (range.start, self.reader.span(range.clone()));
        let text = &self.reader.text()[range];
        let malformed = |message| ReadError::malformed(start, message);
        let datum = self.items.pop().ok_or_else(|| malformed("expected a datum after this"))?;
        if let Some((length, name)) = token::abbreviation(text) {
            let head = Syntax::identifier(name, self.reader.span(start..start + length));
            return Ok(Syntax::list([head, datum], span));
        }
        let tag = &text[1..token::end_while(text, 1, |char| char.is_ascii_alphanumeric())];
        match text.as_bytes()[1 + tag.len()] {
            b'&' => return Ok(Syntax::compound(Datum::Box, [datum], span)),
            b'=' => return Ok(datum),
            _ => {}
        }
        let mut items = datum.items().ok_or_else(|| malformed("this form cannot hold a `.`"))?;
        let kind = match tag.as_bytes() {
            [] if self.reader.dialect.type_annotations && datum.shape() == Shape::Curly => {
                let expected = "expected `#{x : Type}`, `#{e :: Type}` or `#{e @ Type ...}`";
                return annotation(items, span).ok_or_else(|| malformed(expected));
            }
            [b'f' | b'F', ..] => return Ok(Syntax::new(Datum::Other(text.into()), span)),
            [b's'] if items.is_empty() => return Err(malformed("a prefab needs a key")),
            [b's'] => Datum::Prefab,
            [b'h' | b'H', ..] if items.iter().all(|pair| pair.head().is_some()) => Datum::Hash,
            [b'h' | b'H', ..] => return Err(malformed("a table holds `(key . value)` pairs")),
            [] => Datum::Vector,
            _ => {
                let filler = items.last().cloned().unwrap_or_else(|| Syntax::integer(0, span));
                let length = tag.parse().unwrap_or(usize::MAX);
                self.pad(&mut items, length, filler, start)?;
                Datum::Vector
            }
        };
        Ok(Syntax::compound(kind, items, span).with_shape(datum.shape()))
    }

    /// `#3(1)` is `#(1 1 1)`.
    fn pad(
        &self,
        items: &mut Vec<Syntax>,
        length: usize,
        filler: Syntax,
        start: usize,
    ) -> Result<(), ReadError> {
        let Some(missing) = length.checked_sub(items.len()) else {
            return Err(ReadError::malformed(
                start,
                format!("this vector has more elements than its length of {length}"),
            ));
        };
        let budget = &self.reader.source.repeats_left;
        let Some(left) = budget.get().checked_sub(missing.saturating_mul(filler.size() as usize))
        else {
            let message = format!("this file's vectors repeat more than {MAX_REPEATS} elements");
            return Err(ReadError::malformed(start, message));
        };
        budget.set(left);
        items.resize(length, filler);
        Ok(())
    }
}

/// Takes the children of the list in `range` off `items`, where they start at `first`.
pub(super) fn list(
    reader: Reader,
    range: Range<usize>,
    items: &mut Vec<Syntax>,
    first: usize,
    dots: &Dots,
) -> Result<Syntax, ReadError> {
    let shape = match reader.text().as_bytes()[range.start] {
        b'(' => Shape::Round,
        b'[' => Shape::Square,
        _ => Shape::Curly,
    };
    let span = reader.span(range);
    let count = items.len() - first;
    let tail = match dots[..] {
        [] => None,
        [(before, _)] if before > 0 && before + 1 == count => items.pop(),
        [(before, _), (after, _)] if before > 0 && before + 1 == after && after < count => {
            items[first..first + after].rotate_right(1);
            None
        }
        [.., (_, offset)] => return Err(ReadError::malformed(offset, "misplaced `.`")),
    };
    let items = items.drain(first..);
    Ok(match tail {
        Some(tail) => Syntax::dotted(items, tail, span).with_shape(shape),
        None => Syntax::list(items, span).with_shape(shape),
    })
}

/// What Typed Racket reads `#{item ...}` as.
fn annotation(items: Vec<Syntax>, span: crate::Span) -> Option<Syntax> {
    let [subject, marker, types @ ..] = items.as_slice() else { return None };
    let form = |name| {
        let head = [Syntax::library(name, marker.span()), subject.clone()];
        Syntax::list(head.into_iter().chain(types.iter().cloned()), span)
    };
    match (marker.symbol()?.as_str(), types) {
        (":", [ty]) => Some(subject.clone().with_annotation(ty.clone())),
        ("::", [_]) => Some(form("ann")),
        ("@", _) => Some(form("inst")),
        ("PROP", [_, _]) => Some(subject.clone()),
        _ => None,
    }
}
