//! An annotation that relates the fields of one instance is stated once, on its struct.

use super::annotation::strongest;
use super::rewrite::Search;
use super::{Context, Placement, Wording};
use crate::check::{Measure, Name, Obj, Part, Run};
use fencepost_expander::program::StructId;
use fencepost_theories::Linear;

impl Run<'_> {
    /// An invariant of the struct that holds the container, then what is left for the function.
    pub(super) fn struct_annotation(
        &mut self,
        own: &Placement,
        contexts: &[Context],
    ) -> Option<Vec<Placement>> {
        let container = self.underlying(contexts.first()?.bounds.container);
        let (Some(Name::Part(instance, Part::Field(id, _))), Wording::Requires { .. }) =
            (self.objects[container].name, &own.wording)
        else {
            return None;
        };
        let (mut of_fields, mut rest) = (Vec::new(), Vec::new());
        for &context in contexts {
            for term in self.missing_terms(context)? {
                let found = self.rewrite(&term, &mut Search::new(context, Some(instance)));
                match found.filter(|found| found.iter().all(|it| self.is_invariant(it, id))) {
                    Some(found) => of_fields.extend(found),
                    None => rest.extend(self.rewrite(&term, &mut Search::new(context, None))?),
                }
            }
        }
        let (of_fields, rest) = (strongest(of_fields), strongest(rest));
        let all = (!of_fields.is_empty()).then(|| [&of_fields[..], &rest].concat())?;
        let mut named = self.measured_in(&all);
        self.tell_characters(&named, contexts)?;
        let integers =
            self.integers_needed(&all, contexts, |run, it| Some(run.facts_for(&all, it)))?;
        named.extend(integers.iter().map(|&obj| (obj, Measure::Number)));
        let is_field = |obj: &Obj| matches!(self.objects[*obj].name, Some(Name::Part(whole, Part::Field(of, _))) if (whole, of) == (instance, id));
        let (whole_fields, other_integers): (Vec<Obj>, Vec<Obj>) =
            integers.into_iter().partition(is_field);

        let mut conditions = self.spell_conditions(&of_fields, &whole_fields)?;
        for &(obj, _) in &named {
            if let (true, Some(Name::Part(_, Part::Field(_, index)))) =
                (is_field(&obj), self.objects[obj].name)
            {
                let field = self.survey.program.structure(id).fields[index as usize].name;
                let read = self.spell(obj)?;
                conditions.iter_mut().for_each(|it| *it = it.replace(&read, field.as_str()));
            }
        }
        let wording = Wording::Invariant(id, conditions);
        let mut placements = vec![Placement { lambda: own.lambda, name: None, wording }];
        let left = self.spell_conditions(&rest, &other_integers)?;
        if !left.is_empty() {
            placements.insert(0, self.place(left, &named, contexts)?);
        }
        Some(placements)
    }

    /// Whether a condition on fields looks like one that every instance meets. That a position is
    /// short of the end, or that a container is not empty, is more often true of only some.
    fn is_invariant(&self, condition: &Linear, id: StructId) -> bool {
        let fields = self.measured_in(std::slice::from_ref(condition));
        let is_own = |it: &(Obj, Measure)| matches!(self.objects[it.0].name, Some(Name::Part(_, Part::Field(of, _))) if of == id);
        let least = -condition.constant_part();
        fields.iter().all(is_own)
            && match fields[..] {
                [(_, Measure::Number)] => least == 0 && condition.terms().iter().all(|it| it.1 > 0),
                [_] => least > 1,
                _ => least <= 0,
            }
    }
}
