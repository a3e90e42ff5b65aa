//! Declarations: conditions that comments state of a function's arguments and result, of the
//! arguments that it passes to its callbacks, and of a struct's fields. Whoever is given such a
//! value may assume them, and whoever gives it must meet them.

mod comments;
mod names;
mod statement;
mod structs;

pub use names::variable;
pub use statement::{Statement, Term, parse_invariant, parse_requirement};
pub use structs::constructors;

use crate::survey::{Site, Survey};
use crate::{Diagnostic, Severity};
use comments::Comment;
use fencepost_expander::program::{Clause, ExprKind, StructId, VarId};
use fencepost_expander::{FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::PathBuf;

/// What stands in a comment before a declaration.
pub const MARKER: &str = "fencepost:";

/// A declaration that is kept apart from its source, as a study's are.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Listed {
    /// How the file's path ends.
    pub file: PathBuf,
    pub name: String,
    /// What would follow the marker in a comment.
    pub declaration: String,
}

/// A named function with one list of parameters.
#[derive(Clone, Copy)]
pub struct Function<'p> {
    pub lambda: Site,
    pub clause: &'p Clause,
}

#[derive(Default)]
pub struct Declaration {
    pub requires: Vec<Statement>,
    /// What holds of the result, which is their one argument.
    pub ensures: Vec<Statement>,
    /// The parameters that are functions, each with what holds of the arguments that it is given.
    pub callbacks: Vec<(VarId, Statement)>,
}

#[derive(Default)]
pub struct Declared {
    functions: FxHashMap<VarId, Declaration>,
    /// The function that each declared callback is a parameter of.
    callbacks: FxHashMap<VarId, VarId>,
    /// The arguments of these statements are the fields, the ancestors' first.
    structs: FxHashMap<StructId, Vec<Statement>>,
    /// Of those structs and their descendants.
    constructors: FxHashSet<VarId>,
    pub warnings: Vec<Diagnostic>,
}

impl<'p> Function<'p> {
    pub fn named(survey: &Survey<'p>, var: VarId) -> Result<Self, String> {
        let name = survey.program.var(var).name;
        let definition = survey.binder(var).definition.filter(|it| it.count == 1);
        let mut value = definition.map(|it| Site { module: var.module, expr: it.value });
        while let Some(lambda) = value {
            value = match &survey.expr(lambda).kind {
                &ExprKind::Ascribe { value: expr, .. } => Some(Site { expr, ..lambda }),
                ExprKind::Lambda(_) if !survey.is_constant(var) => {
                    return Err(format!("`{name}` may be assigned"));
                }
                ExprKind::Lambda(clauses) if clauses.len() == 1 => {
                    return Ok(Self { lambda, clause: &clauses[0] });
                }
                _ => None,
            };
        }
        Err(format!("`{name}` is not defined as a function with one list of parameters"))
    }
}

impl Declared {
    pub fn of(survey: &Survey<'_>, listed: &[Listed]) -> Self {
        let mut declared = Self::default();
        for (id, file) in (0..).map(FileId).zip(&survey.program.files) {
            let listed = listed.iter().filter(|it| file.requested && file.path.ends_with(&it.file));
            let listed = listed.map(|it| Comment {
                start: 0,
                text: it.declaration.clone(),
                subject: Some((it.name.clone(), 0)),
            });
            for comment in comments::find(&file.text, id).into_iter().chain(listed) {
                if let Err(problem) = declared.add(survey, id, &comment) {
                    declared.warnings.extend(file.requested.then(|| Diagnostic {
                        path: file.path.clone(),
                        position: Some(file.position(comment.start)),
                        severity: Severity::Warning,
                        message: format!("this declaration is ignored: {problem}"),
                    }));
                }
            }
        }
        declared
    }

    fn add(&mut self, survey: &Survey<'_>, file: FileId, comment: &Comment) -> Result<(), String> {
        let (name, from) = comment.subject.as_ref().ok_or("no definition follows it")?;
        let place = Span { file, start: *from, end: *from };
        let structs = structs::defined_at(survey, name, place);
        if !structs.is_empty() {
            return structs
                .into_iter()
                .try_for_each(|id| self.add_invariant(survey, id, &comment.text));
        }
        let vars = names::defined_after(survey, name, place);
        if vars.is_empty() {
            return Err(format!("no function named `{name}` is defined after it"));
        }
        let parse = |&var| statement::parse(survey, Function::named(survey, var)?, &comment.text);
        let parsed: Vec<Declaration> = vars.iter().map(parse).collect::<Result<_, _>>()?;
        for (var, Declaration { requires, ensures, callbacks }) in vars.into_iter().zip(parsed) {
            self.callbacks.extend(callbacks.iter().map(|callback| (callback.0, var)));
            let declaration = self.functions.entry(var).or_default();
            declaration.requires.extend(requires);
            declaration.ensures.extend(ensures);
            declaration.callbacks.extend(callbacks);
        }
        Ok(())
    }

    fn add_invariant(
        &mut self,
        survey: &Survey<'_>,
        id: StructId,
        text: &str,
    ) -> Result<(), String> {
        let Some(("requires", condition)) = text.trim().split_once(char::is_whitespace) else {
            return Err("expected `requires CONDITION` above a struct".into());
        };
        let statement = parse_invariant(survey, id, condition)?;
        self.structs.entry(id).or_default().push(statement);
        self.constructors.extend(constructors(survey, id));
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.functions.is_empty() && self.structs.is_empty()
    }

    pub fn of_struct(&self, id: StructId) -> &[Statement] {
        self.structs.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The functions whose results are declared, in no order.
    pub fn promising(&self) -> impl Iterator<Item = VarId> {
        self.functions.iter().filter(|it| !it.1.ensures.is_empty()).map(|it| *it.0)
    }

    pub fn of_function(&self, var: VarId) -> Option<&Declaration> {
        self.functions.get(&var)
    }

    /// What is declared of the arguments of a parameter that is a callback.
    pub fn of_callback(&self, parameter: VarId) -> impl Iterator<Item = &Statement> {
        let owner = self.callbacks.get(&parameter).and_then(|owner| self.functions.get(owner));
        let callbacks = owner.into_iter().flat_map(|declaration| &declaration.callbacks);
        callbacks.filter(move |callback| callback.0 == parameter).map(|callback| &callback.1)
    }

    /// Whether a call of the variable has something to meet.
    pub fn obliges(&self, var: VarId) -> bool {
        self.callbacks.contains_key(&var)
            || self.constructors.contains(&var)
            || self.functions.get(&var).is_some_and(|it| !it.requires.is_empty())
    }

    /// Every variable whose calls have something to meet, in no order.
    pub fn obliging(&self) -> impl Iterator<Item = VarId> {
        let all = self.functions.keys().chain(self.callbacks.keys()).chain(&self.constructors);
        all.copied().filter(|&it| self.obliges(it))
    }
}
