#lang racket/base
;; A closure keeps the facts of the place where it was made.
(provide getter)
(define (getter v i)
  (define ok? (< -1 i (vector-length v)))
  (and ok? (λ () (vector-ref v i)))) ; => proved guard
