//! The language of declarations, and its parser. A `type` is reduced to the same statements as a
//! `requires`: its refinements and its ranges of integers. Its other types say nothing.

use super::{Declaration, Function, names, structs};
use crate::check::Part;
use crate::survey::{Site, Survey};
use crate::types::{Author, Comparison, Kinds, Operator, Parser};
use fencepost_expander::program::{
    Literal, ModuleId, Number, StructId, TypeSyntax, TypeSyntaxKind, VarId,
};
use fencepost_expander::{Symbol, read_type};

/// A test of operands that have the wrong kind is false, where Racket would raise.
#[derive(Clone, Debug)]
pub enum Statement {
    All(Vec<Statement>),
    Not(Box<Statement>),
    Compare(Comparison, Vec<Term>),
    Is(Term, Kinds),
}

#[derive(Clone, Debug)]
pub enum Term {
    Integer(i128),
    Variable(VarId),
    /// What a callback or a constructor is given at this position, or a result.
    Argument(usize),
    Part(Box<Term>, Part),
    /// With the kinds that its operands must have.
    Apply(Operator, Kinds, Vec<Term>),
}

type Parsed<T> = Result<T, String>;

/// Each kind of container, by the stem of its predicate and its length function.
const CONTAINERS: [(&str, Kinds); 6] = [
    ("vector", Kinds::VECTOR),
    ("flvector", Kinds::FLVECTOR),
    ("fxvector", Kinds::FXVECTOR),
    ("extflvector", Kinds::EXTFLVECTOR),
    ("bytes", Kinds::BYTES),
    ("string", Kinds::STRING),
];

/// `text` is what follows the marker.
pub fn parse(survey: &Survey<'_>, function: Function<'_>, text: &str) -> Parsed<Declaration> {
    let mut scope = Scope::of(survey, function);
    match text.trim().split_once(char::is_whitespace) {
        Some(("requires", condition)) => {
            let requires = vec![parse_requirement(survey, function, condition)?];
            Ok(Declaration { requires, ..Declaration::default() })
        }
        Some(("type", ty)) => scope.function_type(function, &datum(ty)?),
        _ => Err("expected `requires CONDITION` or `type TYPE`".into()),
    }
}

pub fn parse_requirement(
    survey: &Survey<'_>,
    function: Function<'_>,
    condition: &str,
) -> Parsed<Statement> {
    Scope::of(survey, function).statement(&datum(condition)?)
}

/// A condition that names a struct's own fields.
pub fn parse_invariant(survey: &Survey<'_>, id: StructId, condition: &str) -> Parsed<Statement> {
    structs::check_declarable(survey, id)?;
    let (syntax, mut bound) = (datum(condition)?, Vec::new());
    for (position, field) in (survey.first_field(id)..).zip(&survey.program.structure(id).fields) {
        if (field.mutable || field.auto) && spells(&syntax, field.name) {
            return Err(format!("the field `{}` is mutable or automatic", field.name));
        }
        bound.push((field.name, Term::Argument(position)));
    }
    Scope { survey, module: id.module, lambda: None, bound }.statement(&syntax)
}

fn spells(syntax: &TypeSyntax, word: Symbol) -> bool {
    name(syntax) == Some(word) || items(syntax).iter().skip(1).any(|it| spells(it, word))
}

fn datum(text: &str) -> Parsed<TypeSyntax> {
    read_type(text).ok_or_else(|| "expected one form, made of names and integers".into())
}

fn name(syntax: &TypeSyntax) -> Option<Symbol> {
    if let TypeSyntaxKind::Name { spelling, .. } = syntax.kind { Some(spelling) } else { None }
}

fn items(syntax: &TypeSyntax) -> &[TypeSyntax] {
    if let TypeSyntaxKind::List(items) = &syntax.kind { items } else { &[] }
}

fn form(syntax: &TypeSyntax) -> Option<(&'static str, &[TypeSyntax])> {
    let (head, parts) = items(syntax).split_first()?;
    Some((name(head)?.as_str(), parts))
}

/// `[x : T]` or `[x : (dependency ...) T]`.
fn binding(syntax: &TypeSyntax) -> Option<(Symbol, &TypeSyntax)> {
    match items(syntax) {
        [bound, colon, ty] | [bound, colon, _, ty] if name(colon)? == ":" => {
            Some((name(bound)?, ty))
        }
        _ => None,
    }
}

fn has_refinement(syntax: &TypeSyntax) -> bool {
    name(syntax).is_some_and(|it| it == "Refine")
        || matches!(syntax.kind, TypeSyntaxKind::Keyword(it) if it == "pre")
        || items(syntax).iter().any(has_refinement)
}

fn not(statement: Statement) -> Statement {
    Statement::Not(Box::new(statement))
}

