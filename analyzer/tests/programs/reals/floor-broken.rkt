#lang racket/base
;; Rounding up reaches the length.
(require racket/math)
(provide sample)
(define (sample v x)
  (and (<= 0 x) (< x (vector-length v))
       (vector-ref v (exact-ceiling x)))) ; => fails
(module+ main (sample (vector 1 2) 1.5))
