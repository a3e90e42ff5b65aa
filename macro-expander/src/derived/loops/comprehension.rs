//! The variants of `for`: what each accumulates and returns.

use super::clause::{Level, Nesting, body_levels, levels, separate_loops};
use super::nest::{Nest, Turn};
use super::vector;
use crate::Symbol;
use crate::context::Failure;
use crate::derived::Rewritten;
use crate::derived::annotation::{Binder, formals, ids};
use crate::derived::use_site::{Use, items, leading_options};
use crate::quasi::form;
use crate::syntax::Syntax;

const COLLECTORS: &str = "list lists vector flvector fxvector extflvector fold foldr fold/derived \
    foldr/derived and or first last sum product hash hasheq hasheqv hashalw set seteq seteqv setalw \
    mutable-set mutable-seteq mutable-seteqv mutable-setalw weak-set weak-seteq weak-seteqv \
    weak-setalw stream async list/concurrent";

/// What the name of a comprehension says.
#[derive(Clone, Copy)]
pub struct Variant {
    /// What follows the `/`.
    pub collector: &'static str,
    pub nesting: Nesting,
    pub is_typed: bool,
}

impl Variant {
    fn named(name: &'static str) -> Self {
        let plain = name.trim_start_matches("typed:").trim_end_matches(':');
        let (stem, collector) = plain.split_once('/').unwrap_or((plain, ""));
        let nesting = if stem == "for*" { Nesting::Nested } else { Nesting::Parallel };
        Self { collector, nesting, is_typed: plain != name }
    }
}

/// Every canonical name that [`comprehension`] serves.
pub fn comprehensions() -> impl Iterator<Item = Symbol> {
    let suffixes = COLLECTORS.split_whitespace().map(|collector| format!("/{collector}"));
    let plain =
        suffixes.chain([String::new()]).flat_map(|it| [format!("for{it}"), format!("for*{it}")]);
    plain
        .flat_map(|name| [format!("typed:{name}"), format!("{name}:"), name])
        .map(|it| Symbol::from(&it))
}

/// The parts of a comprehension, from its clauses on.
pub struct Parts {
    pub levels: Vec<Level>,
    /// The levels that the body's `#:break` and `#:final` add.
    pub body_levels: Vec<Level>,
    /// The annotation after the clauses.
    pub ty: Option<Syntax>,
    pub body: Syntax,
}

impl Parts {
    pub fn read(
        u: &mut Use,
        variant: Variant,
        operands: &[Syntax],
        accumulators: &[Binder],
    ) -> Result<Self, Failure> {
        let (clauses, rest) = operands.split_first().ok_or(Failure::BadSyntax)?;
        let (ty, body) = if variant.is_typed { u.annotation(rest) } else { (None, rest) };
        // A hole may be `#:break`.
        let may_break = body.iter().any(|form| u.cx.is_hole(form));
        let (mut body_levels, body) = body_levels(body)?;
        body_levels.extend(may_break.then(|| Level::Break(u.either_way())));
        let levels = levels(u, clauses, variant.nesting, accumulators)?;
        Ok(Self { levels, body_levels, ty, body: u.body(body)? })
    }

    fn take_levels(&mut self) -> Vec<Level> {
        self.levels.drain(..).chain(self.body_levels.drain(..)).collect()
    }

    /// The levels of each of the loops that Racket nests, outermost first.
    pub fn take_loops(&mut self, variant: Variant) -> Vec<Vec<Level>> {
        if !variant.is_typed || !self.levels.iter().chain(&self.body_levels).any(Level::stops_early)
        {
            return vec![self.take_levels()];
        }
        let mut loops = separate_loops(std::mem::take(&mut self.levels), variant.nesting);
        if let Some(innermost) = loops.last_mut() {
            innermost.append(&mut self.body_levels);
        }
        loops
    }
}