/// The parts of `(-> (argument ...) #:pre (name ...) condition result)` or `(-> argument ... result)`.
struct Arrow<'s> {
    arguments: Vec<(Option<Symbol>, &'s TypeSyntax)>,
    precondition: Option<&'s TypeSyntax>,
    result: &'s TypeSyntax,
}

impl<'s> Arrow<'s> {
    fn of(ty: &'s TypeSyntax) -> Parsed<Option<Self>> {
        let (result, domain) = match form(ty) {
            Some(("All", [_, body])) => return Self::of(body),
            Some(("->", [domain @ .., result])) => (result, domain),
            _ => return Ok(None),
        };
        let named = domain.first().filter(|it| items(it).first().and_then(binding).is_some());
        let (arguments, precondition) = match (named, domain) {
            (None, _) => (domain, None),
            (Some(named), [_]) => (items(named), None),
            (Some(named), [_, marker, _, condition]) if has_refinement(marker) => {
                (items(named), Some(condition))
            }
            _ => return Err("expected `#:pre (name ...) condition` after the arguments".into()),
        };
        let argument = |it| binding(it).map_or((None, it), |(name, ty)| (Some(name), ty));
        Ok(Some(Self { arguments: arguments.iter().map(argument).collect(), precondition, result }))
    }
}

struct Scope<'a, 'p> {
    survey: &'a Survey<'p>,
    module: ModuleId,
    /// The function that is declared, unless a struct is.
    lambda: Option<Site>,
    /// The names that the type binds, innermost last.
    bound: Vec<(Symbol, Term)>,
}

impl<'a, 'p> Scope<'a, 'p> {
    fn of(survey: &'a Survey<'p>, Function { lambda, .. }: Function<'_>) -> Self {
        Self { survey, module: lambda.module, lambda: Some(lambda), bound: Vec::new() }
    }

    fn function_type(&mut self, function: Function<'_>, ty: &TypeSyntax) -> Parsed<Declaration> {
        let arrow = Arrow::of(ty)?.ok_or("expected a function type that starts with `->`")?;
        let positional = function.clause.parameters.iter().filter(|it| it.keyword.is_none());
        let parameters: Vec<VarId> = positional.map(|parameter| parameter.var).collect();
        if parameters.len() != arrow.arguments.len() {
            let (declared, defined) = (arrow.arguments.len(), parameters.len());
            return Err(format!("its type has {declared} arguments, but the function {defined}"));
        }
        let terms: Vec<Term> =
            parameters.iter().map(|&var| self.constant(var)).collect::<Parsed<_>>()?;
        self.bind(&arrow, &terms);
        let mut declaration = Declaration::default();
        for ((&parameter, term), (_, ty)) in parameters.iter().zip(&terms).zip(&arrow.arguments) {
            let Some(callback) = Arrow::of(ty)? else {
                declaration.requires.extend(self.membership(term, ty)?);
                continue;
            };
            let given = self.callback_arguments(&callback)?;
            declaration.callbacks.extend(given.into_iter().map(|it| (parameter, it)));
        }
        declaration.requires.extend(arrow.precondition.map(|it| self.statement(it)).transpose()?);
        if has_refinement(arrow.result) {
            declaration.ensures = self.membership(&Term::Argument(0), arrow.result)?;
        }
        Ok(declaration)
    }

    fn bind(&mut self, arrow: &Arrow<'_>, terms: &[Term]) {
        let named = arrow.arguments.iter().zip(terms);
        self.bound.extend(named.filter_map(|(argument, term)| Some((argument.0?, term.clone()))));
    }

    fn callback_arguments(&mut self, callback: &Arrow<'_>) -> Parsed<Vec<Statement>> {
        if has_refinement(callback.result) {
            return Err("a callback's result cannot be refined here".into());
        }
        let terms: Vec<Term> = (0..callback.arguments.len()).map(Term::Argument).collect();
        let outer = self.bound.len();
        self.bind(callback, &terms);
        let mut statements = Vec::new();
        for (term, (_, ty)) in terms.iter().zip(&callback.arguments) {
            statements.extend(self.membership(term, ty)?);
        }
        statements.extend(callback.precondition.map(|it| self.statement(it)).transpose()?);
        self.bound.truncate(outer);
        Ok(statements)
    }

    fn membership(&mut self, subject: &Term, ty: &TypeSyntax) -> Parsed<Vec<Statement>> {
        if let Some(("Refine", [bound, conditions @ ..])) = form(ty) {
            let (bound, base) = binding(bound).ok_or("expected `[name : type]` after `Refine`")?;
            let mut statements = self.membership(subject, base)?;
            self.bound.push((bound, subject.clone()));
            statements.extend(self.statements(conditions)?);
            self.bound.pop();
            return Ok(statements);
        }
        if has_refinement(ty) {
            return Err("only an argument, a result or a callback's argument can be refined".into());
        }
        let Some(range) = Parser::new(Author::Library).parse(ty).as_range() else {
            return Ok(Vec::new());
        };
        let chain = [range.least.map(Term::Integer), Some(subject.clone())];
        let chain = chain.into_iter().chain([range.most.map(Term::Integer)]).flatten().collect();
        let within = Statement::Compare(Comparison::AtMost, chain);
        Ok(vec![Statement::Is(subject.clone(), Kinds::INTEGER), within])
    }

