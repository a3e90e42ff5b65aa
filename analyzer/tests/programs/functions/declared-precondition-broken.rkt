#lang racket/base
;; The declaration leaves out the upper bound.
(provide peek)
;; fencepost: requires (< -1 i)
(define (peek v i)
  (vector-ref v i)) ; => fails
;; client: (peek (vector) 0)
