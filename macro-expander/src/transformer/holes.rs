//! Finds the templates in a transformer's source without running it, for uses that are not seen.

use super::fragments::open_rebindable_variables;
use super::library_name;
use super::pattern::rebuild_list;
use crate::Symbol;
use crate::context::{Context, Meaning, Phase};
use crate::quasi::form;
use crate::scope::ScopeKind;
use crate::syntax::{Datum, Syntax};

/// The name of the hole that stands for an `unsyntax`.
pub const COMPUTED_HOLE: &str = "hole";

/// A template as code: each ellipsis is taken once, and each `unsyntax` is a hole.
pub struct Template {
    pub body: Syntax,
    /// The identifiers in `body` that may stand for any syntax.
    pub holes: Vec<Syntax>,
    /// The pattern of the clause whose result it is.
    pub pattern: Option<Syntax>,
}

pub fn templates(cx: &mut dyn Context, source: &Syntax) -> Vec<Template> {
    let mut search = Search { cx, variables: Vec::new(), found: Vec::new() };
    search.code(source, None);
    open_rebindable_variables(search.cx, &mut search.found);
    search.found
}

struct Search<'c> {
    cx: &'c mut dyn Context,
    /// By spelling alone: one hole too many costs a proof, but one too few could give a false one.
    variables: Vec<Symbol>,
    found: Vec<Template>,
}

