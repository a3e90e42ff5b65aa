//! Function types: prefix and infix arrows, `->*`, and dependent arrows.

use super::parse::{Parser, annotated_name, form_name, is_spelled, keyword, list};
use super::{Author, Formula, Kinds, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::TypeSyntax;

#[derive(Clone, Debug)]
pub struct Signature {
    pub positional: Vec<Argument>,
    /// How many of `positional` a call must supply.
    pub required: usize,
    pub rest: Option<Type>,
    pub keywords: Vec<(Symbol, Type)>,
    pub precondition: Option<(Formula, Author)>,
    pub result: Type,
    /// What the first argument is when the result is not `#f`.
    pub when_true: Option<Type>,
    /// What the first argument is not when the result is `#f`.
    pub when_false: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    /// For the types of other arguments, and of the result, to depend on.
    pub name: Option<Symbol>,
    pub ty: Type,
}

impl Signature {
    fn returning(result: Type) -> Self {
        Self {
            positional: Vec::new(),
            required: 0,
            rest: None,
            keywords: Vec::new(),
            precondition: None,
            result,
            when_true: None,
            when_false: None,
        }
    }

    pub fn accepts(&self, count: usize) -> bool {
        count >= self.required && (count <= self.positional.len() || self.rest.is_some())
    }

    pub fn type_at(&self, position: usize) -> Option<&Type> {
        self.positional.get(position).map(|argument| &argument.ty).or(self.rest.as_ref())
    }

    /// The result, and what a predicate says of its argument.
    pub fn promised_types(&self) -> impl Iterator<Item = &Type> {
        std::iter::once(&self.result).chain(&self.when_true).chain(&self.when_false)
    }

    pub fn argument_types(&self) -> impl Iterator<Item = &Type> {
        let positional = self.positional.iter().map(|argument| &argument.ty);
        positional.chain(&self.rest).chain(self.keywords.iter().map(|(_, ty)| ty))
    }
}

pub(super) fn is_arrow(syntax: &TypeSyntax) -> bool {
    matches!(form_name(syntax), Some("->" | "→"))
}

impl Parser {
    /// `(A B -> R)`, where `at` is the place of the first arrow.
    pub(super) fn infix_arrow(&mut self, items: &[TypeSyntax], at: usize) -> Option<Signature> {
        let (domain, range) = (&items[..at], &items[at + 1..]);
        let mut signature = if range.iter().any(is_arrow) {
            Signature::returning(self.form(range)?)
        } else {
            self.range(range)?
        };
        self.domain(domain, &mut signature)?;
        signature.required = signature.positional.len();
        Some(signature)
    }

    /// What follows `->` or the prototype's `~>`.
    pub(super) fn prefix_arrow(&mut self, parts: &[TypeSyntax]) -> Option<Signature> {
        let colon = parts.iter().position(|part| is_spelled(part, ":")).unwrap_or(parts.len());
        let (domain, range) = parts.split_at(colon.checked_sub(1)?);
        let mut signature = self.range(range)?;
        match domain.first().and_then(dependent_arguments) {
            Some(arguments) => {
                self.domain(arguments, &mut signature)?;
                signature.precondition = self.precondition(&domain[1..])?;
            }
            None => self.domain(domain, &mut signature)?,
        }
        signature.required = signature.positional.len();
        Some(signature)
    }

    /// What follows `->*`.
    pub(super) fn starred_arrow(&mut self, parts: &[TypeSyntax]) -> Option<Signature> {
        let (result, parts) = parts.split_last()?;
        let (mandatory, mut parts) = parts.split_first()?;
        let mut signature = Signature::returning(self.parse(result));
        self.domain(list(mandatory)?, &mut signature)?;
        signature.required = signature.positional.len();
        if let Some(optional) = parts.first().and_then(list) {
            self.domain(optional, &mut signature)?;
            parts = &parts[1..];
        }
        signature.rest = match parts {
            [] => None,
            [marker, ty] if keyword(marker)? == "rest" => Some(self.parse(ty)),
            _ => Some(Type::UNKNOWN),
        };
        Some(signature)
    }

    fn precondition(&mut self, parts: &[TypeSyntax]) -> Option<Option<(Formula, Author)>> {
        match parts {
            [] => Some(None),
            [marker, _, formula] if keyword(marker)? == "pre" => {
                Some(Some((self.formula(formula), self.vouch())))
            }
            _ => None,
        }
    }

    fn domain(&mut self, mut parts: &[TypeSyntax], signature: &mut Signature) -> Option<()> {
        while let Some((first, after)) = parts.split_first() {
            parts = after;
            if let Some(name) = keyword(first) {
                let (ty, after) = parts.split_first()?;
                signature.keywords.push((name, self.parse(ty)));
                parts = after;
            } else if let Some([marker, ty]) = list(first)
                && let Some(name) = keyword(marker)
            {
                signature.keywords.push((name, self.parse(ty)));
            } else if parts.first().is_some_and(|next| is_spelled(next, "*")) {
                signature.rest = Some(self.parse(first));
                parts = &parts[1..];
            } else if parts.first().is_some_and(|next| is_spelled(next, "...")) {
                signature.rest = Some(Type::UNKNOWN);
                parts = parts.get(2..)?;
            } else if let Some((name, ty)) = annotated_name(first) {
                signature.positional.push(Argument { name: Some(name), ty: self.parse(ty) });
            } else {
                signature.positional.push(Argument { name: None, ty: self.parse(first) });
            }
        }
        Some(())
    }

    /// A result type, and what the result says of the first argument.
    fn range(&mut self, parts: &[TypeSyntax]) -> Option<Signature> {
        let (result, after) = parts.split_first()?;
        let mut signature = Signature::returning(self.parse(result));
        // `(T @ 1)` and `T @ 1` speak of another argument, or of a part of one.
        let is_at = |part: &TypeSyntax| is_spelled(part, "@");
        let elsewhere = |part| is_at(part) || list(part).is_some_and(|it| it.iter().any(is_at));
        match after {
            [] => {}
            _ if after.iter().any(elsewhere) => {}
            [colon, ty] if is_spelled(colon, ":") => {
                signature.when_true = Some(self.parse(ty));
                signature.when_false = signature.when_true.clone();
            }
            [colon, options @ ..] if is_spelled(colon, ":") => {
                for option in options.chunks_exact(2) {
                    match (keyword(&option[0]).as_deref(), list(&option[1])) {
                        (Some("+"), _) => signature.when_true = Some(self.parse(&option[1])),
                        (Some("-"), Some([not, ty])) if is_spelled(not, "!") => {
                            signature.when_false = Some(self.parse(ty));
                        }
                        _ => {}
                    }
                }
            }
            _ => return None,
        }
        // `#:+ Bot` and `#:+ Top` are propositions, not types.
        signature.when_true.take_if(|ty| matches!(ty, Type::Within(Kinds::ANY)));
        Some(signature)
    }
}

/// The `([x : T] ...)` of a dependent arrow.
fn dependent_arguments(syntax: &TypeSyntax) -> Option<&[TypeSyntax]> {
    list(syntax).filter(|arguments| arguments.first().and_then(annotated_name).is_some())
}
