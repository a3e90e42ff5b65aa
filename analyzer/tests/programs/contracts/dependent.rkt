#lang racket/base
(require racket/contract)
(provide peek)
(define/contract (peek v w i)
  (->i ([v vector?] [w vector?] [i (v w) (and/c natural-number/c (</c (vector-length v)))]) any)
  (vector-ref v i)) ; => proved contract
