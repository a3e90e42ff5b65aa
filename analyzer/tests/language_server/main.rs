//! `fencepost lsp`, driven by the protocol. `scripts/check_editors.py` drives it by real editors.

mod client;
mod editing;
mod lifecycle;
mod projects;
mod requests;

const UNGUARDED: &str = "#lang racket/base\n(provide at)\n(define (at v i)\n  (vector-ref v i))\n";
const BUG: &str = "#lang racket/base\n(vector-ref (vector 1) 1)\n";
const CLEAN: [&str; 0] = [];
