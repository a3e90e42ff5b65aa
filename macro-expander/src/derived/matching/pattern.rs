//! The patterns of `match`, read into a tree.

use crate::Span;
use crate::context::{Failure, Meaning};
use crate::derived::structure::StructView;
use crate::derived::use_site::{Use, exactly, identifier, items, pairs, within_limit};
use crate::quasi::form;
use crate::syntax::{Datum, Syntax};
use crate::transformer::{Kind, Usage};

/// How deeply patterns may nest, counting what users' expanders make of them.
const MAX_DEPTH: u32 = 200;

pub enum Pattern {
    Any,
    Variable(Syntax),
    Datum(Syntax),
    /// The start of a call, which the value completes, and whose result must be true.
    Test(Vec<Syntax>),
    /// The start of a call, which the value completes, and a pattern for each of its results.
    Apply(Vec<Syntax>, Vec<Pattern>),
    And(Vec<Pattern>),
    Or(Vec<Pattern>),
    Not(Box<Pattern>),
    /// Leading elements, and a pattern for the remainder.
    List(Vec<Element>, Box<Pattern>),
    Vector(Vec<Element>),
    /// Patterns that are tried any number of times, on parts of the value.
    Search(Vec<Pattern>),
}

pub struct Element {
    pub pattern: Pattern,
    pub span: Span,
    /// For an element before an ellipsis, the least number of repetitions.
    pub repeats: Option<i64>,
}

type Parsed = Result<Pattern, Failure>;

pub fn parse(u: &mut Use, pattern: &Syntax) -> Parsed {
    Parser { u, depth: 0 }.pattern(pattern)
}

/// The minimum of `...`, `___`, `..k` or `__k`.
fn ellipsis(syntax: &Syntax) -> Option<i64> {
    let spelling = syntax.symbol()?.as_str();
    if matches!(spelling, "..." | "___") {
        return Some(0);
    }
    let digits = spelling.strip_prefix("..").or_else(|| spelling.strip_prefix("__"))?;
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(i64::from(i32::MAX)).min(i64::from(i32::MAX)))
}

struct Parser<'p, 'u> {
    u: &'p mut Use<'u>,
    depth: u32,
}

