//! From a type as written to a [`Type`]. What is not understood says nothing.

use super::function::is_arrow;
use super::{Author, Kinds, Range, Refinement, Signature, Type, base};
use fencepost_expander::program::{Literal, NameMeaning, Number, TypeSyntax, TypeSyntaxKind};
use fencepost_expander::{Span, Symbol};

pub struct Parser {
    author: Author,
    /// The type variables in scope, which shadow every other meaning of their names.
    variables: Vec<Symbol>,
    /// The names that are type variables somewhere in the module, and so perhaps here.
    pub doubtful: Vec<Symbol>,
    /// Whether a `Refine` or a `#:pre` has been read.
    pub saw_refinement: bool,
    /// The parts of refinements that were not understood, each with what was expected there.
    pub malformed: Vec<(Span, &'static str)>,
}

pub(super) fn spelling(syntax: &TypeSyntax) -> Option<Symbol> {
    match syntax.kind {
        TypeSyntaxKind::Name { spelling, .. } => Some(spelling),
        _ => None,
    }
}

pub(super) fn is_spelled(syntax: &TypeSyntax, name: &str) -> bool {
    spelling(syntax).is_some_and(|spelling| spelling == name)
}

/// The name of a type constructor or operator. An unbound one goes by its spelling, since the
/// paper's prototype exported `~>` and `len`, which no released library does.
pub(super) fn form_name(syntax: &TypeSyntax) -> Option<&'static str> {
    match syntax.kind {
        TypeSyntaxKind::Name { meaning: NameMeaning::Library(name), .. } => {
            Some(name.as_str().strip_prefix("typed:").unwrap_or(name.as_str()))
        }
        TypeSyntaxKind::Name { meaning: NameMeaning::Unknown, spelling } => {
            Some(spelling.as_str()).filter(|name| ["~>", "len", "≤", "≥", "!"].contains(name))
        }
        _ => None,
    }
}

pub(super) fn keyword(syntax: &TypeSyntax) -> Option<Symbol> {
    match syntax.kind {
        TypeSyntaxKind::Keyword(name) => Some(name),
        _ => None,
    }
}

pub(super) fn list(syntax: &TypeSyntax) -> Option<&[TypeSyntax]> {
    match &syntax.kind {
        TypeSyntaxKind::List(items) => Some(items),
        _ => None,
    }
}

/// `[x : T]` or `[x : (dependency ...) T]`.
pub(super) fn annotated_name(syntax: &TypeSyntax) -> Option<(Symbol, &TypeSyntax)> {
    match list(syntax)? {
        [name, colon, ty] | [name, colon, _, ty] if is_spelled(colon, ":") => {
            Some((spelling(name)?, ty))
        }
        _ => None,
    }
}

impl Parser {
    pub fn new(author: Author) -> Self {
        Self {
            author,
            variables: Vec::new(),
            doubtful: Vec::new(),
            saw_refinement: false,
            malformed: Vec::new(),
        }
    }

    pub fn parse(&mut self, syntax: &TypeSyntax) -> Type {
        let known = match &syntax.kind {
            TypeSyntaxKind::Name { spelling, meaning } => self.name(*spelling, *meaning),
            TypeSyntaxKind::Literal(literal) => singleton(literal),
            TypeSyntaxKind::List(items) => self.form(items),
            TypeSyntaxKind::Keyword(_) => None,
        };
        let items = list(syntax).filter(|_| known.is_none()).unwrap_or_default();
        if items.first().and_then(form_name) == Some("Refine") {
            self.malformed.push((syntax.span, "`(Refine [name : Type] proposition)`"));
        } else if items.iter().any(|item| keyword(item).is_some_and(|name| name == "pre")) {
            self.malformed.push((
                syntax.span,
                "`(-> ([name : Type] ...) #:pre (name ...) proposition Type)`",
            ));
        }
        known.unwrap_or(Type::UNKNOWN)
    }

