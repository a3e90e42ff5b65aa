#lang racket/base
;; A write position that never passes the read position is in bounds.
(provide compact!)
(define (compact! v)
  (for/fold ([kept 0]) ([i (in-range (vector-length v))])
    (define x (vector-ref v i))
    (vector-set! v kept x) ; => proved loop-invariant
    (if x (+ kept 1) kept)))
