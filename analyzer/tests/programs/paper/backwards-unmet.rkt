#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; It counts one step too far.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: total (-> (Vectorof Integer) Integer))
(define (total v)
  (for/sum : Integer ([i (in-range (- (vector-length v) 1) -2 -1)])
    (safe-ref v i))) ; => fails
