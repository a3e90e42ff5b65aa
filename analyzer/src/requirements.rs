//! The rows that are not accesses: `precondition` at a call, `result` at a definition, and
//! `hash-ref`.

use crate::check::{Demand, Entry, Question, Request, Run};
use crate::declarations::Function;
use crate::findings::{Finding, check_safely, finding};
use crate::infer::Checker;
use crate::isolation::contained;
use crate::survey::{Mention, Precondition, Promise, Promiser, Site, Survey, Unit, Usage};
use crate::triage::Outcome;
use crate::{Check, Options, Profile, Reason, Verdict};
use fencepost_expander::program::{
    Expr, ExprId, ExprKind, ModuleId, Origin, Provenance, Role, VarId,
};
use fencepost_expander::{Span, Symbol};
use fencepost_theories::Answer;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::cell::LazyCell;
use std::collections::BTreeMap;

const LOOK_UP: &str = "hash-ref";

/// The names, beside those of accesses, of which no use may go unseen.
pub(crate) fn watched(options: &Options) -> Option<Symbol> {
    options.checks.contains(&Check::Keys).then(|| LOOK_UP.into())
}

/// One thing to check, and where its row sits.
#[derive(Clone, Copy)]
struct Target {
    question: Question,
    site: Site,
    span: Span,
    /// The function and its contract, if it is to be called through that.
    export: Option<(VarId, Site)>,
    /// Whether the function is named without being called or handed to a call.
    escapes: bool,
}

