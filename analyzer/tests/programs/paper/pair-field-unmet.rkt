#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The other half was tested.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: at-car (-> (Vectorof Integer) (Pairof Integer Integer) Integer))
(define (at-car v p)
  (if (and (<= 0 (car p)) (< (car p) (vector-length v)))
      (safe-ref v (cdr p)) ; => fails
      0))
