//! The checker: the judgment of λRTR, run over one top-level form at a time.
//!
//! An expression evaluates to a symbolic object, in an environment of propositions. The object
//! stands for its type and its then- and else-propositions: [`Run::may_be`] gives each on demand.
//! Evaluation asks the solver nothing. It leaves obligations, and constraints on the invariants of
//! loops, for `infer` to settle.

mod access;
mod arithmetic;
mod base_types;
mod block;
mod boundary;
mod call;
mod callbacks;
mod cells;
mod closure;
mod compare;
mod constants;
mod contents;
mod contracts;
mod declared;
mod declared_claims;
mod departures;
mod elements;
mod entries;
mod exits;
mod expr;
mod facts;
mod fillings;
mod formula;
mod instantiation;
mod inversion;
mod keys;
mod lasting_keys;
mod lists;
mod measures;
mod members;
mod membership;
mod object;
mod parts;
mod primitive;
mod projections;
mod recursion;
mod rejection;
mod relevance;
mod requirement;
mod satisfaction;
mod signature;
mod stack;
mod structs;
mod surroundings;
mod tables;
mod typed;
mod unchecked;
mod variables;
mod violation;
mod wanted;
mod wrappers;

pub use declared::Handoff;
pub use departures::{Departure, Way};
pub use facts::Source;
pub use fencepost_theories::Path;
pub use measures::Measure;
pub use object::{Name, Obj, Shape};
pub use parts::Part;
pub use requirement::{Question, Requirement};
pub use surroundings::{Around, Fork, Within};

use crate::Reason;
use crate::declarations::Statement;
use crate::features::Features;
use crate::infer::{Described, Guess, Invariant, Subject};
use crate::primitives::Access;
use crate::survey::{Site, Survey, Unit};
use fencepost_expander::Symbol;
use fencepost_expander::program::{ExprId, ModuleId, VarId};
use fencepost_theories::{Linear, Logic, Prop};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// How many times a unit is evaluated before no variable is hoped to stay an integer.
const HOPEFUL_PASSES: usize = 4;
/// Within this many expressions no other definition is entered, which bounds the stack.
const DEEPEST_NESTING: u32 = 5000;

/// A list that is mostly too short to be worth an allocation.
type Few<T> = smallvec::SmallVec<[T; 4]>;

/// What one run is to find out, and what it may take as given.
#[derive(Clone)]
pub struct Request {
    pub entry: Entry,
    pub question: Question,
    /// The expressions whose uses leave obligations.
    pub targets: FxHashSet<Site>,
    /// The functions through which this entry reaches the targets.
    pub through: FxHashSet<VarId>,
    pub invariants: FxHashMap<Subject, Arc<[Guess]>>,
    /// Whether each value given a declared type leaves an obligation.
    pub audit: bool,
    /// Whether declarations are assumed.
    pub declared: bool,
    /// Whether an access must also be shown to pass the rest of its checks.
    pub unchecked: bool,
    /// Whether triage looks for a test at a function's entry, in place of an annotation.
    pub guarding: bool,
    /// What [`Question::Declaration`] asks of each call, one by one, in place of a declaration.
    pub trials: Option<Arc<Trials>>,
    /// Those that the first pass starts with.
    pub hopes: recursion::Hopes,
}

/// Statements to try, by the function that is called.
pub type Trials = FxHashMap<VarId, Vec<Statement>>;

impl Request {
    pub fn new(entry: Entry, targets: FxHashSet<Site>) -> Self {
        Self {
            entry,
            question: Question::Bounds,
            targets,
            through: FxHashSet::default(),
            invariants: FxHashMap::default(),
            audit: false,
            declared: false,
            unchecked: false,
            guarding: false,
            trials: None,
            hopes: recursion::Hopes::default(),
        }
    }
}

/// Where a run starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    /// A unit, used in any way at all.
    Unit(Unit),
    /// A function, called through the contract under which it is provided.
    Contracted(VarId, ExprId),
    /// A struct's guard, whose results are the fields.
    Guard(fencepost_expander::program::StructId),
}

