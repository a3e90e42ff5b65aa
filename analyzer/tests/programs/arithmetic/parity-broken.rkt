#lang racket/base
;; The length may be odd.
(provide partner)
(define (partner v i)
  (define n (vector-length v))
  (and (exact-integer? i) (even? i) (< -1 i n)
       (vector-ref v (+ i 1)))) ; => fails
(module+ main (partner (vector 1 2 3) 2))
