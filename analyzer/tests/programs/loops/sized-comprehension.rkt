#lang racket/base
;; `#:length` fixes the result's length.
(provide odds)
(define (odds)
  (define v (for/vector #:length 4 ([i (in-range 4)] #:when (odd? i)) i))
  (vector-ref v 3)) ; => proved
