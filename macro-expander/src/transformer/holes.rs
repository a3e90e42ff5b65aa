//! Finds the templates in a transformer's source without running it, for uses that are not seen.

use super::library_name;
use super::pattern::rebuild_list;
use super::repetition::for_any_count;
use super::vocabulary::changes_context;
use crate::context::{Context, Meaning, Phase};
use crate::scope::ScopeKind;
use crate::syntax::{Datum, Syntax};
use crate::{Span, Symbol};
use rustc_hash::FxHashSet;

/// The name of the hole that stands for an `unsyntax`.
const COMPUTED_HOLE: &str = "hole";

/// One instance of a template: each ellipsis is taken once, and each `unsyntax` is a hole.
pub struct Template {
    pub body: Syntax,
    /// The identifiers in `body` that may stand for any syntax.
    pub holes: Vec<Syntax>,
    /// The places of the parts that a use may repeat or leave out.
    pub(super) repeated: FxHashSet<Span>,
    /// Whether the transformer returns it as it is, so that it is part of no other template.
    pub(super) is_result: bool,
}

impl Template {
    pub fn is_hole(&self, form: &Syntax) -> bool {
        self.holes.iter().any(|hole| hole.binds_same(form))
    }

    /// The body as code that allows whatever any number of repetitions would.
    pub fn code(&self, cx: &mut dyn Context) -> Syntax {
        for_any_count(cx, self)
    }

    /// Makes a hole of each name that `is_open` accepts.
    pub(super) fn open_names(&mut self, mut is_open: impl FnMut(&Syntax) -> bool) {
        let mut pending = vec![self.body.clone()];
        while let Some(part) = pending.pop() {
            pending.extend(part.children());
            if part.is_identifier() && is_open(&part) {
                add_hole(&mut self.holes, &part);
            }
        }
    }

    /// Lets the code in the holes name the template's own variables.
    pub fn open_locals(&mut self, cx: &mut dyn Context) {
        self.open_names(|id| matches!(cx.meaning(id, Phase::Run), Meaning::Unbound));
    }
}

/// Each template on its own.
pub fn templates(cx: &mut dyn Context, source: &Syntax) -> Vec<Template> {
    let (variables, found, repeated) = Default::default();
    let mut search = Search { cx, variables, found, repeated };
    search.transformer(source);
    search.found
}

struct Search<'c> {
    cx: &'c mut dyn Context,
    /// By spelling alone: one hole too many costs a proof, but one too few could give a false one.
    variables: Vec<Symbol>,
    found: Vec<Template>,
    repeated: FxHashSet<Span>,
}

