#lang racket/base
(provide axis)
(define (axis i)
  (and (memv i '(0 1))
       (vector-ref '#(x y) i))) ; => proved
