//! The patterns of `syntax-rules` and `syntax-case`.

use crate::context::{Context, Failure};
use crate::program::Number;
use crate::syntax::{Datum, Syntax};

/// What a pattern variable stands for.
#[derive(Clone)]
pub enum Match {
    One(Syntax),
    /// One for each repetition of an ellipsis.
    Many(Vec<Match>),
    /// Of a `syntax-parse` alternative that was not taken.
    Absent,
}

pub struct Variable {
    pub id: Syntax,
    /// How many ellipses follow it.
    pub depth: usize,
}

pub struct Pattern {
    root: Node,
    pub variables: Vec<Variable>,
}

enum Node {
    Any,
    Variable(usize),
    Literal(Syntax),
    Atom(Syntax),
    List(Box<Sequence>),
    /// A vector, box or prefab like this one.
    Container(Syntax, Box<Sequence>),
}

#[derive(Default)]
struct Sequence {
    before: Vec<Node>,
    /// What an ellipsis follows, and the variables in it.
    repeated: Option<(Node, std::ops::Range<usize>)>,
    after: Vec<Node>,
    tail: Option<Node>,
}

/// Decides whether an identifier of the input (first) matches a literal (second).
pub type LiteralTest<'t> = dyn FnMut(&Syntax, &Syntax) -> Result<bool, Failure> + 't;

impl Pattern {
    pub fn compile(source: &Syntax, literals: &[Syntax]) -> Result<Self, Failure> {
        let mut compiler = Compiler { literals, variables: Vec::new(), escaped: false };
        let root = compiler.node(source, 0)?;
        Ok(Self { root, variables: compiler.variables })
    }

    /// The match of each variable, if `input` fits and has the binding of each literal.
    pub fn matches(
        &self,
        cx: &mut dyn Context,
        input: &Syntax,
    ) -> Result<Option<Vec<Match>>, Failure> {
        self.matches_by(input, &mut |id, literal| Ok(cx.same_binding(id, literal)))
    }

    pub fn matches_by(
        &self,
        input: &Syntax,
        is_literal: &mut LiteralTest,
    ) -> Result<Option<Vec<Match>>, Failure> {
        let mut matcher = Matcher { found: vec![Match::Absent; self.variables.len()], is_literal };
        Ok(matcher.node(&self.root, input.clone())?.then_some(matcher.found))
    }
}

struct Compiler<'s> {
    literals: &'s [Syntax],
    variables: Vec<Variable>,
    /// Inside `(... pattern)`.
    escaped: bool,
}

impl Compiler<'_> {
    fn is_literal(&self, id: &Syntax) -> bool {
        self.literals.iter().any(|literal| literal.binds_same(id))
    }

    /// Being listed as a literal does not stop it: the literal is written `(... ...)`.
    fn is_ellipsis(&self, source: &Syntax) -> bool {
        !self.escaped && source.is_spelled("...")
    }

    fn node(&mut self, source: &Syntax, depth: usize) -> Result<Node, Failure> {
        match source.datum() {
            Datum::Identifier(_) if self.is_literal(source) => Ok(Node::Literal(source.clone())),
            Datum::Identifier(_) if source.is_spelled("_") => Ok(Node::Any),
            Datum::Identifier(_) if source.is_spelled("...") => Err(Failure::Unsupported),
            Datum::Identifier(_) => {
                self.variables.push(Variable { id: source.clone(), depth });
                Ok(Node::Variable(self.variables.len() - 1))
            }
            Datum::List(_) | Datum::Dotted(_) => {
                let (items, tail) = source.items_and_tail().unwrap_or_default();
                if let ([ellipsis, inner], None) = (&items[..], &tail)
                    && self.is_ellipsis(ellipsis)
                {
                    self.escaped = true;
                    let node = self.node(inner, depth);
                    self.escaped = false;
                    return node;
                }
                Ok(Node::List(self.sequence(items, tail, depth)?))
            }
            Datum::Vector(_) | Datum::Box(_) => {
                let sequence = self.sequence(source.children().collect(), None, depth)?;
                Ok(Node::Container(source.clone(), sequence))
            }
            _ => Ok(Node::Atom(source.clone())),
        }
    }

    fn sequence(
        &mut self,
        items: Vec<Syntax>,
        tail: Option<Syntax>,
        depth: usize,
    ) -> Result<Box<Sequence>, Failure> {
        let mut sequence = Box::<Sequence>::default();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            if sequence.repeated.is_some() {
                sequence.after.push(self.node(item, depth)?);
            } else if items.next_if(|next| self.is_ellipsis(next)).is_some() {
                let first = self.variables.len();
                let node = self.node(item, depth + 1)?;
                sequence.repeated = Some((node, first..self.variables.len()));
            } else {
                sequence.before.push(self.node(item, depth)?);
            }
        }
        sequence.tail = tail.map(|tail| self.node(&tail, depth)).transpose()?;
        Ok(sequence)
    }
}

struct Matcher<'m, 't> {
    found: Vec<Match>,
    is_literal: &'m mut LiteralTest<'t>,
}

