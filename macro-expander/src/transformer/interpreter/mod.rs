//! A pure interpreter for the Racket that transformers are written in.
//!
//! It fails with [`Failure::Unsupported`] wherever it cannot be exact. Nothing catches a failure,
//! so a clause that cannot be decided never gives way to the next.

mod body;
mod conversion;
mod environment;
mod eval;
mod loops;
mod matching;
mod primitives;
mod procedure;
mod structs;
mod syntax_case;
mod syntax_parse;
mod usage;
mod value;

use super::budget::Fuel;
use super::{Kind, Transformer, Usage};
use crate::context::{Context, Failure};
use crate::scope::Scope;
use crate::syntax::Syntax;
use crate::{Span, Symbol};
use bumpalo::Bump;
use environment::Name;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use typed_arena::Arena;
use value::Value;

type Outcome<T> = Result<T, Failure>;

/// Also stands for the errors of primitives, where the fault may be the interpreter's.
const UNSUPPORTED: Failure = Failure::Unsupported;

const MAX_NESTING: u32 = 400;

pub fn kind(cx: &mut dyn Context, transformer: &Transformer) -> Kind {
    let (heap, mut fuel) = (Heap::default(), Fuel::full());
    let mut machine = Machine::new(cx, &heap, &mut fuel, transformer.source.span());
    machine.global(transformer).map_or(Kind::Unknown, usage::kind)
}

pub fn apply(
    cx: &mut dyn Context,
    transformer: &Transformer,
    usage: Usage,
    form: &Syntax,
    fuel: &mut Fuel,
) -> Outcome<Syntax> {
    let heap = Heap::default();
    let mut machine = Machine::new(cx, &heap, fuel, form.span());
    let value = machine.global(transformer)?;
    machine.transform(value, usage, form).cloned()
}

pub fn rename(
    cx: &mut dyn Context,
    function: &Transformer,
    name: Symbol,
) -> Outcome<Option<Symbol>> {
    let (heap, mut fuel) = (Heap::default(), Fuel::full());
    let mut machine = Machine::new(cx, &heap, &mut fuel, function.source.span());
    let function = machine.global(function)?;
    let renamed = match machine.call(function, &[Value::String(name.as_str())])? {
        Value::Boolean(false) => None,
        renamed => Some(renamed.string()?.into()),
    };
    // Ordinary filters are cheap, but there are thousands of names to a library.
    cx.spend(fuel.burnt() / 16)?;
    Ok(renamed)
}

#[derive(Default)]
struct Heap {
    /// For whatever needs no destructor.
    plain: Bump,
    syntax: Arena<Syntax>,
    transformers: Arena<Arc<Transformer>>,
}

struct Machine<'a> {
    cx: &'a mut dyn Context,
    heap: &'a Heap,
    fuel: &'a mut Fuel,
    /// Of the use, for syntax that has no place of its own.
    span: Span,
    nesting: u32,
    /// Whether a module-level definition is being evaluated, rather than a use.
    defining: bool,
    /// Of the macros that compile-time code has itself used.
    macro_scopes: Vec<Scope>,
    children: FxHashMap<*const Syntax, &'a [Syntax]>,
    names: FxHashMap<*const Syntax, Name<'a>>,
    globals: FxHashMap<*const Transformer, Value<'a>>,
}

impl<'a> Machine<'a> {
    fn new(cx: &'a mut dyn Context, heap: &'a Heap, fuel: &'a mut Fuel, span: Span) -> Self {
        Self {
            cx,
            heap,
            fuel,
            span,
            nesting: 0,
            defining: false,
            macro_scopes: Vec::new(),
            children: FxHashMap::default(),
            names: FxHashMap::default(),
            globals: FxHashMap::default(),
        }
    }

    /// Every recursion on values or through calls passes here, which bounds the native stack.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Failure::Budget);
        }
        self.fuel.burn(1)?;
        self.nesting += 1;
        let outcome = work(self);
        self.nesting -= 1;
        outcome
    }

    fn alloc<T>(&self, object: T) -> &'a T {
        const { assert!(!std::mem::needs_drop::<T>()) };
        self.heap.plain.alloc(object)
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.heap.plain.alloc_slice_copy(items)
    }

    fn keep(&self, syntax: Syntax) -> &'a Syntax {
        self.heap.syntax.alloc(syntax)
    }

    /// The children of any compound, a dotted tail included.
    fn children(&mut self, syntax: &'a Syntax) -> &'a [Syntax] {
        if syntax.unscoped_children().is_empty() {
            return &[];
        }
        let arena = &self.heap.syntax;
        self.children.entry(syntax).or_insert_with(|| arena.alloc_extend(syntax.children()))
    }

    /// The elements of a proper list.
    fn items(&mut self, syntax: &'a Syntax) -> Outcome<&'a [Syntax]> {
        if syntax.is_list() { Ok(self.children(syntax)) } else { Err(UNSUPPORTED) }
    }

    /// The two sides of each clause in `([left right] ...)`.
    fn pairs(&mut self, list: &'a Syntax) -> Outcome<Vec<(&'a Syntax, &'a Syntax)>> {
        let clauses = self.items(list)?;
        let sides = |clause| match self.items(clause)? {
            [left, right] => Ok((left, right)),
            _ => Err(UNSUPPORTED),
        };
        clauses.iter().map(sides).collect()
    }

    fn cons(&self, first: Value<'a>, rest: Value<'a>) -> Value<'a> {
        Value::Pair(self.alloc((first, rest)))
    }

    fn chain(&mut self, elements: &[Value<'a>], end: Value<'a>) -> Outcome<Value<'a>> {
        self.fuel.burn(elements.len())?;
        Ok(elements.iter().rev().fold(end, |rest, &first| self.cons(first, rest)))
    }

    fn list(&mut self, elements: &[Value<'a>]) -> Outcome<Value<'a>> {
        self.chain(elements, Value::Null)
    }

    fn elements(&mut self, list: Value<'a>) -> Outcome<Vec<Value<'a>>> {
        let (elements, Value::Null) = list.unchain() else { return Err(UNSUPPORTED) };
        self.fuel.burn(elements.len())?;
        Ok(elements)
    }

    fn string(&mut self, text: &str) -> Outcome<Value<'a>> {
        self.fuel.burn(text.len())?;
        Ok(Value::String(self.heap.plain.alloc_str(text)))
    }

    /// A vector that compile-time code makes is mutable.
    fn vector(&self, elements: &[Value<'a>]) -> Outcome<Value<'a>> {
        self.only_during_use()?;
        Ok(Value::Vector(self.slice(elements)))
    }

    fn values(&self, results: &[Value<'a>]) -> Value<'a> {
        match results {
            [only] => *only,
            _ => Value::Values(self.slice(results)),
        }
    }

    fn results(&self, values: Value<'a>) -> &'a [Value<'a>] {
        match values {
            Value::Values(results) => results,
            only => self.slice(&[only]),
        }
    }
}
