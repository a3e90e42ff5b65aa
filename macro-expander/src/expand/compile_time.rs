//! Code that runs at compile time: its definitions, for transformers to use, and its own accesses.

use super::body::Body;
use super::core_form::{CoreForm, DefinitionForm, ModuleForm};
use super::macro_use::{Head, Step};
use super::resolution::undoubted;
use super::structs::derived_name;
use super::unknown::Access;
use super::{Expander, identifiers, operands};
use crate::Symbol;
use crate::binding::{Binding, Macro, MacroRole};
use crate::context::Failure;
use crate::program::{DetachedKind, UnknownCause, VarId};
use crate::quasi::form;
use crate::syntax::Syntax;

/// A definition this small is kept in case it is a constant that some macro needs.
const CONSTANT_SIZE: u32 = 8;

impl Expander<'_> {
    pub(super) fn begin_for_syntax(&mut self, forms: &[Syntax]) {
        let Some(()) = self.budget.descend() else { return };
        self.level += 1;
        for form in forms {
            if self.compile_time_form(form).is_err() {
                self.state().compile_time.push(form.clone());
            }
        }
        self.level -= 1;
        self.budget.ascend();
    }

    /// Fails on anything but a definition that is understood.
    fn compile_time_form(&mut self, form: &Syntax) -> Result<(), Failure> {
        use DefinitionForm::*;
        let parts = operands(form)?;
        match (self.classify(form), &parts[..]) {
            (Head::Core(CoreForm::Begin), forms) => self.same_level_forms(forms),
            (Head::Macro(step @ Step::Defining(_)), _) => {
                let definition = self.step(&step, form)?;
                self.same_level_forms(&[definition]);
            }
            (Head::Core(CoreForm::Definition(kind @ (Define | DefineSyntax))), parts) => {
                let (binder, value) = self.parse_define(parts, form.span())?;
                let ids = [binder.id];
                let role = if kind == Define { self.value_role(&ids) } else { MacroRole::Syntax };
                self.define_macros(&ids, &value, role);
            }
            (
                Head::Core(CoreForm::Definition(kind @ (DefineValues | DefineSyntaxes))),
                [ids, value],
            ) => {
                let ids = identifiers(ids)?;
                let role =
                    if kind == DefineValues { self.value_role(&ids) } else { MacroRole::Syntax };
                self.define_macros(&ids, value, role);
            }
            (
                Head::Core(CoreForm::Module(kind @ (ModuleForm::Require | ModuleForm::Provide))),
                _,
            ) => {
                self.module_form(&mut Body::default(), kind, form)?;
            }
            (Head::Core(CoreForm::Definition(Struct(_))), [header, fields @ ..]) => {
                for id in struct_names(header, fields) {
                    let value = form![form.span(); "let" () form id];
                    self.define_macros(&[id], &value, MacroRole::Value);
                }
            }
            (Head::Ordinary(_) | Head::Core(CoreForm::Expression(_)), _) => {
                return Err(Failure::Unsupported);
            }
            (_, parts) => {
                // A defined name must not go on meaning a library function.
                let name = parts.first().and_then(|it| it.identifiers().into_iter().next());
                let defines = form.head().and_then(|it| it.symbol());
                if defines.is_some_and(|head| head.contains("def")) {
                    name.inspect(|name| self.define_unknown(name));
                }
                return Err(Failure::Unsupported);
            }
        }
        Ok(())
    }

    fn same_level_forms(&mut self, forms: &[Syntax]) {
        self.level -= 1;
        self.begin_for_syntax(forms);
        self.level += 1;
    }

    fn value_role(&self, ids: &[Syntax]) -> MacroRole {
        let assigned =
            ids.iter().flat_map(Syntax::symbol).any(|it| self.survey.assigned.contains(&it));
        if assigned { MacroRole::Mutable } else { MacroRole::Value }
    }

    /// Keeps a module-level definition that a `for-syntax` importer may evaluate.
    pub(super) fn keep_definition(&mut self, var: VarId, value: &Syntax) {
        let name = self.current().vars[var.index as usize].name;
        let wanted =
            value.size() <= CONSTANT_SIZE || self.survey.serves_macros || handles_syntax(value);
        if wanted && !self.survey.assigned.contains(&name) {
            self.interface.definitions.insert(var, value.clone());
        }
    }

    /// Checks the accesses that a transformer itself makes.
    pub(super) fn compile_time_code(&mut self, definition: &Macro) {
        let source = definition.transformer.source();
        if self.spells_watched(source) {
            self.detach_compile_time(source, Some(definition.name));
            for id in self.template_identifiers(source) {
                if !matches!(undoubted(self.lookup(&id, 0)), None | Some(Binding::Library(..))) {
                    self.account(&id);
                }
            }
        }
    }

    /// Compile-time code that defines nothing known. Its templates may be used anywhere.
    pub(super) fn compile_time_expression(&mut self, form: &Syntax) {
        self.detach_compile_time(form, None);
        let ids = self.template_identifiers(form);
        let names = self.hand_over(&ids, Access::Read);
        if !names.is_empty() {
            let kind = crate::program::ExprKind::Unknown { cause: UnknownCause::Macro, names };
            let expr = self.push(form.span(), kind);
            self.add_detached(DetachedKind::Template, None, expr);
        }
        for id in self.evaluated_identifiers(form) {
            let helper = self.lookup(&id, 1).filter(|it| matches!(it, Binding::Macro(_)));
            self.expose(helper, Access::Read);
        }
    }

    fn detach_compile_time(&mut self, code: &Syntax, name: Option<Symbol>) {
        let outer = std::mem::replace(&mut self.level, 1);
        if self.evaluated_identifiers(code).iter().any(|id| !self.watched_behind(id).is_empty()) {
            self.detachment += 1;
            let expr = self.body(Vec::new(), std::iter::once(code.clone()), code.span());
            self.detachment -= 1;
            self.add_detached(DetachedKind::CompileTime, name, expr);
        }
        self.level = outer;
    }

    fn spells_watched(&self, code: &Syntax) -> bool {
        code.symbol().is_some_and(|name| self.linker.watched.contains(&name))
            || code.unscoped_children().iter().any(|child| self.spells_watched(child))
    }

    /// The identifiers of compile-time code outside its templates and quotations.
    pub(super) fn evaluated_identifiers(&self, code: &Syntax) -> Vec<Syntax> {
        code.identifiers_where(true, |head| quotes(head).map(|quotes| !quotes))
    }

    pub(super) fn template_identifiers(&self, code: &Syntax) -> Vec<Syntax> {
        code.identifiers_where(false, quotes)
    }
}

