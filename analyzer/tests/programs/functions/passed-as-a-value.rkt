#lang racket/base
(provide run)
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved callers
(define (run register)
  (register (axis 1))
  (axis 0))
