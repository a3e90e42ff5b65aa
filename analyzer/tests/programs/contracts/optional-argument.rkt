#lang racket/base
(require racket/contract)
(provide axis)
(define/contract (axis [i 0])
  (->* () ((integer-in 0 1)) symbol?)
  (vector-ref '#(x y) i)) ; => proved
