//! Syntax templates: compiled against the pattern variables in scope, then filled in.

use super::budget::{Fuel, within_limits};
use super::pattern::{Match, rebuild_list};
use crate::context::Failure;
use crate::syntax::{Datum, Syntax};

/// What a template needs from the code around it. Each match is known by its index.
pub trait Surroundings {
    /// The index and ellipsis depth of the pattern variable that `id` names.
    fn variable(&mut self, id: &Syntax) -> Result<Option<(usize, usize)>, Failure>;

    /// Whether `id` has the library's binding at compile time.
    fn is_library(&mut self, id: &Syntax) -> bool;

    /// The index of the value of an `unsyntax`ed expression.
    fn unsyntax(&mut self, expression: &Syntax) -> Result<usize, Failure>;
}

pub struct Template {
    root: Node,
    cursors: usize,
}

enum Node {
    Constant(Syntax),
    Variable(Slot),
    Compound { model: Syntax, elements: Vec<Element>, tail: Option<Box<Node>> },
    OrElse(Box<[Node; 2]>),
}

enum Element {
    One(Node),
    Splice(Node),
    /// Steps each cursor through the repetitions of its slot.
    Repeat(Box<Element>, Vec<(Slot, usize)>),
    OrElse(Box<Element>, Option<Box<Element>>),
}

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Match(usize),
    Cursor(usize),
}

impl Template {
    pub fn compile(
        source: &Syntax,
        quasi: bool,
        surroundings: &mut dyn Surroundings,
    ) -> Result<Self, Failure> {
        let level = quasi.then_some(0);
        let mut compiler =
            Compiler { surroundings, ellipses: Vec::new(), cursors: 0, escaped: false, level };
        Ok(Self { root: compiler.node(source)?, cursors: compiler.cursors })
    }

    pub fn fill(&self, matches: &[Match], fuel: &mut Fuel) -> Result<Syntax, Failure> {
        let mut filler = Filler { matches, cursors: vec![&Match::Absent; self.cursors], fuel };
        match filler.node(&self.root) {
            Ok(filled) => within_limits(filled),
            Err(Unfilled::Absent) => Err(Failure::BadSyntax),
            Err(Unfilled::Failed(failure)) => Err(failure),
        }
    }

    /// As `syntax/loc` does, except that a name stays where it is written, since its row does.
    pub fn relocate(&self, filled: Syntax, place: &Syntax) -> Syntax {
        match &self.root {
            Node::Compound { .. } | Node::Constant(_) if !filled.is_identifier() => {
                filled.with_span(place.span())
            }
            _ => filled,
        }
    }
}

struct Compiler<'s> {
    surroundings: &'s mut dyn Surroundings,
    /// The cursors of each enclosing ellipsis, outermost first.
    ellipses: Vec<Vec<(Slot, usize)>>,
    cursors: usize,
    /// Inside `(... template)`.
    escaped: bool,
    /// In a `quasisyntax`, how many more are nested in it.
    level: Option<u32>,
}

