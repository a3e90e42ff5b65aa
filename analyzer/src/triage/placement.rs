//! Where an annotation belongs: on the function whose parameters it names, or on the function
//! that was handed that one as a callback.

use super::{Context, Proviso};
use crate::check::{Handoff, Measure, Name, Obj, Run};
use crate::declarations::{Function, variable};
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{ExprKind, Program, Role, StructId, VarId};
use fencepost_theories::Linear;

/// An annotation on one function.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Placement {
    pub lambda: Site,
    pub name: Option<VarId>,
    pub wording: Wording,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wording {
    /// Conditions on its parameters, each as Racket.
    Requires { conditions: Vec<String> },
    /// Its type, which refines the argument of a callback.
    Type(String),
    /// Conditions on the fields of a struct, in place of any on the function.
    Invariant(StructId, Vec<String>),
    /// What a test at its entry is to ask.
    Guard(Vec<Proviso>),
}

impl Placement {
    /// Those that its callers must meet.
    pub fn conditions(&self) -> &[String] {
        match &self.wording {
            Wording::Requires { conditions } => conditions,
            _ => &[],
        }
    }

    /// As Racket. Unless it is on the function around the access, a comment says where it belongs.
    pub fn in_words(&self, program: &Program, is_own: bool) -> Vec<String> {
        let span = program.module(self.lambda.module).expr(self.lambda.expr).span;
        let unnamed =
            || format!("the lambda at line {}", program.file(span).position(span.start).line);
        let function = || self.name.map_or_else(unnamed, |it| program.var(it).name.to_string());
        let (mut words, owner) = match &self.wording {
            Wording::Requires { conditions } => (conditions.clone(), (!is_own).then(function)),
            Wording::Type(ty) => (vec![ty.clone()], Some(function())),
            Wording::Invariant(id, conditions) => {
                (conditions.clone(), Some(format!("struct {}", program.structure(*id).name)))
            }
            Wording::Guard(_) => return Vec::new(),
        };
        if let (Some(last), Some(owner)) = (words.last_mut(), owner) {
            *last = format!("{last} #|on {owner}|#");
        }
        words
    }
}

