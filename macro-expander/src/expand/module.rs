//! Modules and submodules: their languages, and the order in which their forms are expanded.

use super::body::{Body, Pending};
use super::core_form::{ModuleForm, plain_name};
use super::require::Import;
use super::typed_import::Checking;
use super::unknown::Access;
use super::{Expander, name_of, operands};
use crate::binding::{Binding, Level};
use crate::context::{Failure, Position};
use crate::derived;
use crate::modules::numbering::{MAX_MODULES_IN_FILE, index_in_file, provisional};
use crate::program::{Item, Module, ModuleId, Typing};
use crate::quasi::form;
use crate::reader::Contents;
use crate::resolve::core_module;
use crate::scope::{Scope, ScopeKind, ScopeSet};
use crate::syntax::{Datum, Syntax};
use crate::{Span, Symbol};

/// What is only needed while a module's file is being expanded.
#[derive(Default)]
pub struct ModuleState {
    /// The names of the submodules that lead to it.
    pub path: Vec<Symbol>,
    pub defined: Vec<(Symbol, ScopeSet, Level)>,
    /// The imported names that an unknown macro may have defined anew.
    pub doubted: Vec<(Symbol, ScopeSet, Level)>,
    pub required: Vec<Import>,
    pub provides: Vec<(Syntax, Level)>,
    pub macros: Vec<usize>,
    /// Compile-time forms that are not definitions.
    pub compile_time: Vec<Syntax>,
    pub lacks_imports: bool,
    /// Whether the first pass has found all its definitions.
    pub is_defined: bool,
    /// What the forms that are not expanded may provide.
    pub unseen_exports: Vec<Symbol>,
    /// The `module*` and `module+` forms, which come after the rest.
    postponed: Vec<ModuleSyntax>,
}

struct ModuleSyntax {
    name: Symbol,
    span: Span,
    /// `None` if it sees the bindings of the enclosing module.
    language: Option<Syntax>,
    body: Vec<Syntax>,
}

/// What a language's `#%module-begin` makes of the module's forms.
enum Wrapper {
    Plain(Typing),
    Unit,
    Signature,
    Macro,
    Unknown,
}

