#lang racket/base
;; Here `<` is another function.
(provide peek)
(define (peek v i)
  (let ([< <=])
    (and (<= 0 i) (< i (vector-length v))
         (vector-ref v i)))) ; => fails
(module+ main (peek (vector) 0))
