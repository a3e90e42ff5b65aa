#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §3.2 and §4.1: a name stands for its value, even once it is out of scope.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: final (-> (Vectorof Integer) Integer))
(define (final v)
  (define i (let ([n (vector-length v)]) (- n 1)))
  (if (>= i 0) (safe-ref v i) 0)) ; => proved
