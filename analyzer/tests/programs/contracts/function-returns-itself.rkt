#lang racket/base
(require racket/contract)
(provide (contract-out [axis (-> (integer-in 0 1) any)]))
(define (axis i)
  (display (vector-ref '#(x y) i)) ; => proved contract
  i)
