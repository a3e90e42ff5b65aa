#lang racket/base
(require racket/math)
(provide sample)
(define (sample v x)
  (and (<= 0 x) (< x (vector-length v))
       (vector-ref v (exact-floor x)))) ; => proved
