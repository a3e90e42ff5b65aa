#lang racket/base
(require racket/contract)
(provide axis)
(define/contract (choose ask)
  (-> procedure? (integer-in 0 1))
  (ask))
(define (axis ask)
  (vector-ref '#(x y) (choose ask))) ; => proved
