#lang racket/base
;; All the callers of a private function are known.
(provide origin)
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved callers
(define (origin) (axis 0))