impl Search<'_> {
    fn form_name(&mut self, form: &Syntax) -> Option<&'static str> {
        let head = form.head()?;
        library_name(self.cx, &head).or(head.symbol().map(|name| name.as_str()))
    }

    fn transformer(&mut self, source: &Syntax) {
        match (self.form_name(source), source.items()) {
            (Some("lambda" | "λ"), Some(items)) => self.body(&items, true),
            (name, _) => self.code(source, name.is_some_and(|it| it.starts_with("syntax-"))),
        }
    }

    /// `is_result` if the transformer returns the value of `code`.
    fn code(&mut self, code: &Syntax, is_result: bool) {
        if code.unscoped_children().is_empty() {
            return;
        }
        let items: Vec<Syntax> = code.children().collect();
        let outer = self.variables.len();
        match (self.form_name(code).unwrap_or_default(), &items[1..]) {
            ("syntax" | "quasisyntax" | "quote-syntax" | "template", [template, ..])
            | ("syntax/loc" | "quasisyntax/loc" | "template/loc", [_, template]) => {
                self.template(template, is_result);
            }
            ("syntax-rules" | "syntax-id-rules", [literals, clauses @ ..]) => {
                for clause in clauses {
                    let (Some(pattern), Some(template)) = (clause.child(0), clause.child(1)) else {
                        continue;
                    };
                    pattern.children_from(1).for_each(|part| self.bind(&part, Some(literals)));
                    if pattern.is_identifier() || items[0].is_spelled("syntax-id-rules") {
                        self.bind(&pattern, Some(literals));
                    }
                    self.template(&template, is_result);
                    self.variables.truncate(outer);
                }
            }
            ("syntax-case", [input, literals, clauses @ ..])
            | ("syntax-case*" | "kernel-syntax-case", [input, literals, clauses @ ..]) => {
                self.code(input, false);
                clauses.iter().for_each(|clause| self.clause(clause, Some(literals), is_result));
            }
            ("syntax-parse", [input, clauses @ ..]) => {
                self.code(input, false);
                clauses.iter().for_each(|clause| self.clause(clause, None, is_result));
            }
            ("syntax-parser", clauses) => {
                clauses.iter().for_each(|it| self.clause(it, None, is_result))
            }
            ("pattern", rest) => {
                self.clause(&Syntax::list(rest.to_vec(), code.span()), None, false)
            }
            ("with-syntax" | "with-syntax*", [bindings, body @ ..]) => {
                bindings.children().flat_map(|it| it.child(0)).for_each(|it| self.bind(&it, None));
                bindings.children().flat_map(|it| it.child(1)).for_each(|it| self.code(&it, false));
                self.body(body, is_result);
            }
            ("if", [test, branches @ ..]) => {
                self.code(test, false);
                branches.iter().for_each(|branch| self.code(branch, is_result));
            }
            ("cond", clauses) => {
                let passes_on = |it: &Syntax| it.children().any(|it| it.is_spelled("=>"));
                for clause in clauses {
                    self.body(&clause.items().unwrap_or_default(), is_result && !passes_on(clause));
                }
            }
            ("let" | "let*" | "let-values" | "begin", [first, ..]) if !first.is_identifier() => {
                self.body(&items, is_result);
            }
            (name, _) if changes_context(name) => {
                let first = self.found.len();
                self.body(&items, false);
                self.found[first..].iter_mut().for_each(|it| it.open_locals(self.cx));
            }
            _ => {
                self.bind_for_unknown_macro(code);
                self.body(&items, false);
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

    fn body(&mut self, forms: &[Syntax], is_result: bool) {
        for form in forms {
            let defines = form.unscoped_children().first().and_then(Syntax::symbol);
            if defines.is_some_and(|name| name.starts_with("define/"))
                && let Some(pattern) = form.child(1)
            {
                self.bind(&pattern, None);
            }
        }
        for (index, form) in forms.iter().enumerate() {
            self.code(form, is_result && index + 1 == forms.len());
        }
    }

    fn clause(&mut self, clause: &Syntax, literals: Option<&Syntax>, is_result: bool) {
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
        self.code(pattern, false);
        self.body(rest, is_result);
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
        let owner =
            name.bytes().position(|it| it == b'.').filter(|&at| at > 0).map(|at| &name[..at]);
        let is_known = self.variables.contains(&name)
            || owner.is_some_and(|owner| self.variables.iter().any(|known| *known == owner));
        is_known && !matches!(&*name, "_" | "..." | ":")
    }

    fn template(&mut self, template: &Syntax, is_result: bool) {
        let mut holes = Vec::new();
        let outer = std::mem::take(&mut self.repeated);
        let body = self.instance(template, false, &mut holes);
        let repeated = std::mem::replace(&mut self.repeated, outer);
        self.found.push(Template { body, holes, repeated, is_result });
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
                self.code(code, false);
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
        let repeated = parts.iter().filter(|(_, count)| *count == Count::Any);
        self.repeated.extend(repeated.map(|(part, _)| part.span()));
        let items: Vec<Syntax> = parts.into_iter().map(|(part, _)| part).collect();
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
                for part in item.children_from(1).filter(|part| !part.is_spelled("...")) {
                    self.parts(&part, Count::Any, escaped, holes, parts);
                }
            }
            Some("unsyntax-splicing") => {
                parts.push((self.instance(item, escaped, holes), Count::Any));
            }
            _ => parts.push((self.instance(item, escaped, holes), count)),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Count {
    One,
    Any,
}

fn is_unsyntax(id: &Syntax) -> bool {
    id.is_spelled("unsyntax") || id.is_spelled("unsyntax-splicing")
}

fn add_hole(holes: &mut Vec<Syntax>, id: &Syntax) {
    if !holes.iter().any(|hole| hole.binds_same(id)) {
        holes.push(id.clone());
    }
}

pub fn for_each_name(syntax: &Syntax, visit: &mut impl FnMut(Symbol)) {
    match syntax.symbol() {
        Some(name) => visit(name),
        None => syntax.unscoped_children().iter().for_each(|child| for_each_name(child, visit)),
    }
}
