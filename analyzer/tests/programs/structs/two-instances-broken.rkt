#lang racket/base
;; The size is that of another instance.
(provide make-row final)
(struct row (size cells))
(define (make-row n) (row n (make-vector n)))
(define (final a b)
  (define n (row-size b))
  (and (> n 0) (vector-ref (row-cells a) (- n 1)))) ; => fails
(module+ main (final (make-row 1) (make-row 2)))
