#lang racket/base
(provide nearest)
(define (nearest v i)
  (define n (vector-length v))
  (and (> n 0)
       (vector-ref v (max 0 (min i (- n 1)))))) ; => proved
