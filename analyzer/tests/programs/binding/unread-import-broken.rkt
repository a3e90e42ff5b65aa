#lang racket/base
;; An import that is not read provides another `<`.
(require "other-less.scrbl")
(define (slot v i)
  (when (and (exact-nonnegative-integer? i) (< i (vector-length v)))
    (vector-ref v i))) ; => fails
(provide slot)
;; client: (slot (vector) 0)