impl Run<'_> {
    pub(super) fn parameter_behind(&self, obj: Obj) -> Option<VarId> {
        match self.objects[obj].name? {
            Name::Parameter(var) => Some(var),
            Name::Part(whole, _) => self.parameter_behind(whole),
            Name::Global(_) => None,
        }
    }

    pub(super) fn lambda_of(&self, parameter: VarId) -> Option<Site> {
        Some(Site { module: parameter.module, expr: self.survey.binder(parameter).lambda? })
    }

    /// Puts conditions on the innermost function whose parameters they name.
    pub(super) fn place(
        &self,
        conditions: Vec<String>,
        named: &[(Obj, Measure)],
        contexts: &[Context],
    ) -> Option<Placement> {
        let parameters = named.iter().filter_map(|it| self.parameter_behind(it.0));
        let lambdas = parameters.filter_map(|var| self.lambda_of(var));
        let lambda = lambdas.max_by_key(|&lambda| self.survey.extent(lambda).start)?;
        self.placed_on(lambda, named, contexts, Wording::Requires { conditions })
    }

    pub(super) fn placed_on(
        &self,
        lambda: Site,
        named: &[(Obj, Measure)],
        contexts: &[Context],
        wording: Wording,
    ) -> Option<Placement> {
        // Each name must mean its parameter both on the function and at the access.
        let access = self.obligations[contexts.first()?.obligation].site;
        let scope = if self.survey.encloses(lambda, access) { access } else { lambda };
        let is_visible = |var: VarId| {
            let spelling = self.survey.program.var(var).name;
            let scope = if self.request.guarding { lambda } else { scope };
            variable(self.survey, scope, spelling) == Some(var)
        };
        let name = self.survey.control(lambda.module).names.get(&lambda.expr).copied();
        let name = name.filter(|&name| self.survey.program.var(name).role == Role::Plain);
        let mut parameters = named.iter().filter_map(|it| self.parameter_behind(it.0));
        parameters.all(is_visible).then_some(Placement { lambda, name, wording })
    }

    /// A relation between a callback's parameter and another argument of the function that takes
    /// the callback, under which the access is proved. It is stated once, as that function's type.
    pub(super) fn callback_annotation(&mut self, contexts: &[Context]) -> Option<Placement> {
        let bounds = contexts.first().filter(|_| !self.handoffs.is_empty())?.bounds;
        let terms = [self.length(bounds.container), self.number(bounds.index)];
        let vars = self.vars_behind(&terms).into_iter();
        let owners: Vec<_> = vars.filter_map(|it| self.objects.owners.get(&it).copied()).collect();
        owners.into_iter().find_map(|(obj, measure)| {
            let Name::Parameter(parameter) = self.objects[obj].name? else { return None };
            let lambda = self.lambda_of(parameter)?;
            let handoff = self.handoffs.iter().find(|it| it.lambda == lambda)?.clone();
            (0..handoff.arguments.len())
                .filter(|&other| other != handoff.position)
                .find_map(|other| self.relate(&handoff, (parameter, obj, measure), other, contexts))
        })
    }

    fn relate(
        &mut self,
        handoff: &Handoff,
        (parameter, given, measure): (VarId, Obj, Measure),
        other: usize,
        contexts: &[Context],
    ) -> Option<Placement> {
        let (survey, bound) = (self.survey, handoff.arguments[other]);
        let function = Function::named(survey, handoff.callee).ok()?;
        let ExprKind::Lambda(clauses) = &survey.expr(handoff.lambda).kind else { return None };
        let parameters = &function.clause.parameters;
        let positional =
            parameters.iter().chain(&clauses[0].parameters).all(|it| it.keyword.is_none());
        if !positional || parameters.len() != handoff.arguments.len() || measure == Measure::Count {
            return None;
        }
        let spelling = |var: VarId| survey.program.var(var).name.as_str();
        let (name, mut own) = (spelling(parameters[other].var), spelling(parameter).to_owned());
        if name == own {
            own.push('*');
        }
        let (size, size_text) = if self.kinds(bound).within(Kinds::CONTAINER) {
            (self.length(bound), format!("({} {name})", self.length_function(bound)))
        } else if self.is_integer(bound)
            || self.names_parameter(bound) && measure == Measure::Number
        {
            (self.number(bound), name.to_owned())
        } else {
            return None;
        };
        let value = self.measure(given, measure);
        let room = size.checked_sub(&value)?;
        let (conditions, integers, refinement): ([Linear; 2], _, _) = match measure {
            Measure::Number => {
                let text = format!("(Refine [{own} : Natural] (< {own} {size_text}))");
                ([value, room.checked_offset(-1)?], vec![given], text)
            }
            _ => {
                let length = self.length_function(given);
                let text = format!("(Refine [{own} : Any] (= ({length} {own}) {size_text}))");
                ([room.checked_scale(-1)?, room], Vec::new(), text)
            }
        };
        let facts = self.facts_for(&conditions, &integers);
        if !self.suffices(&facts, contexts, true) {
            return None;
        }
        let own_type = |var| if var == parameter { refinement.as_str() } else { "Any" };
        let domain: Vec<&str> = clauses[0].parameters.iter().map(|it| own_type(it.var)).collect();
        let argument = |(position, var)| match position == handoff.position {
            true => format!("[{} : ({name}) (-> {} Any)]", spelling(var), domain.join(" ")),
            false => format!("[{} : Any]", spelling(var)),
        };
        let arguments: Vec<String> =
            parameters.iter().map(|it| it.var).enumerate().map(argument).collect();
        let wording = Wording::Type(format!("(-> ({}) Any)", arguments.join(" ")));
        Some(Placement { lambda: function.lambda, name: Some(handoff.callee), wording })
    }
}
