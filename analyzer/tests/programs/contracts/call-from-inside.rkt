#lang racket/base
(require racket/contract)
(provide (contract-out [axis (-> (integer-in 0 1) symbol?)]) depth)
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved
(define (depth) (axis 1))
