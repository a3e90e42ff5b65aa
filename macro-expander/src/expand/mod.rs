//! Expands one file, with its submodules, to the core language.
//!
//! A form's handler checks the form's shape before it expands any part of it, so that a failure
//! leaves no expression without a parent.

mod alias;
mod body;
mod budget;
mod capture;
mod compile_time;
mod contracts;
mod core_form;
mod detached;
mod digest;
mod expression;
mod hole;
mod lambda;
mod let_forms;
mod macro_use;
mod module;
mod module_path;
mod name_filter;
mod provide;
mod require;
mod resolution;
mod structs;
mod trusted;
mod typed_import;
mod types;
mod unknown;
mod unseen_exports;

use crate::binding::{Candidates, Level, Macro, Table};
use crate::context::{Failure, Position};
use crate::modules::numbering::{index_in_file, owner};
use crate::modules::{Imports, Interface, Linker, Need, Parsed, Survey};
use crate::program::{Expr, ExprId, ExprKind, Module, ModuleId, Role, Stray, Var, VarId};
use crate::scope::{Scope, ScopeKind};
use crate::syntax::Syntax;
use crate::{FileId, Span, Symbol};
use budget::Budget;
use detached::MacroState;
use module::ModuleState;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::sync::Arc;

pub use digest::Digest;

pub struct Expansion {
    pub interface: Interface,
    pub output: Output,
}

/// A file's share of the program.
#[derive(Default)]
pub struct Output {
    pub modules: Vec<Module>,
    pub included: Vec<FileId>,
    pub warnings: Vec<Warning>,
    /// Imports that were not found, as written.
    pub missing: Vec<(String, Span)>,
    pub watched: Vec<Stray>,
    /// Other files' variables that this one shows to unseen code.
    pub leaked_imports: Vec<VarId>,
    /// The names of the exports, of any module, that this one may use without a known import.
    pub imported_by_name: FxHashSet<Symbol>,
    /// Whether it imports a name that it computes.
    pub imports_any_name: bool,
    /// The names that it may take from any module without their being exported.
    pub exposed_by_name: FxHashSet<Symbol>,
    /// The variables imported into compile-time code, which is not all expanded.
    pub imported_for_syntax: Vec<VarId>,
    /// The watched names, in any file, whose meaning this expansion found.
    pub accounted: Vec<Span>,
}

pub struct Warning {
    pub span: Span,
    pub message: String,
    /// Whether it is worth giving even for a file that was only imported.
    pub concerns_importers: bool,
}

/// Expands a file, or says which files must come first.
pub fn expand_file(
    linker: &Linker,
    file: FileId,
    parsed: &Parsed,
    promised: &Imports,
) -> Result<Expansion, Vec<Need>> {
    let digest = Digest::default();
    let mut expander = Expander::new(linker, file, parsed, promised, &digest);
    expander.file_module(&parsed.contents);
    if !expander.needs.is_empty() {
        return Err(expander.needs);
    }
    let Expander { mut interface, mut output, survey, .. } = expander;
    interface.awaited.clone_from(&promised.awaited);
    output.watched = survey.watched;
    for module in &mut output.modules {
        refit(&mut module.exprs);
        refit(&mut module.vars);
    }
    Ok(Expansion { interface, output })
}

/// An allocator may ignore `shrink_to_fit` while over half of a block is in use, as mimalloc does.
fn refit<T>(items: &mut Vec<T>) {
    let mut exact = Vec::with_capacity(items.len());
    exact.append(items);
    *items = exact;
}

struct Expander<'a> {
    linker: &'a Linker,
    file: FileId,
    promised: &'a Imports,
    own_digest: &'a Digest,
    forms: &'a [Syntax],
    /// Every name in `forms`, once it has been asked for.
    spelled: Option<FxHashSet<Symbol>>,
    survey: Survey,
    interface: Interface,
    output: Output,
    needs: Vec<Need>,

    /// One for each of `output.modules`.
    states: Vec<ModuleState>,
    module: ModuleId,
    level: Level,
    position: Position,
    /// The scope of the innermost body.
    frame: Scope,
    /// The bindings of the forms that enclose the one being expanded.
    locals: Table,
    /// By the file whose namespace was searched, the name and the level.
    candidates: RefCell<FxHashMap<(u32, Symbol, Level), Candidates>>,
    scopes_made: u32,
    numbers_made: u32,
    budget: Budget,

    macros: Vec<MacroState>,
    /// The local macros in scope, by their places in `macros`.
    local_macros: Vec<usize>,
    introduction: Option<Scope>,
    /// Each syntax parameter that is being adjusted, and its value.
    parameters: Vec<(Arc<Macro>, Arc<Macro>)>,
    match_failures: Vec<Syntax>,
    /// Whether the running transformer compared a name whose binding is in doubt.
    guessed: bool,
    /// The addresses of the static forms whose names are already exposed.
    exposed: FxHashSet<usize>,
    /// What the templates of each macro that was asked about are like.
    shapes: FxHashMap<(ModuleId, usize), alias::Shape>,

    /// How many detached expansions enclose the form being expanded.
    detachment: u32,
    /// The variables in scope that a hole binds.
    hole_binders: Vec<VarId>,
}

