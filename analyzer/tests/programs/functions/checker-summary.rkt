#lang racket/base
;; A function that raises on a bad index establishes a good one.
(provide check-index peek)
(define (check-index v i strict?)
  (when (and strict? (not (< -1 i (vector-length v))))
    (raise-range-error 'peek "vector" "" i v 0 (vector-length v))))
(define (peek v i)
  (check-index v i #t)
  (vector-ref v i)) ; => proved summary
