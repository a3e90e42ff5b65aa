#lang racket/base
;; So is a comparison.
(require (only-in racket/base [vector-ref at] [<= below?]))
(provide peek)
(define (peek v i)
  (and (>= i 0) (below? i (vector-length v))
       (at v i))) ; => fails
(module+ main (peek (vector) 0))