/// Nests whole folds, which hand the same accumulators inwards and back.
pub fn nest_folds(
    u: &mut Use,
    mut nest: Nest,
    starts: &[Syntax],
    loops: &[Vec<Level>],
) -> Rewritten {
    let (outermost, inner) = loops.split_first().ok_or(Failure::BadSyntax)?;
    for levels in inner.iter().rev() {
        nest.turn = Turn::Accumulate(nest.build(u, &ids(&nest.accumulators), levels)?);
    }
    nest.build(u, starts, outermost)
}

pub fn comprehension(u: &mut Use, operands: &[Syntax]) -> Rewritten {
    let variant = Variant::named(u.name);
    let (outer_ty, operands) =
        if variant.is_typed { u.annotation(operands) } else { (None, operands) };
    let (result, inner_ty) = match (variant.collector, operands) {
        ("vector" | "flvector" | "fxvector" | "extflvector", _) => {
            return vector::comprehension(u, variant, outer_ty, operands);
        }
        ("fold" | "foldr", [accumulators, rest @ ..])
        | ("fold/derived" | "foldr/derived", [_, accumulators, rest @ ..]) => {
            fold(u, variant, accumulators, rest)?
        }
        ("lists", [lists, rest @ ..]) => fold_lists(u, variant, lists, rest)?,
        _ => {
            let parts = Parts::read(u, variant, operands, &[])?;
            let ty = parts.ty.clone().or(outer_ty);
            return collect(u, variant, parts, ty);
        }
    };
    Ok(u.ascribed(u.ascribed(result, inner_ty.as_ref()), outer_ty.as_ref()))
}

/// The forms before the options of an accumulator list, and the expression of its `#:result`.
fn split_result(list: &Syntax) -> Result<(Vec<Syntax>, Option<Syntax>), Failure> {
    let mut forms = items(list)?;
    let options = forms.split_off(forms.iter().take_while(|it| it.keyword().is_none()).count());
    match leading_options(&options) {
        (found, []) if found.is_empty() => Ok((forms, None)),
        (found, []) if matches!(found[..], [("result", _)]) => {
            Ok((forms, Some(found[0].1.clone())))
        }
        _ => Err(Failure::Unsupported),
    }
}

fn with_result(u: &Use, binders: &[Syntax], values: Syntax, result: Option<Syntax>) -> Syntax {
    match result {
        Some(result) => form![u.span; "let-values" ([(binders) values]) result],
        None => values,
    }
}

fn fold(
    u: &mut Use,
    variant: Variant,
    accumulators: &Syntax,
    rest: &[Syntax],
) -> Result<(Syntax, Option<Syntax>), Failure> {
    let (clauses, result) = split_result(accumulators)?;
    let (mut binders, mut starts) = (Vec::new(), Vec::new());
    for clause in &clauses {
        let clause = items(clause)?;
        let (binder, [start]) = u.binder(&clause)? else { return Err(Failure::BadSyntax) };
        binders.push(binder);
        starts.push(start.clone());
    }
    let names = formals(&binders);
    let is_left = !variant.collector.starts_with("foldr");
    let mut parts = Parts::read(u, variant, rest, if is_left { &binders } else { &[] })?;
    let levels = parts.take_levels();
    let values = if is_left {
        Nest::fold(u, binders, parts.body).build(u, &starts, &levels)?
    } else {
        let start = u.temporary("start");
        let turn = Turn::Unwind { binders, body: parts.body };
        let nest =
            Nest { accumulators: Vec::new(), turn, done: form![u.span; start], proceed: None };
        let thunk = form![u.span; "lambda" () {u.values(&starts)}];
        form![u.span; "let" ([start thunk]) {nest.build(u, &[], &levels)?}]
    };
    Ok((with_result(u, &names, values, result), parts.ty))
}

