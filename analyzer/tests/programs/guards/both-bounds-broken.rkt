#lang racket/base
;; The upper bound admits the length itself.
(provide peek)
(define (peek v i)
  (and (<= 0 i) (<= i (vector-length v))
       (vector-ref v i))) ; => fails
(module+ main (peek (vector 'a) 1))
