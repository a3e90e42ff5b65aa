#lang racket/base
;; A fraction leaves none.
(provide next)
(define (next v i n)
  (and (rational? n) (<= 0 i) (< i n) (< n (vector-length v))
       (vector-ref v (+ i 1)))) ; => fails
(module+ main (next (vector 1) 0 1/2))
