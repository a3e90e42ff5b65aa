//! `syntax-rules` and `syntax-id-rules`, compiled once and run without the interpreter.

use super::budget::Fuel;
use super::library_name;
use super::pattern::{Pattern, Variable, captures, rebuild_list};
use super::template::{Surroundings, Template};
use crate::context::{Context, Failure};
use crate::syntax::Syntax;

pub struct Rules {
    /// A clause that cannot be compiled fails only the uses that reach it.
    clauses: Vec<Result<(Pattern, Template), Failure>>,
    pub handles_assignment: bool,
}

impl Rules {
    /// `None` if `source` is neither form.
    pub fn compile(cx: &mut dyn Context, source: &Syntax) -> Option<Self> {
        let handles_assignment = match library_name(cx, &source.head()?)? {
            "syntax-rules" => false,
            "syntax-id-rules" => true,
            _ => return None,
        };
        let literals = source.child(1)?.items()?;
        let compile = |clause: Syntax| {
            let items = clause.items().unwrap_or_default();
            let [pattern, template] = &items[..] else { return Err(Failure::Unsupported) };
            let pattern = if handles_assignment { pattern.clone() } else { without_name(pattern)? };
            let pattern = Pattern::compile(&pattern, &literals)?;
            let mut surroundings = Clause { cx, variables: &pattern.variables };
            let template = Template::compile(template, false, &mut surroundings)?;
            Ok((pattern, template))
        };
        Some(Self { clauses: source.children_from(2).map(compile).collect(), handles_assignment })
    }

    pub fn apply(
        &self,
        cx: &mut dyn Context,
        form: &Syntax,
        fuel: &mut Fuel,
    ) -> Result<Syntax, Failure> {
        for clause in &self.clauses {
            let (pattern, template) = clause.as_ref().map_err(|failure| *failure)?;
            fuel.burn(1 + form.unscoped_children().len())?;
            if let Some(matches) = pattern.matches(cx, form)? {
                return Ok(template.relocate(template.fill(&matches, fuel)?, form));
            }
        }
        Err(Failure::BadSyntax)
    }
}

/// The head of a `syntax-rules` pattern is neither a variable nor a literal.
pub fn without_name(pattern: &Syntax) -> Result<Syntax, Failure> {
    let (mut items, tail) = pattern.items_and_tail().ok_or(Failure::Unsupported)?;
    *items.first_mut().ok_or(Failure::Unsupported)? = Syntax::identifier("_", pattern.span());
    Ok(rebuild_list(pattern, items, tail))
}

struct Clause<'c> {
    cx: &'c mut dyn Context,
    variables: &'c [Variable],
}

impl Surroundings for Clause<'_> {
    fn variable(&mut self, id: &Syntax) -> Result<Option<(usize, usize)>, Failure> {
        let binders = self.variables.iter().enumerate().filter(|(_, it)| captures(&it.id, id));
        let closest = binders.max_by_key(|(_, variable)| variable.id.scopes().len());
        Ok(closest.map(|(index, variable)| (index, variable.depth)))
    }

    fn is_library(&mut self, id: &Syntax) -> bool {
        library_name(self.cx, id).is_some()
    }

    fn unsyntax(&mut self, _: &Syntax) -> Result<usize, Failure> {
        Err(Failure::Unsupported)
    }
}
