//! Function types: prefix and infix arrows, `->*`, and dependent arrows.

use super::latent::is_result_option;
use super::parse::{Parser, annotated_name, form_name, is_spelled, keyword, list};
use super::{Atom, Author, Formula, Kinds, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::TypeSyntax;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signature {
    pub positional: Vec<Argument>,
    /// How many of `positional` a call must supply.
    pub required: usize,
    /// The type of the list of the arguments after `positional`.
    pub rest: Option<Type>,
    pub keywords: Vec<(Symbol, Type)>,
    pub precondition: Option<(Formula, Author)>,
    pub result: Type,
    /// What holds when the result is not `#f`.
    pub when_true: Option<Formula>,
    /// What holds when the result is `#f`.
    pub when_false: Option<Formula>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

    /// `(-> argument ... result)`.
    pub(super) fn plain(arguments: Vec<Type>, result: Type) -> Self {
        let positional: Vec<_> =
            arguments.into_iter().map(|ty| Argument { name: None, ty }).collect();
        Self { required: positional.len(), positional, ..Self::returning(result) }
    }

    pub fn accepts(&self, count: usize) -> bool {
        count >= self.required && (count <= self.positional.len() || self.rest.is_some())
    }

    pub fn type_at(&self, position: usize) -> Option<&Type> {
        self.positional.get(position).map(|argument| &argument.ty).or_else(|| self.rest_member())
    }

    pub fn is_predicate(&self) -> bool {
        self.when_true.is_some() || self.when_false.is_some()
    }

    fn rest_member(&self) -> Option<&Type> {
        if let Atom::Listof(member) = self.rest.as_ref()?.as_atom()? { Some(member) } else { None }
    }

    /// The lists of arguments that it takes and the results that it gives, if it says no more.
    pub(super) fn as_arrow(&self) -> Option<(Type, &Type)> {
        let is_plain = self.required == self.positional.len()
            && self.positional.iter().all(|argument| argument.name.is_none())
            && self.keywords.is_empty()
            && self.rest.is_none()
            && self.precondition.is_none()
            && !self.is_predicate();
        let arguments = self.positional.iter().map(|argument| argument.ty.clone());
        is_plain.then(|| (Type::list(arguments), &self.result))
    }

    /// The result, and what a predicate says of its argument.
    pub fn promised_types(&self) -> impl Iterator<Item = &Type> {
        let latent = self.when_true.iter().chain(&self.when_false);
        std::iter::once(&self.result).chain(latent.flat_map(Formula::types))
    }

    pub fn argument_types(&self) -> impl Iterator<Item = &Type> {
        let positional = self.positional.iter().map(|argument| &argument.ty);
        positional.chain(self.rest_member()).chain(self.keywords.iter().map(|(_, ty)| ty))
    }
}

pub(super) fn is_arrow(syntax: &TypeSyntax) -> bool {
    matches!(form_name(syntax), Some("->" | "→"))
}

impl Parser {
    /// `(A B -> R)`, where `at` is the place of the first arrow.
    pub(super) fn infix_arrow(&mut self, items: &[TypeSyntax], at: usize) -> Option<Signature> {
        let (domain, range) = (&items[..at], &items[at + 1..]);
        if range.iter().any(is_arrow) {
            let result = self.form(range)?;
            return self.mandatory(domain, result);
        }
        self.arrow(domain, range)
    }

    /// What follows `->` or the prototype's `~>`.
    pub(super) fn prefix_arrow(&mut self, parts: &[TypeSyntax]) -> Option<Signature> {
        let colon = parts.iter().position(|part| is_spelled(part, ":")).unwrap_or(parts.len());
        let is_dependent = parts.first().and_then(dependent_arguments).is_some();
        let options =
            parts.iter().position(is_result_option).filter(|&at| is_dependent && at < colon);
        let (parts, options) = parts.split_at(options.unwrap_or(parts.len()));
        let colon = colon.min(parts.len());
        let (domain, range) = parts.split_at(colon.checked_sub(1)?);
        let Some(arguments) = domain.first().and_then(dependent_arguments) else {
            return self.arrow(domain, range);
        };
        self.naming(&names(arguments), |parser| {
            let mut signature = parser.arrow(arguments, range)?;
            signature.result = parser.with_result_options(signature.result, options)?;
            Some(Signature { precondition: parser.precondition(&domain[1..])?, ..signature })
        })
    }

    /// The range is a result type, and then what the result says of the arguments.
    fn arrow(&mut self, domain: &[TypeSyntax], range: &[TypeSyntax]) -> Option<Signature> {
        self.naming(&names(domain), |parser| {
            let (result, after) = range.split_first()?;
            let result = parser.parse(result);
            let mut signature = parser.mandatory(domain, result)?;
            match after {
                [] => {}
                [colon, latent @ ..] if is_spelled(colon, ":") => {
                    parser.latent(latent, &mut signature);
                }
                _ => return None,
            }
            Some(signature)
        })
    }

    fn mandatory(&mut self, domain: &[TypeSyntax], result: Type) -> Option<Signature> {
        let mut signature = Signature::returning(result);
        self.domain(domain, &mut signature)?;
        signature.required = signature.positional.len();
        Some(signature)
    }

    /// What follows `->*`.
    pub(super) fn starred_arrow(&mut self, parts: &[TypeSyntax]) -> Option<Signature> {
        let (result, parts) = parts.split_last()?;
        let (mandatory, mut parts) = parts.split_first()?;
        let result = self.parse(result);
        let mut signature = self.mandatory(list(mandatory)?, result)?;
        if let Some(optional) = parts.first().and_then(list) {
            self.domain(optional, &mut signature)?;
            parts = &parts[1..];
        }
        signature.rest = match parts {
            [] => None,
            [marker, ty] if keyword(marker)? == "rest" => any_number(self.parse(ty)),
            _ => any_number(self.opaque(Kinds::ANY)),
        };
        Some(signature)
    }

    fn precondition(&mut self, parts: &[TypeSyntax]) -> Option<Option<(Formula, Author)>> {
        match parts {
            [] => Some(None),
            [marker, _, formula] if keyword(marker)? == "pre" => {
                Some(Some((self.conjunction(std::slice::from_ref(formula)), self.vouch())))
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
                signature.rest = any_number(self.parse(first));
                parts = &parts[1..];
            } else if parts.first().is_some_and(|next| is_spelled(next, "...")) {
                signature.rest = any_number(self.opaque(Kinds::ANY));
                parts = parts.get(2..)?;
            } else if let Some((name, ty)) = annotated_name(first) {
                signature.positional.push(Argument { name: Some(name), ty: self.parse(ty) });
            } else {
                signature.positional.push(Argument { name: None, ty: self.parse(first) });
            }
        }
        Some(())
    }
}

fn any_number(member: Type) -> Option<Type> {
    Some(Atom::Listof(member).into())
}

fn names(arguments: &[TypeSyntax]) -> Vec<Symbol> {
    arguments.iter().filter_map(annotated_name).map(|argument| argument.0).collect()
}

/// The `([x : T] ...)` of a dependent arrow.
fn dependent_arguments(syntax: &TypeSyntax) -> Option<&[TypeSyntax]> {
    list(syntax).filter(|arguments| arguments.first().and_then(annotated_name).is_some())
}
