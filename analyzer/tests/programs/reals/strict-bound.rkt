#lang racket/base
;; Between integers, `i < n` leaves room for one more.
(provide next)
(define (next v i n)
  (and (exact-integer? n) (<= 0 i) (< i n) (< n (vector-length v))
       (vector-ref v (+ i 1)))) ; => proved guard
