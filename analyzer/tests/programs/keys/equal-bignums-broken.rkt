#lang racket/base
;; flags: --checks keys
;; Each sum is a new bignum, which only `eq?` tells from the other.
(provide find)
(define (find a b)
  (hash-ref (hasheqv (+ a b) 1) (+ a b)) ; => proved
  (hash-ref (hasheq (+ a b) 1) (+ a b))) ; => fails
(module+ main (find (expt 2 70) (add1 (random 2))))
