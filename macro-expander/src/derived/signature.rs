//! Unit signatures: the names that an import or export stands for.

use super::Rewritten;
use super::unseen::{header_name, unseen};
use super::use_site::{Use, affixed, identifier, identifiers, items, pairs};
use crate::context::{Failure, Meaning};
use crate::library;
use crate::quasi::form;
use crate::syntax::Syntax;

#[derive(Default)]
pub struct Members {
    pub variables: Vec<Syntax>,
    pub macros: Vec<Syntax>,
}

impl Members {
    /// The members of a signature specification, with the lexical context of the signature's name.
    pub fn of(u: &mut Use, specification: &Syntax) -> Result<Self, Failure> {
        if specification.is_identifier() {
            return Self::of_signature(u, specification);
        }
        let parts = items(specification)?;
        let (head, operands) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let is_among =
            |ids: &[Syntax], id: &Syntax| ids.iter().any(|it| it.symbol() == id.symbol());
        Ok(match (head.symbol().unwrap_or_default().as_str(), operands) {
            ("tag", [_, inner]) => Self::of(u, inner)?,
            ("prefix", [prefix, inner]) => {
                Self::of(u, inner)?.filter_map(|id| Some(affixed(&prefix.to_string(), &id, "")))
            }
            ("only", [inner, ids @ ..]) => {
                Self::of(u, inner)?.filter_map(|id| is_among(ids, &id).then_some(id))
            }
            ("except", [inner, ids @ ..]) => {
                Self::of(u, inner)?.filter_map(|id| (!is_among(ids, &id)).then_some(id))
            }
            ("rename", [inner, renamings @ ..]) => {
                let (new, old) = pairs(&form![u.span; renamings])?;
                Self::of(u, inner)?.filter_map(|id| {
                    let at = old.iter().position(|it| it.symbol() == id.symbol());
                    Some(at.map_or(id, |at| new[at].clone()))
                })
            }
            _ => return Err(Failure::Unsupported),
        })
    }

    pub fn of_all(u: &mut Use, specifications: &[Syntax]) -> Result<Self, Failure> {
        let mut members = Self::default();
        for specification in specifications {
            members.extend(Self::of(u, specification)?);
        }
        Ok(members)
    }

    /// The definitions that an importer sees.
    pub fn definitions(&self, u: &Use) -> Syntax {
        form![u.span; "begin" ("#%define-opaque" {self.variables}) ("#%define-unknown" {self.macros})]
    }

    /// A signature that cannot be read may bind any name, `<` included.
    fn of_signature(u: &mut Use, name: &Syntax) -> Result<Self, Failure> {
        let members = match u.meaning(name) {
            Meaning::Static(kept) => match items(&kept)?.as_slice() {
                [tag, variables, macros] if tag.keyword() == Some("signature") => {
                    Self { variables: items(variables)?, macros: items(macros)? }
                }
                _ => return Err(Failure::Unsupported),
            },
            Meaning::LibrarySyntax(binding) => {
                let (variables, macros) =
                    library::signature(binding).ok_or(Failure::Unsupported)?;
                let id = |spelling| Syntax::identifier(spelling, u.span);
                let ids = |names: &'static str| names.split_whitespace().map(id).collect();
                Self { variables: ids(variables), macros: ids(macros) }
            }
            _ => return Err(Failure::Unsupported),
        };
        Ok(members.in_context_of(name))
    }

    pub fn in_context_of(self, name: &Syntax) -> Self {
        self.filter_map(|id| Some(id.with_span(name.span()).in_context_of(name)))
    }

    pub fn extend(&mut self, other: Self) {
        self.variables.extend(other.variables);
        self.macros.extend(other.macros);
    }

    fn filter_map(self, change: impl Fn(Syntax) -> Option<Syntax>) -> Self {
        Self {
            variables: self.variables.into_iter().filter_map(&change).collect(),
            macros: self.macros.into_iter().filter_map(&change).collect(),
        }
    }

    /// Adds what an element of `define-signature` declares, and returns the code in it.
    fn declare(&mut self, u: &mut Use, element: &Syntax) -> Result<Vec<Syntax>, Failure> {
        let Some(parts) = element.items() else {
            self.variables.push(identifier(element)?);
            return Ok(Vec::new());
        };
        let (head, operands) = parts.split_first().ok_or(Failure::BadSyntax)?;
        if let (Some(_), []) = u.annotation(operands) {
            self.variables.push(identifier(head)?);
            return Ok(Vec::new());
        }
        let name = u.library_name(head).map(|name| name.rsplit(':').next().unwrap_or(name));
        match (name, operands) {
            (Some("define-values"), [ids, _]) => self.variables.extend(identifiers(ids)?),
            (Some("define-syntaxes"), [ids, _]) => self.macros.extend(identifiers(ids)?),
            (Some("open"), [inner]) => self.extend(Self::of(u, inner)?),
            (Some("contracted"), _) => self.variables.extend(pairs(&form![u.span; operands])?.0),
            (Some(definer), [name, fields, ..]) if definer.starts_with("struct") => {
                self.declare_struct(&identifier(name)?, &items(fields)?)?;
            }
            _ => return Err(Failure::Unsupported),
        }
        Ok(operands.to_vec())
    }

    /// Declares all that a struct may bring. Its options only take names away.
    fn declare_struct(&mut self, name: &Syntax, fields: &[Syntax]) -> Result<(), Failure> {
        let affixes = [("", ""), ("", "?"), ("make-", ""), ("struct:", "")];
        self.variables.extend(affixes.map(|(prefix, suffix)| affixed(prefix, name, suffix)));
        for field in fields {
            let field = header_name(field).ok_or(Failure::BadSyntax)?;
            self.variables.push(affixed("", name, &format!("-{field}")));
            self.variables.push(affixed("set-", name, &format!("-{field}!")));
        }
        Ok(())
    }
}

pub fn define_signature(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let (name, mut members, elements) = match operands {
        [name, elements] => (name, Members::default(), elements),
        [name, _extends, parent, elements] => (name, Members::of(u, parent)?, elements),
        _ => return Err(Failure::BadSyntax),
    };
    let mut code = Vec::new();
    for element in items(elements)? {
        code.extend(members.declare(u, &element)?);
    }
    let kept = form![u.span; "#:signature" ({members.variables}) ({members.macros})];
    let code = form![u.span; "#%opaque" ("lambda" () {unseen(u, &code)})];
    Ok(form![u.span; "begin" ("#%define-static" {identifier(name)?} kept) code])
}
