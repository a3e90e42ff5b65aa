#lang racket/base
;; One stores a larger number.
(provide make-row empty-row final)
(struct row (size cells))
(define (make-row n) (row n (make-vector n)))
(define (empty-row) (row 1 (vector)))
(define (final r)
  (and (> (row-size r) 0)
       (vector-ref (row-cells r) (- (row-size r) 1)))) ; => fails
(module+ main (final (empty-row)))