impl Search<'_> {
    fn form_name(&mut self, form: &Syntax) -> Option<&'static str> {
        let head = form.head()?;
        library_name(self.cx, &head).or(head.symbol().map(|name| name.as_str()))
    }

    /// `pattern` is that of the clause whose result `code` is.
    fn code(&mut self, code: &Syntax, pattern: Option<&Syntax>) {
        if code.unscoped_children().is_empty() {
            return;
        }
        let items: Vec<Syntax> = code.children().collect();
        let outer = self.variables.len();
        match (self.form_name(code).unwrap_or_default(), &items[1..]) {
            ("syntax" | "quasisyntax" | "quote-syntax" | "template", [template, ..])
            | ("syntax/loc" | "quasisyntax/loc" | "template/loc", [_, template]) => {
                self.template(template, pattern);
            }
            ("syntax-rules" | "syntax-id-rules", [literals, clauses @ ..]) => {
                for clause in clauses {
                    let (Some(pattern), Some(template)) = (clause.child(0), clause.child(1)) else {
                        continue;
                    };
                    pattern.children().skip(1).for_each(|part| self.bind(&part, Some(literals)));
                    if pattern.is_identifier() || items[0].is_spelled("syntax-id-rules") {
                        self.bind(&pattern, Some(literals));
                    }
                    self.template(&template, Some(&pattern));
                    self.variables.truncate(outer);
                }
            }
            ("syntax-case", [input, literals, clauses @ ..])
            | ("syntax-case*" | "kernel-syntax-case", [input, literals, clauses @ ..]) => {
                self.code(input, None);
                clauses.iter().for_each(|clause| self.clause(clause, Some(literals)));
            }
            ("syntax-parse", [input, clauses @ ..]) => {
                self.code(input, None);
                clauses.iter().for_each(|clause| self.clause(clause, None));
            }
            ("syntax-parser", clauses) => clauses.iter().for_each(|it| self.clause(it, None)),
            ("pattern", rest) => self.clause(&Syntax::list(rest.to_vec(), code.span()), None),
            ("with-syntax" | "with-syntax*", [bindings, body @ ..]) => {
                bindings.children().flat_map(|it| it.child(0)).for_each(|it| self.bind(&it, None));
                bindings.children().flat_map(|it| it.child(1)).for_each(|it| self.code(&it, None));
                self.body(body);
            }
            _ => {
                self.bind_for_unknown_macro(code);
                self.body(&items);
            }
        }
        self.variables.truncate(outer);
    }

    /// A macro of compile-time code may make a pattern variable of anything it is handed.
    fn bind_for_unknown_macro(&mut self, code: &Syntax) {
        let Some(head) = code.head().filter(Syntax::is_identifier) else { return };
        let may_bind = match self.cx.meaning(&head, Phase::Compile) {
            Meaning::Macro(_) | Meaning::Unknown => true,
            _ => head.symbol().is_some_and(|name| {
                name.contains("syntax-case") || name.starts_with("with-") && name.contains("syntax")
            }),
        };
        if may_bind {
            self.bind(code, None);
        }
    }

    fn body(&mut self, forms: &[Syntax]) {
        for form in forms {
            let defines = form.unscoped_children().first().and_then(Syntax::symbol);
            if defines.is_some_and(|name| name.starts_with("define/"))
                && let Some(pattern) = form.child(1)
            {
                self.bind(&pattern, None);
            }
        }
        forms.iter().for_each(|form| self.code(form, None));
    }

    fn clause(&mut self, clause: &Syntax, literals: Option<&Syntax>) {
        let items = clause.items().unwrap_or_default();
        let [pattern, rest @ ..] = &items[..] else { return };
        let outer = self.variables.len();
        self.bind(pattern, literals);
        for pair in rest.windows(2) {
            if matches!(pair[0].keyword(), Some("with" | "attr" | "do")) {
                self.bind(&pair[1], None);
            }
        }
        // Defaults and actions in a `syntax-parse` pattern are code.
        self.code(pattern, None);
        match rest {
            [result] => self.code(result, Some(pattern)),
            _ => self.body(rest),
        }
        self.variables.truncate(outer);
    }

    fn bind(&mut self, pattern: &Syntax, literals: Option<&Syntax>) {
        let literals = literals.map_or(&[][..], Syntax::unscoped_children);
        for_each_name(pattern, &mut |name| {
            if literals.iter().all(|literal| literal.symbol() != Some(name)) {
                self.variables.push(name);
                self.variables.extend(name.split_once(':').map(|(bare, _)| Symbol::from(bare)));
            }
        });
    }

    fn is_variable(&self, name: Symbol) -> bool {
        let owner = name.split_once('.').map(|(owner, _)| owner).filter(|owner| !owner.is_empty());
        !matches!(&*name, "_" | "..." | ":")
            && self.variables.iter().any(|&known| known == name || Some(&*known) == owner)
    }

    fn template(&mut self, template: &Syntax, pattern: Option<&Syntax>) {
        let mut holes = Vec::new();
        let body = self.instance(template, false, &mut holes);
        self.found.push(Template { body, holes, pattern: pattern.cloned() });
    }

    fn hole(&mut self, place: &Syntax, holes: &mut Vec<Syntax>) -> Syntax {
        let scope = self.cx.fresh_scope(ScopeKind::Temporary);
        holes.push(Syntax::identifier(COMPUTED_HOLE, place.span()).with_scope(scope));
        holes[holes.len() - 1].clone()
    }

    fn instance(&mut self, template: &Syntax, escaped: bool, holes: &mut Vec<Syntax>) -> Syntax {
        if template.symbol().is_some_and(|name| self.is_variable(name)) {
            add_hole(holes, template);
        }
        if template.unscoped_children().is_empty() {
            return template.clone();
        }
        let mut items: Vec<Syntax> = template.children().collect();
        let is_dotted = matches!(template.datum(), Datum::Dotted(_));
        let mut tail = if is_dotted { items.pop() } else { None };
        match &items[..] {
            [head, inner] if !escaped && head.is_spelled("...") => {
                return self.instance(inner, true, holes);
            }
            [before @ .., head, code] if is_unsyntax(head) && tail.is_none() => {
                self.code(code, None);
                tail = Some(self.hole(code, holes));
                items.truncate(before.len());
            }
            _ => tail = tail.map(|tail| self.instance(&tail, escaped, holes)),
        }
        let mut parts: Vec<(Syntax, Count)> = Vec::new();
        for item in &items {
            match parts.last_mut() {
                Some((_, count)) if !escaped && item.is_spelled("...") => *count = Count::Any,
                _ => self.parts(item, Count::One, escaped, holes, &mut parts),
            }
        }
        let items = self.allow_any_count(parts);
        if template.is_list() || is_dotted {
            return rebuild_list(template, items, tail);
        }
        template.with_children(items)
    }

    fn parts(
        &mut self,
        item: &Syntax,
        count: Count,
        escaped: bool,
        holes: &mut Vec<Syntax>,
        parts: &mut Vec<(Syntax, Count)>,
    ) {
        let head = item.unscoped_children().first().and_then(Syntax::symbol);
        match head.as_deref() {
            Some("~?" | "~@") if !escaped => {
                for part in item.children().skip(1).filter(|part| !part.is_spelled("...")) {
                    self.parts(&part, Count::Any, escaped, holes, parts);
                }
            }
            Some("unsyntax-splicing") => {
                parts.push((self.instance(item, escaped, holes), Count::Any));
            }
            _ => parts.push((self.instance(item, escaped, holes), count)),
        }
    }

    /// Keeps the checker from relying on there being exactly one repetition: `(vector e ...)` may
    /// be empty, and `(and (< i n) ...)` may test nothing.
    fn allow_any_count(&mut self, parts: Vec<(Syntax, Count)>) -> Vec<Syntax> {
        let head = parts.first().map(|(head, _)| head).filter(|head| head.is_identifier());
        let meaning = match head {
            Some(head) if parts.iter().any(|(_, count)| *count == Count::Any) => {
                self.cx.meaning(head, Phase::Run)
            }
            _ => Meaning::Unknown,
        };
        let is_hole = head.and_then(Syntax::symbol).is_some_and(|name| self.is_variable(name));
        let form = match meaning {
            Meaning::LibraryValue(name) if !is_hole && builds_from_operands(&name) => {
                let unknown = Syntax::library("#%unknown", parts[0].0.span());
                return [unknown].into_iter().chain(parts.into_iter().map(|it| it.0)).collect();
            }
            Meaning::LibrarySyntax(name) => name.as_str().trim_start_matches("typed:"),
            _ => "",
        };
        let weaken = |(part, count): (Syntax, Count)| {
            let span = part.span();
            match form {
                _ if count == Count::One || !part.is_list() => part,
                "and" | "or" => form![span; "if" ("#%opaque") part ("#%opaque")],
                "cond" => part.with_children(part.children().enumerate().map(|(index, it)| {
                    if index == 0 && it.is_list() { form![span; "and" ("#%opaque") it] } else { it }
                })),
                "begin" | "when" | "unless" | "let" | "let*" | "let-values" | "lambda" | "λ"
                | "define"
                    if self.is_expression(&part) =>
                {
                    form![span; "if" ("#%opaque") part ("#%opaque")]
                }
                _ => part,
            }
        };
        parts.into_iter().map(weaken).collect()
    }

    fn is_expression(&mut self, form: &Syntax) -> bool {
        let Some(head) = form.head().filter(Syntax::is_identifier) else { return false };
        match self.cx.meaning(&head, Phase::Run) {
            Meaning::LibraryValue(_) | Meaning::Variable => true,
            Meaning::LibrarySyntax(name) => {
                matches!(&*name, "when" | "unless" | "if" | "cond" | "and" | "or" | "set!")
            }
            _ => false,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Count {
    One,
    Any,
}

/// Whether the result of this library function depends on how many operands it has.
fn builds_from_operands(name: &str) -> bool {
    !name.ends_with("-ref")
        && !name.ends_with("-set!")
        && !name.starts_with("raise")
        && name != "error"
}

fn is_unsyntax(id: &Syntax) -> bool {
    id.is_spelled("unsyntax") || id.is_spelled("unsyntax-splicing")
}

pub fn add_hole(holes: &mut Vec<Syntax>, id: &Syntax) {
    if !holes.iter().any(|hole| hole.binds_same(id)) {
        holes.push(id.clone());
    }
}

fn for_each_name(syntax: &Syntax, visit: &mut impl FnMut(Symbol)) {
    match syntax.symbol() {
        Some(name) => visit(name),
        None => syntax.unscoped_children().iter().for_each(|child| for_each_name(child, visit)),
    }
}
