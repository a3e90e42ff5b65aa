//! From a type as written to a [`Type`]. What is not understood says nothing.

use super::atom::Mark;
use super::function::is_arrow;
use super::latent::is_result_option;
use super::{Atom, Author, Holder, Kinds, Mutability, Range, Refinement, Signature, Type};
use fencepost_expander::program::{
    Literal, NameMeaning, Number, TypeSyntax, TypeSyntaxKind, VarId,
};
use fencepost_expander::{Span, Symbol};

/// A union or an intersection whose diagram could be larger than this is not understood.
const LARGEST_DIAGRAM: u32 = 2000;

pub struct Parser {
    author: Author,
    /// The type variables in scope, which shadow every other meaning of their names.
    variables: Vec<Symbol>,
    /// The names of values that the enclosing types bind.
    pub(super) values: Vec<Symbol>,
    /// How many opaque types it has made.
    marks: u32,
    /// The names that are type variables somewhere in the module, and so perhaps here.
    pub doubtful: Vec<Symbol>,
    /// Whether a `Refine` or a `#:pre` has been read.
    pub saw_refinement: bool,
    /// The parts of refinements that were not understood, each with what was expected there.
    pub malformed: Vec<(Span, &'static str)>,
    /// Where refinements name the program's own variables.
    pub free_variables: Vec<(Span, VarId)>,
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
            values: Vec::new(),
            marks: 0,
            free_variables: Vec::new(),
            doubtful: Vec::new(),
            saw_refinement: false,
            malformed: Vec::new(),
        }
    }

    pub fn parse(&mut self, syntax: &TypeSyntax) -> Type {
        let known = match &syntax.kind {
            TypeSyntaxKind::Name { spelling, meaning } => self.name(*spelling, *meaning),
            TypeSyntaxKind::Literal(literal) => self.singleton(literal),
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
        known.unwrap_or_else(|| self.opaque(Kinds::ANY))
    }

    /// Some of the values of these kinds.
    pub(super) fn opaque(&mut self, kinds: Kinds) -> Type {
        self.marks += 1;
        Atom::Opaque(kinds, Mark { serial: self.marks, author: self.author }).into()
    }

    /// Parses where refinements may name these values.
    pub fn naming<T>(&mut self, values: &[Symbol], parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.values.len();
        self.values.extend(values);
        let parsed = parse(self);
        self.values.truncate(outer);
        parsed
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

    /// Far quicker than parsing it, and true of every type in which that would find one.
    pub fn may_hold_refinement(syntax: &TypeSyntax) -> bool {
        // A predicate's `#:+` follows a colon, and is no refinement.
        let mut before_colon =
            list(syntax).into_iter().flatten().take_while(|it| !is_spelled(it, ":"));
        if before_colon.any(is_result_option) {
            return true;
        }
        match list(syntax) {
            Some(parts) => parts.iter().any(Self::may_hold_refinement),
            None => {
                form_name(syntax) == Some("Refine") || keyword(syntax).is_some_and(|it| it == "pre")
            }
        }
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
            return Some(Atom::Variable(spelling).into());
        }
        match meaning {
            _ if self.doubtful.contains(&spelling) => None,
            NameMeaning::Alias(alias) => Some(Atom::Alias(spelling, alias, Vec::new()).into()),
            NameMeaning::Struct(id) => Some(Atom::Struct(spelling, id, Vec::new()).into()),
            NameMeaning::Library(name) => {
                let name = name.strip_prefix("typed:").unwrap_or(&name);
                let private = self.author == Author::Library;
                self.named(name).or_else(|| self.named_for_primitives(name).filter(|_| private))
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
            return Some(Type::of_kinds(Kinds::NULL));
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
            TypeSyntaxKind::Name { meaning: NameMeaning::Alias(alias), spelling } => {
                Some(Atom::Alias(spelling, alias, self.all(parts)?).into())
            }
            TypeSyntaxKind::Name { meaning: NameMeaning::Struct(id), spelling } => {
                Some(Atom::Struct(spelling, id, self.all(parts)?).into())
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
        Some(Atom::All(variables, body).into())
    }

    fn constructed(&mut self, name: &str, parts: &[TypeSyntax]) -> Option<Type> {
        Some(match (name, parts) {
            ("->" | "→" | "~>", _) => return function(self.prefix_arrow(parts)),
            ("->*", _) => return function(self.starred_arrow(parts)),
            ("case->" | "case→" | "case-lambda", _) => self.cases(parts)?,
            ("U" | "Union" | "Un", _) => union(self.all(parts)?)?,
            ("∩" | "Intersection", _) => intersection(self.all(parts)?)?,
            ("Option" | "Opt", [ty]) => self.parse(ty).union(&Type::of_kinds(Kinds::FALSE)),
            ("List", _) => match self.all(parts) {
                Some(types) => Type::list(types.into_iter()),
                None => Atom::Listof(self.opaque(Kinds::ANY)).into(),
            },
            ("List*", _) => self.all(parts)?.into_iter().rev().reduce(|d, a| Type::pair(a, d))?,
            ("Parameterof" | "Parameter", [taken, ..]) if parts.len() <= 2 => {
                let (taken, given) = (self.parse(taken), self.parse(parts.last()?));
                let set = Signature::plain(vec![taken], Type::of_kinds(Kinds::VOID));
                let calls = Type::function(vec![Signature::plain(Vec::new(), given), set]);
                calls.intersection(&self.opaque(Kinds::INSTANCE))
            }
            ("Values" | "values", [only]) => self.parse(only),
            ("quote", [datum]) => self.quoted(datum)?,
            _ => self.atom(name, parts)?.into(),
        })
    }

    fn atom(&mut self, name: &str, parts: &[TypeSyntax]) -> Option<Atom> {
        let (mutability, name) = match name.split_once('-') {
            Some(("Immutable", name)) => (Mutability::Immutable, name),
            Some(("Mutable", name)) => (Mutability::Mutable, name),
            Some(("Weak", name)) => (Mutability::Weak, name),
            _ => (Mutability::Either, name),
        };
        Some(match (name, parts) {
            ("Pairof" | "Pair", [car, cdr]) => Atom::Pair([self.parse(car), self.parse(cdr)]),
            ("Listof", [element]) => Atom::Listof(self.parse(element)),
            ("Vector", _) => Atom::Vector(mutability, self.all(parts)?),
            ("Vectorof", [it]) => Atom::Holder(Holder::Vector(mutability), self.parse(it)),
            ("Boxof", [element]) => Atom::Holder(Holder::Box, self.parse(element)),
            ("Sequenceof", [element]) => Atom::Holder(Holder::Sequence, self.parse(element)),
            ("Setof", [element]) => Atom::Holder(Holder::Set, self.parse(element)),
            ("Promise", [value]) => Atom::Holder(Holder::Promise, self.parse(value)),
            ("HashTable", [key, value]) => {
                Atom::Table(mutability, [self.parse(key), self.parse(value)])
            }
            ("Values" | "values", _) => Atom::Values(self.all(parts)?),
            ("Rec" | "mu", [name, body]) => {
                let name = spelling(name)?;
                Atom::Rec(name, self.parse_with(&[name], body))
            }
            ("Refine", [binder, formulas @ ..]) if !formulas.is_empty() => {
                let (name, base) = annotated_name(binder)?;
                let base = self.parse(base);
                let formula = self.naming(&[name], |parser| parser.conjunction(formulas));
                Atom::Refine(Refinement { name, base, formula, author: self.vouch() })
            }
            _ => return None,
        })
    }

    /// One case that is not understood spoils all: it may accept any argument.
    fn cases(&mut self, parts: &[TypeSyntax]) -> Option<Type> {
        let mut signatures = Vec::new();
        for part in parts {
            signatures.extend_from_slice(self.parse(part).as_function()?);
        }
        Some(Type::function(signatures))
    }

    fn quoted(&mut self, datum: &TypeSyntax) -> Option<Type> {
        match &datum.kind {
            TypeSyntaxKind::Name { spelling, .. } => Some(Type::symbol(*spelling)),
            TypeSyntaxKind::Literal(literal) => self.singleton(literal),
            TypeSyntaxKind::List(items) if items.is_empty() => Some(Type::of_kinds(Kinds::NULL)),
            _ => None,
        }
    }

    fn singleton(&mut self, literal: &Literal) -> Option<Type> {
        Some(match literal {
            Literal::Boolean(true) => Type::of_kinds(Kinds::TRUE),
            Literal::Boolean(false) => Type::of_kinds(Kinds::FALSE),
            Literal::Number(Number::Integer(value)) => {
                let value = Some(i128::from(*value));
                Type::integers(Range { least: value, most: value })
            }
            Literal::Number(Number::Float(_)) => self.opaque(Kinds::FLONUM),
            Literal::Symbol(name) => Type::symbol(*name),
            Literal::Char(_) => self.opaque(Kinds::CHAR),
            Literal::String { .. } => self.opaque(Kinds::STRING),
            Literal::List(items) if items.is_empty() => Type::of_kinds(Kinds::NULL),
            _ => return None,
        })
    }
}

fn function(signature: Option<Signature>) -> Option<Type> {
    Some(Type::function(vec![signature?]))
}

fn union(types: Vec<Type>) -> Option<Type> {
    types.iter().try_fold(Type::NOTHING, |all, ty| {
        (all.size() + ty.size() <= LARGEST_DIAGRAM).then(|| all.union(ty))
    })
}

fn intersection(types: Vec<Type>) -> Option<Type> {
    types.iter().try_fold(Type::ANY, |all, ty| {
        let most = (all.size() + 1).saturating_mul(ty.size() + 1);
        (most <= LARGEST_DIAGRAM).then(|| all.intersection(ty))
    })
}
