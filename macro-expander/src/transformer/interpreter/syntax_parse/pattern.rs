//! The patterns of `syntax-parse`.
//!
//! Each matches at a position in a list and moves past what it takes, so a single-term pattern is
//! just a head pattern that takes one term, and an action is one that takes none.

use super::Class;
use crate::Symbol;
use crate::syntax::Syntax;

#[derive(Clone, Copy)]
pub enum Pattern<'a> {
    Any,
    Variable(&'a Syntax),
    Literal(&'a Syntax),
    Datum(&'a Syntax),
    /// A variable, with a predicate on the term's datum and the answer that it must give.
    BuiltIn(Option<&'a Syntax>, (&'static str, bool)),
    Class(&'a ClassUse<'a>),
    List(&'a [Pattern<'a>]),
    Vector(&'a [Pattern<'a>]),
    /// Takes all that is left of a list, as one term.
    Rest(&'a Pattern<'a>),
    Sequence(&'a [Pattern<'a>]),
    Repeat(&'a [Alternative<'a>]),
    And(&'a [Pattern<'a>]),
    Or(&'a [Pattern<'a>]),
    Not(&'a Pattern<'a>),
    Peek(&'a Pattern<'a>),
    Commit(&'a Pattern<'a>),
    DelimitCut(&'a Pattern<'a>),
    Action(Action<'a>),
}

#[derive(Clone, Copy)]
pub enum Action<'a> {
    Cut,
    Fail,
    /// An expression, and whether it must be true or false.
    Require(&'a Syntax, bool),
    Bind(Attribute<'a>, &'a Syntax),
    Parse(&'a Pattern<'a>, &'a Syntax),
    Do(&'a [Syntax]),
    All(&'a [Pattern<'a>]),
}

#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    pub id: &'a Syntax,
    pub depth: usize,
}

pub struct ClassUse<'a> {
    pub class: &'a Class<'a>,
    pub arguments: &'a [Syntax],
    pub binder: Option<&'a Syntax>,
    /// Each attribute of the class, and what it is called outside.
    pub exports: &'a [(Symbol, Attribute<'a>)],
}

/// One of the patterns that an ellipsis repeats.
#[derive(Clone, Copy)]
pub struct Alternative<'a> {
    pub pattern: Pattern<'a>,
    /// How many times it must match.
    pub least: usize,
    /// `~once` and `~optional` match at most once, and add no depth to their attributes.
    pub is_single: bool,
    pub defaults: Pattern<'a>,
}

impl<'a> Pattern<'a> {
    pub fn attributes(&self) -> Vec<Attribute<'a>> {
        let mut found = Vec::new();
        self.gather(0, &mut found);
        found
    }

    fn gather(&self, depth: usize, found: &mut Vec<Attribute<'a>>) {
        let mut add = |id: &'a Syntax, own_depth: usize| {
            if !found.iter().any(|known| known.id.binds_same(id)) {
                found.push(Attribute { id, depth: depth + own_depth });
            }
        };
        match *self {
            Self::Variable(id) | Self::BuiltIn(Some(id), _) => add(id, 0),
            Self::Action(Action::Bind(attribute, _)) => add(attribute.id, attribute.depth),
            Self::Class(class) => {
                class.binder.into_iter().for_each(|id| add(id, 0));
                class.exports.iter().for_each(|(_, it)| add(it.id, it.depth));
            }
            Self::List(parts)
            | Self::Vector(parts)
            | Self::Sequence(parts)
            | Self::And(parts)
            | Self::Or(parts)
            | Self::Action(Action::All(parts)) => {
                parts.iter().for_each(|part| part.gather(depth, found));
            }
            Self::Rest(inner)
            | Self::Peek(inner)
            | Self::Commit(inner)
            | Self::DelimitCut(inner)
            | Self::Action(Action::Parse(inner, _)) => inner.gather(depth, found),
            Self::Repeat(alternatives) => {
                for alternative in alternatives {
                    alternative.pattern.gather(depth + usize::from(!alternative.is_single), found);
                }
            }
            _ => {}
        }
    }
}
