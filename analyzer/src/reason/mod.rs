//! Why a row has its verdict. `catalogue.rs` has an entry for each reason.

mod catalogue;
pub(crate) mod manual;

pub use catalogue::Reason;

use crate::Verdict;
use std::str::FromStr;

struct Entry {
    name: &'static str,
    verdict: Verdict,
    explanation: &'static str,
    example: Option<&'static str>,
    cure: Option<&'static str>,
    cured: Option<&'static str>,
}

macro_rules! reasons {
    (@optional) => { None };
    (@optional $text:expr) => { Some($text) };
    ($($variant:ident $name:literal $verdict:ident {
        explanation: $explanation:literal,
        $(example: $example:expr,)?
        $(cure: $cure:literal,)?
        $(cured: $cured:expr,)?
    })*) => {
        /// For a proved access, the strongest reasoning used. Otherwise, what stood in the way.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Reason {
            $(#[doc = $explanation] $variant,)*
        }

        impl Reason {
            /// Every reason, grouped by verdict.
            pub const ALL: &[Reason] = &[$(Reason::$variant,)*];

            pub(super) fn entry(self) -> &'static Entry {
                match self {
                    $(Reason::$variant => &Entry {
                        name: $name,
                        verdict: Verdict::$verdict,
                        explanation: $explanation,
                        example: reasons!(@optional $($example)?),
                        cure: reasons!(@optional $($cure)?),
                        cured: reasons!(@optional $($cured)?),
                    },)*
                }
            }
        }
    };
}
use reasons;

impl Reason {
    /// The stable name in the `reason` column.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The verdict of the rows that have this reason. The one exception is `out-of-bounds` in a
    /// private function that no call is seen to reach outside a handler, which is beyond scope.
    pub fn verdict(self) -> Verdict {
        self.entry().verdict
    }

    /// What it means, in a sentence.
    pub fn explanation(self) -> &'static str {
        self.entry().explanation
    }

    /// A Racket module that has a row with this reason. Only an internal error has none.
    pub fn example(self) -> Option<&'static str> {
        self.entry().example
    }

    /// What to do about it. A reason for a proof has none.
    pub fn cure(self) -> Option<&'static str> {
        self.entry().cure
    }
}

impl FromStr for Reason {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.iter().find(|reason| reason.name() == name);
        known.copied().ok_or_else(|| format!("there is no reason named `{name}`"))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Options, Reason, Verdict};

    fn outcomes(program: &str) -> Vec<(Verdict, Reason)> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("example.rkt");
        std::fs::write(&file, program).unwrap();
        let options = Options { installed_racket: false, jobs: Some(1), ..Options::default() };
        crate::check(&[file], &options).rows.iter().map(|row| (row.verdict, row.reason)).collect()
    }

    #[test]
    fn each_example_gets_its_reason_and_each_cure_proves_it() {
        let mut faults = Vec::new();
        for &reason in Reason::ALL.iter().filter(|&&it| it != Reason::InternalError) {
            let found = outcomes(reason.example().expect("an example"));
            if !found.contains(&(reason.verdict(), reason)) {
                faults.push(format!("the example of {} gives {found:?}", reason.name()));
            }
            assert_eq!(reason.cure().is_none(), reason.verdict() == Verdict::Proved, "{reason:?}");
            if reason.cure().is_some() {
                let found = outcomes(reason.entry().cured.expect("a cured example"));
                if found.is_empty() || found.iter().any(|it| it.0 != Verdict::Proved) {
                    faults.push(format!("the cure of {} gives {found:?}", reason.name()));
                }
            }
        }
        assert!(faults.is_empty(), "\n{}", faults.join("\n"));
    }
}
