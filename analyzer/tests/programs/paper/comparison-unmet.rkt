#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The function accepts equal numbers, and the callback's type says nothing of a false answer.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: below? (-> ([a : Integer] [b : Integer]) Boolean #:+ (< a b) #:- (>= a b)))
(define (below? a b) (<= a b)) ; => fails
(: tested (-> (Vectorof Integer)
              Natural
              (-> ([a : Integer] [b : Integer]) Boolean #:+ (>= a b))
              Integer))
(define (tested v i at-least?)
  (if (at-least? i (vector-length v)) 0 (safe-ref v i))) ; => fails