    /// The variables of a definition's `All` are in scope in the annotations in its body.
    pub fn doubt_variables_of(&mut self, syntax: &TypeSyntax) {
        if let Some([head, variables, ..]) = list(syntax)
            && matches!(form_name(head), Some("All" | "∀"))
        {
            let is_known = |it: &&TypeSyntax| {
                !matches!(it.kind, TypeSyntaxKind::Name { meaning: NameMeaning::Unknown, .. })
            };
            self.doubtful.extend(
                list(variables).into_iter().flatten().filter(is_known).filter_map(spelling),
            );
        }
        list(syntax).into_iter().flatten().for_each(|part| self.doubt_variables_of(part));
    }

    pub fn parse_with(&mut self, variables: &[Symbol], syntax: &TypeSyntax) -> Type {
        self.binding(variables, |parser| parser.parse(syntax))
    }

    /// Notes that a refinement is being read, and says whose it is.
    pub(super) fn vouch(&mut self) -> Author {
        self.saw_refinement = true;
        self.author
    }

    fn binding<T>(&mut self, variables: &[Symbol], parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        self.variables.extend(variables);
        let parsed = parse(self);
        self.variables.truncate(outer);
        parsed
    }

    fn name(&mut self, spelling: Symbol, meaning: NameMeaning) -> Option<Type> {
        if self.variables.contains(&spelling) {
            return Some(Type::Variable(spelling));
        }
        match meaning {
            _ if self.doubtful.contains(&spelling) => None,
            NameMeaning::Alias(alias) => Some(Type::Alias(alias, Vec::new())),
            NameMeaning::Struct(structure) => Some(Type::Struct(structure, Vec::new())),
            NameMeaning::Library(name) => {
                let name = name.strip_prefix("typed:").unwrap_or(&name);
                let private = || base::named_for_primitives(name);
                base::named(name).or_else(|| private().filter(|_| self.author == Author::Library))
            }
            NameMeaning::Variable(_) | NameMeaning::Unknown => None,
        }
    }

    fn all(&mut self, parts: &[TypeSyntax]) -> Option<Vec<Type>> {
        // With `(List A ... A)` or `(List A *)`, the number of parts says nothing.
        let repeats = |part| is_spelled(part, "...") || is_spelled(part, "*");
        (!parts.iter().any(repeats)).then(|| parts.iter().map(|part| self.parse(part)).collect())
    }

    pub(super) fn form(&mut self, items: &[TypeSyntax]) -> Option<Type> {
        let Some((head, parts)) = items.split_first() else {
            return Some(Type::Kinds(Kinds::NULL));
        };
        let name = form_name(head);
        if let (Some("All" | "∀"), [variables, body @ ..]) = (name, parts) {
            return self.polymorphic(list(variables)?, body);
        }
        // `(-> R)` reads the same as a prefix and as an infix arrow.
        if let Some(at) = items.iter().position(is_arrow).filter(|&at| at > 0) {
            return function(self.infix_arrow(items, at));
        }
        match head.kind {
            TypeSyntaxKind::Name { meaning: NameMeaning::Alias(alias), .. } => {
                Some(Type::Alias(alias, self.all(parts)?))
            }
            TypeSyntaxKind::Name { meaning: NameMeaning::Struct(structure), .. } => {
                Some(Type::Struct(structure, self.all(parts)?))
            }
            _ => self.constructed(name?, parts),
        }
    }

    fn polymorphic(&mut self, variables: &[TypeSyntax], body: &[TypeSyntax]) -> Option<Type> {
        let variables: Vec<Symbol> = variables.iter().filter_map(spelling).collect();
        let body = self.binding(&variables, |parser| match body {
            [only] => Some(parser.parse(only)),
            _ => parser.form(body),
        })?;
        Some(Type::All(variables, Box::new(body)))
    }

