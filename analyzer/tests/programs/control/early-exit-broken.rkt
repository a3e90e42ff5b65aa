#lang racket/base
;; Naming it does.
(provide peek)
(define (peek v i)
  (let/ec return
    (unless (< -1 i (vector-length v)) return)
    (vector-ref v i))) ; => fails
(module+ main (peek (vector) 0))