impl Parser<'_, '_> {
    fn pattern(&mut self, pattern: &Syntax) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(Failure::Budget);
        }
        self.u.cx.spend(1)?;
        self.depth += 1;
        let parsed = match pattern.datum() {
            Datum::Identifier(name) if *name == "_" => Ok(Pattern::Any),
            Datum::Identifier(_) if ellipsis(pattern).is_some() => Err(Failure::BadSyntax),
            // It may be any pattern, so it may fail, run code, or bind a part of the value.
            Datum::Identifier(_) if self.u.cx.is_hole(pattern) => {
                let part = vec![Pattern::Variable(pattern.clone())];
                let part = Pattern::Apply(vec![self.u.library("#%unknown")], part);
                Ok(Pattern::And(vec![self.test("#%unknown"), part]))
            }
            Datum::Identifier(_) => Ok(Pattern::Variable(pattern.clone())),
            Datum::List(_) | Datum::Dotted(_) => self.compound(pattern),
            _ if pattern.unscoped_children().is_empty() => Ok(Pattern::Datum(pattern.clone())),
            _ => Err(Failure::BadSyntax),
        };
        self.depth -= 1;
        parsed
    }

    fn patterns(&mut self, patterns: &[Syntax]) -> Result<Vec<Pattern>, Failure> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    /// Expanders come first, then the built-in forms, which go by spelling, then structs.
    fn compound(&mut self, pattern: &Syntax) -> Parsed {
        let head = identifier(&pattern.head().ok_or(Failure::BadSyntax)?)?;
        match self.u.meaning(&head) {
            Meaning::Macro(transformer) => match transformer.kind(self.u.cx) {
                Kind::MatchExpander => {
                    let expanded = self.u.cx.apply_transformer(pattern, &mut |cx, pattern| {
                        transformer.apply(cx, Usage::MatchPattern, pattern)
                    })?;
                    return self.pattern(&expanded);
                }
                Kind::Unknown => return Err(Failure::Unsupported),
                _ => {}
            },
            Meaning::Unknown => return Err(Failure::Unsupported),
            Meaning::LibrarySyntax(name) if matches!(name.as_str(), "==" | "struct*") => {
                return self.library_expander(&name, &items(pattern)?[1..]);
            }
            _ => {}
        }
        within_limit(pattern)?;
        let parts = pattern.items().ok_or(Failure::Unsupported)?;
        self.built_in(&head, &parts[1..])
    }

    fn built_in(&mut self, head: &Syntax, operands: &[Syntax]) -> Parsed {
        let spelling = head.symbol().unwrap_or_default().as_str();
        Ok(match (spelling, operands) {
            ("var", [id]) if id.is_identifier() => Pattern::Variable(id.clone()),
            ("and", _) => Pattern::And(self.patterns(operands)?),
            ("or", _) => Pattern::Or(self.patterns(operands)?),
            ("not", _) => {
                let patterns = self.patterns(operands)?.into_iter();
                Pattern::And(patterns.map(|it| Pattern::Not(Box::new(it))).collect())
            }
            ("?", [predicate, rest @ ..]) => {
                let mut patterns = vec![Pattern::Test(vec![predicate.clone()])];
                patterns.extend(self.patterns(rest)?);
                Pattern::And(patterns)
            }
            ("app", [function, rest @ ..]) => {
                Pattern::Apply(vec![function.clone()], self.patterns(rest)?)
            }
            ("quote", [datum]) => self.quoted(datum)?,
            ("quasiquote", [template]) => self.quasi(template)?,
            ("list", _) => Pattern::List(self.elements(operands, Self::pattern)?, self.null()),
            ("list*" | "list-rest", [leading @ .., tail]) => {
                let leading = self.elements(leading, Self::pattern)?;
                Pattern::List(leading, Box::new(self.pattern(tail)?))
            }
            ("cons", [first, tail]) => {
                let first = self.elements(std::slice::from_ref(first), Self::pattern)?;
                Pattern::List(first, Box::new(self.pattern(tail)?))
            }
            ("vector", _) => Pattern::Vector(self.elements(operands, Self::pattern)?),
            ("box", [_]) => self.fields("box?", &["unbox"], operands, Self::pattern)?,
            ("mcons", [_, _]) => {
                self.fields("mpair?", &["mcar", "mcdr"], operands, Self::pattern)?
            }
            ("regexp" | "pregexp", [regexp, rest @ ..]) if rest.len() <= 1 => {
                self.regexp(spelling, regexp, rest.first())?
            }
            ("list-no-order" | "mlist", _) => {
                let patterns = self.elements(operands, Self::pattern)?;
                Pattern::Search(patterns.into_iter().map(|element| element.pattern).collect())
            }
            ("hash-table", _) => self.hash_table(operands)?,
            ("struct", [name, fields]) if fields.is_spelled("_") => {
                Pattern::Test(vec![StructView::named(self.u, name)?.predicate])
            }
            ("struct", [name, fields]) => self.structure(name, &items(fields)?)?,
            _ => self.structure(head, operands)?,
        })
    }

    fn test(&self, predicate: &str) -> Pattern {
        Pattern::Test(vec![self.u.library(predicate)])
    }

    fn null(&self) -> Box<Pattern> {
        Box::new(self.test("null?"))
    }

    fn elements(
        &mut self,
        forms: &[Syntax],
        parse: fn(&mut Self, &Syntax) -> Parsed,
    ) -> Result<Vec<Element>, Failure> {
        let mut elements: Vec<Element> = Vec::with_capacity(forms.len());
        for form in forms {
            match (ellipsis(form), elements.last_mut()) {
                (Some(least), Some(Element { repeats: repeats @ None, .. })) => {
                    *repeats = Some(least)
                }
                // It may be an ellipsis, which changes what the element before it means.
                (_, Some(_)) if self.u.cx.is_hole(form) => return Err(Failure::Unsupported),
                _ => {
                    let pattern = parse(self, form)?;
                    elements.push(Element { pattern, span: form.span(), repeats: None });
                }
            }
        }
        Ok(elements)
    }

    fn fields(
        &mut self,
        predicate: &str,
        accessors: &[&str],
        forms: &[Syntax],
        parse: fn(&mut Self, &Syntax) -> Parsed,
    ) -> Parsed {
        let mut patterns = vec![self.test(predicate)];
        for (accessor, form) in accessors.iter().zip(forms) {
            patterns.push(Pattern::Apply(vec![self.u.library(accessor)], vec![parse(self, form)?]));
        }
        Ok(Pattern::And(patterns))
    }

    fn structure(&mut self, name: &Syntax, fields: &[Syntax]) -> Parsed {
        let view = StructView::named(self.u, name)?;
        let accessors = view.accessors(self.u, fields.len())?;
        self.accessed(view.predicate, accessors, fields)
    }

    fn accessed(&mut self, predicate: Syntax, accessors: Vec<Syntax>, fields: &[Syntax]) -> Parsed {
        let mut patterns = vec![Pattern::Test(vec![predicate])];
        for (accessor, field) in accessors.into_iter().zip(fields) {
            match self.pattern(field)? {
                Pattern::Any => {}
                field => patterns.push(Pattern::Apply(vec![accessor], vec![field])),
            }
        }
        Ok(Pattern::And(patterns))
    }

    fn library_expander(&mut self, name: &str, operands: &[Syntax]) -> Parsed {
        match (name, operands) {
            ("==", [value]) => Ok(Pattern::Test(vec![self.u.library("equal?"), value.clone()])),
            ("==", [value, same]) => Ok(Pattern::Test(vec![same.clone(), value.clone()])),
            ("struct*", [name, fields]) => {
                let view = StructView::named(self.u, name)?;
                let (names, fields) = pairs(fields)?;
                let accessors = names.iter().map(|name| view.accessor_of(name));
                let accessors = accessors.collect::<Result<_, _>>()?;
                self.accessed(view.predicate, accessors, &fields)
            }
            _ => Err(Failure::BadSyntax),
        }
    }

    fn regexp(&mut self, spelling: &str, regexp: &Syntax, groups: Option<&Syntax>) -> Parsed {
        let span = self.u.span;
        let source = self.u.temporary("regexp");
        let regexp = match spelling {
            "regexp" => regexp.clone(),
            _ => {
                form![span; "let" ([source regexp]) ("if" ("pregexp?" source) source ("pregexp" source))]
            }
        };
        let groups = match groups {
            Some(groups) => self.pattern(groups)?,
            None => self.test("values"),
        };
        Ok(Pattern::And(vec![
            Pattern::Or(vec![self.test("string?"), self.test("bytes?")]),
            Pattern::Apply(vec![self.u.library("regexp-match"), regexp], vec![groups]),
        ]))
    }

    fn hash_table(&mut self, entries: &[Syntax]) -> Parsed {
        let mut patterns = Vec::new();
        for entry in entries.iter().filter(|entry| ellipsis(entry).is_none()) {
            let parts = if entry.is_identifier() {
                vec![entry.clone()]
            } else {
                exactly::<2>(entry)?.into()
            };
            patterns.extend(self.patterns(&parts)?);
        }
        Ok(Pattern::And(vec![self.test("hash?"), Pattern::Search(patterns)]))
    }

    /// A quoted vector has a known length, and Racket reads its elements.
    fn quoted(&mut self, datum: &Syntax) -> Parsed {
        let Datum::Vector(_) = datum.datum() else { return Ok(Pattern::Datum(datum.clone())) };
        let element =
            |it: Syntax| Element { span: it.span(), pattern: Pattern::Datum(it), repeats: None };
        Ok(Pattern::Vector(datum.children().map(element).collect()))
    }

    fn quasi(&mut self, template: &Syntax) -> Parsed {
        within_limit(template)?;
        let children: Vec<Syntax> = template.children().collect();
        match template.datum() {
            Datum::List(_) => self.quasi_list(&children, None),
            Datum::Dotted(_) => {
                let (tail, leading) = children.split_last().ok_or(Failure::BadSyntax)?;
                self.quasi_list(leading, Some(tail))
            }
            Datum::Vector(_) if children.iter().any(|child| self.spliced(child).is_some()) => {
                let list = self.quasi_list(&children, None)?;
                let as_list = Pattern::Apply(vec![self.u.library("vector->list")], vec![list]);
                Ok(Pattern::And(vec![self.test("vector?"), as_list]))
            }
            Datum::Vector(_) => Ok(Pattern::Vector(self.elements(&children, Self::quasi)?)),
            Datum::Box(_) => self.fields("box?", &["unbox"], &children, Self::quasi),
            Datum::Prefab(_) => {
                let (_key, fields) = children.split_first().ok_or(Failure::BadSyntax)?;
                Ok(Pattern::Search(vec![self.quasi_list(fields, None)?]))
            }
            Datum::Hash(_) => Err(Failure::BadSyntax),
            _ => Ok(Pattern::Datum(template.clone())),
        }
    }

    fn spliced(&mut self, template: &Syntax) -> Option<Syntax> {
        let [head, pattern] = exactly(template).ok()?;
        self.u.is_literal(&head, "unquote-splicing").then_some(pattern)
    }

    fn quasi_list(&mut self, children: &[Syntax], tail: Option<&Syntax>) -> Parsed {
        let (leading, tail) = match (children, tail) {
            (_, Some(tail)) => (children, Box::new(self.quasi(tail)?)),
            ([leading @ .., unquote, tail], None) if self.u.is_literal(unquote, "unquote") => {
                (leading, Box::new(self.pattern(tail)?))
            }
            ([leading @ .., last], None) => match self.spliced(last) {
                Some(tail) => (leading, Box::new(self.pattern(&tail)?)),
                None => (children, self.null()),
            },
            ([], None) => (children, self.null()),
        };
        let mut elements = Vec::new();
        let mut run_start = 0;
        for (at, child) in leading.iter().enumerate() {
            let Some(spliced) = self.spliced(child) else { continue };
            elements.extend(self.elements(&leading[run_start..at], Self::quasi)?);
            elements.extend(self.spliced_elements(&spliced)?);
            run_start = at + 1;
        }
        elements.extend(self.elements(&leading[run_start..], Self::quasi)?);
        Ok(if elements.is_empty() { *tail } else { Pattern::List(elements, tail) })
    }

    fn spliced_elements(&mut self, spliced: &Syntax) -> Result<Vec<Element>, Failure> {
        let is_list = spliced.head().is_some_and(|head| self.u.library_name(&head) == Some("list"));
        match self.pattern(spliced)? {
            pattern @ (Pattern::Variable(_) | Pattern::Any) => {
                Ok(vec![Element { pattern, span: spliced.span(), repeats: Some(0) }])
            }
            Pattern::List(elements, _) if is_list => Ok(elements),
            _ => Err(Failure::Unsupported),
        }
    }
}
