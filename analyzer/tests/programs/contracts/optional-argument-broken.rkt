#lang racket/base
;; A contract does not check a default.
(require racket/contract)
(provide axis)
(define/contract (axis [i 2])
  (->* () ((integer-in 0 1)) symbol?)
  (vector-ref '#(x y) i)) ; => fails
(module+ main (axis))
