//! A clause's patterns, compiled to a straight run of tests and bindings.

use super::pattern::{Element, Pattern};
use crate::context::Failure;
use crate::derived::use_site::Use;
use crate::program::{Origin, Provenance};
use crate::quasi::form;
use crate::syntax::Syntax;

/// Each step nests what follows it, and each variable is compared with the earlier ones.
const MAX_STEPS: usize = 400;

#[derive(Default)]
pub struct Plan {
    steps: Vec<Step>,
    variables: Vec<Variable>,
    /// How many of `variables` an enclosing plan bound.
    inherited: usize,
    /// Tests on repeated variables, which come last.
    equalities: Vec<Syntax>,
}

enum Step {
    /// All must pass.
    Tests(Vec<Syntax>),
    /// `let-values` clauses.
    Bind(Vec<Syntax>),
    /// The first alternative that matches gives the names their values.
    Either { names: Vec<Syntax>, alternatives: Vec<(Plan, Vec<Syntax>)> },
}

#[derive(Clone)]
struct Variable {
    id: Syntax,
    /// The temporary that holds its value.
    value: Syntax,
    place: Place,
}

/// Racket shows a variable to the expressions of later patterns only if it is nested.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Direct,
    InAlternative,
    InRepetition,
}

type Planned = Result<(), Failure>;

impl Plan {
    pub fn new(u: &mut Use, patterns: &[Pattern], subjects: &[Syntax]) -> Result<Self, Failure> {
        let mut plan = Self::default();
        patterns
            .iter()
            .zip(subjects)
            .try_for_each(|(pattern, subject)| plan.add(u, pattern, subject))?;
        Ok(plan)
    }

    /// The pattern variables, and the temporaries that hold their values.
    pub fn bindings(&self) -> (Vec<Syntax>, Vec<Syntax>) {
        self.own_variables().iter().map(|it| (it.id.clone(), it.value.clone())).unzip()
    }

    /// `success` if the patterns match, and otherwise `failure`, which is copied.
    pub fn emit(&self, u: &mut Use, success: Syntax, failure: &Syntax) -> Syntax {
        let mut code = u.branch(&self.equalities, success, failure);
        for step in self.steps.iter().rev() {
            code = match step {
                Step::Tests(tests) => u.branch(tests, code, failure),
                Step::Bind(clauses) => u.bind(clauses, &[code]),
                Step::Either { names, alternatives } => {
                    let matched = u.temporary("matched");
                    let mut tries = failure.clone();
                    for (plan, values) in alternatives.iter().rev() {
                        let other = u.temporary("other");
                        let first =
                            plan.emit(u, form![u.span; matched values], &form![u.span; other]);
                        tries = form![u.span; "let" ([other ("lambda" () tries)]) first];
                    }
                    form![u.span; "let" ([matched ("lambda" (names) code)]) tries]
                }
            };
        }
        code
    }

    fn as_test(&self, u: &mut Use) -> Syntax {
        match (&self.steps[..], &self.equalities[..]) {
            ([Step::Tests(tests)], []) => u.all(tests),
            _ => self.emit(u, u.boolean(true), &u.boolean(false)),
        }
    }

    fn own_variables(&self) -> &[Variable] {
        &self.variables[self.inherited..]
    }

    fn nested(&self, u: &mut Use, pattern: &Pattern, subject: &Syntax) -> Result<Self, Failure> {
        u.cx.spend(self.variables.len() as u32)?;
        let variables = self.variables.clone();
        let mut plan = Self { inherited: variables.len(), variables, ..Self::default() };
        plan.add(u, pattern, subject)?;
        Ok(plan)
    }

    fn test(&mut self, test: Syntax) {
        match self.steps.last_mut() {
            Some(Step::Tests(tests)) => tests.push(test),
            _ => self.steps.push(Step::Tests(vec![test])),
        }
    }

    fn named(&mut self, u: &mut Use, value: &Syntax) -> Syntax {
        let name = u.temporary("part");
        self.steps.push(Step::Bind(vec![form![u.span; (name) value]]));
        name
    }

