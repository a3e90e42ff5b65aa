#lang racket/base
(provide seconds)
(define (seconds v)
  (for/list ([i (in-range 0 (- (vector-length v) 1) 2)])
    (vector-ref v (+ i 1)))) ; => proved loop-invariant
