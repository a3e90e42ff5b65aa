#lang racket/base
(provide handlers)
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved callers
(define handlers (hash 'first (axis 0) 'any (λ () (axis 1))))