/// The bindings in force at some point, to return to after a form that adds to them.
struct Mark {
    locals: usize,
    local_macros: usize,
    hole_binders: usize,
}

impl<'a> Expander<'a> {
    fn new(
        linker: &'a Linker,
        file: FileId,
        parsed: &'a Parsed,
        promised: &'a Imports,
        own_digest: &'a Digest,
    ) -> Self {
        Self {
            linker,
            file,
            promised,
            own_digest,
            forms: &parsed.contents.body,
            spelled: None,
            survey: parsed.survey.clone(),
            interface: Interface::default(),
            output: Output::default(),
            needs: Vec::new(),
            states: Vec::new(),
            module: ModuleId(0),
            level: 0,
            position: Position::Module,
            frame: Scope::new(file.0, 0, ScopeKind::Module),
            locals: Table::default(),
            candidates: RefCell::default(),
            scopes_made: 0,
            numbers_made: 0,
            budget: Budget::for_file(&parsed.contents.body),
            macros: Vec::new(),
            local_macros: Vec::new(),
            introduction: None,
            parameters: Vec::new(),
            match_failures: Vec::new(),
            guessed: false,
            exposed: FxHashSet::default(),
            shapes: FxHashMap::default(),
            detachment: 0,
            hole_binders: Vec::new(),
        }
    }

    fn current(&mut self) -> &mut Module {
        &mut self.output.modules[index_in_file(self.module)]
    }

    fn state(&mut self) -> &mut ModuleState {
        &mut self.states[index_in_file(self.module)]
    }

    /// `None` for a module of another file, which is finished.
    fn own_module(&mut self, id: ModuleId) -> Option<&mut Module> {
        (owner(id) == self.file).then(|| &mut self.output.modules[index_in_file(id)])
    }

    fn own_var(&mut self, id: VarId) -> Option<&mut Var> {
        Some(&mut self.own_module(id.module)?.vars[id.index as usize])
    }

    fn scope(&mut self, kind: ScopeKind) -> Scope {
        self.scopes_made += 1;
        Scope::new(self.file.0, self.scopes_made, kind)
    }

    fn push(&mut self, span: Span, kind: ExprKind) -> ExprId {
        let exprs = &mut self.current().exprs;
        exprs.push(Expr { span, kind });
        ExprId(exprs.len() as u32 - 1)
    }

    fn new_var(&mut self, name: Symbol, span: Span, role: Role) -> VarId {
        let vars = &mut self.current().vars;
        vars.push(Var {
            name,
            span,
            role,
            declared: None,
            assigned: false,
            clobbered: false,
            leaked: false,
            in_letrec: false,
            exports: Vec::new(),
        });
        VarId { index: vars.len() as u32 - 1, module: self.module }
    }

    /// Runs `work`, and then forgets the local bindings that it made.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = Mark {
            locals: self.locals.len(),
            local_macros: self.local_macros.len(),
            hole_binders: self.hole_binders.len(),
        };
        let result = work(self);
        if self.local_macros.len() > mark.local_macros {
            let macros = self.local_macros.split_off(mark.local_macros);
            self.finish_macros(&macros);
        }
        self.locals.truncate(mark.locals);
        self.hole_binders.truncate(mark.hole_binders);
        result
    }

    /// Notes that a watched name at this place is not lost.
    fn account(&mut self, id: &Syntax) {
        if id.symbol().is_some_and(|name| self.linker.watched.contains(&name)) {
            self.output.accounted.push(id.span());
        }
    }

    /// The same, for every name in a form that is not code.
    fn account_all(&mut self, form: &Syntax) {
        self.account(form);
        form.unscoped_children().iter().for_each(|child| self.account_all(child));
    }

    fn warn(&mut self, span: Span, message: String) {
        // With holes for its arguments, a sound template may well be malformed.
        if self.detachment == 0 {
            self.output.warnings.push(Warning { span, message, concerns_importers: false });
        }
    }
}

/// The elements of a proper list.
fn items(form: &Syntax) -> Result<Vec<Syntax>, Failure> {
    form.items().ok_or(Failure::BadSyntax)
}

/// The elements of a proper list after its head.
fn operands(form: &Syntax) -> Result<Vec<Syntax>, Failure> {
    form.is_list().then(|| form.children_from(1).collect()).ok_or(Failure::BadSyntax)
}

fn name_of(id: &Syntax) -> Result<Symbol, Failure> {
    id.symbol().ok_or(Failure::BadSyntax)
}

/// The elements of a list of identifiers.
fn identifiers(form: &Syntax) -> Result<Vec<Syntax>, Failure> {
    form.items().filter(|ids| ids.iter().all(Syntax::is_identifier)).ok_or(Failure::BadSyntax)
}