impl Compiler<'_> {
    fn is_ellipsis(&self, source: &Syntax) -> bool {
        !self.escaped && source.is_spelled("...")
    }

    fn is_command(&mut self, id: &Syntax, name: &str) -> bool {
        !self.escaped && id.is_spelled(name) && self.surroundings.is_library(id)
    }

    fn node(&mut self, source: &Syntax) -> Result<Node, Failure> {
        match source.datum() {
            Datum::Identifier(_) if self.is_ellipsis(source) => Err(Failure::Unsupported),
            Datum::Identifier(_) => match self.surroundings.variable(source)? {
                Some((index, depth)) => self.variable(index, depth),
                None => Ok(Node::Constant(source.clone())),
            },
            Datum::List(_) | Datum::Dotted(_) => {
                let (items, tail) = source.items_and_tail().unwrap_or_default();
                if tail.is_none()
                    && let Some(node) = self.command(source, &items)?
                {
                    return Ok(node);
                }
                self.compound(source, &items, tail)
            }
            Datum::Vector(_) | Datum::Box(_) | Datum::Prefab(_) => {
                self.compound(source, &source.children().collect::<Vec<_>>(), None)
            }
            _ => Ok(Node::Constant(source.clone())),
        }
    }

    /// A variable of depth n is stepped by the n innermost ellipses.
    fn variable(&mut self, index: usize, depth: usize) -> Result<Node, Failure> {
        let outermost = self.ellipses.len().checked_sub(depth).ok_or(Failure::Unsupported)?;
        let mut slot = Slot::Match(index);
        for stepped in &mut self.ellipses[outermost..] {
            let known = stepped.iter().find(|(source, _)| *source == slot).map(|step| step.1);
            slot = Slot::Cursor(known.unwrap_or_else(|| {
                stepped.push((slot, self.cursors));
                self.cursors += 1;
                self.cursors - 1
            }));
        }
        Ok(Node::Variable(slot))
    }

    /// A list, or the end of one, that is an instruction rather than a list to build.
    fn command(&mut self, model: &Syntax, items: &[Syntax]) -> Result<Option<Node>, Failure> {
        Ok(Some(match (items, self.level) {
            ([head, inner], _) if self.is_ellipsis(head) => {
                self.escaped = true;
                let node = self.node(inner)?;
                self.escaped = false;
                node
            }
            ([head, first, second], _) if self.is_command(head, "~?") => {
                Node::OrElse(Box::new([self.node(first)?, self.node(second)?]))
            }
            ([head, expression], Some(0)) if head.is_spelled("unsyntax") => {
                Node::Variable(Slot::Match(self.surroundings.unsyntax(expression)?))
            }
            ([head, inner], Some(level)) => {
                self.level = match head.symbol().map(|name| name.as_str()) {
                    Some("quasisyntax") => Some(level + 1),
                    Some("unsyntax" | "unsyntax-splicing") => {
                        Some(level.checked_sub(1).ok_or(Failure::Unsupported)?)
                    }
                    _ => return Ok(None),
                };
                let elements = vec![Element::One(self.node(head)?), self.element(inner)?];
                self.level = Some(level);
                Node::Compound { model: model.clone(), elements, tail: None }
            }
            _ => return Ok(None),
        }))
    }

    fn compound(
        &mut self,
        model: &Syntax,
        items: &[Syntax],
        tail: Option<Syntax>,
    ) -> Result<Node, Failure> {
        let mut elements = Vec::with_capacity(items.len());
        let (mut rest, mut end) = (items, None);
        while let [item, after @ ..] = rest {
            if model.is_list() && tail.is_none() && !elements.is_empty() {
                end = self.command(model, rest)?;
                if end.is_some() {
                    break;
                }
            }
            let count = after.iter().take_while(|next| self.is_ellipsis(next)).count();
            elements.push(self.repeated(item, count)?);
            rest = &after[count..];
        }
        if let Some(tail) = &tail {
            end = Some(self.node(tail)?);
        }
        let is_constant = items.len() + usize::from(tail.is_some())
            == model.unscoped_children().len()
            && end.is_none()
            && elements.iter().zip(items).all(|(element, item)| {
                // An escape leaves a constant that is smaller than its source.
                matches!(element, Element::One(Node::Constant(kept)) if kept.size() == item.size())
            });
        if is_constant {
            return Ok(Node::Constant(model.clone()));
        }
        Ok(Node::Compound { model: model.clone(), elements, tail: end.map(Box::new) })
    }

    fn repeated(&mut self, item: &Syntax, ellipses: usize) -> Result<Element, Failure> {
        self.ellipses.resize_with(self.ellipses.len() + ellipses, Vec::new);
        let mut element = self.element(item)?;
        for _ in 0..ellipses {
            let stepped = self.ellipses.pop().filter(|stepped| !stepped.is_empty());
            element = Element::Repeat(Box::new(element), stepped.ok_or(Failure::Unsupported)?);
        }
        Ok(element)
    }

    fn element(&mut self, source: &Syntax) -> Result<Element, Failure> {
        let is_instruction = |head: &Syntax| {
            head.symbol().is_some_and(|name| matches!(&*name, "~?" | "~@" | "unsyntax-splicing"))
        };
        if !source.unscoped_children().first().is_some_and(is_instruction) {
            return Ok(Element::One(self.node(source)?));
        }
        let (items, tail) = source.items_and_tail().unwrap_or_default();
        Ok(match (&items[..], tail) {
            ([head, rest @ ..], tail) if self.is_command(head, "~@") => {
                Element::Splice(self.node(&rebuild_list(source, rest.to_vec(), tail))?)
            }
            ([head, first, second @ ..], None) if self.is_command(head, "~?") => {
                let first = Box::new(self.element(first)?);
                let second = second.first().map(|second| self.element(second)).transpose()?;
                Element::OrElse(first, second.map(Box::new))
            }
            ([head, list], None)
                if self.level == Some(0) && head.is_spelled("unsyntax-splicing") =>
            {
                Element::Splice(Node::Variable(Slot::Match(self.surroundings.unsyntax(list)?)))
            }
            _ => Element::One(self.node(source)?),
        })
    }
}

