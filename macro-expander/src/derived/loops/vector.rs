//! `for/vector` and its kin, which store each result at the next position.

use super::clause::{Level, separate_loops};
use super::comprehension::{Parts, Variant, nest_folds};
use super::counting::generated_access;
use super::nest::Nest;
use crate::context::Failure;
use crate::derived::Rewritten;
use crate::derived::annotation::Binder;
use crate::derived::use_site::{Use, leading_options};
use crate::program::Number;
use crate::quasi::form;
use crate::syntax::{Datum, Syntax};

struct Collector {
    variant: Variant,
    /// `make-vector` or its kin.
    make: Syntax,
    store: Syntax,
    loops: Vec<Vec<Level>>,
    body: Syntax,
}

pub fn comprehension(
    u: &mut Use,
    variant: Variant,
    ty: Option<Syntax>,
    operands: &[Syntax],
) -> Rewritten {
    let (options, rest) = leading_options(operands);
    let mut parts = Parts::read(u, variant, rest, &[])?;
    let store = match (variant.collector, variant.is_typed) {
        ("vector", false) => "unsafe-vector*-set!".to_owned(),
        (kind, _) => format!("unsafe-{kind}-set!"),
    };
    let collector = Collector {
        variant,
        make: u.library(&format!("make-{}", variant.collector)),
        store: generated_access(&store, u.head),
        loops: parts.take_loops(variant),
        body: u.ascribed(parts.body, parts.ty.as_ref()),
    };
    let result = match options[..] {
        [] => collector.growing(u)?,
        [("length", length)] => collector.sized(u, length, None)?,
        [("length", length), ("fill", fill)] => collector.sized(u, length, Some(fill))?,
        _ => return Err(Failure::BadSyntax),
    };
    let ty = match (ty, parts.ty) {
        (None, Some(element)) => Some(form![u.span; "Mutable-Vectorof" element]),
        (ty, None) => ty,
        // Typed Racket takes the union of the two.
        (Some(_), Some(_)) => None,
    };
    Ok(u.ascribed(result, ty.as_ref()))
}

impl Collector {
    /// Racket doubles a buffer. Growing by one element gives the same result, and a store that is
    /// in bounds without an invariant.
    fn growing(self, u: &mut Use) -> Rewritten {
        let (span, kind) = (u.span, self.variant.collector);
        let [so_far, longer] = ["result", "longer"].map(|name| u.temporary(name));
        let length = form![span; {u.library(&format!("{kind}-length"))} so_far];
        let grown = match kind {
            "vector" => form![span; "vector-append" so_far ("vector" 0)],
            _ => form![span; {self.make} ("+" length 1) ("#%opaque" so_far)],
        };
        let update =
            form![span; "let" ([longer grown]) ({self.store} longer length {self.body}) longer];
        let nest = Nest::fold(u, vec![Binder::plain(so_far)], update);
        nest_folds(u, nest, &[form![span; kind]], &self.loops)
    }

    fn sized(mut self, u: &mut Use, length: &Syntax, fill: Option<&Syntax>) -> Rewritten {
        let (span, kind) = (u.span, self.variant.collector);
        let [count, result, position] = ["length", "result", "position"].map(|it| u.temporary(it));
        let fill = match (fill, kind) {
            (Some(fill), _) => fill.clone(),
            (None, "vector") if self.variant.is_typed => form![span; "#%opaque"],
            (None, "flvector") => Syntax::new(Datum::Number(Number::Float(0.0)), span),
            (None, "extflvector") => form![span; "#%opaque"],
            (None, _) => u.integer(0),
        };
        let stored = form![span; {self.store} result position {self.body}];
        let update = form![span; "begin" stored ("+" position 1)];
        let mut nest = Nest::fold(u, vec![Binder::plain(position.clone())], update);
        let has_room = form![span; "<" position count];
        let is_positive = form![span; ">" count 0];
        let made = form![span; {self.make} count fill];
        if self.variant.is_typed && kind == "vector" {
            // Typed Racket walks the sequences even when there is no room, and only skips the body.
            self.skip_when_full(u, &has_room);
            let turns = nest_folds(u, nest, &[u.integer(0)], &self.loops)?;
            return Ok(form![span; "let*" ([count length] [result made]) turns result]);
        }
        nest.proceed = Some(has_room);
        let turns = nest_folds(u, nest, &[u.integer(0)], &self.loops)?;
        Ok(if self.variant.is_typed {
            let filled = form![span; "let" ([result made]) turns result];
            form![span; "let" ([count length]) ("if" is_positive filled (kind))]
        } else {
            let turns = form![span; "if" is_positive turns 0];
            form![span; "let*" ([count length] [result made]) turns result]
        })
    }

    fn skip_when_full(&mut self, u: &Use, has_room: &Syntax) {
        let mut levels: Vec<Level> = self.loops.drain(..).flatten().collect();
        levels.push(Level::Break(form![u.span; "not" has_room]));
        self.loops = separate_loops(levels, self.variant.nesting);
        self.loops.retain(|levels| !levels.is_empty());
    }
}
