#lang racket/base
;; A call from the same module does not pass through the contract.
(require racket/contract)
(provide (contract-out [axis (-> (integer-in 0 1) symbol?)]) depth)
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
(define (depth) (axis 2))
(module+ main (depth))
