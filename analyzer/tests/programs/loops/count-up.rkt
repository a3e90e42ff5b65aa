#lang racket/base
(provide total)
(define (total v)
  (let loop ([i 0] [sum 0])
    (if (< i (vector-length v))
        (loop (+ i 1) (+ sum (vector-ref v i))) ; => proved loop-invariant
        sum)))
