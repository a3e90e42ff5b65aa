#lang racket/base
;; An import that is not read provides a name that is not used here.
(require "other-greater.scrbl")
(define (slot v i)
  (when (and (exact-nonnegative-integer? i) (< i (vector-length v)))
    (vector-ref v i))) ; => proved
(provide slot)
