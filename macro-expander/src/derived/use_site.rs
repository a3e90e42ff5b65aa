//! One use of a derived form, and the pieces that most rewritings of one are made of.

use super::Rewritten;
use crate::Span;
use crate::context::{Context, Failure, Meaning, Phase};
use crate::quasi::form;
use crate::scope::ScopeKind;
use crate::syntax::{Datum, Syntax};

const MAX_LENGTH: usize = 4096;

pub struct Use<'a> {
    pub cx: &'a mut dyn Context,
    /// The form's canonical name.
    pub name: &'static str,
    /// The form's name as written.
    pub head: &'a Syntax,
    pub span: Span,
    /// What follows the dot, in a dotted use.
    pub tail: Option<Syntax>,
    /// Whether the name stands alone, outside parentheses.
    pub is_bare: bool,
}

impl Use<'_> {
    pub fn temporary(&mut self, name: &str) -> Syntax {
        Syntax::unique(name, self.cx.fresh_scope(ScopeKind::Temporary), self.span)
    }

    pub fn temporaries(&mut self, name: &str, count: usize) -> Vec<Syntax> {
        (0..count).map(|_| self.temporary(name)).collect()
    }

    pub fn boolean(&self, value: bool) -> Syntax {
        Syntax::new(Datum::Boolean(value), self.span)
    }

    pub fn integer(&self, value: i64) -> Syntax {
        Syntax::integer(value, self.span)
    }

    pub fn library(&self, name: &str) -> Syntax {
        Syntax::library(name, self.span)
    }

    pub fn meaning(&mut self, syntax: &Syntax) -> Meaning {
        if syntax.is_identifier() { self.cx.meaning(syntax, Phase::Run) } else { Meaning::Unknown }
    }

    /// The name of the library binding that `syntax` has, without the prefix that tells the
    /// variants of one name apart.
    pub fn library_name(&mut self, syntax: &Syntax) -> Option<&'static str> {
        syntax.is_identifier().then(|| self.cx.library_name(syntax))?.map(unqualified)
    }

    /// Whether `syntax` is the library's literal `name`. Older languages leave theirs unbound.
    pub fn is_literal(&mut self, syntax: &Syntax, name: &str) -> bool {
        match self.meaning(syntax) {
            Meaning::LibrarySyntax(found) => unqualified(found.as_str()) == name,
            Meaning::Unbound => syntax.is_spelled(name),
            _ => false,
        }
    }

    /// Whether `syntax` is a literal or names a value, so that evaluating it runs no code.
    pub fn is_atom(&mut self, syntax: &Syntax) -> bool {
        match syntax.datum() {
            Datum::Identifier(_) => self.names_value(syntax),
            Datum::List(_) | Datum::Dotted(_) | Datum::Keyword(_) => false,
            _ => true,
        }
    }

    pub fn names_value(&mut self, syntax: &Syntax) -> bool {
        matches!(self.meaning(syntax), Meaning::Variable | Meaning::LibraryValue(_))
    }

    /// One expression for forms that may include definitions.
    pub fn body(&mut self, forms: &[Syntax]) -> Rewritten {
        match forms {
            [] => Err(Failure::BadSyntax),
            [only] if only.head().is_none_or(|head| self.names_value(&head)) => Ok(only.clone()),
            _ => Ok(form![self.span; "let" () forms]),
        }
    }

    pub fn thunk(&self, body: &[Syntax]) -> Rewritten {
        if body.is_empty() {
            return Err(Failure::BadSyntax);
        }
        Ok(form![self.span; "lambda" () body])
    }

    /// A test that may go either way.
    pub fn either_way(&self) -> Syntax {
        form![self.span; "#%opaque"]
    }

    /// `and`. Halving keeps the result shallow however many tests there are.
    pub fn all(&self, tests: &[Syntax]) -> Syntax {
        match tests {
            [] => self.boolean(true),
            [only] => only.clone(),
            _ => {
                let (first, rest) = tests.split_at(leading_part(tests));
                form![self.span; "if" {self.all(first)} {self.all(rest)} false]
            }
        }
    }

    /// `or`, for tests that return booleans.
    pub fn any(&self, tests: &[Syntax]) -> Syntax {
        match tests {
            [] => self.boolean(false),
            [only] => only.clone(),
            _ => {
                let (first, rest) = tests.split_at(leading_part(tests));
                form![self.span; "if" {self.any(first)} true {self.any(rest)}]
            }
        }
    }

    /// `then` if all the tests pass.
    pub fn branch(&self, tests: &[Syntax], then: Syntax, otherwise: &Syntax) -> Syntax {
        if tests.is_empty() {
            return then;
        }
        form![self.span; "if" {self.all(tests)} then otherwise]
    }

    /// A statement that raises unless all the tests pass.
    pub fn require(&self, tests: &[Syntax]) -> Syntax {
        form![self.span; "if" {self.all(tests)} ("void") ("#%fail")]
    }

    /// `(let-values (clause ...) body ...)`, or the one form of the body if nothing is bound.
    pub fn bind(&self, clauses: &[Syntax], body: &[Syntax]) -> Syntax {
        match (clauses, body) {
            ([], [only]) => only.clone(),
            _ => form![self.span; "let-values" (clauses) body],
        }
    }

    pub fn values(&self, values: &[Syntax]) -> Syntax {
        match values {
            [only] => only.clone(),
            _ => form![self.span; "values" values],
        }
    }

    /// A use of an unknown macro, for a part of a form that is not understood.
    pub fn unexpandable(&self, forms: &[Syntax]) -> Syntax {
        form![self.span; "#%unexpandable" forms]
    }

    /// A test that `value` is `equal?` to the quoted `datum`, by the cheapest comparison.
    pub fn equals_datum(&self, value: &Syntax, datum: &Syntax) -> Syntax {
        let comparison = match datum.datum() {
            Datum::Identifier(_) | Datum::Keyword(_) | Datum::Boolean(_) => "eq?",
            Datum::Number(_) | Datum::Char(_) => "eqv?",
            Datum::List(_) if datum.size() == 1 => return form![self.span; "null?" value],
            _ => "equal?",
        };
        form![self.span; comparison value ("quote" datum)]
    }
}

