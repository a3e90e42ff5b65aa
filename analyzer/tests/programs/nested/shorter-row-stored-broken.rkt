#lang racket/base
;; One store gives a shorter row.
(define (cell)
  (define rows (make-vector 2 (make-vector 4 0)))
  (vector-set! rows 1 (make-vector 3 0))
  (define row (vector-ref rows 1))
  (vector-ref row 3)) ; => fails
(module+ main (cell))