impl Expander<'_> {
    pub(super) fn file_module(&mut self, contents: &Contents) {
        let path = &self.linker.file(self.file).found.path;
        let name = path.file_stem().unwrap_or_default().to_string_lossy().as_ref().into();
        let end = contents.body.iter().map(|form| form.span().end).max().unwrap_or(0);
        let span = Span { file: self.file, start: 0, end };
        let language = contents.language.clone().or(Some(Syntax::identifier("racket", span)));
        self.module(ModuleSyntax { name, span, language, body: contents.body.clone() });
        self.module = provisional(self.file, 0);
        if contents.language.is_none() {
            // Any file that is loaded beside this one may use or redefine its variables.
            self.expose_module_level(Access::Write);
        }
        if core_module(&self.linker.file(self.file).found.identity).is_some() {
            // Its importers get the library table's entry, so their calls are not seen as such.
            let vars = self.output.modules.iter_mut().flat_map(|module| &mut module.vars);
            vars.for_each(|var| var.leaked |= !var.exports.is_empty());
        }
        self.frame = Scope::new(self.file.0, 0, ScopeKind::Module);
        let macros: Vec<usize> = self.states.iter().flat_map(|it| &it.macros).copied().collect();
        self.finish_macros(&macros);
    }

    fn module(&mut self, syntax: ModuleSyntax) {
        let parent = (!self.states.is_empty()).then_some(self.module);
        let mut path = parent.map_or(Vec::new(), |_| self.state().path.clone());
        path.extend(parent.map(|_| syntax.name));
        let outer = (self.module, self.frame, self.position, self.level);
        let scope = self.scope(ScopeKind::Module);
        let id = provisional(self.file, self.states.len());
        (self.module, self.frame, self.position, self.level) = (id, scope, Position::Module, 0);
        self.states.push(ModuleState { path, ..ModuleState::default() });
        self.output.modules.push(empty_module(&syntax, parent));

        let forms = self.enter_language(syntax, scope);
        let mut body = Body::default();
        match forms {
            Ok(forms) => {
                for form in forms {
                    self.budget.start_form(&form);
                    self.first_pass(&mut body, form);
                }
            }
            Err(whole) => {
                // Its imports tell which aliases it may use, and whose functions it may call.
                for form in whole.children().filter(|form| is_headed_by(form, "require")) {
                    self.require(&operands(&form).unwrap_or_default(), 0);
                }
                body.pending.push(Pending::Unknown(whole, self.unbound_cause()));
            }
        }
        self.state().is_defined = true;
        self.between_passes(&mut body);
        // It will be expanded again once it has the imports that it turned out to need.
        if !self.needs.is_empty() {
            body.pending.clear();
        }
        for pending in body.pending {
            if let Pending::Define(vars, value) = &pending
                && let [var] = vars[..]
            {
                self.keep_definition(var, value);
            }
            if let Pending::Unknown(form, _) = &pending {
                self.note_unseen_provides(form);
            }
            self.budget.start_form(pending.syntax());
            let item = self.item(pending);
            self.current().body.push(item);
        }
        for form in std::mem::take(&mut self.state().compile_time) {
            self.compile_time_expression(&form);
        }
        self.finish_exports();
        for submodule in std::mem::take(&mut self.state().postponed) {
            let whole = Syntax::list(submodule.body.iter().cloned(), submodule.span);
            if let Err(failure) = self.submodule(submodule) {
                let unknown = self.failed(&whole, failure);
                self.current().body.push(Item::Expr(unknown));
            }
        }
        (self.module, self.frame, self.position, self.level) = outer;
    }

    fn submodule(&mut self, mut syntax: ModuleSyntax) -> Result<(), Failure> {
        if self.states.len() == MAX_MODULES_IN_FILE {
            return Err(Failure::Budget);
        }
        self.budget.descend().ok_or(Failure::Budget)?;
        if let Some(language) = &mut syntax.language {
            let file = self.file.0;
            let enclosing = |scope: Scope| {
                scope.unit() == file
                    && (scope.is(ScopeKind::Module) || scope.is(ScopeKind::UseSite))
            };
            for form in std::iter::once(language).chain(&mut syntax.body) {
                *form = form.without_scopes(&enclosing);
            }
        }
        self.module(syntax);
        self.budget.ascend();
        Ok(())
    }

    /// Imports the language, and gives the module's forms, or else the whole that cannot be expanded.
    fn enter_language(
        &mut self,
        syntax: ModuleSyntax,
        scope: Scope,
    ) -> Result<Vec<Syntax>, Syntax> {
        let options = syntax.body.iter().take_while(|form| form.keyword().is_some()).count();
        let forms = syntax.body.into_iter().skip(options).map(|form| form.with_scope(scope));
        let mut forms: Vec<Syntax> = forms.collect();
        let Some(language) = syntax.language.map(|language| language.with_scope(scope)) else {
            let parent = self.current().parent.map_or(0, index_in_file);
            self.current().typing = self.output.modules[parent].typing;
            self.current().unsafe_mode = self.output.modules[parent].unsafe_mode;
            return Ok(forms);
        };
        self.import_language(&language);
        if let [only] = &forms[..]
            && let Some("#%module-begin" | "#%plain-module-begin" | "#%printing-module-begin") =
                only.head().and_then(|head| self.plain_name(&head))
        {
            forms = only.children_from(1).collect();
        }
        let mut keyword =
            Syntax::identifier("#%module-begin", syntax.span).in_context_of(&language);
        loop {
            let whole = form![syntax.span; keyword forms];
            match self.wrapper(&keyword, &language) {
                Wrapper::Plain(typing) => {
                    self.current().typing = typing;
                    return Ok(forms);
                }
                Wrapper::Unit => return Ok(derived::unit_module(syntax.name, &language, forms)),
                Wrapper::Signature => {
                    return Ok(derived::signature_module(syntax.name, &language, forms));
                }
                Wrapper::Unknown => return Err(whole),
                Wrapper::Macro => {
                    let Some(expansion) = self.expand_module_begin(&whole) else {
                        return Err(whole);
                    };
                    keyword = expansion.head().ok_or(whole)?;
                    forms = expansion.children_from(1).collect();
                }
            }
        }
    }

    fn expand_module_begin(&mut self, whole: &Syntax) -> Option<Syntax> {
        let super::macro_use::Head::Macro(step) = self.classify(whole) else { return None };
        self.position = Position::ModuleBegin;
        let expansion = self.step(&step, whole);
        self.position = Position::Module;
        expansion.ok().filter(Syntax::is_list)
    }

    fn wrapper(&mut self, keyword: &Syntax, language: &Syntax) -> Wrapper {
        let name = match self.resolve(keyword) {
            Some(Binding::Library(name, _)) => name,
            Some(Binding::Macro(_)) => return Wrapper::Macro,
            _ => return Wrapper::Unknown,
        };
        let (module, _) = name.split_once(':').unwrap_or_default();
        let spelled = language.symbol().unwrap_or_default();
        let unenforced =
            |path: &str| ["no-check", "optional", "shallow"].iter().any(|it| path.ends_with(it));
        match module {
            "racket/unit/lang" | "mzlib/a-unit" => Wrapper::Unit,
            "racket/signature/lang" | "mzlib/a-signature" => Wrapper::Signature,
            "typed-racket/base-env/extra-env-lang" | "setup/infotab" => {
                Wrapper::Plain(Typing::Untyped)
            }
            _ if spelled.starts_with("typed") && unenforced(&spelled) => {
                Wrapper::Plain(Typing::Unenforced)
            }
            _ if module.starts_with("typed") && unenforced(module) => {
                Wrapper::Plain(Typing::Unenforced)
            }
            _ if !plain_name(name).starts_with("#%") || !name.ends_with("module-begin") => {
                Wrapper::Unknown
            }
            _ if module.starts_with("typed") => Wrapper::Plain(Typing::Typed),
            _ => Wrapper::Plain(Typing::Untyped),
        }
    }

    pub(super) fn module_form(
        &mut self,
        body: &mut Body,
        kind: ModuleForm,
        form: &Syntax,
    ) -> Result<(), Failure> {
        use ModuleForm::*;
        let span = form.span();
        match (kind, &operands(form)?[..]) {
            (Module | ModuleStar, [name, language, forms @ ..]) => {
                let language = Some(language.clone())
                    .filter(|it| !matches!(it.datum(), Datum::Boolean(false)));
                let syntax =
                    ModuleSyntax { name: name_of(name)?, span, language, body: forms.to_vec() };
                if kind == Module && syntax.language.is_some() {
                    return self.submodule(syntax);
                }
                self.state().postponed.push(syntax);
            }
            (ModulePlus, [name, forms @ ..]) => {
                let name = name_of(name)?;
                let postponed = &mut self.state().postponed;
                match postponed.iter_mut().find(|it| it.name == name) {
                    Some(earlier) => earlier.body.extend_from_slice(forms),
                    None => postponed.push(ModuleSyntax {
                        name,
                        span,
                        language: None,
                        body: forms.to_vec(),
                    }),
                }
            }
            (Require, specs) => self.require(specs, 0),
            (RequireForSyntax, specs) => self.require(specs, 1),
            (RequireForTemplate, specs) => self.require(specs, -1),
            (RequireTyped | RequireTypedProvide, parts) => {
                self.require_typed(body, parts, Checking::Checked, kind == RequireTypedProvide)?;
            }
            (UnsafeRequireTyped | UnsafeRequireTypedProvide, parts) => {
                self.require_typed(
                    body,
                    parts,
                    Checking::Unchecked,
                    kind == UnsafeRequireTypedProvide,
                )?;
            }
            (RequireUntypedContract, parts) => self.require_untyped_contract(parts, span)?,
            (Provide | UnsafeProvide, specs) => {
                self.current().exports_unchecked |= kind == UnsafeProvide;
                specs.iter().for_each(|spec| self.provide_later(spec.clone()));
            }
            (ProvideContract, clauses) => self.provide_later(form![span; "contract-out" clauses]),
            (ProvideTyped | TypeEnvironment, clauses) => self.provide_clause_names(clauses),
            (BeginForSyntax, forms) => self.begin_for_syntax(forms),
            (DefineForSyntax, parts) => self.begin_for_syntax(&[form![span; "define" parts]]),
            (DefineValuesForSyntax, parts) => {
                self.begin_for_syntax(&[form![span; "define-values" parts]])
            }
            (Declare, options) => {
                self.current().unsafe_mode |=
                    options.iter().any(|it| it.keyword() == Some("unsafe"));
            }
            (RequireForLabel, _) => self.account_all(form),
            _ => return Err(Failure::BadSyntax),
        }
        Ok(())
    }
}

fn is_headed_by(form: &Syntax, spelling: &str) -> bool {
    form.head().is_some_and(|head| head.is_spelled(spelling))
}

fn empty_module(syntax: &ModuleSyntax, parent: Option<ModuleId>) -> Module {
    Module {
        name: syntax.name,
        span: syntax.span,
        parent,
        typing: Typing::Untyped,
        imports_unchecked: false,
        exports_unchecked: false,
        unsafe_mode: false,
        type_variables: Vec::new(),
        imports: Vec::new(),
        body: Vec::new(),
        detached: Vec::new(),
        exprs: Vec::new(),
        vars: Vec::new(),
        structs: Vec::new(),
        aliases: Vec::new(),
    }
}
