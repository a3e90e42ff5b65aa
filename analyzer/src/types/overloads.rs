//! An intersection of function types, applied forwards and backwards. The arguments of a call are
//! one value: their list.

use super::{Arrows, Atom, Type};
use std::cmp::Ordering;
use std::sync::OnceLock;

/// Limits that keep the diagrams small: the cases, and the regions that they cut the arguments into.
const MOST_CASES: usize = 8;
const MOST_REGIONS: usize = 24;

#[derive(Clone, Debug)]
pub struct Overloads {
    /// All values, cut into regions on which the same cases apply, each with what they all promise.
    regions: Vec<(Type, Type)>,
    /// Each case's range, with the arguments that can give a result outside it.
    pub inversions: Vec<(Type, Type)>,
}

impl Overloads {
    /// From the domain and the range of each case.
    pub(super) fn of(cases: &[(Type, &Type)]) -> Option<Self> {
        let mut regions = vec![(Type::ANY, Type::ANY)];
        for (domain, range) in cases {
            let cut = |(arguments, results): (Type, Type)| match results.is_subtype_of(range) {
                true => vec![(arguments, results)],
                false => vec![
                    (arguments.intersection(domain), results.intersection(range)),
                    (arguments.difference(domain), results),
                ],
            };
            regions = regions.into_iter().flat_map(cut).filter(|it| !it.0.is_empty()).collect();
            (regions.len() <= MOST_REGIONS).then_some(())?;
        }
        let mut ranges: Vec<&Type> = cases.iter().map(|case| case.1).collect();
        ranges.sort();
        ranges.dedup();
        let mut overloads = Self { regions, inversions: Vec::new() };
        let inversion = |range: &Type| (range.clone(), overloads.invert(&range.complement()));
        overloads.inversions = ranges.into_iter().map(inversion).collect();
        Some(overloads)
    }

    /// The results that these arguments can give.
    pub fn apply(&self, arguments: &Type) -> Type {
        let reached = self.regions.iter().filter(|it| !it.0.intersection(arguments).is_empty());
        reached.fold(Type::NOTHING, |all, region| all.union(&region.1))
    }

    /// Function application inversion: the arguments that can give one of these results.
    pub(super) fn invert(&self, results: &Type) -> Type {
        let giving = self.regions.iter().filter(|it| !it.1.intersection(results).is_empty());
        giving.fold(Type::NOTHING, |all, region| all.union(&region.0))
    }
}

impl Arrows {
    /// `None` if there are many cases, or if one is made of more than base sets and pairs.
    pub fn overloads(&self) -> Option<&Overloads> {
        let work_out = || {
            (self.cases.len() <= MOST_CASES).then_some(())?;
            let arrows: Vec<_> =
                self.cases.iter().map(|it| it.as_arrow()).collect::<Option<_>>()?;
            let is_ground = |ty: &Type| !ty.contains(&mut |atom| !matches!(atom, Atom::Pair(_)));
            arrows.iter().all(|it| is_ground(&it.0) && is_ground(it.1)).then_some(())?;
            Overloads::of(&arrows).map(Box::new)
        };
        self.overloads.0.get_or_init(work_out).as_deref()
    }
}

/// The overloads of a function type, once worked out. They are no part of its identity.
#[derive(Clone, Debug, Default)]
pub(super) struct Memo(OnceLock<Option<Box<Overloads>>>);

impl PartialEq for Memo {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Memo {}

impl PartialOrd for Memo {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Memo {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}
