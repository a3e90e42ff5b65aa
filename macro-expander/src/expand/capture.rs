//! What an unhygienic macro that cannot be expanded may do to names that it is not handed.

use super::Expander;
use super::resolution::undoubted;
use super::unknown::Access;
use crate::Symbol;
use crate::binding::{Binding, Macro, Precedence};
use crate::library::ExportKind;
use crate::modules::numbering::owner;
use crate::program::UnknownCause;
use crate::scope::ScopeKind;
use crate::syntax::{Datum, Syntax, distinct};
use crate::transformer::{Transformer, Vocabulary};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What the unhygienic macros in one form have to make names from.
struct Forgery {
    vocabulary: Vocabulary,
    operands: Vec<Symbol>,
    /// One identifier of the form for each set of scopes in it.
    contexts: Vec<Syntax>,
}

/// Whether a macro breaks hygiene itself, and the macros through which it may.
pub struct Reach {
    unhygienic: bool,
    /// The macros that its templates name.
    macros: Vec<Arc<Macro>>,
}

/// The words in one transformer's own source, and the compile-time definitions that it names.
pub struct Wording {
    words: Vocabulary,
    helpers: Vec<Arc<Transformer>>,
    /// Held so that no other transformer takes its address.
    _source: Arc<Transformer>,
}