    fn constructed(&mut self, name: &str, parts: &[TypeSyntax]) -> Option<Type> {
        Some(match (name, parts) {
            ("->" | "→" | "~>", _) => return function(self.prefix_arrow(parts)),
            ("->*", _) => return function(self.starred_arrow(parts)),
            ("case->" | "case→" | "case-lambda", _) => self.cases(parts)?,
            ("U" | "Union" | "Un", _) => Type::Union(self.all(parts)?),
            ("∩" | "Intersection", _) => Type::Intersection(self.all(parts)?),
            ("Option" | "Opt", [ty]) => {
                Type::Union(vec![Type::Kinds(Kinds::FALSE), self.parse(ty)])
            }
            ("Pairof" | "Pair", [car, cdr]) => pair(self.parse(car), self.parse(cdr)),
            ("Listof", [element]) => Type::Listof(Box::new(self.parse(element))),
            ("List", _) => match self.all(parts) {
                Some(types) => types.into_iter().rfold(Type::Kinds(Kinds::NULL), |d, a| pair(a, d)),
                None => Type::Listof(Box::new(Type::UNKNOWN)),
            },
            ("List*", _) => self.all(parts)?.into_iter().rev().reduce(|d, a| pair(a, d))?,
            ("Vector" | "Immutable-Vector" | "Mutable-Vector", _) => Type::Vector(self.all(parts)?),
            ("Vectorof" | "Immutable-Vectorof" | "Mutable-Vectorof", [element]) => {
                Type::Holder(Kinds::VECTOR, Box::new(self.parse(element)))
            }
            (
                "HashTable" | "Immutable-HashTable" | "Mutable-HashTable" | "Weak-HashTable",
                [key, value],
            ) => Type::Table {
                immutable: name == "Immutable-HashTable",
                entry: Box::new([self.parse(key), self.parse(value)]),
            },
            ("Boxof", [element]) => Type::Holder(Kinds::OTHER, Box::new(self.parse(element))),
            ("Sequenceof", [element]) => Type::Holder(Kinds::ANY, Box::new(self.parse(element))),
            ("Values" | "values", [only]) => self.parse(only),
            ("Values" | "values", _) => Type::Values(self.all(parts)?),
            ("Rec" | "mu", [name, body]) => {
                let name = spelling(name)?;
                Type::Rec(name, Box::new(self.parse_with(&[name], body)))
            }
            ("Refine", [binder, formulas @ ..]) if !formulas.is_empty() => {
                let (name, base) = annotated_name(binder)?;
                let (base, formula) = (self.parse(base), self.conjunction(formulas));
                Type::Refine(Box::new(Refinement { name, base, formula, author: self.vouch() }))
            }
            ("quote", [datum]) => match &datum.kind {
                TypeSyntaxKind::Name { spelling, .. } => Type::Symbol(*spelling),
                TypeSyntaxKind::Literal(literal) => singleton(literal)?,
                TypeSyntaxKind::List(items) if items.is_empty() => Type::Kinds(Kinds::NULL),
                _ => return None,
            },
            _ => return None,
        })
    }

    /// One case that is not understood spoils all: it may accept any argument.
    fn cases(&mut self, parts: &[TypeSyntax]) -> Option<Type> {
        let mut signatures = Vec::new();
        for part in parts {
            let Type::Function(cases) = self.parse(part) else { return None };
            signatures.extend(cases);
        }
        Some(Type::Function(signatures))
    }
}

fn function(signature: Option<Signature>) -> Option<Type> {
    Some(Type::Function(vec![signature?]))
}

fn pair(car: Type, cdr: Type) -> Type {
    Type::Pair(Box::new([car, cdr]))
}

fn singleton(literal: &Literal) -> Option<Type> {
    Some(match literal {
        Literal::Boolean(true) => Type::Kinds(Kinds::TRUE),
        Literal::Boolean(false) => Type::Kinds(Kinds::FALSE),
        Literal::Number(Number::Integer(value)) => {
            let value = Some(i128::from(*value));
            Type::Integers(Range { least: value, most: value })
        }
        Literal::Number(Number::Float(_)) => Type::Within(Kinds::FLONUM),
        Literal::Symbol(name) => Type::Symbol(*name),
        Literal::Char(_) => Type::Within(Kinds::CHAR),
        Literal::String { .. } => Type::Within(Kinds::STRING),
        Literal::List(items) if items.is_empty() => Type::Kinds(Kinds::NULL),
        _ => return None,
    })
}
