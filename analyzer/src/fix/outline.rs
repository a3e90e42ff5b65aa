//! Where in the source an import, a guard or a comment goes.

use super::document::Edit;
use fencepost_expander::program::Program;
use fencepost_expander::{FileId, Form, Layout, Span, layout};
use std::collections::{BTreeMap, BTreeSet};

/// The forms that are written as a header with the parameters, perhaps a type, and then a body.
const FUNCTION_FORMS: [&str; 12] = [
    "define",
    "define:",
    "lambda",
    "lambda:",
    "λ",
    "λ:",
    "opt-lambda:",
    "define/contract",
    "define/public",
    "define/private",
    "define/override",
    "define-inline",
];

#[derive(Clone)]
pub struct Import {
    /// Where the `require` goes, and the white space before it.
    pub at: (u32, String),
    pub module: &'static str,
    /// A name, or `[name new-name]`.
    pub name: String,
}

/// One `require` for each place and module.
pub fn requires<'a>(imports: impl Iterator<Item = &'a Import>) -> Vec<Edit> {
    let mut names: BTreeMap<_, BTreeSet<&str>> = BTreeMap::new();
    for import in imports {
        names.entry((&import.at, import.module)).or_default().insert(&import.name);
    }
    let edit = |(((at, space), module), names): ((&(u32, String), &str), BTreeSet<&str>)| {
        let names = Vec::from_iter(names).join(" ");
        Edit::insertion(*at, format!("{space}(require (only-in {module} {names}))"))
    };
    names.into_iter().map(edit).collect()
}

/// The layouts of a program's files, each read when it is first needed.
pub struct Outlines<'p> {
    program: &'p Program,
    layouts: BTreeMap<FileId, Option<Layout>>,
}

pub struct Outline<'a> {
    text: &'a str,
    layout: &'a Layout,
}

impl<'p> Outlines<'p> {
    pub fn of(program: &'p Program) -> Self {
        Self { program, layouts: BTreeMap::new() }
    }

    /// `None` for a file that is not the user's to fix.
    pub fn around(&mut self, span: Span) -> Option<Outline<'_>> {
        let text = &Some(self.program.file(span)).filter(|file| file.requested)?.text;
        let layout = self.layouts.entry(span.file).or_insert_with(|| layout(text, span.file));
        Some(Outline { text, layout: layout.as_ref()? })
    }
}

fn holds(form: &Form, span: Span) -> bool {
    form.span.start <= span.start && span.end <= form.span.end
}

