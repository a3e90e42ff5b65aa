#lang racket/base
;; flags: --whole-program
;; With the whole program in view, an exported function's callers are known too.
(module axes racket/base
  (provide axis)
  (define (axis i)
    (vector-ref '#(x y) i))) ; => proved callers
(require 'axes)
(axis 1)
