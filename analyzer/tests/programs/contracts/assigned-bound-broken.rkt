#lang racket/base
;; The bound can grow after the table is made.
(require racket/contract)
(provide widen! (contract-out [axis (->i ([i () (integer-in 0 last-axis)]) any)]))
(define last-axis 1)
(define (widen!) (set! last-axis 2))
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
;; client: (begin (widen!) (axis 2))
