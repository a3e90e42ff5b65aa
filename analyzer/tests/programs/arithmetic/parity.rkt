#lang racket/base
;; An even index below an even length has a partner.
(provide partner)
(define (partner v i)
  (define n (vector-length v))
  (and (exact-integer? i) (even? i) (even? n) (< -1 i n)
       (vector-ref v (+ i 1)))) ; => proved
