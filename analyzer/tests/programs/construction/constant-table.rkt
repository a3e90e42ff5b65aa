#lang racket/base
;; Every element of a literal is known.
(provide colour)
(define palette '#(0 2 1 2))
(define (colour i)
  (define entry (vector-ref palette i))
  (vector-ref '#(red green blue) entry)) ; => proved
