#lang racket/base
;; Rounding up leaves a vector of one element.
(provide median)
(define (median v)
  (define n (vector-length v))
  (and (positive? n)
       (vector-ref v (quotient (+ n 1) 2)))) ; => fails
(module+ main (median (vector 1)))
