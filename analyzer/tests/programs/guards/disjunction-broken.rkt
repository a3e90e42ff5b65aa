#lang racket/base
;; After a failed `and`, only one need be.
(provide peek)
(define (peek v i)
  (if (and (negative? i) (>= i (vector-length v)))
      'none
      (vector-ref v i))) ; => fails
(module+ main (peek (vector) 0))
