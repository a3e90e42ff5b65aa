//! What a struct's name tells at compile time, whether it is the user's or a library's.

use super::use_site::Use;
use crate::Symbol;
use crate::context::{Failure, Meaning};
use crate::library;
use crate::syntax::Syntax;

pub struct StructView {
    pub predicate: Syntax,
    /// The accessors of the last fields, with the fields' names where they are known.
    fields: Vec<(Option<Symbol>, Syntax)>,
    /// Whether no fields are missing at the front.
    is_complete: bool,
}

impl StructView {
    pub fn named(u: &mut Use, name: &Syntax) -> Result<Self, Failure> {
        match u.meaning(name) {
            Meaning::Struct(info) => Ok(Self {
                predicate: info.predicate.clone(),
                fields: info.fields.iter().map(|it| (Some(it.name), it.accessor.clone())).collect(),
                is_complete: info.complete,
            }),
            Meaning::LibrarySyntax(name) | Meaning::LibraryValue(name) => {
                let info = library::structure(name).ok_or(Failure::Unsupported)?;
                let function =
                    |name: Option<Symbol>| u.library(name.map_or("#%unknown", |it| it.as_str()));
                Ok(Self {
                    predicate: function(info.predicate),
                    fields: info.accessors.iter().map(|&name| (None, function(name))).collect(),
                    is_complete: info.has_all_fields,
                })
            }
            // The struct of a unit's signature, or of `define-cstruct`.
            Meaning::Variable | Meaning::Static(_) => Ok(Self {
                predicate: u.library("#%unknown"),
                fields: Vec::new(),
                is_complete: false,
            }),
            _ => Err(Failure::Unsupported),
        }
    }

    /// A function for each of `count` fields, which is how many a use of the name says there are.
    pub fn accessors(&self, u: &Use, count: usize) -> Result<Vec<Syntax>, Failure> {
        let missing = count.checked_sub(self.fields.len()).ok_or(Failure::BadSyntax)?;
        if self.is_complete && missing > 0 {
            return Err(Failure::BadSyntax);
        }
        let mut accessors = vec![u.library("#%unknown"); missing];
        accessors.extend(self.fields.iter().map(|(_, accessor)| accessor.clone()));
        Ok(accessors)
    }

    /// The accessor of the last field so named, which is the struct's own if it has one.
    pub fn accessor_of(&self, field: &Syntax) -> Result<Syntax, Failure> {
        let found = self.fields.iter().rfind(|(name, _)| name.is_some() && *name == field.symbol());
        Ok(found.ok_or(Failure::Unsupported)?.1.clone())
    }
}
