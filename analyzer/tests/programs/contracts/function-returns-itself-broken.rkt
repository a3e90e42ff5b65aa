#lang racket/base
;; The function hands itself out without its contract.
(require racket/contract)
(provide (contract-out [axis (-> (integer-in 0 1) any)]))
(define (axis i)
  (display (vector-ref '#(x y) i)) ; => fails
  axis)
;; client: ((axis 0) 2)