pub struct Obligation {
    pub site: Site,
    pub path: Path,
    pub demand: Demand,
}

#[derive(Clone)]
pub enum Demand {
    InBounds(Bounds),
    Meets(Requirement),
    /// These values become the fields of a struct, or the value of a variable. With `changed`,
    /// only that field is written.
    Stored {
        values: Vec<Option<Obj>>,
        changed: Option<usize>,
    },
    /// A value is declared to meet this.
    Declared(Prop),
    /// The site is used in a way that cannot be followed.
    Lost(Reason),
    /// The site is not reached this way.
    Unreached,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub access: Access,
    pub container: Obj,
    pub index: Obj,
    /// The value that it writes.
    pub stored: Option<Obj>,
    /// The reasoning that the values rest on, whatever facts the proof uses.
    pub evidence: Reason,
    /// Whether a handler or a test is waiting for it to fail.
    pub attempted: bool,
    pub within: Within,
}

/// One evaluation of one entry, with everything that it made.
pub struct Run<'p> {
    pub survey: &'p Survey<'p>,
    pub features: Features,
    pub request: Request,
    pub logic: Logic,
    pub obligations: Vec<Obligation>,
    /// The site and the number of each, sorted, once evaluation is over.
    by_site: Vec<(Site, usize)>,
    pub invariants: Vec<Invariant>,
    /// The difference of the two sides of each comparison met, from which invariants are guessed.
    pub compared: Vec<Linear>,
    /// A condition on the entry's parameters that is being tried as an annotation.
    pub supposed: Prop,
    pub described: Described,
    pub objects: object::Objects<'p>,
    /// How each container's length is spelled, for annotations.
    pub length_names: FxHashMap<Obj, Symbol>,
    pub departures: departures::Departures,
    pub handoffs: Vec<Handoff>,
    pub surroundings: surroundings::Surroundings,
    /// The expression being evaluated. New facts and objects are marked with it, for explanations,
    /// and so that `wrappers.rs` can tell which call made a container.
    here: Option<Site>,
    pub contents: contents::Contents,
    projections: projections::Projections,
    /// What a struct's or a variable's invariant says of each row of values that it was said of.
    instances: FxHashMap<(Subject, Vec<Option<Obj>>), Prop>,
    members: members::Members<'p>,
    tables: keys::Tables<'p>,
    facts: facts::Facts,
    state: facts::State,
    variables: variables::Variables,
    closures: closure::Closures<'p>,
    calls: stack::Calls,
    cells: Vec<cells::Cell>,
    exits: Vec<exits::Exit>,
    scopes: typed::Scopes<'p>,
    visits: typed::Visits,
    contracts: Vec<contracts::Contract<'p>>,
    /// The targets by position, to tell quickly whether an expression holds one.
    positions: Vec<(ModuleId, u32, ExprId)>,
    /// The same with the names of the functions in `through`.
    landmarks: Vec<(ModuleId, u32)>,
    hopes: recursion::Hopes,
    /// How many expressions have been evaluated.
    pub steps: u32,
    /// How many are being evaluated.
    nesting: u32,
}

impl<'p> Run<'p> {
    pub fn evaluate(survey: &'p Survey<'p>, features: Features, request: &Request) -> Self {
        let (mut hopes, mut passes) = (request.hopes.clone(), 0);
        loop {
            passes += 1;
            hopes.abandoned = passes > HOPEFUL_PASSES;
            let mut run = Self::new(survey, features, request.clone(), hopes);
            run.find_landmarks();
            run.start();
            run.check_escaped_closures();
            run.describe_contents();
            if !std::mem::take(&mut run.hopes.newly_dashed) {
                run.by_site = run.obligations.iter().map(|it| it.site).zip(0..).collect();
                run.by_site.sort_unstable();
                return run;
            }
            hopes = run.hopes;
        }
    }

