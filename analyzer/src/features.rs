//! The kinds of reasoning that a profile switches on. There is one checker for all profiles.

use crate::Profile;

#[derive(Clone, Copy, Debug)]
pub struct Features {
    /// Invariants of loops, assigned variables and structs. Without it, the only guess is the
    /// paper's: that a loop's counter is a natural number, if it is used as an index.
    pub invariants: bool,
    /// Reading a function's body at its calls, rather than only its declared type.
    pub summaries: bool,
    pub prior_checks: bool,
    pub contracts: bool,
    /// Products and bitvectors, beside linear arithmetic.
    pub more_theories: bool,
    /// The refined signatures of all primitives, not only of those that the paper enriched.
    pub all_primitives: bool,
}

impl Features {
    pub fn of(profile: Profile) -> Self {
        let full = profile == Profile::Full;
        Self {
            invariants: full,
            summaries: full,
            prior_checks: full,
            contracts: full,
            more_theories: full,
            all_primitives: full,
        }
    }
}
