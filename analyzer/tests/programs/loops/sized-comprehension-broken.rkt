#lang racket/base
;; Without it, a filter shortens the result.
(provide odds)
(define (odds)
  (define v (for/vector ([i (in-range 4)] #:when (odd? i)) i))
  (vector-ref v 3)) ; => fails
(module+ main (odds))
