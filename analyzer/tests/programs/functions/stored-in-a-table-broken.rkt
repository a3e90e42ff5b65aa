#lang racket/base
;; The function can also be found in an exported table.
(provide handlers)
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
(define handlers (hash 'first (axis 0) 'any axis))
;; client: ((hash-ref handlers 'any) 2)