fn leading_part(tests: &[Syntax]) -> usize {
    if tests.len() <= 8 { 1 } else { tests.len() / 2 }
}

/// `else` for `r5rs:else`, and `for` for `typed:for`.
pub fn unqualified(canonical_name: &'static str) -> &'static str {
    ["typed:", "mzscheme:", "r5rs:"]
        .iter()
        .find_map(|prefix| canonical_name.strip_prefix(prefix))
        .unwrap_or(canonical_name)
}

/// Rewritings nest as deeply as their lists are long, so this bounds the stack.
pub fn within_limit(list: &Syntax) -> Result<(), Failure> {
    if list.unscoped_children().len() > MAX_LENGTH { Err(Failure::Budget) } else { Ok(()) }
}

pub fn items(list: &Syntax) -> Result<Vec<Syntax>, Failure> {
    within_limit(list)?;
    list.items().ok_or(Failure::BadSyntax)
}

pub fn exactly<const N: usize>(list: &Syntax) -> Result<[Syntax; N], Failure> {
    items(list)?.try_into().map_err(|_| Failure::BadSyntax)
}

pub fn identifier(syntax: &Syntax) -> Result<Syntax, Failure> {
    if syntax.is_identifier() { Ok(syntax.clone()) } else { Err(Failure::BadSyntax) }
}

pub fn identifiers(list: &Syntax) -> Result<Vec<Syntax>, Failure> {
    items(list)?.iter().map(identifier).collect()
}

/// The left and right sides of `([left right] ...)`.
pub fn pairs(list: &Syntax) -> Result<(Vec<Syntax>, Vec<Syntax>), Failure> {
    items(list)?.iter().map(|pair| exactly(pair).map(|[left, right]| (left, right))).collect()
}

/// The expressions of an argument list.
pub fn without_keywords(arguments: &[Syntax]) -> Vec<Syntax> {
    arguments.iter().filter(|argument| argument.keyword().is_none()).cloned().collect()
}

/// Splits off the leading `#:keyword value` pairs.
pub fn leading_options(forms: &[Syntax]) -> (Vec<(&'static str, &Syntax)>, &[Syntax]) {
    let options: Vec<_> =
        forms.chunks_exact(2).map_while(|pair| Some((pair[0].keyword()?, &pair[1]))).collect();
    let rest = &forms[2 * options.len()..];
    (options, rest)
}

/// Whether an identifier anywhere in `syntax` is spelled like one of `names`.
pub fn mentions(syntax: &Syntax, names: &[Syntax]) -> bool {
    match syntax.symbol() {
        Some(spelling) => names.iter().any(|name| name.symbol() == Some(spelling)),
        None => syntax.unscoped_children().iter().any(|child| mentions(child, names)),
    }
}

/// The identifier that a macro builds from the spelling and context of `source`.
pub fn affixed(prefix: &str, source: &Syntax, suffix: &str) -> Syntax {
    Syntax::identifier(format!("{prefix}{source}{suffix}"), source.span()).in_context_of(source)
}
