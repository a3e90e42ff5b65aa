#lang racket/base
;; A variable that an earlier closure names has one value.
(provide getter)
(define (getter v choose)
  (define (get) i)
  (define i (random 10))
  (and (< -1 i (vector-length v))
       (λ () (vector-ref v (get))))) ; => proved