fn fold_lists(
    u: &mut Use,
    variant: Variant,
    lists: &Syntax,
    rest: &[Syntax],
) -> Result<(Syntax, Option<Syntax>), Failure> {
    let span = u.span;
    let (lists, result) = split_result(lists)?;
    let binders = lists.iter().map(|list| u.formal(list)).collect::<Result<Vec<_>, _>>()?;
    let mut parts = Parts::read(u, variant, rest, &binders)?;
    let (lists, elements) = (ids(&binders), u.temporaries("element", binders.len()));
    let longer: Vec<Syntax> = elements
        .iter()
        .zip(&lists)
        .map(|(element, list)| form![span; "cons" element list])
        .collect();
    let update = form![span; "let-values" ([(elements) {parts.body}]) {u.values(&longer)}];
    let starts = vec![u.library("null"); lists.len()];
    let backwards = Nest::fold(u, binders, update).build(u, &starts, &parts.take_levels())?;
    let reversed: Vec<Syntax> = lists.iter().map(|list| form![span; "reverse" list]).collect();
    let values = with_result(u, &lists, backwards, Some(u.values(&reversed)));
    Ok((with_result(u, &lists, values, result), parts.ty))
}

/// The variants whose accumulator the user does not name.
fn collect(u: &mut Use, variant: Variant, mut parts: Parts, ty: Option<Syntax>) -> Rewritten {
    let (span, collector, body) = (u.span, variant.collector, parts.body.clone());
    let so_far = u.temporary("result");
    let one = |turn| Nest {
        accumulators: vec![Binder::plain(so_far.clone())],
        turn,
        done: so_far.clone(),
        proceed: None,
    };
    let none = |turn, done| Nest { accumulators: Vec::new(), turn, done, proceed: None };
    let accumulate = |update, start| (one(Turn::Accumulate(update)), Some(start));
    let (mut nest, start) = match collector {
        "" => {
            let nest = none(Turn::Accumulate(body), form![span; "void"]);
            return nest_folds(u, nest, &[], &parts.take_loops(variant));
        }
        "stream" | "async" | "list/concurrent" => {
            let turn = Turn::Accumulate(form![span; "#%unknown" ("lambda" () body)]);
            let turns = none(turn, form![span; "void"]).build(u, &[], &parts.take_levels())?;
            return Ok(form![span; "#%unknown" ("lambda" () turns)]);
        }
        "first" => (none(Turn::Return(body), u.boolean(false)), None),
        "or" => (none(Turn::ReturnIfTrue(body), u.boolean(false)), None),
        "and" => (one(Turn::ReturnIfFalse(body)), Some(u.boolean(true))),
        "last" => accumulate(body, u.boolean(false)),
        "list" => accumulate(form![span; "cons" body so_far], u.library("null")),
        "sum" => accumulate(form![span; "+" so_far body], u.integer(0)),
        "product" => accumulate(form![span; "*" so_far body], u.integer(1)),
        _ if collector.starts_with("hash") => {
            let entry = u.temporaries("entry", 2);
            let update = form![span; "let-values" ([(entry) body]) ("hash-set" so_far entry)];
            accumulate(update, form![span; collector])
        }
        _ if collector.starts_with("set") => {
            accumulate(form![span; "set-add" so_far body], form![span; collector])
        }
        _ if collector.contains("-set") => {
            accumulate(form![span; "begin" ("set-add!" so_far body) so_far], form![span; collector])
        }
        _ => return Err(Failure::BadSyntax),
    };
    // Typed Racket checks these annotations against the accumulator, not against the result.
    let types_accumulator = matches!(collector, "sum" | "product" | "last")
        || (collector == "list" && variant.nesting == Nesting::Nested);
    let mut result_ty = ty;
    if types_accumulator {
        nest.accumulators[0].ty = result_ty.take();
    }
    let result = nest.build(u, start.as_slice(), &parts.take_levels())?;
    let result = if collector == "list" { form![span; "reverse" result] } else { result };
    Ok(u.ascribed(result, result_ty.as_ref()))
}
