#lang racket/base
;; Anyone may call an exported one.
(provide origin axis)
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
(define (origin) (axis 0))
(module* main racket/base (require (submod "..")) (axis 2))