impl<'a> Outline<'a> {
    pub fn spelling(&self, form: &Form) -> &'a str {
        self.text.get(form.span.start as usize..form.span.end as usize).unwrap_or_default()
    }

    pub fn head(&self, form: &Form) -> &'a str {
        form.items.first().map_or("", |head| self.spelling(head))
    }

    /// The forms around a place, innermost first, each with the forms beside it.
    fn ancestors(&self, span: Span) -> Vec<(&'a [Form], usize)> {
        let (mut ancestors, mut siblings) = (Vec::new(), &self.layout.body[..]);
        while let Some(index) = siblings.iter().position(|form| holds(form, span)) {
            ancestors.push((siblings, index));
            siblings = &siblings[index].items;
        }
        ancestors.reverse();
        ancestors
    }

    fn line_before(&self, offset: u32) -> &'a str {
        let before = self.text.get(..offset as usize).unwrap_or_default();
        before.rsplit('\n').next().unwrap_or_default()
    }

    /// A line break, and white space up to the column of an offset.
    pub fn break_to(&self, offset: u32) -> String {
        let blank = |c| if c == '\t' { c } else { ' ' };
        std::iter::once('\n').chain(self.line_before(offset).chars().map(blank)).collect()
    }

    /// After the last `require` before a place in its module, or else after the module's language.
    pub fn import_place(&self, span: Span) -> Option<(u32, String)> {
        let submodule = self.ancestors(span).into_iter().find_map(|(siblings, index)| {
            let [_, _, language, body @ ..] = &siblings[index].items[..] else { return None };
            let is_module = ["module", "module*"].contains(&self.head(&siblings[index]));
            (is_module && self.spelling(language) != "#f").then_some((language.span, body))
        });
        let (language, body) =
            submodule.or(Some((self.layout.language?, &self.layout.body[..])))?;
        // There `require` is `#%require`, which knows no `only-in`.
        if self.text.get(language.start as usize..language.end as usize)?.ends_with("mzscheme") {
            return None;
        }
        let is_option = |form: &Form| self.spelling(form).starts_with("#:");
        let mut before = body.iter().filter(|form| form.span.end <= span.start);
        let last = before.rfind(|form| self.head(form) == "require" || is_option(form));
        let after = last.map_or(language.end, |form| form.span.end);
        let rest = self.text.get(after as usize..)?.split('\n').next()?;
        let ends_line = rest.trim().is_empty() || rest.trim_start().starts_with(';');
        let first = body.iter().find(|form| !is_option(form))?;
        Some((
            after + if ends_line { rest.len() as u32 } else { 0 },
            self.break_to(first.span.start),
        ))
    }

    /// Puts an expression first in the body of the function that has this parameter.
    pub fn at_entry(&self, parameter: Span, lines: &str) -> Option<Edit> {
        // A file of top-level forms may be included in a language that lacks the guard's names.
        self.layout.language?;
        let forms = self.ancestors(parameter).into_iter().map(|(siblings, at)| &siblings[at]);
        let function = forms
            .into_iter()
            .find(|form| FUNCTION_FORMS.contains(&self.head(form)) && form.span != parameter)?;
        let first = match &function.items[1..] {
            [header, ..] if !holds(header, parameter) => return None,
            [_, _, first, ..] if self.head(function) == "define/contract" => first,
            [_, colon, _, first, ..] if self.spelling(colon) == ":" => first,
            [_, first, ..] => first,
            _ => return None,
        };
        let line_break = self.break_to(first.span.start);
        let text = lines.lines().flat_map(|line| [line, &line_break]).collect();
        (!self.spelling(first).starts_with("#:")).then(|| Edit::insertion(first.span.start, text))
    }

    /// The definition of the name at a place, with the forms beside it.
    fn definition_of(&self, name: Span) -> Option<(&'a [Form], usize)> {
        self.ancestors(name).into_iter().find(|&(siblings, index)| {
            let (head, items) = (self.head(&siblings[index]), &siblings[index].items);
            let names_it = |at: usize| items.get(at).is_some_and(|it| holds(it, name));
            // A typed struct may have type variables before its name.
            head.starts_with("define") && names_it(1)
                || ["struct", "struct:"].contains(&head) && (names_it(1) || names_it(2))
        })
    }

    /// Whether the form is `(: name ...)`.
    fn gives_type(&self, form: &Form, name: Span) -> bool {
        let name = self.text.get(name.start as usize..name.end as usize);
        self.head(form) == ":" && form.items.get(1).map(|it| self.spelling(it)) == name
    }

    /// The `T` of a `(: name T)` beside the definition of a name.
    pub fn type_of(&self, name: Span) -> Option<&'a Form> {
        let (siblings, _) = self.definition_of(name)?;
        let declaration = siblings.iter().find(|form| self.gives_type(form, name))?;
        if let [_, _, ty] = &declaration.items[..] { Some(ty) } else { None }
    }

    /// Puts a line above the definition of a name, and above its type if that comes just before.
    pub fn above_definition(&self, name: Span, line: &str) -> Option<Edit> {
        let (siblings, index) = self.definition_of(name)?;
        let ty = siblings[..index].last().filter(|form| self.gives_type(form, name));
        let start = ty.unwrap_or(&siblings[index]).span.start;
        let starts_line = self.line_before(start).trim().is_empty();
        starts_line.then(|| Edit::insertion(start, format!("{line}{}", self.break_to(start))))
    }
}
