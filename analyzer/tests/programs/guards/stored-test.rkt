#lang racket/base
;; A variable carries the propositions of the test that it holds.
(provide copy-one!)
(define (copy-one! from to i)
  (define fits? (< -1 i (vector-length to)))
  (when fits?
    (vector-set! to i from))) ; => proved guard