    fn statements(&self, parts: &[TypeSyntax]) -> Parsed<Vec<Statement>> {
        parts.iter().map(|part| self.statement(part)).collect()
    }

    fn statement(&self, syntax: &TypeSyntax) -> Parsed<Statement> {
        let (head, parts) = form(syntax).ok_or("expected a condition, such as `(< i n)`")?;
        if let (Some(comparison), [_, _, ..]) = (Comparison::named(head), parts) {
            return Ok(Statement::Compare(comparison, self.terms(parts)?));
        }
        let container = CONTAINERS.iter().find(|it| head.strip_suffix('?') == Some(it.0));
        Ok(match (head, parts, container) {
            ("and", ..) => Statement::All(self.statements(parts)?),
            ("or", ..) => {
                not(Statement::All(self.statements(parts)?.into_iter().map(not).collect()))
            }
            ("not", [part], _) => not(self.statement(part)?),
            ("exact-integer?", [part], _) => Statement::Is(self.term(part)?, Kinds::INTEGER),
            ("real?", [part], _) => Statement::Is(self.term(part)?, Kinds::REAL),
            (_, [part], Some(&(_, kinds))) => Statement::Is(self.term(part)?, kinds),
            _ => return Err(format!("this use of `{head}` is not a condition that can be stated")),
        })
    }

    fn terms(&self, parts: &[TypeSyntax]) -> Parsed<Vec<Term>> {
        parts.iter().map(|part| self.term(part)).collect()
    }

    fn term(&self, syntax: &TypeSyntax) -> Parsed<Term> {
        if let TypeSyntaxKind::Literal(Literal::Number(Number::Integer(value))) = syntax.kind {
            return Ok(Term::Integer(value.into()));
        }
        if let Some(name) = name(syntax) {
            if let Some((_, term)) = self.bound.iter().rfind(|it| it.0 == name) {
                return Ok(term.clone());
            }
            let (var, own) = match self.lambda {
                Some(lambda) => (names::variable(self.survey, lambda, name), "parameter"),
                None => (names::global(self.survey, self.module, name), "field"),
            };
            return self.constant(var.ok_or(format!("`{name}` is not a {own} or a constant"))?);
        }
        let (head, parts) = form(syntax).ok_or("expected an exact integer, a name or a call")?;
        self.call(head, self.terms(parts)?)
    }

    fn call(&self, head: &str, mut terms: Vec<Term>) -> Parsed<Term> {
        let container = CONTAINERS.iter().find(|it| head.strip_suffix("-length") == Some(it.0));
        let (operator, kinds) = match (head, Operator::named(head), &terms[..], container) {
            (_, _, [_], Some(&(_, kinds))) => (Operator::Length, kinds),
            ("char->integer", _, [_], _) => (Operator::Add, Kinds::CHAR),
            ("length", _, [_], _) => (Operator::Count, Kinds::LIST),
            ("+" | "-" | "*" | "min" | "max", Some(it), [_, ..], _) => (it, Kinds::REAL),
            // Dividing by a variable would assume that it is not zero.
            ("quotient" | "remainder" | "modulo", Some(it), [_, Term::Integer(1..)], _) => {
                (it, Kinds::INTEGER)
            }
            ("add1" | "sub1", _, [_], _) => {
                terms.push(Term::Integer(if head == "add1" { 1 } else { -1 }));
                (Operator::Add, Kinds::REAL)
            }
            (_, _, [whole], _) => {
                return Ok(Term::Part(Box::new(whole.clone()), self.field(head)?));
            }
            _ => return Err(format!("this use of `{head}` is not a term that can be stated")),
        };
        Ok(Term::Apply(operator, kinds, terms))
    }

    fn field(&self, accessor: &str) -> Parsed<Part> {
        let found = names::field(self.survey, self.module, accessor.into());
        let (id, field) = found.ok_or(format!("`{accessor}` is not a length or an accessor"))?;
        match self.survey.program.structure(id).fields[field as usize].mutable {
            true => Err(format!("`{accessor}` reads a mutable field")),
            false => Ok(Part::Field(id, field)),
        }
    }

    fn constant(&self, var: VarId) -> Parsed<Term> {
        match self.survey.is_constant(var) {
            true => Ok(Term::Variable(var)),
            false => Err(format!("`{}` may be assigned", self.survey.program.var(var).name)),
        }
    }
}
