#lang racket/base
;; The operator between the dots comes first.
(provide peek)
(define (peek v i)
  (and (i . >= . 0) (i . > . (vector-length v))
       (vector-ref v i))) ; => fails
(module+ main (peek (vector) 1))
