#lang racket/base
;; One entry points past the names.
(provide colour)
(define palette '#(0 2 1 3))
(define (colour i)
  (define entry (vector-ref palette i))
  (vector-ref '#(red green blue) entry)) ; => fails
(module+ main (colour 3))
