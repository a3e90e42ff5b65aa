//! From the source of a `syntax-parse` clause to its pattern.

use super::super::environment::{Env, Name};
use super::super::value::{Static, Value};
use super::pattern::{Action, Alternative, Attribute, ClassUse, Pattern};
use super::{Machine, Outcome, UNSUPPORTED};
use crate::syntax::{Datum, Syntax};

#[derive(Default)]
pub struct Options<'a> {
    pub literals: Vec<(&'a Syntax, Pattern<'a>)>,
    pub attributes: Option<&'a [Syntax]>,
    pub commits: bool,
    pub passes_cut: bool,
}

pub struct Compiler<'c, 'a> {
    machine: &'c mut Machine<'a>,
    options: &'c Options<'a>,
    env: Env<'a>,
    /// Each variable and class of the `#:declare`s that follow the pattern in hand.
    declared: Vec<(&'a Syntax, &'a Syntax)>,
    /// Whether `x:class` also binds `x.attribute`.
    pub binds_nested: bool,
}

impl<'c, 'a> Compiler<'c, 'a> {
    pub fn new(machine: &'c mut Machine<'a>, options: &'c Options<'a>, env: Env<'a>) -> Self {
        Self { machine, options, env, declared: Vec::new(), binds_nested: true }
    }

    /// A pattern with its directives, and the body that follows them.
    pub fn clause(&mut self, parts: &'a [Syntax]) -> Outcome<(Pattern<'a>, &'a [Syntax])> {
        let (pattern, mut rest) = parts.split_first().ok_or(UNSUPPORTED)?;
        let mut steps = vec![self.declared_pattern(pattern, rest)?];
        while let Some((keyword, operands, after)) = directive(rest) {
            rest = after;
            steps.push(match (keyword, operands) {
                ("declare" | "role", _) => continue,
                ("with", [pattern, value]) => {
                    let pattern = self.declared_pattern(pattern, rest)?;
                    Pattern::Action(Action::Parse(self.machine.alloc(pattern), value))
                }
                ("attr", [attribute, value]) => {
                    Pattern::Action(Action::Bind(self.machine.attribute(attribute)?, value))
                }
                ("when" | "fail-unless", [test, ..]) => {
                    Pattern::Action(Action::Require(test, true))
                }
                ("fail-when", [test, _]) => Pattern::Action(Action::Require(test, false)),
                ("do", [forms]) => Pattern::Action(Action::Do(self.machine.items(forms)?)),
                ("and" | "post", [action]) => self.pattern(action)?,
                ("cut", []) => Pattern::Action(Action::Cut),
                _ => return Err(UNSUPPORTED),
            });
        }
        Ok((Pattern::Sequence(self.machine.slice(&steps)), rest))
    }

