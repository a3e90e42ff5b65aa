#lang typed/racket/base
;; flags: --profile paper
;; With no operands, this one gives -1.
(provide peek)
(define (peek [v : (Vectorof Integer)] [n : Natural])
  (define i (bitwise-and))
  (and (< i (vector-length v)) (vector-ref v i))) ; => fails
(module+ main (peek (vector 1) 0))
