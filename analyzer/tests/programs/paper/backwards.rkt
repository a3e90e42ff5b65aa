#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §4.4: counting down, which the paper could not verify.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: total (-> (Vectorof Integer) Integer))
(define (total v)
  (for/sum : Integer ([i (in-range (- (vector-length v) 1) -1 -1)])
    (safe-ref v i))) ; => proved
