#lang racket/base
(require racket/contract)
(provide widen! (contract-out [axis (->i ([i () (integer-in 0 last-axis)]) any)]))
(define last-axis 1)
(define (widen!) (void))
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved contract
