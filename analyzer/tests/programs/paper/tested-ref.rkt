#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §2.1: a test at run time gives the bounds.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: tested-ref (-> (Vectorof Integer) Integer Integer))
(define (tested-ref v i)
  (if (and (<= 0 i) (<= i (- (vector-length v) 1)))
      (safe-ref v i) ; => proved
      (error "no such index")))
