//! Checks every access of the program, and merges the outcomes into one finding for each place.

use crate::check::{Entry, Question, Request};
use crate::declarations::Declared;
use crate::features::Features;
use crate::infer::{self, Checker, Claim, Contexts};
use crate::isolation::contained;
use crate::primitives::access_named;
use crate::requirements::Settled;
use crate::survey::{Site, Survey, Unit};
use crate::triage::{NearMiss, Outcome, Placement, all_of};
use crate::types::Kinds;
use crate::{Check, Diagnostic, Options, Profile, Reason, Severity, Verdict};
use fencepost_expander::program::{ExprKind, ModuleId, Origin, Program, Provenance, Typing, VarId};
use fencepost_expander::{Span, Symbol};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Clone)]
pub(crate) struct Finding {
    pub span: Span,
    /// The accesses of the expanded program that come from this place.
    pub sites: Vec<Site>,
    pub operation: Symbol,
    pub origin: Origin,
    pub function: Option<Symbol>,
    pub verdict: Verdict,
    pub reason: Reason,
    pub annotation: Option<String>,
    pub via: Option<Span>,
    pub detail: String,
    pub placements: Vec<Placement>,
    pub near_miss: Option<NearMiss>,
    pub expansions: u32,
    pub expansions_proved: u32,
}