impl Matcher<'_, '_> {
    fn node(&mut self, node: &Node, input: Syntax) -> Result<bool, Failure> {
        match node {
            Node::Any => Ok(true),
            Node::Variable(index) => {
                self.found[*index] = Match::One(input);
                Ok(true)
            }
            Node::Literal(id) => Ok(input.is_identifier() && (self.is_literal)(&input, id)?),
            Node::Atom(atom) => same_datum(atom, &input),
            Node::List(sequence) => match input.datum() {
                Datum::List(_) => self.sequence(sequence, &input, None),
                Datum::Dotted(_) => self.sequence(sequence, &input, input.children().next_back()),
                // `(a ... . tail)` fits an atom, with no repetitions.
                _ => self.sequence(sequence, &Syntax::list([], input.span()), Some(input)),
            },
            Node::Container(model, sequence) => {
                Ok(same_kind(model, &input) && self.sequence(sequence, &input, None)?)
            }
        }
    }

    /// `tail` is the last child of `input`, if that is dotted.
    fn sequence(
        &mut self,
        sequence: &Sequence,
        input: &Syntax,
        tail: Option<Syntax>,
    ) -> Result<bool, Failure> {
        let count = input.unscoped_children().len().saturating_sub(usize::from(tail.is_some()));
        let Some(spare) = count.checked_sub(sequence.before.len() + sequence.after.len()) else {
            return Ok(false);
        };
        if sequence.tail.is_none() && (tail.is_some() || spare > 0 && sequence.repeated.is_none()) {
            return Ok(false);
        }
        let mut items = input.children().take(count);
        if !self.each(&sequence.before, &mut items)? {
            return Ok(false);
        }
        if let Some((node, variables)) = &sequence.repeated {
            let mut columns: Vec<_> =
                variables.clone().map(|_| Vec::with_capacity(spare)).collect();
            for item in items.by_ref().take(spare) {
                if !self.node(node, item)? {
                    return Ok(false);
                }
                for (column, found) in columns.iter_mut().zip(&mut self.found[variables.clone()]) {
                    column.push(std::mem::replace(found, Match::Absent));
                }
            }
            for (column, found) in columns.into_iter().zip(&mut self.found[variables.clone()]) {
                *found = Match::Many(column);
            }
        }
        if !self.each(&sequence.after, &mut items)? {
            return Ok(false);
        }
        match &sequence.tail {
            Some(node) => self.node(node, rebuild_list(input, items.collect(), tail)),
            None => Ok(true),
        }
    }

    fn each(
        &mut self,
        nodes: &[Node],
        items: &mut impl Iterator<Item = Syntax>,
    ) -> Result<bool, Failure> {
        for (node, item) in nodes.iter().zip(items) {
            if !self.node(node, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// `(items ... . tail)` with the place, shape and scopes of `model`.
pub fn rebuild_list(model: &Syntax, items: Vec<Syntax>, tail: Option<Syntax>) -> Syntax {
    let list = match tail {
        Some(tail) if items.is_empty() => return tail,
        Some(tail) => Syntax::dotted(items, tail, model.span()),
        None => Syntax::list(items, model.span()),
    };
    list.with_shape(model.shape()).in_context_of(model)
}

pub fn same_kind(a: &Syntax, b: &Syntax) -> bool {
    std::mem::discriminant(a.datum()) == std::mem::discriminant(b.datum())
}

/// `equal?` on the data of two syntax objects.
pub fn same_datum(a: &Syntax, b: &Syntax) -> Result<bool, Failure> {
    Ok(match (a.datum(), b.datum()) {
        _ if !same_kind(a, b) => false,
        (Datum::Identifier(a), Datum::Identifier(b)) | (Datum::Keyword(a), Datum::Keyword(b)) => {
            a == b
        }
        (Datum::Number(a), Datum::Number(b)) => same_number(*a, *b)?,
        (Datum::String(a), Datum::String(b)) => a == b,
        (Datum::Bytes(a), Datum::Bytes(b)) => a == b,
        (Datum::Char(a), Datum::Char(b)) => a == b,
        (Datum::Boolean(a), Datum::Boolean(b)) => a == b,
        (Datum::Other(_) | Datum::Hash(_) | Datum::Prefab(_), _) => {
            return Err(Failure::Unsupported);
        }
        _ => {
            let (left, right) = (a.unscoped_children(), b.unscoped_children());
            for (a, b) in left.iter().zip(right) {
                if !same_datum(a, b)? {
                    return Ok(false);
                }
            }
            left.len() == right.len()
        }
    })
}

/// `eqv?`. The reader keeps only the kind of a fraction, or of a big or complex number.
pub fn same_number(a: Number, b: Number) -> Result<bool, Failure> {
    match (a, b) {
        (Number::Integer(a), Number::Integer(b)) => Ok(a == b),
        (Number::Float(a), Number::Float(b)) => {
            Ok(a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan())
        }
        _ if a == b => Err(Failure::Unsupported),
        _ => Ok(false),
    }
}

/// Whether a binding of `binder` that encloses `id` captures it.
pub fn captures(binder: &Syntax, id: &Syntax) -> bool {
    binder.symbol() == id.symbol()
        && id.resolved_name().is_none()
        && binder.own_scopes().is_subset(id.own_scopes())
}
