#lang racket/base
;; Every construction stores the vector's length beside it.
(provide make-row empty-row final)
(struct row (size cells))
(define (make-row n) (row n (make-vector n)))
(define (empty-row) (row 0 (vector)))
(define (final r)
  (and (> (row-size r) 0)
       (vector-ref (row-cells r) (- (row-size r) 1)))) ; => proved struct-invariant