/// Hands the findings and the warnings to `consume`, with the checker that gave them.
pub(crate) fn find_then<T>(
    program: &Program,
    options: &Options,
    progress: &(dyn Fn() + Sync),
    consume: impl FnOnce(&Checker<'_>, Vec<Finding>, Vec<Diagnostic>) -> T,
) -> T {
    let features = Features::of(options.profile);
    let mut survey = Survey::of(program);
    let violated = Settled::refuted_types(&Checker::new(&survey, features, options.whole_program));
    let mut refuted = infer::modules_with_false_refinements(&survey, features);
    refuted.extend(violated.modules());
    survey.distrust_refinements(&refuted);
    if options.profile == Profile::Full {
        survey.declared = Declared::of(&survey, &options.declarations);
    }
    let checker = Checker::new(&survey, features, options.whole_program);
    let aliases = value_aliases(&survey);
    let bounds = options.checks.contains(&Check::Bounds);
    let check_module = |module| {
        let units = targets(&survey, module, options, &aliases).into_par_iter();
        let check = |(unit, sites): (Unit, Vec<Site>)| {
            let request = Request::new(Entry::Unit(unit), sites.iter().copied().collect());
            check_safely(&checker, unit, request, &sites)
        };
        let outcomes: Vec<_> = units.filter(|_| bounds).flat_map_iter(check).collect();
        progress();
        outcomes
    };
    let mut outcomes: Vec<(Site, Outcome)> =
        survey.modules_in_order().into_par_iter().flat_map_iter(check_module).collect();
    checker.try_annotations(&mut outcomes);
    if bounds && options.profile == Profile::Full {
        outcomes.extend(of_alias_definitions(&checker, &aliases, &outcomes));
    }
    let mut findings = merge(&survey, outcomes);
    for stray in program.strays.iter().filter(|it| {
        (bounds || access_named(it.name).is_none()) && options.profile == Profile::Full
    }) {
        findings.entry(stray.span).or_insert_with(|| {
            let provenance = Provenance { origin: Origin::Written, via: None };
            finding(
                stray.span,
                stray.name,
                provenance,
                program.file(stray.span).definition_at(stray.span.start),
                &[Outcome::beyond_scope(Reason::UnknownMacro)],
            )
        });
    }
    let all = findings.into_values().chain(violated.findings(&checker, options));
    let requested = all.filter(|finding| program.file(finding.span).requested);
    consume(&checker, requested.collect(), warnings(&survey))
}

fn warnings(survey: &Survey<'_>) -> Vec<Diagnostic> {
    let modules = survey.module_ids().filter(|&id| survey.is_requested(id));
    let malformed = modules.flat_map(|module| survey.malformed_refinements(module));
    let warning = |&(span, expected): &(Span, &str)| {
        let file = Some(survey.program.file(span)).filter(|file| file.requested)?;
        Some(Diagnostic {
            path: file.path.clone(),
            position: Some(file.position(span.start)),
            severity: Severity::Warning,
            message: format!("this refinement is taken to say nothing; expected {expected}"),
        })
    };
    malformed.filter_map(warning).chain(survey.declared.warnings.iter().cloned()).collect()
}

/// Each `(define ref vector-ref)`, by its right-hand side. Its rows sit at the uses of `ref`.
fn value_aliases(survey: &Survey<'_>) -> FxHashMap<Site, VarId> {
    let vars = survey.module_ids().flat_map(|module| survey.variables(module));
    vars.filter_map(|var| Some((survey.alias_definition(var)?, var))).collect()
}

fn provenance(survey: &Survey<'_>, site: Site) -> Provenance {
    match survey.expr(site).kind {
        ExprKind::Library(_, provenance) => provenance,
        ExprKind::Variable(_, provenance) => {
            let primitive =
                survey.access_at(site).map(|(_, primitive)| survey.expr(primitive).span);
            Provenance { via: provenance.via.or(primitive), ..provenance }
        }
        _ => Provenance { origin: Origin::Written, via: None },
    }
}

/// The accesses of a module that get rows, by unit.
fn targets(
    survey: &Survey<'_>,
    module: ModuleId,
    options: &Options,
    aliases: &FxHashMap<Site, VarId>,
) -> Vec<(Unit, Vec<Site>)> {
    let (outline, info) = (survey.outline(module), survey.program.module(module));
    let mentions =
        outline.mentions.iter().filter(|_| !aliases.is_empty()).map(|mention| mention.expr);
    let mut units: BTreeMap<Unit, Vec<Site>> = BTreeMap::new();
    for site in outline.accesses.iter().copied().chain(mentions).map(|expr| Site { module, expr }) {
        if !survey.program.file(survey.expr(site).span).requested {
            continue;
        }
        let Some((name, _)) = survey.access_at(site).filter(|_| !aliases.contains_key(&site))
        else {
            continue;
        };
        let unit = survey.unit_of(site);
        // The paper counted plain vectors, in typed modules, after expansion.
        let counted = options.profile == Profile::Full
            || info.typing == Typing::Typed
                && (unit.index as usize) < info.body.len()
                && access_named(name).is_some_and(|access| access.container == Kinds::VECTOR);
        let shown = options.generated || provenance(survey, site).origin <= Origin::Macro;
        if counted && shown {
            units.entry(unit).or_default().push(site);
        }
    }
    units.into_iter().collect()
}

/// A fault of ours costs the rows of one definition, and they say so.
pub(crate) fn check_safely(
    checker: &Checker<'_>,
    unit: Unit,
    request: Request,
    sites: &[Site],
) -> Vec<(Site, Outcome)> {
    let failed =
        || sites.iter().map(|&site| (site, Outcome::beyond_scope(Reason::InternalError))).collect();
    contained(|| check_unit(checker, unit, request, sites)).unwrap_or_else(failed)
}

fn check_unit(
    checker: &Checker<'_>,
    unit: Unit,
    request: Request,
    sites: &[Site],
) -> Vec<(Site, Outcome)> {
    // A type or a contract speaks of every call that it allows, not only of those that are made.
    let of_result = request.question.is_of_result();
    let (mut run, standings) = checker.settle(request, Claim::InBounds);
    let failing =
        standings.iter().filter(|(_, standing)| !of_result && !standing.failing.is_empty());
    let mut open = failing.map(|(&site, standing)| (site, standing.failing.clone())).collect();
    let mut contexts = Contexts::new(checker, &run, Claim::InBounds);
    let by_callers = checker.prove_in_callers(unit, &mut open, &mut contexts);
    let with_declarations =
        check_with_declarations(checker, unit, &run.request, open.into_keys().collect());
    let outcome = |site: Site| match (standings.get(&site), by_callers.get(&site)) {
        (Some(standing), _) if standing.failing.is_empty() => Outcome::proved(standing.evidence),
        (Some(_), Some(&evidence)) => Outcome::proved(evidence),
        (Some(_), None) => {
            with_declarations.get(&site).cloned().unwrap_or_else(|| run.triage(site))
        }
        (None, _) => Outcome::beyond_scope(Reason::PassedAsValue),
    };
    let mut outcomes: Vec<_> =
        sites.iter().copied().zip(sites.iter().copied().map(outcome)).collect();
    if run.request.question == Question::Bounds && with_declarations.is_empty() {
        checker.consult_callers(unit, &mut contexts, &mut outcomes);
    }
    outcomes
}

/// Declarations are assumed only for what is not proved without them, so a proof has the reason
/// `declared` exactly when it needs one, even if only through a loop's invariant.
fn check_with_declarations(
    checker: &Checker<'_>,
    unit: Unit,
    plain: &Request,
    open: Vec<Site>,
) -> BTreeMap<Site, Outcome> {
    if plain.declared || open.is_empty() || checker.survey.declared.is_empty() {
        return BTreeMap::new();
    }
    let request =
        Request { targets: open.iter().copied().collect(), declared: true, ..plain.clone() };
    let credit = |(site, outcome): (Site, Outcome)| match outcome.verdict {
        Verdict::Proved => (site, Outcome::proved(Reason::Declared)),
        _ => (site, outcome),
    };
    check_unit(checker, unit, request, &open).into_iter().map(credit).collect()
}

/// The place that spells the primitive in an alias's definition fares as its worst use does.
fn of_alias_definitions(
    checker: &Checker<'_>,
    aliases: &FxHashMap<Site, VarId>,
    outcomes: &[(Site, Outcome)],
) -> Vec<(Site, Outcome)> {
    let survey = checker.survey;
    let primitive = |site: Site| survey.access_at(site).map(|(_, primitive)| primitive);
    let unseen = Outcome::beyond_scope(Reason::PassedAsValue);
    let mut worst: BTreeMap<Site, Outcome> = BTreeMap::new();
    let uses = outcomes
        .iter()
        .filter_map(|(site, outcome)| Some((primitive(*site).filter(|it| it != site)?, outcome)));
    let is_open = |var: VarId| {
        !checker.sees_all_uses(var)
            || !checker.whole_program && !survey.program.var(var).exports.is_empty()
    };
    let open = aliases
        .iter()
        .filter(|(_, var)| is_open(**var))
        .filter_map(|(site, _)| Some((primitive(*site)?, &unseen)));
    for (site, outcome) in uses.chain(open) {
        // A use's annotation, or its bug, belongs to the row at that use.
        let outcome = if outcome.verdict == Verdict::Proved { outcome } else { &unseen };
        let known = worst.entry(site).or_insert_with(|| outcome.clone());
        *known = known.clone().max(outcome.clone());
    }
    for site in aliases.keys().filter_map(|&site| primitive(site)) {
        worst.entry(site).or_insert_with(|| unseen.clone());
    }
    worst.into_iter().collect()
}

fn merge(survey: &Survey<'_>, outcomes: Vec<(Site, Outcome)>) -> BTreeMap<Span, Finding> {
    let mut places: BTreeMap<Span, (Site, Vec<Outcome>)> = BTreeMap::new();
    let mut sites: BTreeMap<Span, Vec<Site>> = BTreeMap::new();
    for (site, outcome) in outcomes {
        sites.entry(survey.expr(site).span).or_default().push(site);
        let (worst, outcomes) = places.entry(survey.expr(site).span).or_insert((site, Vec::new()));
        if outcomes.iter().all(|other| other.verdict < outcome.verdict) {
            *worst = site;
        }
        outcomes.push(outcome);
    }
    let merged = |(span, (site, outcomes)): (Span, (Site, Vec<Outcome>))| {
        let function = survey
            .program
            .file(span)
            .definition_at(span.start)
            .or(survey.unit(survey.unit_of(site)).name);
        let operation = survey.access_at(site)?.0;
        let finding = finding(span, operation, provenance(survey, site), function, &outcomes);
        Some((span, Finding { sites: sites.remove(&span)?, ..finding }))
    };
    places.into_iter().filter_map(merged).collect()
}

/// The worst of a place's outcomes. An annotation for it has to serve every one of them.
pub(crate) fn finding(
    span: Span,
    operation: Symbol,
    provenance: Provenance,
    function: Option<Symbol>,
    outcomes: &[Outcome],
) -> Finding {
    let worst = outcomes.iter().max().cloned().unwrap_or(Outcome::beyond_scope(Reason::Unrelated));
    let mut conditions: Vec<String> = Vec::new();
    for condition in outcomes.iter().flat_map(|outcome| &outcome.conditions) {
        if !conditions.contains(condition) {
            conditions.push(condition.clone());
        }
    }
    let annotated = outcomes.iter().filter(|_| worst.verdict == Verdict::NeedsAnnotation);
    let placements = annotated.flat_map(|outcome| &outcome.placements);
    Finding {
        span,
        sites: Vec::new(),
        operation,
        origin: provenance.origin,
        function,
        verdict: worst.verdict,
        reason: worst.reason,
        annotation: (worst.verdict == Verdict::NeedsAnnotation).then(|| all_of(&conditions)),
        via: provenance.via,
        detail: worst.detail,
        placements: placements.cloned().collect(),
        near_miss: worst.near_miss,
        expansions: outcomes.len() as u32,
        expansions_proved: outcomes
            .iter()
            .filter(|outcome| outcome.verdict == Verdict::Proved)
            .count() as u32,
    }
}
