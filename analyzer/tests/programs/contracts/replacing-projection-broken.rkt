#lang racket/base
;; A contract of the user's making can pass on another.
(require racket/contract)
(provide axis)
(define then/c (make-contract #:projection (λ (blame) add1)))
(define/contract (axis i)
  (-> (and/c (integer-in 0 1) then/c) symbol?)
  (vector-ref '#(x y) i)) ; => fails
(module+ main (axis 1))
