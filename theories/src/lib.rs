//! Terms, propositions and the decision procedures for them. Knows nothing of Racket.
