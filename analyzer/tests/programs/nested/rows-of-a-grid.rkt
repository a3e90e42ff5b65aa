#lang racket/base
;; A vector that does not escape holds what it was made with.
(provide corner)
(define (corner inspect)
  (define grid (build-vector 2 (λ (_) (make-vector 2))))
  (inspect (vector-length grid))
  (define row (vector-ref grid 1))
  (vector-ref row 1)) ; => proved
