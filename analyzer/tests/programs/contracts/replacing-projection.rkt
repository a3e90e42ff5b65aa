#lang racket/base
;; A flat contract passes on the value that it checked.
(require racket/contract)
(provide axis)
(define then/c exact-integer?)
(define/contract (axis i)
  (-> (and/c (integer-in 0 1) then/c) symbol?)
  (vector-ref '#(x y) i)) ; => proved contract
