#lang racket/base
(provide origin)
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved callers
(define (origin) (axis 0))
