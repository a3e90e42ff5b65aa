#lang racket/base
;; flags: --whole-program
;; A lazy import is a caller too.
(require racket/lazy-require)
(module axes racket/base
  (provide axis)
  (define (axis i)
    (vector-ref '#(x y) i)) ; => fails
  (axis 0))
(lazy-require [(submod "." axes) (axis)])
(module+ main (axis 2))
