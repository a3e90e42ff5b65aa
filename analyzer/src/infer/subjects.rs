//! Invariants of structs and of assigned module-level variables: what every construction, guard
//! and assignment in the program keeps. Each is inferred once, when an access first needs it.

use super::callers::Open;
use super::contexts::Contexts;
use super::guess::strongest;
use super::settle::Claim;
use super::subject_guesses::Samples;
use super::{Checker, Guess};
use crate::check::{Entry, Request, Run};
use crate::survey::Site;
use fencepost_expander::program::{ExprKind, Parent, Role, StructId, VarId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A subject that more definitions than this write to has no invariant.
const MOST_WRITERS: usize = 100;
/// Nor has one whose writers take more solver steps than this to check.
const MOST_EFFORT: u64 = 3_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Struct(StructId),
    Variable(VarId),
}

type Pending = Arc<OnceLock<Arc<[Guess]>>>;

#[derive(Default)]
pub struct Inferred(Mutex<FxHashMap<Subject, Pending>>);

/// The values that an invariant may speak of, and all the code that writes them.
#[derive(Default)]
pub(super) struct Writers {
    /// By position in the layout, each with whether it can be assigned.
    pub fields: Vec<(usize, bool)>,
    sites: Vec<Site>,
    guard: Option<(StructId, Site)>,
}

impl Checker<'_> {
    pub(super) fn invariant_of(&self, subject: Subject) -> Arc<[Guess]> {
        let mut inferred = self.subjects.0.lock().unwrap_or_else(PoisonError::into_inner);
        let pending = Arc::clone(inferred.entry(subject).or_default());
        drop(inferred);
        Arc::clone(pending.get_or_init(|| strongest(&self.infer(subject).unwrap_or_default())))
    }

    fn infer(&self, subject: Subject) -> Option<Vec<Guess>> {
        let writers = match subject {
            Subject::Struct(id) => self.writers_of_struct(id)?,
            Subject::Variable(var) => self.writers_of_variable(var)?,
        };
        let mut requests = self.requests(&writers)?;
        let mut samples = Samples::default();
        for request in &mut requests {
            let mut run = Run::evaluate(self.survey, self.features, request);
            samples.take_from(&mut run);
            request.hopes.learn_from(&run);
        }
        let mut guesses = samples.guesses(&writers.fields);
        // Each writer is checked under the guesses, until all in turn have kept them all.
        let (mut passed, mut next, mut effort) = (0, 0, 0);
        while passed < requests.len() && !guesses.is_empty() {
            let count = requests.len();
            let request = &mut requests[next % count];
            request.invariants.insert(subject, strongest(&guesses));
            let failing = self.unkept(request, &guesses, &mut effort);
            if effort > MOST_EFFORT {
                return None;
            }
            (passed, next) =
                if failing.is_empty() { (passed + 1, next + 1) } else { (0, next + 1) };
            guesses = guesses
                .into_iter()
                .enumerate()
                .filter(|it| !failing.contains(&it.0))
                .map(|it| it.1)
                .collect();
        }
        Some(guesses)
    }

    fn requests(&self, writers: &Writers) -> Option<Vec<Request>> {
        let by_guard = writers.guard.map(|(id, site)| (Entry::Guard(id), site));
        let by_unit =
            writers.sites.iter().map(|&site| (Entry::Unit(self.survey.unit_of(site)), site));
        let mut requests: Vec<Request> = Vec::new();
        for (entry, site) in by_guard.into_iter().chain(by_unit) {
            match requests.iter_mut().find(|request| request.entry == entry) {
                Some(request) => drop(request.targets.insert(site)),
                None => requests.push(Request::new(entry, FxHashSet::from_iter([site]))),
            }
        }
        (1..=MOST_WRITERS).contains(&requests.len()).then_some(requests)
    }

    fn unkept(&self, request: &Request, guesses: &[Guess], effort: &mut u64) -> BTreeSet<usize> {
        let claim = Claim::Keeps(guesses);
        let (run, standings) = self.settle(request.clone(), claim);
        *effort += run.effort();
        let failing = |site: &Site| {
            standings.get(site).map_or_else(|| claim.goals(), |it| it.failing.clone())
        };
        let mut open: Open = request.targets.iter().map(|site| (*site, failing(site))).collect();
        open.retain(|_, goals| !goals.is_empty());
        if let (Entry::Unit(unit), false) = (request.entry, open.is_empty()) {
            self.prove_in_callers(unit, &mut open, &mut Contexts::new(self, &run, claim));
        }
        open.into_values().flatten().collect()
    }

    /// Only its own module can assign a variable, so providing it does no harm.
    fn writers_of_variable(&self, var: VarId) -> Option<Writers> {
        let definition = self.survey.binder(var).definition.filter(|it| it.count == 1)?;
        let assigns = |site: &Site| matches!(self.survey.expr(*site).kind, ExprKind::Set { .. });
        let mut sites = vec![Site { module: var.module, expr: definition.value }];
        sites.extend(self.survey.uses(var).iter().copied().filter(assigns));
        (!self.survey.program.var(var).clobbered).then(|| Writers {
            fields: vec![(0, true)],
            sites,
            guard: None,
        })
    }

    /// Where the variables in a role are used, if that is everywhere they can be.
    fn uses_in_role(&self, id: StructId, role: Role) -> Option<Vec<Site>> {
        let mut sites = Vec::new();
        for var in self.survey.vars_in_role(id, role) {
            let exported = !self.survey.program.var(var).exports.is_empty();
            if !self.sees_all_uses(var)
                || exported && !self.whole_program
                || !self.survey.is_constant(var)
            {
                return None;
            }
            sites.extend(self.survey.uses(var));
        }
        Some(sites)
    }

    /// Whether nothing can reach into the struct's instances but through its variables. With the
    /// struct type, which `struct-info` gives away if it is transparent, anything can.
    fn is_sealed(&self, id: StructId) -> bool {
        let structure = self.survey.program.structure(id);
        !structure.open
            && !structure.prefab
            && !structure.transparent
            && self.uses_in_role(id, Role::Descriptor(id)).is_some_and(|uses| uses.is_empty())
    }

    /// The calls of the constructors of a struct and of its descendants.
    fn constructions(&self, id: StructId) -> Option<Vec<Site>> {
        let mut sites =
            self.uses_in_role(id, Role::Constructor(id)).filter(|_| self.is_sealed(id))?;
        for &child in self.survey.children(id) {
            let unguarded = self.survey.program.structure(child).guard.is_none();
            sites.extend(self.constructions(child).filter(|_| unguarded)?);
        }
        Some(sites)
    }

    fn writers_of_struct(&self, id: StructId) -> Option<Writers> {
        let (program, structure) = (self.survey.program, self.survey.program.structure(id));
        if self.survey.lineage(id).any(|it| program.structure(it).parent == Parent::Unknown) {
            return None;
        }
        let mut writers = Writers::default();
        match structure.guard {
            Some(_) if structure.local => return None,
            Some(expr) => writers.guard = Some((id, Site { module: id.module, expr })),
            None => writers.sites = self.constructions(id)?,
        }
        for (index, field) in (0..).zip(&structure.fields).filter(|(_, field)| !field.auto) {
            if field.mutable {
                let mutations = self.uses_in_role(id, Role::Mutator(id, index));
                let Some(mutations) = mutations.filter(|_| self.is_sealed(id)) else { continue };
                writers.sites.extend(mutations);
            }
            writers.fields.push((self.survey.first_field(id) + index as usize, field.mutable));
        }
        Some(writers)
    }
}
