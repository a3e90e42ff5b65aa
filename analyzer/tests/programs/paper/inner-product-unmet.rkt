#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The second vector may be shorter.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: inner-product (-> ([xs : (Vectorof Integer)] [ys : (Vectorof Integer)])
                     #:pre (xs ys) (>= (vector-length xs) (vector-length ys))
                     Integer))
(define (inner-product xs ys)
  (for/sum : Integer ([i (in-range (vector-length xs))])
    (* (safe-ref xs i) ; => proved
       (safe-ref ys i)))) ; => fails
