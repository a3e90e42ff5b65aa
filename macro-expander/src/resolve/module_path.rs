//! The forms in which a `require` names a module.

use crate::syntax::{Datum, Syntax};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ModulePath {
    /// `"../x.rkt"`.
    Relative(String),
    /// `(file "/x.rkt")`.
    File(String),
    /// `racket/list`.
    Collection(String),
    /// `(lib "list.ss" "mzlib")`.
    Lib(Vec<String>),
    /// `'#%kernel`.
    Primitive(String),
}

impl ModulePath {
    /// `None` for a submodule, a PLaneT package, or what is no module path.
    pub fn from_syntax(syntax: &Syntax) -> Option<Self> {
        let string = |syntax: &Syntax| match syntax.datum() {
            Datum::String(text) => Some(text.to_string()),
            _ => None,
        };
        if !syntax.is_list() {
            let collection = syntax.symbol().map(|name| Self::Collection(name.to_string()));
            return collection.or_else(|| string(syntax).map(Self::Relative));
        }
        let (head, operands) = syntax.unscoped_children().split_first()?;
        match (head.symbol()?.as_str(), operands) {
            ("file", [path]) => string(path).map(Self::File),
            ("lib", [_, ..]) => operands.iter().map(string).collect::<Option<_>>().map(Self::Lib),
            ("quote", [name]) => {
                let primitive = name.symbol().filter(|name| name.starts_with("#%"))?;
                Some(Self::Primitive(primitive.to_string()))
            }
            _ => None,
        }
    }

    /// The file under a collection root, such as `racket/list.rkt`.
    pub fn collection_file(&self) -> Option<String> {
        let path = match self {
            Self::Collection(path) if !path.contains('.') => path.clone(),
            Self::Lib(parts) => match parts.as_slice() {
                [file] if file.contains('.') && !file.contains('/') => format!("mzlib/{file}"),
                [path] => path.clone(),
                [file, folders @ ..] => format!("{}/{file}", folders.join("/")),
                [] => return None,
            },
            _ => return None,
        };
        if path.split('/').any(|part| matches!(part, "" | "." | "..")) {
            return None;
        }
        Some(match (path.rsplit_once('/'), path.strip_suffix(".ss")) {
            (None, _) => format!("{path}/main.rkt"),
            (_, Some(stem)) => format!("{stem}.rkt"),
            (Some((_, file)), _) if file.contains('.') => path,
            _ => format!("{path}.rkt"),
        })
    }
}
