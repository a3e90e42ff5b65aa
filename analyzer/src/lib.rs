//! A bounds checker for Racket.
