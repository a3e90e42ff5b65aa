#lang racket/base
;; flags: --whole-program
(module axes racket/base
  (provide axis)
  (define (axis i)
    (vector-ref '#(x y) i)) ; => proved callers
  (axis 0))
