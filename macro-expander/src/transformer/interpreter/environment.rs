//! The local variables of compile-time code, and what its other names mean.

use super::value::Value;
use super::{Machine, Outcome, UNSUPPORTED};
use crate::context::{Meaning, Phase};
use crate::syntax::Syntax;
use crate::transformer::pattern::captures;
use crate::transformer::{Transformer, plain_name};
use std::cell::Cell;
use std::sync::Arc;

/// The bindings in scope, innermost first.
#[derive(Clone, Copy, Default)]
pub struct Env<'a>(Option<&'a Binding<'a>>);

pub struct Binding<'a> {
    pub id: &'a Syntax,
    pub role: Role,
    /// `None` until its definition has run.
    pub value: Cell<Option<Value<'a>>>,
    outer: Env<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Variable,
    /// A variable that all uses of a macro share, so that assigning it would be state.
    Shared,
    /// A pattern variable or attribute, with its ellipsis depth.
    Pattern(usize),
    /// `this-syntax`.
    Subject,
}

#[derive(Clone, Copy)]
pub enum Name<'a> {
    Local(&'a Binding<'a>),
    Library(&'static str),
    Global(&'a Transformer),
    Macro(&'a Transformer),
    Unknown,
}

impl<'a> Env<'a> {
    pub fn bindings(self) -> impl Iterator<Item = &'a Binding<'a>> {
        std::iter::successors(self.0, |binding| binding.outer.0)
    }

    /// The bindings added since `outer`.
    pub fn since(self, outer: Self) -> impl Iterator<Item = &'a Binding<'a>> {
        self.bindings().take_while(move |&it| outer.0.is_none_or(|end| !std::ptr::eq(it, end)))
    }
}

impl<'a> Machine<'a> {
    pub fn declare(&self, env: Env<'a>, id: &'a Syntax, role: Role) -> Env<'a> {
        let role = if role == Role::Variable && self.defining { Role::Shared } else { role };
        Env(Some(self.alloc(Binding { id, role, value: Cell::new(None), outer: env })))
    }

    pub fn bind_as(&self, env: Env<'a>, id: &'a Syntax, role: Role, value: Value<'a>) -> Env<'a> {
        let env = self.declare(env, id, role);
        env.bindings().take(1).for_each(|binding| binding.value.set(Some(value)));
        env
    }

    pub fn bind(&self, env: Env<'a>, id: &'a Syntax, value: Value<'a>) -> Outcome<Env<'a>> {
        if !id.is_identifier() || matches!(value, Value::Values(_)) {
            return Err(UNSUPPORTED);
        }
        Ok(self.bind_as(env, id, Role::Variable, value))
    }

    /// Binds each of `ids` to one of the results in `values`.
    pub fn bind_values(
        &self,
        env: Env<'a>,
        ids: &'a [Syntax],
        values: Value<'a>,
    ) -> Outcome<Env<'a>> {
        let values = self.results(values);
        if ids.len() != values.len() {
            return Err(UNSUPPORTED);
        }
        ids.iter().zip(values).try_fold(env, |env, (id, &value)| self.bind(env, id, value))
    }

    /// Binding forms add no scopes here, as Racket prunes theirs from templates. So what a macro of
    /// compile-time code introduces must be kept from the binders of its user by other means.
    pub fn local(&self, env: Env<'a>, id: &Syntax) -> Option<&'a Binding<'a>> {
        let same_origin = |binder: &Syntax| {
            let mut introduced = self.macro_scopes.iter().filter(|&&it| id.scopes().contains(it));
            introduced.all(|&scope| binder.scopes().contains(scope))
        };
        env.bindings()
            .find(|it| captures(it.id, id) && it.role != Role::Subject && same_origin(it.id))
    }

    pub fn name(&mut self, env: Env<'a>, id: &'a Syntax) -> Name<'a> {
        if !id.is_identifier() {
            return Name::Unknown;
        }
        if let Some(name) = id.resolved_name() {
            return Name::Library(name.as_str());
        }
        if let Some(binding) = self.local(env, id) {
            return Name::Local(binding);
        }
        if let Some(&name) = self.names.get(&std::ptr::from_ref(id)) {
            return name;
        }
        let name = match self.cx.meaning(id, Phase::Compile) {
            Meaning::LibraryValue(name) | Meaning::LibrarySyntax(name) => {
                Name::Library(plain_name(name))
            }
            Meaning::CompileTimeValue(global) => Name::Global(self.retain(global)),
            Meaning::Macro(transformer) => Name::Macro(self.retain(transformer)),
            _ => Name::Unknown,
        };
        self.names.insert(id, name);
        name
    }

    /// The library binding of `id`, or the empty string.
    pub fn library(&mut self, env: Env<'a>, id: &'a Syntax) -> &'static str {
        match self.name(env, id) {
            Name::Library(name) => name,
            _ => "",
        }
    }

    pub fn retain(&self, transformer: Arc<Transformer>) -> &'a Transformer {
        self.heap.transformers.alloc(transformer)
    }

    /// The value of a module-level definition, which is computed afresh for each use of a macro.
    pub fn global(&mut self, global: &'a Transformer) -> Outcome<Value<'a>> {
        if let Some(&value) = self.globals.get(&std::ptr::from_ref(global)) {
            return Ok(value);
        }
        let values = self.definition(&global.source)?;
        let values = self.results(values);
        let value = values.get(global.index).filter(|_| values.len() == global.count);
        let value = *value.ok_or(UNSUPPORTED)?;
        self.globals.insert(global, value);
        Ok(value)
    }

    /// Evaluates code that Racket runs once, however many uses follow.
    pub fn definition(&mut self, source: &'a Syntax) -> Outcome<Value<'a>> {
        let outer = std::mem::replace(&mut self.defining, true);
        let value = self.eval(source, Env::default());
        self.defining = outer;
        value
    }

    /// Guards whatever is mutable, unique or particular to one use. Evaluating a definition afresh
    /// would lose what `(define-for-syntax seen (make-hash))` gathers from earlier uses.
    pub fn only_during_use(&self) -> Outcome<()> {
        if self.defining { Err(UNSUPPORTED) } else { Ok(()) }
    }

    /// Rejects code that outlives a use and may assign what it closes over. Otherwise the second
    /// clause of `(let ([n 0]) (syntax-parser [(_ up) (set! n 1) ...] [(_) #`#,n]))` would give 0.
    pub fn check_stateless(&mut self, code: &'a [Syntax], env: Env<'a>) -> Outcome<()> {
        if !self.defining || env.0.is_none() {
            return Ok(());
        }
        let mut pending: Vec<&'a Syntax> = code.iter().collect();
        while let Some(form) = pending.pop() {
            self.fuel.burn(1)?;
            let parts = self.children(form);
            let Some((head, operands)) = parts.split_first() else { continue };
            let assigned = match self.name(env, head) {
                Name::Library("syntax" | "quote" | "quote-syntax") => continue,
                Name::Library("set!") => operands.get(..1).unwrap_or_default(),
                Name::Library("set!-values") => {
                    operands.first().map_or(operands, |it| self.children(it))
                }
                Name::Macro(_) => operands,
                _ => &[],
            };
            if assigned.iter().any(|id| self.local(env, id).is_some()) {
                return Err(UNSUPPORTED);
            }
            pending.extend(parts);
        }
        Ok(())
    }
}
