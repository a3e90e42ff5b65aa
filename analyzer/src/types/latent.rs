//! Latent propositions: what follows the colon in the type of a predicate.

use super::parse::{Parser, form_name, is_spelled, keyword, list, spelling};
use super::{Atom, Comparison, Formula, Kinds, Operator, Refinement, Signature, Term, Type};
use fencepost_expander::Symbol;
use fencepost_expander::program::{Literal, NameMeaning, Number, TypeSyntax, TypeSyntaxKind};

pub(super) fn is_result_option(syntax: &TypeSyntax) -> bool {
    matches!(keyword(syntax).as_deref(), Some("+" | "-" | "object"))
}

impl Parser {
    /// The `#:+`, `#:-` and `#:object` of a dependent arrow, as a refinement of its result.
    pub(super) fn with_result_options(
        &mut self,
        base: Type,
        options: &[TypeSyntax],
    ) -> Option<Type> {
        if options.is_empty() {
            return Some(base);
        }
        let name = Symbol::from("#result");
        let is = |kinds| Formula::Is(Term::Name(name, None), Type::of_kinds(kinds));
        let mut claims = Vec::new();
        for option in options.chunks(2) {
            let [marker, operand] = option else { return None };
            let (excused, claim) = match keyword(marker)?.as_str() {
                "+" => (Kinds::FALSE, self.conjunction(&option[1..])),
                "-" => (!Kinds::FALSE, self.conjunction(&option[1..])),
                "object" => {
                    let sides = vec![Term::Name(name, None), self.term(operand)?];
                    (!Kinds::INTEGER, Formula::Compare(Comparison::Equal, sides))
                }
                _ => return None,
            };
            claims.push(Formula::Or(vec![is(excused), claim]));
        }
        let formula = Formula::And(claims);
        Some(Atom::Refine(Refinement { name, base, formula, author: self.vouch() }).into())
    }

    /// `T`, `T @ car ...`, or `#:+ proposition ... #:- proposition ...`. Arguments that they speak
    /// of are given names.
    pub(super) fn latent(&mut self, parts: &[TypeSyntax], signature: &mut Signature) {
        if let Some((ty, path)) = parts.split_first().filter(|it| keyword(it.0).is_none()) {
            let steps = path.split_first().map_or(path, |it| it.1);
            if let Some(subject) = argument(0, signature).and_then(|it| along(steps, it)) {
                let is = Formula::Is(subject, self.parse(ty));
                signature.when_false = Some(Formula::Not(Box::new(is.clone())));
                signature.when_true = Some(is);
            }
            return;
        }
        for option in parts.chunk_by(|_, next| keyword(next).is_none()) {
            let outcome = keyword(&option[0]);
            if matches!(outcome.as_deref(), Some("+" | "-")) {
                let all = Some(Formula::And(self.propositions(&option[1..], signature)));
                match outcome.as_deref() {
                    Some("+") => signature.when_true = all,
                    _ => signature.when_false = all,
                }
            }
        }
    }

    fn propositions(&mut self, parts: &[TypeSyntax], signature: &mut Signature) -> Vec<Formula> {
        parts.iter().map(|it| self.proposition(it, signature).unwrap_or(Formula::Unknown)).collect()
    }

    fn proposition(&mut self, syntax: &TypeSyntax, signature: &mut Signature) -> Option<Formula> {
        let not = |formula| Formula::Not(Box::new(formula));
        let items = list(syntax).unwrap_or_default();
        let head = items.first().and_then(spelling);
        Some(match (form_name(syntax), head.as_deref(), items) {
            (Some("Top"), ..) => Formula::And(Vec::new()),
            (Some("Bot"), ..) => Formula::Or(Vec::new()),
            (.., [ty, at, place @ ..]) if is_spelled(at, "@") => {
                Formula::Is(subject(place, signature)?, self.parse(ty))
            }
            (_, Some("!"), [_, ty, _, place @ ..]) => {
                not(Formula::Is(subject(place, signature)?, self.parse(ty)))
            }
            (_, Some("!"), [_, ty]) => not(Formula::Is(argument(0, signature)?, self.parse(ty))),
            (_, Some("and"), [_, all @ ..]) => Formula::And(self.propositions(all, signature)),
            (_, Some("or"), [_, any @ ..]) => Formula::Or(self.propositions(any, signature)),
            (_, Some("implies"), [_, premise, conclusion]) => Formula::Or(vec![
                not(self.proposition(premise, signature)?),
                self.proposition(conclusion, signature)?,
            ]),
            _ => Formula::Is(argument(0, signature)?, self.parse(syntax)),
        })
    }
}

/// What follows `@`: a path, then a variable or the number of an argument. A number before that one
/// counts enclosing functions, and only this function's arguments are followed.
fn subject(place: &[TypeSyntax], signature: &mut Signature) -> Option<Term> {
    let number = |syntax: &TypeSyntax| match syntax.kind {
        TypeSyntaxKind::Literal(Literal::Number(Number::Integer(it))) => usize::try_from(it).ok(),
        _ => None,
    };
    let (root, steps) = place.split_last()?;
    if let TypeSyntaxKind::Name { spelling, meaning: NameMeaning::Variable(var) } = root.kind {
        return along(steps, Term::Name(spelling, Some(var)));
    }
    let steps = match steps.split_last() {
        Some((depth, steps)) if number(depth) == Some(0) => steps,
        _ => steps,
    };
    along(steps, argument(number(root)?, signature)?)
}

fn argument(position: usize, signature: &mut Signature) -> Option<Term> {
    let name = &mut signature.positional.get_mut(position)?.name;
    Some(Term::Name(*name.get_or_insert_with(|| Symbol::from(&format!("#{position}"))), None))
}

/// The last step is taken first, as in `cadr`.
fn along(steps: &[TypeSyntax], root: Term) -> Option<Term> {
    steps.iter().try_rfold(root, |term, step| {
        let step = Operator::named(form_name(step)?)?;
        matches!(step, Operator::Car | Operator::Cdr).then(|| Term::Apply(step, vec![term]))
    })
}
