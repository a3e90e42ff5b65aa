#lang typed/racket/base
;; flags: --profile paper
;; An operation on naturals gives a natural.
(provide peek)
(define (peek [v : (Vectorof Integer)] [n : Natural])
  (define i (bitwise-and n n))
  (and (< i (vector-length v)) (vector-ref v i))) ; => proved
