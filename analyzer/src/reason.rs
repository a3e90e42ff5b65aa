//! Why an access got its verdict.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reason {
    UnknownMacro,
    MissingImport,
}

impl Reason {
    pub const ALL: [Self; 2] = [Self::UnknownMacro, Self::MissingImport];

    pub fn name(self) -> &'static str {
        match self {
            Self::UnknownMacro => "unknown-macro",
            Self::MissingImport => "missing-import",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::UnknownMacro => "The access is inside a macro that could not be expanded.",
            Self::MissingImport => "The access depends on an import that was not found.",
        }
    }
}
