//! The core program: what is left of Racket once every macro is expanded and every name resolved.

use crate::{Diagnostic, SourceFile, Span, Symbol};
use std::path::PathBuf;

/// The files asked for, and every module that they import from source.
#[derive(Debug, Default)]
pub struct Program {
    pub files: Vec<SourceFile>,
    pub modules: Vec<Module>,
    pub diagnostics: Vec<Diagnostic>,
    pub missing_imports: Vec<MissingImport>,
    /// The collection folders of an installed Racket, if a module was read from them.
    pub installed_racket: Option<PathBuf>,
    /// Each watched name spelled in a requested file that expansion neither turned into a
    /// [`ExprKind::Library`] node nor found to be something else (data, a binder, an import or
    /// export, a rebound name, an alias's template).
    pub strays: Vec<Stray>,
}

#[derive(Debug)]
pub struct MissingImport {
    /// The module path as written.
    pub path: String,
    pub importers: Vec<Span>,
}

#[derive(Clone, Debug)]
pub struct Stray {
    pub name: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ModuleId(pub u32);

/// An index into the `exprs` of the module that holds it. Each expression has one parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExprId(pub u32);

/// One binder, local or at module level. No two binders share an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId {
    pub module: ModuleId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StructId {
    pub module: ModuleId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AliasId {
    pub module: ModuleId,
    pub index: u32,
}

/// A module or a submodule.
#[derive(Debug)]
pub struct Module {
    pub name: Symbol,
    /// The whole module; its file is the module's file.
    pub span: Span,
    /// The enclosing module. A `module+` or `module*` may name its unexported variables.
    pub parent: Option<ModuleId>,
    pub typing: Typing,
    /// Whether it uses `unsafe-require/typed`, `unsafe-cast` or kin, which let in unchecked values.
    pub imports_unchecked: bool,
    /// Whether it uses `unsafe-provide`, which lets in unchecked arguments.
    pub exports_unchecked: bool,
    /// Whether it has `(#%declare #:unsafe)`, under which a checked primitive may skip its check.
    pub unsafe_mode: bool,
    /// The names that `#:forall`, `plambda:` and their kin bind anywhere in it.
    pub type_variables: Vec<Symbol>,
    /// The modules read from source that it requires.
    pub imports: Vec<ModuleId>,
    pub body: Vec<Item>,
    /// Code that is not part of the body, but has to be checked.
    pub detached: Vec<Detached>,
    pub exprs: Vec<Expr>,
    pub vars: Vec<Var>,
    pub structs: Vec<Struct>,
    pub aliases: Vec<Alias>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Untyped,
    Typed,
    /// `no-check`, `optional` and `shallow`: annotations are read, but nothing enforces them.
    Unenforced,
}

/// A step of a module body or of a [`ExprKind::Block`].
#[derive(Debug)]
pub enum Item {
    Define { vars: Vec<VarId>, value: ExprId },
    Expr(ExprId),
}

#[derive(Debug)]
pub struct Detached {
    pub kind: DetachedKind,
    /// The macro or definition that it belongs to.
    pub name: Option<Symbol>,
    /// Local variables that it names but does not bind have unknown values.
    pub expr: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DetachedKind {
    /// A template with a hole for each pattern variable, of a macro whose uses are not all
    /// seen: it is exported, unused, handed to an unknown macro, or cannot be expanded.
    Template,
    /// Code that runs at compile time.
    CompileTime,
}

#[derive(Debug)]
pub struct Var {
    pub name: Symbol,
    pub span: Span,
    pub role: Role,
    /// From `:`, or an annotation on the binder. For a rest parameter, the type of the list.
    pub declared: Option<Box<TypeSyntax>>,
    /// Whether a [`ExprKind::Set`] names it.
    pub assigned: bool,
    /// Whether code that the core program does not show may assign it: an unknown macro was
    /// handed it, or it is a field of a class.
    pub clobbered: bool,
    /// Whether code that the core program does not show may read it: it was handed to an unknown
    /// macro, or named by the template of a macro whose uses are not all seen.
    pub leaked: bool,
    /// Whether `letrec` binds it. Its location then exists before any right-hand side runs.
    pub in_letrec: bool,
    /// Each way in which its own module, or a submodule, provides it.
    pub exports: Vec<Export>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Plain,
    /// Through `contract-out` or `provide/contract`. The contract is also an [`Item::Expr`] of
    /// the variable's module. Importers refer to the variable itself.
    Contract(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Made by the expander, so its name means nothing to the user.
    Temporary,
    /// Bound without a visible value: by `require/typed`, a unit import or an unknown macro.
    Opaque,
    Constructor(StructId),
    Predicate(StructId),
    /// The index is into the struct's own fields, without its parent's.
    Accessor(StructId, u32),
    Mutator(StructId, u32),
    /// `struct:name`.
    Descriptor(StructId),
}

/// A struct type. Its variables have a [`Role`] and no [`Item::Define`]. Its guard and the values
/// of its options are [`Item::Expr`]s at the place of its definition.
#[derive(Debug)]
pub struct Struct {
    pub name: Symbol,
    pub span: Span,
    pub parent: Parent,
    pub type_parameters: Vec<Symbol>,
    pub fields: Vec<Field>,
    pub guard: Option<ExprId>,
    /// For `struct/contract`: an arrow that has each of its own fields' contracts as an argument.
    pub contract: Option<ExprId>,
    pub prefab: bool,
    /// `#:transparent`, or any `#:inspector`.
    pub transparent: bool,
    /// Defined in a body, so each run of that body makes a new type.
    pub local: bool,
    /// Whether unseen code may build instances, subtype it or set its mutable fields without
    /// naming its variables: its static name is provided, leaked, or it is serializable.
    pub open: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parent {
    None,
    Known(StructId),
    /// From a library or `#:super`: its number of fields is unknown, and it may have a guard.
    Unknown,
}

#[derive(Debug)]
pub struct Field {
    pub name: Symbol,
    pub mutable: bool,
    pub auto: bool,
    pub declared: Option<TypeSyntax>,
}

/// `define-type`.
#[derive(Debug)]
pub struct Alias {
    pub name: Symbol,
    pub parameters: Vec<Symbol>,
    pub body: TypeSyntax,
}

/// A type as written, with its names resolved. The expander does not know the grammar of types,
/// so a name that the type itself binds (`All`, `Refine`) is matched by its spelling.
#[derive(Clone, Debug)]
pub struct TypeSyntax {
    pub span: Span,
    pub kind: TypeSyntaxKind,
}

#[derive(Clone, Debug)]
pub enum TypeSyntaxKind {
    Name {
        spelling: Symbol,
        meaning: NameMeaning,
    },
    Keyword(Symbol),
    Literal(Literal),
    /// Any bracketed form. A dotted tail follows a name spelled `.`.
    List(Vec<TypeSyntax>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameMeaning {
    Library(Symbol),
    Alias(AliasId),
    Struct(StructId),
    Variable(VarId),
    Unknown,
}

#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    Variable(VarId, Provenance),
    /// A value from Racket's own libraries, by its canonical name, or an intrinsic (`#%...`).
    /// The span is that of the name as written, or of the alias's name at its use.
    Library(Symbol, Provenance),
    Lambda(Box<[Clause]>),
    /// Operands are evaluated left to right, after the operator.
    Apply {
        operator: ExprId,
        operands: Box<[Operand]>,
    },
    If {
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// `begin`, the `let` family and internal definitions: the items in order, then the result.
    /// As in `letrec*`, an item may name a variable that a later one defines.
    Block {
        items: Box<[Item]>,
        result: ExprId,
    },
    Set {
        var: VarId,
        value: ExprId,
    },
    Ascribe {
        value: ExprId,
        check: Ascription,
        ty: Box<TypeSyntax>,
    },
    /// `make-predicate` and `define-predicate`.
    TypePredicate(Box<TypeSyntax>),
    /// A function contract. Other contracts are ordinary applications of library names.
    Arrow(Box<Arrow>),
    /// `define/contract` and `contract`. Inside the `value` of a `define/contract`, the defined
    /// name is a separate variable, bound by a block in `value`, that the contract does not guard.
    Contracted {
        contract: ExprId,
        value: ExprId,
    },
    /// Code that does anything. `names` are the [`ExprKind::Library`] nodes of the watched names
    /// and aliases found in it, unexpanded.
    Unknown {
        cause: UnknownCause,
        names: Box<[ExprId]>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnknownCause {
    /// A macro that cannot be expanded, or a name that one may have bound.
    Macro,
    /// A name that nothing binds, so it comes from an import that was not found.
    MissingImport,
    /// An expansion that ran past its limits.
    Budget,
    /// A pattern variable of a [`DetachedKind::Template`].
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ascription {
    /// `ann`, or a declared result type: the type checker vouches for it.
    Static,
    /// `cast`: checked when it runs.
    Dynamic,
}

/// How a name came to be where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Provenance {
    pub origin: Origin,
    /// Where the alias that this use expanded through names the operator.
    pub via: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    Written,
    /// In the template of a user's macro.
    Macro,
    /// Generated for an element of a `match` vector pattern, whose span it has.
    Pattern,
    /// Generated for `in-vector`, `for/vector` or their kin, whose span it has.
    Sequence,
}

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub keyword: Option<Symbol>,
    pub value: ExprId,
}

/// One arity of a function. A call takes the first clause that fits.
#[derive(Debug)]
pub struct Clause {
    /// In the order written; a default sees the parameters before it.
    pub parameters: Vec<Parameter>,
    pub rest: Option<VarId>,
    pub body: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub var: VarId,
    pub keyword: Option<Symbol>,
    pub default: Option<ExprId>,
}

/// `->`, `->*` and `->i`. A dependent part names the variables of the parts it depends on.
#[derive(Debug)]
pub struct Arrow {
    pub arguments: Vec<ArrowPart>,
    pub rest: Option<ArrowPart>,
    pub preconditions: Vec<ExprId>,
    /// `None` for `any`.
    pub results: Option<Vec<ArrowPart>>,
    pub postconditions: Vec<ExprId>,
}

#[derive(Clone, Copy, Debug)]
pub struct ArrowPart {
    pub var: Option<VarId>,
    pub keyword: Option<Symbol>,
    pub optional: bool,
    pub contract: ExprId,
}

/// Quoted or self-quoting data.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Void,
    Boolean(bool),
    Number(Number),
    Char(char),
    Symbol(Symbol),
    String {
        text: std::sync::Arc<str>,
        /// In characters.
        length: u32,
    },
    Bytes(Box<[u8]>),
    /// A proper list; empty for `'()`.
    List(Box<[Literal]>),
    Pair(Box<(Literal, Literal)>),
    Vector(Box<[Literal]>),
    /// A hash table, as its `(key . value)` pairs.
    Table(Box<[Literal]>),
    /// Any other datum, such as a keyword, regexp, box, prefab or `#fl(...)`.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    /// An exact integer outside `i64`.
    Big {
        negative: bool,
        /// Its value, if that fits in 64 bits without a sign, as masks do.
        unsigned: Option<std::num::NonZeroU64>,
    },
    /// An exact rational that is not an integer.
    Fraction,
    Float(f64),
    Complex,
}

impl Program {
    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0 as usize]
    }

    pub fn var(&self, id: VarId) -> &Var {
        &self.module(id.module).vars[id.index as usize]
    }

    pub fn structure(&self, id: StructId) -> &Struct {
        &self.module(id.module).structs[id.index as usize]
    }

    pub fn alias(&self, id: AliasId) -> &Alias {
        &self.module(id.module).aliases[id.index as usize]
    }

    pub fn file(&self, span: Span) -> &SourceFile {
        &self.files[span.file.0 as usize]
    }
}

impl Module {
    pub fn expr(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}