impl Expander<'_> {
    /// With `(format-id #'name "~a-index" #'name)`, a macro reaches a variable that it is not handed.
    pub(super) fn expose_captures(&mut self, form: &Syntax, ids: &[Syntax]) {
        let forgery = self.forgery(form, ids);
        let provides_all = ["all-defined-out", "all-defined"].map(Symbol::from).iter().any(|&it| {
            ids.iter().any(|id| id.symbol() == Some(it))
                || forgery.as_ref().is_some_and(|forgery| forgery.vocabulary.has(it))
        });
        if provides_all {
            self.expose_module_level(Access::Read);
        }
        let Some(forgery) = forgery else { return };
        let imported = self.interface.namespace.views().flat_map(|it| it.source_names());
        let names = self.locals.names().chain(self.interface.namespace.table.names());
        for id in forgery.identifiers(names.chain(imported)) {
            let captured = self.lookup(&id, self.level);
            self.expose(captured, Access::Write);
        }
    }

    /// With `(datum->syntax stx '(define (vector-length v) 9))`, it hides a function.
    pub(super) fn doubt_captures(&mut self, form: &Syntax, cause: UnknownCause) {
        let Some(forgery) = self.forgery(form, &distinct(form.identifiers())) else { return };
        let forms = self.forms;
        let spelled = self.spelled.get_or_insert_with(|| {
            let mut names = FxHashSet::default();
            forms.iter().for_each(|form| add_spellings(form, &mut names));
            names
        });
        for id in forgery.identifiers(spelled.iter().copied()) {
            if let Some(Binding::Variable(_) | Binding::Library(_, ExportKind::Value)) =
                self.lookup(&id, self.level)
            {
                self.doubt(&id, cause, Precedence::Doubted);
            }
        }
    }

    fn forgery(&mut self, form: &Syntax, ids: &[Syntax]) -> Option<Forgery> {
        let mut vocabulary: Option<Vocabulary> = None;
        let mut seen = FxHashSet::default();
        for id in ids {
            if let Some(Binding::Macro(definition)) = undoubted(self.resolve(id))
                && seen.insert(Arc::as_ptr(&definition))
                && let Some(words) = self.vocabulary(&definition)
            {
                vocabulary.get_or_insert_default().extend(&words);
            }
        }
        let vocabulary = vocabulary?;
        let mut operands = FxHashSet::default();
        add_spellings(form, &mut operands);
        let mut contexts: Vec<Syntax> = Vec::new();
        for id in ids.iter().filter(|id| id.resolved_name().is_none()) {
            if contexts.iter().all(|other| other.own_scopes() != id.own_scopes()) {
                contexts.push(id.clone());
            }
        }
        Some(Forgery { vocabulary, operands: operands.into_iter().collect(), contexts })
    }

    /// `None` if the macro is hygienic, and so is every macro that it can expand to.
    fn vocabulary(&mut self, definition: &Arc<Macro>) -> Option<Arc<Vocabulary>> {
        let known = &self.digest(owner(definition.module)).vocabularies;
        known.get_or(definition.index, || self.read_vocabulary(definition))
    }

    fn read_vocabulary(&mut self, definition: &Arc<Macro>) -> Option<Arc<Vocabulary>> {
        let key = (definition.module, definition.index);
        let (mut seen, mut pending) = (FxHashSet::from_iter([key]), vec![definition.clone()]);
        let mut forgers = Vec::new();
        while let Some(definition) = pending.pop() {
            let reach = self.reach(&definition);
            forgers.extend(reach.unhygienic.then(|| definition.transformer.clone()));
            pending.extend(
                reach.macros.iter().filter(|it| seen.insert((it.module, it.index))).cloned(),
            );
        }
        (!forgers.is_empty()).then(|| Arc::new(self.words_of(forgers)))
    }

    fn reach(&mut self, definition: &Arc<Macro>) -> Arc<Reach> {
        // Its body may yet define more of the macros that its templates name.
        let is_settled = definition.frame.is(ScopeKind::Module) && self.state().is_defined;
        if definition.module == self.module && !is_settled {
            return self.read_reach(definition);
        }
        let known = &self.digest(owner(definition.module)).reaches;
        known.get_or(definition.index, || self.read_reach(definition))
    }

    fn read_reach(&mut self, definition: &Macro) -> Arc<Reach> {
        let mut macros = Vec::new();
        for id in distinct(self.template_identifiers(definition.transformer.source())) {
            if let Some(Binding::Macro(named)) = undoubted(self.lookup(&id, 0)) {
                macros.push(named);
            }
        }
        Arc::new(Reach { unhygienic: definition.transformer.unhygienic(self), macros })
    }

    /// The words of these transformers and of every compile-time definition that they reach.
    fn words_of(&mut self, mut pending: Vec<Arc<Transformer>>) -> Vocabulary {
        let (mut all, mut seen) = (Vocabulary::default(), FxHashSet::default());
        while let Some(transformer) = pending.pop() {
            let address = Arc::as_ptr(&transformer).addr();
            if !seen.insert(address) {
                continue;
            }
            let wording = self.digest(transformer.home).wordings.get_or(address, || {
                let mut words = Vocabulary::default();
                let helpers = words.add_source(self, transformer.source());
                Arc::new(Wording { words, helpers, _source: transformer })
            });
            all.extend(&wording.words);
            pending.extend(wording.helpers.iter().cloned());
        }
        all
    }

    /// The module's definitions whose names a macro can make from its own templates.
    pub(super) fn forged_by(&mut self, definition: &Arc<Macro>) -> Vec<Binding> {
        if definition.transformer.forges_identifiers(self) {
            return self.module_level_bindings();
        }
        let source = definition.transformer.source();
        let Some(mut forgery) = self.forgery(source, &distinct(self.template_identifiers(source)))
        else {
            return Vec::new();
        };
        forgery.contexts.truncate(1);
        let ids = forgery.identifiers(self.interface.namespace.table.names());
        ids.iter().filter_map(|id| self.lookup(id, 0)).collect()
    }
}

impl Forgery {
    /// Those of `names` that can be made, in each context.
    fn identifiers(&self, names: impl Iterator<Item = Symbol>) -> Vec<Syntax> {
        let can_spell = self.vocabulary.speller(&self.operands);
        let mut names: Vec<Symbol> = names.filter(|&name| can_spell(name)).collect();
        names.sort_unstable();
        names.dedup();
        let in_contexts = |name| {
            self.contexts
                .iter()
                .map(move |it| Syntax::identifier(name, it.span()).in_context_of(it))
        };
        names.into_iter().flat_map(in_contexts).collect()
    }
}

fn add_spellings(form: &Syntax, found: &mut FxHashSet<Symbol>) {
    match form.datum() {
        Datum::Identifier(name) | Datum::Keyword(name) => _ = found.insert(*name),
        Datum::String(text) if !text.contains(' ') => _ = found.insert(Symbol::from(text)),
        _ => form.unscoped_children().iter().for_each(|child| add_spellings(child, found)),
    }
}