    fn add(&mut self, u: &mut Use, pattern: &Pattern, subject: &Syntax) -> Planned {
        if self.steps.len().max(self.variables.len()) > MAX_STEPS {
            return Err(Failure::Budget);
        }
        match pattern {
            Pattern::Any => {}
            Pattern::Variable(id) => self.variable(u, id, subject, Place::Direct)?,
            Pattern::Datum(datum) => self.test(u.equals_datum(subject, datum)),
            Pattern::Test(call) => self.test(self.call(u, call, subject)?),
            Pattern::Apply(call, patterns) => {
                let results = u.temporaries("part", patterns.len());
                let clause = form![u.span; (results) {self.call(u, call, subject)?}];
                self.steps.push(Step::Bind(vec![clause]));
                patterns
                    .iter()
                    .zip(&results)
                    .try_for_each(|(it, result)| self.add(u, it, result))?;
            }
            Pattern::And(patterns) => {
                patterns.iter().try_for_each(|it| self.add(u, it, subject))?
            }
            Pattern::Or(patterns) => self.alternatives(u, patterns, subject)?,
            Pattern::Not(pattern) => {
                let matches = self.nested(u, pattern, subject)?.as_test(u);
                self.test(form![u.span; "not" matches]);
            }
            Pattern::List(elements, tail) => self.list(u, elements, tail, subject)?,
            Pattern::Vector(elements) => self.vector(u, elements, subject)?,
            Pattern::Search(patterns) => self.search(u, patterns.iter(), subject)?,
        }
        Ok(())
    }

    fn call(&self, u: &Use, call: &[Syntax], subject: &Syntax) -> Result<Syntax, Failure> {
        let mut nested = self.variables.iter().filter(|variable| variable.place != Place::Direct);
        if nested.any(|variable| call.iter().any(|it| refers_to(it, &variable.id))) {
            return Err(Failure::Unsupported);
        }
        Ok(form![u.span; call subject])
    }

    fn variable(&mut self, u: &Use, id: &Syntax, value: &Syntax, place: Place) -> Planned {
        match self.variables.iter().find(|earlier| earlier.id.binds_same(id)) {
            None => self.variables.push(Variable { id: id.clone(), value: value.clone(), place }),
            Some(earlier) if [earlier.place, place].contains(&Place::InRepetition) => {
                return Err(Failure::Unsupported);
            }
            Some(earlier) => {
                self.equalities.push(form![u.span; ("match-equality-test") value {earlier.value}]);
            }
        }
        Ok(())
    }

    fn alternatives(&mut self, u: &mut Use, patterns: &[Pattern], subject: &Syntax) -> Planned {
        let plans = patterns.iter().map(|pattern| self.nested(u, pattern, subject));
        let plans = plans.collect::<Result<Vec<_>, _>>()?;
        if plans.iter().all(|plan| plan.own_variables().is_empty()) {
            let tests: Vec<Syntax> = plans.iter().map(|plan| plan.as_test(u)).collect();
            self.test(u.any(&tests));
            return Ok(());
        }
        let variables = plans[0].own_variables().to_vec();
        let mut alternatives = Vec::new();
        for plan in plans {
            let own = plan.own_variables();
            let value = |wanted: &Variable| {
                Some(own.iter().find(|it| it.id.binds_same(&wanted.id))?.value.clone())
            };
            let values = variables.iter().map(value).collect::<Option<Vec<_>>>();
            let values = values.filter(|it| it.len() == own.len()).ok_or(Failure::BadSyntax)?;
            alternatives.push((plan, values));
        }
        let names = u.temporaries("part", variables.len());
        for (variable, name) in variables.iter().zip(&names) {
            self.variable(u, &variable.id, name, Place::InAlternative)?;
        }
        self.steps.push(Step::Either { names, alternatives });
        Ok(())
    }

    fn list(
        &mut self,
        u: &mut Use,
        elements: &[Element],
        tail: &Pattern,
        subject: &Syntax,
    ) -> Planned {
        let span = u.span;
        let mut rest = subject.clone();
        for (at, element) in elements.iter().enumerate() {
            if element.repeats.is_some() {
                return self.repeated_list(u, &elements[at..], tail, &rest);
            }
            self.test(form![span; "pair?" rest]);
            let [first, others] = ["first", "rest"].map(|name| u.temporary(name));
            let clauses =
                vec![form![span; (first) ("car" rest)], form![span; (others) ("cdr" rest)]];
            self.steps.push(Step::Bind(clauses));
            self.add(u, &element.pattern, &first)?;
            rest = others;
        }
        self.add(u, tail, &rest)
    }