    fn declared_pattern(
        &mut self,
        source: &'a Syntax,
        mut rest: &'a [Syntax],
    ) -> Outcome<Pattern<'a>> {
        self.declared.clear();
        while let Some((keyword, operands, after)) = directive(rest).filter(|it| it.0 != "with") {
            if let ("declare", [id, class]) = (keyword, operands) {
                self.declared.push((id, class));
            }
            rest = after;
        }
        self.pattern(source)
    }

    /// The name of the pattern form that `id` is, or the empty string.
    fn keyword(&mut self, id: &'a Syntax) -> &'static str {
        let spelling = id.symbol().map_or("", |name| name.as_str());
        match spelling {
            _ if self.literal(id).is_some() => "",
            "..." | "...+" | "_" => spelling,
            _ => Some(self.machine.library(self.env, id))
                .filter(|it| it.starts_with('~'))
                .unwrap_or(""),
        }
    }

    fn literal(&self, id: &Syntax) -> Option<Pattern<'a>> {
        self.options.literals.iter().find(|(known, _)| known.binds_same(id)).map(|entry| entry.1)
    }

    pub fn pattern(&mut self, source: &'a Syntax) -> Outcome<Pattern<'a>> {
        self.machine.fuel.burn(1)?;
        match (source.datum(), self.machine.children(source)) {
            (Datum::Identifier(_), _) => self.identifier(source),
            (Datum::List(_), [head, operands @ ..]) if self.is_form(head)? => {
                self.form(head, operands)
            }
            (Datum::List(_) | Datum::Dotted(_), _) => {
                let (items, tail) = self.machine.items_and_end(source);
                self.elements(items, tail).map(Pattern::List)
            }
            (Datum::Vector(_), items) => self.elements(items, None).map(Pattern::Vector),
            (_, []) => Ok(Pattern::Datum(source)),
            _ => Err(UNSUPPORTED),
        }
    }

    fn is_form(&mut self, head: &'a Syntax) -> Outcome<bool> {
        let keyword = self.keyword(head);
        // A user's pattern expander.
        if keyword.is_empty() && head.symbol().is_some_and(|name| name.starts_with('~')) {
            return if self.literal(head).is_some() { Ok(false) } else { Err(UNSUPPORTED) };
        }
        Ok(keyword.starts_with('~') && !matches!(keyword, "~!" | "~rest" | "~a" | "~s" | "~v"))
    }

    fn all(&mut self, sources: &'a [Syntax]) -> Outcome<&'a [Pattern<'a>]> {
        let patterns = sources.iter().map(|it| self.pattern(it)).collect::<Outcome<Vec<_>>>()?;
        Ok(self.machine.slice(&patterns))
    }

    fn boxed(&mut self, source: &'a Syntax) -> Outcome<&'a Pattern<'a>> {
        self.pattern(source).map(|pattern| self.machine.alloc(pattern))
    }

    fn identifier(&mut self, id: &'a Syntax) -> Outcome<Pattern<'a>> {
        if let Some(literal) = self.literal(id) {
            return Ok(literal);
        }
        match self.keyword(id) {
            "_" => return Ok(Pattern::Any),
            "~!" => return Ok(Pattern::Action(Action::Cut)),
            "" => {}
            _ => return Err(UNSUPPORTED),
        }
        let spelling = id.symbol().ok_or(UNSUPPORTED)?;
        if let Some((name, class)) = spelling.split_once(':').filter(|it| !it.1.is_empty()) {
            let class = self.respelled(id, class);
            return self.variable(self.respelled(id, name), class);
        }
        match self.declared.iter().find(|(declared, _)| declared.binds_same(id)) {
            Some(&(_, class)) => self.variable(id, class),
            None => Ok(Pattern::Variable(id)),
        }
    }

    fn respelled(&self, id: &Syntax, spelling: &str) -> &'a Syntax {
        self.machine.keep(Syntax::identifier(spelling, id.span()).in_context_of(id))
    }

    /// `id` is `_` to bind nothing, and empty to bind the attributes without a prefix.
    fn variable(&mut self, id: &'a Syntax, class: &'a Syntax) -> Outcome<Pattern<'a>> {
        let spelling = id.symbol().ok_or(UNSUPPORTED)?;
        let binder = (!matches!(&*spelling, "" | "_")).then_some(id);
        let (name, arguments) = self.machine.children(class).split_first().unwrap_or((class, &[]));
        let class = match self.machine.name(self.env, name) {
            Name::Library(name) if arguments.is_empty() => {
                let test = built_in_class(name).ok_or(UNSUPPORTED)?;
                return Ok(Pattern::BuiltIn(binder, test));
            }
            Name::Local(binding) => binding.value.get().ok_or(UNSUPPORTED)?,
            Name::Macro(class) | Name::Global(class) => self.machine.global(class)?,
            _ => return Err(UNSUPPORTED),
        };
        let Value::Static(&Static::Class(class)) = class else { return Err(UNSUPPORTED) };
        let mut exports = Vec::new();
        if spelling.is_empty() || binder.is_some() && self.binds_nested {
            for &(inner, depth) in self.machine.nested(|it| it.class_attributes(class))? {
                let dot = if spelling.is_empty() { "" } else { "." };
                let id = self.respelled(id, &format!("{spelling}{dot}{inner}"));
                exports.push((inner, Attribute { id, depth }));
            }
        }
        let exports = self.machine.slice(&exports);
        Ok(Pattern::Class(self.machine.alloc(ClassUse { class, arguments, binder, exports })))
    }

    fn form(&mut self, head: &'a Syntax, operands: &'a [Syntax]) -> Outcome<Pattern<'a>> {
        Ok(match (self.keyword(head), operands) {
            ("~var", [id]) if id.is_spelled("_") => Pattern::Any,
            ("~var", [id]) => Pattern::Variable(id),
            ("~var", [id, class]) => self.variable(id, class)?,
            ("~literal", [id]) => Pattern::Literal(id),
            ("~datum", [datum]) => Pattern::Datum(datum),
            ("~and", _) => Pattern::And(self.all(operands)?),
            ("~or" | "~or*", _) => Pattern::Or(self.all(operands)?),
            ("~not", [pattern]) => Pattern::Not(self.boxed(pattern)?),
            ("~seq", _) => Pattern::Sequence(self.elements(operands, None)?),
            ("~optional", [pattern, options @ ..]) => {
                let choices = [self.pattern(pattern)?, self.defaults(options)?];
                Pattern::Or(self.machine.slice(&choices))
            }
            ("~describe", [.., pattern]) | ("~post", [pattern]) => self.pattern(pattern)?,
            ("~commit", [pattern]) => Pattern::Commit(self.boxed(pattern)?),
            ("~delimit-cut", [pattern]) => Pattern::DelimitCut(self.boxed(pattern)?),
            ("~peek", [pattern]) => Pattern::Peek(self.boxed(pattern)?),
            ("~bind", _) => self.bindings(operands)?,
            ("~parse", [pattern, value]) => {
                Pattern::Action(Action::Parse(self.boxed(pattern)?, value))
            }
            ("~do", _) => Pattern::Action(Action::Do(operands)),
            ("~fail", [keyword, test, ..]) if keyword.keyword().is_some() => {
                Pattern::Action(Action::Require(test, keyword.keyword() == Some("unless")))
            }
            ("~fail", [] | [_]) => Pattern::Action(Action::Fail),
            _ => return Err(UNSUPPORTED),
        })
    }

    fn bindings(&mut self, bindings: &'a [Syntax]) -> Outcome<Pattern<'a>> {
        let mut actions = Vec::new();
        for binding in bindings {
            let [attribute, value] = self.machine.items(binding)? else { return Err(UNSUPPORTED) };
            actions.push(Pattern::Action(Action::Bind(self.machine.attribute(attribute)?, value)));
        }
        Ok(Pattern::Action(Action::All(self.machine.slice(&actions))))
    }

    /// What an absent `~optional` does.
    fn defaults(&mut self, options: &'a [Syntax]) -> Outcome<Pattern<'a>> {
        match options.windows(2).find(|pair| pair[0].keyword() == Some("defaults")) {
            Some(pair) => {
                let bindings = self.machine.items(&pair[1])?;
                self.bindings(bindings)
            }
            None => Ok(Pattern::Sequence(&[])),
        }
    }

    fn elements(
        &mut self,
        mut items: &'a [Syntax],
        tail: Option<&'a Syntax>,
    ) -> Outcome<&'a [Pattern<'a>]> {
        let mut elements = Vec::new();
        let mut end = tail.map(|tail| self.pattern(tail)).transpose()?;
        while let [item, rest @ ..] = items {
            items = rest;
            if let ("~rest", [pattern]) = (self.keyword(item), rest) {
                end = Some(self.pattern(pattern)?);
                break;
            }
            // `(a . (~or b c))` reads as `(a ~or b c)`.
            if self.is_form(item)? && tail.is_none() {
                end = Some(self.form(item, rest)?);
                break;
            }
            match rest.first().map(|next| self.keyword(next)) {
                Some(dots @ ("..." | "...+")) => {
                    let mut alternatives = Vec::new();
                    self.alternatives(item, usize::from(dots == "...+"), &mut alternatives)?;
                    if dots == "...+" && alternatives.len() != 1 {
                        return Err(UNSUPPORTED);
                    }
                    elements.push(Pattern::Repeat(self.machine.slice(&alternatives)));
                    items = &rest[1..];
                }
                _ => elements.push(self.pattern(item)?),
            }
        }
        elements.extend(end.map(|end| Pattern::Rest(self.machine.alloc(end))));
        Ok(self.machine.slice(&elements))
    }

    /// The alternatives of a pattern that an ellipsis follows.
    fn alternatives(
        &mut self,
        source: &'a Syntax,
        least: usize,
        found: &mut Vec<Alternative<'a>>,
    ) -> Outcome<()> {
        let parts = if source.is_list() { self.machine.children(source) } else { &[] };
        let keyword = parts.first().map_or("", |head| self.keyword(head));
        let (pattern, least, is_single, options) = match (keyword, parts) {
            ("~or" | "~alt", [_, choices @ ..]) => {
                return choices.iter().try_for_each(|it| self.alternatives(it, least, found));
            }
            ("~once", [_, pattern, ..]) => (pattern, 1, true, &[][..]),
            ("~optional", [_, pattern, options @ ..]) => (pattern, least, true, options),
            _ => (source, least, false, &[][..]),
        };
        let (pattern, defaults) = (self.pattern(pattern)?, self.defaults(options)?);
        found.push(Alternative { pattern, least, is_single, defaults });
        Ok(())
    }
}

