#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §4.4: the loop that `for` expands to, with its counter annotated.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: total (-> (Vectorof Integer) Integer))
(define (total v)
  (let loop ([i : Natural 0] [sum : Integer 0])
    (if (< i (vector-length v))
        (loop (+ i 1) (+ sum (safe-ref v i))) ; => proved
        sum)))
