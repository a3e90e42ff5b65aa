//! Calls by a `case->` type. Every case whose domain holds the arguments holds of the result, so
//! the arguments bound the result, and what a test later shows of the result bounds the arguments.

use super::membership::Ask;
use super::signature::Function;
use super::{Obj, Run, Shape};
use crate::Reason;
use crate::types::{Kinds, Signature, Type};
use fencepost_theories::Prop;

/// Of a type with more cases than this that fit a call, only the first are used.
const MOST_CASES: usize = 24;

impl<'p> Run<'p> {
    /// Relates the arguments to a result that nothing has seen yet.
    pub(super) fn apply_overloads(&mut self, function: Function<'p>, values: &[Obj], result: Obj) {
        let Some(overloads) = function.arrows.overloads() else {
            return self.assume_cases(function, values, result);
        };
        let given = Type::list(values.iter().map(|&value| Type::of_kinds(self.kinds(value))));
        self.narrow_newborn(result, overloads.apply(&given).kinds());
        let empty = self.singleton(Kinds::NULL);
        let list = (values.iter())
            .rfold(empty, |rest, &value| self.shaped(Kinds::PAIR, Shape::Pair(value, rest)));
        for (range, others) in &overloads.inversions {
            let cases = [(result, range), (list, others)]
                .map(|(value, ty)| self.membership(value, function.scope.with(ty), Ask::Has));
            let fact = self.logic.or(&cases);
            self.learn(Reason::Type, fact);
        }
    }

    /// A case that names values or types is no set on its own. It is stated as an implication,
    /// which the solver can run in either direction.
    pub(super) fn assume_cases(&mut self, function: Function<'p>, values: &[Obj], result: Obj) {
        for case in function.accepting(values.len()).take(MOST_CASES) {
            let (holds, facts) = self.aside(|run| run.case_holds(function, case, values, result));
            let fact = self.logic.and(&[holds, facts]);
            self.learn(Reason::Type, fact);
        }
    }

    fn case_holds(
        &mut self,
        function: Function<'p>,
        case: &'p Signature,
        values: &[Obj],
        result: Obj,
    ) -> Prop {
        let named: Vec<Option<Obj>> = values.iter().copied().map(Some).collect();
        let scope = self.name_arguments(function.scope, case, &named).sealed();
        let mut cases = Vec::new();
        for (position, &value) in values.iter().enumerate() {
            let ty = case.type_at(position).unwrap_or(Type::unknown());
            cases.push(self.membership(value, scope.with(ty), Ask::Lacks));
        }
        cases.extend(case.precondition.as_ref().map(|it| self.formula(&it.0, scope, false)));
        if cases.contains(&Prop::TRUE) || !case.keywords.is_empty() {
            return Prop::TRUE;
        }
        let promised = [
            self.membership(result, scope.with(&case.result), Ask::Has),
            self.latent_of(result, case, scope),
        ];
        cases.push(self.logic.and(&promised));
        self.logic.or(&cases)
    }
}
