//! Terms, propositions and the decision procedures for them. Knows nothing of Racket.
//!
//! ```
//! use fencepost_theories::{Answer, Linear, Logic, Options, Sort};
//!
//! let mut logic = Logic::default();
//! let [i, n] = [(); 2].map(|()| Linear::var(logic.var(Sort::Integer)));
//! let facts = [logic.le(&i, &n), logic.ne(&i, &n)];
//! let goal = logic.lt(&i, &n);
//! assert!(matches!(logic.prove(&facts, goal, Options::default()), Answer::Valid(_)));
//! ```

mod bitwise;
mod budget;
mod comparison;
mod groups;
mod interner;
mod linear;
mod logic;
mod maps;
mod model;
mod operation;
mod path;
mod polynomial;
mod query;
mod rational;
mod recall;
mod search;
mod slice;
mod smtlib;
mod stamped;
mod structure;
mod theory;
mod transcript;

pub use budget::GaveUp;
pub use linear::{Linear, Var};
pub use logic::{Choice, Label, Logic, Prop, Sort};
pub use maps::{Map, Maps};
pub use model::Model;
pub use path::{Facts, Path};
pub use query::{Answer, Options, Proof, Satisfiability};
pub use slice::Connected;
pub use structure::Structure;
pub use theory::{Fit, Shared, Theory};

#[cfg(doctest)]
#[doc = include_str!("../adding-a-theory.md")]
struct AddingATheory;