/// Where a row sits, and its operation.
type Place = (Span, &'static str);

/// The outcomes at each place, with an expression there.
#[derive(Default)]
pub(crate) struct Settled(BTreeMap<Place, (Site, Vec<Outcome>)>);

impl Settled {
    /// The refinement types that are false, taking all others on trust.
    pub fn refuted_types(checker: &Checker<'_>) -> Self {
        let survey = checker.survey;
        let near = |&module: &ModuleId| survey.is_near_refinements(module);
        let modules = survey.module_ids().filter(near).collect();
        let mut settled = Self::of(checker, modules, |module| by_types(survey, module));
        settled.keep_refuted();
        settled
    }

    fn keep_refuted(&mut self) {
        self.0.retain(|_, it| it.1.iter().any(|outcome| outcome.verdict == Verdict::Refuted));
    }

    /// The typed modules in which they are.
    pub fn modules(&self) -> impl Iterator<Item = ModuleId> {
        self.0.values().map(|place| place.0.module)
    }

    /// Adds the rows that the options ask for.
    pub fn findings(self, checker: &Checker<'_>, options: &Options) -> Vec<Finding> {
        let survey = checker.survey;
        let requested = |&id: &ModuleId| survey.is_requested(id);
        let wanted = |module| {
            let mut wanted = declared_targets(survey, module);
            if options.checks.contains(&Check::Refinements) {
                wanted.extend(by_types(survey, module));
                wanted.extend(by_contracts(survey, module));
            }
            if options.checks.contains(&Check::Keys) {
                wanted.extend(look_ups(survey, module));
            }
            wanted
        };
        let mut all = Self::of(checker, survey.module_ids().filter(requested).collect(), wanted);
        all.0.extend(self.0);
        if options.profile == Profile::Full && !options.checks.contains(&Check::Refinements) {
            let suspects = |module| suspects(checker, by_contracts(survey, module));
            let mut broken =
                Self::of(checker, survey.module_ids().filter(requested).collect(), suspects);
            broken.keep_refuted();
            all.0.extend(broken.0);
        }
        all.add_unseen_uses(survey);
        let row = |((span, operation), (site, outcomes)): (Place, (Site, Vec<Outcome>))| {
            let enclosing = survey.program.file(span).definition_at(span.start);
            let provenance = match survey.expr(site).kind {
                ExprKind::Variable(_, provenance) | ExprKind::Library(_, provenance)
                    if operation != "result" =>
                {
                    provenance
                }
                _ => Provenance { origin: Origin::Written, via: None },
            };
            let function = enclosing.or(survey.unit(survey.unit_of(site)).name);
            finding(span, operation.into(), provenance, function, &outcomes)
        };
        all.0.into_iter().map(row).collect()
    }

    /// A declared function that an unexpanded form can name may be called with anything.
    fn add_unseen_uses(&mut self, survey: &Survey<'_>) {
        let is_unseen = |&var: &VarId| {
            let var = survey.program.var(var);
            // Providing a struct's name marks its constructor as leaked too.
            var.leaked && (var.role == Role::Plain || var.exports.is_empty())
        };
        for var in survey.declared.obliging().filter(is_unseen) {
            // No unit defines a constructor.
            let unit = survey.unit_of_var(var).or_else(|| survey.units_of(var.module).next());
            let Some(unit) = unit else { continue };
            let site = Site { module: var.module, expr: survey.unit(unit).expr };
            let detail = "a macro whose uses are not all expanded can name it".to_owned();
            let outcome = Outcome { detail, ..Outcome::beyond_scope(Reason::UnknownMacro) };
            self.0.insert((survey.program.var(var).span, "precondition"), (site, vec![outcome]));
        }
    }

    fn of(
        checker: &Checker<'_>,
        modules: Vec<ModuleId>,
        targets: impl Fn(ModuleId) -> Vec<Target> + Sync,
    ) -> Self {
        let outcomes: Vec<(Target, Outcome)> =
            modules.into_par_iter().flat_map_iter(|it| settle(checker, targets(it))).collect();
        let mut places: BTreeMap<Place, (Site, Vec<Outcome>)> = BTreeMap::new();
        for (target, outcome) in outcomes {
            let operation = match target.question {
                Question::Precondition | Question::Declaration => "precondition",
                Question::Keys => LOOK_UP,
                _ => "result",
            };
            places
                .entry((target.span, operation))
                .or_insert((target.site, Vec::new()))
                .1
                .push(outcome);
        }
        Self(places)
    }
}

/// Every use of a function, a callback or a constructor that a comment declares, and every
/// function whose result one does.
fn declared_targets(survey: &Survey<'_>, module: ModuleId) -> Vec<Target> {
    let mentions = survey.outline(module).mentions.iter().filter(|_| !survey.declared.is_empty());
    let target = |mention: &Mention| {
        let site = Site { module, expr: mention.expr };
        let (span, escapes) = (survey.expr(site).span, !matches!(mention.usage, Usage::Call(_)));
        Target { question: Question::Declaration, site, span, export: None, escapes }
    };
    let promising = survey.declared.promising().filter(|var| var.module == module);
    let results = promising.filter_map(|var| {
        let (site, span) =
            (Function::named(survey, var).ok()?.lambda, survey.program.var(var).span);
        Some(Target {
            question: Question::DeclaredResult,
            site,
            span,
            export: None,
            escapes: false,
        })
    });
    mentions
        .filter(|mention| survey.declared.obliges(mention.var))
        .map(target)
        .chain(results)
        .collect()
}

fn by_types(survey: &Survey<'_>, module: ModuleId) -> Vec<Target> {
    let promises = survey.promises_by_types(module);
    let mut targets = targets(survey, module, |var| survey.refined_domain(var), promises);
    for expr in &survey.program.module(module).exprs {
        let ExprKind::Apply { operator, .. } = expr.kind else { continue };
        let site = Site { module, expr: operator };
        if survey.gives_refined_function(site) && !survey.extent(site).is_empty() {
            let (question, span) = (Question::Precondition, survey.expr(site).span);
            targets.push(Target { question, site, span, export: None, escapes: false });
        }
    }
    targets
}

/// A function that has a refined type as well is checked by that.
fn by_contracts(survey: &Survey<'_>, module: ModuleId) -> Vec<Target> {
    let precondition = |var| {
        survey.arithmetic_domain(var, module).filter(|_| survey.refined_domain(var).is_none())
    };
    targets(survey, module, precondition, survey.promises_by_contracts(module))
}

fn targets(
    survey: &Survey<'_>,
    module: ModuleId,
    precondition: impl Fn(VarId) -> Option<Precondition>,
    promises: Vec<Promise>,
) -> Vec<Target> {
    let mut targets = Vec::new();
    let operands = LazyCell::new(|| {
        let of_call = |expr: &Expr| match &expr.kind {
            ExprKind::Apply { operands, .. } => operands.iter().map(|it| it.value).collect(),
            _ => Vec::new(),
        };
        survey.program.module(module).exprs.iter().flat_map(of_call).collect::<FxHashSet<_>>()
    });
    for mention in &survey.outline(module).mentions {
        let precondition = precondition(mention.var).filter(|_| mention.usage != Usage::Assignment);
        let site = Site { module, expr: mention.expr };
        targets.extend(precondition.map(|_| Target {
            question: Question::Precondition,
            site,
            span: survey.expr(site).span,
            export: None,
            escapes: mention.usage == Usage::Value && !operands.contains(&mention.expr),
        }));
    }
    for promise in promises {
        let (question, export) = match promise.by {
            Promiser::Type => (Question::ResultType, None),
            Promiser::Contract => (Question::ResultContract, None),
            Promiser::ExportContract(expr) => {
                (Question::ResultContract, promise.name.map(|it| (it, Site { module, expr })))
            }
        };
        let span =
            promise.name.map_or(survey.expr(promise.site).span, |it| survey.program.var(it).span);
        targets.push(Target { question, site: promise.site, span, export, escapes: false });
    }
    targets
}

/// Each `hash-ref` that is not plainly given a default.
fn look_ups(survey: &Survey<'_>, module: ModuleId) -> Vec<Target> {
    let exprs = || (0..).map(ExprId).zip(&survey.program.module(module).exprs);
    // Whether each is without a default, for those that are called or are inside an unknown form.
    let mut bare = BTreeMap::new();
    for (_, expr) in exprs() {
        match &expr.kind {
            ExprKind::Apply { operator, operands } => {
                bare.extend([(*operator, operands.len() == 2)])
            }
            ExprKind::Unknown { names, .. } => bare.extend(names.iter().map(|&name| (name, true))),
            _ => {}
        }
    }
    let target = |(id, expr): (ExprId, &Expr)| {
        let (site, bare) = (Site { module, expr: id }, bare.get(&id).copied());
        let ExprKind::Library(name, provenance) = expr.kind else { return None };
        let shown = provenance.origin <= Origin::Macro && !survey.extent(site).is_empty();
        (name == LOOK_UP && shown && bare != Some(false)).then_some(Target {
            question: Question::Keys,
            site,
            span: expr.span,
            export: None,
            escapes: bare.is_none(),
        })
    };
    exprs().filter_map(target).collect()
}

/// The targets of the runs in which some condition is surely broken. This is much quicker than
/// trying to prove them.
fn suspects(checker: &Checker<'_>, mut targets: Vec<Target>) -> Vec<Target> {
    let is_broken = |request: &Request| {
        let mut run = Run::evaluate(checker.survey, checker.features, request);
        (0..run.obligations.len()).any(|index| {
            let obligation = &run.obligations[index];
            let Demand::Meets(requirement) = &obligation.demand else { return false };
            let (path, kept) = (obligation.path, requirement.condition.kept);
            !requirement.attempted && matches!(run.prove(path, &[], !kept), Answer::Valid(_))
        })
    };
    targets.retain(|target| !target.escapes);
    let mut runs = runs(checker.survey, targets);
    // After a fault of ours, the full check is left to deal with it.
    runs.retain(|run| contained(|| is_broken(&run.1)).unwrap_or(true));
    runs.into_iter().flat_map(|run| run.2).collect()
}

/// Groups the targets that can be checked together.
fn runs(survey: &Survey<'_>, targets: Vec<Target>) -> Vec<(Unit, Request, Vec<Target>)> {
    let mut groups = BTreeMap::<_, Vec<Target>>::new();
    for target in targets {
        // A result is checked apart, since what is claimed of one is assumed by the next.
        let apart = target.question.is_of_result().then_some(target.site);
        let key = (survey.unit_of(target.site), target.question, apart, target.export);
        groups.entry(key).or_default().push(target);
    }
    let runs = groups.into_iter().map(|((unit, question, _, export), targets)| {
        let sites = targets.iter().map(|target| target.site).collect();
        let mut request = Request { question, ..Request::new(Entry::Unit(unit), sites) };
        request.declared = question == Question::DeclaredResult;
        if let Some((function, contract)) = export {
            request.entry = Entry::Contracted(function, contract.expr);
            request.through.insert(function);
        }
        (unit, request, targets)
    });
    runs.collect()
}

fn settle(checker: &Checker<'_>, targets: Vec<Target>) -> Vec<(Target, Outcome)> {
    let (escaping, called): (Vec<_>, _) = targets.into_iter().partition(|target| target.escapes);
    let unseen = |target| (target, Outcome::beyond_scope(Reason::PassedAsValue));
    let mut outcomes: Vec<_> = escaping.into_iter().map(unseen).collect();
    for (unit, request, targets) in runs(checker.survey, called) {
        let sites: Vec<Site> = targets.iter().map(|target| target.site).collect();
        let settled = check_safely(checker, unit, request, &sites);
        outcomes.extend(targets.into_iter().zip(settled.into_iter().map(|it| it.1)));
    }
    outcomes
}