    /// The first of `elements` repeats.
    fn repeated_list(
        &mut self,
        u: &mut Use,
        elements: &[Element],
        tail: &Pattern,
        subject: &Syntax,
    ) -> Planned {
        let span = u.span;
        let is_proper = matches!(tail, Pattern::Test(call) if call[0].resolved_name().is_some_and(|it| it == "null?"));
        let least: i64 = elements.iter().map(|element| element.repeats.unwrap_or(1)).sum();
        if is_proper {
            self.test(form![span; "list?" subject]);
            if least > 0 {
                self.test(form![span; ">=" ("length" subject) least]);
            }
        }
        match elements {
            [Element { pattern: whole @ (Pattern::Any | Pattern::Variable(_)), .. }]
                if is_proper =>
            {
                self.add(u, whole, subject)
            }
            _ => {
                let tail = (!is_proper).then_some(tail);
                self.search(u, elements.iter().map(|it| &it.pattern).chain(tail), subject)
            }
        }
    }

    fn vector(&mut self, u: &mut Use, elements: &[Element], subject: &Syntax) -> Planned {
        let span = u.span;
        let length = form![span; "vector-length" subject];
        let least: i64 = elements.iter().map(|element| element.repeats.unwrap_or(1)).sum();
        let is_repeated = |element: &Element| element.repeats.is_some();
        let start = elements.iter().position(is_repeated).unwrap_or(elements.len());
        let end = elements.iter().rposition(is_repeated).map_or(start, |last| last + 1);
        self.test(form![span; "vector?" subject]);
        self.test(form![span; {if start == end { "=" } else { ">=" }} length least]);
        for (at, element) in elements.iter().enumerate() {
            if at == start {
                self.repeated_middle(u, &elements[start..end], at, elements.len() - end, subject)?;
            }
            let index = match at {
                _ if at < start => u.integer(at as i64),
                _ if at >= end => form![span; "-" length {(elements.len() - at) as i64}],
                _ => continue,
            };
            let provenance = Provenance { origin: Origin::Pattern, via: None };
            let access =
                Syntax::library("unsafe-vector-ref", element.span).with_provenance(provenance);
            let value = self.named(u, &form![element.span; access subject index]);
            self.add(u, &element.pattern, &value)?;
        }
        Ok(())
    }

    /// The elements of a vector from the first that repeats to the last that does.
    fn repeated_middle(
        &mut self,
        u: &mut Use,
        middle: &[Element],
        before: usize,
        after: usize,
        vector: &Syntax,
    ) -> Planned {
        match middle {
            [Element { pattern: Pattern::Any, .. }] => Ok(()),
            [Element { pattern: whole @ Pattern::Variable(_), .. }] => {
                let rest = form![u.span; "list-tail" ("vector->list" vector) {before as i64}];
                let list = self.named(u, &form![u.span; "drop-right" rest {after as i64}]);
                self.add(u, whole, &list)
            }
            _ => self.search(u, middle.iter().map(|element| &element.pattern), vector),
        }
    }

    /// Hands each pattern to unknown code as a closure, whose result holds what the pattern bound.
    /// Whether the whole matches is unknown, and so are the variables.
    fn search<'p>(
        &mut self,
        u: &mut Use,
        patterns: impl Iterator<Item = &'p Pattern>,
        subject: &Syntax,
    ) -> Planned {
        let span = u.span;
        let (mut matchers, mut values) = (Vec::new(), Vec::new());
        for pattern in patterns {
            let part = u.temporary("part");
            let plan = self.nested(u, pattern, &part)?;
            let (ids, parts) = plan.bindings();
            for id in &ids {
                let value = u.temporary("parts");
                self.variable(u, id, &value, Place::InRepetition)?;
                values.push(form![span; (value) ("#%opaque" subject)]);
            }
            if !plan.equalities.is_empty() || !plan.steps.is_empty() {
                let matcher = plan.emit(u, form![span; "#%opaque" parts], &u.boolean(false));
                matchers.push(form![span; "lambda" (part) matcher]);
            }
        }
        let runs = if matchers.is_empty() { "#%opaque" } else { "#%unknown" };
        self.test(form![span; runs subject matchers]);
        self.steps.push(Step::Bind(values));
        Ok(())
    }
}

fn refers_to(expression: &Syntax, id: &Syntax) -> bool {
    expression.binds_same(id) || expression.children().any(|child| refers_to(&child, id))
}
