#lang racket/base
;; A false one does not, since the bound may be NaN.
(provide peek)
(define (peek v i limit)
  (and (not (> limit (vector-length v))) (>= i 0) (not (>= i limit))
       (vector-ref v i))) ; => fails
(module+ main (peek (vector) 0 +nan.0))
