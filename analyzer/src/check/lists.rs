//! The library's functions that test, search or rearrange the members of a list.

use super::members::Claim;
use super::{Obj, Run, Shape};
use crate::Reason;
use crate::primitives::{Filling, Primitive, Traversal};
use crate::types::Kinds;
use fencepost_expander::program::{Literal, ModuleId};
use fencepost_theories::Prop;

/// Of a list that is written with more members than this, they are not told apart.
pub(super) const LONGEST_LIST: usize = 24;

impl<'p> Run<'p> {
    /// Notes where the elements of a primitive's result come from.
    pub(super) fn note_filling(&mut self, result: Obj, filling: Filling, arguments: &[Obj]) {
        let sources = match filling {
            Filling::Sublist => &arguments[..1],
            Filling::Joined => arguments,
            Filling::Generated if self.kinds(result).within(Kinds::LIST) => {
                return self.note_generated_list(result, arguments[0], arguments[1]);
            }
            _ => return self.note_made(result, filling, arguments),
        };
        self.objects[result].shape = Shape::Drawn(sources.into());
    }

    /// `build-list` is `map` over a range.
    fn note_generated_list(&mut self, list: Obj, count: Obj, function: Obj) {
        let (name, at) = ("range".into(), self.top_level(ModuleId(0), true));
        let range = Primitive::named(name).filter(|_| self.features.all_primitives);
        if let Some(indices) =
            range.and_then(|it| self.call_primitive(it, name, None, &[count], at))
        {
            self.objects[list].shape = Shape::Mapped(indices, function);
        }
    }

    /// An element of a value whose members, if it is a list, come from the sources. The tail of an
    /// improper list may be a vector.
    pub(super) fn drawn_member(&mut self, list: Obj, sources: &[Obj], depth: u32) -> Obj {
        let mut options = Vec::new();
        for &source in sources {
            options.push(self.aside(|run| run.member_of_pair(source, depth)));
        }
        options
            .push((self.fresh(Kinds::ANY, Reason::StoredValue), self.may_be(list, !Kinds::LIST)));
        self.any_of(options)
    }

    pub(super) fn traverse(&mut self, how: Traversal, values: &[Obj]) -> Option<Obj> {
        Some(match (how, values) {
            (Traversal::All, &[test, list]) => self.quantified(test, list, !Kinds::FALSE),
            (Traversal::Any, &[test, list]) => self.quantified(test, list, Kinds::FALSE),
            (Traversal::Reject, &[test, list]) => self.selection(test, list, Kinds::FALSE),
            (Traversal::Prefix, &[list, test]) => self.selection(test, list, !Kinds::FALSE),
            (Traversal::Partition, &[test, list]) => {
                let halves = [!Kinds::FALSE, Kinds::FALSE].map(|it| self.selection(test, list, it));
                self.values(&halves)
            }
            (Traversal::Find, &[test, list]) => {
                let accepted = self.selection(test, list, !Kinds::FALSE);
                self.member_or_false(accepted)
            }
            (Traversal::Associate, &[_, list]) => self.member_or_false(list),
            (Traversal::Fold, &[function, first, list]) => {
                self.extremum(function, &[first], list)?
            }
            _ => return None,
        })
    }

    /// A verdict that is of these kinds only if the test's verdict on every member was.
    fn quantified(&mut self, test: Obj, list: Obj, outcome: Kinds) -> Obj {
        let verdict = self.fresh(Kinds::ANY, Reason::UnknownFunction);
        let of_all = self.for_all(list, Claim::Tested(test, outcome));
        let fact = self.if_all(&[verdict], outcome, of_all);
        self.assume(fact);
        verdict
    }

    /// A list of some of the members on which the test's verdict was of these kinds.
    fn selection(&mut self, test: Obj, list: Obj, outcome: Kinds) -> Obj {
        let selected = self.shaped(Kinds::LIST, Shape::Drawn([list].into()));
        self.claim(selected, Prop::TRUE, Claim::Tested(test, outcome));
        selected
    }

    fn member_or_false(&mut self, list: Obj) -> Obj {
        if !self.knows_members_of(list) {
            return self.unknown_result();
        }
        let options = vec![
            self.aside(|run| run.element(list, None)),
            (self.singleton(Kinds::FALSE), Prop::TRUE),
        ];
        self.any_of(options)
    }

    pub(super) fn knows_members_of(&self, list: Obj) -> bool {
        let object = &self.objects[self.underlying(list)];
        !matches!(object.shape, Shape::Plain | Shape::Tail(_))
            || !object.types.is_empty()
            || object.invariant.is_some()
            || self.has_claims(list)
    }

    /// The first members of a list, as far as they are written out, and the rest of it.
    pub(super) fn spine(&mut self, list: Obj) -> (Vec<Obj>, Obj) {
        let (mut members, mut rest) = (Vec::new(), self.underlying(list));
        while let Shape::Pair(car, cdr) = self.objects[rest].shape {
            members.push(car);
            rest = self.underlying(cdr);
        }
        if let Shape::Literal(Literal::List(items)) = self.objects[rest].shape {
            members.extend(items.iter().map(|item| self.literal(item)));
            rest = self.singleton(Kinds::NULL);
        }
        (members, rest)
    }

    /// That each member which is written out meets a condition. Only a refutation needs it, since
    /// a proof reads one member that stands for all.
    pub(super) fn each_written_member(
        &mut self,
        list: Obj,
        mut meets: impl FnMut(&mut Self, Obj) -> Prop,
    ) -> Prop {
        if !self.judges_claims() {
            return Prop::TRUE;
        }
        let members = self.spine(list).0.into_iter().take(LONGEST_LIST);
        let facts: Vec<Prop> = members.map(|member| meets(self, member)).collect();
        self.logic.and(&facts)
    }
}
