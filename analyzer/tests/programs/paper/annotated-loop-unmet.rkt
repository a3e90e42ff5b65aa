#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; It runs once more.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: total (-> (Vectorof Integer) Integer))
(define (total v)
  (let loop ([i : Natural 0] [sum : Integer 0])
    (if (<= i (vector-length v))
        (loop (+ i 1) (+ sum (safe-ref v i))) ; => fails
        sum)))
