#lang racket/base
;; flags: --whole-program
;; The caller in another module is wrong.
(module axes racket/base
  (provide axis)
  (define (axis i)
    (vector-ref '#(x y) i))) ; => fails
(require 'axes)
(axis 2)
