//! Makes one instance of a template stand for every number of repetitions.
//!
//! A part before an ellipsis is written once, but a use may hold it twice or not at all:
//! `(vector e ...)` may be empty, and `(begin (check! v i) ...)` may check nothing. A form whose
//! repeated parts are not understood is left unexpanded.

use super::holes::Template;
use crate::Symbol;
use crate::context::{Context, Meaning, Phase};
use crate::quasi::form;
use crate::syntax::Syntax;

pub fn for_any_count(cx: &mut dyn Context, template: &Template) -> Syntax {
    Weakening { cx, template, in_step: Vec::new() }.code(&template.body)
}

struct Weakening<'a> {
    cx: &'a mut dyn Context,
    template: &'a Template,
    /// The local functions whose parameters repeat as their operands do.
    in_step: Vec<Symbol>,
}

impl Weakening<'_> {
    fn repeats(&self, part: &Syntax) -> bool {
        self.template.repeated.contains(&part.span())
    }

    fn has_repeated_child(&self, form: &Syntax) -> bool {
        form.unscoped_children().iter().any(|child| self.repeats(child))
    }

    fn holds_repetition(&self, form: &Syntax) -> bool {
        form.unscoped_children().iter().any(|it| self.repeats(it) || self.holds_repetition(it))
    }

    fn meaning_of_head(&mut self, form: &Syntax) -> Option<Meaning> {
        let head = form.head().filter(|it| it.is_identifier() && !self.template.is_hole(it))?;
        Some(self.cx.meaning(&head, Phase::Run))
    }

    fn library_form(&mut self, form: &Syntax) -> Option<&'static str> {
        let Meaning::LibrarySyntax(name) = self.meaning_of_head(form)? else { return None };
        let name = name.as_str().trim_start_matches("typed:").trim_start_matches("mzscheme:");
        Some(name.strip_suffix(':').filter(|it| !it.is_empty()).unwrap_or(name))
    }

    /// An expression or a definition, where it stands once.
    fn code(&mut self, form: &Syntax) -> Syntax {
        if !self.holds_repetition(form) {
            return form.clone();
        }
        let parts: Vec<Syntax> = form.children().collect();
        let weakened = match (self.library_form(form), self.meaning_of_head(form)) {
            _ if !form.is_list() => None,
            (Some(name), _) => self.library_use(name, &parts),
            (_, Some(Meaning::Macro(_) | Meaning::Unknown)) => self.macro_use(&parts),
            (_, meaning) => Some(self.call(meaning, form, &parts)),
        };
        match weakened {
            Some(parts) => form.with_children(parts),
            None => form![form.span(); "#%unexpandable" form],
        }
    }

    fn sequence(&mut self, parts: &[Syntax]) -> Vec<Syntax> {
        let each = |it: &Syntax| if self.repeats(it) { self.repeated(it) } else { self.code(it) };
        parts.iter().map(each).collect()
    }

    /// An expression or a definition that may stand any number of times.
    fn repeated(&mut self, form: &Syntax) -> Syntax {
        let mut parts: Vec<Syntax> = form.children().collect();
        match (self.library_form(form), &mut parts[..]) {
            (Some("begin"), [_, forms @ ..]) => {
                forms.iter_mut().for_each(|it| *it = self.repeated(it));
            }
            // Without `(define (g) e) ...`, an outer `g` is in force.
            (Some("define" | "define-syntax" | "define-syntax-rule"), [_, header, ..])
                if !self.template.is_hole(&leftmost(header)) =>
            {
                return form![form.span(); "#%unexpandable" form];
            }
            (Some("define"), [_, header, ..]) if !header.is_identifier() => return self.code(form),
            (Some(":" | "define-type" | "define-syntax" | "define-syntax-rule" | "struct"), _) => {
                return self.code(form);
            }
            (Some("define" | "define-values"), [_, _, .., value]) => *value = self.any_times(value),
            _ => return self.any_times(form),
        }
        form.with_children(parts)
    }

    /// A hole is any code already.
    fn any_times(&mut self, form: &Syntax) -> Syntax {
        if self.template.is_hole(form) || form.keyword().is_some() {
            return form.clone();
        }
        form![form.span(); "#%unknown" ("lambda" () {self.code(form)})]
    }

    fn call(&mut self, operator: Option<Meaning>, form: &Syntax, parts: &[Syntax]) -> Vec<Syntax> {
        let counts_operands = match operator {
            Some(Meaning::LibraryValue(name)) => result_depends_on_count(&name),
            _ if self.template.is_hole(&parts[0]) => false,
            _ => parts[0].symbol().is_none_or(|name| !self.in_step.contains(&name)),
        };
        let unknown = (counts_operands && self.has_repeated_child(form))
            .then(|| Syntax::library("#%unknown", form.span()));
        unknown.into_iter().chain(self.sequence(parts)).collect()
    }

    /// A user's macro could count its operands, so only repetitions inside library forms pass.
    fn macro_use(&mut self, parts: &[Syntax]) -> Option<Vec<Syntax>> {
        let operand = |part: &Syntax| match self.meaning_of_head(part) {
            _ if self.repeats(part) => None,
            Some(Meaning::LibrarySyntax(_) | Meaning::LibraryValue(_)) => Some(self.code(part)),
            _ => (!self.holds_repetition(part)).then(|| part.clone()),
        };
        parts.iter().map(operand).collect()
    }

    fn library_use(&mut self, name: &str, parts: &[Syntax]) -> Option<Vec<Syntax>> {
        let (head, operands) = parts.split_first()?;
        let operands = match name {
            "quote" | "syntax" | "quote-syntax" | "provide" | "require" | "define-syntax"
            | "define-syntax-rule" | "define-syntaxes" => operands.to_vec(),
            ":" | "define-type" => operands.iter().map(|it| self.binders(it)).collect(),
            "ann" | "inst" | "cast" => {
                let (value, types) = operands.split_first()?;
                let value = self.code(value);
                [value].into_iter().chain(types.iter().map(|it| self.binders(it))).collect()
            }
            "begin" | "begin0" | "and" | "or" | "when" | "unless" | "if" | "set!" | "assert"
            | "#%expression" | "delay" | "time" | "thunk" | "let/ec" | "let/cc" | "test-case" => {
                self.sequence(operands)
            }
            "lambda" | "λ" | "define" | "define-values" => {
                let (header, body) = operands.split_first().filter(|it| self.is_in_order(it.0))?;
                if name == "define" && self.has_repeated_child(header) {
                    self.in_step.extend(header.head().and_then(|it| it.symbol()));
                }
                [vec![self.binders(header)], self.annotated_body(body)].concat()
            }
            "let" | "let*" | "letrec" | "let-values" | "let*-values" | "letrec-values" => {
                self.binding_form(operands, 1)?
            }
            "parameterize" | "with-handlers" => {
                let (clauses, body) = operands.split_first()?;
                let is_plain = !self.holds_repetition(clauses);
                is_plain.then(|| [vec![clauses.clone()], self.sequence(body)].concat())?
            }
            "cond" => operands.iter().map(|it| self.cond_clause(it)).collect::<Option<_>>()?,
            "case-lambda" => {
                let is_fixed = |it: &Syntax| {
                    !self.repeats(it) && it.head().is_some_and(|it| !self.holds_repetition(&it))
                };
                let clauses =
                    Some(operands).filter(|it| it.len() == 1 || it.iter().all(is_fixed))?;
                clauses.iter().map(|it| self.clause(it)).collect::<Option<_>>()?
            }
            "case" | "match" => {
                let (subject, clauses) = operands.split_first()?;
                let subject = Some(self.code(subject));
                let clauses = clauses.iter().map(|it| self.clause(it));
                [subject].into_iter().chain(clauses).collect::<Option<_>>()?
            }
            _ if name.starts_with("for/") || name.starts_with("for*") || name == "for" => {
                let accumulates = ["/fold", "/foldr", "/lists"].iter().any(|it| name.ends_with(it));
                self.binding_form(operands, 1 + usize::from(accumulates))?
            }
            _ => return None,
        };
        Some([vec![head.clone()], operands].concat())
    }

    /// Whether each of some formals has the same place in every use: not so in `(x ... i . rest)`.
    fn is_in_order(&self, formals: &Syntax) -> bool {
        let parts = formals.unscoped_children();
        let mut from_repeated = parts.iter().skip_while(|it| !self.repeats(it));
        from_repeated.all(|it| self.repeats(it))
            && parts.first().is_none_or(|it| self.is_in_order(it))
    }

    /// Formals or a type. `(Vector T ...)` says nothing of a length.
    fn binders(&self, form: &Syntax) -> Syntax {
        if !self.holds_repetition(form) {
            return form.clone();
        }
        let head = form.head().and_then(|it| it.symbol()).unwrap_or_default();
        if self.has_repeated_child(form) && (head.ends_with("Vector") || head.starts_with("List")) {
            return Syntax::library("Any", form.span());
        }
        form.with_children(form.children().map(|it| self.binders(&it)))
    }

    fn annotated_body(&mut self, body: &[Syntax]) -> Vec<Syntax> {
        match body {
            [colon, ty, body @ ..] if colon.is_spelled(":") => {
                [vec![colon.clone(), self.binders(ty)], self.sequence(body)].concat()
            }
            _ => self.sequence(body),
        }
    }

    /// A name, options and a result type, among `lists` lists of clauses; then a body.
    fn binding_form(&mut self, mut operands: &[Syntax], mut lists: usize) -> Option<Vec<Syntax>> {
        let mut result = Vec::new();
        let name = operands.first()?.symbol();
        while lists > 0 {
            let taken = match operands {
                [colon, ty, ..] if colon.is_spelled(":") => vec![colon.clone(), self.binders(ty)],
                [option, value, ..] if option.keyword().is_some() => {
                    vec![option.clone(), self.code(value)]
                }
                [clauses, ..] if clauses.is_list() => {
                    lists -= 1;
                    self.in_step.extend(name.filter(|_| self.has_repeated_child(clauses)));
                    let weakened = clauses.children().map(|it| self.binding_clause(&it));
                    vec![clauses.with_children(weakened.collect::<Option<Vec<_>>>()?)]
                }
                _ => vec![operands.first().filter(|it| !self.repeats(it))?.clone()],
            };
            operands = &operands[taken.len()..];
            result.extend(taken);
        }
        Some([result, self.annotated_body(operands)].concat())
    }

    fn binding_clause(&mut self, clause: &Syntax) -> Option<Syntax> {
        if !self.repeats(clause) && !self.holds_repetition(clause) {
            return Some(clause.clone());
        }
        let parts = clause.items().filter(|_| !self.has_repeated_child(clause))?;
        let [binder, annotation @ .., value] = &parts[..] else { return None };
        let binder = Some(binder).filter(|it| self.is_in_order(it))?;
        // In `(let* ([n 0] [n (+ n e)] ...) n)`, each repetition sees the one before.
        let names = binder.items().unwrap_or_else(|| vec![binder.clone()]);
        let is_apart = names.iter().all(|name| self.template.is_hole(name));
        let value = match self.repeats(clause) {
            true => is_apart.then(|| self.any_times(value))?,
            false => self.code(value),
        };
        let binders = [binder].into_iter().chain(annotation).map(|it| self.binders(it));
        Some(clause.with_children(binders.chain([value])))
    }

    fn cond_clause(&mut self, clause: &Syntax) -> Option<Syntax> {
        let parts = clause.items()?;
        let (test, body) = parts.split_first().filter(|(test, _)| !self.repeats(test))?;
        let test = if self.repeats(clause) { self.any_times(test) } else { self.code(test) };
        Some(clause.with_children([test].into_iter().chain(self.sequence(body))))
    }

    /// A pattern or formals, and a body. A repeated clause must be one that may not be chosen.
    fn clause(&mut self, clause: &Syntax) -> Option<Syntax> {
        let parts = clause.items()?;
        let (pattern, body) = parts.split_first().filter(|it| self.is_in_order(it.0))?;
        let is_open = |it: &Syntax| self.template.is_hole(it);
        let is_open = is_open(pattern) || pattern.children().all(|it| is_open(&it));
        if !is_open && (self.repeats(clause) || self.holds_repetition(pattern)) {
            return None;
        }
        Some(clause.with_children([pattern.clone()].into_iter().chain(self.sequence(body))))
    }
}

fn leftmost(header: &Syntax) -> Syntax {
    header.head().map_or_else(|| header.clone(), |head| leftmost(&head))
}

fn result_depends_on_count(function: &str) -> bool {
    !function.ends_with("-ref")
        && !function.ends_with("-set!")
        && !function.starts_with("raise")
        && function != "error"
}
