#lang racket/base
;; A predicate's body is known at its calls.
(provide peek relax!)
(define (valid? v i) (< -1 i (vector-length v)))
(define (relax!) (void))
(define (peek v i)
  (and (valid? v i) (vector-ref v i))) ; => proved