    fn new(
        survey: &'p Survey<'p>,
        features: Features,
        request: Request,
        hopes: recursion::Hopes,
    ) -> Self {
        let position = |site: &Site| (site.module, survey.extent(*site).start, site.expr);
        let mut positions: Vec<_> = request.targets.iter().map(position).collect();
        positions.sort_unstable();
        Self {
            survey,
            features,
            request,
            logic: Logic::default(),
            obligations: Vec::new(),
            by_site: Vec::new(),
            invariants: Vec::new(),
            compared: Vec::new(),
            supposed: Prop::TRUE,
            objects: object::Objects::default(),
            length_names: FxHashMap::default(),
            departures: departures::Departures::default(),
            handoffs: Vec::new(),
            surroundings: surroundings::Surroundings::default(),
            here: None,
            contents: contents::Contents::default(),
            projections: projections::Projections::default(),
            instances: FxHashMap::default(),
            described: Described::default(),
            members: members::Members::default(),
            tables: keys::Tables::default(),
            facts: facts::Facts::default(),
            state: facts::State::default(),
            variables: variables::Variables::default(),
            closures: closure::Closures::default(),
            calls: stack::Calls::default(),
            cells: Vec::new(),
            exits: Vec::new(),
            scopes: typed::Scopes::default(),
            visits: typed::Visits::default(),
            contracts: Vec::new(),
            positions,
            landmarks: Vec::new(),
            hopes,
            steps: 0,
            nesting: 0,
        }
    }

    fn start(&mut self) {
        match self.request.entry {
            Entry::Unit(unit) => self.start_unit(unit),
            Entry::Contracted(function, contract) => {
                let contract = self.quietly(Site { module: function.module, expr: contract });
                self.state.dead = false;
                let function = self.global(function);
                let guarded = contract.map_or(function, |it| self.guarded(it, function));
                self.escape(guarded);
            }
            Entry::Guard(structure) => self.check_guard(structure),
        }
    }

    fn start_unit(&mut self, unit: Unit) {
        if let Some(function) = self.survey.function_of(unit) {
            let function = self.global(function);
            return self.escape(function);
        }
        let outline = self.survey.unit(unit);
        let at = self.top_level(unit.module, false);
        if outline.vars.is_empty() {
            let value = self.eval(outline.expr, expr::At { last: self.may_stop_early(), ..at });
            return value.into_iter().for_each(|value| self.escape(value));
        }
        let Some(value) = self.defining(&outline.vars, outline.expr, at) else { return };
        for (index, &var) in outline.vars.iter().enumerate() {
            let held = self.value_number(value, index, outline.vars.len());
            self.assume_declared_type(var, held, at.frame);
            let site = Site { module: unit.module, expr: outline.expr };
            if self.asks(Question::Bounds, site, at) && self.survey.program.var(var).assigned {
                self.oblige(site, Demand::Stored { values: vec![Some(held)], changed: None });
            }
        }
        self.escape(value);
    }

    /// The targets inside an expression.
    fn targets_in(&self, site: Site) -> impl Iterator<Item = Site> + use<'_> {
        let (module, extent) = (site.module, self.survey.extent(site));
        let from = |at: u32| self.positions.partition_point(|it| (it.0, it.1) < (module, at));
        let inside = &self.positions[from(extent.start)..from(extent.end)];
        inside.iter().map(move |it| Site { module, expr: it.2 })
    }

    /// The obligations that a site has left, in order, with their numbers.
    pub fn obligations_at(&self, site: Site) -> impl Iterator<Item = (usize, &Obligation)> {
        let from = &self.by_site[self.by_site.partition_point(|it| it.0 < site)..];
        from.iter().take_while(move |it| it.0 == site).map(|it| (it.1, &self.obligations[it.1]))
    }

    fn oblige(&mut self, site: Site, demand: Demand) {
        self.obligations.push(Obligation { site, path: self.state.path, demand });
    }
}