/// The keyword and operands of the directive that `parts` start with, and what follows it.
fn directive(parts: &[Syntax]) -> Option<(&'static str, &[Syntax], &[Syntax])> {
    let (keyword, rest) = parts.split_first()?;
    let keyword = keyword.keyword()?;
    let count = match keyword {
        "cut" => 0,
        "declare" | "with" | "attr" | "fail-when" | "fail-unless" => 2,
        _ => 1,
    };
    rest.split_at_checked(count).map(|(operands, after)| (keyword, operands, after))
}

/// The predicate that a built-in class applies to a term's datum. That of `expr` is inverted.
fn built_in_class(name: &'static str) -> Option<(&'static str, bool)> {
    let predicate = match name.rsplit(':').next()? {
        "expr" => return Some(("keyword?", false)),
        "id" | "identifier" => "symbol?",
        "keyword" => "keyword?",
        "boolean" => "boolean?",
        "str" | "string" => "string?",
        "bytes" => "bytes?",
        "char" | "character" => "char?",
        "number" => "number?",
        "integer" => "integer?",
        "exact-integer" => "exact-integer?",
        "nat" | "exact-nonnegative-integer" => "exact-nonnegative-integer?",
        "exact-positive-integer" => "exact-positive-integer?",
        _ => return None,
    };
    Some((predicate, true))
}
