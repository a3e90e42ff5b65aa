#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The type lets the length through.
(provide safe-ref)
(: safe-ref (-> ([v : (Vectorof Integer)]
                 [i : (v) (Refine [k : Integer] (and (<= 0 k) (<= k (vector-length v))))])
                Integer))
(define (safe-ref v i)
  (vector-ref v i)) ; => fails
