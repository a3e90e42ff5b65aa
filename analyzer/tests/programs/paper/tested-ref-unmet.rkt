#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The test lets the length through.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: tested-ref (-> (Vectorof Integer) Integer Integer))
(define (tested-ref v i)
  (if (and (<= 0 i) (<= i (vector-length v)))
      (safe-ref v i) ; => fails
      (error "no such index")))
