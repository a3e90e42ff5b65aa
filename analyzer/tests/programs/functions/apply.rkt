#lang racket/base
;; `apply` of a list that is in view is a call.
(provide run)
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved callers
(define (run arguments) (apply axis (list 1)))
