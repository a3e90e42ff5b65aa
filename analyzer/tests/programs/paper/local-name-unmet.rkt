#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The name stands for the length itself.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: final (-> (Vectorof Integer) Integer))
(define (final v)
  (define i (let ([n (vector-length v)]) (- n 0)))
  (if (>= i 0) (safe-ref v i) 0)) ; => fails
