#lang racket/base
;; It has a way to return without checking.
(provide check-index peek)
(define (check-index v i strict?)
  (when (and strict? (not (< -1 i (vector-length v))))
    (raise-range-error 'peek "vector" "" i v 0 (vector-length v))))
(define (peek v i)
  (check-index v i (zero? i))
  (vector-ref v i)) ; => fails
(module+ main (peek (vector) 1))
