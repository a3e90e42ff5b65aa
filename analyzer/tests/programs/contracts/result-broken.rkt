#lang racket/base
;; The result's contract has no upper bound.
(require racket/contract)
(provide axis)
(define/contract (choose ask)
  (-> procedure? (integer-in 0 #f))
  (ask))
(define (axis ask)
  (vector-ref '#(x y) (choose ask))) ; => fails
(module+ main (axis (λ () 2)))
