#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §3.1: an object may be a path into a pair.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: at-car (-> (Vectorof Integer) (Pairof Integer Integer) Integer))
(define (at-car v p)
  (if (and (<= 0 (car p)) (< (car p) (vector-length v)))
      (safe-ref v (car p)) ; => proved
      0))