enum Unfilled {
    /// It names an absent variable, which `~?` recovers from.
    Absent,
    Failed(Failure),
}

impl From<Failure> for Unfilled {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

struct Filler<'m> {
    matches: &'m [Match],
    cursors: Vec<&'m Match>,
    fuel: &'m mut Fuel,
}

impl<'m> Filler<'m> {
    fn get(&self, slot: Slot) -> &'m Match {
        match slot {
            Slot::Match(index) => &self.matches[index],
            Slot::Cursor(index) => self.cursors[index],
        }
    }

    fn node(&mut self, node: &Node) -> Result<Syntax, Unfilled> {
        match node {
            Node::Constant(constant) => Ok(constant.clone()),
            Node::Variable(slot) => match self.get(*slot) {
                Match::One(found) => Ok(found.clone()),
                _ => Err(Unfilled::Absent),
            },
            Node::OrElse(choices) => match self.node(&choices[0]) {
                Err(Unfilled::Absent) => self.node(&choices[1]),
                filled => filled,
            },
            Node::Compound { model, elements, tail } => {
                let mut items = Vec::with_capacity(elements.len());
                for element in elements {
                    self.element(element, &mut items)?;
                }
                let Some(tail) = tail else { return Ok(model.with_children(items)) };
                let tail = self.node(tail)?;
                self.fuel.burn(tail.unscoped_children().len())?;
                Ok(rebuild_list(model, items, Some(tail)))
            }
        }
    }

    fn element(&mut self, element: &Element, items: &mut Vec<Syntax>) -> Result<(), Unfilled> {
        self.fuel.burn(1)?;
        match element {
            Element::One(node) => items.push(self.node(node)?),
            Element::Splice(node) => {
                let spliced = self.node(node)?.items().ok_or(Failure::BadSyntax)?;
                self.fuel.burn(spliced.len())?;
                items.extend(spliced);
            }
            Element::Repeat(element, stepped) => self.repeat(element, stepped, items)?,
            Element::OrElse(first, second) => {
                let before = items.len();
                match self.element(first, items) {
                    Err(Unfilled::Absent) => items.truncate(before),
                    filled => return filled,
                }
                if let Some(second) = second {
                    self.element(second, items)?;
                }
            }
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        element: &Element,
        stepped: &[(Slot, usize)],
        items: &mut Vec<Syntax>,
    ) -> Result<(), Unfilled> {
        let mut columns = smallvec::SmallVec::<[_; 4]>::new();
        for &(slot, cursor) in stepped {
            let Match::Many(column) = self.get(slot) else { return Err(Unfilled::Absent) };
            columns.push((column, cursor));
        }
        let count = columns.first().map_or(0, |(column, _)| column.len());
        if columns.iter().any(|(column, _)| column.len() != count) {
            return Err(Failure::BadSyntax.into());
        }
        for index in 0..count {
            for &(column, cursor) in &columns {
                self.cursors[cursor] = &column[index];
            }
            self.element(element, items)?;
        }
        Ok(())
    }
}
