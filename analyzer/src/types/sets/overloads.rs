//! An intersection of function types, applied forwards and backwards.

use super::Set;

/// An intersection whose cases cut the arguments into more regions than this is not used.
const MOST_REGIONS: usize = 24;

/// All values, cut into regions on which the same cases apply, each with what they all promise.
pub struct Overloads(Vec<(Set, Set)>);

impl Overloads {
    /// From the domain and the range of each case.
    pub fn of(cases: &[(Set, Set)]) -> Option<Self> {
        let mut regions = vec![(Set::anything(), Set::anything())];
        for (domain, range) in cases {
            let cut = |(arguments, results): (Set, Set)| match results.is_subtype_of(range) {
                true => vec![(arguments, results)],
                false => vec![
                    (arguments.intersection(domain), results.intersection(range)),
                    (arguments.difference(domain), results),
                ],
            };
            regions = regions.into_iter().flat_map(cut).filter(|it| !it.0.is_empty()).collect();
            (regions.len() <= MOST_REGIONS).then_some(())?;
        }
        Some(Self(regions))
    }

    /// The results that these arguments can give.
    pub fn apply(&self, arguments: &Set) -> Set {
        let reached = self.0.iter().filter(|region| !region.0.intersection(arguments).is_empty());
        reached.fold(Set::nothing(), |all, region| all.union(&region.1))
    }

    /// Function application inversion: the arguments that can give one of these results.
    pub fn invert(&self, results: &Set) -> Set {
        let giving = self.0.iter().filter(|region| !region.1.intersection(results).is_empty());
        giving.fold(Set::nothing(), |all, region| all.union(&region.0))
    }
}
