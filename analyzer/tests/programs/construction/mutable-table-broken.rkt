#lang racket/base
;; Those of a vector that is made at run time can.
(provide order colour)
(define order (vector 0 1))
(define (colour)
  (define entry (vector-ref order 0))
  (vector-ref '#(red green) entry)) ; => fails
;; client: (begin (vector-set! order 0 2) (colour))
