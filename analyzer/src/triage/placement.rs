//! Where an annotation belongs: on the function whose parameters it names, or on the function
//! that was handed that one as a callback.

use super::Context;
use crate::check::{Handoff, Measure, Name, Obj, Run};
use crate::declarations::{Function, variable};
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{ExprKind, Program, Role, Typing, VarId};
use fencepost_theories::{Linear, Prop};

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
    Requires {
        conditions: Vec<String>,
        /// Whether testing them on entry would type-check, and would reject few calls, if
        /// any, that the access lets through.
        testable: bool,
    },
    /// Its type, which refines the argument of a callback.
    Type(String),
}

impl Placement {
    pub fn conditions(&self) -> &[String] {
        match &self.wording {
            Wording::Requires { conditions, .. } => conditions,
            Wording::Type(_) => &[],
        }
    }

    /// As Racket. Unless it is on the function around the access, a comment says where it belongs.
    pub fn in_words(&self, program: &Program, is_own: bool) -> Vec<String> {
        let mut words = match &self.wording {
            Wording::Requires { conditions, .. } => conditions.clone(),
            Wording::Type(ty) => vec![ty.clone()],
        };
        if let (Some(last), false) = (words.last_mut(), is_own) {
            let span = program.module(self.lambda.module).expr(self.lambda.expr).span;
            let unnamed =
                || format!("the lambda at line {}", program.file(span).position(span.start).line);
            let function = self.name.map_or_else(unnamed, |it| program.var(it).name.to_string());
            *last = format!("{last} #|on {function}|#");
        }
        words
    }
}

impl Run<'_> {
    fn parameter_behind(&self, obj: Obj) -> Option<VarId> {
        match self.objects[obj].name? {
            Name::Parameter(var) => Some(var),
            Name::Part(whole, _) => self.parameter_behind(whole),
            Name::Global(_) => None,
        }
    }

    fn lambda_of(&self, parameter: VarId) -> Option<Site> {
        Some(Site { module: parameter.module, expr: self.survey.binder(parameter).lambda? })
    }

    /// Puts conditions on the innermost function whose parameters they name.
    pub(super) fn place(
        &mut self,
        conditions: Vec<String>,
        named: &[(Obj, Measure)],
        contexts: &[Context],
    ) -> Option<Placement> {
        let parameters = named.iter().filter_map(|it| self.parameter_behind(it.0));
        let lambdas = parameters.filter_map(|var| self.lambda_of(var));
        let lambda = lambdas.max_by_key(|&lambda| self.survey.extent(lambda).start)?;
        // Each name must mean its parameter both on the function and at the access.
        let access = self.obligations[contexts.first()?.obligation].site;
        let scope = if self.survey.encloses(lambda, access) { access } else { lambda };
        let is_visible =
            |var| variable(self.survey, scope, self.survey.program.var(var).name) == Some(var);
        if !named.iter().filter_map(|it| self.parameter_behind(it.0)).all(is_visible) {
            return None;
        }
        let name = self.survey.control(lambda.module).names.get(&lambda.expr).copied();
        let name = name.filter(|&name| self.survey.program.var(name).role == Role::Plain);
        let typed = self.survey.program.module(lambda.module).typing == Typing::Typed;
        let testable = (!typed || named.iter().all(|&(obj, it)| self.is_typed_for(obj, it)))
            && contexts
                .iter()
                .all(|&context| self.is_tight(context) && self.only_related_tests(lambda, context));
        Some(Placement { lambda, name, wording: Wording::Requires { conditions, testable } })
    }

    fn is_typed_for(&self, obj: Obj, measure: Measure) -> bool {
        let kinds = self.kinds(obj);
        let whole_is_typed = match self.objects[obj].name {
            Some(Name::Part(whole, _)) => self.kinds(whole).within(Kinds::INSTANCE),
            _ => true,
        };
        whole_is_typed
            && match measure {
                Measure::Number => kinds.within(Kinds::REAL) || kinds == Kinds::CHAR,
                Measure::Length => kinds.is_single(),
                Measure::Count => kinds.within(Kinds::LIST),
            }
    }

    /// Whether the conditions ask no more than the access does on some turn. They may ask far more
    /// once an unknown value has been replaced by a mere bound on it.
    fn is_tight(&mut self, context: Context) -> bool {
        let [_, upper] = self.limits(&context.bounds);
        let only_sign_missing = self.follows(context, upper);
        let terms = [self.number(context.bounds.index), self.length(context.bounds.container)];
        let loops = self
            .departures
            .circuits
            .iter()
            .filter(|it| it.obligations.contains(&context.obligation));
        let loops: Vec<usize> = loops.map(|circuit| circuit.invariant).collect();
        self.vars_behind(&terms).into_iter().all(|var| match self.objects.owners.get(&var) {
            _ if self.can_name(var) || self.objects.ideals.contains_key(&var) => true,
            Some(&(owner, _)) => {
                self.objects[owner].invariant.is_some_and(|it| loops.contains(&it))
            }
            None => only_sign_missing || self.logic.is_product(var),
        })
    }

    /// Whether each test that lets the function return without the access bears on its bounds.
    fn only_related_tests(&mut self, lambda: Site, context: Context) -> bool {
        let exit = self.returns.iter().find(|it| it.0 == lambda).map(|it| it.1);
        let terms = [self.number(context.bounds.index), self.length(context.bounds.container)];
        let near = self.vars_behind(&terms);
        let tests = self.tests_beside(context.path, exit.unwrap_or_default());
        tests.into_iter().all(|test: Prop| {
            let tested = self.logic.connected(&[], test);
            near.iter().any(|&var| tested.has_var(var))
        })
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
        if !self.suffices(&conditions, &integers, contexts) {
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
