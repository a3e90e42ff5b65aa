#lang racket/base
;; The bound is the length of the other argument.
(require racket/contract)
(provide peek)
(define/contract (peek v w i)
  (->i ([v vector?] [w vector?] [i (v w) (and/c natural-number/c (</c (vector-length w)))]) any)
  (vector-ref v i)) ; => fails
(module+ main (peek (vector) (vector 1) 0))
