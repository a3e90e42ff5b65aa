//! The library forms that the expander handles itself, by canonical name.

use crate::Symbol;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CoreForm {
    Expression(ExpressionForm),
    Definition(DefinitionForm),
    Module(ModuleForm),
    Begin,
    Include,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExpressionForm {
    Lambda,
    /// With type variables before its formals.
    PolymorphicLambda,
    CaseLambda,
    PolymorphicCaseLambda,
    Let(Recursion, Binders),
    PolymorphicLet,
    LetSyntax(Recursion, Binders),
    LetrecSyntaxesAndValues,
    SyntaxParameterize,
    If,
    /// `mzscheme`'s, whose last branch is optional.
    OneArmedIf,
    Set,
    Quote,
    Datum,
    App,
    Top,
    Identity,
    Ann,
    Cast,
    UnsafeCast,
    Inst,
    MakePredicate,
    StructCopy,
    Arrow,
    ArrowStar,
    ArrowDependent,
    Contract,
    Leak,
    Clobber,
    WithFailure,
    /// A body whose definitions unseen code may use.
    OpenBody,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    Parallel,
    Sequential,
    Recursive,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binders {
    One,
    Many,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefinitionForm {
    Define,
    DefineValues,
    DefineContract,
    DefineSyntax,
    DefineSyntaxes,
    DefineSyntaxParameter,
    DefineByTyping,
    DefineClobbered,
    DefineOpaque,
    DefineUnknown,
    DefineStatic,
    Hoist,
    AsLetrec,
    Struct(StructSyntax),
    Declare,
    DefineType,
    DefinePredicate,
    LocalRequire,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StructSyntax {
    /// `(define-struct (name parent) ...)`, whose constructor is `make-name`.
    pub old: bool,
    pub mutable: bool,
    pub serializable: bool,
    /// Each field is followed by a contract.
    pub contracts: bool,
    /// The original form comes first, for error messages.
    pub derived: bool,
}

/// Forms that only a module's body may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModuleForm {
    Module,
    ModuleStar,
    ModulePlus,
    Require,
    RequireForSyntax,
    RequireForTemplate,
    RequireTyped,
    RequireTypedProvide,
    UnsafeRequireTyped,
    UnsafeRequireTypedProvide,
    RequireUntypedContract,
    Provide,
    ProvideContract,
    ProvideTyped,
    UnsafeProvide,
    TypeEnvironment,
    BeginForSyntax,
    DefineForSyntax,
    DefineValuesForSyntax,
    RequireForLabel,
    Declare,
}

/// The modules whose own variant of a form means, as far as the core language can tell, the same.
const DIALECTS: [&str; 7] = [
    "typed",
    "typed/racket/base/deep",
    "typed/racket/base/optional",
    "typed/racket/base/shallow",
    "mzscheme",
    "scheme/base",
    "#%kernel",
];

/// A canonical name without its dialect.
pub fn plain_name(canonical: Symbol) -> &'static str {
    match canonical.as_str().split_once(':') {
        Some((module, name)) if DIALECTS.contains(&module) => name,
        _ => canonical.as_str(),
    }
}

pub fn lookup(canonical: Symbol) -> Option<CoreForm> {
    static FORMS: LazyLock<FxHashMap<Symbol, CoreForm>> = LazyLock::new(table);
    FORMS.get(&canonical).copied()
}

fn table() -> FxHashMap<Symbol, CoreForm> {
    let expressions = EXPRESSIONS.iter().map(|&(names, form)| (names, CoreForm::Expression(form)));
    let definitions = DEFINITIONS.iter().map(|&(names, form)| (names, CoreForm::Definition(form)));
    let modules = MODULE_FORMS.iter().map(|&(names, form)| (names, CoreForm::Module(form)));
    let splicing =
        [("begin begin-encourage-inline", CoreForm::Begin), ("include", CoreForm::Include)];
    let mut table = FxHashMap::default();
    for (names, form) in expressions.chain(definitions).chain(modules).chain(splicing) {
        for name in names.split(' ') {
            table.insert(Symbol::from(name), form);
            for dialect in DIALECTS {
                table.entry(format!("{dialect}:{name}").into()).or_insert(form);
            }
        }
    }
    table
}

const EXPRESSIONS: &[(&str, ExpressionForm)] = {
    use {Binders::*, ExpressionForm::*, Recursion::*};
    &[
        ("lambda λ #%plain-lambda lambda: λ: opt-lambda:", Lambda),
        ("plambda: popt-lambda:", PolymorphicLambda),
        ("case-lambda case-lambda:", CaseLambda),
        ("pcase-lambda:", PolymorphicCaseLambda),
        ("let let:", Let(Parallel, One)),
        ("let* let*:", Let(Sequential, One)),
        ("letrec letrec:", Let(Recursive, One)),
        ("let-values let-values:", Let(Parallel, Many)),
        ("let*-values let*-values:", Let(Sequential, Many)),
        ("letrec-values letrec-values:", Let(Recursive, Many)),
        ("plet:", PolymorphicLet),
        ("let-syntax", LetSyntax(Parallel, One)),
        ("let-syntaxes", LetSyntax(Parallel, Many)),
        ("letrec-syntax", LetSyntax(Recursive, One)),
        ("letrec-syntaxes", LetSyntax(Recursive, Many)),
        ("letrec-syntaxes+values", LetrecSyntaxesAndValues),
        ("syntax-parameterize", SyntaxParameterize),
        ("if", If),
        ("mzscheme:if", OneArmedIf),
        ("set!", Set),
        ("quote", Quote),
        ("#%datum", Datum),
        ("#%app #%plain-app", App),
        ("#%top", Top),
        ("#%expression", Identity),
        ("ann", Ann),
        ("cast", Cast),
        ("unsafe-cast", UnsafeCast),
        ("inst row-inst", Inst),
        ("make-predicate", MakePredicate),
        ("struct-copy", StructCopy),
        ("->", Arrow),
        ("->*", ArrowStar),
        ("->i", ArrowDependent),
        ("contract", Contract),
        ("#%leak", Leak),
        ("#%clobber", Clobber),
        ("#%with-failure", WithFailure),
        ("#%open-body", OpenBody),
    ]
};

const NEW: StructSyntax = StructSyntax {
    old: false,
    mutable: false,
    serializable: false,
    contracts: false,
    derived: false,
};
const OLD: StructSyntax = StructSyntax { old: true, ..NEW };

const DEFINITIONS: &[(&str, DefinitionForm)] = {
    use DefinitionForm::*;
    &[
        ("define define: -define", Define),
        ("define-values", DefineValues),
        ("define/contract", DefineContract),
        ("define-syntax -define-syntax", DefineSyntax),
        ("define-syntaxes", DefineSyntaxes),
        ("define-syntax-parameter define-rename-transformer-parameter", DefineSyntaxParameter),
        ("define-typed/untyped-identifier", DefineByTyping),
        ("#%define-clobbered", DefineClobbered),
        ("#%define-opaque", DefineOpaque),
        ("#%define-unknown", DefineUnknown),
        ("#%define-static", DefineStatic),
        ("#%hoist", Hoist),
        ("#%as-letrec", AsLetrec),
        ("struct struct:", Struct(NEW)),
        ("struct/derived", Struct(StructSyntax { derived: true, ..NEW })),
        ("struct/contract", Struct(StructSyntax { contracts: true, ..NEW })),
        ("serializable-struct", Struct(StructSyntax { serializable: true, ..NEW })),
        ("define-struct define-struct: define-typed-struct", Struct(OLD)),
        ("define-struct/derived", Struct(StructSyntax { derived: true, ..OLD })),
        ("define-struct/contract", Struct(StructSyntax { contracts: true, ..OLD })),
        ("define-serializable-struct", Struct(StructSyntax { serializable: true, ..OLD })),
        ("mzscheme:define-struct", Struct(StructSyntax { mutable: true, ..OLD })),
        (":", Declare),
        ("define-type define-type-alias", DefineType),
        ("define-predicate", DefinePredicate),
        ("local-require", LocalRequire),
    ]
};

const MODULE_FORMS: &[(&str, ModuleForm)] = {
    use ModuleForm::*;
    &[
        ("module", Module),
        ("module*", ModuleStar),
        ("module+", ModulePlus),
        ("require #%require", Require),
        ("require-for-syntax", RequireForSyntax),
        ("require-for-template", RequireForTemplate),
        ("require/typed require/typed-legacy", RequireTyped),
        ("require/typed/provide", RequireTypedProvide),
        ("unsafe-require/typed", UnsafeRequireTyped),
        ("unsafe-require/typed/provide", UnsafeRequireTypedProvide),
        ("require/untyped-contract", RequireUntypedContract),
        ("provide #%provide", Provide),
        ("provide/contract", ProvideContract),
        ("provide:", ProvideTyped),
        ("unsafe-provide", UnsafeProvide),
        ("type-environment", TypeEnvironment),
        ("begin-for-syntax", BeginForSyntax),
        ("define-for-syntax", DefineForSyntax),
        ("define-values-for-syntax", DefineValuesForSyntax),
        ("#%declare", Declare),
        ("require-for-label", RequireForLabel),
    ]
};