/// Whether a form with this head starts a quotation, or escapes from one.
fn quotes(head: &str) -> Option<bool> {
    match head {
        "syntax" | "quasisyntax" | "syntax/loc" | "quasisyntax/loc" | "quote-syntax" | "quote"
        | "quasiquote" | "template" | "syntax-rules" | "syntax-id-rules" => Some(true),
        "unsyntax" | "unsyntax-splicing" => Some(false),
        _ => None,
    }
}

/// The names that a struct form without options for names defines, and perhaps a few more.
fn struct_names(header: &Syntax, rest: &[Syntax]) -> Vec<Syntax> {
    let name = header.head().unwrap_or(header.clone());
    let mut spellings = vec![format!("{name}"), format!("make-{name}"), format!("{name}?")];
    for field in rest.iter().find(|it| it.is_list()).into_iter().flat_map(Syntax::children) {
        let field = field.head().unwrap_or(field);
        spellings.extend([format!("{name}-{field}"), format!("set-{name}-{field}!")]);
    }
    spellings.into_iter().map(|spelling| derived_name(&name, spelling)).collect()
}

fn handles_syntax(code: &Syntax) -> bool {
    let is_operation = |name: Symbol| name.starts_with("syntax") || name.ends_with("syntax");
    code.symbol().is_some_and(is_operation) || code.unscoped_children().iter().any(handles_syntax)
}
